"""Reads a list of Λ-closures."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from grader.automata import Budget, Machine
from grader.marking.steps.meanings import OldStates
from grader.notation import Source, shorten
from grader.notation.steps.heads import read_head

_CLOSURE = re.compile(
    r"[ \t|]*+(?:[^\s(=:]{1,20}(?:[ -]closure)? ?\( *\{? *(?P<inside>[\w']+) *\}? *\)"
    r"|(?:(?:\S+[ -])?closure of +|->|[-+±*→ ])*+(?P<bare>[\w']+)[-+±*]?(?![>\w]))"
    r"[ \t]*+(?:-*>|→|=>|[=:|,;&])?"
)
_NEXT_CLOSURE = r"(?<=\})[,; \t]++(?=\w[\w'-]*+ ?(?:\([\w' {}]++\))? *+[=:])"
_ADVICE = 'Write one state on each line, as in "closure(p) = {p, q}".'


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


def _read_lines(source: Source, states: Sequence[str]) -> dict[str, tuple[tuple[str, ...], int]]:
    """The words that each of `states` is given, and where."""
    closures: dict[str, tuple[tuple[str, ...], int]] = {}
    shared = closures.copy()
    source.rewrite(_NEXT_CLOSURE, lambda gap: "\n".rjust(len(gap[0])))
    for index, (begin, end) in enumerate(source.lines()):
        match = _CLOSURE.match(source.text, begin, end)
        name = (match["inside"] or match["bare"]) if match else ""
        if not match or name not in states:
            if index == 0 and not re.search("[{=]", source.text[begin:end]):
                continue  # a header
            cause = f"there is no state {shorten(name)}" if name else "this line cannot be read"
            raise source.error(begin, f"{cause}. {_ADVICE}")
        if name in closures:
            raise source.error(begin, f"the closure of {name} is given twice. Keep one.")
        rest = source.text[match.end() : end].rstrip(" \t.|")
        if rest.strip():
            head = read_head(source, match.end(), rest)
            closures[name] = (head.meaning or head.name).words, match.end()
            # "E(4) = E(5) = {4,5}" gives both, unless the second has a line of its own.
            for term in rest.split("=")[:-1]:
                if (twin := _CLOSURE.fullmatch(term)) and twin["inside"] in states:
                    shared[twin["inside"]] = closures[name]
    return shared | closures
