"""Where a diagram's states and edges go.

Graphviz is given sizes and never text. So no name can mean anything to it, no installed font can
move a state, and machines that differ only in their names share one layout.
"""

from functools import lru_cache
from threading import Lock
from typing import NamedTuple

from pygraphviz import AGraph

Point = tuple[float, float]
Size = tuple[int, int]

ARROW = 8  # Graphviz ends each curve this far short of its state
_INCH = 72
_SETTINGS = (
    "rankdir=LR;nodesep=.22;ranksep=.3;nslimit=4;nslimit1=4;"
    f'node[label="",fixedsize=true];edge[arrowsize={ARROW / 10}];'
)
_graphviz = Lock()  # it keeps global state


class Shape(NamedTuple):
    """The size of each state, and the source, target and label's size of each edge."""

    states: tuple[Size, ...]
    starts: tuple[int, ...]
    edges: tuple[tuple[int, int, Size], ...]


class Geometry(NamedTuple):
    """Where everything goes, in points from the top left.

    A curve is a start and three points for each Bézier piece.
    """

    size: Point
    states: tuple[Point, ...]
    entries: dict[int, list[Point]]  # the arrow into each start state
    curves: dict[tuple[int, int], list[Point]]
    labels: dict[tuple[int, int], Point]


@lru_cache(maxsize=4096)
def place(shape: Shape) -> Geometry | None:
    """Lay a shape out. None if Graphviz fails or loses an edge, so that a table is shown."""
    with _graphviz:
        graph = AGraph(string=_dot(shape))
        try:
            plain = graph.draw(format="plain", prog="dot").decode()
        except ValueError:
            return None
        finally:
            graph.close()
    geometry = _read(plain, len(shape.states))
    whole = (len(geometry.curves), len(geometry.entries)) == (len(shape.edges), len(shape.starts))
    return geometry if whole else None


def _dot(shape: Shape) -> str:
    # The entries come first, which is what puts the start states on the left.
    lines = [f"s{start}[width=.02,height=.02];s{start}->{start};" for start in shape.starts]
    for state, (width, height) in enumerate(shape.states):
        lines.append(f"{state}[width={width / _INCH:.3f},height={height / _INCH:.3f}];")
    for source, target, (width, height) in shape.edges:
        box = f'<table fixedsize="true" width="{width}" height="{height}">'
        lines.append(f"{source}->{target}[label=<{box}<tr><td></td></tr></table>>];")
    return f"digraph{{{_SETTINGS}{''.join(lines)}}}"


def _read(plain: str, states: int) -> Geometry:
    head, *rows = (line.split() for line in plain.replace("\\\n", "").splitlines())
    width, height = float(head[2]) * _INCH, float(head[3]) * _INCH

    def point(row: list[str], at: int) -> Point:
        return float(row[at]) * _INCH, height - float(row[at + 1]) * _INCH

    nodes = {row[1]: point(row, 2) for row in rows if row[0] == "node"}
    geometry = Geometry((width, height), tuple(nodes[str(n)] for n in range(states)), {}, {}, {})
    for row in (row for row in rows if row[0] == "edge"):
        curve = [point(row, 4 + 2 * index) for index in range(int(row[3]))]
        if row[1].startswith("s"):
            geometry.entries[int(row[2])] = curve
        else:
            ends = int(row[1]), int(row[2])
            geometry.curves[ends] = curve
            geometry.labels[ends] = point(row, -4)
    return geometry
