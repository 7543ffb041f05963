"""The language that a problem is about, however its keys name it."""

import textwrap
from collections.abc import Mapping
from contextlib import suppress
from typing import Any, NamedTuple

from grader.automata import NFA, Budget, BudgetError, Description, determinise, to_nfa
from grader.automata.boolean import complement
from grader.automata.counting import first_words
from grader.kinds.common import givens
from grader.kinds.common.compiling import reference_budget
from grader.kinds.common.task import Context, LintError
from grader.notation import NotationError, shorten, show_alphabet, show_word
from grader.notation.expression import read_expression
from grader.notation.validation import Schema, text

LANGUAGE_KEYS: Schema = {
    "reference": text,
    "reference_file": text,
    "language": text,
    "given": givens.texts,
    "given_files": givens.texts,
}

_WORDS_SHOWN = 6


class NamedLanguage(NamedTuple):
    """A problem's language, as it was `written` under `key` and as it is compiled.

    Under the key `language`, `written` is the expression's minimal FA.

    `given` is what students are shown. It is `public` if that is the language itself.
    """

    key: str
    written: Description
    nfa: NFA
    given: tuple[Description, ...]
    public: bool


def load_language(keys: Mapping[str, Any], context: Context) -> NamedLanguage:
    """Read and compile the language under `LANGUAGE_KEYS`. Raises LintError."""
    named = [key for key in ("reference", "reference_file", "language") if key in keys]
    for rivals in named, [key for key in ("given", "given_files") if key in keys]:
        if len(rivals) > 1:
            raise LintError((rivals[1], f"it needs either {rivals[0]} or {rivals[1]}, not both."))
    given_key = "given" if "given" in keys else "given_files"
    given = _shown_givens(given_key, keys.get(given_key, ()), context)
    if not named and not given:
        message = "it needs either a reference, a reference_file, a language or a given."
        raise LintError(("reference", message))
    if not named and len(given) > 1:
        message = (
            "with two givens, it needs a reference or a language to say which words are meant."
        )
        raise LintError((given_key, message))
    key = named[0] if named else given_key
    with reference_budget(context, key) as budget:
        if key == "reference":
            written = context.read_text(key, "the reference", keys[key])
        elif key == "reference_file":
            written = context.read_file(key, "the reference", keys[key])
        elif key == "language":
            written = _compiled(keys[key], context, budget)
        else:
            written = given[0]
        nfa = to_nfa(written, context.alphabet, budget)
    if key == "language":
        _show_words(nfa, context)
    return NamedLanguage(key, written, nfa, given, public=not named)


def _shown_givens(key: str, entries: tuple[str, ...], context: Context) -> tuple[Description, ...]:
    if len(entries) > givens.MOST_GIVENS:
        raise LintError((key, f"{key} has {len(entries)} entries, but at most two are shown."))
    return givens.read_shown(key, entries, context)


def _compiled(expression: str, context: Context, budget: Budget) -> Description:
    try:
        reading = read_expression(expression, context.alphabet, context.syntax, budget)
    except NotationError as error:
        shown = textwrap.indent(str(error), "    ")
        raise LintError(("language", f"the language does not parse:\n{shown}")) from None
    except BudgetError as error:
        advice = "Use smaller numbers, or raise the problem's budget."
        raise LintError(("language", f"the language is too large: {error}. {advice}")) from None
    for note in reading.notes:
        context.warn("language", f"in the language: {note.text}")
    return reading.description


def _show_words(nfa: NFA, context: Context) -> None:
    """Let the instructor see what an expression says, and warn if it tells no words apart."""
    budget = Budget()
    with suppress(BudgetError):
        dfa = determinise(nfa, budget)
        if not dfa.finals:
            context.warn("language", "the language is ∅: no word has these properties.")
        elif len(dfa.finals) == len(dfa.table):
            every = f"every word over {show_alphabet(nfa.alphabet)}"
            context.warn("language", f"the language is Σ*: {every} has these properties.")
        for side, words in ("in the language", dfa), ("outside it", complement(dfa)):
            context.remark(f"{side}: {_listed(first_words(words, _WORDS_SHOWN + 1, budget))}")


def _listed(words: list[str]) -> str:
    shown = ", ".join(show_word(shorten(word)) for word in words[:_WORDS_SHOWN])
    if len(words) > _WORDS_SHOWN:
        return f"{shown}, …"
    return f"only {shown}" if words else "no word"
