"""Reads an overrides file, and refuses one that could not be right for any class."""

import re
from collections.abc import Iterable, Iterator, Mapping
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
_Table = Mapping[str, Any]
_Placed = Iterable[tuple[str, _Table]]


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
    return OverridesChecker(path, problem_set).check(file.data, headers, file.warning)


class OverridesChecker:
    """Checks the parsed versions of one file against a set.

    A table that is the very same object as in the last version is not checked again.
    """

    def __init__(self, path: Path, problem_set: ProblemSet) -> None:
        self._path, self._problem_set = path, problem_set
        self._find = cache(problem_set.find)
        self._items = Items(problem_set)
        self._faults: list[str] = []
        # By each table's id. The table is kept too, so that no other can take that id.
        self._known: dict[int, tuple[_Table, _Values]] = {}

    def check(
        self, data: _Table, headers: Mapping[str, list[int]], warning: str | None = None
    ) -> Overrides:
        """Check a version whose tables begin on the lines in `headers`. Raises OverridesError."""
        self._faults = []
        top = self._checked(data, keys.TOP_KEYS, "")
        if "format" in data and "format" not in top:
            raise OverridesError(*(fault for fault in self._faults if '"format"' in fault))
        late = self._checked(top.get("late", {}), keys.LATE_KEYS, "[late]")
        self._read_items(_placed(top, "item", headers))
        entries = self._read_entries(_placed(top, "override", headers))
        checked_files = self._read_unplaced(_placed(top, "unplaced", headers))
        if self._faults:
            raise OverridesError(*self._faults)
        name = self._path.name
        is_empty = not (entries or late or checked_files or top.get("item") or name == OWN_FILE)
        notes = [warning, "this file holds no override." if is_empty else None]
        return Overrides(
            entries=entries,
            penalty=late.get("penalty", 0),
            items=tuple(self._items.by_id.values()),
            rubrics=self._items.rubrics,
            checked_files=checked_files,
            warnings=tuple(f"{name}: {note}" for note in notes if note),
        )

    def _read_items(self, tables: _Placed) -> None:
        before, self._items = self._items, Items(self._problem_set)
        for place, table in tables:
            if len(values := self._checked(table, keys.ITEM_KEYS, place)) == len(table):
                self._note(place, self._add_item(values))
        if (before.by_id, before.rubrics) != (self._items.by_id, self._items.rubrics):
            self._known = {}

    def _read_entries(self, tables: _Placed) -> tuple[Override, ...]:
        known, self._known = self._known, {}
        entries = []
        for place, table in tables:
            if id(table) in known:
                values = known[id(table)][1]
            elif len(values := self._checked(table, keys.OVERRIDE_KEYS, place)) == len(table):
                self._note(place, self._resolve(values))
            if not self._faults:
                self._known[id(table)] = table, values
                # results.json quotes this place, and must not depend on where the file lies.
                entries.append(Override(place=f"{self._path.name}, {place}", **values))
        return tuple(entries)

    def _read_unplaced(self, tables: _Placed) -> frozenset[tuple[str, str]]:
        checked = set()
        for place, table in tables:
            values = self._checked(table, keys.UNPLACED_KEYS, place)
            if not table.keys() >= {"file", "checked"}:
                self._note(place, ['name the "file", and add checked = true.'])
            elif values.get("checked") and "file" in values:
                checked.add((values.get("student", ""), values["file"]))
        return frozenset(checked)

    def _note(self, place: str, faults: Iterable[str]) -> None:
        where = f"{self._path}, {place}" if place else self._path
        self._faults += (f"{where}: {fault}" for fault in faults)

    def _checked(self, table: _Table, schema: Schema, place: str) -> _Values:
        """Give the values that pass the schema, and add a fault for each other key."""
        values, refusals = validate(table, schema)
        for key, cause in refusals:
            if key in keys.OVERRIDE_KEYS and key not in schema:
                cause = "is not a key here. Put it below an [[override]] line."
            self._note(place, [f'"{key}" {cause}'])
        return values

    def _add_item(self, values: _Values) -> Iterator[str]:
        if "problem" in values:
            if not (problem := self._find(values["problem"])):
                yield self._no_problem(values["problem"])
                return
            values["problem"] = problem.id
        yield from self._items.add(values)

    def _resolve(self, values: _Values) -> Iterator[str]:
        """Spell the problem and the group as the set does, and yield what is wrong."""
        whom = tuple(key for key in ("student", "problem", "group") if key in values)
        if whom not in keys.SETTINGS:
            yield 'name a "student" and a "problem", or one of "student", "group" and "problem".'
            return
        yield from _misfits(values, whom)
        if whom == ("student",):
            if values.get("total", 0) > (points := self._problem_set.points):
                yield f"the total is {values['total']:g}, but the set is out of {points:g}."
            found = {key: self._find(key) for key in values.get("excused_from", ())}
            yield from (self._no_problem(key) for key, problem in found.items() if not problem)
            values["excused_from"] = tuple(problem.id for problem in found.values() if problem)
            return
        spelling, _, language = values.get("group", "").rpartition("-")
        spelling = values.get("problem", spelling)
        if not (problem := self._find(spelling)):
            yield self._no_problem(spelling)
            return
        values["problem"] = problem.id
        if language:
            values["group"] = f"{problem.id}-{language.lower()}"
        if "at_least" in values:
            values["score"] = values.pop("at_least")
        if (score := values.get("score", 0)) > problem.points:
            yield f"the score is {score:g}, but {problem.id} is out of {problem.points:g}."
        yield from resolve_hand(values, problem, self._items.rubrics[problem.id])
        yield from self._items.resolve(values, problem)

    def _no_problem(self, spelling: str) -> str:
        ids = [problem.id for problem in self._problem_set]
        return f'the set has no problem "{spelling}". {did_you_mean(spelling, ids)}'


def _placed(top: _Values, name: str, headers: Mapping[str, list[int]]) -> _Placed:
    """Pair each table of that name with its place in the file."""
    tables = top.get(name, [])
    places = [f"line {at}" for at in headers.get(name, [])]
    if len(places) != len(tables):
        places = [f"{name} {index + 1}" for index in range(len(tables))]
    return zip(places, tables, strict=True)


def _misfits(values: _Values, whom: tuple[str, ...]) -> Iterator[str]:
    """Yield what is wrong with an entry's choice of keys."""
    settings, allowed = values.keys() - set(whom), keys.SETTINGS[whom]
    for key in sorted(settings - allowed):
        fits = next(names for names, known in keys.SETTINGS.items() if key in known)
        wanted = f"{fits[0]} alone" if len(fits) == 1 else " and a ".join(fits)
        for_all = (
            ' For everyone, write "at_least".' if whom == ("problem",) and key == "score" else ""
        )
        yield f'"{key}" goes with a {wanted}.{for_all}'
    if not settings - {"fingerprint"}:
        yield f"this override sets nothing. Add {' or '.join(sorted(allowed & _USUAL))}."
    if values.get("excused") and whom != ("student",):
        for key in ("score", "automatic", "hand", "rubric"):
            if key in values:
                yield f'an excused problem has no "{key}". Remove one of the two.'
    if values.get("late") is False and values.get("penalty"):
        yield 'a student who is not late has no "penalty". Remove one of the two.'
