"""Where the sample words go in a machine, forwards from the start and backwards from the end."""

from functools import cached_property

from grader.automata import Budget, Edge, Machine
from grader.marking.hints.samples import Samples


class Flow:
    """The paths of the samples through a machine.

    `reach[q]` holds the places at which some path is in q, and `finish[q]` those from which
    the rest of the word leads from q to a final state. The edge `without` is left out.
    """

    def __init__(
        self, machine: Machine, samples: Samples, budget: Budget, without: Edge | None = None
    ) -> None:
        self.machine, self.samples, self.budget = machine, samples, budget
        self.edges = [edge for edge in machine.edges if edge is not without]
        self.reach = self._spread(machine.starts, samples.starts, back=False)
        accepted = 0
        for state in machine.finals:
            accepted |= self.reach[state]
        self.surplus = accepted & samples.ends & ~samples.wanted
        self.lacking = samples.wanted & ~accepted

    @cached_property
    def finish(self) -> list[int]:
        return self._spread(self.machine.finals, self.samples.ends, back=True)

    def across(self, edge: Edge) -> int:
        """The places at which some path has just crossed `edge`."""
        return self.samples.read(edge.label, self.reach[edge.source], self.budget)

    def _spread(self, seeds: frozenset[int], first: int, back: bool) -> list[int]:
        size = len(self.machine.names)
        arrows: list[list[Edge]] = [[] for _ in range(size)]
        for edge in self.edges:
            arrows[edge.target if back else edge.source].append(edge)
        places = [first if state in seeds else 0 for state in range(size)]
        queue = sorted(seeds)
        waiting = set(seeds)
        read, budget = self.samples.read, self.budget
        cost = 1 + self.samples.ends.bit_length() // 4096
        budget.spend(size + len(self.edges))
        for state in queue:
            waiting.remove(state)
            budget.spend(cost * len(arrows[state]))
            for source, label, target in arrows[state]:
                other = source if back else target
                if fresh := read(label, places[state], budget, back) & ~places[other]:
                    places[other] |= fresh
                    if other not in waiting:
                        waiting.add(other)
                        queue.append(other)
        return places
