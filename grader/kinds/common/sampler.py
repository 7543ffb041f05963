"""Random machines for fresh exercises."""

import random

from grader.automata import DFA, Budget, Description, Edge, Machine, minimal_fa, to_nfa
from grader.automata.boolean import complement
from grader.automata.counting import first_words

_FEWEST_WORDS = 4


class Sampler:
    """What one draw may use: machines of `size` states, and the languages that are `seen`."""

    def __init__(
        self, rng: random.Random, size: int, alphabet: str, budget: Budget, seen: set[DFA]
    ) -> None:
        self.rng, self.size, self.alphabet = rng, size, alphabet
        self.budget, self.seen = budget, seen

    def language(self, description: Description) -> DFA:
        return minimal_fa(to_nfa(description, self.alphabet, self.budget), self.budget)

    def claim(self, language: DFA) -> bool:
        """Take a language for an exercise, unless it is taken or is small enough to list."""
        sides = language, complement(language)
        fewest = min(len(first_words(side, _FEWEST_WORDS, self.budget)) for side in sides)
        fresh = fewest == _FEWEST_WORDS and language not in self.seen
        self.seen.add(language)
        return fresh

    def fa(self, stem: str) -> Machine:
        """Draw an FA whose states' names begin with `stem`."""
        cells = [(state, letter) for state in range(self.size) for letter in self.alphabet]
        return self._machine(stem, [Edge(p, x, self.rng.randrange(self.size)) for p, x in cells])

    def nfa(self, stem: str, lambdas: int = 0) -> Machine:
        """Draw an NFA with up to so many Λ-edges."""
        rng, states = self.rng, range(self.size)
        letters = rng.choices(self.alphabet, k=self.size * len(self.alphabet) - lambdas // 2)
        edges = [Edge(rng.choice(states), letter, rng.choice(states)) for letter in letters]
        ends = (rng.sample(states, 2) for _ in range(lambdas))
        return self._machine(stem, edges + [Edge(source, "", target) for source, target in ends])

    def _machine(self, stem: str, edges: list[Edge]) -> Machine:
        names = tuple(f"{stem}{state + 1}" for state in range(self.size))
        finals = self.rng.sample(range(self.size), self.rng.randint(1, self.size // 2))
        unique = tuple(dict.fromkeys(edges))
        return Machine(self.alphabet, names, frozenset({0}), frozenset(finals), unique)
