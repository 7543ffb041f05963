"""Checks each row of a table against its meaning.

Every check is local, so a slip does not spread; and a table that passes them all has the right
language.
"""

import re
from collections.abc import Iterator

from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.meanings import Interpretation
from grader.marking.steps.method import Method
from grader.marking.steps.rows import Rows
from grader.notation import shorten
from grader.notation.steps.annotated import AnnotatedMachine

NO_DEAD_STATE = (
    "The empty set is a state too: the dead state. An FA needs it wherever the old machine "
    "would be stuck."
)


def check_table(
    table: AnnotatedMachine, method: Method, *, partial: bool = False
) -> tuple[Findings, bool]:
    """Check every row. Gives the findings, and whether the table can be said to show steps."""
    found = []
    # Of two machines, either's state may be written first.
    for flip in (False, True) if method.old.first else (False,):
        check = _Check(table, method, partial=partial, flip=flip)
        findings = check.findings()
        faultless = not (findings.slips or findings.lacks)
        found.append((findings, shows_meanings(table, method, check.readings) or faultless))
        if not findings.slips:
            break
    return min(found, key=lambda attempt: len(attempt[0].slips))


def shows_meanings(
    table: AnnotatedMachine, method: Method, interpretations: list[list[Interpretation]]
) -> bool:
    """Whether the rows are meant to say which old states they stand for.

    Names like q0 and q12 may only happen to be old states, so alone they prove nothing.
    """
    rows = [
        (row, ways) for row, ways in zip(table.rows, interpretations, strict=True) if row.written
    ]
    for row, ways in rows:
        known = any(way.states for way in ways)
        new = method.is_new_state((row.meaning or row.name).words)
        if known and not new and (row.meaning or not row.name.is_word):
            return True
    numbers = [re.fullmatch(r"\D*(\d{1,4})", row.name.text) for row, _ in rows]
    counted = sorted(int(number[1]) for number in numbers if number)
    if len(counted) > 2 and counted[0] < 2 and counted[-1] - counted[0] == len(counted) - 1:
        return False
    sizes = [ways[0].states.bit_count() for _, ways in rows if ways]
    empty_set = any(not row.name.words for row, _ in rows)
    return 2 * sum(map(bool, sizes)) >= len(rows) and (max(sizes, default=0) > 1 or empty_set)


class _Check(Rows):
    def _label(self, state: int) -> str:
        row = self.rows[state]
        return shorten(row.name.text) + (f" = {shorten(row.meaning.text)}" if row.meaning else "")

    def _slips(self, state: int) -> Iterator[Slip]:
        method, advice, meaning = self.method, self.method.advice, self.means[state]
        name, label, offset = self.machine.names[state], self._label(state), self.rows[state].offset
        for fault in self.head_faults(state):
            if fault == "meaning":
                fix = "" if meaning is None else f"It should mean {method.show(meaning)}."
                yield Slip(f"The meaning of {label} is wrong.", advice.meaning, fix, offset)
            elif fault == "flaw" and (flaw := method.flaw(meaning or 0)):
                yield Slip(f"The row {label} {flaw[0]}.", advice.meaning, flaw[1], offset)
            elif fault == "start":
                fix = f"The start should mean {method.show(method.start)}."
                yield Slip(f"The start, {label}, is wrong.", advice.start, fix, offset)
            else:
                should = "should not" if state in self.machine.finals else "should"
                fix = f"{name} {should} be final."
                yield Slip(f"The final mark of {label} is wrong.", advice.final, fix, offset)
        for column, letter in self.columns:
            if (expected := self.expected_instead(state, column)) is not None:
                count = len(self.targets.get((state, letter), ()))
                fault = {0: "is empty", 1: "is wrong"}.get(count, "is not one state with a row")
                yield Slip(
                    f"In the row {label}, the cell for {letter} {fault}.",
                    advice.cell,
                    f"It should be the state that means {method.show(expected)}.",
                    self.table.offsets.get((state, letter), offset),
                )

    def findings(self) -> Findings:
        method, findings = self.method, Findings()
        written = [state for state, row in enumerate(self.rows) if row.written]
        for state in written:
            for slip in self._slips(state):
                findings.add(slip)
        for slip in self._whole_table(written):
            findings.add(slip)
        missing = self._missing_rows(written, findings)

        # A slip may make the table smaller or larger, so within reason its own size counts.
        width, size = 1 + len(self.columns), method.size()
        rows = len({self.means[state] for state in written})
        due = size if missing else min(max(rows, (size + 1) // 2), size)
        findings.steps = 1 + width * due
        findings.lost += max(width * (due - rows), missing)

        faulty = [q for q in written if {"meaning", "flaw"} & set(self.head_faults(q))]
        if faulty:
            findings.most = 1 - len(faulty) / len(written) / 2, "the meanings are half of the work"
        silent = [self.machine.names[q] for q in written if self._lacks_meaning(q)]
        if silent:
            findings.shown = 1 - len(silent) / len(written)
            findings.lacks.append(f"Say what each state means. {silent[0]} has no meaning.")
        return findings

    def _lacks_meaning(self, state: int) -> bool:
        """Whether a row should say what it means. The dead state and a new start need not."""
        meaning = self.means[state]
        if not self.is_silent(state) or meaning is None:
            return self.is_silent(state)
        return bool(meaning) and not self.fits(state, meaning)

    def _whole_table(self, written: list[int]) -> Iterator[Slip]:
        names, advice = self.machine.names, self.method.advice
        if len(self.machine.starts) > 1 and not any(
            "start" in self.head_faults(state) for state in self.machine.starts
        ):
            yield Slip("There are several start states.", advice.start)
        for source, label, _ in self.machine.edges:
            if not isinstance(label, str) or len(label) != 1:
                where = f"An edge from {names[source]} does not read exactly one letter."
                yield Slip(where, "The result is an FA.", offset=self.rows[source].offset)
        seen: dict[int | None, int] = {}
        for state in written if self.method.one_row_for_each_meaning else ():
            if (twin := seen.setdefault(self.means[state], state)) != state:
                where = f"The rows {names[twin]} and {names[state]} are the same class."
                yield Slip(where, advice.meaning, offset=self.rows[state].offset)

    def _missing_rows(self, written: list[int], findings: Findings) -> int:
        before, dead = len(findings.slips), False
        for state, row in enumerate(self.rows):
            meaning = self.means[state]
            if row.written or (
                self.partial and meaning is not None and self.method.is_dead(meaning)
            ):
                continue
            dead |= meaning == 0
            where = f"{self._label(state)} is used, but has no row."
            findings.slips.append(
                Slip(where, "Go on until no new state turns up.", offset=row.offset)
            )
        gaps = [
            (state, letter)
            for state in written
            for column, letter in self.columns
            if (state, letter) not in self.targets and self.expected_instead(state, column) is None
        ]
        if gaps and not self.partial:
            state, letter = gaps[0]
            dead = True
            where = f"In the row {self._label(state)}, the cell for {letter} leads to no row."
            offset = self.table.offsets.get((state, letter), self.rows[state].offset)
            fix = "It should be a state that means ∅, and that goes to itself on every letter."
            findings.slips.append(Slip(where, "An FA has an edge for every letter.", fix, offset))
        has_dead_row = any(self.means[state] == 0 for state in written)
        if dead and not has_dead_row:
            findings.mistakes.append(NO_DEAD_STATE)
        return len(findings.slips) - before
