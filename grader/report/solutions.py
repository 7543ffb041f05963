"""The answer key: every problem with its steps and diagrams, on one page."""

from collections.abc import Mapping

from jinja2 import Environment, PackageLoader, StrictUndefined
from markupsafe import Markup

from grader.notation import shorten, show_alphabet, write_regex
from grader.problems import ProblemSet, instruction
from grader.problems.solution import Solution
from grader.report.diagram import can_draw, draw


def render_solutions(problem_set: ProblemSet, solutions: Mapping[str, Solution]) -> str:
    """A problem that is not among the `solutions` is shown as too large to work out."""
    environment = Environment(
        loader=PackageLoader("grader.report"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    environment.filters |= {
        "alphabet": show_alphabet,
        "shorten": shorten,
        "diagram": lambda machine, syntax: Markup(draw(machine, None, syntax)),
    }
    environment.globals |= {
        "instruction": instruction,
        "write_regex": write_regex,
        "can_draw": can_draw,
    }
    return environment.get_template("solutions.html").render(set=problem_set, solutions=solutions)


def write_answers(solutions: Mapping[str, Solution]) -> str:
    """The solutions as one student's file."""
    return "\n".join(f"[{name}]\n{solution.answer}\n" for name, solution in solutions.items())
