"""Moodle's offline worksheet for an assignment, and the export of a course's gradebook."""

import re

from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import (
    ClassSheet,
    CsvDialect,
    GradeColumn,
    LmsGradebook,
    Person,
    read_number,
)

_PARTICIPANT = re.compile(r"([^\d]{2,40}?) ?([0-9]{1,12})")
_ITEM = re.compile(r"(?:[^:]{1,30}: )?(.+) \(([^()]+)\)")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_NOT_POINTS = ("percentage", "letter")


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read a worksheet, or else a course's gradebook."""
    return _worksheet(sheet) or _course_gradebook(sheet)


def _worksheet(sheet: ClassSheet) -> LmsGradebook | None:
    """Read a worksheet. Where its headers are not English, columns are known by their cells."""
    titles, rows = sheet.titles, {row: sheet.cells(row) for row in sheet.body()}
    identifier = sheet.column("Identifier") or 0
    numbers = {row: m[2] for row in rows if (m := _PARTICIPANT.fullmatch(rows[row][identifier]))}
    roles = find_roles(titles)
    if not titles or 2 * len(numbers) <= len(rows):
        return None
    rows = {row: rows[row] for row in numbers}
    if plain(titles[identifier]) == "id" and len(titles) > 5:  # the German for "Identifier"
        roles.pop("id")
    if identifier in roles.values():
        return None
    grade, maximum = sheet.column("Grade"), sheet.column("Maximum Grade")
    comment = sheet.column("Feedback comments")
    if grade is None:
        same = [{cells[index] for cells in rows.values()} for index in range(len(titles))]
        fixed = [
            i for i, seen in enumerate(same) if len(seen) == 1 and _DECIMAL.fullmatch(min(seen))
        ]
        if not fixed or fixed[-1] < 2:
            return None
        grade, maximum = fixed[-1] - 1, fixed[-1]
        if titles[-2].endswith(")") and not titles[-1].endswith(")"):
            comment = len(titles) - 1
        mails = [i for i, seen in enumerate(same[:grade]) if all("@" in cell for cell in seen)]
        if mails:
            roles.setdefault("email", mails[0])
        if grade > 2 and 1 not in roles.values() and len(same[1]) > min(len(rows) - 1, 3):
            roles.setdefault("name", 1)
    group = sheet.column("Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep")
    people = {}
    for row, cells in rows.items():
        name, ids = identify(cells, roles)
        ids["participant"] = numbers[row]
        blind = plain(name) == plain(cells[identifier])
        people[row] = Person("" if blind else name, ids, "" if group is None else cells[group])
    lock = sheet.column("Grade can be changed")
    locked = [row for row, cells in rows.items() if lock and cells[lock].casefold() == "no"]
    stated = {read_number(cells[maximum]) for cells in rows.values() if maximum is not None} - {
        None
    }
    points = stated.pop() if len(stated) == 1 else None
    scale = "it is graded on a scale, not in points" if sheet.column("Scale") else ""
    return LmsGradebook(
        sheet=sheet,
        people=people,
        columns=[GradeColumn(grade, titles[grade], points, scale, comment)],
        kept=list(range(len(titles))),
        keys=[identifier],
        closed=dict.fromkeys(locked, "their grade is locked in Moodle"),
    )


def _course_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read an export whose grade columns are headed like "Assignment: HW3 (Real)"."""
    titles, roles = sheet.titles, find_roles(sheet.titles)
    items = {
        index: match
        for index, title in enumerate(titles)
        if (match := _ITEM.fullmatch(title[:400])) and not re.search(r"\d", match[2])
    }
    if not items or not {"email", "number", "login"} & set(roles) or any("|" in t for t in titles):
        return None
    columns = []
    for index, match in items.items():
        name, shown = match[1], match[2].casefold()
        if shown == "feedback" or name.casefold().endswith(" total"):
            continue
        if shown in _NOT_POINTS and sheet.column(match[0][: match.start(2)] + "Real"):
            continue
        comment = sheet.column(match[0][: match.start(2)] + "Feedback")
        unusable = "export the gradebook with real grades" if shown in _NOT_POINTS else ""
        columns.append(GradeColumn(index, name, None, unusable, comment))
    keys = [roles[role] for role in ("email", "number", "login") if role in roles]
    kept = sorted({*range(min(items)), *roles.values()})
    return LmsGradebook(
        sheet=sheet, people=sheet.people(roles), columns=columns, kept=kept, keys=keys
    )


def is_header(row: list[str], below: list[str]) -> bool:
    """Whether a row heads a worksheet. Its titles are translated, so this goes by its shape."""
    return (
        len(row) == len(below)
        and sum(map(bool, row)) > 4
        and bool(_PARTICIPANT.fullmatch(below[0].strip()))
        and not re.search(r"\d", "".join(row))
    )


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Keep the export's semicolons or tabs. Any other delimiter becomes a comma."""
    delimiter = sheet.grid.delimiter
    return CsvDialect(delimiter if delimiter in (";", "\t") else ",")
