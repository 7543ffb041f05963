"""Checks each row of a table against its meaning.

Every check is local, so a slip does not spread; and a table that passes them all has the right
language.
"""

import re
from collections.abc import Iterator

from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.methods import Method
from grader.marking.steps.rows import Rows
from grader.notation import shorten
from grader.notation.steps.annotated import AnnotatedMachine


class _Check(Rows):
    def shows_work(self) -> bool:
        """Names like q0 and q12 may only happen to be old states, so alone they prove nothing."""
        rows = [(row, r) for row, r in zip(self.rows, self.readings, strict=True) if row.written]
        for row, readings in rows:
            known = any(reading.states for reading in readings)
            new_start = self.method.name == "closure" and not self.method.old.readings(
                (row.meaning or row.name).words, own=False
            )
            if known and not new_start and (row.meaning or not row.name.is_word):
                return True
        numbers = [re.fullmatch(r"\D*(\d{1,4})", row.name.text) for row, _ in rows]
        counted = sorted(int(number[1]) for number in numbers if number)
        if len(counted) > 2 and counted[0] < 2 and counted[-1] - counted[0] == len(counted) - 1:
            return False
        sizes = [readings[0].states.bit_count() for _, readings in rows if readings]
        empty_set = any(not row.name.words for row, _ in rows)
        return 2 * sum(map(bool, sizes)) >= len(rows) and (max(sizes, default=0) > 1 or empty_set)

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
                fix = f"{name} should {'not ' * (state in self.machine.finals)}be final."
                yield Slip(f"The final mark of {label} is wrong.", advice.final, fix, offset)
        for column, letter in self.columns:
            if (expected := self.expected_instead(state, column)) is not None:
                count = len(self.targets.get((state, letter), ()))
                fault = ("is empty", "is wrong", "is not one state with a row")[min(count, 2)]
                yield Slip(
                    f"In the row {label}, the cell for {letter} {fault}.",
                    advice.cell,
                    f"It should be the state that means {method.show(expected)}.",
                    self.table.offsets.get((state, letter), offset),
                )

    def work(self) -> Findings:
        method, work = self.method, Findings()
        written = [state for state, row in enumerate(self.rows) if row.written]
        for state in written:
            for slip in self._slips(state):
                work.add(slip)
        for slip in self._whole_table(written):
            work.add(slip)
        missing = self._missing_rows(written, work)

        # A slip may make the table smaller or larger, so within reason its own size counts.
        width, size = 1 + len(self.columns), method.size()
        rows = len({self.means[state] for state in written})
        due = size if missing else min(max(rows, (size + 1) // 2), size)
        work.steps = 1 + width * due
        work.lost += max(width * (due - rows), missing)

        faulty = [q for q in written if {"meaning", "flaw"} & set(self.head_faults(q))]
        if faulty:
            work.most = 1 - len(faulty) / len(written) / 2, "the meanings are half of the work"
        silent = [self.machine.names[q] for q in written if self._lacks_meaning(q)]
        if silent:
            work.shown = 1 - len(silent) / len(written)
            work.lacks.append(f"Say what each state means. {silent[0]} has no meaning.")
        return work

    def _lacks_meaning(self, state: int) -> bool:
        """The dead state and the closure's start need none."""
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
        for state in written if self.method.name == "minimize" else ():
            if (twin := seen.setdefault(self.means[state], state)) != state:
                where = f"The rows {names[twin]} and {names[state]} are the same class."
                yield Slip(where, advice.meaning, offset=self.rows[state].offset)

    def _missing_rows(self, written: list[int], work: Findings) -> int:
        before, dead = len(work.slips), False
        for state, row in enumerate(self.rows):
            meaning = self.means[state]
            if row.written or (
                self.partial and meaning is not None and self.method.is_dead(meaning)
            ):
                continue
            dead |= meaning == 0
            where = f"{self._label(state)} is used, but has no row."
            work.slips.append(Slip(where, "Go on until no new state turns up.", offset=row.offset))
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
            work.slips.append(Slip(where, "An FA has an edge for every letter.", fix, offset))
        has_dead_row = any(self.means[state] == 0 for state in written)
        work.mistakes += ["no dead state"] * (dead and not has_dead_row)
        return len(work.slips) - before


def check_table(
    table: AnnotatedMachine, method: Method, *, partial: bool = False
) -> tuple[Findings, bool]:
    """What the check finds, and whether the table can be said to show work at all."""
    found = []
    for flip in (False, True)[: 1 + (method.old.first > 0)]:
        check = _Check(table, method, partial=partial, flip=flip)
        work = check.work()
        found.append((work, check.shows_work() or not (work.slips or work.lacks)))
        if not work.slips:
            break
    return min(found, key=lambda attempt: len(attempt[0].slips))
