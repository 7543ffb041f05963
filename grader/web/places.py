"""Where the page first puts a machine's states. It draws the edges itself, nearly straight."""

import math

from grader.automata import Machine
from grader.report.diagram import layout

_MOST_ON_A_RING = 8
_APART = 150
_WIDER, _TALLER = 1.6, 2  # the page's states are larger than those that the layout is made for


def places_for(machine: Machine) -> list[tuple[float, float]]:
    """Choose where each state goes.

    A small machine with a cycle goes on a ring, where no straight edge meets a state.
    """
    count = len(machine.names)
    pairs = {frozenset((edge.source, edge.target)) for edge in machine.edges}
    if count > _MOST_ON_A_RING or sum(len(pair) == 2 for pair in pairs) < count:
        return [(x * _WIDER, y * _TALLER) for x, y in layout(machine)]
    radius = _APART / 2 / math.sin(math.pi / count)
    # Clockwise from the left, and for an even count level on top.
    first = math.pi + (math.pi / count if count % 4 == 0 else 0)
    order = _depth_first(machine)
    angles = (first + 2 * math.pi * order.index(state) / count for state in range(count))
    return [(1.25 * radius * math.cos(angle), radius * math.sin(angle)) for angle in angles]


def _depth_first(machine: Machine) -> list[int]:
    """Order the states so that neighbours on the ring mostly have an edge between them."""
    order: list[int] = []
    stack = [*reversed(range(len(machine.names))), min(machine.starts)]
    while stack:
        if (state := stack.pop()) not in order:
            order.append(state)
            stack += [edge.target for edge in reversed(machine.edges) if edge.source == state]
    return order
