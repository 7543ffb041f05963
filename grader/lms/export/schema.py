"""The keys of results.json that an export reads."""

import sys
from typing import Any

from grader.notation.validation import BadValue, Schema, list_of, number, or_none, record


def _float(value: Any) -> float:
    return float(NUMBER(value))


def _text_or_empty(value: Any) -> str:
    return str(value or "")


def _details(value: Any) -> dict[str, str]:
    if not isinstance(value, dict):
        raise BadValue("must be a table of keys.")
    return {key: str(item) for key, item in value.items()}


# `str` and `bool` convert and never refuse, so a script may have made an id 4101 or a flag 0.
NUMBER = number("a number", -sys.float_info.max, sys.float_info.max)
_RESULT: Schema = {
    "student": str,
    "problem": str,
    "status": str,
    "score": or_none(_float),
    "points": _float,
    "by_hand": bool,
    "excused": bool,
    "override": bool,
    "feedback": list_of(record({"text": str, "excerpt": _text_or_empty}, optional=["excerpt"])),
    "hand": record({"points": _float, "waits": bool, "automatic_score": or_none(_float)}),
}
_STUDENT: Schema = {
    "student": str,
    "name": str,
    "total": or_none(_float),
    "late": bool,
    "penalty": _float,
    "comment": _text_or_empty,
    "excused": bool,
    "details": _details,
    "page": or_none(str),
    "total_by_hand": bool,
    "bonus": _float,
}
RUN: Schema = {
    "title": str,
    "verdicts_only": bool,
    "students": list_of(record(_STUDENT, optional=["total_by_hand", "bonus"])),
    "unmatched": list_of(record({"student": _text_or_empty, "file": str, "reason": str})),
    "results": list_of(record(_RESULT, optional=["hand"])),
}
