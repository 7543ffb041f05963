"""Checks the machines that lead from a regex to an FA.

Each must have the language of its part of the regex, or the one that follows from the student's
own machines for the smaller parts. A table with meanings is also checked row by row.
"""

from dataclasses import replace
from itertools import permutations

from grader.automata import DFA, Budget, Description, Kind, Machine, Regex, minimal_fa, to_nfa
from grader.automata import regex as rx
from grader.automata.constructions.elimination import eliminate, prepare
from grader.automata.constructions.from_regex import is_basic, method_of, operands
from grader.automata.simplify import Simplifier
from grader.marking.judge import mark_language
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.methods import method_for
from grader.marking.steps.tables import check_table
from grader.notation import shorten, write_edges, write_regex
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.steps.stages import Part
from grader.problems import Form, Problem

_MOST_MEASURED = 4


class StagesCheck:
    def __init__(self, problem: Problem, regex: Regex, budget: Budget, *, hints: bool) -> None:
        self.problem, self.regex, self.budget, self.hints = problem, regex, budget, hints
        self.work = Findings(unit="machines")
        self.wrong: dict[DFA, Machine] = {}  # the student's machine for each part that has a slip

    def language(self, description: Description) -> DFA:
        nfa = to_nfa(description, self.problem.alphabet, self.budget)
        return minimal_fa(nfa, self.budget)

    def run(self, parts: list[Part]) -> Findings:
        work, whole = self.work, self.language(self.regex)
        inner = {self.language(node): node for node in self.regex.nodes()[:0:-1]}
        due = {key: node for key, node in inner.items() if not is_basic(node) and key != whole}
        done: set[DFA] = set()
        for index, part in enumerate(parts):
            own = self.language(part.worked.machine)
            last = index == len(parts) - 1
            regex = part.regex or (self.regex if last else inner.get(own))
            if last and self.language(regex or self.regex) != whole:
                work.add(Slip("The work stops before the machine for the whole regex."))
                work.steps += 1
            key = self.language(regex) if regex else own
            if key not in done or last:
                work.steps += 1
            if regex:
                self._check(part, regex, key, own, [p.worked.machine for p in parts[:index]])
            done |= set() if last else {key}
        # The second proof makes one NFA for the whole regex, and then takes its subsets.
        by_subsets = any(
            part.worked.machine.kind > Kind.FA
            and self.language(part.regex or part.worked.machine) == whole
            for part in parts[:-1]
        )
        absent = [] if by_subsets else [node for key, node in due.items() if key not in done]
        if absent or not (done or is_basic(self.regex)):
            work.shown = 1 - len(absent) / len(due) if absent and done else 0
            example = self._text(absent[0] if absent else operands(self.regex)[0])
            work.lacks.append(f"Show a machine for each part of the regex, such as {example}")
        return work

    def _text(self, regex: Regex) -> str:
        return shorten(write_regex(regex, self.problem.alphabet, self.problem.syntax), 60)

    def _check(self, part: Part, regex: Regex, key: DFA, own: DFA, earlier: list[Machine]) -> None:
        work, expected = self.work, regex
        if own != key and self.wrong:
            expected = self._carried(regex)
        right = own == key or own == self.language(expected)
        if own != key:
            self.wrong[key] = part.worked.machine
        title = f"The machine for {self._text(regex)}"
        rows = self._by_rows(part.worked, earlier, None if right else method_of(regex))
        if rows and rows.slips:
            work.slips += [s._replace(where=f"{title} has a slip. {s.where}") for s in rows.slips]
            work.lost += min(rows.lost / rows.steps, 1)
        elif not right:
            self._measure(part, expected, title)

    def _measure(self, part: Part, expected: Regex, title: str) -> None:
        """With no meanings to go by, the machine is marked as a plain answer for its part."""
        share, think = 0.0, "Try a few short words on it."
        if self.hints and len(self.work.slips) < _MOST_MEASURED:
            reference = to_nfa(expected, self.problem.alphabet, self.budget)
            plain = replace(self.problem, reference=reference, form=Form(), points=100)
            text = write_edges(part.worked.machine, plain.syntax)
            verdict = mark_language(plain, text, verdicts_only=False)
            share = (verdict.score or 0) / 100
            think = next((item.text for item in verdict.feedback if item.kind == "repair"), think)
        self.work.slips.append(Slip(f"{title} has the wrong language.", think, "", part.offset))
        self.work.lost += 1 - share

    def _by_rows(
        self, worked: AnnotatedMachine, earlier: list[Machine], due: str | None
    ) -> Findings | None:
        """The table as the construction that suits it best, on the machines that it mentions.

        `due` is the construction that was called for, where the table's language is wrong.
        """
        words = {word for row in worked.rows for word in (row.meaning or row.name).words}
        used = [machine for machine in earlier if words & set(machine.names)]
        names = [name for machine in used for name in machine.names]
        if not words <= set(names) or len(used) > 2 or (not due and len(set(names)) < len(names)):
            return None
        are_fas = all(machine.kind is Kind.FA for machine in used)
        tries: list[tuple[str, tuple[Machine, ...]]] = []
        if len(used) == 1 and used[0].kind <= Kind.TG:
            methods = ["closure", "minimize"] if are_fas else ["subset"]
            tries = [(method, (used[0],)) for method in methods]
            tries += [("concatenation", (used[0], used[0]))] * are_fas
        elif len(used) == 2 and are_fas:
            tries = [(m, pair) for m in ("union", "concatenation") for pair in permutations(used)]
        found = [
            check_table(worked, method_for(name, machines, self.budget), partial=True)
            for name, machines in tries
            if not due or name in (due, "subset", "minimize")
        ]
        works = [work for work, shown in found if shown and worked.states_meanings]
        return min(works, key=lambda work: len(work.slips), default=None)

    def _carried(self, regex: Regex) -> Regex:
        """The regex, with the student's own language for each part that has a slip."""
        made: dict[Regex, Regex] = {}
        stack = [regex]
        while stack:
            node = stack[-1]
            self.budget.spend(node.size)
            if machine := self.wrong.get(self.language(node)):
                rules = Simplifier(self.problem.alphabet, self.budget)
                made[node] = eliminate(prepare(machine, rules), (), rules)[-1][1].answer
            elif waiting := [part for part in operands(node) if part not in made]:
                stack += waiting
                continue
            else:
                made[node] = _joined(node, [made[part] for part in operands(node)])
            stack.pop()
        return made[regex]


def _joined(node: Regex, parts: list[Regex]) -> Regex:
    if not parts:
        return node
    if method_of(node) == "closure":
        return rx.repeat(parts[0], 0, None)
    return rx.union(parts) if method_of(node) == "union" else rx.concatenation(parts)
