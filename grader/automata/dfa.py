"""Complete deterministic machines, all built by one crawl from a start and a `follow` function.

The crawl keeps what each state means (a set, a pair, a class), so a construction and the steps
that explain it come from the same code.
"""

from collections.abc import Callable, Hashable
from dataclasses import dataclass
from typing import TypeVar

from grader.automata.bits import step_cost
from grader.automata.budget import Budget
from grader.automata.nfa import NFA

Meaning = TypeVar("Meaning", bound=Hashable)

# Charged for each cell of the table, so that the budget bounds memory as well as time.
_CELL_COST = 6


@dataclass(frozen=True, slots=True)
class DFA:
    """A complete deterministic machine.

    State 0 is the start, and `table[i][k]` is where state i goes on the k-th letter.

    Every state is reachable, and states are numbered in the order of their first shortest words.
    """

    alphabet: str
    table: tuple[tuple[int, ...], ...]
    finals: frozenset[int]


def crawl(
    alphabet: str,
    start: Meaning,
    follow: Callable[[Meaning, int], Meaning],
    is_final: Callable[[Meaning], bool],
    budget: Budget,
) -> tuple[DFA, list[Meaning]]:
    """The machine of all that `follow` reaches from `start`, and each state's meaning.

    `follow` gets a meaning and the index of a letter, once for each cell of the table.
    """
    meanings = [start]
    numbers = {start: 0}
    table = []
    for meaning in meanings:
        budget.spend(_CELL_COST * len(alphabet))
        row = []
        for column in range(len(alphabet)):
            target = follow(meaning, column)
            number = numbers.setdefault(target, len(meanings))
            if number == len(meanings):
                meanings.append(target)
            row.append(number)
        table.append(tuple(row))
    finals = frozenset(state for state, meaning in enumerate(meanings) if is_final(meaning))
    return DFA(alphabet, tuple(table), finals), meanings


def determinise(nfa: NFA, budget: Budget) -> DFA:
    """The subset construction, which can be exponentially larger than `nfa`."""
    cost = step_cost(nfa.width)

    def follow(states: int, column: int) -> int:
        budget.spend(cost * (1 + (states & nfa.readers[column]).bit_count()))
        return nfa.step(states, column)

    return crawl(nfa.alphabet, nfa.start, follow, lambda s: bool(s & nfa.final), budget)[0]
