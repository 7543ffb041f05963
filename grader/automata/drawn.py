"""Compiled values as machines that can be drawn and written."""

from collections.abc import Sequence

from grader.automata.dfa import DFA
from grader.automata.machine import Edge, Machine


def as_machine(dfa: DFA, names: Sequence[str] | None = None) -> Machine:
    """Give an FA as a machine with named states: q0, q1 and so on, unless there are `names`."""
    edges = tuple(
        Edge(state, letter, target)
        for state, row in enumerate(dfa.table)
        for letter, target in zip(dfa.alphabet, row, strict=True)
    )
    names = names or [f"q{state}" for state in range(len(dfa.table))]
    return Machine(dfa.alphabet, tuple(names), frozenset({0}), dfa.finals, edges)
