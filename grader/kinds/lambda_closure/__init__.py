"""The Λ-closure of each state of an NFA-Λ."""

from contextlib import suppress

from grader.automata import Budget, Description, Kind, Machine
from grader.automata.constructions import rules
from grader.kinds.common.construction import Construction, ReadSteps
from grader.kinds.common.givens import machine_up_to
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.lambda_closure.check import check_closures
from grader.kinds.lambda_closure.reading import Closures, read_closures
from grader.marking import Form, Policy, Status, Verdict, unreadable
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.scoring import handed_back
from grader.notation import NotationError, Reading, Source, is_file, read
from grader.notation.writer import write_set


class LambdaClosure(Construction[Machine, Closures]):
    """The closures are the whole answer, so there is no final regex or machine to mark."""

    name = "lambda-closure"
    synonyms = ("λ-closure",)
    position = 6
    form = Form(answer="any")

    @classmethod
    def fit_given(cls, given: Description) -> Machine:
        return machine_up_to(Kind.NFA_LAMBDA, given, cls.name)

    @classmethod
    def result(cls, given: tuple[Machine, ...], budget: Budget) -> Description:
        return given[0]

    def how_to_write(self) -> str:
        first = self.given[0].names[0]
        return (
            "Give the Λ-closure of every state, one on each line, as in "
            f'"closure({first}) = {{{first}, …}}".'
        )

    def instruction(self) -> str:
        return self.how_to_write()

    def editor(self) -> str:
        return "sets"

    def outline(self) -> str:
        return "\n".join(f"closure({name}) =" for name in self.given[0].names)

    def read_steps(self, source: Source, budget: Budget) -> ReadSteps[Closures] | None:
        with suppress(NotationError):
            machine = read(source.written, self.goal.alphabet, self.goal.syntax).description
            if self.is_given(machine, budget):
                return None
        if is_file(source):
            raise NotationError(f"this is a file. {self.instruction()}")
        return ReadSteps(source, read_closures(source, self.given[0], budget), None)

    def mark_steps(self, steps: Closures, attempt: Attempt) -> Verdict:
        findings, points = (
            check_closures(steps, self.given[0], attempt.budget),
            attempt.policy.points,
        )
        if findings.slips:
            final = Verdict(status=Status.INCORRECT, score=0, points=points)
        else:
            final = Verdict(status=Status.CORRECT, score=points, points=points)
        return attempt.conclude(final, findings)

    def mark_bare(self, answer: Reading, attempt: Attempt) -> Verdict:
        # The given is the only machine that `read_steps` lets through.
        return handed_back(Verdict(status=Status.INCORRECT, score=0, points=attempt.policy.points))

    def mark_unreadable(self, text: str, error: NotationError, policy: Policy) -> Verdict:
        return unreadable(error, policy.points)

    def work_out(self, solver: Solver) -> Solution:
        step = closures_step(self.given[0], solver.budget)
        return Solution([step], self.given[0], step.text)

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Machine]:
        return [sampler.nfa("q", sampler.size)]

    @classmethod
    def is_worth_giving(cls, given: Machine, sampler: Sampler) -> bool:
        if sampler.size < 3:
            return True
        return rules.lambda_closures(given, sampler.budget) != rules.lambda_steps(given)

    def is_worth_doing(self, result: Description, sampler: Sampler) -> bool:
        return True


def closures_step(machine: Machine, budget: Budget) -> Step:
    """Work out the Λ-closure of each state."""
    rule = rules.subset(machine, budget)
    pairs = zip(machine.names, rule.implied, strict=True)
    text = "\n".join(f"closure({q}) = {write_set(rule.members(found))}" for q, found in pairs)
    return Step("Λ-closures", "Each state, with all that Λ-edges alone lead to from it.", text)


KIND = LambdaClosure
