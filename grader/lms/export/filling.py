"""Fills in an instructor's gradebook export, so that it can be imported again.

Only the rows that get a grade and the one column of grades are written, because an import takes a
blank or a stale cell for a change.
"""

from contextlib import suppress
from pathlib import Path

from grader.intake import IntakeError
from grader.lms.export.columns import choose_column, numbered_otherwise
from grader.lms.export.errors import ExportError
from grader.lms.export.feedback import feedback_zips, to_send_path
from grader.lms.export.files import check_target, delimited, workbook
from grader.lms.export.filled import FilledGradebook
from grader.lms.export.results import StoredRun, StoredStudent, read_run, show_number
from grader.lms.export.rows import RowFiller
from grader.lms.export.zeros import sign_in_gradebook
from grader.lms.interface import GradeImport, LmsGradebook, System
from grader.lms.roster.matching import RowMatch, match_all
from grader.lms.roster.sheet_file import read_class_sheet, recognise_gradebook
from grader.report.saving import save_files

_WORKBOOKS = (".xlsx", ".xlsm", ".xls", ".ods", ".numbers")


def export_grades(
    system: System,
    results: Path,
    gradebook: Path,
    out: Path,
    column: str | None = None,
    points: float | None = None,
    feedback: Path | None = None,
    *,
    zeros: bool = True,
) -> FilledGradebook:
    """Save a run's grades for an LMS to import, and its feedback if that is asked for.

    Without `zeros`, everyone who handed in nothing is left out. Raises ExportError or IntakeError,
    and then writes nothing; or SaveError.
    """
    grades = system.grades
    if grades is None:
        raise ExportError(f"{system.title} has no gradebook to fill in.")
    run = read_run(results)
    check_target(out, [gradebook, *run.files])
    _check_not_an_export(out)
    book = _open_gradebook(system, grades, gradebook)
    doubts = _check_ending(system, grades, out)
    filled = _fill(system, grades, run, book, column, points, zeros=zeros)
    filled.warnings += doubts
    if out.suffix.lower() == ".xlsx":
        files = {out: workbook({"Grades": filled.rows})}
    else:
        dialect = grades.dialect(book.sheet, out.suffix.lower())
        marked = bool(book.sheet.saved.mark)
        files = {out: delimited(filled.rows, filled.keys, dialect, marked=marked)}
    if feedback:
        for path in (feedback, to_send_path(feedback)):
            check_target(path, [gradebook, out, *run.files])
        files |= feedback_zips(system, grades, run, feedback, filled)
    save_files(files)
    if feedback and feedback not in files:
        _remove_earlier(feedback)
    return filled


def _remove_earlier(feedback: Path) -> None:
    """Remove an earlier export's ZIP, which must not be uploaded. Raises ExportError."""
    try:
        feedback.unlink(missing_ok=True)
    except OSError as error:
        raise ExportError(
            f"{feedback}: this is out of date, and cannot be removed: {error.strerror}."
        ) from None


def _check_ending(system: System, grades: GradeImport, out: Path) -> list[str]:
    """Refuse a workbook that the import cannot read, and give a warning of any other odd ending."""
    ending, better = out.suffix.lower(), out.with_suffix(grades.endings[0])
    if ending in grades.endings:
        return []
    if ending in _WORKBOOKS and not (ending == ".xlsx" and grades.may_take_workbooks):
        raise ExportError(
            f"{out}: {system.title} imports CSV, and no {ending} file. Use --out {better}. "
            "For a workbook to keep, use grader export xlsx."
        )
    return [f"{out}: {system.title} may refuse a file of this name. If so, use --out {better}."]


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
    *,
    zeros: bool,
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
    rows = RowFiller(system, grades, run, filled, pairs).fill(zeros=zeros)
    placed = {row for _, match in pairs for row in (*match.rows, *match.rivals)}
    for row, person in book.people.items():
        if person.real and row not in placed:
            name = person.name or next(iter(person.ids.values()), "")
            if sign := sign_in_gradebook(book, column, row):
                filled.left_out.append((name, sign))
            else:
                filled.no_result.append(name)
    extra = [column.at, *column.beside, *filter(None, [column.comment])]
    kept = sorted({*book.kept, *extra})
    above = [sheet.rows[row] for row in (sheet.top or 0, *book.preamble)]
    filled.rows = [[row[i] for i in kept] for row in (*above, *map(rows.__getitem__, sorted(rows)))]
    filled.rows = [row for row in filled.rows if any(row)]
    filled.keys = [kept.index(key) for key in book.keys]
    filled.written = len(rows)
    if grades.complete_rows:
        filled.rows = grades.complete_rows(sheet, filled.rows)
    if column.comment is None and grades.comments_advice:
        filled.warnings.append(
            f"No comments were written, since {sheet.path} has no column for them. "
            f"{grades.comments_advice}"
        )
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
    if column.capped and points and column.points and points > column.points:
        filled.warnings.append(
            f"{path} has a maximum of {show_number(column.points)}. Raise it to "
            f"{show_number(points)} before you upload, or the grades above it are skipped."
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
    elif all(match.tied for _, match in pairs):
        advice = "It cannot be told whose the work is, so enter these grades in the LMS yourself."
    elif not any(person.name for person in book.people.values()):
        advice = "It has no names to match by: export it again with first and last names."
    examples = "".join(f"\n  {student.label}: {match.why}" for student, match in pairs[:5])
    return f"{book.sheet.path}: no student matches a row. {advice}{examples}"
