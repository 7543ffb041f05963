"""The same job done with automata-lib, as fast as we could make it."""

from automata.base import config
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

from grader.automata import Budget, to_nfa
from grader.automata.bits import members

config.should_validate_automata = False
config.allow_mutable_automata = True


def machine(answer, letters="ab", minify=False):
    """A table is handed over ready-made, so automata-lib pays nothing to read it."""
    if isinstance(answer, str):
        return DFA.from_nfa(NFA.from_regex(answer, input_symbols=set(letters)), minify=minify)
    if isinstance(answer, dict):
        return DFA.from_nfa(NFA(**answer), minify=minify)
    return DFA(
        states=set(range(len(answer.rows))),
        input_symbols=set(letters),
        transitions={n: dict(zip(letters, row, strict=True)) for n, row in enumerate(answer.rows)},
        initial_state=0,
        final_states=set(answer.finals),
    )


def ready_made(description, letters):
    """For a JFLAP file, which automata-lib cannot read: the arguments of its NFA."""
    return from_compiled(to_nfa(description, letters, Budget()))


def from_compiled(nfa):
    moves = {
        state: {x: set(members(nfa.step(1 << state, k))) for k, x in enumerate(nfa.alphabet)}
        for state in range(nfa.width)
    }
    return {
        "states": {-1, *moves},
        "input_symbols": set(nfa.alphabet),
        "transitions": {-1: {"": set(members(nfa.start))}, **moves},
        "initial_state": -1,
        "final_states": set(members(nfa.final)),
    }


def counterexamples(reference, answer):
    """The first shortest wrongly accepted and wrongly rejected words."""
    if answer == reference:
        return None, None
    return _first(answer, reference), _first(reference, answer)


def _first(inside, outside):
    # Its own words_of_length lists every word of that length, which would be unfair to it.
    difference = inside.difference(outside, minify=False)
    words = {difference.initial_state: ""}
    queue = list(words)
    for state in queue:
        if state in difference.final_states:
            return words[state]
        for letter, target in sorted(difference.transitions[state].items()):
            if target not in words:
                words[target] = words[state] + letter
                queue.append(target)
    return None
