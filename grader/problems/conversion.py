"""Any description as any other kind, by the constructions where their steps are wanted."""

from contextlib import nullcontext, suppress

from grader.automata import (
    Budget,
    BudgetError,
    Description,
    Kind,
    Machine,
    Regex,
    minimal_fa,
    to_nfa,
)
from grader.automata.constructions import nfas, rules
from grader.automata.constructions.elimination import eliminate, prepare
from grader.automata.drawn import as_machine
from grader.notation import Syntax, write_table
from grader.problems.construction import typeable
from grader.problems.problem import Problem
from grader.problems.solution import Solution, Solver, Step


class Converter(Solver):
    """Without `steps`, a faster way to the same language may be taken."""

    def __init__(
        self, alphabet: str, syntax: Syntax, budget: Budget, *, steps: bool, by_nfas: bool = False
    ) -> None:
        super().__init__(alphabet, syntax, budget)
        self.steps, self.by_nfas = steps, by_nfas

    def to_fa(self, source: Description) -> Solution:
        if isinstance(source, Machine) and source.kind is Kind.FA:
            return _alone(source)
        if isinstance(source, Regex) and self.steps:
            solution = self.from_regex(source, by_nfas=self.by_nfas)
            return solution._replace(answer=solution.steps[-1].text)
        if isinstance(source, Regex) or source.kind is Kind.GENERALISED_TG:
            first = self.to_nfa(source)
            return self._then(first, self.to_fa(first.result))
        solution = self.subset(typeable(source))
        return solution if self.steps else _alone(_machine(solution))

    def to_minimal(self, source: Description) -> Solution:
        if self.steps:
            first = self.to_fa(source)
            return self._then(first, self.minimize(typeable(_machine(first))))
        nfa = to_nfa(source, self.alphabet, self.budget)
        return _alone(as_machine(minimal_fa(nfa, self.budget)))

    def to_nfa(self, source: Description) -> Solution:
        steps: list[Step] = []
        if isinstance(source, Regex) or source.kind is Kind.GENERALISED_TG:
            result = nfas.plain_nfa(source, self.alphabet, self.budget)
            note = "There is a state for each place in a regex where a letter is read next."
        elif source.kind <= Kind.NFA:
            return _alone(source)
        else:
            steps, letters = self.to_letters(typeable(source))
            result = rules.without_lambdas(letters, self.budget)
            note = "Each state takes over the edges and the final mark of all in its Λ-closure."
        text = write_table(result)
        return Solution([*steps, Step("An NFA", note, text, result)], result, text)

    def to_regex(self, source: Description) -> Solution:
        if isinstance(source, Regex):
            simple = self.rules.shortest(self.rules.simplify(source))
            result = simple if simple.size < source.size else source
            return Solution([], result, self.text(result))
        if self.steps:
            solution = self.eliminate(typeable(source))
            return solution._replace(answer=solution.steps[-1].text)
        graph = prepare(typeable(source), self.rules)
        result = eliminate(graph, (), self.rules)[-1][1].answer
        return Solution([], result, self.text(result))

    def to_drawing(self, source: Description) -> Solution:
        """A machine as it is. A regex as its minimal FA, unless an NFA is much smaller."""
        if isinstance(source, Machine):
            return _alone(source)
        nfa = self.to_nfa(source)
        with suppress(BudgetError):
            budget = Budget(self.budget.left // 10)
            dfa = minimal_fa(to_nfa(source, self.alphabet, budget), budget)
            if len(dfa.table) <= len(_machine(nfa).names) + 2:
                return self.to_minimal(source)
        return nfa

    @staticmethod
    def _then(first: Solution, second: Solution) -> Solution:
        return second._replace(steps=first.steps + second.steps)


def solve(problem: Problem) -> Solution:
    """For a plain problem, the reference in the form that is asked for."""
    budget = Budget(10 * problem.budget)
    converter = Converter(problem.alphabet, problem.syntax, budget, steps=False)
    if problem.construction:
        return converter.solve(problem.construction)
    key, form = problem.key, problem.form
    if key is None:
        raise ValueError("a problem from a pack has no reference to solve it from")
    steps = []
    if isinstance(key, Regex):
        steps.append(Step("A regex", "", converter.text(key)))
    else:
        steps.append(Step("A machine", "", write_table(key, syntax=problem.syntax), key))
    if not form.faults(key, budget):
        return Solution(steps, key, steps[0].text)
    if isinstance(key, Machine):
        regex = converter.to_regex(key)
        return regex._replace(
            steps=[*steps, Step("A regex", "By state elimination.", regex.answer)]
        )
    options = [] if form.answer == "fa" else [_machine(converter.to_nfa(key))]
    with suppress(BudgetError) if options else nullcontext():
        minimal = _machine(converter.to_minimal(key))
        options.insert(0, minimal if form.answer == "fa" and not form.partial else _live(minimal))
    best = min(options, key=lambda machine: len(machine.names))
    faults = " ".join(fault.text for fault in form.faults(best, Budget(problem.budget)))
    note = faults and f"{faults} Give the problem a machine for its reference."
    text = write_table(best)
    return Solution([*steps, Step("A machine", note, text, best)], best, text)


def _live(minimal: Machine) -> Machine:
    leaves = {source for source, _, target in minimal.edges if source != target}
    return nfas.restricted(minimal, leaves | minimal.finals | minimal.starts)


def _alone(machine: Machine) -> Solution:
    return Solution([], machine, write_table(machine))


def _machine(solution: Solution) -> Machine:
    assert isinstance(solution.result, Machine)
    return solution.result
