"""Problem sets: what is asked, in which form, and whether the set itself is sound."""

from grader.problems.construction import Construction, ConstructionError, make_construction
from grader.problems.errors import ProblemSetError
from grader.problems.form import Fault, Form
from grader.problems.ids import id_parts
from grader.problems.instructions import instruction, skeleton
from grader.problems.loader import load_problem_set
from grader.problems.problem import Hints, Problem, ProblemSet
from grader.problems.starter_set import write_starter

__all__ = [
    "Construction",
    "ConstructionError",
    "Fault",
    "Form",
    "Hints",
    "Problem",
    "ProblemSet",
    "ProblemSetError",
    "id_parts",
    "instruction",
    "load_problem_set",
    "make_construction",
    "skeleton",
    "write_starter",
]
