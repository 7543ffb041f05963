"""What students are handed: the problems on one printable page, and a file to fill in."""

import re
from typing import NamedTuple

from grader.automata import Description, Machine
from grader.notation import decode, write_regex, write_table
from grader.problems import Problem, ProblemSet
from grader.report.diagram import can_draw
from grader.report.templating import templates

_BLANK = re.compile(r"(?:\[[^\]\n]+\]\n(?:(?:#|//) (?:Task:|Below,) .*\n)*+\n++)*+")


class ShownGiven(NamedTuple):
    title: str
    text: str
    machine: Machine | None  # unless it is a regex, or too large to draw


def givens(problem: Problem) -> list[ShownGiven]:
    """Each regex or machine that the problem gives, as text and as what to draw."""

    def shown(title: str, given: Description) -> ShownGiven:
        if isinstance(given, Machine):
            return ShownGiven(title, write_table(given), given if can_draw(given) else None)
        return ShownGiven(title, write_regex(given, problem.alphabet, problem.syntax), None)

    return [shown(*given) for given in problem.statement.givens]


def render_handout(problem_set: ProblemSet) -> str:
    return _render("handout.html", problem_set)


def notation_guide(problem_set: ProblemSet) -> str:
    """The part of the handout that the self-check page shows too."""
    return _render("handout_guide.html", problem_set)


def _render(name: str, problem_set: ProblemSet) -> str:
    syntaxes = sorted({problem.syntax.value for problem in problem_set.problems}, reverse=True)
    return templates(problem_set).get_template(name).render(givens=givens, syntaxes=syntaxes)


def blank_answers(problem_set: ProblemSet) -> str:
    """Write answers.txt. Nothing stands above its first [id] line, where it would be nobody's."""
    return "\n".join(f"[{problem.id}]\n{_comments(problem)}\n" for problem in problem_set.problems)


def _comments(problem: Problem) -> str:
    """Say what is asked. A label begins each line, so that no prompt looks like an [id] line."""
    marks = [mark for mark in ("#", "//") if mark[0] not in problem.alphabet]
    prompt = "".join(c for c in " ".join(problem.prompt.split()) if c.isprintable())
    lines = [f"Task: {prompt}"] if prompt else []
    lines.append(f"Below, write: {problem.statement.asked}")
    return "".join(f"{marks[0]} {line}\n" for line in lines) if marks else ""


def is_filled_in(data: bytes) -> bool:
    """Whether an answers.txt holds more than `blank_answers` writes, for any set."""
    return not _BLANK.fullmatch(decode(data).text)
