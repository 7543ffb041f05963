"""Finds whom each entry of an overrides file is for."""

import difflib
import unicodedata
from collections import defaultdict
from collections.abc import Mapping
from dataclasses import replace
from functools import cached_property

from grader.gradebook.entries import Override, Overrides
from grader.gradebook.override_file import OverridesError
from grader.gradebook.student import Student

Target = tuple[str | None, str | None, str | None]  # a student, a problem and a group

_MOST_SUGGESTIONS = 10  # each reads the whole class list


class Spellings:
    """The ways in which an instructor may write each student of a class."""

    def __init__(self, students: Mapping[str, Student]) -> None:
        self._students = students

    @cached_property
    def _by_folded(self) -> dict[str, dict[str, None]]:
        spellings: dict[str, dict[str, None]] = defaultdict(dict)
        for key, student in self._students.items():
            spellings[_folded(key)][key] = spellings[_folded(student.name)][key] = None
        return spellings

    def fitting(self, name: str) -> list[str]:
        """List the students whom an id or a name may mean."""
        return [name] if name in self._students else list(self._by_folded.get(_folded(name), ()))


def by_target(
    students: Mapping[str, Student], overrides: Overrides
) -> tuple[dict[Target, Override], list[str]]:
    """Index the entries by whom they are for, with a warning for each that fits no student.

    Raises OverridesError if two are for the same.
    """
    spellings = Spellings(students)
    entries: dict[Target, Override] = {}
    warnings: list[str] = []
    for entry in overrides.entries:
        if (name := entry.student) and name not in students:
            if len(fitting := spellings.fitting(name)) != 1:
                known = students if len(warnings) < _MOST_SUGGESTIONS else {}
                warnings.append(not_applied(entry, _why_not(name, fitting, known)))
                continue
            entry = replace(entry, student=fitting[0])
        target = entry.student, entry.problem, entry.group
        if target in entries:
            whom = entry.group or ", ".join(filter(None, target))
            raise OverridesError(
                f"{entry.place}: {whom} already has an override ({entries[target].place}). "
                "Keep one of them."
            )
        entries[target] = entry
    return entries, warnings


def not_applied(entry: Override, why: str) -> str:
    return f"{entry.place}: this override is not applied, because {why}"


def _folded(name: str) -> str:
    """Spell a name so that "Quill, Ada" and "ada quill" are equal."""
    last, _, first = unicodedata.normalize("NFKC", name).casefold().partition(",")
    return " ".join(f"{first} {last}".split())


def _why_not(name: str, fitting: list[str], students: Mapping[str, Student]) -> str:
    if fitting:
        return f'"{name}" could be {" or ".join(fitting)}. Write one of those.'
    close = difflib.get_close_matches(name, students, n=1)
    advice = f'Did you mean "{close[0]}"?' if close else "If they handed in nothing, use --roster."
    return f'there is no student "{name}". {advice}'
