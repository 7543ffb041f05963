"""Checks stored values. Problem sets, packs, overrides and results all go through `validate`.

A check is a function that gives the value as the program uses it, or raises BadValue. A table's
schema is a mapping from its keys to checks, and `record` and `list_of` nest them.
"""

import difflib
import json
import math
import re
from collections.abc import Callable, Collection, Mapping
from typing import Any, NamedTuple

from grader.notation.errors import shorten

Check = Callable[[Any], Any]
Schema = Mapping[str, Check]


class BadValue(ValueError):
    """A value that a check refuses. Its text continues a sentence that begins with the key."""


class Refusal(NamedTuple):
    """A key that `validate` refuses. `cause` continues a sentence that begins with the key."""

    key: str
    cause: str


def validate(
    table: Mapping[str, Any], schema: Schema, required: Collection[str] = ()
) -> tuple[dict[str, Any], list[Refusal]]:
    """Check every key of a table. Gives the values that pass, and a refusal for each other key."""
    values, refusals = {}, [Refusal(key, "is missing.") for key in required if key not in table]
    for key, value in table.items():
        try:
            if key not in schema:
                raise BadValue(f"is not a key here. {did_you_mean(key, list(schema))}")
            values[key] = schema[key](value)
        except BadValue as error:
            refusals.append(Refusal(key, str(error)))
    return values, refusals


def read_record(table: Any, schema: Schema, optional: Collection[str] = ()) -> dict[str, Any]:
    """Check a table that a program wrote. Raises BadValue, naming the first key at fault.

    Keys outside the schema are passed over, since a later release may add some.
    """
    if not isinstance(table, dict):
        raise BadValue("a table of keys is missing.")
    known = {key: value for key, value in table.items() if key in schema}
    values, refusals = validate(known, schema, [key for key in schema if key not in optional])
    if refusals:
        raise BadValue(f'"{refusals[0].key}" {shorten(refusals[0].cause, 200)}')
    return values


def did_you_mean(word: str, known: list[str]) -> str:
    """Suggest the nearest of the `known` words, or list them all."""
    if close := difflib.get_close_matches(word.strip().lower(), known, n=1):
        return f'Did you mean "{close[0]}"?'
    return f"Choose from: {', '.join(known)}."


def text(value: Any) -> str:
    if not isinstance(value, str):
        raise BadValue("must be text in quotes.")
    return value


def flag(value: Any) -> bool:
    if not isinstance(value, bool):
        raise BadValue("must be true or false, without quotes.")
    return value


def count(value: Any) -> int:
    if type(value) is not int or value < 1:
        raise BadValue("must be a whole number of 1 or more, without quotes.")
    return value


def number(wanted: str, least: float = 0, most: float = 1e9) -> Check:
    """Make a check for a number in a range. `wanted` describes it, as in "a share from 0 to 1"."""

    def check(value: Any) -> float:
        # nan is in no range.
        if type(value) not in (int, float) or not least <= value <= most or math.isinf(value):
            raise BadValue(f"must be {wanted}, without quotes.")
        return int(value) if value == int(value) else float(value)

    return check


def version(newest: int) -> Check:
    """Make a check for the `format` of a stored file."""

    def check(value: Any) -> int:
        if count(value) > newest:
            raise BadValue(
                f"is {value}, but this grader reads up to {newest}. Upgrade kleene-grader."
            )
        return int(value)

    return check


def choice(*known: str, synonyms: Mapping[str, str] | None = None) -> Check:
    """Make a check for one of some words, in any case."""

    def check(value: Any) -> str:
        word = text(value).strip().lower()
        word = (synonyms or {}).get(word, word)
        if word not in known:
            raise BadValue(f'cannot be "{value}". {did_you_mean(word, list(known))}')
        return word

    return check


def matching(pattern: str, wanted: str) -> Check:
    """Make a check for text that matches a pattern, in any case and without the space round it."""

    def check(value: Any) -> str:
        if not isinstance(value, str) or not re.fullmatch(pattern, value.strip(), re.S | re.I):
            raise BadValue(f"must be {wanted}, in quotes.")
        return value.strip()

    return check


def words(value: Any) -> tuple[str, ...]:
    if not isinstance(value, list) or not all(isinstance(word, str) for word in value):
        raise BadValue('must be a list of words in quotes, like ["ab", ""].')
    return tuple(value)


def or_none(check: Check) -> Check:
    """Make a check that also takes JSON's null."""
    return lambda value: None if value is None else check(value)


def list_of(check: Check, most: int | None = None) -> Check:
    """Make a check for a list of at most `most` items that each pass `check`."""

    def check_all(value: Any) -> tuple[Any, ...]:
        if not isinstance(value, list):
            raise BadValue("must be a list.")
        if most is not None and len(value) > most:
            raise BadValue(f"is past the limit of {most:,} entries.")
        items = []
        for item in value:
            try:
                items.append(check(item))
            except BadValue as error:
                shown = shorten(json.dumps(item, default=str))
                raise BadValue(f"cannot hold {shown}, which {error}") from None
        return tuple(items)

    return check_all


def record(schema: Schema, optional: Collection[str] = ()) -> Check:
    """Make a check for a table inside another, which `read_record` reads."""

    def check(value: Any) -> dict[str, Any]:
        try:
            return read_record(value, schema, optional)
        except BadValue as error:
            raise BadValue(f"is damaged: {error}") from None

    return check
