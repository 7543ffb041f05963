"""Problem sets and packs. What is special to a kind of question is in `grader.kinds`."""

from grader.problems.answers import mark, read_answer
from grader.problems.errors import ProblemSetError
from grader.problems.ids import id_parts
from grader.problems.loader import load_problem_set
from grader.problems.problem import Problem, ProblemSet
from grader.problems.starter_set import write_starter

__all__ = [
    "Problem",
    "ProblemSet",
    "ProblemSetError",
    "id_parts",
    "load_problem_set",
    "mark",
    "read_answer",
    "write_starter",
]
