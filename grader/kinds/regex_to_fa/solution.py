"""Works out the FA for a regex from the inside out, by either of the two proofs."""

from dataclasses import replace

from grader.automata import Description, Machine, Regex, minimal_fa, to_nfa
from grader.automata.constructions import rules
from grader.automata.constructions.nfas import nfa_union
from grader.automata.drawn import as_machine
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.nfa_union import SUMMARY
from grader.kinds.regex_to_fa.parts import last_operation, operands
from grader.kinds.subset import subsets_step
from grader.kinds.union import Union
from grader.notation import write_table

_STEMS = "xypqrtuvw"


def solve_regex(regex: Regex, solver: Solver, *, by_nfas: bool = False) -> Solution:
    """Build a machine for each part, and last an FA for the whole. No part is built twice.

    `by_nfas` makes each union with a new start and then the subset construction.
    """
    builder = _Builder(solver, by_nfas=by_nfas)
    stack = [regex]
    while stack:
        node = stack[-1]
        solver.budget.spend(4 * node.size)
        if waiting := [part for part in operands(node) if part not in builder.machines]:
            stack += reversed(waiting)
            continue
        stack.pop()
        if node not in builder.machines:
            builder.build(node, last=not stack)
    return Solution(builder.steps, builder.machines[regex], "\n\n".join(builder.blocks))


class _Builder:
    """Gathers the `steps`, their `blocks` as a student types them, and a machine for each part."""

    def __init__(self, solver: Solver, *, by_nfas: bool) -> None:
        self.solver, self.budget, self.by_nfas = solver, solver.budget, by_nfas
        self.machines: dict[Regex, Machine] = {}
        self.steps: list[Step] = []
        self.blocks: list[str] = []
        self.stages = 0

    def build(self, node: Regex, *, last: bool) -> None:
        """Make the FA for a part whose operands have theirs."""
        part = self.solver.text(node)
        machines = tuple(self.machines[operand] for operand in operands(node))
        title, operation = f"An FA for {part}", last_operation(node)
        of_what = " and ".join(map(self.solver.text, operands(node)))
        origin = f"The {operation.name} of {of_what}."
        if not machines:
            fa = self._named(self._smallest(node), last=last)
            step = Step(title, "This machine can be written down at once.", write_table(fa), fa)
        elif self.by_nfas and operation is Union:
            nfa = nfa_union(*machines)
            self._add(
                part, Step(f"An NFA for {part}", f"{origin} {SUMMARY}", write_table(nfa), nfa)
            )
            self.stages += 1
            table = rules.subset(nfa, self.budget).table(self.budget)
            fa = self._named(table.machine, last=last)
            step = subsets_step(title, table._replace(machine=fa))
        else:
            table = operation.rule(machines).table(self.budget)
            fa = self._named(table.machine, last=last)
            step = operation.table_step(title, table._replace(machine=fa))
            step = step._replace(note=f"{origin} {step.note}")
        self._add(part, step)
        self.machines[node] = fa if last else self._merged(part, fa)
        self.stages += 1

    def _add(self, part: str, step: Step) -> None:
        self.steps.append(step)
        self.blocks.append(f"for {part}:\n{step.text}")

    def _merged(self, part: str, fa: Machine) -> Machine:
        """Merge equivalent states, without which each stage could be exponential in the last."""
        small = self._smallest(fa)
        if len(small.names) >= len(fa.names):
            return fa
        small = self._named(small, last=False, suffix="'")
        note = "Equivalent states are merged, to keep the next table short."
        self._add(part, Step(f"A smaller FA for {part}", note, write_table(small), small))
        return small

    def _smallest(self, description: Description) -> Machine:
        nfa = to_nfa(description, self.solver.alphabet, self.budget)
        return as_machine(minimal_fa(nfa, self.budget))

    def _named(self, machine: Machine, *, last: bool, suffix: str = "") -> Machine:
        """Give the states names that no other stage has."""
        laps, place = divmod(self.stages, len(_STEMS))
        stem = _STEMS[place] * (laps % 3 + 1) + (f"{laps // 3}_" if laps > 2 else "")
        numbers = range(1, len(machine.names) + 1)
        return replace(machine, names=tuple(f"{'z' if last else stem}{n}{suffix}" for n in numbers))
