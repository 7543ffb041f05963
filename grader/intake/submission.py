"""What was handed in, as values."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

_DOCUMENT = r"\begin{document}"


class IntakeError(ValueError):
    """Why the submissions as a whole cannot be read. One student's file never causes it."""


class Answer(NamedTuple):
    """What one student handed in for one problem.

    `line` is where the text begins in its file, and `cell` where it stands in a sheet.

    `fault` says why there is no text to read, and `by_hand` whether a person could read it. `flags`
    are for the instructor. `name` is what the student called the file, and `attempt` counts their
    hand-ins from 0. `definitions` is its whole file with only the LaTeX definitions left, if the
    answer has a picture that they may change.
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
    definitions: str = ""

    def in_context(self) -> tuple[str, int]:
        """Give the text to read, with the definitions above it, and the line where that begins."""
        if not self.definitions:
            return self.text, self.line
        above = self.definitions.split("\n", self.line - 1)[: self.line - 1]
        first = next((index for index, line in enumerate(above) if line), None)
        if first is None:
            return self.text, self.line
        # As a preamble, the definitions are no part of the answer or of its explanation.
        opening = "" if _DOCUMENT in self.text else _DOCUMENT
        gap = "\n" * (self.line - 1 - len(above))
        preamble = "\n".join(above[first:])
        return f"{preamble}{gap}{opening}\n{self.text}", first + 1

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
    """All that was found in a class's files.

    `originals` reads each student's files by their labels, and under "" those that are nobody's.
    `indexes` are a download's own lists of what it holds.
    """

    submissions: tuple[Submission, ...]
    unmatched: tuple[Unmatched, ...]
    warnings: tuple[str, ...]
    originals: Mapping[str, Mapping[str, Callable[[], bytes]]] = field(
        default_factory=dict, compare=False, repr=False
    )
    indexes: Mapping[str, bytes] = field(default_factory=dict, repr=False)
