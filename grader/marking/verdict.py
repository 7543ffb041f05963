"""What marking an answer gives."""

from dataclasses import dataclass
from enum import StrEnum

from grader.notation import Place


class Status(StrEnum):
    CORRECT = "correct"
    INCORRECT = "incorrect"
    WRONG_FORM = "wrong_form"
    INVALID = "invalid"
    MISSING = "missing"
    UNDECIDED = "undecided"

    @property
    def words(self) -> str:
        return self.replace("_", " ")

    @property
    def sign(self) -> str:
        """Shown beside any colour, so that colour never carries the meaning alone."""
        return _SIGNS[self]


_SIGNS = dict(zip(Status, "✓✗≈!–?", strict=True))


@dataclass(frozen=True, slots=True)
class Feedback:
    """Something to tell the student. `place` points into the answer."""

    kind: str
    text: str
    place: Place | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Verdict:
    """`score` is None only when undecided. `flags` are for the instructor alone.

    `read_as` is the answer as text, where it was handed in as a file that people cannot read.
    """

    status: Status
    score: float | None
    points: float
    wrongly_accepted: str | None = None
    wrongly_rejected: str | None = None
    feedback: tuple[Feedback, ...] = ()
    flags: tuple[str, ...] = ()
    read_as: str | None = None
