"""The keys that several kinds have: the form of the answer, and example words."""

from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

from grader.automata import NFA
from grader.marking import Form
from grader.marking.form import MACHINE_KINDS
from grader.notation import show_alphabet, show_word
from grader.notation.validation import (
    BadValue,
    Check,
    Schema,
    choice,
    count,
    flag,
    list_of,
    read_record,
    words,
)

MAX_WORDS = 1_000  # in one list of a pack

_ANSWER_SYNONYMS = {"dfa": "fa", "nfa-λ": "nfa-lambda", "nfa_lambda": "nfa-lambda"}

# These may also stand at the top of a set, as defaults for the kinds that have them.
DEFAULT_KEYS: Schema = {"work": choice("required", "optional")}
FORM_KEYS: Schema = {
    "answer": choice("regex", *MACHINE_KINDS, "any", synonyms=_ANSWER_SYNONYMS),
    "partial": flag,
    "minimal": flag,
    "max_states": count,
}
EXAMPLE_KEYS: Schema = {"accepts": words, "rejects": words}


def dump_form(form: Form) -> dict[str, Any]:
    record = {"answer": form.answer, "partial": form.partial, "minimal": form.minimal}
    return record if form.max_states is None else record | {"max_states": form.max_states}


def restore_form(record: Any) -> Form:
    return Form(**read_record(record, FORM_KEYS, optional=["max_states"]))


def words_over(alphabet: str) -> Check:
    """Make a check for a pack's list of words."""

    def word(value: Any) -> str:
        if not isinstance(value, str) or not set(value) <= set(alphabet):
            raise BadValue(f"is not a word over {show_alphabet(alphabet)}.")
        return value

    return list_of(word, MAX_WORDS)


class Examples(NamedTuple):
    """Words that the question says are in the language, and words that it says are not."""

    accepts: tuple[str, ...] = ()
    rejects: tuple[str, ...] = ()

    @classmethod
    def load(cls, keys: Mapping[str, Any], alphabet: str) -> "Examples":
        signs = {"Λ", "λ", "ε"} - set(alphabet)
        sides = (keys.get(key, ()) for key in EXAMPLE_KEYS)
        return cls(*(tuple("" if word in signs else word for word in side) for side in sides))

    @classmethod
    def restore(cls, record: Any, alphabet: str) -> "Examples":
        return cls(**read_record(record, dict.fromkeys(EXAMPLE_KEYS, words_over(alphabet))))

    def dump(self) -> dict[str, Any]:
        return self._asdict()

    def faults(self, reference: NFA) -> Iterator[tuple[str, str]]:
        """Each word that contradicts the reference, with the key that lists it."""
        for key, listed, wanted in (
            ("accepts", self.accepts, True),
            ("rejects", self.rejects, False),
        ):
            for word in listed:
                lists = f"{key} lists {show_word(word)}"
                if not set(word) <= set(reference.alphabet):
                    alphabet = show_alphabet(reference.alphabet)
                    yield key, f"{lists}, which is not a word over {alphabet}."
                elif reference.accepts(word) != wanted:
                    does = "rejects" if wanted else "accepts"
                    yield key, f"{lists}, but the reference {does} it."
