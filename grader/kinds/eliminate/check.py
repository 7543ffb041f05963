"""Checks state elimination, graph by graph and edge by edge."""

from dataclasses import replace

from grader.automata import Regex
from grader.automata.constructions.elimination import Bypass, Graph, Labels, eliminate, prepare
from grader.automata.regex import EMPTY
from grader.kinds.eliminate.graphs import Drawn
from grader.kinds.eliminate.reading import Elimination
from grader.marking.steps.bypasses import ADVICE
from grader.marking.steps.findings import Slip
from grader.marking.steps.labels import LabelCheck
from grader.notation import shorten

_ENDS = "The start must have no edge into it, and the one final state no edge out of it."


class EliminationCheck(LabelCheck):
    """Follows the student's graphs.

    `graph` is their own so far, `written` its labels as typed, and `ideal` what it would be had
    there been no slip. It is `sound` while nothing enters its start or leaves its final.
    """

    def run(self, steps: Elimination, order: tuple[str, ...]) -> Regex | None:
        """Fill in `findings`, and give the final answer if there is one."""
        self._prepare(steps)
        skipped = sum(map(self._remove, steps.removals))
        left, findings = self.graph.inner, self.findings
        rest = eliminate(self.graph, (), self.simplifier)
        graphs = [self.graph, *(graph for _, graph in rest)]
        undone = sum(len(list(g.bypasses(q))) for g, (q, _) in zip(graphs, rest, strict=False))
        answer = steps.answer
        if answer is not None:
            self._check_ending(answer, steps.answer_offset, graphs[-1].answer)
            if undone:  # the answer itself may stand for the last removal
                skipped += len(left) - 1
        elif undone:
            findings.slips.append(Slip(f"The work stops with {left[0]} still to be removed."))
            findings.steps += undone + 1
            findings.lost += undone + 1
            if not steps.removals:
                findings.most = 0, "no state has been removed"
        else:
            answer = graphs[-1].answer
        if skipped:
            findings.shown = max(1 - skipped / max(len(self.machine.names) - 1, 1), 0)
            findings.lacks.append("Show the graph after each removal, one state at a time.")
        if len(left) < 2:
            self._check_order(
                [*(q for drawn in steps.removals for q in drawn.removed), *left], order
            )
        return answer

    def _check_ending(self, answer: Regex, offset: int | None, from_own_graph: Regex) -> None:
        graph = self.graph
        own = from_own_graph if self.sound else graph.machine(self.machine.alphabet)
        if not self.check_answer(answer, offset, own) and len(graph.inner) == 1:
            bypasses = dict(self._as_typed().bypasses(graph.inner[0]))
            if bypass := bypasses.get((graph.start, graph.final)):
                self.name_mistake(answer, bypass, returns=False)

    def _check_order(self, removed: list[str], order: tuple[str, ...]) -> None:
        taken = [state for state in removed if state in order]
        if taken != [state for state in order if state in taken]:
            self.findings.shown = 0
            listed = ", ".join(order)
            self.findings.lacks.append(f"The states were to be removed in the order {listed}.")

    def _as_typed(self) -> Graph:
        return replace(self.graph, labels=self.graph.labels | self.written)

    def _prepare(self, steps: Elimination) -> None:
        """Check the graph before any removal."""
        machine, first, start, final = self.machine, steps.first, steps.start, steps.final
        self.graph = self.ideal = graph = prepare(machine, self.simplifier, start, final)
        self.written: Labels = {}
        self.findings.steps += 1
        self.sound = not any(q == graph.start or p == graph.final for p, q in graph.labels)
        for name, marked in ((start, machine.starts), (final, machine.finals)):
            self.sound &= name not in machine.names or len(marked) == 1
        if not self.sound or graph.start == graph.final:
            self.sound = False
            where = "The graph needs a new start state or a new final state."
            self.findings.add(Slip(where, _ENDS, offset=min(first.offsets.values(), default=None)))
        mentioned = {name for ends in first.labels for name in ends} - set(machine.names)
        given = {ends: label for ends, label in graph.labels.items() if not mentioned & set(ends)}
        think = "Join parallel edges with a union, and link the new start and final by Λ-edges."
        self._compare(first, given, "Before any removal", think, {})

    def _remove(self, drawn: Drawn) -> int:
        """Check the graph under one heading. Returns how many of its removals are not shown."""
        kept = {e: r for e, r in self.graph.labels.items() if not set(e) & set(drawn.removed)}
        bypasses: dict[tuple[str, str], Bypass] = {}
        for state in dict.fromkeys(drawn.removed):
            bypasses = dict(self._as_typed().bypasses(state))
            if drawn.labels:
                self.findings.steps += len(bypasses)
            was_ideal = self.ideal is self.graph
            self.graph = self.graph.without(state, self.simplifier)
            self.ideal = self.graph if was_ideal else self.ideal.without(state, self.simplifier)
            self.written = {e: r for e, r in self.written.items() if state not in e}
        if not drawn.labels and bypasses:
            self.written = {e: r for e, r in self.written.items() if e not in bypasses}
            return len(drawn.removed)
        self._compare(drawn, kept, f"After removing {drawn.removed[-1]}", ADVICE, bypasses)
        return len(drawn.removed) - 1

    def _compare(
        self, drawn: Drawn, kept: Labels, when: str, think: str, made: dict[tuple[str, str], Bypass]
    ) -> None:
        """Check each label of a graph, and carry on from the student's own.

        `kept` holds the labels that stay as they were where the student leaves them out.
        """
        graph, labels, slips = self.graph, dict(kept), len(self.findings.slips)
        states = {graph.start, graph.final, *graph.inner}
        for ends in dict.fromkeys([*drawn.labels, *graph.labels]):
            where = f"{when}, the edge from {shorten(ends[0])} to {shorten(ends[1])}"
            offset = drawn.offsets.get(ends, drawn.offset)
            label, expected = drawn.labels.get(ends, kept.get(ends, EMPTY)), graph.labels.get(ends)
            if not states.issuperset(ends):
                stray = shorten(next(name for name in ends if name not in states))
                self.findings.add(
                    Slip(f"{where} is wrong.", f"There is no state {stray} now.", "", offset)
                )
                continue
            if ends in drawn.labels:
                self.written[ends], labels[ends] = label, self.simplifier.simplify(label)
            if self.same(label, expected or EMPTY):
                continue
            if self.ideal is graph or not self.same(label, self.ideal.labels.get(ends, EMPTY)):
                fault = "wrong" if ends in drawn.labels else "missing"
                self.slip(f"{where} is {fault}.", think, expected or EMPTY, offset)
                if ends in made:
                    self.name_mistake(label, made[ends], returns=ends[0] == ends[1])
        self.sound &= not any(q == graph.start or p == graph.final for p, q in labels)
        was_ideal = self.ideal is graph and len(self.findings.slips) == slips
        self.graph = replace(graph, labels={e: r for e, r in labels.items() if r is not EMPTY})
        self.ideal = self.graph if was_ideal else self.ideal
