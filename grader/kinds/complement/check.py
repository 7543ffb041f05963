"""Compares a wrong complement with the right one, state by state.

Each old state is one step, which is done if its final mark is exchanged and its edges are kept. A
dead state is two more: the edges to it, and its final mark.
"""

from grader.automata import Budget, Machine
from grader.automata.constructions.nfas import dead_states, reachable
from grader.marking.steps.findings import Findings, Slip
from grader.marking.steps.roles import Difference, Roles
from grader.notation.steps.annotated import AnnotatedMachine

_ADVICE_EDGE = "An old state keeps its edges."
_ADVICE_MARK = "Every state changes its final mark, and the start stays where it was."
_ADVICE_DEAD = "Each missing edge leads to the dead state, and nothing leaves that."
_ADVICE_EXTRA = "The complement needs only the old states, and a dead state if an edge is missing."

_Step = tuple[int, str]  # a state of the right machine, and which part of it


class ComplementCheck:
    """Checks one machine. With `partial`, the result's own dead states may be left out."""

    def __init__(
        self,
        table: AnnotatedMachine,
        given: Machine,
        right: Machine,
        budget: Budget,
        *,
        partial: bool,
    ) -> None:
        self.machine, self.right = table.machine, right
        self.gaps = given.gaps()
        self.dead = len(given.names) if self.gaps else None
        self.optional = frozenset(dead_states(right) if partial else ())
        fixed = self._sure_roles(given)
        self.roles = Roles(table, right, right.names, fixed, budget, self.optional)

    def findings(self) -> Findings:
        """Count the steps that are done, and say what is wrong with the others."""
        live = reachable(self.right)
        absent = sorted(live - set(self.roles.of_state) - self.optional)
        slips = [self._missing(role) for role in absent]
        wrong = {step for role in absent for step in self._steps_of(role)}
        if self.dead is not None and any(role in absent for role, _ in self.gaps):
            wrong.add((self.dead, "edges"))
        for difference in self.roles.differences():
            step = self._step_of(difference)
            # The edges to a dead state that is missing are not told of one by one.
            if not (step and step[0] == self.dead and self.dead in absent):
                slips.append(self.roles.slip(difference, self._advice(difference, step)))
            if step:
                wrong.add(step)
        steps = {step for role in live for step in self._steps_of(role)}
        if not steps & wrong:
            # Its fault is an edge that no FA could have, so it is marked as any wrong machine is.
            return Findings(slips=slips)
        return Findings(steps=len(steps), lost=len(steps & wrong), slips=slips)

    def _sure_roles(self, given: Machine) -> dict[int, int]:
        """Match the old states by name if the student kept all the names, and else the start."""
        names = self.machine.names
        if set(given.names) <= set(names):
            return {names.index(name): role for role, name in enumerate(given.names)}
        return {min(self.machine.starts): min(given.starts)}

    def _steps_of(self, role: int) -> list[_Step]:
        return [(role, "edges"), (role, "mark")] if role == self.dead else [(role, "row")]

    def _step_of(self, difference: Difference) -> _Step | None:
        """The step that a difference spoils; None for a state too many."""
        role = self.roles.of_state[difference.state]
        if role is None:
            return None
        if role == self.dead:
            return role, "edges" if difference.part == "edges" else "mark"
        if self.dead is not None and self.dead in self.roles.targets(role, difference.letter):
            return self.dead, "edges"
        return role, "row"

    def _missing(self, role: int) -> Slip:
        if role == self.dead:
            return Slip("The dead state is missing.", _ADVICE_DEAD)
        return Slip(f"The old state {self.right.names[role]} is missing.")

    def _advice(self, difference: Difference, step: _Step | None) -> str:
        if step is None:
            return _ADVICE_EXTRA
        if difference.part != "edges":
            return _ADVICE_MARK
        return _ADVICE_DEAD if step[0] == self.dead else _ADVICE_EDGE
