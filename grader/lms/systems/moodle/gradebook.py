"""The export of a Moodle course's gradebook."""

import re

from grader.intake.identity import find_roles
from grader.lms.interface import ClassSheet, CsvDialect, GradeColumn, LmsGradebook
from grader.lms.systems.moodle.worksheet import is_header, read_worksheet

_ITEM = re.compile(r"(?:[^:]{1,30}: )?(.+) \(([^()]+)\)")
_NOT_POINTS = ("percentage", "letter")


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read a worksheet, or else a course's gradebook."""
    if book := read_worksheet(sheet):
        return book
    # A worksheet's "Last modified (grade)" could pass for an item of a course's gradebook.
    first = [sheet.cells(row) for row in sheet.body()[:1]]
    if first and is_header(sheet.titles, first[0]) and not any(":" in t for t in sheet.titles):
        return None
    return _course_gradebook(sheet)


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


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Keep the export's semicolons or tabs. Any other delimiter becomes a comma."""
    delimiter = sheet.grid.delimiter
    return CsvDialect(delimiter if delimiter in (";", "\t") else ",")
