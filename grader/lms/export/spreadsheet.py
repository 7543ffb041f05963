"""A run as an Excel workbook, for a course that keeps its grades in no LMS."""

from pathlib import Path

from grader.lms.export.errors import ExportError
from grader.lms.export.files import Cell, check_target, workbook
from grader.lms.export.results import StoredResult, StoredStudent, read_run, show_number
from grader.lms.export.zeros import ZeroCount, sign_in_run
from grader.report.saving import save_files


def export_workbook(results: Path, out: Path, *, zeros: bool = True) -> tuple[int, ZeroCount]:
    """Save a run as a workbook, and give the numbers of students and of zeros.

    An open score is an empty cell. Without `zeros`, those who handed in nothing have no row. Raises
    ExportError or SaveError.
    """
    run = read_run(results)
    check_target(out, run.files)
    if out.suffix.lower() != ".xlsx":
        raise ExportError(f"{out}: Excel opens a workbook only if its name ends in .xlsx.")
    problems = [result.problem for result in run.students[0].results]
    grades: list[list[Cell]] = [["student", "name", *problems, "total", "out of", "note"]]
    answers: list[list[Cell]] = [["student", "problem", "status", "score", "points", "feedback"]]
    written = ZeroCount()
    for student in run.students:
        if student.absent and not zeros:
            written.declined += 1
            continue
        doubt = sign_in_run(run, student) if student.absent else ""
        scores = [None if doubt or r.open or r.excused else r.score for r in student.results]
        total, note = (None, doubt) if doubt else (student.total, _note(student))
        grades.append([student.student, student.name, *scores, total, run.points, note])
        if not doubt:
            written.add(student)
        for result, score in zip(student.results, scores, strict=True):
            status, feedback = _status(student, result), "\n".join(result.feedback)
            answers.append(
                [student.student, result.problem, status, score, result.points, feedback]
            )
    save_files({out: workbook({"Grades": grades, "Answers": answers})})
    return len(grades) - 1, written


def _status(student: StoredStudent, result: StoredResult) -> str:
    if result.excused:
        return "excused"
    if student.total_by_hand and result.open:
        return "in the total"
    if result.status == "undecided" and not result.open:
        return "graded by hand"
    return "by hand" if result.by_hand else result.status


def _note(student: StoredStudent) -> str:
    if student.excused:
        note = "excused"
    elif student.absent:
        note = "nothing handed in"
    else:
        note = "total given by hand" if student.total_by_hand else student.waiting
    bonus = f"bonus of {show_number(student.bonus)}" if student.bonus else ""
    return "; ".join(filter(None, [note, bonus, "late" if student.late else ""]))
