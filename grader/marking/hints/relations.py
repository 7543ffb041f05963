"""Says which language a wrong answer has, and how it stands to the one that was asked for."""

from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache

from grader.automata import DFA, Budget, BudgetError, Comparison
from grader.automata.boolean import combine, complement
from grader.automata.counting import first_words
from grader.automata.naming import describe, list_words
from grader.marking.hints.reference import Reference
from grader.marking.verdict import Feedback

# So many wrong words are listed in full.
FEW = 5

Wrong = tuple[list[str], list[str]]


@lru_cache(maxsize=1024)
def wrong_words(reference: Reference, language: DFA, steps: int) -> Wrong | None:
    """The first words that are wrongly accepted and rejected; one more than `FEW` of each."""
    budget = Budget(steps)
    with suppress(BudgetError):
        if reference.language:
            surplus = combine(language, reference.language, bool.__gt__, budget)
            lacking = combine(language, reference.language, bool.__lt__, budget)
            return first_words(surplus, FEW + 1, budget), first_words(lacking, FEW + 1, budget)
    return None


@lru_cache(maxsize=1024)
def named(language: DFA, steps: int) -> str | None:
    """Describe a language in words, if it is of a known family."""
    return describe(language, Budget(steps))


def exceptions(wrong: Wrong | None) -> str | None:
    """The language as "the right words, except …", if only a few are wrong."""
    if wrong is None or len(wrong[0]) + len(wrong[1]) > FEW:
        return None
    clauses = [
        f"{verb} {list_words(w)}" for verb, w in zip(("plus", "without"), wrong, strict=True) if w
    ]
    return f"the right words, {' and '.join(clauses)}"


def mix_up(reference: Reference, language: DFA) -> tuple[str, str] | None:
    """The language as a known twist of the reference, and what to tell the student."""
    if reference.language and language == complement(reference.language):
        return "the words that should be rejected", (
            "This is the complement of the language that was asked for. Read the problem again, "
            "and check which words are to be accepted."
        )
    if language == reference.reversal:
        return "the right words written backwards", (
            "This is the reversal of the language that was asked for. Words are read from left "
            "to right: check what must come first and what last."
        )
    if pair := reference.swaps.get(language):
        return f'the right words with "{pair[0]}" and "{pair[1]}" exchanged', (
            "Two letters have changed places. Read the problem again, and check which is which."
        )
    return None


def descriptions(
    name: str | None, wrong: Wrong | None, twist: tuple[str, str] | None
) -> Iterator[Feedback]:
    """Tell the student which language their answer has."""
    if wrong and exceptions(wrong):
        words = sorted(wrong[0] + wrong[1], key=lambda word: (len(word), word))
        these = f"these {len(words)} words: " if len(words) > 1 else ""
        yield Feedback(
            "description", f"Your answer is right except for {these}{list_words(words)}."
        )
    if name:
        exactly = "exactly " if name.startswith("the words") else ""
        yield Feedback("description", f"Your answer accepts {exactly}{name}.")
    if twist:
        yield Feedback("description", f"Your answer accepts exactly {twist[0]}.")
        yield Feedback("misconception", twist[1])


def relation(comparison: Comparison) -> Iterator[Feedback]:
    """Say whether the answer's language is a superset or a subset of the right one."""
    if comparison.complete and comparison.wrongly_rejected is None:
        text = "Your answer accepts every word that it should, but more besides (a superset)."
        yield Feedback("relation", text)
    elif comparison.complete and comparison.wrongly_accepted is None:
        text = "Your answer accepts no word that it should not, but misses some (a subset)."
        yield Feedback("relation", text)
