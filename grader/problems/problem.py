"""A problem and a set of them, as immutable values."""

from dataclasses import dataclass, field

from grader.automata import NFA
from grader.notation import Syntax
from grader.problems.form import Form
from grader.problems.ids import id_parts


@dataclass(frozen=True, slots=True, kw_only=True)
class Problem:
    """Made by `load_problem_set`, which compiles the reference once."""

    id: str
    prompt: str
    points: float
    alphabet: str
    syntax: Syntax
    form: Form
    all_or_nothing: bool
    budget: int
    accepts: tuple[str, ...]
    rejects: tuple[str, ...]
    reference: NFA = field(repr=False)


@dataclass(frozen=True, slots=True, kw_only=True)
class ProblemSet:
    """No two problems have ids that are spellings of each other."""

    name: str
    title: str
    problems: tuple[Problem, ...]
    warnings: tuple[str, ...] = ()

    def find(self, spelling: str) -> Problem | None:
        parts = id_parts(spelling)
        return next((p for p in self.problems if id_parts(p.id) == parts), None)

    def __getitem__(self, spelling: str) -> Problem:
        if problem := self.find(spelling):
            return problem
        raise KeyError(spelling)

    @property
    def points(self) -> float:
        return sum(problem.points for problem in self.problems)
