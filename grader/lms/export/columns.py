"""Chooses the gradebook's column for a run's grades, and asks where that is not certain."""

import re

from grader.intake.identity import plain
from grader.lms.export.errors import ExportError
from grader.lms.export.results import StoredRun
from grader.lms.interface import GradeColumn, LmsGradebook, read_number
from grader.notation.decoding import clean

_ABBREVIATIONS = {"homework": "hw", "problemset": "ps", "pset": "ps"}


def choose_column(book: LmsGradebook, run: StoredRun, wanted: str | None) -> GradeColumn:
    """Find the column that is `wanted`, or else the one for this run. Raises ExportError."""
    path, titles = book.sheet.path, book.sheet.titles
    if not book.columns:
        raise ExportError(
            f"{path}: it has no column that takes points. Make the assignment, then export again."
        )
    if wanted is None:
        found, complaint = _likely(book, run), f'it is not certain which column is "{run.title}"'
    else:
        found = _named(book, " ".join(clean(wanted).split()))
        complaint = f'{"several columns fit" if found else "no column of grades is"} "{wanted}"'
    if len(found) != 1:
        choices = "".join(f"\n  {titles[column.at]}" for column in found or book.columns)
        raise ExportError(f"{path}: {complaint}. Name one of these with --column:{choices}")
    if found[0].unusable:
        raise ExportError(
            f'{path}: points cannot go in "{titles[found[0].at]}": {found[0].unusable}.'
        )
    return found[0]


def _named(book: LmsGradebook, wanted: str) -> list[GradeColumn]:
    """Find columns by their whole header, their name or their id.

    Never by a part, since HW1 is a part of HW10.
    """
    titles = book.sheet.titles
    spellings = [
        (column, titles[column.at], re.split(r" ?[(\[<|](?=[^(\[<]*$)", titles[column.at])[0])
        for column in book.columns
    ]
    tiers = (
        [column for column, title, _ in spellings if title == wanted],
        [column for column, _, short in spellings if wanted in (column.name, short)],
        [
            column
            for column, title, short in spellings
            if wanted.casefold() in (title.casefold(), short.casefold())
            or _key(wanted) == _key(column.name)
            or (wanted.isdigit() and title.endswith((f"({wanted})", f"|{wanted}")))
        ],
    )
    return next(filter(None, tiers), [])


def _likely(book: LmsGradebook, run: StoredRun) -> list[GradeColumn]:
    """Find the columns named like the download or the set, or else the only one."""
    downloaded = {s.details["assignment"] for s in run.students if s.details.get("assignment")}
    for names in (downloaded, {run.title}):
        for spell in (_key, _first_key):
            keys = set(map(spell, names))
            if found := [column for column in book.columns if spell(column.name) in keys]:
                return found
    if len(book.columns) == 1 and not _is_earlier_assignment(book, book.columns[0], run.title):
        return book.columns
    return []


def _key(name: str) -> tuple[str, ...]:
    """Spell a name so that "Homework 03" and "HW3" are equal, but not "HW 1.2" and "HW12"."""
    parts = [
        part.lstrip("0") or "0" if part.isdigit() else plain(part)
        for part in re.split(r"(\d+)", name)
    ]
    return tuple(_ABBREVIATIONS.get(part, part) for part in parts if part)


def _first_key(name: str) -> tuple[str, ...]:
    """Spell only the "Homework 3" of "Homework 3: Kleene's theorem"."""
    return _key(re.split(r": | [-–—] ", name)[0])


def numbered_otherwise(column: GradeColumn, title: str) -> bool:
    """Whether a column has another number than the title, as HW2 has for "Homework 3"."""
    ours, theirs = (set(filter(str.isdigit, _key(name))) for name in (title, column.name))
    return bool(ours and theirs) and ours.isdisjoint(theirs)


def _is_earlier_assignment(book: LmsGradebook, column: GradeColumn, title: str) -> bool:
    """Whether the only column looks like an earlier assignment's, whose grades would be lost."""
    graded = sum(read_number(book.sheet.rows[row][column.at]) is not None for row in book.people)
    return numbered_otherwise(column, title) and 2 * graded > len(book.people)
