"""Searches are bounded by work done, never by the clock, so that a verdict can be reproduced."""

from collections.abc import Iterator
from contextlib import contextmanager

DEFAULT_BUDGET = 5_000_000


class BudgetError(Exception):
    """A search needed more than `limit` steps."""

    def __init__(self, limit: int) -> None:
        super().__init__(limit)
        self.limit = limit

    def __str__(self) -> str:
        return f"the work limit (a budget of {self.limit:,} steps) ran out"


class Budget:
    """The steps that one job may still take. A step is about one operation on a bit set."""

    __slots__ = ("left", "limit")

    def __init__(self, limit: int = DEFAULT_BUDGET) -> None:
        self.limit = limit
        self.left = limit

    def spend(self, steps: int) -> None:
        self.left -= steps
        if self.left < 0:
            raise BudgetError(self.limit)

    @contextmanager
    def part(self, steps: int) -> Iterator["Budget"]:
        """A smaller budget for an attempt that may fail. What it uses is taken from this one."""
        part = Budget(min(steps, self.left))
        try:
            yield part
        finally:
            self.left -= part.limit - max(part.left, 0)
