"""Collects a class from whatever the instructor has."""

from collections.abc import Mapping, Sequence
from pathlib import Path

from grader.intake import Collected, collect_class
from grader.problems import ProblemSet


def collect(
    problem_set: ProblemSet,
    path: Path,
    *,
    roster: Path | None = None,
    skip: Sequence[Path] = (),
    questions: Mapping[str, str] | None = None,
) -> Collected:
    """Raises IntakeError.

    `questions` maps a problem's id to its question in a quiz's sheet, by number or by header.
    """
    # Commands that grade no class start faster without these.
    from grader.lms.quizzes import Quizzes
    from grader.lms.roster import apply_roster, read_roster
    from grader.lms.systems import read_download

    enrolled = None if roster is None else read_roster(roster)
    quizzes = Quizzes(problem_set, path, questions or {})
    skipped = [*skip, *filter(None, [roster])]
    collected = collect_class(
        problem_set, path, skipped, download=read_download, layouts=[quizzes.layout]
    )
    quizzes.check_used()
    return collected if enrolled is None else apply_roster(collected, enrolled)
