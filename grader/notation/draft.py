"""A machine while it is being read: checks limits and names, whatever the notation."""

import difflib

from grader.automata import Edge, Machine, Regex
from grader.notation.errors import NotationError, shorten
from grader.notation.limits import MAX_EDGES, MAX_LETTERS, MAX_STATES, MAX_SYMBOLS
from grader.notation.source import Source

Label = str | Regex


class Draft:
    def __init__(self, source: Source) -> None:
        self.source = source
        self.numbers: dict[str, int] = {}
        self.names: list[str] = []
        self.starts: set[int] = set()
        self.finals: set[int] = set()
        self.letters = set(source.alphabet or "")
        self._edges: dict[Edge, None] = {}
        self._written = 0
        self._symbols = 0

    def add_state(self, identifier: str, name: str, offset: int) -> int:
        """The number of the state with this identifier, which is added if it is new."""
        if identifier not in self.numbers:
            if len(self.names) >= MAX_STATES:
                raise self.source.too_large(offset, "states", MAX_STATES)
            self.numbers[identifier] = len(self.names)
            self.names.append(name)
        return self.numbers[identifier]

    def existing(self, identifier: str, name: str, offset: int, role: str, advice: str) -> int:
        """The state with this identifier; `role` says how it was used, as in "edge to"."""
        if identifier in self.numbers:
            return self.numbers[identifier]
        name = shorten(name)
        known = {shorten(other).casefold(): shorten(other) for other in self.names}
        if close := difflib.get_close_matches(name.casefold(), known, n=1, cutoff=0.75):
            advice = f"Did you mean {known[close[0]]}?"
        raise self.source.error(offset, f"{role} {name}, but there is no state {name}. {advice}")

    def add_edge(self, source: int, label: Label, target: int, offset: int) -> None:
        self._written += 1
        if self._written > MAX_EDGES:
            raise self.source.too_large(offset, "edges", MAX_EDGES)
        if isinstance(label, Regex):
            self._symbols += label.size
            self.letters.update(label.alphabet)
        else:
            self._symbols += len(label) if len(label) > 1 else 0
            self.letters.update(label)
        if self._symbols > MAX_SYMBOLS:
            raise self.source.too_large(offset, "symbols in the labels", MAX_SYMBOLS)
        if len(self.letters) > MAX_LETTERS:
            raise self.source.too_large(offset, "letters in an alphabet", MAX_LETTERS)
        self._edges[Edge(source, label, target)] = None

    def finish(self, offset: int | None, how_to_start: str, how_to_end: str | None) -> Machine:
        """Make the machine, with an error if no state starts and a note if none is final.

        `how_to_end` is None where having no final state was said outright.
        """
        if not self.starts:
            message = f"there is no start state. {how_to_start}"
            raise NotationError(message) if offset is None else self.source.error(offset, message)
        if not self.finals and how_to_end:
            self.source.note(f"No state is final, so no word is accepted. {how_to_end}")
        return Machine(
            "".join(sorted(self.letters)),
            tuple(self.names),
            frozenset(self.starts),
            frozenset(self.finals),
            tuple(self._edges),
        )
