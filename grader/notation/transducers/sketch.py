"""A Mealy or Moore machine while it is being read, whatever the notation.

Readers say what they find in any order. Only at the end is it known which kind of machine it is:
in `q/0` at the end of an edge, the 0 is the state's if states have outputs, and else the edge's.
"""

import re
from collections import Counter
from typing import NamedTuple, TypeVar

from grader.automata import Budget
from grader.automata.transducer import Move, Transducer
from grader.notation.errors import NotationError, shorten
from grader.notation.limits import MAX_EDGES, MAX_NAME, MAX_STATES
from grader.notation.source import Slip, Source
from grader.notation.transducers.alphabets import Alphabets

K = TypeVar("K")
V = TypeVar("V")

NAME = r"\w[\w']*+(?:-\w++)*+(?:\^\w++)?|[(\[{][^()\[\]{}]*+[)\]}]"

_WITH_OUTPUT = re.compile(rf"({NAME}) *(?:[/|:,] *(\S+)|\[(\S+)\]|\((\S+)\))")
_PAIR = re.compile(r"[(\[](.+?)[,/|](.+)[)\]]")
_CALLED_START = re.compile(r"(?:[qs]_?)?(?:start|init(?:ial)?)", re.IGNORECASE)
_USUAL_START = re.compile(r"[qs]_?0", re.IGNORECASE)


class Mention(NamedTuple):
    """A state where it stands in the text, with the output that is written beside it."""

    name: str
    offset: int
    output: str | None = None


class Sketch:
    def __init__(
        self, source: Source, alphabets: Alphabets, budget: Budget, *, wants_moore: bool
    ) -> None:
        self.source, self.alphabets, self.wants_moore = source, alphabets, wants_moore
        self.budget = budget
        self.states: list[Mention] = []  # wherever one is named, but as an edge's target
        self.starts: list[Mention] = []
        self.edges: list[tuple[Mention, str, Mention]] = []
        self.prints: list[tuple[Mention, str, str]] = []
        self.how_to_start = 'Add a line like "start: q0".'

    def mention(self, text: str, offset: int) -> Mention:
        """Read `q`, `q/0`, `q[0]` or the like."""
        text = text.strip()
        if len(text) > MAX_NAME:
            raise self.source.too_large(offset, "characters in a state's name", MAX_NAME)
        if both := _WITH_OUTPUT.fullmatch(text):
            output = self.alphabets.output(self.source, both[both.lastindex or 0], offset)
            return Mention(both[1].replace(" ", ""), offset, output)
        return Mention(text if re.match(r"\w", text) else text.replace(" ", ""), offset)

    def add_state(self, state: Mention, *, starts: bool = False) -> None:
        self.states.append(state)
        if starts:
            self.starts.append(state)

    def add_edge(self, state: Mention, letter: str, target: Mention, output: str | None) -> None:
        if len(self.edges) >= MAX_EDGES:
            raise self.source.too_large(state.offset, "edges", MAX_EDGES)
        self.add_state(state)
        self.edges.append((state, letter, target))
        if output is not None:
            self.add_output(state, letter, output)

    def add_output(self, state: Mention, letter: str, output: str) -> None:
        self.add_state(state)
        self.prints.append((state, letter, output))

    def names(self) -> set[str]:
        return {state.name for state in self.states} | {edge[2].name for edge in self.edges}

    def _names_on_edges(self) -> set[str]:
        return {end.name for state, _, target in self.edges for end in (state, target)}

    def finish(self) -> Transducer:
        """Make the machine, which may lack edges. Raises NotationError."""
        if not self.edges:
            raise NotationError(
                "no edge was found. Write one on each line, as in p -a/0-> q for a Mealy machine "
                "or p/0 -a-> q/1 for a Moore machine, or write a table."
            )
        self._open_pairs()
        self._respell_starts()
        is_moore = any(state.output is not None for state in self.states)
        if is_moore:
            self._tell_copies_apart()
        mentions = sorted([*self.states, *(edge[2] for edge in self.edges)], key=lambda m: m.offset)
        listed = {state.name: None for state, _, _ in self.edges}
        names = list(listed | {state.name: None for state in mentions})
        if len(names) > MAX_STATES or len(names) * len(self.alphabets.letters) > 4 * MAX_EDGES:
            most = min(MAX_STATES, 4 * MAX_EDGES // len(self.alphabets.letters))
            raise self.source.too_large(mentions[-1].offset, "states", most)
        numbers = {name: number for number, name in enumerate(names)}
        targets: dict[tuple[str, str], int] = {}
        for state, letter, target in self.edges:
            if not _put(targets, (state.name, letter), numbers[target.name]):
                raise self._two_edges(state, letter)
        start = self._start(numbers)
        if is_moore:
            outputs = self._state_outputs(mentions, names, names[start])
            rows = [[targets.get((name, x)) for x in self.alphabets.letters] for name in names]
            return Transducer.moore(self.alphabets.letters, names, start, rows, outputs)
        moves = self._moves(targets)
        table = (tuple(moves.get((name, x)) for x in self.alphabets.letters) for name in names)
        return Transducer(self.alphabets.letters, tuple(names), start, tuple(table))

    def _open_pairs(self) -> None:
        """Read `(q,0)` as a state and an output, where it is not just a state's name."""

        def opened(state: Mention) -> Mention:
            pair = _PAIR.fullmatch(state.name)
            if pair is None or state.output is not None:
                return state
            output = self.alphabets.output(self.source, pair[2], state.offset)
            return Mention(pair[1], state.offset, output)

        known = {state.name for state in self.states}
        self.edges = [(p, x, q if q.name in known else opened(q)) for p, x, q in self.edges]
        beside = [*self.states, *(edge[2] for edge in self.edges if edge[2].name in known)]
        if not self.prints and all(m.output is None and _PAIR.fullmatch(m.name) for m in beside):
            self.source.note("The second part of each state's name was read as its output.")
            self.states, self.starts = [*map(opened, self.states)], [*map(opened, self.starts)]
            self.edges = [(opened(p), x, opened(q)) for p, x, q in self.edges]

    def _respell_starts(self) -> None:
        """Take `start: S` for the state s, where S is on no edge and only s is like it."""
        on_edges = self._names_on_edges()
        for start in {state.name: None for state in self.starts if state.name not in on_edges}:
            alike = [name for name in on_edges if spelling(name) == spelling(start)]
            if len(alike) == 1:
                self.source.note(f"The start {shorten(start)} was read as {shorten(alike[0])}.")
                for states in self.states, self.starts:
                    states[:] = [
                        m._replace(name=alike[0]) if m.name == start else m for m in states
                    ]
                return

    def _tell_copies_apart(self) -> None:
        """Take q/0 and q/1 for two states, as when a Mealy machine's states have been split."""
        leaving = {(state.name, state.output) for state, _, _ in self.edges}
        counts = Counter(name for name, output in leaving if output is not None)

        def apart(state: Mention) -> Mention:
            if counts[state.name] < 2:
                return state
            if state.output is None:
                message = f"several states are called {shorten(state.name)}. Add its output here."
                raise self.source.error(state.offset, message)
            return state._replace(name=f"({state.name},{state.output or 'Λ'})")

        self.states, self.starts = [*map(apart, self.states)], [*map(apart, self.starts)]
        self.edges = [(apart(p), letter, apart(q)) for p, letter, q in self.edges]
        self.prints = [(apart(p), letter, output) for p, letter, output in self.prints]

    def _state_outputs(self, mentions: list[Mention], names: list[str], start: str) -> list[str]:
        if self.prints:
            message = (
                "both edges and states have outputs here. In a Mealy machine only the edges print, "
                "and in a Moore machine only the states."
            )
            raise self.source.error(self.prints[0][0].offset, message)
        outputs: dict[str, str] = {}
        for name, offset, output in mentions:
            if output is not None and not _put(outputs, name, output):
                both = f"{outputs[name] or 'Λ'} and {output or 'Λ'}"
                message = f"{shorten(name)} has the outputs {both}, but a state has just one."
                raise self.source.error(offset, message)
        if start not in outputs and all(edge[2].name != start for edge in self.edges):
            self.source.note(f"{shorten(start)} was taken to print nothing.", doubtful=True)
            outputs[start] = ""
        for name, offset, _ in mentions:
            if name not in outputs:
                message = f"{shorten(name)} has no output. Write it as in {shorten(name)}/0."
                raise self.source.error(offset, message)
        return [outputs[name] for name in names]

    def _moves(self, targets: dict[tuple[str, str], int]) -> dict[tuple[str, str], Move]:
        outputs: dict[tuple[str, str], str] = {}
        at_ends = [(p, letter, q.output) for p, letter, q in self.edges if q.output is not None]
        for state, letter, output in [*self.prints, *at_ends]:
            if not _put(outputs, (state.name, letter), output):
                raise self._two_edges(state, letter)
        for state, letter, _ in self.edges:
            if (state.name, letter) not in outputs:
                message = (
                    f"the edge from {shorten(state.name)} on {letter} has no output. A Mealy "
                    "machine's edge is like p -a/0-> q, and a Moore machine's like p/0 -a-> q/1."
                )
                raise self.source.error(state.offset, message)
        return {cell: Move(target, outputs[cell]) for cell, target in targets.items()}

    def _two_edges(self, state: Mention, letter: str) -> NotationError:
        message = f"two different edges leave {shorten(state.name)} on {letter}. Keep one of them."
        return self.source.error(state.offset, message)

    def _start(self, numbers: dict[str, int]) -> int:
        on_edges = self._names_on_edges()
        for state in self.starts:
            name = shorten(state.name)
            if state.name != self.starts[0].name:
                message = f"both {shorten(self.starts[0].name)} and {name} start. Keep one of them."
                raise self.source.error(state.offset, message)
            if state.name not in on_edges:
                message = f"the start state {name} is on no edge. Is the name spelled right?"
                raise self.source.error(state.offset, message)
        if self.starts:
            return numbers[self.starts[0].name]
        if len(called := list(filter(_CALLED_START.fullmatch, numbers))) == 1:
            self.source.note(f"The state called {called[0]} was taken for the start.")
            return numbers[called[0]]
        first = self.edges[0][0]
        name = next(filter(_USUAL_START.fullmatch, numbers), first.name)
        error = self.source.error(first.offset, f"there is no start state. {self.how_to_start}")
        self.source.mend(Slip(error, f"{shorten(name)} was taken for the start."))
        return numbers[name]


def spelling(name: str) -> str:
    """What names have in common that may be meant as one, as Q_1 and q1 do."""
    return name.casefold().replace("_", "")


def _put(table: dict[K, V], key: K, value: V) -> bool:
    """Enter a value, and say whether it agrees with what was there."""
    return table.setdefault(key, value) == value
