"""Checks the machines that lead from a regex to an FA.

Each must have the language of its part of the regex, or the one that follows from the student's
own machines for the smaller parts. A table with meanings is also checked row by row.
"""

from itertools import permutations

from grader.automata import DFA, Description, Kind, Machine, Regex, minimal_fa, to_nfa
from grader.automata.constructions.elimination import regex_of
from grader.automata.simplify import Simplifier
from grader.kinds.closure import Closure
from grader.kinds.common.to_machine import WithMeanings
from grader.kinds.concatenation import Concatenation
from grader.kinds.minimize import Minimize
from grader.kinds.regex_to_fa.parts import is_basic, last_operation, operands, rejoined
from grader.kinds.regex_to_fa.reading import Part
from grader.kinds.subset import Subset
from grader.kinds.union import Union
from grader.marking import Form, Goal
from grader.marking.language import mark_text
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.tables import check_table
from grader.notation import shorten, write_edges, write_regex
from grader.notation.steps.annotated import AnnotatedMachine

_MOST_MEASURED = 4


class StagesCheck:
    """Counts the machine for each part of `regex` as one step."""

    def __init__(self, regex: Regex, attempt: Attempt) -> None:
        self.regex, self.policy, self.budget = regex, attempt.policy, attempt.budget
        self.alphabet, self.syntax = attempt.goal.alphabet, attempt.goal.syntax
        self.findings = Findings(unit="machines")
        self.wrong: dict[DFA, Machine] = {}  # the student's machine for each part that has a slip

    def language(self, description: Description) -> DFA:
        nfa = to_nfa(description, self.alphabet, self.budget)
        return minimal_fa(nfa, self.budget)

    def run(self, parts: list[Part]) -> Findings:
        findings, whole = self.findings, self.language(self.regex)
        inner = {self.language(node): node for node in self.regex.nodes()[:0:-1]}
        due = {
            wanted: node for wanted, node in inner.items() if not is_basic(node) and wanted != whole
        }
        done: set[DFA] = set()
        for index, part in enumerate(parts):
            own = self.language(part.table.machine)
            last = index == len(parts) - 1
            regex = part.regex or (self.regex if last else inner.get(own))
            if last and self.language(regex or self.regex) != whole:
                findings.add(Slip("The work stops before the machine for the whole regex."))
                findings.steps += 1
            wanted = self.language(regex) if regex else own
            if wanted not in done or last:
                findings.steps += 1
            if regex:
                self._check(part, regex, wanted, own, [p.table.machine for p in parts[:index]])
            if not last:
                done.add(wanted)
        # The second proof makes one NFA for the whole regex, and then takes its subsets.
        by_subsets = any(
            part.table.machine.kind > Kind.FA
            and self.language(part.regex or part.table.machine) == whole
            for part in parts[:-1]
        )
        absent = [] if by_subsets else [node for wanted, node in due.items() if wanted not in done]
        if absent or not (done or is_basic(self.regex)):
            findings.shown = 1 - len(absent) / len(due) if absent and done else 0
            example = self._text(absent[0] if absent else operands(self.regex)[0])
            findings.lacks.append(f"Show a machine for each part of the regex, such as {example}")
        return findings

    def _text(self, regex: Regex) -> str:
        return shorten(write_regex(regex, self.alphabet, self.syntax), 60)

    def _check(
        self, part: Part, regex: Regex, wanted: DFA, own: DFA, earlier: list[Machine]
    ) -> None:
        findings, expected = self.findings, regex
        if own != wanted and self.wrong:
            expected = self._carried(regex)
        right = own == wanted or own == self.language(expected)
        if own != wanted:
            self.wrong[wanted] = part.table.machine
        title = f"The machine for {self._text(regex)}"
        rows = self._by_rows(part.table, earlier, None if right else last_operation(regex))
        if rows and rows.slips:
            findings.slips += [
                s._replace(where=f"{title} has a slip. {s.where}") for s in rows.slips
            ]
            findings.lost += min(rows.lost / rows.steps, 1)
        elif not right:
            self._measure(part, expected, title)

    def _measure(self, part: Part, expected: Regex, title: str) -> None:
        """Mark a machine with no meanings to go by as a plain answer for its part."""
        share, think = 0.0, "Try a few short words on it."
        if not self.policy.verdicts_only and len(self.findings.slips) < _MOST_MEASURED:
            reference = to_nfa(expected, self.alphabet, self.budget)
            goal, policy = Goal(reference, Form(), self.syntax), self.policy._replace(points=100)
            verdict = mark_text(goal, write_edges(part.table.machine, self.syntax), policy)
            share = (verdict.score or 0) / 100
            think = next((item.text for item in verdict.feedback if item.kind == "repair"), think)
        self.findings.slips.append(Slip(f"{title} has the wrong language.", think, "", part.offset))
        self.findings.lost += 1 - share

    def _by_rows(
        self, table: AnnotatedMachine, earlier: list[Machine], due: type[WithMeanings] | None
    ) -> Findings | None:
        """Check the table as the construction that suits it best, on the machines that it mentions.

        `due` is the construction that was called for, where the table's language is wrong.
        """
        words = {word for row in table.rows for word in (row.meaning or row.name).words}
        used = [machine for machine in earlier if words & set(machine.names)]
        names = [name for machine in used for name in machine.names]
        if not words <= set(names) or len(used) > 2 or (not due and len(set(names)) < len(names)):
            return None
        are_fas = all(machine.kind is Kind.FA for machine in used)
        tries: list[tuple[type[WithMeanings], tuple[Machine, ...]]] = []
        if len(used) == 1 and are_fas:
            tries = [
                (Closure, (used[0],)),
                (Minimize, (used[0],)),
                (Concatenation, (used[0], used[0])),
            ]
        elif len(used) == 1 and used[0].kind <= Kind.TG:
            tries = [(Subset, (used[0],))]
        elif len(used) == 2 and are_fas:
            tries = [(kind, pair) for kind in (Union, Concatenation) for pair in permutations(used)]
        checked = [
            check_table(table, kind.method(machines, self.budget), partial=True)
            for kind, machines in tries
            if not due or kind in (due, Subset, Minimize)
        ]
        found = [findings for findings, shown in checked if shown and table.states_meanings]
        return min(found, key=lambda findings: len(findings.slips), default=None)

    def _carried(self, regex: Regex) -> Regex:
        """The regex, with the student's own language for each part that has a slip."""
        made: dict[Regex, Regex] = {}
        stack = [regex]
        while stack:
            node = stack[-1]
            self.budget.spend(node.size)
            if machine := self.wrong.get(self.language(node)):
                made[node] = regex_of(machine, Simplifier(self.alphabet, self.budget))
            elif waiting := [part for part in operands(node) if part not in made]:
                stack += waiting
                continue
            else:
                made[node] = rejoined(node, [made[part] for part in operands(node)])
            stack.pop()
        return made[regex]
