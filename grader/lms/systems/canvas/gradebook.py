"""Canvas's gradebook, as it is exported and imported."""

import re

from grader.intake.identity import find_roles, plain
from grader.lms.interface import (
    ClassSheet,
    CsvDialect,
    GradeColumn,
    LmsGradebook,
    Person,
    read_number,
)

_ASSIGNMENT = re.compile(r"(.*\S) ?\((\d+)\)")
_NO_ASSIGNMENT = re.compile(r"(?:current|final) (?:score|points|grade)|^notes$|^$", re.IGNORECASE)
_IDENTITY = {"student", "lastname", "firstname", "id", "sisuserid", "sisloginid"}
_IDENTITY |= {"integrationid", "rootaccount", "section"}
_TEST_STUDENT = ("studenttest", "teststudent")


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read an export, whose first rows may state each column's points and posting policy."""
    words = [plain(title) for title in sheet.titles]
    if not {"id", "section"} <= set(words) or not {"student", "lastname"} & set(words):
        return None
    roles = find_roles(sheet.titles)
    people, preamble, points = {}, [], [""] * len(words)
    for row, person in sheet.people(roles).items():
        ids = dict(person.ids)
        if not ids:
            continue
        if "id" in ids:
            ids["canvas_id"] = ids.pop("id")
        real = plain(person.name) not in _TEST_STUDENT or "number" in ids
        people[row] = Person(person.name, ids, real=real)
    for row in sheet.body()[:3]:
        cells = sheet.cells(row)
        if not cells[roles["id"]] and row not in people:
            preamble.append(row)
            if any(cells[index] for index, word in enumerate(words) if word in _IDENTITY):
                points = cells
    columns = _columns(sheet.titles, points)
    kept = [index for index, word in enumerate(words) if word in _IDENTITY]
    keys = [roles[role] for role in ("id", "number", "login") if role in roles]
    return LmsGradebook(
        sheet=sheet, people=people, columns=columns, kept=kept, keys=keys, preamble=preamble
    )


def _columns(titles: list[str], points: list[str]) -> list[GradeColumn]:
    """Find the assignments' columns.

    Canvas also imports a column that is headed by the assignment's name without its id.
    """
    matches = [_ASSIGNMENT.fullmatch(title[:400]) for title in titles]
    handmade = not any(matches) and not any(points)
    columns = []
    for index, (title, match) in enumerate(zip(titles, matches, strict=True)):
        worth = read_number(points[index])
        bare = plain(title) not in _IDENTITY and not _NO_ASSIGNMENT.search(title)
        if match and "read only" not in points[index]:
            columns.append(GradeColumn(index, match[1], worth))
        elif bare and (handmade or worth is not None):
            columns.append(GradeColumn(index, title, worth))
    return columns


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Keep the export's semicolons. Any other delimiter becomes a comma."""
    return CsvDialect(";" if sheet.grid.delimiter == ";" else ",")
