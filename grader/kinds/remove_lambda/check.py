"""Checks a machine without Λ-edges against one method, state by state."""

from collections.abc import Sequence
from dataclasses import replace
from functools import cached_property

from grader.automata import Budget, Machine
from grader.automata.bits import bit_set, image, members
from grader.automata.constructions.lambda_removal import Removal, remove_lambda
from grader.automata.constructions.nfas import reachable, unused
from grader.automata.constructions.rules import lambda_closures, side_by_side
from grader.kinds.lambda_closure.check import ClosureCheck
from grader.kinds.lambda_closure.reading import WrittenClosure
from grader.kinds.remove_lambda.matching import match_rows
from grader.marking.steps.findings import LITTLE, Findings, Slip
from grader.notation import shorten
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.writer import write_set

_FINAL = "Could the old machine accept from here without reading a letter?"
_START = "Where could the old machine be before it has read anything?"


class RemovalCheck:
    """Counts the start, each final mark and cell, and the closures that are shown.

    `split` is the given with one letter on each edge. A step that it hands over weighs little.
    """

    def __init__(
        self,
        table: AnnotatedMachine,
        closures: Sequence[WrittenClosure],
        given: Machine,
        split: Machine,
        removal: Removal,
        budget: Budget,
    ) -> None:
        self.table, self.given, self.removal = table, given, removal
        self.closures = lambda_closures(split, budget)
        self.right = remove_lambda(split, self.closures, removal, budget)
        self.state_of = match_rows(table, given, self.right, budget)
        self.row_of = {state: row for row, state in self.state_of.items()}
        names = list(given.names)
        for state in range(len(names), len(split.names)):
            row = self.row_of.get(state)
            own = split.names[state] if row is None else table.rows[row].name.text
            names.append(unused(own, names))
        self.split = replace(split, names=tuple(names))
        self.shown = ClosureCheck(closures, self.split, budget)
        self.own = remove_lambda(split, self.shown.own, removal, budget)
        self.moves = [side_by_side(one).moves for one in (self.right, self.own, given)]
        self.written = side_by_side(table.machine).moves

    def findings(self) -> Findings:
        findings, machine = Findings(), self.table.machine
        self.shown.count(findings, list(self.shown.said))
        self._count_starts(findings)
        needed = reachable(self.right)
        for state in range(len(self.split.names)):
            row = self.row_of.get(state)
            if row is not None and (self.table.rows[row].written or state in needed):
                self._count_row(findings, state, row, is_needed=state in needed)
            elif state in needed:
                where = f"The state {self.split.names[state]} is missing."
                if state >= len(self.given.names):
                    where = "A state inside a word is missing."
                findings.slips.append(Slip(where, "Keep every state that can be reached."))
                for weight in self._weights(state):
                    findings.absent(weight)
        for row, head in enumerate(self.table.rows):
            if row not in self.state_of and head.written:
                where = f"{shorten(head.name.text)} is not a state of the given machine."
                findings.wrong(Slip(where, "The states stay the same.", offset=head.offset), 0)
        for row, label, _ in machine.edges:
            if not isinstance(label, str) or len(label) != 1:
                head = self.table.rows[row]
                where = f"An edge from {shorten(head.name.text)} does not read exactly one letter."
                findings.wrong(Slip(where, offset=self.table.offsets.get((row, label))), 0)
        return findings

    @property
    def has_wrong_cell(self) -> bool:
        """Whether a cell differs from this method's, by a slip of its own or one carried to it."""
        return any(own != right for own, right in self._cells)

    @cached_property
    def _cells(self) -> list[tuple[int | None, int]]:
        """The states in each cell as it is written, and as this method has them."""
        return [
            (self._states(written[row]), right[state])
            for right, written in zip(self.moves[0], self.written, strict=True)
            for row, state in self.state_of.items()
        ]

    def _states(self, rows: int) -> int | None:
        """The states that these rows are; None if one is no state."""
        found = [self.state_of.get(row) for row in members(rows)]
        return None if None in found else bit_set(state for state in found if state is not None)

    def _show(self, states: int) -> str:
        return shorten(write_set([self.split.names[state] for state in members(states)]), 80)

    def _weights(self, state: int) -> list[float]:
        """What the state's final mark and each of its cells weigh."""
        right, _, given = self.moves
        is_old = state < len(self.given.names)
        are_real = [state in self.right.finals - self.given.finals]
        for moves, old in zip(right, given, strict=True):
            are_real.append(moves[state] != (old[state] if is_old else 0))
        return [1 if is_real else LITTLE for is_real in are_real]

    def _count_starts(self, findings: Findings) -> None:
        starts, old = self._states(bit_set(self.table.machine.starts)), bit_set(self.split.starts)
        right = bit_set(self.right.starts)
        weight = LITTLE if right == old else 1
        # All that the old start leads to by Λ-edges may start too.
        if starts is not None and _is_between(right, starts, image(old, self.closures)):
            findings.right(weight)
        elif starts and _is_between(bit_set(self.own.starts), starts, image(old, self.shown.own)):
            self._count_carried(findings, weight, is_given=starts == old)
        else:
            fix = f"The start should be {self._show(right)}."
            findings.wrong(Slip("The start is wrong.", _START, fix), weight)

    def _count_row(self, findings: Findings, state: int, row: int, *, is_needed: bool) -> None:
        head, is_final = self.table.rows[row], row in self.table.machine.finals
        name = shorten(head.name.text)
        mark, *weights = (weight * is_needed for weight in self._weights(state))
        if self._may_be_final(self.right, self.closures, state, is_final):
            findings.right(mark)
        elif self._may_be_final(self.own, self.shown.own, state, is_final):
            self._count_carried(findings, mark, is_given=is_final == (state in self.given.finals))
        else:
            fix = f"{name} {'should not' if is_final else 'should'} be final."
            findings.wrong(
                Slip(f"The final mark of {name} is wrong.", _FINAL, fix, head.offset), mark
            )
        for column, letter in enumerate(self.given.alphabet):
            targets = self._states(self.written[column][row])
            right, own = (moves[column][state] for moves in self.moves[:2])
            if targets == right:
                (findings.spared if self._is_constant else findings.right)(weights[column])
            elif targets == own:
                plain = bit_set(q for p, x, q in self.split.edges if (p, x) == (state, letter))
                self._count_carried(findings, weights[column], is_given=targets == plain)
            else:
                where = f"In the row {name}, the cell for {letter} is wrong."
                offset = self.table.offsets.get((row, letter), head.offset)
                slip = Slip(where, self._advice(state), f"It should be {self._show(own)}.", offset)
                findings.wrong(slip, weights[column])

    def _count_carried(self, findings: Findings, weight: float, *, is_given: bool) -> None:
        """Count a step that follows from a wrong closure.

        It is no work if it only copies the given, or if other cells pass that closure by.
        """
        if is_given or not self._uses_own_closures:
            findings.spared(weight)
        else:
            findings.right(weight)

    @cached_property
    def _is_constant(self) -> bool:
        """Whether every cell holds the same guess, and not by one slip alone."""
        cells = self._cells
        return len({own for own, _ in cells}) == 1 and sum(own != right for own, right in cells) > 1

    @cached_property
    def _uses_own_closures(self) -> bool:
        return not any(
            own[state] != right[state] == self._states(written[row])
            for right, own, written in zip(*self.moves[:2], self.written, strict=True)
            for row, state in self.state_of.items()
        )

    def _may_be_final(
        self, result: Machine, closures: Sequence[int], state: int, is_final: bool
    ) -> bool:
        """Any state whose closure holds an old final may be final, and some must be."""
        if is_final:
            return state in result.finals or bool(closures[state] & bit_set(self.given.finals))
        return state not in result.finals

    def _advice(self, state: int) -> str:
        before, after, at_start = self.removal
        before |= at_start and state in self.split.starts
        where = "before and after" if before and after else "before" if before else "after"
        return f"By the method that fits your work best, follow Λ-edges {where} the letter."


def _is_between(least: int, states: int, most: int) -> bool:
    return not least & ~states and not states & ~(most | least)
