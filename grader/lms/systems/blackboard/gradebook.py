"""The file of Blackboard's Grade Center, for working offline."""

import re

from grader.intake.identity import find_roles, plain
from grader.lms.interface import ClassSheet, CsvDialect, GradeColumn, LmsGradebook, read_number

_GRADES = re.compile(r"(.*?) ?(?:\[[^:\]]*: *(.*?)\])? ?\| ?\d+")
_POINTS = re.compile(r"(\d[\d.,]*)(?: (.*))?")
_FEEDBACK = ("gradingnotes", "notesformat", "feedbacktolearner", "feedbackformat")


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read an export whose grade columns are headed like "HW3 [Total Pts: 5 Score] |1"."""
    titles, roles = sheet.titles, find_roles(sheet.titles)
    graded = {
        i: match for i, title in enumerate(titles) if (match := _GRADES.fullmatch(title[:400]))
    }
    if not graded or "login" not in roles:
        return None
    columns = []
    for index, match in graded.items():
        stated = _POINTS.fullmatch(match[2] or "")
        # Blackboard computes the columns that say "up to 100".
        if match[2] and not stated:
            continue
        shown = stated[2] if stated and stated[2] else ""
        other = shown.casefold() in ("percentage", "letter", "text", "complete/incomplete")
        unusable = f'it shows "{shown}". Set its primary display to "Score"' if other else ""
        column = GradeColumn(index, match[1], read_number(stated[1]) if stated else None, unusable)
        if tuple(map(plain, titles[index + 1 : index + 5])) == _FEEDBACK:
            beside = {index + 1: None, index + 2: None, index + 4: "HTML"}
            column = column._replace(comment=index + 3, beside=beside)
        columns.append(column)
    kept = sorted({*range(min(graded)), *roles.values()})
    people = sheet.people(roles)
    return LmsGradebook(
        sheet=sheet, people=people, columns=columns, kept=kept, keys=[roles["login"]]
    )


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Write as Blackboard does: every cell quoted, and an .xls is text with tabs."""
    if ending == ".xls" or (sheet.grid.delimiter == "\t" and ending != ".csv"):
        return CsvDialect("\t", quote_all=True, utf16=(sheet.saved.mark or "").startswith("utf-16"))
    return CsvDialect(",", quote_all=True)
