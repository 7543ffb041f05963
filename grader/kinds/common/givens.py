"""The regexes and machines that a question gives: how they are read, checked and written."""

from collections.abc import Sequence
from typing import Any

from grader.automata import Budget, Description, Kind, Machine
from grader.automata.constructions.nfas import (
    reachable,
    restricted,
    same_shape,
    together,
    with_dead_state,
)
from grader.kinds.common.task import Context, Given, LintError
from grader.notation import Syntax, is_file_name, typeable, write_edges, write_regex, write_table
from grader.notation.validation import BadValue

MOST_GIVENS = 2

_CALLED = dict(zip(Kind, ("an FA", "an NFA", "an NFA-Λ", "a TG", "a generalised TG"), strict=True))


def texts(value: Any) -> tuple[str, ...]:
    """Check a key that holds one text or several."""
    found = [value] if isinstance(value, str) else value
    if not isinstance(found, list) or not all(isinstance(text, str) for text in found):
        raise BadValue("must be text in quotes, or a list of such texts.")
    return tuple(found)


def state_names(value: Any) -> tuple[str, ...]:
    """Check a key that lists states."""
    names = value.replace(",", " ").split() if isinstance(value, str) else value
    if not isinstance(names, list) or not all(type(name) in (str, int) for name in names):
        raise BadValue('must be a list of states, like ["2", "1"].')
    return tuple(str(name).strip() for name in names)


def read_givens(key: str, entries: Sequence[str], context: Context) -> list[Description]:
    """Read each text or file under the key `given` or `given_files`."""
    found = []
    for number, entry in enumerate(entries, 1):
        what = f"given number {number}" if len(entries) > 1 else "the given"
        if key == "given_files" or is_file_name(entry):
            found.append(context.read_file(key, what, entry))
        else:
            found.append(context.read_text(key, what, entry))
    return found


def read_shown(key: str, entries: Sequence[str], context: Context) -> tuple[Description, ...]:
    """Read the givens as students are shown them, under names that can be typed."""
    written = read_givens(key, entries, context)
    shown = tuple(typeable(one) if isinstance(one, Machine) else one for one in written)
    warn_of_new_names(key, written, shown, context)
    return shown


def machine_up_to(widest: Kind, given: Description, construction: str) -> Machine:
    """Give the machine under names that can be typed. Raises LintError for a wider kind.

    Where an FA is wanted, one that has left out its dead state gets one.
    """
    if not isinstance(given, Machine):
        advice = "Write a table or an edge list."
        raise LintError(("given", f"{construction} takes a machine, but this is a regex. {advice}"))
    if widest is Kind.FA and given.kind is Kind.NFA and not given.choices():
        given = with_dead_state(given)
    if given.kind > widest:
        message = f"{construction} takes {_CALLED[widest]}, but this is {_CALLED[given.kind]}."
        raise LintError(("given", message))
    return typeable(given)


def warn_of_new_names(
    key: str, written: Sequence[Description], shown: Sequence[Description], context: Context
) -> None:
    """Tell the instructor of each given whose states students will know by other names."""
    for old, new in zip(written, shown, strict=True):
        if isinstance(old, Machine) and isinstance(new, Machine) and {*old.names} != {*new.names}:
            context.warn(key, f"students are shown a given with the states {', '.join(new.names)}.")


def titled(given: Sequence[Description]) -> tuple[Given, ...]:
    """Give each of up to two givens its title on a page."""
    places = ("first", "second") if len(given) == 2 else ("given",)
    return tuple(
        Given(f"The {place} {'machine' if isinstance(one, Machine) else 'regex'}", one)
        for place, one in zip(places, given, strict=False)
    )


def is_copy(answer: Description, given: Sequence[Description], budget: Budget) -> bool:
    """Whether an answer is a given under any names, or both givens side by side."""
    if not isinstance(answer, Machine):
        return answer in given
    machines = [one for one in given if isinstance(one, Machine)]
    shapes = [*machines, *(restricted(machine, reachable(machine)) for machine in machines)]
    if len(machines) == 2:
        shapes.append(together(*machines))
    return any(same_shape(answer, shape, budget) for shape in shapes)


def for_set(given: Description, alphabet: str) -> str:
    """Write a given as an instructor would."""
    if not isinstance(given, Machine):
        return write_regex(given, alphabet)
    return write_table(given) if given.kind is Kind.FA else write_edges(given)


def for_pack(given: Description, alphabet: str, syntax: Syntax) -> str:
    """Write a given so that it reads back with its states in the same order."""
    if not isinstance(given, Machine):
        return write_regex(given, alphabet, syntax)
    text = write_edges(given, syntax)
    return text if text.startswith("states:") else f"states: {' '.join(given.names)}\n{text}"
