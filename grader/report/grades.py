"""grades.csv. It is written without pandas, which takes longer to import than a class to mark."""

import csv
import io

from grader.gradebook import Gradebook, Result, Student

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def grades_csv(book: Gradebook) -> str:
    """Write a row for each student. Names and notes get a column only if someone has one."""
    students, ids = book.students.values(), [problem.id for problem in book.problem_set.problems]
    named = any(student.name for student in students)
    noted = any(map(_note, students))
    heads = ["student", "name"] if named else ["student"]
    heads += [*ids, "total", *(f"{key}: status" for key in ids)]
    if noted:
        heads.append("total: note")
    text = io.StringIO()
    sheet = csv.writer(text, lineterminator="\n")
    sheet.writerow(map(_as_text, heads))
    for key, results in book.by_student().items():
        student = book.students[key]
        row = [_as_text(key)]
        if named:
            row.append(_as_text(student.name))
        scores = [*(result.counted for result in results), student.total(results)]
        row += ["" if score is None else f"{score:.10g}" for score in scores]
        row += map(_status, results)
        if noted:
            row.append(_note(student))
        sheet.writerow(row)
    return text.getvalue()


def _status(result: Result) -> str:
    if result.excused or result.by_hand:
        return "excused" if result.excused else "by_hand"
    if result.covered or (result.is_manual and result.rescored):
        return "graded_by_hand"
    is_changed = result.rescored or result.found or (result.override and result.override.adjustment)
    return f"{result.verdict.status} (overridden)" if is_changed else result.verdict.status


def _note(student: Student) -> str:
    if student.excused:
        return "excused"
    late = f"late ({100 * student.penalty:g}% off)" if student.penalty else "late"
    notes = {
        late: student.late,
        "no work found, but the roster shows some or an extension": student.is_awaited,
        "total by hand": student.given_total is not None,
        f"bonus {student.bonus:g}": student.bonus,
    }
    return "; ".join(note for note, holds in notes.items() if holds)


def _as_text(text: str) -> str:
    """Put an apostrophe before a text that a spreadsheet would run as a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
