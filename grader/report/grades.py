"""grades.csv. It is written without pandas, which takes longer to import than a class to mark."""

import csv
import io

from grader.gradebook import Gradebook, Result, Student

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def grades_csv(book: Gradebook) -> str:
    students, ids = book.students.values(), [problem.id for problem in book.problem_set.problems]
    named = any(student.name for student in students)
    noted = any(student.late or student.excused for student in students)
    heads = ["student", *["name"] * named, *ids, "total", *(f"{key}: status" for key in ids)]
    text = io.StringIO()
    sheet = csv.writer(text, lineterminator="\n")
    sheet.writerow(map(_as_text, [*heads, *["total: note"] * noted]))
    for key, results in book.by_student().items():
        student = book.students[key]
        scores = [*(result.counted for result in results), student.total(results)]
        row = [_as_text(key), *[_as_text(student.name)] * named]
        row += ["" if score is None else f"{score:.10g}" for score in scores]
        sheet.writerow([*row, *map(_status, results), *[_note(student)] * noted])
    return text.getvalue()


def _status(result: Result) -> str:
    if result.excused or result.by_hand:
        return "excused" if result.excused else "by_hand"
    return f"{result.verdict.status} (overridden)" if result.rescored else result.verdict.status


def _note(student: Student) -> str:
    if student.excused:
        return "excused"
    return f"late ({100 * student.penalty:g}% off)" if student.penalty else "late" * student.late


def _as_text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
