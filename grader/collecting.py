"""The way in for every class: a folder, a ZIP or a sheet, from an LMS or not, and a roster."""

from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from grader.intake import Collected, IntakeError, collect_class
from grader.lms.download.attempts import History
from grader.lms.download.due import mark_late, read_due
from grader.lms.download.files import DownloadReader
from grader.lms.download.questions import list_choices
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
    questions: Mapping[str, str | Sequence[str]] | None = None,
    due: str | None = None,
) -> Collected:
    """Find each student's answers. Raises IntakeError.

    `skip` holds paths that may lie among the submissions but are none. `questions` maps a problem's
    id to its question in a quiz, or to those of a group, by number, id or header. Work after `due`
    is marked late. The originals in a ZIP can be read until `held_open` is closed.
    """
    enrolled = None if roster is None else read_roster(roster)
    deadline = None if due is None else read_due(due)
    chosen, history = list_choices(problem_set, questions), History()
    downloads, quizzes = DownloadReader(chosen, history), QuizReader(chosen, history)
    skipped = skip if roster is None else [*skip, roster]
    collected = collect_class(
        problem_set,
        path,
        skipped,
        download=downloads.read,
        layouts=[quizzes.layout],
        held_open=held_open,
    )
    if chosen and not (quizzes.used or downloads.had_questions):
        raise IntakeError(f"{path}: --question is only for a quiz's sheet of responses or uploads.")
    collected = collected if enrolled is None else apply_roster(collected, enrolled)
    return collected if deadline is None else mark_late(collected, deadline, history)
