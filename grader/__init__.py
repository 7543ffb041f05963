"""An exact grader for homework on regular languages. The names in `__all__` are the public API.

Each is imported when it is first used, so that a command loads only the packages that it needs.
"""

from importlib import import_module
from typing import TYPE_CHECKING

__all__ = [
    "BudgetError",
    "Comparison",
    "Gradebook",
    "IntakeError",
    "Machine",
    "NotationError",
    "Problem",
    "ProblemSet",
    "ProblemSetError",
    "Regex",
    "Result",
    "SizeError",
    "Status",
    "Verdict",
    "compare",
    "grade",
    "load_problem_set",
    "mark",
    "parse",
]

if TYPE_CHECKING:
    from grader.api import compare, grade, parse
    from grader.automata import BudgetError, Comparison, Machine, Regex
    from grader.gradebook import Gradebook, Result
    from grader.intake import IntakeError
    from grader.marking import Status, Verdict
    from grader.notation import NotationError, SizeError
    from grader.problems import Problem, ProblemSet, ProblemSetError, load_problem_set, mark
else:
    _HOMES = {
        "api": ("compare", "grade", "parse"),
        "automata": ("BudgetError", "Comparison", "Machine", "Regex"),
        "gradebook": ("Gradebook", "Result"),
        "intake": ("IntakeError",),
        "marking": ("Status", "Verdict"),
        "notation": ("NotationError", "SizeError"),
        "problems": ("Problem", "ProblemSet", "ProblemSetError", "load_problem_set", "mark"),
    }

    def __getattr__(name: str) -> object:
        for home, names in _HOMES.items():
            if name in names:
                value = globals()[name] = getattr(import_module(f"grader.{home}"), name)
                return value
        raise AttributeError(f"module 'grader' has no attribute {name!r}")

    def __dir__() -> list[str]:
        return sorted({*globals(), *__all__})
