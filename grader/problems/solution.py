"""Worked solutions: each construction's steps in words, and as a student would hand them in."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.automata import Budget, Description, Kind, Machine, Regex
from grader.automata.constructions import elimination, nfas, rules
from grader.automata.constructions.from_regex import Stage, stages
from grader.automata.constructions.partition import refine
from grader.automata.regex import EMPTY, concatenation, repeat, union
from grader.automata.simplify import Simplifier
from grader.notation import SizeError, Syntax, write_edges, write_regex, write_table
from grader.notation.limits import MAX_SYMBOLS
from grader.notation.writer import align, write_set
from grader.problems.construction import Construction

_LINE = 64
_METHODS = {
    "union": "Run both machines at once. A pair is final if either of its states is.",
    "intersection": "Run both machines at once. A pair is final if both of its states are.",
    "concatenation": (
        "Run the first machine. Whenever it is in a final state, the second machine's start joins "
        "in. A state is final if it holds a final state of the second."
    ),
    "closure": (
        "The start is new and final, and is never entered again. Whenever a set holds a final "
        "state, the old start joins it."
    ),
    "subset": (
        "Each new state is the set of old states that the machine could be in. It is final if a "
        "member is."
    ),
    "nfa-union": "A new start copies the edges that leave both old starts. It is final if one is.",
    "basic": "This machine can be written down at once.",
}


class Step(NamedTuple):
    """`text` is the step as a table or a list, and `machine` is what to draw beside it."""

    title: str
    note: str
    text: str
    machine: Machine | None = None


class Solution(NamedTuple):
    """`answer` earns full marks when it is handed in."""

    steps: list[Step]
    result: Description
    answer: str


class Solver:
    """Raises BudgetError, and SizeError for a regex that would be too large to read back."""

    def __init__(self, alphabet: str, syntax: Syntax, budget: Budget) -> None:
        self.alphabet, self.syntax, self.budget = alphabet, syntax, budget
        self.rules = Simplifier(alphabet, budget)

    def solve(self, construction: Construction) -> Solution:
        name, machines = construction.name, construction.machines
        if isinstance(regex := construction.given[0], Regex):
            return self.from_regex(regex)
        if name in rules.RULES:
            table = rules.RULES[name](*machines).table(self.budget)
            return _ending([_table_step(f"The {name}", name, *table)])
        if name == "nfa-union":
            result = nfas.nfa_union(*machines)
            return _ending([Step("The new start", _METHODS[name], write_table(result), result)])
        if name == "eliminate":
            return self.eliminate(machines[0], construction.order)
        by_name = {"subset": self.subset, "minimize": self.minimize, "rijk": self.rijk}
        return by_name.get(name, self.closures)(machines[0])

    def text(self, regex: Regex) -> str:
        if regex.size > MAX_SYMBOLS:
            raise SizeError("symbols in a regex", MAX_SYMBOLS)
        return write_regex(regex, self.alphabet, self.syntax)

    def closures(self, machine: Machine) -> Solution:
        rule = rules.subset(machine, self.budget)
        pairs = zip(machine.names, rule.implied, strict=True)
        text = "\n".join(f"closure({q}) = {write_set(rule.members(found))}" for q, found in pairs)
        note = "Each state, with all that Λ-edges alone lead to from it."
        return Solution([Step("Λ-closures", note, text)], machine, text)

    def to_letters(self, machine: Machine) -> tuple[list[Step], Machine]:
        """The steps that come before the subsets, and the NFA-Λ that they leave."""
        steps = []
        if machine.kind is Kind.TG:
            machine = nfas.split_words(machine)
            note = "Join the starts, if there are several, and put new states inside each word."
            steps.append(Step("One start, one letter an edge", note, write_edges(machine), machine))
        if machine.kind is Kind.NFA_LAMBDA:
            steps += self.closures(machine).steps
        return steps, machine

    def subset(self, machine: Machine) -> Solution:
        steps, machine = self.to_letters(machine)
        table = rules.subset(machine, self.budget).table(self.budget)
        return _ending([*steps, _table_step("The subsets", "subset", *table)])

    def minimize(self, machine: Machine) -> Solution:
        unreachable, rounds, _, table = refine(machine, self.budget)

        def named(states: Iterable[int]) -> str:
            return write_set([machine.names[state] for state in states])

        note = (
            "Begin with the final states and the others. In each round, split a class whose "
            "members go to different classes on some letter. Stop when nothing splits."
        )
        if unreachable:
            note = f"No word reaches {named(unreachable)}, so leave that out. {note}"
        lines = [f"round {n}:  {' '.join(map(named, found))}" for n, found in enumerate(rounds)]
        text = write_table(table.machine, [write_set(members) for members in table.meanings])
        last = Step("The minimal FA", "Each class becomes one state.", text, table.machine)
        return _ending([Step("The classes", note, "\n".join(lines)), last])

    def from_regex(self, regex: Regex, *, by_nfas: bool = False) -> Solution:
        built = stages(regex, self.alphabet, self.budget, by_nfas=by_nfas)
        steps, blocks = [], []
        for stage in built:
            part = self.text(stage.regex)
            found = [self._stage_step(stage, part, built)]
            if small := stage.merged:
                note = "Equivalent states are merged, to keep the next table short."
                found.append(Step(f"A smaller FA for {part}", note, write_table(small), small))
            steps += found
            blocks += [f"for {part}:\n{step.text}" for step in found]
        return Solution(steps, built[-1].machine, "\n\n".join(blocks))

    def _stage_step(self, stage: Stage, part: str, built: list[Stage]) -> Step:
        kind = "NFA" if stage.method == "nfa-union" else "FA"
        step = _table_step(f"An {kind} for {part}", stage.method, stage.machine, stage.meanings)
        if stage.method in ("basic", "subset"):
            return step
        parts = " and ".join(self.text(built[number].regex) for number in stage.operands)
        return step._replace(
            note=f"The {stage.method.removeprefix('nfa-')} of {parts}. {step.note}"
        )

    def eliminate(self, machine: Machine, order: tuple[str, ...] = ()) -> Solution:
        graph = elimination.prepare(machine, self.rules)
        drawn = graph.machine(self.alphabet)
        note = (
            f"Add a start {graph.start} that nothing enters and a final {graph.final} that nothing "
            "leaves, and join parallel edges."
        )
        blocks = [self._edges(drawn)]
        steps = [Step("Prepare the graph", note, blocks[0], drawn)]
        for state, after in elimination.eliminate(graph, order, self.rules):
            drawn, loop = after.machine(self.alphabet), graph.labels.get((state, state))
            rows = [
                (f"{p} to {q}:", self._formula(bypass), self.text(after.labels[p, q]))
                for (p, q), bypass in graph.bypasses(state)
            ]
            note = f"Each path through {state} becomes an edge"
            note += f", with its loop {self.text(loop)} starred in the middle." if loop else "."
            note = note if rows else f"No path leads through {state}, so it just goes."
            steps.append(Step(f"Remove {state}", note, _equations(rows), drawn))
            blocks.append("\n".join([f"remove {state}:", *self._edges(drawn).split("\n")[2:]]))
            graph = after
        answer = self.text(graph.answer)
        steps.append(Step("The regex", "It is the label of the one edge that is left.", answer))
        return Solution(steps, graph.answer, "\n\n".join([*blocks, f"answer: {answer}"]))

    def _edges(self, machine: Machine) -> str:
        for edge in machine.edges:
            self.budget.spend(len(edge.label) if isinstance(edge.label, str) else edge.label.size)
        text = write_edges(machine, self.syntax)
        return text.partition("\n")[2] if text.startswith("states:") else text

    def _formula(self, bypass: elimination.Bypass) -> str:
        """The label before any simplifying, except that what is not there is not written."""
        direct, into, loop, out = bypass
        path = concatenation([into, *[repeat(loop, 0, None)] * (loop is not EMPTY), out])
        return self.text(union([*[direct] * (direct is not EMPTY), path]))

    def rijk(self, machine: Machine) -> Solution:
        cells, tops = elimination.rijk(machine, self.rules), elimination.answer_cells(machine)
        count = len(machine.names)
        levels: list[list[tuple[str, str, str]]] = [[] for _ in range(count + 1)]
        lines = []
        for cell, regex in cells.items():
            if cell[2] < count or cell in tops:
                name, value = f"{elimination.cell_name(cell)} =", self.text(regex)
                lines.append(f"{name} {value}")
                formula = value
                if cell[2]:
                    bypass = elimination.Bypass(*map(cells.__getitem__, elimination.sources(cell)))
                    formula = self._formula(bypass)
                levels[cell[2]].append((name, formula, value))
        steps = [Step("k = 0", "The letters from i to j, and Λ if i = j.", _equations(levels[0]))]
        for k in range(1, count + 1):
            note = f"R(i,j,{k}) is R(i,j,{k - 1}) or R(i,{k},{k - 1}) R({k},{k},{k - 1})* "
            note += f"R({k},j,{k - 1})." + " Only the cells of the answer are needed." * (
                k == count
            )
            steps.append(Step(f"k = {k}", note, _equations(levels[k])))
        result = self.rules.shortest(self.rules.plus(cells[cell] for cell in tops))
        names = " and ".join(map(elimination.cell_name, tops))
        note = (
            f"It is {'the union of ' * (len(tops) > 1)}{names}." if tops else "No state is final."
        )
        steps.append(Step("The regex", note, self.text(result)))
        return Solution(steps, result, "\n".join([*lines, f"answer: {self.text(result)}"]))


def _equations(rows: list[tuple[str, str, str]]) -> str:
    """Each name, formula and simplified value; the value on a line of its own if they are long."""
    wide = any(len(formula + value) > _LINE for _, formula, value in rows)
    lines = []
    for name, formula, value in rows:
        simpler = f"=  {value}" * (value.replace(" ", "") != formula.replace(" ", ""))
        lines.append([name, formula, "" if wide else simpler])
        lines += [["=".rjust(len(name)), value, ""]] if wide and simpler else []
    return align(lines)


def _table_step(
    title: str, method: str, machine: Machine, meanings: tuple[tuple[str, ...], ...]
) -> Step:
    def written(members: tuple[str, ...]) -> str:
        if method == "intersection":
            return f"({', '.join(members)})"
        return write_set(members) if method == "subset" else " or ".join(members)

    return Step(
        title, _METHODS[method], write_table(machine, list(map(written, meanings))), machine
    )


def _ending(steps: list[Step]) -> Solution:
    """For a construction whose last step is the table that is handed in."""
    assert steps[-1].machine
    return Solution(steps, steps[-1].machine, steps[-1].text)
