"""Checks a machine whose shape is the work, by finding which right state each of its states is."""

from collections.abc import Callable, Mapping, Sequence
from itertools import combinations

from grader.automata import Budget, Machine
from grader.marking.steps.findings import Slip
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.writer import write_set

_MOST_STATES_TO_MATCH = 24


class Roles:
    """The matching with the fewest slips: the student's state q stands for `of_state[q]`.

    It begins from the `fixed` roles, and from `names`, which is what a student would call each
    state of the `right` machine. `advice` gives what to think about for each of those states.
    """

    def __init__(
        self,
        table: AnnotatedMachine,
        right: Machine,
        names: Sequence[str],
        fixed: Mapping[int, int],
        advice: Callable[[int | None], str],
        budget: Budget,
    ) -> None:
        self.table, self.machine, self.right = table, table.machine, right
        self.fixed, self.advice, self.budget = fixed, advice, budget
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
        """Exchange two roles for as long as that leaves fewer slips."""
        count = len(self.of_state)
        every = [*self.of_state, *spare]
        places = [place for place in range(len(every)) if place not in self.fixed]
        least, improved = len(self.slips()), len(every) <= _MOST_STATES_TO_MATCH
        while improved and least:
            improved = False
            for one, other in combinations(places, 2):
                tried = every.copy()
                tried[one], tried[other] = every[other], every[one]
                self.of_state = tried[:count]
                if (cost := len(self.slips())) < least:
                    least, every, improved = cost, tried, True
            self.of_state = every[:count]

    def slips(self) -> list[Slip]:
        """Each state, mark and cell that differs from the right machine's."""
        machine, right, roles = self.machine, self.right, self.of_state
        self.budget.spend(len(machine.edges) + len(right.edges) + len(roles))
        theirs: dict[tuple[int, object], set[int | None]] = {}
        ours: dict[tuple[int, object], set[int | None]] = {}
        for source, label, target in machine.edges:
            theirs.setdefault((source, label), set()).add(roles[target])
        for source, label, target in right.edges:
            ours.setdefault((source, label), set()).add(target)
        called = {role: machine.names[state] for state, role in enumerate(roles)}
        slips = []
        for state, role in enumerate(roles):
            name, offset = machine.names[state], self.table.rows[state].offset
            think = self.advice(role)
            if role is None:
                slips.append(Slip(f"{name} is one state too many.", think, "", offset))
                continue
            if state in machine.starts and role not in right.starts:
                slips.append(Slip(f"{name} is not the start.", think, "", offset))
            if (state in machine.finals) != (role in right.finals):
                should = "should" if role in right.finals else "should not"
                fix = f"{name} {should} be final."
                slips.append(Slip(f"The final mark of {name} is wrong.", think, fix, offset))
            for letter in (*right.alphabet, ""):
                expected = ours.get((role, letter), set())
                if theirs.get((state, letter), set()) != expected:
                    targets = sorted(called.get(q) or right.names[q or 0] for q in expected)
                    where = f"The edges from {name} on {letter or 'Λ'} are wrong."
                    fix = f"They should lead to {write_set(targets)}."
                    at = self.table.offsets.get((state, letter), offset)
                    slips.append(Slip(where, think, fix, at))
        return slips
