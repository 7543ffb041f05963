"""Reads an overrides file, and refuses one that could not be right for any class."""

import re
from collections.abc import Iterator, Mapping
from functools import cache
from pathlib import Path
from typing import Any

from grader.gradebook import override_keys as keys
from grader.gradebook.entries import Override, Overrides
from grader.gradebook.hand_scores import resolve_hand
from grader.gradebook.items import Items
from grader.notation import decode
from grader.notation.validation import Schema, did_you_mean, validate
from grader.problems import ProblemSet, ProblemSetError
from grader.problems.toml_file import parse_toml

OWN_FILE = "overrides.toml"  # in a run's folder

_HEADER = re.compile(r"[ \t]*\[\[\s*(\w+)\s*\]\]")
_USUAL = {"comment", "excused", "late", "penalty", "score", "at_least"}

_Values = dict[str, Any]


class OverridesError(ProblemSetError):
    """An overrides file that cannot be used. `faults` holds every fault that was found."""


def read_overrides(path: Path, problem_set: ProblemSet) -> Overrides:
    """Read an overrides file for a set. Raises OverridesError, with every fault in it."""
    return parse_overrides(overrides_bytes(path), path, problem_set)


def overrides_bytes(path: Path) -> bytes:
    """Read the file as it stands. Raises OverridesError."""
    try:
        return path.read_bytes()
    except OSError as error:
        raise OverridesError(f"{path}: cannot read the overrides: {error.strerror}.") from None


def parse_overrides(data: bytes, path: Path, problem_set: ProblemSet) -> Overrides:
    """Read the bytes of the overrides file at `path`. Raises OverridesError."""
    decoded = decode(data)
    try:
        file = parse_toml(path, decoded)
    except ProblemSetError as error:
        raise OverridesError(str(error).replace("[[problem]]", "[[override]]")) from None
    headers: dict[str, list[int]] = {}
    for at, line in enumerate(decoded.text.split("\n"), 1):
        if header := _HEADER.match(line):
            headers.setdefault(header[1], []).append(at)
    return check_overrides(file.data, headers, path, problem_set, file.warning)


def check_overrides(
    data: Mapping[str, Any],
    headers: Mapping[str, list[int]],
    path: Path,
    problem_set: ProblemSet,
    warning: str | None = None,
) -> Overrides:
    """Check a parsed file, whose tables begin on the lines in `headers`. Raises OverridesError."""
    reader = _Reader(path, problem_set, headers)
    top = reader.checked(data, keys.TOP_KEYS, str(path))
    if "format" in data and "format" not in top:
        raise OverridesError(*(fault for fault in reader.faults if '"format"' in fault))
    late = reader.checked(top.get("late", {}), keys.LATE_KEYS, f"{path}, [late]")
    for place, values in reader.tables(top, "item", keys.ITEM_KEYS):
        reader.note(place, reader.add_item(values))
    entries = []
    for place, values in reader.tables(top, "override", keys.OVERRIDE_KEYS):
        reader.note(place, reader.resolve(values))
        if not reader.faults:
            # results.json quotes this place, and must not depend on where the file lies.
            entries.append(Override(place=f"{path.name}, {place}", **values))
    checked = set()
    for place, values in reader.tables(top, "unplaced", keys.UNPLACED_KEYS):
        if not values.keys() >= {"file", "checked"}:
            reader.note(place, iter(['name the "file", and add checked = true.']))
        elif values["checked"]:
            checked.add((values.get("student", ""), values["file"]))
    if reader.faults:
        raise OverridesError(*reader.faults)
    is_empty = not (entries or late or checked or top.get("item") or path.name == OWN_FILE)
    notes = [warning, "this file holds no override." if is_empty else None]
    return Overrides(
        entries=tuple(entries),
        penalty=late.get("penalty", 0),
        items=tuple(reader.items.by_id.values()),
        rubrics=reader.items.rubrics,
        checked_files=frozenset(checked),
        warnings=tuple(f"{path.name}: {note}" for note in notes if note),
    )


class _Reader:
    """Checks one file's tables against a set, and gathers the faults."""

    def __init__(
        self, path: Path, problem_set: ProblemSet, headers: Mapping[str, list[int]]
    ) -> None:
        self.path, self.problem_set, self.headers = path, problem_set, headers
        self.find = cache(problem_set.find)
        self.items = Items(problem_set)
        self.faults: list[str] = []

    def note(self, place: str, faults: Iterator[str]) -> None:
        self.faults += (f"{self.path}, {place}: {fault}" for fault in faults)

    def checked(self, table: Mapping[str, Any], schema: Schema, place: str) -> _Values:
        """Give the values that pass the schema, and add a fault for each other key."""
        values, refusals = validate(table, schema)
        for key, cause in refusals:
            if key in keys.OVERRIDE_KEYS and key not in schema:
                cause = "is not a key here. Put it below an [[override]] line."
            self.faults.append(f'{place}: "{key}" {cause}')
        return values

    def tables(self, top: _Values, name: str, schema: Schema) -> Iterator[tuple[str, _Values]]:
        """Yield the place and the values of each table of that name whose keys all pass."""
        tables = top.get(name, [])
        places = [f"line {at}" for at in self.headers.get(name, [])]
        if len(places) != len(tables):
            places = [f"{name} {index + 1}" for index in range(len(tables))]
        for table, place in zip(tables, places, strict=True):
            values = self.checked(table, schema, f"{self.path}, {place}")
            if len(values) == len(table):
                yield place, values

    def add_item(self, values: _Values) -> Iterator[str]:
        if "problem" in values:
            if not (problem := self.find(values["problem"])):
                yield self._no_problem(values["problem"])
                return
            values["problem"] = problem.id
        yield from self.items.add(values)

    def resolve(self, values: _Values) -> Iterator[str]:
        """Spell the problem and the group as the set does, and yield what is wrong."""
        whom = tuple(key for key in ("student", "problem", "group") if key in values)
        if whom not in keys.SETTINGS:
            yield 'name a "student" and a "problem", or one of "student", "group" and "problem".'
            return
        yield from _misfits(values, whom)
        if whom == ("student",):
            if values.get("total", 0) > (points := self.problem_set.points):
                yield f"the total is {values['total']:g}, but the set is out of {points:g}."
            return
        spelling, _, language = values.get("group", "").rpartition("-")
        spelling = values.get("problem", spelling)
        if not (problem := self.find(spelling)):
            yield self._no_problem(spelling)
            return
        values["problem"] = problem.id
        if language:
            values["group"] = f"{problem.id}-{language.lower()}"
        if "at_least" in values:
            values["score"] = values.pop("at_least")
        if (score := values.get("score", 0)) > problem.points:
            yield f"the score is {score:g}, but {problem.id} is out of {problem.points:g}."
        yield from resolve_hand(values, problem, self.items.rubrics[problem.id])
        yield from self.items.resolve(values, problem)

    def _no_problem(self, spelling: str) -> str:
        ids = [problem.id for problem in self.problem_set]
        return f'the set has no problem "{spelling}". {did_you_mean(spelling, ids)}'


def _misfits(values: _Values, whom: tuple[str, ...]) -> Iterator[str]:
    """Yield what is wrong with an entry's choice of keys."""
    settings, allowed = values.keys() - set(whom), keys.SETTINGS[whom]
    for key in sorted(settings - allowed):
        fits = next(names for names, known in keys.SETTINGS.items() if key in known)
        wanted = f"{fits[0]} alone" if len(fits) == 1 else " and a ".join(fits)
        for_all = ' For everyone, write "at_least".' if (whom, key) == _SCORE_FOR_ALL else ""
        yield f'"{key}" goes with a {wanted}.{for_all}'
    if not settings - {"fingerprint"}:
        yield f"this override sets nothing. Add {' or '.join(sorted(allowed & _USUAL))}."
    if values.get("excused") and whom != ("student",):
        for key in ("score", "automatic", "hand", "rubric"):
            if key in values:
                yield f'an excused problem has no "{key}". Remove one of the two.'
    if values.get("late") is False and values.get("penalty"):
        yield 'a student who is not late has no "penalty". Remove one of the two.'


_SCORE_FOR_ALL = ("problem",), "score"
