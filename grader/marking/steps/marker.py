"""Reads the work for a construction, has it checked, and marks its final answer."""

import copy
from contextlib import suppress
from dataclasses import replace

from grader.automata import Budget, BudgetError, Kind, Regex
from grader.automata.constructions.from_regex import is_basic
from grader.automata.constructions.mistakes import (
    merged_starts,
    mistaken_rules,
)
from grader.marking.judge import undecided, unreadable
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.closures import check_closures
from grader.marking.steps.elimination import EliminationCheck
from grader.marking.steps.findings import (
    Findings,
    equivalent,
    handed_back,
)
from grader.marking.steps.methods import Method, method_for
from grader.marking.steps.nfa_union import check_nfa_union
from grader.marking.steps.rijk import RijkCheck
from grader.marking.steps.stages import StagesCheck
from grader.marking.steps.tables import check_table
from grader.marking.verdict import Status, Verdict
from grader.notation import NotationError, read
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.steps.cells import read_cells
from grader.notation.steps.graphs import read_elimination
from grader.notation.steps.stages import Part, read_stages
from grader.problems import Construction, Problem, instruction, skeleton

_UNSEEN = "Its rows refer to machines that are not shown, so only its language was checked."


def mark_steps(
    problem: Problem, construction: Construction, text: str, *, verdicts_only: bool
) -> Verdict:
    if text.split() == skeleton(construction, problem.alphabet).split():
        return Verdict(status=Status.MISSING, score=0, points=problem.points)
    try:
        return _Marker(problem, construction, text, verdicts_only).mark()
    except NotationError as error:
        return unreadable(problem, error)
    except BudgetError as error:
        return undecided(problem, error)


class _Marker(Attempt):
    def mark(self) -> Verdict:
        if self.name == "lambda-closure":
            return self.closures()
        if self.name in ("eliminate", "rijk"):
            return self.to_regex()
        if isinstance(regex := self.construction.given[0], Regex):
            return self.from_regex(regex)
        return self.nfa_union() if self.name == "nfa-union" else self.table()

    def table(self) -> Verdict:
        worked = self.worked()
        if worked is None:
            return self.bare()
        method = method_for(self.name, self.machines, self.budget)
        work, shown = check_table(worked, method, partial=self.problem.form.partial)
        machine = worked.machine
        complete = all(row.written for row in worked.rows)
        final = self.final(machine) if shown or complete else self.plain(self.text)
        mistakes = self.table_mistakes(worked, method, final, work if shown else None)
        if self.is_copy(worked) or (
            (work.slips or work.lacks) and self.is_handed_back(worked, method, final)
        ):
            return handed_back(final, mistakes if worked.states_meanings else ())
        if not shown:
            return self.without_work(final, mistakes)
        work.mistakes += mistakes
        if work.slips and self.names_mistakes:  # the slips name each fault of form already
            final = replace(final, feedback=tuple(f for f in final.feedback if f.kind != "form"))
        return self.conclude(final, work, machine)

    def is_copy(self, worked: AnnotatedMachine) -> bool:
        """A given with nothing added shows no work, even where it happens to be the result.

        But an FA that is minimal already leaves nothing to do.
        """
        if worked.states_meanings or self.construction.work == "optional":
            return False
        if self.name == "minimize":
            return False
        names = set(worked.machine.names)
        return any(names == set(m.names) for m in self.machines) and self.is_given(worked.machine)

    def is_handed_back(self, worked: AnnotatedMachine, method: Method, final: Verdict) -> bool:
        """A result may have the shape of a given machine, by rights or through a slip."""
        rows = (row.meaning or row.name for row in worked.rows)
        readings = (method.old.readings(phrase.words, own=False) for phrase in rows)
        if any(found and found[0].states.bit_count() > 1 for found in readings):
            return False
        if worked.states_meanings and not check_table(worked, method, partial=True)[0].slips:
            return False
        if final.status is Status.CORRECT and len(worked.machine.names) == method.size():
            return False
        return self.is_given(worked.machine)

    def table_mistakes(
        self, worked: AnnotatedMachine, method: Method, final: Verdict, work: Findings | None
    ) -> list[str]:
        """The mistake whose construction the rows follow, or else whose language they have."""
        machine = worked.machine
        if not self.names_mistakes or self.name == "minimize" or len(machine.names) == 1:
            return []
        if not work and final.status is Status.WRONG_FORM:
            incomplete = machine.kind is Kind.NFA and not machine.choices()
            return ["no dead state"] * (incomplete and self.name == "subset")
        budget = Budget(self.problem.budget // 5)
        variants = mistaken_rules(self.name, method.rule, method.machines)
        with suppress(BudgetError):
            for name, rule in variants if work and work.slips else ():
                mistaken = copy.copy(method)
                mistaken.rule, mistaken.budget = rule, budget
                slips = check_table(worked, mistaken, partial=True)[0].slips
                if not slips and check_table(worked, method, partial=True)[0].slips:
                    return [name]
            for name, rule in variants if final.status is Status.INCORRECT else ():
                if equivalent(rule.explore(budget)[0], machine, machine.alphabet, budget):
                    return [name]
        return []

    def nfa_union(self) -> Verdict:
        worked = self.worked(sets=True)
        if worked is None:
            return self.bare()
        machine, (first, second) = worked.machine, self.machines
        final = self.final(machine)
        wrong = final.status is Status.INCORRECT
        work = check_nfa_union(worked, first, second, self.budget, wrong=wrong)
        if (work is None or work.slips) and self.is_given(machine):
            return handed_back(final)
        merged = wrong and equivalent(
            merged_starts(first, second), machine, first.alphabet, self.budget
        )
        mistakes = ["merges starts"] * merged
        # A right NFA is all that is asked where work is optional, and Λ-edges are a fault of form.
        if not wrong and (self.construction.work == "optional" or machine.kind > Kind.NFA):
            return self.conclude(final, Findings())
        if work is None:
            return self.without_work(final, mistakes)
        work.mistakes += mistakes
        return self.conclude(final, work, machine)

    def from_regex(self, regex: Regex) -> Verdict:
        if self.is_file:
            worked = self.worked()
            parts = [Part(None, worked, 0)] if worked else []
        else:
            parts = read_stages(self.source)
        if not parts:
            return self.bare()
        last = parts[-1].worked
        final = self.final(last.machine)
        meanings = [row.meaning or row.name for row in last.rows]
        stated = sum(bool(row.meaning) or not row.name.is_word for row in last.rows)
        if (
            len(parts) == 1
            and stated >= len(meanings) - 2
            and any(len(m.words) > 1 for m in meanings)
        ):
            return self.conclude(replace(final, flags=(*final.flags, _UNSEEN)), Findings())
        if len(parts) == 1 and not is_basic(regex):
            return self.without_work(final)
        check = StagesCheck(self.problem, regex, self.budget, hints=not self.verdicts_only)
        return self.conclude(final, check.run(parts), last.machine)

    def to_regex(self) -> Verdict:
        machine, source = self.machines[0], self.source
        check: EliminationCheck | RijkCheck
        if self.is_file:
            return self.bare()
        if self.name == "rijk":
            if not (cells := read_cells(source, len(machine.names))):
                return self.bare()
            if not cells.values and cells.answer:
                return self.without_work(self.final(cells.answer))
            check = RijkCheck(source, machine, self.budget)
            answer = check.run(cells)
        else:
            if not (steps := read_elimination(source)):
                return self.bare()
            if not any(graph.labels for graph in steps.graphs) and steps.answer:
                final = self.final(steps.answer)
                return self.without_work(final, self.regex_mistakes(steps.answer, final))
            check = EliminationCheck(source, machine, self.budget)
            answer = check.run(steps, self.construction.order)
        final, work = self.final(answer), check.work
        if answer and work.slips and not work.mistakes:
            work.mistakes += self.regex_mistakes(answer, final)
        return self.conclude(final, work)

    def closures(self) -> Verdict:
        machine, points = self.machines[0], self.problem.points
        with suppress(NotationError):
            if self.is_given(read(self.text, machine.alphabet, self.problem.syntax).description):
                return handed_back(Verdict(status=Status.INCORRECT, score=0, points=points))
        if self.is_file:
            raise NotationError(
                f"this is a file. {instruction(self.construction, machine.alphabet)}"
            )
        work = check_closures(self.source, machine, self.budget)
        status = Status.INCORRECT if work.slips else Status.CORRECT
        score = 0 if work.slips else points
        return self.conclude(Verdict(status=status, score=score, points=points), work)
