"""From a machine to a regex: state elimination, and the table of R(i,j,k)."""

from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from grader.automata.constructions.nfas import unused
from grader.automata.machine import Edge, Machine
from grader.automata.regex import EMPTY, LAMBDA, Regex, word
from grader.automata.simplify import Simplifier

Labels = dict[tuple[str, str], Regex]
Cell = tuple[int, int, int]

# Several orders are tried at once on a small machine, and a large one is eliminated greedily.
_BEAM, _SMALL = 5, 7


class Bypass(NamedTuple):
    """What one label is made from: it becomes direct + into loop* out."""

    direct: Regex
    into: Regex
    loop: Regex
    out: Regex

    def label(self, rules: Simplifier) -> Regex:
        direct, into, loop, out = self
        label = rules.plus([direct, rules.times([into, rules.star(loop), out])])
        # Parts are shared, so making a huge label is cheap. Using one is not.
        rules.budget.spend(label.size)
        return rules.shortest(label)


@dataclass(frozen=True, slots=True)
class Graph:
    """A generalised TG with at most one edge from a state to another. No label is ∅."""

    start: str
    final: str
    inner: tuple[str, ...]
    labels: Labels

    @property
    def answer(self) -> Regex:
        """The graph's language, once no inner state is left."""
        return self.labels.get((self.start, self.final), EMPTY)

    @property
    def size(self) -> int:
        return sum(label.size for label in self.labels.values())

    def bypasses(self, state: str) -> Iterator[tuple[tuple[str, str], Bypass]]:
        loop = self.labels.get((state, state), EMPTY)
        outs = [(q, out) for (p, q), out in self.labels.items() if p == state != q]
        for (p, entered), into in self.labels.items():
            for q, out in outs if entered == state != p else ():
                yield (p, q), Bypass(self.labels.get((p, q), EMPTY), into, loop, out)

    def without(self, state: str, rules: Simplifier) -> "Graph":
        rules.budget.spend(len(self.labels))
        labels = {ends: label for ends, label in self.labels.items() if state not in ends}
        labels |= {ends: bypass.label(rules) for ends, bypass in self.bypasses(state)}
        return Graph(self.start, self.final, tuple(q for q in self.inner if q != state), labels)

    def machine(self, alphabet: str) -> Machine:
        names = tuple(dict.fromkeys((self.start, *self.inner, self.final)))
        number = {name: state for state, name in enumerate(names)}
        edges = tuple(Edge(number[p], label, number[q]) for (p, q), label in self.labels.items())
        return Machine(alphabet, names, frozenset({0}), frozenset({number[self.final]}), edges)


def joined_edges(machine: Machine, rules: Simplifier) -> Labels:
    parallel: dict[tuple[str, str], list[Regex]] = {}
    for source, label, target in machine.edges:
        regex = rules.simplify(label if isinstance(label, Regex) else word(label))
        parallel.setdefault((machine.names[source], machine.names[target]), []).append(regex)
    labels = {ends: rules.plus(parts) for ends, parts in parallel.items()}
    return {ends: label for ends, label in labels.items() if label is not EMPTY}


def prepare(machine: Machine, rules: Simplifier, start: str = "", final: str = "") -> Graph:
    """Add a start that nothing enters and a final that nothing leaves, and join parallel edges.

    An old state that is named as `start` or `final` takes that role as it is.
    """
    names = machine.names
    start, final = start or unused("S", names), final or unused("F", names)
    labels = {(start, names[q]): LAMBDA for q in sorted(machine.starts) if start not in names}
    labels |= joined_edges(machine, rules)
    labels |= {(names[q], final): LAMBDA for q in sorted(machine.finals) if final not in names}
    return Graph(start, final, tuple(q for q in names if q not in (start, final)), labels)


def eliminate(graph: Graph, order: Sequence[str], rules: Simplifier) -> list[tuple[str, Graph]]:
    """Each state in turn, and the graph without it. Past `order`, it aims for a short regex."""
    steps = []
    for state in order:
        graph = graph.without(state, rules)
        steps.append((state, graph))
    beam = [(graph, steps)]
    while inner := beam[0][0].inner:
        tried = [
            (after := before.without(state, rules), [*done, (state, after)])
            for before, done in beam
            for state in (before.inner if len(inner) <= _SMALL else [_lightest(before)])
        ]
        beam = sorted(tried, key=lambda attempt: attempt[0].size)[:_BEAM]
    return beam[0][1]


def _lightest(graph: Graph) -> str:
    """The state whose removal adds the fewest symbols, before any simplifying."""
    ins = Counter(q for p, q in graph.labels if p != q)
    outs = Counter(p for p, q in graph.labels if p != q)
    added: Counter[str] = Counter()
    for (p, q), label in graph.labels.items():
        if p == q:
            added[p] += label.size * (ins[p] * outs[p] - 1)
        else:
            added[q] += label.size * (outs[q] - 1)
            added[p] += label.size * (ins[p] - 1)
    return min(graph.inner, key=added.__getitem__)


def cell_name(cell: Cell) -> str:
    return "R({},{},{})".format(*cell)


def sources(cell: Cell) -> tuple[Cell, Cell, Cell, Cell]:
    """The cells that R(i,j,k) is made from, in the order of a `Bypass`."""
    i, j, k = cell
    return (i, j, k - 1), (i, k, k - 1), (k, k, k - 1), (k, j, k - 1)


def answer_cells(machine: Machine) -> list[Cell]:
    """States count from 1, in the machine's own order."""
    return [(min(machine.starts) + 1, f + 1, len(machine.names)) for f in sorted(machine.finals)]


def rijk(
    machine: Machine, rules: Simplifier, known: dict[Cell, Regex] | None = None
) -> dict[Cell, Regex]:
    """Every cell, level by level. Each is made from the `known` values, where there are any."""
    edges, known = joined_edges(machine, rules), known or {}
    numbered = list(enumerate(machine.names, 1))
    rules.budget.spend(len(numbered) ** 3)
    cells = {
        (i, j, 0): rules.plus([LAMBDA if i == j else EMPTY, edges.get((p, q), EMPTY)])
        for i, p in numbered
        for j, q in numbered
    }
    for cell in ((i, j, k) for k, _ in numbered for i, _ in numbered for j, _ in numbered):
        cells[cell] = Bypass(*(known.get(c, cells[c]) for c in sources(cell))).label(rules)
    return cells
