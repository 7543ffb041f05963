"""Puts a language into English, as one property from the library or two joined by and / or.

Trying every pair of properties would be far too slow. So each language gets a signature, its
verdicts on a fixed list of words, and only candidates with the right signature meet the exact test.
"""

import operator
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache, reduce
from itertools import combinations
from typing import NamedTuple

from grader.automata.boolean import combine, complement
from grader.automata.budget import Budget, BudgetError
from grader.automata.counting import first_words
from grader.automata.dfa import DFA
from grader.automata.families import Property, about_length, about_word, library

_FEW = 6  # so many words are listed rather than described
_SHORT_PROBES, _LONG_PROBES, _LONG = 255, 24, 14
_LONGEST_PARAMETER = 24


class _Entry(NamedTuple):
    cost: int
    signature: int
    property: Property


def describe(dfa: DFA, budget: Budget) -> str | None:
    """A phrase that is true of exactly this language, like 'the words that end in "b"'."""
    with suppress(BudgetError):
        inside, outside = (first_words(side, _FEW + 1, budget) for side in (dfa, complement(dfa)))
        if not inside or not outside:
            return "every word" if inside else "no word at all"
        if len(inside) <= _FEW:
            return f"only {list_words(inside)}"
        if len(outside) <= _FEW:
            return f"every word except {list_words(outside)}"
        own = _own_properties(dfa.alphabet, inside[:2] + outside[:2], budget)
        entries = sorted([*_ready(dfa.alphabet), *own], key=lambda entry: entry.cost)
        return _search(dfa, entries, budget)
    return None


def list_words(words: list[str]) -> str:
    """Write some words as a list in a sentence."""
    *rest, last = [f'"{word}"' if word else "Λ" for word in words]
    return f"{', '.join(rest)} and {last}" if rest else last


def _search(dfa: DFA, entries: list[_Entry], budget: Budget) -> str | None:
    # Λ is left out of the signatures, since it is so often the one exception.
    target = _signature(dfa)
    found: list[tuple[int, str]] = []
    for cost, text, language in _candidates(target, entries, budget):
        if found and cost >= min(found)[0]:
            break
        wrong = first_words(combine(dfa, language, operator.ne, budget), 2, budget)
        if not wrong:
            found.append((cost, f"the words that {text}"))
        elif wrong == [""]:
            exception = "and also Λ" if 0 in dfa.finals else "except Λ"
            found.append((cost + 2, f"the words that {text}, {exception}"))
    return min(found)[1] if found else None


def _candidates(
    target: int, entries: list[_Entry], budget: Budget
) -> Iterator[tuple[int, str, DFA]]:
    """What has the right signature: single properties, and then pairs, each the simplest first."""
    for cost, signature, single in entries:
        if signature == target:
            yield cost, single.text, single.dfa
    pairs = []
    for word, rule in (("and", operator.and_), ("or", operator.or_)):
        # Each half must be right on one side, and no word may be wrong in both.
        side = target if rule is operator.and_ else ~target
        fitting = [
            (extra, entry)
            for entry in entries
            if (extra := entry.signature ^ target) and not extra & side
        ]
        if reduce(operator.and_, (extra for extra, _ in fitting), -1):
            continue
        budget.spend(len(fitting) ** 2 // 16)
        pairs += [
            (first.cost + second.cost + 1, word, rule, first.property, second.property)
            for (extra, first), (other_extra, second) in combinations(fitting, 2)
            if not extra & other_extra
        ]
    for cost, word, rule, one, other in sorted(pairs, key=lambda pair: pair[0]):
        # "that" again keeps a "do not" from seeming to cover both halves.
        yield (
            cost,
            f"{one.text} {word} that {other.text}",
            combine(one.dfa, other.dfa, rule, budget),
        )


def _own_properties(alphabet: str, words: list[str], budget: Budget) -> list[_Entry]:
    """A long parameter, if there is one, shows in the first words on either side."""
    entries: list[_Entry] = []
    for word in words:
        if 0 < len(word) <= _LONGEST_PARAMETER:
            budget.spend(20 * len(word) * len(alphabet))
            entries += _about(alphabet, word)
    return entries


@lru_cache(maxsize=512)
def _about(alphabet: str, word: str) -> list[_Entry]:
    return _entries((*about_word(alphabet, word), *about_length(alphabet, len(word))))


@lru_cache(maxsize=16)
def _ready(alphabet: str) -> list[_Entry]:
    return _entries(library(alphabet))


def _entries(properties: tuple[Property, ...]) -> list[_Entry]:
    entries = []
    for positive in properties:
        signature, negative = _signature(positive.dfa), positive.negated()
        everything = (1 << len(_probes(len(positive.dfa.alphabet)))) - 1
        entries.append(_Entry(positive.cost, signature, positive))
        entries.append(_Entry(negative.cost, signature ^ everything, negative))
    return entries


def _signature(dfa: DFA) -> int:
    """A bit for each probe, 1 if it is accepted."""
    states, table = [0], dfa.table
    for parent, column in _probes(len(dfa.alphabet)):
        states.append(table[states[parent]][column])
    digits = ["1" if state in dfa.finals else "0" for state in range(len(table))]
    return int("".join([digits[state] for state in states[1:]]), 2)


@lru_cache(maxsize=16)
def _probes(letters: int) -> list[tuple[int, int]]:
    """Words as a tree, each an earlier one and a letter: all the short, and some long ones."""
    probes = [divmod(index, letters) for index in range(max(_SHORT_PROBES - 1, letters))]
    noise = 1
    for _ in range(_LONG_PROBES):
        for length in range(_LONG):
            noise = noise * 48271 % 2147483647
            probes.append((len(probes) if length else 0, (noise >> 8) % letters))
    return probes
