"""The ZIP that takes feedback back into an LMS, and another for those whom it cannot reach."""

import html
import re
from functools import partial
from pathlib import Path

from grader.lms.archives import is_ours, zipped
from grader.lms.export.comments import plain_comment
from grader.lms.export.errors import ExportError
from grader.lms.export.files import delimited
from grader.lms.export.filled import FilledGradebook
from grader.lms.export.results import StoredRun, StoredStudent
from grader.lms.interface import CsvDialect, FeedbackContent, GradeImport, NoFeedbackFile, System
from grader.report.filenames import page_names

MESSAGES = "messages.csv"
_UNSAFE = re.compile(r"[/\\\x00-\x1f]|^\.|^[A-Za-z]:")


def to_send_path(feedback: Path) -> Path:
    """Name the ZIP of the feedback that the instructor has to send."""
    return feedback.parent / f"{feedback.stem}-to-send.zip"


def feedback_zips(
    system: System, grades: GradeImport, run: StoredRun, out: Path, filled: FilledGradebook
) -> dict[Path, bytes]:
    """Make the ZIPs, and tell `filled` who gets no file and why. Raises ExportError."""
    pages = f"Each student's page is in {run.folder / 'students'}, for you to send."
    if grades.feedback_file is None:
        advice = f"{grades.feedback_advice} {pages}".strip()
        raise ExportError(f"{system.title} takes no ZIP of feedback. {advice}")
    second = to_send_path(out)
    for path in (out, second):
        if path.exists() and not is_ours(path):
            raise ExportError(
                f"{path}: this exists, and may be your download. Choose another name."
            )
    if not any(student.source is system for student in run.students):
        raise ExportError(
            f"--feedback needs the names in {system.title}'s download, but {run.folder} was "
            f"graded from something else. {pages}"
        )
    files, unreached = {}, []
    for student in run.students:
        why = student.waiting or filled.in_doubt.get(student.student)
        if why and not student.excused:
            if not student.unseen or student.waiting:
                filled.no_feedback.append((student.label, why))
            continue
        content = FeedbackContent(plain_comment(run, student), partial(_page, run, student))
        try:
            file = grades.feedback_file(_return_address(system, student), content)
            files[file.name] = file.data
        except NoFeedbackFile as refusal:
            if not student.absent and not (student.excused and student.unseen):
                filled.to_send.append((student.label, str(refusal)))
                unreached.append(student)
    filled.feedback_files = len(files)
    zips = {out: zipped(files)} if files else {}
    if unreached or second.exists():  # an earlier export's must not be sent
        zips[second] = _to_send(run, unreached)
    return zips


def _return_address(system: System, student: StoredStudent) -> str:
    """Give the name in the download that a student's feedback takes. Raises NoFeedbackFile."""
    name = _UNSAFE.sub("_", student.details.get("feedback_as", ""))
    if student.source is system and "quiz" in student.details:
        raise NoFeedbackFile(f"{system.title} takes feedback files for assignments, not quizzes")
    if student.source is not system or not name:
        raise NoFeedbackFile(f"{system.title} has no file of theirs to attach it to")
    return name


def _to_send(run: StoredRun, students: list[StoredStudent]) -> bytes:
    """Pack each student's page, and a sheet of the same as text to paste or to mail-merge."""
    titles = [f"{student.name} {student.student}".strip() for student in students]
    names = page_names(titles)
    files, rows = {}, [["student", "name", "login", "email", "page", "feedback"]]
    for student, title in zip(students, titles, strict=True):
        page = names[title].rpartition("/")[2]
        files[page] = _page(run, student)
        ids = [student.details.get(kind, "") for kind in ("login", "email")]
        rows.append([student.student, student.name, *ids, page, plain_comment(run, student)])
    return zipped({MESSAGES: delimited(rows, [], CsvDialect(), marked=True), **files})


def _page(run: StoredRun, student: StoredStudent) -> bytes:
    """Read a student's page, or make a plain one if the run wrote none. Raises ExportError."""
    if student.page is None:
        text = html.escape(plain_comment(run, student))
        return f'<!DOCTYPE html><meta charset="utf-8"><pre>{text}</pre>'.encode(errors="replace")
    path = (run.folder / student.page).resolve()
    if not path.is_relative_to(run.folder.resolve()) or not path.is_file():
        raise ExportError(f"{run.folder}: the page {student.page} is not there. Grade again.")
    return path.read_bytes()
