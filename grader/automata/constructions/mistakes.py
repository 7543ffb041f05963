"""The known mistakes, each as the construction that a student who makes it carries out."""

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import islice, permutations, product

from grader.automata.bits import bit_set, image
from grader.automata.constructions import rules
from grader.automata.constructions.elimination import Bypass, Graph
from grader.automata.constructions.nfas import nfa_union
from grader.automata.constructions.rules import Rule
from grader.automata.machine import Edge, Machine
from grader.automata.regex import EMPTY, LAMBDA, Op, Regex, concatenation, repeat, union
from grader.automata.simplify import Simplifier

_MOST_ORDERS = 24


def mistaken_rules(name: str, rule: Rule, machines: tuple[Machine, ...]) -> list[tuple[str, Rule]]:
    """Each mistake's name, and what it makes of the right `rule`. Old states keep their numbers."""
    first, plain = machines[0], rules.side_by_side(*machines)
    start, finals = bit_set(first.starts), bit_set(first.finals)
    if name == "union":
        return [("finals of an intersection", replace(rule, needs=2))]
    if name == "intersection":
        return [("finals of a union", replace(rule, needs=1))]
    if name == "concatenation":
        jumps = tuple(b ^ 1 << q if q in first.finals else b for q, b in enumerate(rule.implied))
        return [
            ("first accepts Λ", replace(rule, start=start)),
            ("keeps finals", replace(rule, finals=rule.finals | finals)),
            ("jumps", replace(rule, implied=jumps, start=image(start, jumps))),
            ("jumps", replace(rule, implied=jumps, start=start)),
            ("jumps", replace(rule, implied=jumps)),
        ]
    if name == "closure":
        again = rules.restarting(first)
        return [
            ("old start final", replace(again, finals=finals | start)),
            ("old start final", replace(again, also_final=start)),
            ("forgets Λ", again),
            ("forgets Λ", replace(rules.with_new_start(again), finals=finals)),
            ("never restarts", rules.with_new_start(plain)),
            ("never restarts", plain),
            ("old start final", replace(plain, finals=finals | start)),
        ]
    steps = rules.lambda_steps(first)
    return [
        ("no closure", plain),
        ("no closure", replace(rule, implied=plain.implied)),
        ("no closure at the start", replace(rule, start=start)),
        ("one Λ-step", replace(rule, implied=steps, start=image(start, steps))),
        ("one Λ-step", replace(rule, implied=steps)),
    ]


def merged_starts(first: Machine, second: Machine) -> Machine:
    """The NFA union with both old starts made one with the new."""
    right = nfa_union(first, second)
    old = {1 + min(first.starts), 1 + len(first.names) + min(second.starts)}
    edges = (Edge(p, label, 0 if q in old else q) for p, label, q in right.edges)
    return replace(right, edges=tuple(dict.fromkeys(edges)))


def mistaken_bypasses(bypass: Bypass, *, returns: bool) -> Iterator[tuple[str, Regex]]:
    """Each mistake's name, and the label that it gives. The edge `returns` if it is a loop."""
    direct, into, loop, out = bypass
    starred = repeat(loop, 0, None)
    if returns:
        yield "drops the way back", direct
    yield "drops the loop", union([direct, concatenation([into, out])])
    if loop is not EMPTY:
        yield "drops the star", union([direct, concatenation([into, loop, out])])
    yield "drops the old edge", concatenation([into, starred, out])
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
            yield "drops the brackets", union([direct, *terms])


def mistaken_eliminations(
    graph: Graph, order: Sequence[str], simplifier: Simplifier
) -> Iterator[tuple[str, Regex]]:
    """What each mistake comes to if it is made at every bypass, in a few of the allowed orders."""
    free = [state for state in graph.inner if state not in order]
    for rest in islice(permutations(free), _MOST_ORDERS):
        for name in (
            "drops the loop",
            "drops the star",
            "drops the way back",
            "drops the brackets",
        ):
            own = graph
            for state in (*order, *rest):
                after = own.without(state, simplifier)
                labels = after.labels.copy()
                for (p, q), bypass in own.bypasses(state):
                    if made := dict(mistaken_bypasses(bypass, returns=p == q)).get(name):
                        labels[p, q] = simplifier.simplify(made)
                own = replace(after, labels={e: r for e, r in labels.items() if r is not EMPTY})
            yield name, own.answer


def _branches(regex: Regex) -> tuple[Regex, ...]:
    return regex.parts if regex.op is Op.UNION else (regex,)
