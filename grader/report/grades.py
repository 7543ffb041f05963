"""grades.csv. It is written without pandas, which takes longer to import than a class to mark."""

import csv
import io

from grader.gradebook import Gradebook

_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")


def grades_csv(book: Gradebook) -> str:
    ids = [_as_text(problem.id) for problem in book.problem_set.problems]
    named = any(student.name for student in book.students.values())
    text = io.StringIO()
    sheet = csv.writer(text, lineterminator="\n")
    sheet.writerow(["student", *["name"] * named, *ids, "total", *(f"{i}: status" for i in ids)])
    for key, results in book.by_student().items():
        student = book.students[key]
        scores = [None if result.is_open else result.score for result in results]
        sheet.writerow(
            [
                *map(_as_text, [key, student.name] if named else [key]),
                *("" if n is None else f"{n:.10g}" for n in (*scores, student.total(results))),
                *("by_hand" if result.by_hand else result.verdict.status for result in results),
            ]
        )
    return text.getvalue()


def _as_text(text: str) -> str:
    """A leading apostrophe keeps a spreadsheet from running a name as a formula."""
    return f"'{text}" if text.lstrip(" ").startswith(_FORMULA_STARTS) else text
