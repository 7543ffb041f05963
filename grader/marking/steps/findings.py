"""What checking the steps of a construction finds."""

from dataclasses import dataclass, field
from typing import NamedTuple


class Slip(NamedTuple):
    """A wrong step: where it is, what to think about, and the right value. Each is a sentence."""

    where: str
    think: str = ""
    fix: str = ""
    offset: int | None = None


@dataclass(slots=True, kw_only=True)
class Findings:
    """The count of steps and of those that are `lost`, with what to tell the student.

    `mistakes` explain the known mistakes that were made. `shown` is the share of the work that is
    written down, and `lacks` says what is not. `most` limits the share of credit, with its reason.
    """

    steps: float = 0
    lost: float = 0
    unit: str = "steps"
    slips: list[Slip] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)
    shown: float = 1
    lacks: list[str] = field(default_factory=list)
    most: tuple[float, str] = (1, "")

    def add(self, slip: Slip) -> None:
        """Record a slip that costs one step."""
        self.slips.append(slip)
        self.lost += 1
