"""What every page's template may use."""

import math
import re

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup, escape

from grader.automata import Budget, BudgetError, Machine, run
from grader.automata.drawn import as_machine
from grader.marking.verdict import show_points
from grader.notation import Syntax, shorten, show_alphabet, write_regex
from grader.problems import ProblemSet
from grader.problems.pictures import BYTES_IN_A_REPORT
from grader.prompts import plain_prompt
from grader.report.asking import by_hand_note, intro_html, markdown, with_pictures_within
from grader.report.diagram import draw
from grader.report.styling import add_style

_LONGEST_ANSWER = 6000
_RUN_BUDGET = 100_000
_OUR_OPENING = re.compile(r"(?:this|that|the|there|these|it|its|your|no|nothing|only) ")
_ARROW = re.compile(r"(?<= )-\S{1,12}-&gt;(?= )")


def templates(problem_set: ProblemSet, *, every_picture: bool = False) -> Environment:
    """Make the templates' environment, in which everything is escaped unless it is Markup.

    Without `every_picture`, a page holds only as many as may be copied for every student.
    """
    pictured = (
        problem_set if every_picture else with_pictures_within(problem_set, BYTES_IN_A_REPORT)
    )
    problems = {problem.id: problem for problem in pictured}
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
        "points": show_points,
        "alphabet": show_alphabet,
        "answer": _answer,
        "whole_arrows": _whole_arrows,
        "sentence": _sentence,
        "shorten": shorten,
        "diagram": _diagram,
        "as_machine": as_machine,
        "plain_prompt": plain_prompt,
    }
    environment.globals |= {
        "set": problem_set,
        "write_regex": write_regex,
        "markdown": lambda text, problem: markdown(text, problems[problem.id]),
        "intro_html": lambda: intro_html(pictured),
        "by_hand_note": by_hand_note,
    }
    environment.tests["machine"] = lambda description: isinstance(description, Machine)
    environment.tests["legible"] = is_legible
    add_style(environment, problem_set)
    return environment


def is_legible(answer: str) -> bool:
    """Whether there is a text worth showing. JFLAP's XML tells a person nothing."""
    return bool(answer) and "<structure" not in answer


def _diagram(machine: Machine, syntax: Syntax, word: str | None = None) -> Markup:
    try:
        path = None if word is None else run(machine, word, Budget(_RUN_BUDGET))
    except BudgetError:
        path = None
    return Markup(draw(machine, path, syntax))


def _whole_arrows(text: str) -> Markup:
    """Escape a text, and keep a browser from breaking the line at a hyphen of -a->."""
    return Markup(_ARROW.sub(r'<span class="whole">\g<0></span>', str(escape(text))))


def _sentence(text: str) -> str:
    """Give a message a capital, if it begins with a word of ours and not with a user's name."""
    return text[0].upper() + text[1:] if _OUR_OPENING.match(text) else text


def _number(value: float | None, digits: int = 2) -> str:
    return "–" if value is None or math.isnan(value) else f"{round(value, digits) + 0:.10g}"


def _answer(text: str, most: int = _LONGEST_ANSWER) -> str:
    shown = text[:most].strip("\n")
    if not shown.replace("\n", "").isprintable():
        shown = "".join(c if c.isprintable() or c.isspace() else "�" for c in shown)
    if len(text) > most:
        return f"{shown}\n… (the rest is not shown)"
    return shown if "\n" in shown else shown.strip()
