"""Numbers a machine's states by its shape alone.

A search that a budget may cut short has to meet the states in an order that owes nothing to their
names or to the order of the rows. Otherwise two copies of one machine could get different scores.
"""

from collections import Counter
from collections.abc import Sequence
from typing import Any

from grader.automata.budget import Budget
from grader.automata.machine import Edge, Machine
from grader.automata.regex import Regex


def renumber(machine: Machine, budget: Budget) -> Machine:
    """The same machine under the same names, with its states and edges in a canonical order.

    States are told apart by their marks and then by their neighbours, round after round. Where
    that leaves a tie, the states are almost always interchangeable, and the first is taken.
    """
    states = range(len(machine.names))
    labels = _ranks([_key(edge.label) for edge in machine.edges])
    ranks = _ranks([(s not in machine.starts, s in machine.finals) for s in states])
    while max(ranks) + 1 < len(ranks):
        budget.spend(len(ranks) + 2 * len(labels))
        around: list[list[tuple[bool, int, int]]] = [[] for _ in states]
        for (source, _, target), label in zip(machine.edges, labels, strict=True):
            around[source].append((True, label, ranks[target]))
            around[target].append((False, label, ranks[source]))
        finer = _ranks([(ranks[s], not around[s], *sorted(around[s])) for s in states])
        if finer == ranks:
            chosen = ranks.index(min(r for r, count in Counter(ranks).items() if count > 1))
            finer = _ranks([(ranks[s], s != chosen) for s in states])
        ranks = finer
    edges = [Edge(ranks[source], label, ranks[target]) for source, label, target in machine.edges]
    return Machine(
        machine.alphabet,
        tuple(name for _, name in sorted(zip(ranks, machine.names, strict=True))),
        frozenset(ranks[state] for state in machine.starts),
        frozenset(ranks[state] for state in machine.finals),
        tuple(sorted(edges, key=lambda edge: (edge.source, _key(edge.label), edge.target))),
    )


def _key(label: str | Regex) -> tuple[bool, str]:
    if isinstance(label, str):
        return False, label
    return True, repr(
        [(n.op.name, len(n.parts), n.letters, n.least, n.most) for n in label.nodes()]
    )


def _ranks(keys: Sequence[Any]) -> list[int]:
    rank = {key: number for number, key in enumerate(sorted(set(keys)))}
    return [rank[key] for key in keys]
