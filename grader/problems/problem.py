"""A problem and a set of them, as immutable values."""

from collections.abc import Sequence
from dataclasses import dataclass, field
from enum import IntEnum

from grader.automata import NFA, Description
from grader.notation import Syntax
from grader.problems.construction import Construction
from grader.problems.form import Fault, Form
from grader.problems.ids import id_parts


class Hints(IntEnum):
    """How much a student is told about a wrong answer. Each level includes those before it."""

    NONE = 0
    COUNTEREXAMPLE = 1
    LOCATE = 2
    FIX = 3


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
    hints: Hints = Hints.LOCATE
    wrong_form_credit: float = 0.5
    swapped_form_credit: float = 0
    construction: Construction | None = field(default=None, repr=False)
    # The reference as the instructor wrote it, for the answer key alone.
    key: Description | None = field(default=None, repr=False)

    def form_credit(self, faults: Sequence[Fault]) -> float:
        """The share of its score that an answer with these faults of form keeps."""
        if not faults:
            return 1
        if self.all_or_nothing:
            return 0
        swapped = any(fault.swapped for fault in faults)
        return self.swapped_form_credit if swapped else self.wrong_form_credit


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
