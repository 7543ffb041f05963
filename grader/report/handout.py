"""What students are handed: the problems on one printable page, and a file to fill in."""

import re
from typing import NamedTuple

from grader.automata import Description, Machine
from grader.notation import decode, show_alphabet, write_regex, write_table
from grader.problems import Problem, ProblemSet
from grader.report.diagram import can_draw
from grader.report.templating import templates

_BLANK = re.compile(r"(?:\[[^\]\n]+\]\n(?:(?:#|//) (?:Task:|Below,) .*\n)*+\n++)*+")


class Given(NamedTuple):
    title: str
    text: str
    machine: Machine | None  # unless it is a regex, or too large to draw


def givens(problem: Problem) -> list[Given]:
    def shown(title: str, given: Description) -> Given:
        if isinstance(given, Machine):
            return Given(title, write_table(given), given if can_draw(given) else None)
        return Given(title, write_regex(given, problem.alphabet, problem.syntax), None)

    made = problem.construction
    return list(map(shown, made.titles, made.given)) if made else []


def render_handout(problem_set: ProblemSet) -> str:
    return _render("handout.html", problem_set)


def notation_guide(problem_set: ProblemSet) -> str:
    """The part of the handout that the self-check page shows too."""
    return _render("handout_guide.html", problem_set)


def _render(name: str, problem_set: ProblemSet) -> str:
    syntaxes = sorted({problem.syntax.value for problem in problem_set.problems}, reverse=True)
    return templates(problem_set).get_template(name).render(givens=givens, syntaxes=syntaxes)


def blank_answers(problem_set: ProblemSet) -> str:
    """Nothing stands above the first [id] line, since it would belong to no problem."""
    return "\n".join(f"[{problem.id}]\n{_comments(problem)}\n" for problem in problem_set.problems)


def _comments(problem: Problem) -> str:
    """A label begins each line, so that no prompt can look like an [id] line."""
    marks = [mark for mark in ("#", "//") if mark[0] not in problem.alphabet]
    prompt = "".join(c for c in " ".join(problem.prompt.split()) if c.isprintable())
    lines = [f"Task: {prompt}"] if prompt else []
    asked = f"{problem.form}, over {show_alphabet(problem.alphabet)}"
    if problem.construction:
        asked = f"the steps of the {problem.construction.name} construction, as the handout says"
    lines.append(f"Below, write: {asked}")
    return "".join(f"{marks[0]} {line}\n" for line in lines) if marks else ""


def is_filled_in(data: bytes) -> bool:
    """Whether an answers.txt holds more than `blank_answers` writes, for any set."""
    return not _BLANK.fullmatch(decode(data).text)
