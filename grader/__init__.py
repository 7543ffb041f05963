"""An exact grader for homework on regular languages. The names in `__all__` are the public API."""

from grader.api import compare, grade, parse
from grader.automata import BudgetError, Comparison, Machine, Regex
from grader.gradebook import Gradebook, Result
from grader.intake import IntakeError
from grader.marking import Status, Verdict, mark
from grader.notation import NotationError, SizeError
from grader.problems import Problem, ProblemSet, ProblemSetError, load_problem_set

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
