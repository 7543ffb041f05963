"""Renders the instructor's page and each student's. Every page stands alone."""

import math
from collections import defaultdict
from collections.abc import Iterator, Mapping, Sequence
from functools import lru_cache

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from grader.automata import Budget, BudgetError, Machine, run
from grader.automata.drawn import as_machine
from grader.gradebook import Gradebook, Result
from grader.intake import Unmatched
from grader.marking import Status
from grader.notation import Syntax, shorten, show_alphabet, write_regex
from grader.problems import instruction
from grader.report.diagram import draw

_LONGEST_ANSWER = 6000
_RUN_BUDGET = 100_000


def render_pages(
    book: Gradebook, names: Mapping[str, str], notices: Sequence[str]
) -> Iterator[tuple[str, str]]:
    """`names` has each student's page, and `notices` are warnings beyond the book's own."""
    environment = Environment(
        loader=PackageLoader("grader.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        auto_reload=False,
    )
    environment.filters |= {
        "number": _number,
        "alphabet": show_alphabet,
        "answer": _answer,
        "shorten": shorten,
        "diagram": _diagram,
        "standing": _standing,
        "as_machine": as_machine,
    }
    environment.globals |= {"Status": Status, "set": book.problem_set}
    unmatched: dict[str, list[Unmatched]] = defaultdict(list)
    for item in book.unmatched:
        unmatched[item.student].append(item)

    question = environment.get_template(
        "asked.html", globals={"instruction": instruction, "write_regex": write_regex}
    )
    asked = {p.id: Markup(question.render(problem=p)) for p in book.problem_set.problems}

    # The template is handed one student's data only, so it cannot show another's.
    template = environment.get_template("student.html")
    for key, results in book.by_student().items():
        own = {"student": book.students[key], "results": results, "unmatched": unmatched[key]}
        yield names[key], template.render(key=key, asked=asked, **own)

    from grader.report.instructor import render_index  # last, since it waits for pandas

    yield from render_index(environment, book, names, notices)


@lru_cache(maxsize=2048)
def _diagram(machine: Machine, syntax: Syntax, word: str | None = None) -> Markup:
    try:
        path = None if word is None else run(machine, word, Budget(_RUN_BUDGET))
    except BudgetError:
        path = None
    return Markup(draw(machine, path, syntax))


def _standing(result: Result) -> tuple[str, str, str]:
    """A style, a sign and words for a result: its status, unless that would mislead."""
    status = result.verdict.status
    if result.excused:
        return "excused", "○", "excused"
    if result.by_hand:
        return Status.UNDECIDED, Status.UNDECIDED.sign, "to be graded by hand"
    if result.rescored and status in (Status.MISSING, Status.UNDECIDED):
        return Status.UNDECIDED, "✎", "graded by hand"
    return status, status.sign, status.words


def _number(value: float | None, digits: int = 2) -> str:
    return "–" if value is None or math.isnan(value) else f"{round(value, digits) + 0:.10g}"


def _answer(text: str, most: int = _LONGEST_ANSWER) -> str:
    shown = text[:most].strip("\n")
    if not shown.replace("\n", "").isprintable():
        shown = "".join(c if c.isprintable() or c.isspace() else "�" for c in shown)
    if len(text) > most:
        return f"{shown}\n… (the rest is not shown)"
    return shown if "\n" in shown else shown.strip()
