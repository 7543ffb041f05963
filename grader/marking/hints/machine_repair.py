"""The fewest edits, up to two, that give a machine the reference's language.

Every repair must hold an edit that touches the run of any one wrong word, so the first of two edits
is sought along the shortest. The last edit must touch the run of every wrong sample at once, which
leaves very few for the exact check.
"""

from collections.abc import Iterator

from grader.automata import Budget, Edge, Kind, Machine, Regex
from grader.marking.form import MACHINE_KINDS, Fault
from grader.marking.goal import Goal
from grader.marking.hints.flow import Flow
from grader.marking.hints.machine_edits import Edit
from grader.marking.hints.reference import Checker
from grader.marking.hints.repair import Repair

_LONGEST_NEW_WORD = 6


class MachineSearch:
    """Searches for a repair of one machine.

    One that also has the right form is preferred, and none may spoil a right form. `lacking` is a
    wrongly rejected word, whose pieces may label a new edge of a TG.
    """

    def __init__(self, goal: Goal, machine: Machine, checker: Checker, lacking: str) -> None:
        self.goal, self.machine, self.checker = goal, machine, checker
        self.kind = max(MACHINE_KINDS.get(goal.form.answer, Kind.TG), machine.kind)
        self.complete = self.kind is Kind.FA and not goal.form.partial
        labels: list[str | Regex] = list(machine.alphabet)
        labels += [""] if self.kind >= Kind.NFA_LAMBDA else []
        labels += [edge.label for edge in machine.edges]
        self.labels = list(dict.fromkeys(labels))
        self.words = [
            lacking[begin : begin + size]
            for size in range(2, _LONGEST_NEW_WORD + 1 if self.kind >= Kind.TG else 0)
            for begin in range(len(lacking) - size + 1)
        ]
        self.fallback: Repair | None = None

    def search(self, edits: int, budget: Budget) -> Repair | None:
        """Find a repair of so many edits.

        On a BudgetError, `fallback` may still hold one that leaves the form wrong.
        """
        form = self.goal.form
        was_in_form = not form.faults(self.machine, budget)
        for steps in self._candidates(edits, budget):
            last, before = steps[-1]
            result = last.apply(before)
            flow = Flow(result, self.checker.samples, budget)
            if flow.surplus or flow.lacking:
                continue
            faults = form.faults(result, budget)
            if faults and (was_in_form or self.fallback):
                continue
            if self.checker.is_right(result, budget):
                self.fallback = self._repair(steps, faults)
                if not faults:
                    break
        return self.fallback

    def _repair(self, steps: list[tuple[Edit, Machine]], faults: list[Fault]) -> Repair:
        drawn = len(self.machine.names)
        places = dict.fromkeys(edit.where(before, drawn) for edit, before in steps)
        where = "look at " + " and at ".join(place for place in places if place)
        if any(edit.adds_state for edit, _ in steps):
            where += ", and think of adding a state"
        how = "; then ".join(edit.how(before, self.goal.syntax) for edit, before in steps)
        return Repair(len(steps), f"{where}.", f"{how}.", faults)

    def _candidates(self, edits: int, budget: Budget) -> Iterator[list[tuple[Edit, Machine]]]:
        machine = self.machine
        if edits == 1:
            labels = list(dict.fromkeys(self.labels + self.words))
            yield from ([(edit, machine)] for edit in self._last(machine, labels, budget))
            return
        for first in self._first(budget):
            budget.spend(2 * len(machine.edges))
            halfway = first.apply(machine)
            for last in self._last(halfway, self.labels, budget):
                yield [(first, machine), (last, halfway)]

    def _first(self, budget: Budget) -> Iterator[Edit]:
        """The edits that touch the first wrong sample."""
        machine, samples = self.machine, self.checker.samples
        flow = Flow(machine, samples, budget)
        wrong = flow.surplus or flow.lacking
        word, accepted = wrong & -wrong, bool(flow.surplus)
        states, fresh = range(len(machine.names)), len(machine.names)
        used = [
            edge
            for edge in machine.edges
            if samples.touched(flow.across(edge) & (flow.finish[edge.target] if accepted else -1))
            & word
        ]
        for state in states:
            if flow.reach[state] & word and (state in machine.finals) == accepted:
                yield Edit(flip=state)
        for start in sorted(machine.starts):
            yield Edit(old_start=start, new_start=fresh, copy=start)
        for edge in used:
            others = (edge._replace(target=state) for state in states if state != edge.target)
            yield from (Edit(old=edge, new=other) for other in others)
        yield from self._starts(machine)
        if accepted and not self.complete:
            yield from (Edit(old=edge) for edge in used)
        for edge in used:
            yield Edit(old=edge, new=edge._replace(target=fresh), copy=edge.target)
            yield Edit(old=edge, new=edge._replace(target=fresh), loops=machine.alphabet)
        if accepted:
            return
        for state, label in self._open_places(machine, self.labels):
            if samples.touched(flow.across(Edge(state, label, state))) & word:
                yield from (Edit(new=Edge(state, label, target)) for target in states)
                for loops in ("", machine.alphabet):
                    yield Edit(new=Edge(state, label, fresh), loops=loops)

    def _last(self, machine: Machine, labels: list[str | Regex], budget: Budget) -> Iterator[Edit]:
        """The edits that may put every sample right."""
        samples = self.checker.samples
        flow = Flow(machine, samples, budget)
        if not flow.surplus and not flow.lacking:
            # Whatever is still wrong has to be among the samples before they can point to it.
            if not self.checker.is_right(machine, budget):
                yield from self._last(machine, labels, budget)
            return
        wrong = flow.surplus | flow.lacking
        for state, places in enumerate(flow.reach):
            if not wrong & ~places and not (
                flow.lacking if state in machine.finals else flow.surplus
            ):
                yield Edit(flip=state)
        budget.spend(3 * len(machine.edges))
        for edge in machine.edges:
            crossed = flow.across(edge)
            if not wrong & ~samples.touched(crossed) and not (
                flow.surplus and flow.surplus & ~samples.touched(crossed & flow.finish[edge.target])
            ):
                yield from self._instead(edge, Flow(machine, samples, budget, without=edge))
        for edit in self._starts(machine):
            accepting = 0
            for start in machine.starts - {edit.old_start} | {edit.new_start}:
                accepting |= 0 if start is None else flow.finish[start]
            if samples.touched(accepting & samples.starts) == samples.wanted:
                yield edit
        if not flow.surplus:
            for state, label in self._open_places(machine, labels):
                yield from (Edit(new=new) for new in _helpful(state, label, flow))

    def _instead(self, edge: Edge, rest: Flow) -> Iterator[Edit]:
        if rest.surplus:
            return
        if not rest.lacking and not self.complete:
            yield Edit(old=edge)
        for new in _helpful(edge.source, edge.label, rest):
            if new != edge:
                yield Edit(old=edge, new=new)
        if not rest.lacking:
            dead = edge._replace(target=len(rest.machine.names))
            yield Edit(old=edge, new=dead, loops=rest.machine.alphabet)

    def _starts(self, machine: Machine) -> Iterator[Edit]:
        others = [state for state in range(len(machine.names)) if state not in machine.starts]
        for start in sorted(machine.starts):
            yield from (Edit(old_start=start, new_start=state) for state in others)
            if len(machine.starts) > 1:
                yield Edit(old_start=start)
        if self.kind >= Kind.TG:
            yield from (Edit(new_start=state) for state in others)

    def _open_places(
        self, machine: Machine, labels: list[str | Regex]
    ) -> Iterator[tuple[int, str | Regex]]:
        """Where an edge may be added, gaps first. A machine that has to be an FA gets no choice."""
        gaps = machine.gaps()
        yield from gaps
        if self.goal.form.answer != "fa" or self.machine.choices() or self.kind > Kind.NFA:
            filled = set(gaps)
            for label in labels:
                states = range(len(machine.names))
                yield from ((state, label) for state in states if (state, label) not in filled)


def _helpful(source: int, label: str | Regex, flow: Flow) -> Iterator[Edge]:
    """The edges from `source` that may win every lacking sample and add no surplus one."""
    samples = flow.samples
    flow.budget.spend(2)
    crossed = flow.across(Edge(source, label, source))
    if flow.lacking & ~samples.touched(crossed):
        return
    # A path may take the new edge again; it is after its last crossing that the old edges finish.
    later = samples.read(label, samples.onward(flow.reach[source]), flow.budget)
    flow.budget.spend(2 * len(flow.finish))
    for target, finish in enumerate(flow.finish):
        if not (
            flow.lacking & ~samples.touched(later & finish)
            or samples.touched(crossed & finish) & ~samples.wanted
        ):
            yield Edge(source, label, target)
