"""Takes a regex apart into the operands of a union, a concatenation or a closure."""

from grader.automata import Op, Regex
from grader.automata import regex as rx
from grader.kinds.closure import Closure
from grader.kinds.common.to_machine import ByRule
from grader.kinds.concatenation import Concatenation
from grader.kinds.union import Union


def is_basic(regex: Regex) -> bool:
    """Whether it is a word, a choice of letters, Λ or ∅, whose machine is written down at once."""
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


def last_operation(regex: Regex) -> type[ByRule]:
    """The construction that joins the `operands` of a regex that is not basic."""
    if regex.op is Op.REPEAT and (regex.least, regex.most) == (0, None):
        return Closure
    chooses = regex.op is Op.UNION or (regex.op is Op.REPEAT and regex.most in (0, 1))
    return Union if chooses else Concatenation


def rejoined(regex: Regex, parts: list[Regex]) -> Regex:
    """The regex with these `parts` in place of its operands."""
    if not parts:
        return regex
    operation = last_operation(regex)
    if operation is Closure:
        return rx.repeat(parts[0], 0, None)
    return rx.union(parts) if operation is Union else rx.concatenation(parts)
