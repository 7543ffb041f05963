"""The known mistakes in making the label r s* t of the paths through a state."""

from collections.abc import Iterator
from itertools import product

from grader.automata.constructions.elimination import Bypass
from grader.automata.regex import EMPTY, LAMBDA, Op, Regex, concatenation, repeat, union

ADVICE = (
    "Which paths lead from one end to the other through the state that goes, and which led "
    "there already?"
)
DROPS_LOOP = (
    "The loop of the state that is passed through was left out. A path may go round it any "
    "number of times, so the label is r s* t."
)
DROPS_STAR = (
    "The loop has lost its star. A path may go round it any number of times, or not at all: "
    "the label is r s* t, not r s t."
)
DROPS_WAY_BACK = (
    "A path that leaves a state and comes back to it was left out. It becomes a loop there."
)
DROPS_OLD_EDGE = (
    "The label that was there already was left out. The new paths are added to it with a union."
)
DROPS_BRACKETS = (
    "A sum has lost its parentheses. They are needed when it is joined to something or "
    "starred: a(a+b) is not aa+b."
)


def mistaken_bypasses(bypass: Bypass, *, returns: bool) -> Iterator[tuple[str, Regex]]:
    """Each mistake, and the label that it gives. The edge `returns` if it is a loop."""
    direct, into, loop, out = bypass
    starred = repeat(loop, 0, None)
    if returns:
        yield DROPS_WAY_BACK, direct
    yield DROPS_LOOP, union([direct, concatenation([into, out])])
    if loop is not EMPTY:
        yield DROPS_STAR, union([direct, concatenation([into, loop, out])])
    yield DROPS_OLD_EDGE, concatenation([into, starred, out])
    loops = _branches(loop)
    choices = (
        [(into,), _branches(into)],
        [(starred,), (*loops[:-1], repeat(loops[-1], 0, None))],
        [(out,), _branches(out)],
    )
    for factors in product(*choices):
        if any(len(branches) > 1 for branches in factors):
            terms: list[Regex] = [LAMBDA]
            for first, *others in factors:
                terms[-1:] = [concatenation([terms[-1], first]), *others]
            yield DROPS_BRACKETS, union([direct, *terms])


def _branches(regex: Regex) -> tuple[Regex, ...]:
    return regex.parts if regex.op is Op.UNION else (regex,)
