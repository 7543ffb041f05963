"""The one form that every description is compiled to: no Λ-edges, and sets of states as bits.

Compiling never determinises, so it costs about as much as the description is long.
"""

from dataclasses import dataclass

from grader.automata.bits import bit_set, image, step_cost
from grader.automata.budget import Budget
from grader.automata.lambda_closure import close_under_lambda
from grader.automata.machine import Description, Machine
from grader.automata.positions import Positions
from grader.automata.regex import Regex, word


@dataclass(frozen=True, slots=True)
class NFA:
    """A compiled regex or machine, without Λ-edges.

    On the k-th letter of the sorted `alphabet`, a state i in the set `readers[k]` goes to the set
    `moves[k][i]`, and any other state is stuck.
    """

    alphabet: str
    width: int
    start: int
    final: int
    readers: tuple[int, ...]
    moves: tuple[tuple[int, ...], ...]

    def step(self, states: int, column: int) -> int:
        return image(states & self.readers[column], self.moves[column])

    def accepts(self, letters: str) -> bool:
        states = self.start
        for letter in letters:
            column = self.alphabet.find(letter)
            states = self.step(states, column) if column >= 0 else 0
        return bool(states & self.final)


def to_nfa(description: Description, alphabet: str, budget: Budget) -> NFA:
    """Compile over `alphabet`, which must hold every letter that the description reads."""
    alphabet = "".join(sorted(set(alphabet)))
    if isinstance(description, Machine):
        return _from_machine(description, alphabet, budget)
    budget.spend(description.size)
    positions = Positions(alphabet, reserved=1)
    start = positions.add(description, then=1)
    follow = tuple(positions.follow)
    readers = _readers(positions)
    return NFA(alphabet, len(follow), start, 1, tuple(readers.values()), (follow,) * len(alphabet))


def _readers(positions: Positions) -> dict[str, int]:
    readers = dict.fromkeys(positions.alphabet, 0)
    for position, letters in enumerate(positions.letters):
        for letter in letters:
            readers[letter] |= 1 << position
    return readers


def _from_machine(machine: Machine, alphabet: str, budget: Budget) -> NFA:
    count = len(machine.names)
    positions = Positions(alphabet, reserved=count)
    silent = [0] * count
    direct: dict[tuple[int, str], int] = {}
    for source, label, target in machine.edges:
        if isinstance(label, str) and len(label) == 1:
            direct[source, label] = direct.get((source, label), 0) | 1 << target
        else:
            regex = label if isinstance(label, Regex) else word(label)
            budget.spend(regex.size)
            silent[source] |= positions.add(regex, then=1 << target)

    cost = step_cost(len(positions.follow))
    leaky = bit_set(state for state in range(count) if silent[state])
    closures = close_under_lambda(silent, len(positions.follow), budget) if leaky else []

    def close(states: int) -> int:
        budget.spend(cost * (1 + (states & leaky).bit_count()))
        return states | image(states & leaky, closures) if states & leaky else states

    follow = [close(states) for states in positions.follow]
    readers = _readers(positions)
    moves = {letter: follow.copy() for letter in alphabet}
    for (source, letter), targets in direct.items():
        readers[letter] |= 1 << source
        moves[letter][source] = close(targets)
    start, final = close(bit_set(machine.starts)), bit_set(machine.finals)
    tables = tuple(tuple(table) for table in moves.values())
    return NFA(alphabet, len(follow), start, final, tuple(readers.values()), tables)
