"""The keys of a problem set, and the values that each may have."""

import difflib
import re
from collections.abc import Callable, Mapping
from typing import Any

from grader.notation import NotationError, Syntax, read_alphabet
from grader.problems.construction import CONSTRUCTIONS
from grader.problems.form import KINDS
from grader.problems.ids import id_parts

FORMAT = 1
Check = Callable[[Any], Any]

_ANSWER_SYNONYMS = {"dfa": "fa", "nfa-λ": "nfa-lambda", "nfa_lambda": "nfa-lambda"}
_CONSTRUCTION_SYNONYMS = {"minimise": "minimize", "star": "closure", "λ-closure": "lambda-closure"}
# These head other columns in a sheet and in grades.csv.
_RESERVED_IDS = ("student", "name", "total")


class BadValue(ValueError):
    """Its text continues a sentence that begins with the key."""


def did_you_mean(word: str, known: list[str]) -> str:
    if close := difflib.get_close_matches(word.strip().lower(), known, n=1):
        return f'Did you mean "{close[0]}"?'
    return f"Choose from: {', '.join(known)}."


def _text(value: Any) -> str:
    if not isinstance(value, str):
        raise BadValue("must be text in quotes.")
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise BadValue("must be true or false, without quotes.")
    return value


def _count(value: Any) -> int:
    if type(value) is not int or value < 1:
        raise BadValue("must be a whole number of 1 or more, without quotes.")
    return value


def _points(value: Any) -> float:
    if type(value) not in (int, float) or not 0 <= value <= 1e9:  # nan fails this too
        raise BadValue("must be a number of 0 or more, without quotes.")
    return int(value) if value == int(value) else float(value)


def _share(value: Any) -> float:
    if type(value) not in (int, float) or not 0 <= value <= 1:
        raise BadValue("must be a share of the points from 0 to 1, like 0.5, without quotes.")
    return float(value)


def _format(value: Any) -> int:
    if _count(value) > FORMAT:
        raise BadValue(f"is {value}, but this grader reads up to {FORMAT}. Upgrade kleene-grader.")
    return FORMAT


def _choice(*known: str, synonyms: Mapping[str, str] | None = None) -> Check:
    def check(value: Any) -> str:
        word = _text(value).strip().lower()
        word = (synonyms or {}).get(word, word)
        if word not in known:
            raise BadValue(f'cannot be "{value}". {did_you_mean(word, list(known))}')
        return word

    return check


def _words(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
        raise BadValue('must be a list of words in quotes, like ["ab", ""].')
    return tuple(value)


def _texts(value: Any) -> tuple[str, ...]:
    texts = [value] if isinstance(value, str) else value
    if not isinstance(texts, list) or not all(isinstance(text, str) for text in texts):
        raise BadValue("must be text in quotes, or a list of such texts.")
    return tuple(texts)


def _states(value: Any) -> tuple[str, ...]:
    names = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(names, list) or not all(type(name) in (str, int) for name in names):
        raise BadValue('must be a list of states, like ["2", "1"].')
    return tuple(str(name).strip() for name in names)


def _alphabet(value: Any) -> str:
    try:
        return read_alphabet(_words(value) if isinstance(value, list) else _text(value))
    except NotationError as error:
        raise BadValue(f"cannot be used: {error}") from None


def _id(value: Any) -> str:
    text = (str(value) if type(value) is int else _text(value)).strip()
    if not id_parts(text) or not re.fullmatch(r"\w[\w .()-]{0,59}", text):
        raise BadValue('must be a short name of letters and digits, like "q1" or "2b".')
    if text.lower() in _RESERVED_IDS:
        raise BadValue(f'cannot be "{text}", which heads another column in sheets.')
    return text


DEFAULT_KEYS: dict[str, Check] = {
    "alphabet": _alphabet,
    "syntax": _choice(*Syntax),
    "points": _points,
    "scoring": _choice("partial", "exact"),
    "budget": _count,
    "hints": _choice("none", "counterexample", "locate", "fix"),
    "wrong_form_credit": _share,
    "swapped_form_credit": _share,
    "work": _choice("required", "optional"),
}
SET_KEYS: dict[str, Check] = {"format": _format, "title": _text, **DEFAULT_KEYS}
PROBLEM_KEYS: dict[str, Check] = {
    "id": _id,
    "prompt": _text,
    "answer": _choice("regex", *KINDS, "any", synonyms=_ANSWER_SYNONYMS),
    "reference": _text,
    "reference_file": _text,
    "construction": _choice(*CONSTRUCTIONS, synonyms=_CONSTRUCTION_SYNONYMS),
    "given": _texts,
    "given_files": _texts,
    "order": _states,
    "accepts": _words,
    "rejects": _words,
    "max_states": _count,
    "minimal": flag,
    "partial": flag,
    **DEFAULT_KEYS,
}
