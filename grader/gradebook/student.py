"""One student in the gradebook, and how their total is made."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from grader.gradebook.records import Result
from grader.marking.verdict import round_score


@dataclass(frozen=True, slots=True, kw_only=True)
class Student:
    """One student, apart from their answers.

    `name` is "" where none is known. `details` is what an LMS or a roster says of them.

    `penalty` is the share of what they earned that they lose for being late. `given_total` is
    one score by hand for the whole set, and `bonus` is added last.
    """

    name: str = ""
    late: bool = False
    penalty: float = 0
    excused: bool = False
    comment: str | None = None
    given_total: float | None = None
    bonus: float = 0
    details: Mapping[str, str] = field(default_factory=dict)

    @property
    def is_awaited(self) -> bool:
        """Whether the download has nothing of theirs, though the roster says that it should."""
        is_listed = self.details.get("roster") == "only" and self.given_total is None
        return is_listed and "hand_in" in self.details

    def earned(self, results: Sequence[Result]) -> float | None:
        """Add up the scores, scaled up for excused problems, before any late penalty.

        Gives None while a result is open, so that it can never count as a zero.
        """
        if self.given_total is not None and not self.excused:
            return self.given_total
        scores = [result.counted for result in results if not result.excused]
        if self.excused or None in scores:
            return None
        earned = sum(filter(None, scores))
        if waived := sum(result.verdict.points for result in results if result.excused):
            points = sum(result.verdict.points for result in results)
            earned = round(earned * points / (points - waived), 2)
        return round_score(earned)

    def total(self, results: Sequence[Result]) -> float | None:
        """Give what they earned, less the late penalty and with any bonus."""
        earned = self.earned(results)
        if earned is None:
            return None
        kept = round(earned * (1 - self.penalty), 2) if self.penalty else earned
        return round_score(kept + self.bonus)
