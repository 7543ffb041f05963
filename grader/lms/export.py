"""Fills in an instructor's gradebook export, so that it can be imported again.

Only the rows that get a grade and the one column of grades are written, because an import takes a
blank or a stale cell for a change.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from grader.intake import IntakeError
from grader.lms.columns import choose_column, numbered_otherwise
from grader.lms.comments import html_comment
from grader.lms.feedback import feedback_zip
from grader.lms.people import Match, match_all
from grader.lms.results import ExportError, Graded, Run, figure, read_run
from grader.lms.saving import check_target, delimited, save, workbook
from grader.lms.systems import GRADEBOOKS, recognise_gradebook
from grader.lms.tables import Book, Column, number, read_table
from grader.lms.zeros import Zeros

_EXPORTS = {
    "canvas": "In Grades, choose Export. The file has the columns Student, ID and Section.",
    "moodle": "Give an assignment's grading worksheet, or the gradebook exported as a spreadsheet.",
    "blackboard": "Download the grades to work offline. The file has a Username column.",
    "brightspace": "In Grades, choose Export. The file has an OrgDefinedId or Username column.",
}
_CLOSED_CELLS = {"ex": "the gradebook has them as excused", "n/a": "the gradebook has N/A for them"}
_END = "End-of-Line Indicator"


@dataclass(slots=True)
class Filled:
    """`left_out` and `unplaced` pair a student with why they got no grade, or no row."""

    book: Book
    column: Column
    points: float
    rows: list[list[str]] = field(default_factory=list)
    keys: list[int] = field(default_factory=list)  # columns of `rows` that must not be touched
    written: int = 0
    left_out: list[tuple[str, str]] = field(default_factory=list)
    unplaced: list[tuple[str, str]] = field(default_factory=list)
    no_feedback: list[tuple[str, str]] = field(default_factory=list)
    no_result: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)


def export_grades(
    lms: str,
    results: Path,
    gradebook: Path,
    out: Path,
    column: str | None = None,
    points: float | None = None,
    feedback: Path | None = None,
) -> Filled:
    """Raises ExportError or IntakeError, and then writes nothing."""
    run = read_run(results)
    check_target(out, [gradebook, *run.files])
    _check_not_an_export(out)
    filled = _fill(lms, run, _open_gradebook(lms, gradebook), column, points)
    if out.suffix.lower() == ".xlsx":
        files = {out: workbook({"Grades": filled.rows})}
    else:
        files = {out: delimited(lms, filled.book.table, filled.rows, filled.keys, out)}
    if feedback:
        check_target(feedback, [gradebook, out, *run.files])
        files[feedback], filled.no_feedback = feedback_zip(lms, run, feedback)
    save(files)
    return filled


def _check_not_an_export(out: Path) -> None:
    """What we write has one column of grades, so a file with more is the instructor's own."""
    with suppress(IntakeError):
        known = recognise_gradebook(read_table(out)) if out.is_file() else None
        if known and len(known[1].columns) > 1:
            raise ExportError(
                f"{out}: this is a gradebook with other grades in it. Choose another name."
            )


def _open_gradebook(lms: str, path: Path) -> Book:
    table = read_table(path)
    known = recognise_gradebook(table)
    if known and known[0] != lms:
        other = known[0]
        raise ExportError(f"{path}: this is {other.title()}'s file. Use grader export {other}.")
    if not (book := GRADEBOOKS[lms](table)):
        raise ExportError(f"{path}: this is not a gradebook from {lms.title()}. {_EXPORTS[lms]}")
    return book


def _fill(lms: str, run: Run, book: Book, wanted: str | None, points: float | None) -> Filled:
    table, column = book.table, choose_column(book, run, wanted)
    filled = Filled(book, column, points or column.points or run.points)
    if wanted is None and len(book.columns) == 1 and numbered_otherwise(column, run.title):
        filled.warnings.append(
            f'"{column.name}" is the only column of grades in {table.path}, but the problem set is '
            f'"{run.title}". Check that they are the same assignment before you upload.'
        )
    _check_points(filled, run, points)
    pairs = _place(run, book)
    zeros = Zeros(book, pairs)
    rows = {}
    for student, match in pairs:
        if not match.rows:
            filled.unplaced.append((student.label, match.why))
        for row in match.rows:
            if why := _withheld(lms, filled, student, row) or zeros.doubt(student, row):
                filled.left_out.append((student.label, why))
            else:
                rows[row] = _graded_row(filled, run, student, row)
    placed = {row for _, match in pairs for row in (*match.rows, *match.rivals)}
    filled.no_result = [
        person.name or next(iter(person.ids.values()), "")
        for row, person in book.people.items()
        if person.real and row not in placed
    ]
    extra = [column.at, *column.beside, *filter(None, [column.comment])]
    kept = sorted({*book.kept, *extra})
    above = [table.rows[row] for row in (table.top or 0, *book.preamble)]
    filled.rows = [[row[i] for i in kept] for row in (*above, *map(rows.__getitem__, sorted(rows)))]
    filled.rows = [row for row in filled.rows if any(row)]
    filled.keys = [kept.index(key) for key in book.keys]
    filled.written = len(rows)
    if lms == "brightspace" and table.column(_END) is None:
        filled.rows = [[*row, "#" if i else _END] for i, row in enumerate(filled.rows)]
    filled.warnings += zeros.warnings
    if table.saved.warning:
        filled.warnings.append(f"{table.path}: {table.saved.warning}")
    return filled


def _place(run: Run, book: Book) -> list[tuple[Graded, Match]]:
    """Work comes first: a roster may have listed as absent someone whom it knew by another id."""

    def placed(students: list[Graded]) -> list[tuple[Graded, Match]]:
        matches = match_all([student.person for student in students], book.people)
        return list(zip(students, matches, strict=True))

    pairs = placed([student for student in run.students if not student.only_listed])
    taken = {row for _, match in pairs for row in match.rows}
    if not taken:
        raise ExportError(_nobody(book, pairs))
    listed = placed([student for student in run.students if student.only_listed])
    return pairs + [(student, match) for student, match in listed if taken.isdisjoint(match.rows)]


def _check_points(filled: Filled, run: Run, points: float | None) -> None:
    path, column = filled.book.table.path, filled.column
    if not run.points:
        raise ExportError("The problem set is worth no points, so there is nothing to export.")
    if not points and column.points == 0:
        raise ExportError(
            f'{path}: "{column.name}" is worth 0 points. Give it points and export again, '
            "or say what to scale to with --points."
        )
    if not points and column.points is None:
        filled.warnings.append(
            f'{path} does not say what "{column.name}" is worth, so the grades are out of '
            f"{figure(run.points)}, like the problem set. To scale them, use --points."
        )


def _nobody(book: Book, pairs: list[tuple[Graded, Match]]) -> str:
    advice = "Is it this course's and this assignment's?"
    if all("anonymous" in s.details or s.absent for s, _ in pairs):
        advice = "The submissions are anonymous: download them again once names are shown."
    elif not any(person.name for person in book.people.values()):
        advice = "It has no names to match by: export it again with first and last names."
    examples = "".join(f"\n  {student.label}: {match.why}" for student, match in pairs[:5])
    return f"{book.table.path}: no student matches a row. {advice}{examples}"


def _withheld(lms: str, filled: Filled, student: Graded, row: int) -> str:
    cell = filled.book.table.rows[row][filled.column.at].strip()
    if student.excused:
        return "" if lms == "canvas" else f"excused, which {lms.title()}'s import cannot say"
    if student.absent and number(cell):
        return f"nothing was handed in, but the gradebook already has {cell}"
    return student.waiting or filled.book.closed.get(row) or _CLOSED_CELLS.get(cell.lower(), "")


def _graded_row(filled: Filled, run: Run, student: Graded, index: int) -> list[str]:
    row, column = list(filled.book.table.rows[index]), filled.column
    before = number(row[column.at])
    if student.excused or student.total is None:
        row[column.at] = "EX"
        return row
    grade = student.total * filled.points / run.points
    row[column.at] = figure(grade)
    if before is not None and abs(before - grade) > 0.006:
        filled.warnings.append(f"{student.label}: {figure(grade)} replaces {figure(before)}.")
    if grade > filled.points + 0.006:
        filled.warnings.append(f"{student.label}: {figure(grade)} is above the column's maximum.")
    if column.comment is not None:
        row[column.comment] = html_comment(run, student, row[column.comment])
    for beside, value in column.beside.items():
        row[beside] = value or row[beside]
    return row
