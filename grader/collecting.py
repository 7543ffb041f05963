"""The way in for every class: a folder, a ZIP or a sheet, from an LMS or not, and a roster."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from grader.intake import Collected, collect_class
from grader.lms.download.files import read_download
from grader.lms.download.quizzes import QuizReader
from grader.lms.roster.class_list import apply_roster, read_roster
from grader.problems import ProblemSet


def collect(
    problem_set: ProblemSet,
    path: Path,
    *,
    roster: Path | None = None,
    skip: Sequence[Path] = (),
    held_open: ExitStack | None = None,
    questions: Mapping[str, str] | None = None,
) -> Collected:
    """Find each student's answers. Raises IntakeError.

    `skip` holds paths that may lie among the submissions but are none. `questions` maps a problem's
    id to its question in a quiz's sheet, by number or by header.
    """
    enrolled = None if roster is None else read_roster(roster)
    quizzes = QuizReader(problem_set, path, questions or {})
    skipped = skip if roster is None else [*skip, roster]
    collected = collect_class(
        problem_set,
        path,
        skipped,
        download=read_download,
        layouts=[quizzes.layout],
        held_open=held_open,
    )
    quizzes.check_used()
    return collected if enrolled is None else apply_roster(collected, enrolled)
