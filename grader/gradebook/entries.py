"""What an overrides file says, as values."""

from dataclasses import dataclass
from typing import NamedTuple

from grader.marking.verdict import RubricItem


class Item(NamedTuple):
    """A remark that many answers may get, and the points that it adds or takes off.

    With no `problem` it serves them all, and with no points it is a saved comment.
    """

    id: int
    text: str
    points: float = 0
    problem: str | None = None


@dataclass(frozen=True, slots=True, kw_only=True)
class Override:
    """One entry, at `place`. It is for a student, their answer, a group or a whole problem.

    `fingerprint` is that of the work that it was written for. None means "not given".

    `hand` is the points given by hand, which the `rubric` items add up to if there are any. `score`
    is the whole score, unless it `spares_hand` as a group's does. A problem's is the least that
    anyone gets. `items` are added to whichever score stands. Where none does, they start from
    `items_from`, which is "full" or "zero".

    `answer` or `file` is graded in place of what was found.
    """

    place: str
    student: str | None = None
    problem: str | None = None
    group: str | None = None
    score: float | None = None
    spares_hand: bool = False
    hand: float | None = None
    rubric: tuple[int, ...] | None = None
    whole_rubric: tuple[RubricItem, ...] = ()  # what `rubric` counts in, with the file's changes
    items: tuple[Item, ...] = ()
    items_from: str | None = None
    answer: str | None = None
    file: str | None = None
    comment: str | None = None
    fingerprint: str | None = None
    checked: bool | None = None
    excused: bool | None = None
    excused_from: tuple[str, ...] = ()
    late: bool | None = None
    penalty: float | None = None
    total: float | None = None
    bonus: float | None = None

    @property
    def is_for_everyone(self) -> bool:
        return not (self.student or self.group)

    @property
    def mends(self) -> bool:
        return self.answer is not None or self.file is not None

    @property
    def adjustment(self) -> float:
        return sum(item.points for item in self.items)

    @property
    def gives_points(self) -> bool:
        is_scored = self.score is not None or self.hand is not None
        return is_scored or self.mends or any(item.points for item in self.items)


@dataclass(frozen=True, slots=True, kw_only=True)
class Overrides:
    """A whole overrides file.

    `penalty` is the share of what they earned that late students lose. `rubrics` has each problem's
    rubric with the file's changes, and `checked_files` each (student, file) that needs no grade.
    """

    entries: tuple[Override, ...] = ()
    penalty: float = 0
    items: tuple[Item, ...] = ()
    rubrics: dict[str, tuple[RubricItem, ...]]
    checked_files: frozenset[tuple[str, str]] = frozenset()
    warnings: tuple[str, ...] = ()
