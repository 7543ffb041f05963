"""Checks the R(i,j,k), cell by cell."""

from collections.abc import Iterator
from functools import cached_property

from grader.automata import Regex
from grader.automata.constructions.elimination import Bypass
from grader.automata.constructions.rijk import Cell, answer_cells, cell_name, rijk, sources
from grader.automata.regex import EMPTY, union
from grader.kinds.rijk.reading import Cells
from grader.marking.steps.findings import Slip
from grader.marking.steps.labels import LabelCheck


class RijkCheck(LabelCheck):
    @cached_property
    def ideal(self) -> dict[Cell, Regex]:
        """The right table. It is made only after a slip, since it is paid for from the budget."""
        return rijk(self.machine, self.simplifier)

    def run(self, read: Cells) -> Regex | None:
        """Fill in `findings`, and give the final answer if there is one."""
        findings, machine, written = self.findings, self.machine, read.values
        known = {cell: self.simplifier.simplify(regex) for cell, regex in written.items()}
        own = rijk(machine, self.simplifier, known)
        values = own | known
        for cell in sorted(written, key=lambda cell: (cell[2], cell)):
            findings.steps += 1
            if not (
                self.same(written[cell], own[cell]) or self.same(known[cell], self.ideal[cell])
            ):
                self._wrong(cell, read, own)

        tops = answer_cells(machine)
        needed = list(self._needed(tops, values))
        # The answer itself may stand for the last level.
        absent = [c for c in needed if c not in written and (read.answer is None or c not in tops)]
        # Cells that are not asked for must not water down the slips.
        findings.steps = min(findings.steps, max(len(needed), len(findings.slips)))
        total = union([values[cell] for cell in tops])
        if read.answer is None and any(cell in absent for cell in tops):
            findings.slips.append(Slip(f"The work stops before {cell_name(absent[-1])}."))
            findings.steps, findings.lost = (
                findings.steps + len(absent) + 1,
                findings.lost + len(absent) + 1,
            )
            return None
        if absent:
            findings.shown = 1 - len(absent) / len(needed)
            findings.lacks.append(
                f"The answer depends on {cell_name(absent[-1])}, which is not shown."
            )
        if read.answer is None:
            return total
        self.check_answer(read.answer, read.answer_offset, total)
        return read.answer

    def _wrong(self, cell: Cell, read: Cells, own: dict[Cell, Regex]) -> None:
        i, j, k = cell
        think = f"Which letters lead from {i} to {j} in one move? Does Λ?"
        if k:
            parts = sources(cell)
            direct, into, loop, out = map(cell_name, parts)
            think = f"It is {direct} or {into} {loop}* {out}."
            bypass = Bypass(*(read.values.get(part, own[part]) for part in parts))
            self.name_mistake(read.values[cell], bypass, returns=i == j)
        self.slip(f"{cell_name(cell)} is wrong.", think, own[cell], read.offsets[cell])

    @staticmethod
    def _needed(tops: list[Cell], values: dict[Cell, Regex]) -> Iterator[Cell]:
        """The cells that the answer depends on, from the last level down. ∅ goes without saying."""
        queue, seen = list(tops), set(tops)
        for cell in queue:
            if values[cell] is EMPTY:
                continue
            yield cell
            if not cell[2]:
                continue
            direct, into, loop, out = sources(cell)
            passes_through = values[into] is not EMPTY and values[out] is not EMPTY
            for source in (direct, into, loop, out) if passes_through else (direct,):
                if source not in seen:
                    queue.append(source)
                    seen.add(source)
