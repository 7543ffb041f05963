"""A change to one table of the overrides file, as the page asks for it."""

from collections.abc import Hashable, Mapping
from dataclasses import dataclass
from functools import cache
from typing import Any, Self

from grader.gradebook import Gradebook
from grader.gradebook.override_text import OverrideText, Values
from grader.gradebook.targets import Spellings
from grader.notation.decoding import clean
from grader.notation.validation import BadValue, choice, read_record

# For each kind of table, the keys that say which one is meant.
_NAMING = {
    "override": ("student", "problem", "group"),
    "item": ("id", "problem", "rubric"),
    "unplaced": ("student", "file"),
    "late": (),
}


class Conflict(Exception):
    """The value that an edit would replace is not the one that the page showed."""


@dataclass(frozen=True, slots=True)
class Edit:
    """Sets some keys of the `table` for `whom`; None removes one. `was` is what they must hold."""

    table: str
    whom: Values
    to: Values
    was: Values

    @classmethod
    def read(cls, record: Any) -> Self:
        """Read an edit from JSON. Raises BadValue."""
        schema = {"table": choice(*_NAMING), "whom": _values, "to": _values, "was": _values}
        edit = cls(**read_record(record, schema))
        naming = set(_NAMING[edit.table])
        if edit.whom.keys() - naming or edit.to.keys() & naming or None in edit.whom.values():
            raise BadValue(f'"whom" alone takes {", ".join(sorted(naming)) or "nothing"}.')
        return edit


def _values(table: Any) -> Values:
    if not isinstance(table, dict):
        raise BadValue("must be a table of keys.")
    for value in table.values():
        is_list = isinstance(value, list) and all(type(item) in (int, str) for item in value)
        if not (is_list or isinstance(value, str | int | float | None)):
            raise BadValue("may hold only texts, numbers and lists of those.")
    return {clean(k): clean(v) if isinstance(v, str) else v for k, v in table.items()}


class Tables:
    """Finds and edits the tables of one class's file, however each spells whom it is for."""

    def __init__(self, book: Gradebook) -> None:
        self._problem_set, self._spellings = book.problem_set, Spellings(book.students)
        self._spelled = cache(self._usual_spelling)

    def index(self, text: OverrideText) -> dict[Hashable, int]:
        """Give the position of each table, by its `identity`."""
        return {self.identity(t.name, t.values): at for at, t in enumerate(text.tables) if t.name}

    def identity(self, table: str, values: Values) -> Hashable:
        keys = ("id",) if table == "item" and "id" in values else _NAMING[table]
        return table, *[self._spelled(key, str(values.get(key, ""))) for key in keys]

    def _usual_spelling(self, key: str, value: str) -> str:
        if key == "student" and value:
            fitting = self._spellings.fitting(value.strip())
            return fitting[0] if len(fitting) == 1 else value
        if key == "problem":
            problem = self._problem_set.find(value)
            return problem.id if problem else value
        if key == "group" and value:
            spelling, _, language = value.strip().rpartition("-")
            return f"{self._usual_spelling('problem', spelling)}-{language.lower()}"
        return value

    def edited(
        self, text: OverrideText, index: Mapping[Hashable, int], edits: list[Edit]
    ) -> tuple[OverrideText, list[Edit]]:
        """Make some edits, and give those that undo them. Raises Conflict or LayoutError."""
        undoing, index = [], dict(index)
        for edit in edits:
            identity = self.identity(edit.table, edit.whom)
            at = index.get(identity)
            before = text.tables[at].values if at is not None else {}
            if edit.table == "late" and at is None:
                before = text.tables[0].values.get("late", {})
            if any(before.get(key) != value for key, value in edit.was.items()):
                raise Conflict
            to = {key: value for key, value in edit.to.items() if value != before.get(key)}
            after = {key: value for key, value in {**before, **to}.items() if value is not None}
            if after.keys() - {*_NAMING[edit.table], "fingerprint"}:
                if at is None:
                    index[identity] = len(text.tables)
                    text = text.adding(edit.table, {**edit.whom, **after})
                else:
                    text = text.changing(at, to)
            elif at is None:
                continue
            else:
                to = {key: None for key in before if key not in _NAMING[edit.table]}
                text = text.removing(at)
                index = self.index(text)
            if to:
                undoing.append(Edit(edit.table, edit.whom, {k: before.get(k) for k in to}, to))
        return text, undoing[::-1]
