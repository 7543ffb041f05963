"""A run as an Excel workbook, for a course that keeps its grades in no LMS."""

from pathlib import Path

from grader.lms.results import ExportError, Graded, read_run
from grader.lms.saving import Cell, check_target, save, workbook


def export_workbook(results: Path, out: Path) -> int:
    """Returns the number of students. An open score is an empty cell. Raises ExportError."""
    run = read_run(results)
    check_target(out, run.files)
    if out.suffix.lower() != ".xlsx":
        raise ExportError(f"{out}: Excel opens a workbook only if its name ends in .xlsx.")
    problems = [mark.problem for mark in run.students[0].marks]
    grades: list[list[Cell]] = [["student", "name", *problems, "total", "out of", "note"]]
    answers: list[list[Cell]] = [["student", "problem", "status", "score", "points", "feedback"]]
    for student in run.students:
        scores = [None if mark.open or mark.excused else mark.score for mark in student.marks]
        grades.append(
            [student.student, student.name, *scores, student.total, run.points, _note(student)]
        )
        for mark, score in zip(student.marks, scores, strict=True):
            status = "excused" if mark.excused else "by hand" if mark.by_hand else mark.status
            feedback = "\n".join(mark.feedback)
            answers.append([student.student, mark.problem, status, score, mark.points, feedback])
    save({out: workbook({"Grades": grades, "Answers": answers})})
    return len(run.students)


def _note(student: Graded) -> str:
    note = (
        "excused" if student.excused else "nothing handed in" if student.absent else student.waiting
    )
    return "; ".join(filter(None, [note, "late" * student.late]))
