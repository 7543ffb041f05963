"""The complement of an FA: add the dead state first, then exchange final and non-final."""

from dataclasses import replace

from grader.automata import Budget, Description, Machine, equivalent
from grader.automata.constructions.nfas import reachable, with_dead_state, without_dead_states
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.common.to_machine import ToMachine
from grader.marking import Status, Verdict
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.roles import Roles
from grader.marking.steps.scoring import handed_back
from grader.notation import typeable, write_table
from grader.notation.steps.annotated import AnnotatedMachine

_ADVICE_OLD = "An old state keeps its edges, gains any that it lacks, and changes its final mark."
_ADVICE_DEAD = "No word leaves the dead state, and the given machine rejects all that reach it."
_ADVICE_EXTRA = "The complement needs only the old states, and a dead state if an edge is missing."
_NO_DEAD_STATE = (
    "The final states were exchanged before the dead state was added. A word on which the given "
    "machine is stuck is rejected, so the complement must accept it."
)
_DEAD_STATE_NOT_FINAL = "The dead state takes part in the exchange too, so it becomes final."
_NOT_EXCHANGED = "The final and the non-final states were not exchanged."
_MOST_WITHOUT_EXCHANGE = 0.35


class Complement(ToMachine):
    """The result is all the work there is, so any FA with the right language is right."""

    name = "complement"
    position = 13

    @classmethod
    def fit_given(cls, given: Description) -> Machine:
        super().fit_given(given)
        assert isinstance(given, Machine)
        return typeable(given)  # with its gaps, since filling them is the student's first step

    @classmethod
    def result(cls, given: tuple[Machine, ...], budget: Budget) -> Machine:
        return _exchanged(_completed(given[0]))

    def how_to_write(self) -> str:
        return (
            "Build an FA for the complement of the language: the words that the machine does not "
            "accept. Write a table or an edge list, and keep the old states' names."
        )

    def instruction(self) -> str:
        return self.how_to_write()

    def editor(self) -> str:
        return "machine"

    def mark_steps(self, steps: AnnotatedMachine, attempt: Attempt) -> Verdict:
        machine, budget = steps.machine, attempt.budget
        final = attempt.mark_final(machine)
        if final.status is not Status.INCORRECT:
            return attempt.conclude(final, Findings())
        if self.is_given(machine, budget):
            return handed_back(final, [_NOT_EXCHANGED] if attempt.names_mistakes else [])
        findings = self._check(steps, budget)
        if mistake := self._mistake(machine, budget):
            findings.mistakes.append(mistake)
        if mistake == _NOT_EXCHANGED:
            findings.most = _MOST_WITHOUT_EXCHANGE, "the exchange is the main step"
        return attempt.conclude(final, findings, machine)

    def work_out(self, solver: Solver) -> Solution:
        complete, steps = _completed(self.given[0]), []
        if self.given[0].gaps():
            note = (
                "Each missing edge goes to a new state that is not final, and that nothing leaves."
            )
            steps.append(Step("Add the dead state", note, write_table(complete), complete))
        result = _exchanged(complete)
        note = "Each final state stops being final, and each other state becomes final."
        steps.append(Step("Exchange the final states", note, write_table(result), result))
        return Solution.ending_in_table(steps)

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Machine]:
        fa, rng = sampler.fa("q"), sampler.rng
        left_out = rng.sample(fa.edges, rng.randint(1, sampler.size // 2))
        return [replace(fa, edges=tuple(edge for edge in fa.edges if edge not in left_out))]

    def _check(self, table: AnnotatedMachine, budget: Budget) -> Findings:
        """Compare a wrong machine with the result, state by state.

        The steps are the final marks and the new edges. Copying an old edge earns nothing, but
        copying it wrongly costs a step.
        """
        given, machine, right = self.given[0], table.machine, self.result(self.given, budget)
        findings = Findings(steps=len(right.names) + len(right.edges) - len(given.edges))
        dead = None if len(right.names) == len(given.names) else right.names[-1]
        if self.goal.form.partial and machine.gaps():
            right = without_dead_states(right)

        def advice(role: int | None) -> str:
            if role is None:
                return _ADVICE_EXTRA
            return _ADVICE_DEAD if right.names[role] == dead else _ADVICE_OLD

        roles = Roles(table, right, right.names, _sure_roles(machine, right, dead), advice, budget)
        for slip in roles.slips():
            findings.add(slip)
        for role in sorted(reachable(right) - set(roles.of_state)):
            if right.names[role] == dead:
                findings.slips.append(Slip("The dead state is missing.", _ADVICE_DEAD))
                findings.lost += 1 + len(right.alphabet)
            else:
                findings.add(Slip(f"The old state {right.names[role]} is missing.", _ADVICE_OLD))
        # With no slip to show, its fault is an edge that no FA could have, and it is no attempt.
        return findings if findings.slips else Findings()

    def _mistake(self, machine: Machine, budget: Budget) -> str | None:
        """Name the known mistake that gives this wrong machine's language."""
        given, alphabet = self.given[0], self.goal.alphabet
        if equivalent(given, machine, alphabet, budget):
            return _NOT_EXCHANGED
        if given.gaps() and equivalent(_exchanged(given), machine, alphabet, budget):
            has_dead_state = len(machine.names) > len(given.names)
            return _DEAD_STATE_NOT_FINAL if has_dead_state else _NO_DEAD_STATE
        return None


def _completed(fa: Machine) -> Machine:
    return typeable(with_dead_state(fa)) if fa.gaps() else fa


def _exchanged(fa: Machine) -> Machine:
    return replace(fa, finals=frozenset(range(len(fa.names))) - fa.finals)


def _sure_roles(machine: Machine, right: Machine, dead: str | None) -> dict[int, int]:
    """Match the old states by name if the student kept all the names, and else only the start."""
    old = {name: role for role, name in enumerate(right.names) if name != dead}
    if old.keys() <= set(machine.names):
        return {machine.names.index(name): role for name, role in old.items()}
    return {min(machine.starts): min(right.starts)}


KIND = Complement
