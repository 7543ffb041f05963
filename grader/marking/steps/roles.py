"""Checks a machine whose shape is the work, by finding which right state each of its states is."""

from collections.abc import Mapping, Sequence
from itertools import combinations
from typing import Literal, NamedTuple

from grader.automata import Budget, Kind, Machine
from grader.marking.steps.findings import Slip
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.writer import write_set

_MOST_STATES_TO_MATCH = 24


class Difference(NamedTuple):
    """A part of one of the student's states that is wrong. `letter` is that of wrong edges."""

    state: int
    part: Literal["extra", "start", "final", "edges"]
    letter: str = ""


class Roles:
    """The matching with the fewest differences: the student's state q stands for `of_state[q]`.

    It begins from the `fixed` roles, and from `names`, which is what a student would call each
    state of the `right` machine. An edge to one of the `optional` states may be left out.
    """

    def __init__(
        self,
        table: AnnotatedMachine,
        right: Machine,
        names: Sequence[str],
        fixed: Mapping[int, int],
        budget: Budget,
        optional: frozenset[int] = frozenset(),
    ) -> None:
        self.table, self.machine, self.right = table, table.machine, right
        self.fixed, self.budget, self.optional = fixed, budget, optional
        self._targets: dict[tuple[int, object], set[int]] = {}
        for source, label, target in right.edges:
            self._targets.setdefault((source, label), set()).add(target)
        self.of_state = [fixed.get(state) for state in range(len(table.rows))]
        spare = self._match_names(names)
        self.named = sum(role is not None for role in self.of_state)
        for state, role in enumerate(self.of_state):
            if role is None and spare:
                self.of_state[state] = spare.pop(0)
        self._improve(spare)

    def _match_names(self, names: Sequence[str]) -> list[int]:
        """Give states the roles that they are named for. Returns the roles that are left."""
        free = {role: name for role, name in enumerate(names) if role not in self.fixed.values()}
        for exact in (True, False):
            for state, row in enumerate(self.table.rows):
                self.budget.spend(len(free))
                text = (row.meaning or row.name).text.strip("{}")
                fits = (q for q, name in free.items() if (name == text if exact else name in text))
                if self.of_state[state] is None and (role := next(fits, None)) is not None:
                    self.of_state[state] = role
                    del free[role]
        return list(free)

    def _improve(self, spare: list[int]) -> None:
        """Exchange two roles for as long as that leaves fewer differences."""
        count = len(self.of_state)
        every = [*self.of_state, *spare]
        places = [place for place in range(len(every)) if place not in self.fixed]
        least, improved = len(self.differences()), len(every) <= _MOST_STATES_TO_MATCH
        while improved and least:
            improved = False
            for one, other in combinations(places, 2):
                tried = every.copy()
                tried[one], tried[other] = every[other], every[one]
                self.of_state = tried[:count]
                if (cost := len(self.differences())) < least:
                    least, every, improved = cost, tried, True
            self.of_state = every[:count]

    def differences(self) -> list[Difference]:
        """Each state, mark and cell that differs from the right machine's."""
        machine, right, roles = self.machine, self.right, self.of_state
        self.budget.spend(len(machine.edges) + len(right.edges) + len(roles))
        theirs: dict[tuple[int, object], set[int | None]] = {}
        for source, label, target in machine.edges:
            theirs.setdefault((source, label), set()).add(roles[target])
        found = []
        for state, role in enumerate(roles):
            if role is None:
                found.append(Difference(state, "extra"))
                continue
            if state in machine.starts and role not in right.starts:
                found.append(Difference(state, "start"))
            if (state in machine.finals) != (role in right.finals):
                found.append(Difference(state, "final"))
            for letter in (*right.alphabet, ""):
                written, expected = theirs.get((state, letter), set()), self.targets(role, letter)
                if written != expected and (written or not expected <= self.optional):
                    found.append(Difference(state, "edges", letter))
        return found

    def targets(self, role: int, letter: str) -> set[int]:
        """Where the right machine goes from one of its states on a letter."""
        return self._targets.get((role, letter), set())

    def slip(self, difference: Difference, think: str) -> Slip:
        """Put a difference into words, with the student's own names."""
        state, part, letter = difference
        role, name = self.of_state[state], self.machine.names[state]
        offset = self.table.rows[state].offset
        if role is None:
            return Slip(f"{name} is one state too many.", think, "", offset)
        if part == "start":
            return Slip(f"{name} is not the start.", think, "", offset)
        if part == "final":
            should = "should" if role in self.right.finals else "should not"
            fix = f"{name} {should} be final."
            return Slip(f"The final mark of {name} is wrong.", think, fix, offset)
        called = dict(zip(self.of_state, self.machine.names, strict=True))
        targets = sorted(called.get(q) or self.right.names[q] for q in self.targets(role, letter))
        if self.right.kind is Kind.FA and targets:
            where, fix = (
                f"The edge from {name} on {letter} is wrong.",
                f"It should lead to {targets[0]}.",
            )
        else:
            where = f"The edges from {name} on {letter or 'Λ'} are wrong."
            fix = f"They should lead to {write_set(targets)}."
        return Slip(where, think, fix, self.table.offsets.get((state, letter), offset))
