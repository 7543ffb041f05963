"""Minimisation: a state is a class of old states that no word tells apart."""

from collections.abc import Iterable
from dataclasses import replace

from grader.automata import Budget, Description, Edge, Machine
from grader.automata.bits import bit_set, image
from grader.automata.constructions.partition import refine
from grader.automata.constructions.rules import side_by_side
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.common.to_machine import WithMeanings
from grader.marking import Form
from grader.marking.steps.method import Advice, Method
from grader.notation import write_table
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.writer import write_set


class _ClassesMethod(Method):
    """Checks classes. A wrong one is one slip, and its row may then follow any of its members."""

    advice = Advice(
        meaning="A state here is a class of old states that no word tells apart.",
        start="Which class holds the old start?",
        final="Are the members of this class final?",
        cell="Follow the letter from one member, and find the class that it arrives in.",
    )
    one_row_for_each_meaning = True

    def __init__(self, given: Machine, budget: Budget) -> None:
        super().__init__((given,), side_by_side(given), budget)
        refinement = refine(given, budget)
        self.classes = refinement.rounds[-1]
        members = {refinement.class_of[group[0]]: bit_set(group) for group in self.classes}
        self.whole = [members.get(number, 0) for number in refinement.class_of]
        self.strays = bit_set(q for q, whole in enumerate(self.whole) if not whole)
        self.live = sum(members.values())

    def size(self) -> int:
        return len(self.classes)

    def follow(self, meaning: int, column: int) -> int:
        moved = super().follow(meaning, column)
        return image(moved, self.whole) | moved & self.strays

    @property
    def start(self) -> int:
        return image(self.rule.start, self.whole)

    def agrees(self, expected: int, meaning: int) -> bool:
        return bool(expected & (meaning | image(meaning, self.whole)))

    def may_be_final(self, meaning: int, final: bool) -> bool:
        return bool(meaning & (self.rule.finals if final else ~self.rule.finals))

    def flaw(self, meaning: int) -> tuple[str, str] | None:
        live = meaning & self.live
        if not live:
            return "holds no state that can be reached", "Drop it."
        whole = self.whole[(live & -live).bit_length() - 1]
        fix = f"One class is {self.show(whole)}."
        if image(meaning, self.whole) != whole or meaning & self.strays:
            return "holds states that some word tells apart", fix
        return None if live == whole else ("is only a part of a class", fix)


class Minimize(WithMeanings):
    name = "minimize"
    synonyms = ("minimise",)
    position = 11
    form = Form(answer="fa", minimal=True)
    task = "Build the minimal FA, whose states are classes of old states."

    @classmethod
    def result(cls, given: tuple[Machine, ...], budget: Budget) -> Description:
        return given[0]

    @classmethod
    def method(cls, machines: tuple[Machine, ...], budget: Budget) -> Method:
        return _ClassesMethod(machines[0], budget)

    def is_bare_copy(self, table: AnnotatedMachine, budget: Budget) -> bool:
        # An FA that is minimal already leaves nothing to do.
        return False

    def work_out(self, solver: Solver) -> Solution:
        return solve_minimize(self.given[0], solver)

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Machine]:
        return [_with_twins(sampler.fa("q"), sampler)]

    def is_worth_doing(self, result: Description, sampler: Sampler) -> bool:
        # The given was drawn so that its minimal FA has the right size.
        return True


def solve_minimize(machine: Machine, solver: Solver) -> Solution:
    """Work out the minimal FA, by rounds of classes."""
    unreachable, rounds, _, table = refine(machine, solver.budget)

    def named(states: Iterable[int]) -> str:
        return write_set([machine.names[state] for state in states])

    note = (
        "Begin with the final states and the others. In each round, split a class whose "
        "members go to different classes on some letter. Stop when nothing splits."
    )
    if unreachable:
        note = f"No word reaches {named(unreachable)}, so leave that out. {note}"
    lines = [f"round {n}:  {' '.join(map(named, found))}" for n, found in enumerate(rounds)]
    text = write_table(table.machine, [write_set(members) for members in table.meanings])
    last = Step("The minimal FA", "Each class becomes one state.", text, table.machine)
    return Solution.ending_in_table([Step("The classes", note, "\n".join(lines)), last])


def _with_twins(machine: Machine, sampler: Sampler) -> Machine:
    """Double some of a machine's states, in an order that hides which."""
    rng, size = sampler.rng, sampler.size
    doubled = [*range(1, size), *rng.choices(range(size), k=1 + size // 2)]
    old = [0, *rng.sample(doubled, len(doubled))]
    copies = [[new for new, q in enumerate(old) if q == state] for state in range(size)]
    edges = tuple(
        Edge(new, label, rng.choice(copies[target]))
        for new, state in enumerate(old)
        for source, label, target in machine.edges
        if source == state
    )
    names = tuple(f"q{new + 1}" for new in range(len(old)))
    finals = frozenset(new for new, state in enumerate(old) if state in machine.finals)
    return replace(machine, names=names, finals=finals, edges=edges)


KIND = Minimize
