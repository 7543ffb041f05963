"""What the gradebook holds for one answer and for one student."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.marking import Feedback, Verdict

_BY_HAND = Feedback(
    "note",
    "Your answer may be in a file that only a person can read, such as a PDF or a photo. "
    "It has no score until it is graded by hand.",
)


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """`origin` is the file, and in a sheet the cell, that `answer` came from.

    `verdict` is the grader's own, and `score` is what counts. `by_hand` holds while it waits for
    a person.
    """

    student: str
    problem: str
    verdict: Verdict
    origin: str | None = None
    answer: str = ""
    by_hand: bool = False

    @property
    def score(self) -> float | None:
        return self.verdict.score

    @property
    def is_open(self) -> bool:
        return self.by_hand or self.score is None

    @property
    def feedback(self) -> tuple[Feedback, ...]:
        return (*self.verdict.feedback, _BY_HAND) if self.by_hand else self.verdict.feedback


@dataclass(frozen=True, slots=True, kw_only=True)
class Student:
    """`name` is "" where none is known. `details` is what an LMS or a roster says of them."""

    name: str = ""
    late: bool = False
    excused: bool = False
    details: Mapping[str, str] = field(default_factory=dict)

    def total(self, results: Sequence[Result]) -> float | None:
        """None while a result is open, so that it can never count as a zero."""
        if self.excused or any(result.is_open for result in results):
            return None
        return tidy(sum(result.score or 0 for result in results))


def tidy(score: float) -> float:
    """Without the noise of binary fractions, and without a ".0"."""
    score = round(score, 6)
    return int(score) if score == int(score) else score
