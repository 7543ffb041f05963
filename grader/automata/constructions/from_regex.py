"""From a regex to an FA, inside out, by either of the two proofs."""

from dataclasses import replace
from typing import NamedTuple

from grader.automata import regex as rx
from grader.automata.budget import Budget
from grader.automata.constructions import rules
from grader.automata.constructions.nfas import nfa_union
from grader.automata.drawn import as_machine
from grader.automata.machine import Machine
from grader.automata.minimal import minimal_fa
from grader.automata.nfa import to_nfa
from grader.automata.regex import Op, Regex

_STEMS = "xypqrtuvw"


class Stage(NamedTuple):
    """The machine for one part of the regex, made by `method` from the stages at `operands`.

    `merged` is that machine with its equivalent states merged, which later stages then use.
    """

    regex: Regex
    method: str
    operands: tuple[int, ...]
    machine: Machine
    meanings: tuple[tuple[str, ...], ...] = ()
    merged: Machine | None = None

    @property
    def result(self) -> Machine:
        return self.merged or self.machine


def is_basic(regex: Regex) -> bool:
    """A word, a choice of letters, Λ or ∅: its machine is written down at once."""
    if regex.op is Op.UNION:
        return all(part.op is Op.WORD and len(part.letters) == 1 for part in regex.parts)
    return regex.op is not Op.REPEAT and all(part.op is Op.WORD for part in regex.parts)


def operands(regex: Regex) -> tuple[Regex, ...]:
    """What the last operation works on, taking two at a time from the left."""
    if is_basic(regex):
        return ()
    if regex.op is not Op.REPEAT:
        join = rx.union if regex.op is Op.UNION else rx.concatenation
        return join(regex.parts[:-1]), regex.parts[-1]
    part, least, most = regex.parts[0], regex.least, regex.most
    if (least, most) == (0, None):
        return (part,)
    if most is not None and most < 2:
        return (part if most else rx.LAMBDA), (rx.EMPTY if least else rx.LAMBDA)
    first = part if least else rx.repeat(part, 0, 1)
    return first, rx.repeat(part, max(least - 1, 0), most and most - 1)


def method_of(regex: Regex) -> str:
    if regex.op is Op.REPEAT and (regex.least, regex.most) == (0, None):
        return "closure"
    chooses = regex.op is Op.UNION or (regex.op is Op.REPEAT and regex.most in (0, 1))
    return "union" if chooses else "concatenation"


def stages(regex: Regex, alphabet: str, budget: Budget, *, by_nfas: bool = False) -> list[Stage]:
    """The last stage is an FA for the whole regex. A part that stands twice is built once.

    `by_nfas` makes each union with a new start and then the subset construction.
    """
    built: list[Stage] = []
    index: dict[Regex, int] = {}
    stack = [regex]
    while stack:
        node = stack[-1]
        budget.spend(4 * node.size)
        parts = operands(node)
        if waiting := [part for part in parts if part not in index]:
            stack += reversed(waiting)
            continue
        stack.pop()
        if node in index:
            continue
        used = tuple(index[part] for part in parts)
        machines = [built[number].result for number in used]
        method = method_of(node) if parts else "basic"
        if method == "basic":
            stage = Stage(node, method, (), _smallest(node, alphabet, budget))
        elif by_nfas and method == "union":
            built.append(Stage(node, "nfa-union", used, nfa_union(*machines)))
            table = rules.subset(built[-1].machine, budget).table(budget)
            stage = Stage(node, "subset", (len(built) - 1,), *table)
        else:
            stage = Stage(node, method, used, *rules.RULES[method](*machines).table(budget))
        index[node] = len(built)
        built.append(_finished(stage, len(built), budget, last=not stack))
    return built


def _smallest(description: Regex | Machine, alphabet: str, budget: Budget) -> Machine:
    return as_machine(minimal_fa(to_nfa(description, alphabet, budget), budget))


def _finished(stage: Stage, number: int, budget: Budget, *, last: bool) -> Stage:
    """Names of its own for each stage. Without merging, each stage could be exponential."""
    laps, place = divmod(number, len(_STEMS))
    stem = "z" if last else _STEMS[place] * (laps % 3 + 1) + (f"{laps // 3}_" if laps > 2 else "")

    def named(machine: Machine, suffix: str = "") -> Machine:
        numbers = range(1, len(machine.names) + 1)
        return replace(machine, names=tuple(f"{stem}{n}{suffix}" for n in numbers))

    small = stage.machine if last else _smallest(stage.machine, stage.machine.alphabet, budget)
    merged = named(small, "'") if len(small.names) < len(stage.machine.names) else None
    return stage._replace(machine=named(stage.machine), merged=merged)
