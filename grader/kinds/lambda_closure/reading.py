"""Reads a list of Λ-closures."""

from typing import NamedTuple

from grader.automata import Budget, Machine
from grader.marking.steps.meanings import OldStates
from grader.notation import shorten
from grader.notation.source import Source
from grader.notation.steps.closures import read_closures as _read_lines


class WrittenClosure(NamedTuple):
    """The sets of states that one closure can be taken for, and where it stands."""

    sets: list[int]
    offset: int


Closures = dict[int, WrittenClosure]


def read_closures(source: Source, machine: Machine, budget: Budget) -> Closures:
    """Read the closure that each state is given. Raises NotationError."""
    written, old = _read_lines(source, machine.names), OldStates(machine.names, 0, budget)
    closures = {}
    for state, name in enumerate(machine.names):
        if name in written:
            words, offset = written[name]
            if not (ways := old.interpret(words, own=False)):
                stray = next((word for word in words if not old.spellings(word)), words[0])
                raise source.error(offset, f"there is no state {shorten(stray)}.")
            closures[state] = WrittenClosure([way.states for way in ways], offset)
    return closures
