"""What a construction problem gives and asks for.

Every set loads this module, so the constructions themselves are imported only where one is run.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from grader.automata import NFA, Budget, Description, Edge, Kind, Machine, Regex, to_nfa
from grader.notation import plain_names
from grader.problems.form import Form


class _Shape(NamedTuple):
    givens: int
    most: Kind | None  # None for a regex
    answer: str


CONSTRUCTIONS = {
    "union": _Shape(2, Kind.FA, "fa"),
    "intersection": _Shape(2, Kind.FA, "fa"),
    "concatenation": _Shape(2, Kind.FA, "fa"),
    "closure": _Shape(1, Kind.FA, "fa"),
    "subset": _Shape(1, Kind.TG, "fa"),
    "lambda-closure": _Shape(1, Kind.NFA_LAMBDA, "any"),
    "eliminate": _Shape(1, Kind.GENERALISED_TG, "regex"),
    "rijk": _Shape(1, Kind.NFA, "regex"),
    "regex-to-fa": _Shape(1, None, "fa"),
    "nfa-union": _Shape(2, Kind.NFA, "nfa"),
    "minimize": _Shape(1, Kind.FA, "fa"),
}
_KINDS = dict(zip(Kind, ("an FA", "an NFA", "an NFA-Λ", "a TG", "a generalised TG"), strict=True))


class ConstructionError(ValueError):
    """`key` is the key of the problem that is at fault."""

    def __init__(self, key: str, message: str) -> None:
        super().__init__(message)
        self.key = key


@dataclass(frozen=True, slots=True)
class Construction:
    """Made by `make_construction`. `given` is as students must be shown it."""

    name: str
    given: tuple[Description, ...]
    order: tuple[str, ...] = ()
    work: str = "required"

    @property
    def machines(self) -> tuple[Machine, ...]:
        return tuple(given for given in self.given if isinstance(given, Machine))

    @property
    def titles(self) -> tuple[str, ...]:
        """What to call each of the `given` on a page."""
        if len(self.given) == 1:
            return ("The given machine" if self.machines else "The given regex",)
        return ("The first machine", "The second machine")

    @property
    def form(self) -> Form:
        """The form of the final answer."""
        return Form(answer=CONSTRUCTIONS[self.name].answer, minimal=self.name == "minimize")

    def reference(self, alphabet: str, budget: Budget) -> NFA:
        """The language of the result."""
        from grader.automata.constructions import nfas, rules

        result = self.given[0]
        if self.name in rules.RULES:
            result = rules.RULES[self.name](*self.machines).explore(budget)[0]
        elif self.name == "nfa-union":
            result = nfas.nfa_union(*self.machines)
        return to_nfa(result, alphabet, budget)


def make_construction(
    name: str, given: Sequence[Description], order: Sequence[str] = (), work: str = "required"
) -> Construction:
    """Raises ConstructionError. Making one again from its own fields gives an equal one.

    States are renamed where a student could not type their names, and numbered from 1 for `rijk`.
    An FA that has left out its dead state gets one.
    """
    if name not in CONSTRUCTIONS:
        raise ConstructionError("construction", f'there is no construction "{name}".')
    if work not in ("required", "optional"):
        raise ConstructionError("work", 'work must be "required" or "optional".')
    count, most, _ = CONSTRUCTIONS[name]
    if len(given) != count:
        wanted = "one regex" if most is None else "one machine" if count == 1 else "two machines"
        raise ConstructionError("given", f"{name} takes {wanted}, but given has {len(given)}.")
    if order and name != "eliminate":
        raise ConstructionError("order", 'order applies only where construction is "eliminate".')
    if most is None:
        if not isinstance(given[0], Regex):
            raise ConstructionError("given", f"{name} takes a regex, but this is a machine.")
        return Construction(name, tuple(given), (), work)

    machines = [_checked(name, description, most) for description in given]
    names = dict(zip(machines[0].names, plain_names(machines[0].names), strict=True))
    for state in order:
        if state not in names or order.count(state) > 1:
            fault = "twice" if state in names else f"but the states are {', '.join(names)}"
            raise ConstructionError("order", f"order lists {state}, {fault}.")
    typed = _numbered if name == "rijk" else typeable
    return Construction(name, tuple(map(typed, machines)), tuple(names[q] for q in order), work)


def _checked(name: str, given: Description, most: Kind) -> Machine:
    if not isinstance(given, Machine):
        message = f"{name} takes a machine, but this is a regex. Write a table or an edge list."
        raise ConstructionError("given", message)
    if most is Kind.FA and given.kind is Kind.NFA and not given.choices():
        dead = len(given.names)
        gaps = [*given.gaps(), *((dead, letter) for letter in given.alphabet)]
        edges = (*given.edges, *(Edge(state, letter, dead) for state, letter in gaps))
        return replace(given, names=plain_names((*given.names, "dead")), edges=edges)
    if given.kind > most:
        message = f"{name} takes {_KINDS[most]}, but this is {_KINDS[given.kind]}."
        raise ConstructionError("given", message)
    return given


def typeable(machine: Machine) -> Machine:
    return replace(machine, names=plain_names(machine.names))


def _numbered(machine: Machine) -> Machine:
    """States that are numbered from 1 keep their numbers, and others are numbered as listed."""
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
