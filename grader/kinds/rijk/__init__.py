"""From a machine to a regex, by the table of R(i,j,k)."""

from dataclasses import replace

from grader.automata import Budget, Description, Edge, Kind, Machine
from grader.kinds.common.construction import ReadSteps
from grader.kinds.common.givens import machine_up_to
from grader.kinds.common.solution import Solution, Solver
from grader.kinds.common.to_regex import ToRegex
from grader.kinds.rijk.check import RijkCheck
from grader.kinds.rijk.reading import Cells, read_cells
from grader.kinds.rijk.solution import solve_rijk
from grader.marking import Verdict
from grader.marking.steps.attempt import Attempt
from grader.notation import Source, is_file


class Rijk(ToRegex[Cells]):
    name = "rijk"
    position = 8

    @classmethod
    def fit_given(cls, given: Description) -> Machine:
        machine = machine_up_to(Kind.NFA, given, cls.name)
        assert isinstance(given, Machine)
        return _numbered(replace(machine, names=given.names))

    def how_to_write(self) -> str:
        return (
            "Find a regex for the machine by the R(i,j,k) method. Write one cell on each line, as "
            'in "R(1,2,0) = …". Cells that the answer does not depend on may be left out. End with '
            '"answer:" and the regex.'
        )

    def outline(self) -> str:
        names = self.given[0].names
        return "\n".join([*(f"R({i},{j},0) =" for i in names for j in names), "answer:"])

    def read_steps(self, source: Source, budget: Budget) -> ReadSteps[Cells] | None:
        cells = None if is_file(source) else read_cells(source, len(self.given[0].names))
        return ReadSteps(source, cells, cells.answer) if cells else None

    def mark_steps(self, steps: Cells, attempt: Attempt) -> Verdict:
        if steps.answer and not steps.values:
            return attempt.without_steps(attempt.mark_final(steps.answer))
        check = RijkCheck(self.given[0], self.goal.syntax, attempt.budget)
        answer = check.run(steps)
        return attempt.conclude(attempt.mark_final(answer), check.findings)

    def work_out(self, solver: Solver) -> Solution:
        return solve_rijk(self.given[0], solver)


def _numbered(machine: Machine) -> Machine:
    """Call the states 1, 2 and so on: by the numbers in their names if they can, else as listed."""
    numbers = tuple(str(state + 1) for state in range(len(machine.names)))
    digits = [name.lstrip("qsxpQ_") for name in machine.names]
    if sorted(digits) != sorted(numbers):
        return replace(machine, names=numbers)
    new = [int(number) - 1 for number in digits]
    return Machine(
        machine.alphabet,
        numbers,
        frozenset(new[state] for state in machine.starts),
        frozenset(new[state] for state in machine.finals),
        tuple(Edge(new[source], label, new[target]) for source, label, target in machine.edges),
    )


KIND = Rijk
