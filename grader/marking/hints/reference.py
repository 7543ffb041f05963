"""The reference as hints and scores see it: its language alone, however it was written."""

from dataclasses import dataclass
from functools import cached_property, lru_cache
from itertools import count, islice, product

from grader.automata import (
    DFA,
    NFA,
    Budget,
    BudgetError,
    Description,
    compare,
    minimal_fa,
    to_nfa,
)
from grader.automata.boolean import as_nfa, complement, reversal, swap_letters
from grader.automata.counting import first_words
from grader.marking.hints.samples import Samples

_SHORT_SAMPLES, _SAMPLES_EACH_SIDE = 63, 8
_MOST_LETTERS_TO_SWAP = 4


def language_of(nfa: NFA, steps: int) -> DFA | None:
    """The minimal FA, unless it takes more than `steps` to make."""
    budget = Budget(steps)
    try:
        return minimal_fa(nfa, budget)
    except BudgetError:
        return None


@dataclass(frozen=True, eq=False)
class Reference:
    """The right language, with what hints derive from it.

    `language` is None where the minimal FA is too large. `nfa` is then the one as written.
    """

    language: DFA | None
    nfa: NFA
    steps: int

    @cached_property
    def samples(self) -> Samples:
        alphabet = self.nfa.alphabet
        spelled = ("".join(w) for length in count() for w in product(alphabet, repeat=length))
        words = list(islice(spelled, _SHORT_SAMPLES if len(alphabet) > 1 else 12))
        if self.language:
            for side in (self.language, complement(self.language)):
                words += first_words(side, _SAMPLES_EACH_SIDE, Budget(100 * self.steps))
        samples = Samples.none(alphabet)
        for word in dict.fromkeys(words):
            samples = samples.including(word, accepted=self.nfa.accepts(word))
        return samples

    @cached_property
    def reversal(self) -> DFA | None:
        return language_of(reversal(self.language), self.steps) if self.language else None

    @cached_property
    def swaps(self) -> dict[DFA, tuple[str, str]]:
        """The language with each two letters exchanged."""
        alphabet = self.nfa.alphabet
        if not self.language or len(alphabet) > _MOST_LETTERS_TO_SWAP:
            return {}
        return {
            swap_letters(self.language, i, j, Budget(self.steps)): (alphabet[i], alphabet[j])
            for j in range(len(alphabet))
            for i in range(j)
        }


@lru_cache(maxsize=256)
def reference_for(reference: NFA, steps: int) -> Reference:
    """Derive what hints need from a reference, once for all the answers to it."""
    language = language_of(reference, steps)
    return Reference(language, as_nfa(language) if language else reference, steps)


class Checker:
    """The exact test of a repair. Each word that fails one joins the samples for the next."""

    def __init__(self, reference: Reference, wrong: list[str]) -> None:
        self.reference = reference.nfa
        self.samples = reference.samples
        self._learn(wrong)

    def is_right(self, candidate: Description, budget: Budget) -> bool:
        answer = to_nfa(candidate, self.reference.alphabet, budget)
        comparison = compare(self.reference, answer, budget)
        self._learn(comparison.words)
        return comparison.equivalent

    def _learn(self, words: list[str]) -> None:
        for word in words:
            self.samples = self.samples.including(word, accepted=self.reference.accepts(word))
