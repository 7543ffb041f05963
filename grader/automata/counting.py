"""Counts and lists the words of a language, exactly and without trying them one by one."""

from collections.abc import Iterator

from grader.automata.budget import Budget
from grader.automata.dfa import DFA


def arrivals(dfa: DFA, longest: int, budget: Budget) -> Iterator[dict[int, int]]:
    """For each length from 0 to `longest`, how many words of it end in each state."""
    counts = {0: 1}
    for length in range(longest + 1):
        yield counts
        budget.spend(len(counts) * len(dfa.alphabet) * (1 + length // 512))
        following: dict[int, int] = {}
        for state, count in counts.items():
            for target in dfa.table[state]:
                following[target] = following.get(target, 0) + count
        counts = following


def first_words(dfa: DFA, most: int, budget: Budget) -> list[str]:
    """List a language's first words, shortest first and alphabetical among equals. Fewer than
    `most` means that is all.

    Only the first `most` words that reach a state can begin one of the first `most` accepted.
    """
    found: list[str] = []
    visits = [0] * len(dfa.table)
    visits[0] = 1
    queue = [(0, "")]
    for state, word in queue:
        if state in dfa.finals:
            found.append(word)
            if len(found) == most:
                break
        budget.spend(len(dfa.alphabet) * (1 + len(word) // 64))
        for letter, target in zip(dfa.alphabet, dfa.table[state], strict=True):
            if visits[target] < most:
                visits[target] += 1
                queue.append((target, word + letter))
    return found
