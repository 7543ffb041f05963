"""The ZIP that takes each student's feedback back into an LMS."""

import html
import re
from functools import partial
from pathlib import Path

from grader.lms.archives import is_ours, zipped
from grader.lms.export.comments import plain_comment
from grader.lms.export.errors import ExportError
from grader.lms.export.results import StoredRun, StoredStudent
from grader.lms.interface import FeedbackContent, GradeImport, NoFeedbackFile, System

_UNSAFE = re.compile(r"[/\\\x00-\x1f]|^\.|^[A-Za-z]:")


def feedback_zip(
    system: System, grades: GradeImport, run: StoredRun, out: Path
) -> tuple[bytes, list[tuple[str, str]]]:
    """Make the ZIP, and list who gets no file and why. Raises ExportError."""
    if grades.feedback_file is None:
        raise ExportError(
            f"{system.title} takes no ZIP of feedback. {grades.feedback_advice}".strip()
        )
    if out.exists() and not is_ours(out):
        raise ExportError(f"{out}: this exists, and may be your download. Choose another name.")
    if not any(student.source is system for student in run.students):
        raise ExportError(
            f"--feedback needs the names in {system.title}'s download, but {run.folder} was "
            "graded from something else."
        )
    files, without = {}, []
    for student in run.students:
        content = FeedbackContent(plain_comment(run, student), partial(_page, run, student))
        try:
            file = grades.feedback_file(_return_address(system, student), content)
            files[file.name] = file.data
        except NoFeedbackFile as why:
            if not student.absent:
                without.append((student.label, str(why)))
    return zipped(files), without


def _return_address(system: System, student: StoredStudent) -> str:
    """Give the name in the download that a student's feedback takes. Raises NoFeedbackFile."""
    name = _UNSAFE.sub("_", student.details.get("feedback_as", ""))
    if student.source is not system or not name:
        raise NoFeedbackFile(f"{system.title} has no file of theirs to attach it to")
    if student.waiting and not student.excused:
        raise NoFeedbackFile(student.waiting)
    return name


def _page(run: StoredRun, student: StoredStudent) -> bytes:
    """Read a student's page, or make a plain one if the run wrote none. Raises ExportError."""
    if student.page is None:
        text = html.escape(plain_comment(run, student))
        return f'<!DOCTYPE html><meta charset="utf-8"><pre>{text}</pre>'.encode(errors="replace")
    path = (run.folder / student.page).resolve()
    if not path.is_relative_to(run.folder.resolve()) or not path.is_file():
        raise ExportError(f"{run.folder}: the page {student.page} is not there. Grade again.")
    return path.read_bytes()
