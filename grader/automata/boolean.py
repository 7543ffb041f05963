"""New languages from old ones, on complete deterministic machines."""

from collections.abc import Callable

from grader.automata.bits import bit_set
from grader.automata.budget import Budget
from grader.automata.dfa import DFA, crawl
from grader.automata.nfa import NFA


def combine(left: DFA, right: DFA, rule: Callable[[bool, bool], bool], budget: Budget) -> DFA:
    """Build the product FA, which accepts where `rule` holds of the two verdicts. Not minimised."""
    return crawl(
        left.alphabet,
        (0, 0),
        lambda pair, column: (left.table[pair[0]][column], right.table[pair[1]][column]),
        lambda pair: rule(pair[0] in left.finals, pair[1] in right.finals),
        budget,
    )[0]


def complement(dfa: DFA) -> DFA:
    """Exchange final and non-final states. The result is minimal if `dfa` is."""
    return DFA(dfa.alphabet, dfa.table, frozenset(range(len(dfa.table))) - dfa.finals)


def swap_letters(dfa: DFA, first: int, second: int, budget: Budget) -> DFA:
    """Exchange the letters of two columns. The result is minimal if `dfa` is."""
    other = {first: second, second: first}
    return crawl(
        dfa.alphabet,
        0,
        lambda state, column: dfa.table[state][other.get(column, column)],
        dfa.finals.__contains__,
        budget,
    )[0]


def as_nfa(dfa: DFA) -> NFA:
    """Give an FA in the compiled form that `compare` takes."""
    width = len(dfa.table)
    moves = tuple(tuple(1 << row[k] for row in dfa.table) for k in range(len(dfa.alphabet)))
    return NFA(dfa.alphabet, width, 1, bit_set(dfa.finals), ((1 << width) - 1,) * len(moves), moves)


def reversal(dfa: DFA) -> NFA:
    """Turn every edge round. The result stays an NFA, since its FA can be exponential."""
    width = len(dfa.table)
    moves = [[0] * width for _ in dfa.alphabet]
    for state, row in enumerate(dfa.table):
        for column, target in enumerate(row):
            moves[column][target] |= 1 << state
    readers = ((1 << width) - 1,) * len(moves)
    return NFA(dfa.alphabet, width, bit_set(dfa.finals), 1, readers, tuple(map(tuple, moves)))
