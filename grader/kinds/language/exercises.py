"""Draws a language that can be described in words."""

from typing import Any

from grader.automata import minimise
from grader.automata.boolean import combine, complement
from grader.automata.counting import first_words
from grader.automata.drawn import as_machine
from grader.automata.families import library
from grader.kinds.common.sampler import Sampler
from grader.notation import write_table


def draw_described_language(sampler: Sampler) -> dict[str, Any] | None:
    """Draw one or two named families, and ask for them if their minimal FA has the right size."""
    rng, budget = sampler.rng, sampler.budget
    chosen = rng.sample(library(sampler.alphabet), rng.choice((1, 2)))
    parts = [part.negated() if rng.random() < 0.25 else part for part in chosen]
    alone = [minimise(part.dfa, budget) for part in parts]
    language, text = alone[0], parts[0].text
    if len(parts) == 2:
        word, rule = rng.choice((("and", bool.__and__), ("or", bool.__or__)))
        language = minimise(combine(alone[0], alone[1], rule, budget), budget)
        text += f", {word} that {parts[1].text}"
        if language in alone:
            return None
    if len(language.table) != sampler.size or not sampler.claim(language):
        return None
    answer, task = rng.choice((("fa", "Build an FA"), ("regex", "Write a regular expression")))
    return {
        "prompt": f"{task} for the words that {text}.",
        "answer": answer,
        "reference": write_table(as_machine(language)),
        "accepts": first_words(language, 4, budget)[::3],
        "rejects": first_words(complement(language), 4, budget)[::3],
    }
