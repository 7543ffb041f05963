"""What was handed in, as values."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple


class IntakeError(ValueError):
    """Why the submissions as a whole cannot be read. One student's file never causes it."""


class Answer(NamedTuple):
    """What one student handed in for one problem.

    `line` is where the text begins in its file, and `cell` where it stands in a sheet.

    `fault` says why there is no text to read, and `by_hand` whether a person could read it. `flags`
    are for the instructor. `name` is what the student called the file, and `attempt` counts their
    hand-ins from 0.
    """

    file: str
    text: str = ""
    line: int = 1
    cell: str = ""
    fault: str | None = None
    flags: tuple[str, ...] = ()
    name: str = ""
    attempt: int = 0
    by_hand: bool = False

    @property
    def origin(self) -> str:
        return f"{self.file}, {self.cell}" if self.cell else self.file


@dataclass(frozen=True, slots=True)
class Submission:
    """One student's answers, by the problem's id.

    `by_hand` holds the problems whose answer may be in a file that only a person can read.

    `details` is what an LMS or a roster says of the student, kept in results.json for the export.
    """

    student: str
    name: str
    answers: Mapping[str, Answer]
    late: bool = False
    by_hand: frozenset[str] = frozenset()
    details: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class Unmatched:
    """Something that was not graded. `student` is "" when it is nobody's that we can tell."""

    student: str
    file: str
    reason: str


@dataclass(frozen=True, slots=True)
class Collected:
    """All that was found in a class's files."""

    submissions: tuple[Submission, ...]
    unmatched: tuple[Unmatched, ...]
    warnings: tuple[str, ...]
