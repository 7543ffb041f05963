"""Renders the instructor's page and each student's. Every page stands alone."""

import math
from collections import defaultdict
from collections.abc import Iterator

from jinja2 import Environment, PackageLoader, StrictUndefined

from grader.gradebook import Gradebook, tables
from grader.intake import Unmatched
from grader.marking import Status
from grader.notation import show_alphabet

_BINS = 10
_LONGEST_ANSWER = 6000


def render_pages(book: Gradebook, names: dict[str, str]) -> Iterator[tuple[str, str]]:
    environment = Environment(
        loader=PackageLoader("grader.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {"number": _number, "alphabet": show_alphabet, "answer": _answer}
    environment.globals |= {"Status": Status, "set": book.problem_set}
    results = book.by_student()
    totals = book.student_table()["total"]
    total_of = {key: None if math.isnan(total) else total for key, total in totals.items()}
    unmatched: dict[str, list[Unmatched]] = defaultdict(list)
    for item in book.unmatched:
        unmatched[item.student].append(item)

    # The template is handed one student's data only, so it cannot show another's.
    template = environment.get_template("student.html")
    for student, record in book.students.items():
        page = template.render(
            student=student,
            name=record.name,
            total=total_of[student],
            results=results[student],
            unmatched=unmatched.get(student, []),
        )
        yield names[student], page

    page = environment.get_template("index.html").render(
        book=book,
        pages=names,
        results=results,
        totals=total_of,
        mean=totals.mean(),
        median=totals.median(),
        distribution=tables.distribution(book, _BINS),
        problems=book.problem_table().to_dict("index"),
        flagged=sorted(
            (result for result in book.results if result.verdict.flags),
            key=lambda result: result.verdict.status is not Status.UNDECIDED,
        ),
        invalid=[r for r in book.results if r.verdict.status is Status.INVALID],
        absent=[
            student
            for student, own in results.items()
            if all(result.verdict.status is Status.MISSING for result in own)
        ],
    )
    yield "index.html", page


def _number(value: float | None, digits: int = 2) -> str:
    return "–" if value is None or math.isnan(value) else f"{round(value, digits):.10g}"


def _answer(text: str) -> str:
    shown = text[:_LONGEST_ANSWER].strip("\n")
    shown = "".join(c if c.isprintable() or c.isspace() else "�" for c in shown)
    if len(text) > _LONGEST_ANSWER:
        return f"{shown}\n… (the rest is not shown)"
    return shown if "\n" in shown else shown.strip()
