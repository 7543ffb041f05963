"""The union of two NFAs, whose work is its shape: the old machines and one new start."""

from dataclasses import replace

from grader.automata import Budget, Edge, Kind, Machine, equivalent
from grader.automata.constructions.nfas import nfa_union, reachable, restricted, same_shape
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.common.to_machine import ToMachine
from grader.marking import Form, Status, Verdict
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.roles import Roles
from grader.marking.steps.scoring import handed_back
from grader.notation import write_table
from grader.notation.steps.annotated import AnnotatedMachine

SUMMARY = "A new start copies the edges that leave both old starts. It is final if one is."

_NEW_START = 0
_ADVICE_NEW = "The new start does what either old start would do."
_ADVICE_OLD = "The old states stay as they were."
_MERGES_STARTS = (
    "The two start states were merged, but edges enter them, so a word can begin in one "
    "machine and end in the other. Add a new start state that nothing enters."
)


class NfaUnion(ToMachine):
    name = "nfa-union"
    position = 10
    given_count = 2
    widest = Kind.NFA
    form = Form(answer="nfa")
    changes_language = True

    @classmethod
    def result(cls, given: tuple[Machine, ...], budget: Budget) -> Machine:
        return nfa_union(*given)

    def how_to_write(self) -> str:
        return (
            "Build an NFA for the union of the two languages by adding one new start state, with "
            "no Λ-edges. Write a table or an edge list, and keep the old states' names."
        )

    def editor(self) -> str:
        return "machine"

    def mark_steps(self, steps: AnnotatedMachine, attempt: Attempt) -> Verdict:
        machine, budget = steps.machine, attempt.budget
        final = attempt.mark_final(machine)
        wrong = final.status is Status.INCORRECT
        findings = self._check(steps, budget, wrong=wrong)
        if (findings is None or findings.slips) and self.is_given(machine, budget):
            return handed_back(final)
        # A right NFA is all that is asked where work is optional, and Λ-edges are a fault of form.
        if not wrong and (not self.work_required or machine.kind > Kind.NFA):
            return attempt.conclude(final, Findings())
        merged = wrong and equivalent(self._merged_starts(), machine, self.goal.alphabet, budget)
        mistakes = [_MERGES_STARTS] if merged else []
        if findings is None:
            return attempt.without_steps(final, mistakes)
        findings.mistakes += mistakes
        return attempt.conclude(final, findings, machine)

    def work_out(self, solver: Solver) -> Solution:
        result = nfa_union(*self.given)
        step = Step("The new start", SUMMARY, write_table(result), result)
        return Solution.ending_in_table([step])

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Machine]:
        return [sampler.nfa("x"), sampler.nfa("y")]

    def _old_starts(self) -> set[int]:
        """The numbers that the old starts have in the result."""
        first, second = self.given
        return {1 + min(first.starts), 1 + len(first.names) + min(second.starts)}

    def _merged_starts(self) -> Machine:
        """The result with both old starts made one with the new."""
        right, old = nfa_union(*self.given), self._old_starts()
        edges = (Edge(p, label, _NEW_START if q in old else q) for p, label, q in right.edges)
        return replace(right, edges=tuple(dict.fromkeys(edges)))

    def _check(self, table: AnnotatedMachine, budget: Budget, *, wrong: bool) -> Findings | None:
        """Compare the shape with the result's; None if it is no attempt at this construction.

        Unless its language is `wrong`, only the old states' names can show that it is one.
        """
        machine, right = table.machine, nfa_union(*self.given)
        live, every = reachable(right), set(range(len(right.names)))
        # An old start that nothing enters any more may be left out.
        spare = self._old_starts() - live
        for kept in (every, live, every - spare, *(every - {start} for start in sorted(spare))):
            if same_shape(machine, restricted(right, kept), budget):
                return Findings()
        if len(machine.starts) > 1:
            return None
        names = ("", *self.given[0].names, *self.given[1].names)
        roles = Roles(table, right, names, {min(machine.starts): _NEW_START}, budget)
        row_steps = 1 + len(right.alphabet)
        findings = Findings(steps=1 + len(live) * row_steps)
        for difference in roles.differences():
            is_new = roles.of_state[difference.state] == _NEW_START
            findings.add(roles.slip(difference, _ADVICE_NEW if is_new else _ADVICE_OLD))
        absent = sorted(live - set(roles.of_state))
        for state in absent:
            where = f"The old state {right.names[state]} is missing."
            findings.slips.append(Slip(where, _ADVICE_OLD))
            findings.lost += row_steps
        by_name = 2 * roles.named > len(machine.names)
        nearly_right = wrong and not absent and 4 * findings.lost <= findings.steps
        return findings if by_name or nearly_right else None


KIND = NfaUnion
