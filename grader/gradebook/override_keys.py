"""The tables of an overrides file, and what each key may hold."""

from typing import Any

from grader.marking.verdict import round_score
from grader.notation import MAX_CHARACTERS
from grader.notation.validation import (
    BadValue,
    Check,
    Schema,
    choice,
    count,
    flag,
    list_of,
    matching,
    number,
    text,
    version,
)

FORMAT = 1

# What an [[override]] may set, by whom it is for.
SETTINGS = {
    ("student",): {
        *("comment", "excused", "excused_from", "late", "penalty"),
        *("total", "bonus", "fingerprint"),
    },
    ("student", "problem"): {
        *("score", "automatic", "hand", "rubric", "items", "items_from", "answer", "file"),
        *("comment", "checked", "excused", "fingerprint"),
    },
    ("group",): {"score", "items", "comment"},
    ("problem",): {"at_least", "comment"},
}


def _late_table(value: Any) -> Any:
    if not isinstance(value, dict):
        raise BadValue("must be a line [late], with a line such as penalty = 0.1 below it.")
    return value


def _tables(name: str) -> Check:
    def check(value: Any) -> Any:
        if not isinstance(value, list) or not all(isinstance(table, dict) for table in value):
            raise BadValue(f"must be written [[{name}]], with two pairs of brackets.")
        return value

    return check


def _id(value: Any) -> Any:
    return str(value) if type(value) is int else _SOME_ID(value)


def _numbers(wanted: str) -> Check:
    def check(value: Any) -> tuple[int, ...]:
        if not isinstance(value, list) or not all(type(n) is int and n > 0 for n in value):
            raise BadValue(f"must list {wanted}, like [1, 2] or [].")
        return tuple(sorted(value))

    return check


def _answer(value: Any) -> str:
    if not text(value).strip():
        raise BadValue("is blank. For a problem that was not answered, write score = 0.")
    if len(value) > MAX_CHARACTERS:
        raise BadValue(f"is past the limit of {MAX_CHARACTERS:,} characters.")
    return str(value)


def _rounded(check: Check) -> Check:
    return lambda value: round_score(check(value))


_SOME_ID = matching(".+", "an id")
_POINTS = _rounded(number("a number of points, like 7.5"))

TOP_KEYS: Schema = {
    "format": version(FORMAT),
    "late": _late_table,
    "override": _tables("override"),
    "item": _tables("item"),
    "unplaced": _tables("unplaced"),
}
LATE_KEYS: Schema = {"penalty": _rounded(number("a share from 0 to 1, like 0.1 for 10%", most=1))}
OVERRIDE_KEYS: Schema = {
    "student": _id,
    "problem": _id,
    "group": matching(".+-[0-9a-f]{10}", 'an id from the report, like "q1-3f9a1c2e07"'),
    "score": _POINTS,
    "automatic": _POINTS,
    "hand": _rounded(number("a number of points, like 3")),
    "rubric": _numbers("the items earned by their numbers from 1"),
    "items": _numbers("the ids of some [[item]] tables"),
    "items_from": choice("full", "zero"),
    "answer": _answer,
    "file": text,
    "comment": matching(".*", "text"),
    "fingerprint": matching("[0-9a-f]{10}|none", 'one from the report, like "3f9a1c2e07"'),
    "checked": flag,
    "excused": flag,
    "excused_from": list_of(_id),
    "late": flag,
    "total": _POINTS,
    "bonus": _POINTS,
    "at_least": _POINTS,
    **LATE_KEYS,
}
ITEM_KEYS: Schema = {
    "id": count,
    "rubric": count,
    "problem": _id,
    "points": _rounded(number("a number of points, like -2", least=-1e9)),
    "text": matching(".+", "what the student is told"),
}
UNPLACED_KEYS: Schema = {"student": _id, "file": text, "checked": flag}
