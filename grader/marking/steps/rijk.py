"""Checks the R(i,j,k), cell by cell."""

from collections.abc import Iterator
from functools import cache

from grader.automata import Regex
from grader.automata.constructions import elimination
from grader.automata.constructions.elimination import (
    Bypass,
    Cell,
    cell_name,
)
from grader.automata.regex import EMPTY, union
from grader.marking.steps.findings import Slip
from grader.marking.steps.labels import LabelCheck
from grader.notation.steps.cells import Cells


class RijkCheck(LabelCheck):
    def run(self, read: Cells) -> Regex | None:
        """Fills `work`, and gives the final answer if there is one."""
        work, machine, written = self.work, self.machine, read.values
        known = {cell: self.rules.simplify(regex) for cell, regex in written.items()}
        own = elimination.rijk(machine, self.rules, known)
        ideal = cache(lambda: elimination.rijk(machine, self.rules))
        values = own | known
        for cell in sorted(written, key=lambda cell: (cell[2], cell)):
            work.steps += 1
            if not self.same(written[cell], own[cell]) and not self.same(
                known[cell], ideal()[cell]
            ):
                self._wrong(cell, read, own)

        tops = elimination.answer_cells(machine)
        needed = list(self._needed(tops, values))
        # The answer itself may stand for the last level.
        absent = [c for c in needed if c not in written and (read.answer is None or c not in tops)]
        # Cells that are not asked for must not water down the slips.
        work.steps = min(work.steps, max(len(needed), len(work.slips)))
        total = union([values[cell] for cell in tops])
        if read.answer is None and any(cell in absent for cell in tops):
            work.slips.append(Slip(f"The work stops before {cell_name(absent[-1])}."))
            work.steps, work.lost = work.steps + len(absent) + 1, work.lost + len(absent) + 1
            return None
        if absent:
            work.shown = 1 - len(absent) / len(needed)
            work.lacks.append(f"The answer depends on {cell_name(absent[-1])}, which is not shown.")
        if read.answer is None:
            return total
        self.check_answer(read.answer, read.answer_offset, total)
        return read.answer

    def _wrong(self, cell: Cell, read: Cells, own: dict[Cell, Regex]) -> None:
        i, j, k = cell
        think = f"Which letters lead from {i} to {j} in one move? Does Λ?"
        if k:
            sources = elimination.sources(cell)
            direct, into, loop, out = map(cell_name, sources)
            think = f"It is {direct} or {into} {loop}* {out}."
            bypass = Bypass(*(read.values.get(source, own[source]) for source in sources))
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
            sources = elimination.sources(cell) if cell[2] else ()
            through = all(values[source] is not EMPTY for source in sources[1::2])
            for source in sources if through else sources[:1]:
                queue += [source] * (source not in seen)
                seen.add(source)
