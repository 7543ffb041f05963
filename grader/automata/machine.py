"""Machines as they were drawn.

One type holds every kind, since each is a special case of the generalised transition graph. The
kind is then a fact to be read off the edges, not a claim that a student's file could get wrong.
"""

from dataclasses import dataclass
from enum import IntEnum
from typing import NamedTuple

from grader.automata.regex import Regex


class Kind(IntEnum):
    """The kinds of machine. Each is a special case of the greater ones."""

    FA = 0
    NFA = 1
    NFA_LAMBDA = 2
    TG = 3
    GENERALISED_TG = 4


class Edge(NamedTuple):
    source: int
    label: str | Regex  # a string is a word, and "" is Λ
    target: int

    @property
    def kind(self) -> Kind:
        """The strictest kind of machine that may have this edge."""
        if isinstance(self.label, Regex):
            return Kind.GENERALISED_TG
        return {0: Kind.NFA_LAMBDA, 1: Kind.FA}.get(len(self.label), Kind.TG)


@dataclass(frozen=True, slots=True)
class Machine:
    """An FA, an NFA or a transition graph.

    State i is called `names[i]`. There is at least one start, no edge is listed twice, and
    `alphabet` is sorted and holds every letter on an edge.
    """

    alphabet: str
    names: tuple[str, ...]
    starts: frozenset[int]
    finals: frozenset[int]
    edges: tuple[Edge, ...]

    def __post_init__(self) -> None:
        used = {*self.starts, *self.finals}
        letters = set(self.alphabet)
        for source, label, target in self.edges:
            used.update((source, target))
            letters.update(label if isinstance(label, str) else label.alphabet)
        if not self.starts or min(used) < 0 or max(used) >= len(self.names):
            raise ValueError("a machine needs a start state, and a name for every state")
        if "".join(sorted(letters)) != self.alphabet:
            raise ValueError("the alphabet must be sorted and hold every letter on an edge")
        if len(set(self.edges)) < len(self.edges):
            raise ValueError("an edge is listed twice")

    def parallel_edges(self) -> dict[tuple[int, int], list[str | Regex]]:
        """The labels of all the edges from one state to another, in the order of `edges`."""
        labels: dict[tuple[int, int], list[str | Regex]] = {}
        for source, label, target in self.edges:
            labels.setdefault((source, target), []).append(label)
        return labels

    def choices(self) -> list[tuple[int, str]]:
        """The states and letters that have more than one edge, in order."""
        return [place for place, count in self._edge_counts().items() if count > 1]

    def gaps(self) -> list[tuple[int, str]]:
        """The states and letters that have no edge, in order."""
        return [place for place, count in self._edge_counts().items() if count == 0]

    def _edge_counts(self) -> dict[tuple[int, str], int]:
        counts = {(state, x): 0 for state in range(len(self.names)) for x in self.alphabet}
        for source, label, _ in self.edges:
            if isinstance(label, str) and len(label) == 1:
                counts[source, label] += 1
        return counts

    @property
    def kind(self) -> Kind:
        """The strictest kind that this machine belongs to."""
        kind = max((edge.kind for edge in self.edges), default=Kind.FA)
        if len(self.starts) > 1:
            return max(kind, Kind.TG)
        if kind is Kind.FA and (self.choices() or self.gaps()):
            return Kind.NFA
        return kind


Description = Regex | Machine
