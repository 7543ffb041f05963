"""One answer to a construction problem, and what marking it needs whatever the construction."""

from contextlib import suppress
from dataclasses import replace

from grader.automata import Budget, BudgetError, Description, Machine
from grader.automata.constructions.elimination import prepare
from grader.automata.constructions.mistakes import (
    mistaken_eliminations,
)
from grader.automata.constructions.nfas import reachable, restricted, same_shape, together
from grader.automata.simplify import Simplifier
from grader.marking.credit import MOST_WITHOUT_EFFORT
from grader.marking.judge import mark_language, with_notes
from grader.marking.steps.findings import (
    Findings,
    conclude,
    equivalent,
    handed_back,
)
from grader.marking.verdict import Status, Verdict
from grader.notation import read, write_edges, write_regex
from grader.notation.reader import is_file
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.steps.blocks import open_steps
from grader.notation.steps.machines import read_annotated
from grader.problems import Construction, Hints, Problem, instruction


class Attempt:
    def __init__(
        self, problem: Problem, construction: Construction, text: str, verdicts_only: bool
    ) -> None:
        self.problem, self.construction, self.text = problem, construction, text
        self.verdicts_only = verdicts_only
        self.name, self.machines = construction.name, construction.machines
        self.source = open_steps(text, problem.alphabet, problem.syntax)
        self.is_file = is_file(self.source)
        self.budget = Budget(problem.budget)
        self.names_mistakes = problem.hints >= Hints.LOCATE and not verdicts_only

    def plain(self, text: str) -> Verdict:
        return mark_language(self.problem, text, verdicts_only=self.verdicts_only)

    def final(self, answer: Description | None) -> Verdict:
        """The verdict on the final answer alone, with the notes on how the work was read."""
        problem = self.problem
        if self.is_file:
            return self.plain(self.text)
        if answer is None:
            verdict = Verdict(status=Status.INCORRECT, score=0, points=problem.points)
        elif isinstance(answer, Machine):
            verdict = self.plain(write_edges(answer, problem.syntax))
            verdict = replace(verdict, names=answer.names if verdict.names else ())
        else:
            verdict = self.plain(write_regex(answer, problem.alphabet, problem.syntax))
        return verdict

    def conclude(self, final: Verdict, work: Findings, drawn: Machine | None = None) -> Verdict:
        if drawn and len(drawn.names) == 1 and final.status is Status.INCORRECT:
            work.most = (
                MOST_WITHOUT_EFFORT / 100,
                "a wrong machine of one state earns little",
            )
        verdict = conclude(
            self.problem, final, work, self.source.written, verdicts_only=self.verdicts_only
        )
        if drawn and not self.verdicts_only and verdict.status is not Status.CORRECT:
            verdict = replace(verdict, machine=drawn)
        told = {item.text for item in verdict.feedback}
        return with_notes(verdict, [note for note in self.source.notes if note.text not in told])

    def without_work(self, final: Verdict, mistakes: list[str] | None = None) -> Verdict:
        how = instruction(self.construction, self.problem.alphabet)
        work = Findings(shown=0, lacks=[f"The work is not shown. {how}"], mistakes=mistakes or [])
        return self.conclude(final, work)

    def bare(self) -> Verdict:
        """An answer that is not written as work at all."""
        final = self.plain(self.text)
        if final.status is Status.INVALID:
            return final
        self.source.notes.clear()
        answer = read(self.text, self.problem.alphabet, self.problem.syntax).description
        if self.is_given(answer):
            return handed_back(final)
        return self.without_work(final, self.regex_mistakes(answer, final))

    def regex_mistakes(self, answer: Description, final: Verdict) -> list[str]:
        """The regex alone may show how its bypasses went wrong."""
        if self.name == "eliminate" and self.names_mistakes and final.status is Status.INCORRECT:
            alphabet, budget = self.problem.alphabet, Budget(self.problem.budget // 5)
            with suppress(BudgetError):
                rules = Simplifier(alphabet, budget)
                graph = prepare(self.machines[0], rules)
                for name, made in mistaken_eliminations(graph, self.construction.order, rules):
                    if made.alphabet and equivalent(made, answer, alphabet, budget):
                        return [name]
        return []

    def is_given(self, answer: Description) -> bool:
        if not isinstance(answer, Machine):
            return answer in self.construction.given
        shapes = [*self.machines, *(restricted(m, reachable(m)) for m in self.machines)]
        shapes += [together(*self.machines)] if self.machines[1:] else []
        return any(same_shape(answer, shape, self.budget) for shape in shapes)

    def worked(self, *, sets: bool = False) -> AnnotatedMachine | None:
        names = [name for machine in self.machines for name in machine.names]
        return read_annotated(self.source, ordered=len(set(names)) < len(names), sets=sets)
