"""The work limit for compiling a problem's reference."""

from collections.abc import Iterator
from contextlib import contextmanager

from grader.automata import DEFAULT_BUDGET, Budget, BudgetError
from grader.kinds.common.task import Context, LintError


@contextmanager
def reference_budget(context: Context, key: str) -> Iterator[Budget]:
    """Lend a budget of at least the default size. Running out of it is a fault at `key`."""
    try:
        yield Budget(max(context.policy.budget, DEFAULT_BUDGET))
    except BudgetError as error:
        raise LintError((key, f"the reference is too large: {error}.")) from None
