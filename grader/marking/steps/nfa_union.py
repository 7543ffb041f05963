"""Checks an NFA union, whose work is its shape: the old machines and one new start."""

from itertools import combinations

from grader.automata import Budget, Machine
from grader.automata.constructions.nfas import nfa_union, reachable, restricted, same_shape
from grader.marking.steps.findings import Findings, Slip
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.writer import write_set

_MOST_STATES_TO_MATCH = 24
_NEW = "The new start does what either old start would do."
_OLD = "The old states stay as they were."


def check_nfa_union(
    table: AnnotatedMachine, first: Machine, second: Machine, budget: Budget, *, wrong: bool
) -> Findings | None:
    """None if the machine cannot be taken for an attempt at this construction.

    Unless its language is `wrong`, only the old states' names can show that it is one.
    """
    machine, right = table.machine, nfa_union(first, second)
    live, every = reachable(right), set(range(len(right.names)))
    starts = {1 + min(first.starts), 1 + len(first.names) + min(second.starts)} - live
    # An old start that nothing enters any more may be left out.
    for kept in (every, live, every - starts, *(every - {start} for start in sorted(starts))):
        if same_shape(machine, restricted(right, kept), budget):
            return Findings()
    if len(machine.starts) > 1:
        return None
    match = _Match(table, right, ("", *first.names, *second.names), budget)
    match.improve()
    work = Findings(steps=1 + len(live) * (1 + len(right.alphabet)))
    for slip in match.slips():
        work.add(slip)
    absent = sorted(live - set(match.roles))
    work.slips += [Slip(f"The old state {right.names[q]} is missing.", _OLD) for q in absent]
    work.lost += len(absent) * (1 + len(right.alphabet))
    by_name = 2 * match.named > len(machine.names)
    return work if by_name or (wrong and not absent and 4 * work.lost <= work.steps) else None


class _Match:
    """`roles[q]` is the state of the right machine that the student's state q stands for."""

    def __init__(
        self, table: AnnotatedMachine, right: Machine, names: tuple[str, ...], budget: Budget
    ):
        self.table, self.machine, self.right, self.budget = table, table.machine, right, budget
        self.roles: list[int | None] = [None] * len(table.rows)
        self.roles[min(self.machine.starts)] = 0
        free = dict(list(enumerate(names))[1:])
        for exact in (True, False):
            for state, row in enumerate(table.rows):
                budget.spend(len(free))
                text = (row.meaning or row.name).text.strip("{}")
                fits = (q for q, name in free.items() if (name == text if exact else name in text))
                if self.roles[state] is None and (role := next(fits, None)) is not None:
                    self.roles[state] = role
                    del free[role]
        self.named = sum(role is not None for role in self.roles)
        self.spare = list(free)
        for state, role in enumerate(self.roles):
            if role is None and self.spare:
                self.roles[state] = self.spare.pop(0)

    def improve(self) -> None:
        """Exchange two roles for as long as that leaves fewer slips."""
        count = len(self.roles)
        every = [*self.roles, *self.spare]
        places = [place for place, role in enumerate(every) if role != 0]
        least, improved = len(self.slips()), len(every) <= _MOST_STATES_TO_MATCH
        while improved and least:
            improved = False
            for one, other in combinations(places, 2):
                tried = every.copy()
                tried[one], tried[other] = every[other], every[one]
                self.roles = tried[:count]
                if (cost := len(self.slips())) < least:
                    least, every, improved = cost, tried, True
            self.roles = every[:count]

    def slips(self) -> list[Slip]:
        machine, right, roles = self.machine, self.right, self.roles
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
            if role is None:
                slips.append(Slip(f"{name} is one state too many.", _OLD, "", offset))
                continue
            think = _OLD if role else _NEW
            if (state in machine.finals) != (role in right.finals):
                fix = f"{name} should {'not ' * (state in machine.finals)}be final."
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
