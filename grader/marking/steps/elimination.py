"""Checks state elimination, graph by graph and edge by edge."""

from dataclasses import replace

from grader.automata import Regex
from grader.automata.constructions import elimination
from grader.automata.constructions.elimination import (
    Bypass,
    Graph,
    Labels,
    prepare,
)
from grader.automata.regex import EMPTY
from grader.marking.steps.findings import Slip
from grader.marking.steps.labels import LabelCheck
from grader.marking.steps.wording import BYPASS
from grader.notation import shorten
from grader.notation.steps.graphs import Drawn, Elimination

_ENDS = "The start must have no edge into it, and the one final state no edge out of it."


class EliminationCheck(LabelCheck):
    """`graph` is the student's own so far, `written` its labels as typed, and `ideal` what it
    would be had there been no slip.
    """

    def run(self, read: Elimination, order: tuple[str, ...]) -> Regex | None:
        """Fills `work`, and gives the final answer if there is one."""
        work, (first, *steps) = self.work, read.graphs
        while steps and not steps[-1].labels:  # headings that were never filled in
            steps.pop()
        self._prepare(first, read.graphs)
        skipped = 0
        for drawn in steps:
            skipped += self._remove(drawn)
        left, answer = self.graph.inner, read.answer
        rest = elimination.eliminate(self.graph, (), self.rules) if left else []
        before = [self.graph, *(graph for _, graph in rest)]
        undone = sum(len(list(g.bypasses(q))) for g, (q, _) in zip(before, rest, strict=False))
        if answer is None and undone:
            work.slips.append(Slip(f"The work stops with {left[0]} still to be removed."))
            work.steps, work.lost = work.steps + undone + 1, work.lost + undone + 1
            work.most = work.most if steps else (0, "no state has been removed")
        elif answer is None:
            answer = before[-1].answer
        else:
            # The answer itself may stand for the last removal.
            skipped += max(len(left) - 1, 0) * bool(undone)
            ends = self.graph.start, self.graph.final
            own = before[-1].answer if self.sound else self.graph.machine(self.machine.alphabet)
            bypass = dict(self._as_typed().bypasses(left[0])).get(ends) if len(left) == 1 else None
            if not self.check_answer(answer, read.answer_offset, own) and bypass:
                self.name_mistake(answer, bypass, returns=False)
        if skipped:
            work.shown = max(1 - skipped / max(len(self.machine.names) - 1, 1), 0)
            work.lacks.append("Show the graph after each removal, one state at a time.")
        taken = [
            state
            for state in [*(q for drawn in steps for q in drawn.removed), *left]
            if state in order
        ]
        if len(left) < 2 and taken != [state for state in order if state in taken]:
            work.shown = 0
            work.lacks.append(f"The states were to be removed in the order {', '.join(order)}.")
        return answer

    def _as_typed(self) -> Graph:
        return replace(self.graph, labels=self.graph.labels | self.written)

    def _ends(self, graphs: list[Drawn]) -> tuple[str, str]:
        """The student's names for the start and the final, which are new states if they can be."""
        machine, edges = self.machine, [ends for graph in graphs for ends in graph.labels]
        found = []
        for side, marked in enumerate((machine.starts, machine.finals)):
            declared = [name for graph in graphs for name in (graph.starts, graph.finals)[side]]
            other = {ends[1 - side] for ends in edges}
            new = [n for n in declared if n not in machine.names]
            new += [e[side] for e in edges if e[side] not in (*machine.names, *other)]
            old = [machine.names[state] for state in sorted(marked)]
            gone = {name for graph in graphs for name in graph.removed}
            # With the first graph left out, a new end need never be mentioned.
            unfit = any(edge[2 - 2 * side] in marked for edge in machine.edges)
            if unfit and len(old) == 1 and not declared and not graphs[0].labels:
                old = []
            found.append(next(iter(new + [name for name in old if name not in gone]), ""))
        return found[0], found[1]

    def _prepare(self, first: Drawn, graphs: list[Drawn]) -> None:
        machine = self.machine
        start, final = self._ends(graphs)
        self.graph = self.ideal = graph = prepare(machine, self.rules, start, final)
        self.written: Labels = {}
        self.work.steps += 1
        self.sound = not any(q == graph.start or p == graph.final for p, q in graph.labels)
        for name, marked in ((start, machine.starts), (final, machine.finals)):
            self.sound &= name not in machine.names or len(marked) == 1
        if not self.sound or graph.start == graph.final:
            self.sound = False
            where = "The graph needs a new start state or a new final state."
            self.work.add(Slip(where, _ENDS, offset=min(first.offsets.values(), default=None)))
        mentioned = {name for ends in first.labels for name in ends} - set(machine.names)
        given = {ends: label for ends, label in graph.labels.items() if not mentioned & set(ends)}
        think = "Join parallel edges with a union, and link the new start and final by Λ-edges."
        self._compare(first, given, "Before any removal", think, {})

    def _remove(self, drawn: Drawn) -> int:
        """How many of the removals under this heading are not shown."""
        if stray := [state for state in drawn.removed if state not in self.graph.inner]:
            left = ", ".join(self.graph.inner) or "none"
            message = f"{shorten(stray[0])} cannot be removed here. The states to remove: {left}."
            raise self.source.error(drawn.offset, message)
        kept = {e: r for e, r in self.graph.labels.items() if not set(e) & set(drawn.removed)}
        bypasses: dict[tuple[str, str], Bypass] = {}
        for state in dict.fromkeys(drawn.removed):
            bypasses = dict(self._as_typed().bypasses(state))
            self.work.steps += len(bypasses) * bool(drawn.labels)
            was_ideal = self.ideal is self.graph
            self.graph = self.graph.without(state, self.rules)
            self.ideal = self.graph if was_ideal else self.ideal.without(state, self.rules)
            self.written = {e: r for e, r in self.written.items() if state not in e}
        if not drawn.labels and bypasses:
            self.written = {e: r for e, r in self.written.items() if e not in bypasses}
            return len(drawn.removed)
        self._compare(drawn, kept, f"After removing {drawn.removed[-1]}", BYPASS, bypasses)
        return len(drawn.removed) - 1

    def _compare(
        self, drawn: Drawn, kept: Labels, when: str, think: str, made: dict[tuple[str, str], Bypass]
    ) -> None:
        """`kept` holds the labels that stay as they were where the student leaves them out."""
        graph, labels, slips = self.graph, dict(kept), len(self.work.slips)
        states = {graph.start, graph.final, *graph.inner}
        for ends in dict.fromkeys([*drawn.labels, *graph.labels]):
            where = f"{when}, the edge from {shorten(ends[0])} to {shorten(ends[1])}"
            offset = drawn.offsets.get(ends, drawn.offset)
            label, expected = drawn.labels.get(ends, kept.get(ends, EMPTY)), graph.labels.get(ends)
            if not states.issuperset(ends):
                stray = shorten(next(name for name in ends if name not in states))
                self.work.add(
                    Slip(f"{where} is wrong.", f"There is no state {stray} now.", "", offset)
                )
                continue
            if ends in drawn.labels:
                self.written[ends], labels[ends] = label, self.rules.simplify(label)
            if self.same(label, expected or EMPTY):
                continue
            if self.ideal is graph or not self.same(label, self.ideal.labels.get(ends, EMPTY)):
                fault = "wrong" if ends in drawn.labels else "missing"
                self.slip(f"{where} is {fault}.", think, expected or EMPTY, offset)
                if ends in made:
                    self.name_mistake(label, made[ends], returns=ends[0] == ends[1])
        self.sound &= not any(q == graph.start or p == graph.final for p, q in labels)
        was_ideal = self.ideal is graph and len(self.work.slips) == slips
        self.graph = replace(graph, labels={e: r for e, r in labels.items() if r is not EMPTY})
        self.ideal = self.graph if was_ideal else self.ideal
