"""Checks steps that are regexes, such as the labels of a graph, by equivalence.

A label is right if it follows from the student's own earlier labels. It is also right if it is
what those should have led to, so that a slip in copying is not charged twice.
"""

from grader.automata import Budget, Description, Machine, Regex, equivalent
from grader.automata.constructions.elimination import Bypass
from grader.automata.simplify import Simplifier
from grader.marking.steps import bypasses
from grader.marking.steps.findings import Findings, Slip
from grader.notation import Syntax, shorten, write_regex


class LabelCheck:
    """Gathers the `findings` on the way from a given machine to its regex."""

    def __init__(self, machine: Machine, syntax: Syntax, budget: Budget) -> None:
        self.machine, self.syntax, self.budget = machine, syntax, budget
        self.simplifier = Simplifier(machine.alphabet, budget)
        self.findings = Findings()

    def same(self, one: Description, other: Description) -> bool:
        return one is other or equivalent(one, other, self.machine.alphabet, self.budget)

    def slip(self, where: str, think: str, right: Regex, offset: int | None) -> None:
        """Record a wrong label, with the `right` one."""
        text = shorten(write_regex(right, self.machine.alphabet, self.syntax), 200)
        self.findings.add(Slip(where, think, f"From your own work it should be {text}", offset))

    def name_mistake(self, label: Regex, bypass: Bypass, *, returns: bool) -> None:
        """Record the first known mistake that gives this label, if one does."""
        for mistake, made in bypasses.mistaken_bypasses(bypass, returns=returns):
            if self.same(made, label):
                self.findings.mistakes.append(mistake)
                return

    def check_answer(self, answer: Regex, offset: int | None, own: Description) -> bool:
        """Count the final regex as a step. It is right if it is, or if it follows from `own`."""
        self.findings.steps += 1
        if self.same(answer, self.machine) or self.same(answer, own):
            return True
        where = "The answer does not follow from the step before it."
        if isinstance(own, Regex):
            self.slip(where, "Compare the two.", own, offset)
        else:
            self.findings.add(Slip(where, bypasses.ADVICE, "", offset))
        return False
