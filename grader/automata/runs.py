"""What a machine, as it was drawn, does on one word.

A run is searched over pairs of a state and a number of letters read, so that Λ-edges, words and
regexes on edges all work alike and the path is made of the student's own edges.
"""

from collections.abc import Iterator
from typing import NamedTuple

from grader.automata.budget import Budget
from grader.automata.machine import Edge, Machine
from grader.automata.nfa import NFA, to_nfa


class Run(NamedTuple):
    """What a machine does on a word.

    `path` leads from `start` and reads the first `read` letters.

    It accepts if any path does, and else reads as much as any path can. `states[i]` holds every
    state that some path is in after i letters.
    """

    word: str
    accepted: bool
    start: int
    path: tuple[Edge, ...]
    read: int
    states: tuple[frozenset[int], ...]

    @property
    def end(self) -> int:
        return self.path[-1].target if self.path else self.start


def run(machine: Machine, word: str, budget: Budget) -> Run:
    """Run a machine on a word.

    Breadth-first, so the path has the fewest edges. About one step per edge and letter.
    """
    leaving: dict[int, list[tuple[Edge, str | NFA]]] = {}
    for edge in machine.edges:
        label = edge.label
        reader = label if isinstance(label, str) else to_nfa(label, machine.alphabet, budget)
        leaving.setdefault(edge.source, []).append((edge, reader))

    queue = [(state, 0) for state in sorted(machine.starts)]
    came: dict[tuple[int, int], tuple[Edge, int] | None] = dict.fromkeys(queue)
    for state, done in queue:
        for edge, reader in leaving.get(state, ()):
            budget.spend(1)
            for end in ends(reader, word, done, budget):
                if (edge.target, end) not in came:
                    came[edge.target, end] = edge, done
                    queue.append((edge.target, end))

    state, read = max(queue, key=lambda at: (at[1], at[1] == len(word) and at[0] in machine.finals))
    accepted = read == len(word) and state in machine.finals
    path, done = [], read
    while step := came[state, done]:
        path.append(step[0])
        state, done = step[0].source, step[1]
    states: list[set[int]] = [set() for _ in range(len(word) + 1)]
    for member, done in queue:
        states[done].add(member)
    return Run(word, accepted, state, tuple(reversed(path)), read, tuple(map(frozenset, states)))


def ends(reader: str | NFA, word: str, begin: int, budget: Budget) -> Iterator[int]:
    """Each `end` for which `reader` accepts `word[begin:end]`, in order."""
    if isinstance(reader, str):
        if word.startswith(reader, begin):
            yield begin + len(reader)
        return
    states = reader.start
    for end in range(begin, len(word) + 1):
        if states & reader.final:
            yield end
        if not states or end == len(word) or word[end] not in reader.alphabet:
            return
        budget.spend(1 + states.bit_count())
        states = reader.step(states, reader.alphabet.index(word[end]))
