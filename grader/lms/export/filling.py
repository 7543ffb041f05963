"""Fills in an instructor's gradebook export, so that it can be imported again.

Only the rows that get a grade and the one column of grades are written, because an import takes a
blank or a stale cell for a change.
"""

from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path

from grader.intake import IntakeError
from grader.lms.export.columns import choose_column, numbered_otherwise
from grader.lms.export.comments import html_comment
from grader.lms.export.errors import ExportError
from grader.lms.export.feedback import feedback_zip
from grader.lms.export.files import check_target, delimited, workbook
from grader.lms.export.results import StoredRun, StoredStudent, read_run, show_number
from grader.lms.export.zeros import ZeroCheck
from grader.lms.interface import GradeColumn, GradeImport, LmsGradebook, System, read_number
from grader.lms.roster.matching import RowMatch, match_all
from grader.lms.roster.sheet_file import read_class_sheet, recognise_gradebook
from grader.report.saving import save_files

_CLOSED_CELLS = {"ex": "the gradebook has them as excused", "n/a": "the gradebook has N/A for them"}


@dataclass(slots=True)
class FilledGradebook:
    """The rows to upload, and what the instructor is told about them.

    `left_out` and `unplaced` pair a student with why they got no grade, or no row.
    """

    book: LmsGradebook
    column: GradeColumn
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
    system: System,
    results: Path,
    gradebook: Path,
    out: Path,
    column: str | None = None,
    points: float | None = None,
    feedback: Path | None = None,
) -> FilledGradebook:
    """Save a run's grades for an LMS to import, and its feedback if that is asked for.

    Raises ExportError or IntakeError, and then writes nothing; or SaveError.
    """
    grades = system.grades
    if grades is None:
        raise ExportError(f"{system.title} has no gradebook to fill in.")
    run = read_run(results)
    check_target(out, [gradebook, *run.files])
    _check_not_an_export(out)
    book = _open_gradebook(system, grades, gradebook)
    filled = _fill(system, grades, run, book, column, points)
    if out.suffix.lower() == ".xlsx":
        files = {out: workbook({"Grades": filled.rows})}
    else:
        dialect = grades.dialect(book.sheet, out.suffix.lower())
        marked = bool(book.sheet.saved.mark)
        files = {out: delimited(filled.rows, filled.keys, dialect, marked=marked)}
    if feedback:
        check_target(feedback, [gradebook, out, *run.files])
        files[feedback], filled.no_feedback = feedback_zip(system, grades, run, feedback)
    save_files(files)
    return filled


def _check_not_an_export(out: Path) -> None:
    """Refuse to overwrite a gradebook with several columns of grades, since we write only one."""
    with suppress(IntakeError):
        known = recognise_gradebook(read_class_sheet(out)) if out.is_file() else None
        if known and len(known[1].columns) > 1:
            raise ExportError(
                f"{out}: this is a gradebook with other grades in it. Choose another name."
            )


def _open_gradebook(system: System, grades: GradeImport, path: Path) -> LmsGradebook:
    """Read a gradebook export, and refuse one from another LMS."""
    sheet = read_class_sheet(path)
    known = recognise_gradebook(sheet)
    if known is None:
        raise ExportError(
            f"{path}: this is not a gradebook from {system.title}. {grades.how_to_export}"
        )
    owner, book = known
    if owner is not system:
        raise ExportError(f"{path}: this is {owner.title}'s file. Use grader export {owner.name}.")
    return book


def _fill(
    system: System,
    grades: GradeImport,
    run: StoredRun,
    book: LmsGradebook,
    wanted: str | None,
    points: float | None,
) -> FilledGradebook:
    """Put each student's grade in their row, and keep only what the import needs."""
    sheet, column = book.sheet, choose_column(book, run, wanted)
    filled = FilledGradebook(book, column, points or column.points or run.points)
    if wanted is None and len(book.columns) == 1 and numbered_otherwise(column, run.title):
        filled.warnings.append(
            f'"{column.name}" is the only column of grades in {sheet.path}, but the problem set is '
            f'"{run.title}". Check that they are the same assignment before you upload.'
        )
    _check_points(filled, run, points)
    pairs = _find_rows(run, book)
    zeros = ZeroCheck(book, pairs)
    rows = {}
    for student, match in pairs:
        if not match.rows:
            filled.unplaced.append((student.label, match.why))
        for row in match.rows:
            if student.excused and not grades.excused_cell:
                why = f"excused, which {system.title}'s import cannot say"
            else:
                why = _why_withheld(filled, student, row) or zeros.why_withheld(student, row)
            if why:
                filled.left_out.append((student.label, why))
            else:
                rows[row] = _graded_row(grades, filled, run, student, row)
    placed = {row for _, match in pairs for row in (*match.rows, *match.rivals)}
    filled.no_result = [
        person.name or next(iter(person.ids.values()), "")
        for row, person in book.people.items()
        if person.real and row not in placed
    ]
    extra = [column.at, *column.beside, *filter(None, [column.comment])]
    kept = sorted({*book.kept, *extra})
    above = [sheet.rows[row] for row in (sheet.top or 0, *book.preamble)]
    filled.rows = [[row[i] for i in kept] for row in (*above, *map(rows.__getitem__, sorted(rows)))]
    filled.rows = [row for row in filled.rows if any(row)]
    filled.keys = [kept.index(key) for key in book.keys]
    filled.written = len(rows)
    if grades.complete_rows:
        filled.rows = grades.complete_rows(sheet, filled.rows)
    filled.warnings += zeros.warnings
    if sheet.saved.warning:
        filled.warnings.append(f"{sheet.path}: {sheet.saved.warning}")
    return filled


def _find_rows(run: StoredRun, book: LmsGradebook) -> list[tuple[StoredStudent, RowMatch]]:
    """Pair each student with their rows. Raises ExportError if no work finds one.

    Work comes first: a roster may have listed as absent someone whom it knew by another id.
    """

    def placed(students: list[StoredStudent]) -> list[tuple[StoredStudent, RowMatch]]:
        matches = match_all([student.person for student in students], book.people)
        return list(zip(students, matches, strict=True))

    pairs = placed([student for student in run.students if not student.only_listed])
    taken = {row for _, match in pairs for row in match.rows}
    if not taken:
        raise ExportError(_nobody_matches(book, pairs))
    listed = placed([student for student in run.students if student.only_listed])
    return pairs + [(student, match) for student, match in listed if taken.isdisjoint(match.rows)]


def _check_points(filled: FilledGradebook, run: StoredRun, points: float | None) -> None:
    """Refuse a set or a column that is worth nothing, and warn if the column does not say."""
    path, column = filled.book.sheet.path, filled.column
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
            f"{show_number(run.points)}, like the problem set. To scale them, use --points."
        )


def _nobody_matches(book: LmsGradebook, pairs: list[tuple[StoredStudent, RowMatch]]) -> str:
    advice = "Is it this course's and this assignment's?"
    if all("anonymous" in s.details or s.absent for s, _ in pairs):
        advice = "The submissions are anonymous: download them again once names are shown."
    elif not any(person.name for person in book.people.values()):
        advice = "It has no names to match by: export it again with first and last names."
    examples = "".join(f"\n  {student.label}: {match.why}" for student, match in pairs[:5])
    return f"{book.sheet.path}: no student matches a row. {advice}{examples}"


def _why_withheld(filled: FilledGradebook, student: StoredStudent, row: int) -> str:
    """Say why a student's cell must stay as it is, or give ""."""
    cell = filled.book.sheet.rows[row][filled.column.at].strip()
    if student.excused:
        return ""
    if student.absent and read_number(cell):
        return f"nothing was handed in, but the gradebook already has {cell}"
    return student.waiting or filled.book.closed.get(row) or _CLOSED_CELLS.get(cell.lower(), "")


def _graded_row(
    grades: GradeImport, filled: FilledGradebook, run: StoredRun, student: StoredStudent, index: int
) -> list[str]:
    """Copy a row with the grade and the comment put in, and warn if the grade is odd."""
    row, column = list(filled.book.sheet.rows[index]), filled.column
    before = read_number(row[column.at])
    if student.excused or student.total is None:
        row[column.at] = grades.excused_cell or ""
        return row
    grade = student.total * filled.points / run.points
    row[column.at] = show_number(grade)
    if before is not None and abs(before - grade) > 0.006:
        filled.warnings.append(
            f"{student.label}: {show_number(grade)} replaces {show_number(before)}."
        )
    if grade > filled.points + 0.006:
        filled.warnings.append(
            f"{student.label}: {show_number(grade)} is above the column's maximum."
        )
    if column.comment is not None:
        row[column.comment] = html_comment(run, student, row[column.comment])
    for beside, value in column.beside.items():
        row[beside] = value or row[beside]
    return row
