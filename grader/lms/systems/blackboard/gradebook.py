"""The file of Blackboard's Grade Center, for working offline."""

import re

from grader.intake.identity import find_roles, plain
from grader.lms.interface import ClassSheet, CsvDialect, GradeColumn, LmsGradebook, read_number

_GRADES = re.compile(r"(.*?) ?(?:\[[^:\]]*: *(.*?)\])? ?\| ?\d+")
_POINTS = re.compile(r"(\d[\d.,]*)(?: (.*))?")
_FEEDBACK = re.compile("feedback|comment|kommentar|comentario|retroaction")
_FORMAT = re.compile("formaa?t|indeling|bicim")
_NOT_A_SCORE = re.compile(
    "p[eo]rcent|pourcent|pro[cz]ent|yuzde|let+e?r|buchstabe|harf|te[xks]+t|metin|complet"
)
_FORMATS = {"SMART_TEXT", "PLAIN_TEXT", "HTML"}


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read an export whose grade columns are headed like "HW3 [Total Pts: 5 Score] |1"."""
    titles, roles = sheet.titles, find_roles(sheet.titles)
    graded = {
        i: match for i, title in enumerate(titles) if (match := _GRADES.fullmatch(title[:400]))
    }
    if graded:
        roles = _with_usual_roles(sheet, roles, min(graded))
    if not graded or "login" not in roles:
        return None
    columns = []
    for index, match in graded.items():
        stated = _POINTS.fullmatch(match[2] or "")
        # Blackboard computes the columns that say "up to 100".
        if match[2] and not stated:
            continue
        shown = stated[2] if stated and stated[2] else ""
        other = _NOT_A_SCORE.match(plain(shown))
        unusable = f'it shows "{shown}". Set its primary display to "Score"' if other else ""
        column = GradeColumn(index, match[1], read_number(stated[1]) if stated else None, unusable)
        ends = [i for i in (*graded, *roles.values(), len(titles)) if i > index]
        columns.append(_with_feedback(sheet, column, range(index + 1, min(ends))))
    kept = sorted({*range(min(graded)), *roles.values()})
    people = sheet.people(roles)
    return LmsGradebook(
        sheet=sheet, people=people, columns=columns, kept=kept, keys=[roles["login"]]
    )


def is_header(row: list[str], below: list[str]) -> bool:
    """Whether a row heads an export, in any language: some title ends like "] |70123"."""
    return len(row) > 3 and any(re.search(r"\] ?\| ?\d+$", title.strip()[-40:]) for title in row)


def _with_usual_roles(sheet: ClassSheet, roles: dict[str, int], first_grade: int) -> dict[str, int]:
    """Add the roles whose headers we do not know, if the columns stand in Blackboard's order."""
    usual = ["last", "first", "login", "number"][: 4 if first_grade > 5 else 3]
    known = {at: role for role, at in roles.items()}
    if first_grade < 3 or roles.get("login", 2) != 2 or known.get(2, "login") != "login":
        return roles
    logins = [cell for row in sheet.body() if (cell := sheet.cells(row)[2])]
    if not logins or len(set(logins)) < len(logins) or any(" " in login for login in logins):
        return roles
    return {role: at for at, role in enumerate(usual) if at not in known} | roles


def _with_feedback(sheet: ClassSheet, column: GradeColumn, after: range) -> GradeColumn:
    """Add the columns of notes and of feedback that follow, each with the column of its format.

    Their headers vary with the release and the language, but the notes always come first.
    """
    words = [plain(title) for title in sheet.titles]
    formats = [
        index
        for index in after
        if _FORMAT.search(words[index]) or any(row[index] in _FORMATS for row in sheet.rows)
    ]
    texts = [index - 1 for index in formats if index - 1 in after and index - 1 not in formats]
    named = [index for index in texts if _FEEDBACK.search(words[index])]
    if len(texts) != 2 and not named:
        return column
    comment = texts[1] if len(texts) == 2 else named[-1]
    notes = texts[0] if texts[0] < comment else None
    beside: dict[int, str | None] = {} if notes is None else {notes: None, notes + 1: None}
    return column._replace(comment=comment, notes=notes, beside=beside | {comment + 1: "HTML"})


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Write as Blackboard does: every cell quoted, and an .xls is text with tabs."""
    if ending == ".xls" or (sheet.grid.delimiter == "\t" and ending != ".csv"):
        return CsvDialect("\t", quote_all=True, utf16=(sheet.saved.mark or "").startswith("utf-16"))
    return CsvDialect(",", quote_all=True)
