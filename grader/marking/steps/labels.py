"""What state elimination and the R(i,j,k) share: labels, checked by equivalence.

A label is right if it follows from the student's own earlier labels. It is also right if it is
what those should have led to, so that a slip in copying is not charged twice.
"""

from grader.automata import Budget, Machine, Regex
from grader.automata.constructions.elimination import (
    Bypass,
)
from grader.automata.constructions.mistakes import mistaken_bypasses
from grader.automata.simplify import Simplifier
from grader.marking.steps.findings import Findings, Slip, equivalent
from grader.marking.steps.wording import BYPASS
from grader.notation import shorten, write_regex
from grader.notation.source import Source


class LabelCheck:
    def __init__(self, source: Source, machine: Machine, budget: Budget) -> None:
        self.source, self.machine, self.budget = source, machine, budget
        self.rules = Simplifier(machine.alphabet, budget)
        self.work = Findings()

    def same(self, one: Regex | Machine, other: Regex | Machine) -> bool:
        return one is other or equivalent(one, other, self.machine.alphabet, self.budget)

    def slip(self, where: str, think: str, right: Regex, offset: int | None) -> None:
        text = shorten(write_regex(right, self.machine.alphabet, self.source.syntax), 200)
        self.work.add(Slip(where, think, f"From your own work it should be {text}", offset))

    def name_mistake(self, label: Regex, bypass: Bypass, *, returns: bool) -> None:
        named = mistaken_bypasses(bypass, returns=returns)
        self.work.mistakes += next(([name] for name, made in named if self.same(made, label)), [])

    def check_answer(self, answer: Regex, offset: int | None, own: Regex | Machine) -> bool:
        self.work.steps += 1
        if self.same(answer, self.machine) or self.same(answer, own):
            return True
        where = "The answer does not follow from the step before it."
        if isinstance(own, Regex):
            self.slip(where, "Compare the two.", own, offset)
        else:
            self.work.add(Slip(where, BYPASS, "", offset))
        return False
