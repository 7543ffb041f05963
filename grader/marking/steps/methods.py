"""What each construction that is written as a table expects of a row."""

from dataclasses import replace

from grader.automata import Budget, Machine
from grader.automata.bits import bit_set, image
from grader.automata.constructions import rules
from grader.automata.constructions.nfas import split_words
from grader.automata.constructions.partition import refine
from grader.marking.steps.meanings import Interpretation, OldStates
from grader.marking.steps.wording import ADVICE
from grader.notation import shorten
from grader.notation.writer import write_set


class Method:
    """A meaning is a set of old states. Those in `hidden` have no name that a student could know:
    they lie inside the words of a TG.
    """

    def __init__(self, name: str, machines: tuple[Machine, ...], budget: Budget) -> None:
        self.name = name
        self.advice = ADVICE[name]
        self.machines = machines
        self.budget = budget
        names = [state for machine in machines for state in machine.names]
        self.old = OldStates(names, len(machines[0].names) * (len(machines) - 1), budget)
        self.rule = self._rule()
        self.adds_states = name == "subset" and self.machines != machines
        self.hidden = self.adds_states * ((1 << len(self.rule.names)) - (1 << len(names)))

    def _rule(self) -> rules.Rule:
        first = self.machines[0]
        if self.name == "subset":
            # Joining the starts is no more than beginning in all of them.
            split = split_words(replace(first, starts=frozenset({0})), share=True)
            self.machines = (replace(split, starts=first.starts),)
            return rules.subset(self.machines[0], self.budget)
        if self.name == "closure" and first.starts <= first.finals:
            return rules.restarting(first)  # the old start can serve as the new one
        return rules.RULES.get(self.name, rules.side_by_side)(*self.machines)

    def size(self) -> int:
        """How many rows the right table has."""
        return len(self.rule.explore(self.budget)[1])

    def readings(self, words: tuple[str, ...], *, start: bool, flip: bool) -> list[Interpretation]:
        joins = self.name == "subset" and len(self.machines[0].starts) > 1
        own = self.adds_states or (start and (joins or self.name == "closure"))
        found = self.old.readings(words, own=own, flip=flip)
        if self.name in ("union", "intersection"):
            firsts = (1 << self.old.first) - 1
            return [r for r in found if r.states.bit_count() == 2 and r.states & firsts]
        if start and self.name == "closure":
            old = bit_set(self.machines[0].starts)
            return [r if r.states & ~old else Interpretation(self.rule.start) for r in found]
        if start and joins:
            # The student's own start, with or without the old ones that it leads to.
            found += [Interpretation(self.rule.start) for r in found if not r.states]
        return found

    def fits(self, reading: Interpretation, meaning: int, *, start: bool) -> bool:
        if not self.adds_states and not reading.own:
            return reading.states == meaning
        named = bool(meaning & self.hidden) == bool(reading.own) or (start and bool(reading.own))
        return reading.states == meaning or (named and reading.states == meaning & ~self.hidden)

    def follow(self, meaning: int, column: int) -> int:
        self.budget.spend(1 + meaning.bit_count())
        return self.rule.follow(meaning, column)

    @property
    def start(self) -> int:
        return self.rule.start

    def agrees(self, expected: int, meaning: int) -> bool:
        return expected == meaning

    def may_be_final(self, meaning: int, final: bool) -> bool:
        return self.rule.is_final(meaning) == final

    def flaw(self, meaning: int) -> tuple[str, str] | None:
        """Why no row should mean this, however it is reached, and how to put it right."""
        return None

    def is_dead(self, meaning: int) -> bool:
        return not replace(self.rule, start=meaning).explore(self.budget)[0].finals

    def show(self, meaning: int) -> str:
        names = self.rule.members(meaning & ~self.hidden)
        if self.old.first:
            return shorten(" or ".join(names), 80)
        inside = (meaning & self.hidden).bit_count()
        if inside:
            names = (*names, f"{inside} of the states inside words")
        return shorten(write_set(names), 80)


class Classes(Method):
    """Minimisation. A wrong class is one slip, and its row may then follow any of its members."""

    def __init__(self, machine: Machine, budget: Budget) -> None:
        super().__init__("minimize", (machine,), budget)
        refinement = refine(machine, budget)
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


def method_for(name: str, machines: tuple[Machine, ...], budget: Budget) -> Method:
    return Classes(machines[0], budget) if name == "minimize" else Method(name, machines, budget)
