"""The Λ-closure of each state, on sets of states as bits."""

from collections.abc import Iterator, Sequence

from grader.automata.bits import bit_set, image, step_cost
from grader.automata.budget import Budget


def close_under_lambda(silent: Sequence[int], width: int, budget: Budget) -> list[int]:
    """Give each state with all that Λ-edges reach from it, where one leads from q to `silent[q]`.

    The sets have `width` bits. States are closed after their successors, so a chain costs one pass.
    """
    closures = [1 << state for state in range(len(silent))]
    leaky = bit_set(state for state, targets in enumerate(silent) if targets)
    done, cost = 0, step_cost(width)
    for state in _postorder(silent, leaky):
        reached = frontier = 1 << state
        while frontier:
            budget.spend(cost * frontier.bit_count())
            # A finished closure is taken whole and need not be walked again.
            reached |= image(frontier & done, closures)
            fresh = image(frontier & ~done, silent) & ~reached
            reached |= fresh
            frontier = fresh & leaky
        closures[state] = reached
        done |= 1 << state
    return closures


def _postorder(successors: Sequence[int], states: int) -> Iterator[int]:
    """Each of `states` after its successors, as far as cycles allow."""
    stack: list[int] = []
    while states or stack:
        ahead = successors[stack[-1]] & states if stack else states
        if ahead:
            stack.append(ahead.bit_length() - 1)
            states ^= 1 << stack[-1]
        else:
            yield stack.pop()
