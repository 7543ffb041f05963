"""Works out the R(i,j,k), level by level."""

from grader.automata import Machine
from grader.automata.constructions.elimination import Bypass
from grader.automata.constructions.rijk import answer_cells, cell_name, rijk, sources
from grader.kinds.common.solution import Solution, Solver, Step
from grader.kinds.common.to_regex import formula, write_equations


def solve_rijk(machine: Machine, solver: Solver) -> Solution:
    """Give every cell below the last level, and of that level those that the answer needs."""
    cells, tops = rijk(machine, solver.simplifier), answer_cells(machine)
    last = len(machine.names)
    levels: list[list[tuple[str, str, str]]] = [[] for _ in range(last + 1)]
    lines = []
    for cell, regex in cells.items():
        if (k := cell[2]) < last or cell in tops:
            name, value = f"{cell_name(cell)} =", solver.text(regex)
            lines.append(f"{name} {value}")
            long = formula(Bypass(*(cells[source] for source in sources(cell)))) if k else regex
            levels[k].append((name, solver.text(long), value))

    steps = [Step("k = 0", "The letters from i to j, and Λ if i = j.", write_equations(levels[0]))]
    for k in range(1, last + 1):
        note = f"R(i,j,{k}) is R(i,j,{k - 1}) or R(i,{k},{k - 1}) R({k},{k},{k - 1})* "
        note += f"R({k},j,{k - 1})."
        if k == last:
            note += " Only the cells of the answer are needed."
        steps.append(Step(f"k = {k}", note, write_equations(levels[k])))

    result = solver.simplifier.shortest(solver.simplifier.plus(cells[cell] for cell in tops))
    names = " and ".join(map(cell_name, tops))
    if not tops:
        note = "No state is final."
    else:
        note = f"It is the union of {names}." if len(tops) > 1 else f"It is {names}."
    steps.append(Step("The regex", note, solver.text(result)))
    return Solution(steps, result, "\n".join([*lines, f"answer: {solver.text(result)}"]))
