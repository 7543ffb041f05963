"""Collects a class from whatever the instructor has."""

from collections.abc import Sequence
from pathlib import Path

from grader.intake import IntakeError, Pile, collect_class
from grader.problems import ProblemSet


def collect(
    problem_set: ProblemSet, path: Path, *, roster: Path | None = None, skip: Sequence[Path] = ()
) -> Pile:
    if roster is not None:
        raise IntakeError(f"{roster}: this version reads no roster.")
    return collect_class(problem_set, path, skip=list(skip))
