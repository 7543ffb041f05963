"""Reads an elimination, and finds the student's names for the start and the final."""

from collections.abc import Iterable
from typing import NamedTuple

from grader.automata import Machine, Regex
from grader.kinds.eliminate.graphs import Drawn, read_graphs
from grader.notation import Source, shorten


class Elimination(NamedTuple):
    """The graph before any removal, which may be empty, and the one after each.

    `start` and `final` are the student's names for the two ends, or "" where there is none.
    """

    first: Drawn
    removals: list[Drawn]
    start: str
    final: str
    answer: Regex | None
    answer_offset: int | None


def read_elimination(source: Source, given: Machine) -> Elimination | None:
    """Read the graphs and the regex; None if there is neither a removal nor an answer line."""
    if not (found := read_graphs(source)):
        return None
    start, final = _end_names(found.graphs, given)
    first, *removals = found.graphs
    while removals and not removals[-1].labels:  # headings that were never filled in
        removals.pop()
    left = [name for name in given.names if name not in (start, final)]
    for drawn in removals:
        if stray := [state for state in drawn.removed if state not in left]:
            listed = ", ".join(left) or "none"
            message = f"{shorten(stray[0])} cannot be removed here. The states to remove: {listed}."
            raise source.error(drawn.offset, message)
        left = [state for state in left if state not in drawn.removed]
    return Elimination(first, removals, start, final, found.answer, found.answer_offset)


def _end_names(graphs: list[Drawn], given: Machine) -> tuple[str, str]:
    """Find the student's names for the start and the final, which are new states if they can be."""
    sources = [source for graph in graphs for source, _ in graph.labels]
    targets = [target for graph in graphs for _, target in graph.labels]
    removed = {name for graph in graphs for name in graph.removed}

    def end(declared: list[str], loose: Iterable[str], marked: frozenset[int], unfit: bool) -> str:
        if new := [name for name in (*declared, *loose) if name not in given.names]:
            return new[0]
        # With the first graph left out, a new end need never be mentioned.
        if unfit and len(marked) == 1 and not declared and not graphs[0].labels:
            return ""
        old = (given.names[state] for state in sorted(marked))
        return next((name for name in old if name not in removed), "")

    entered, left = set(targets), set(sources)
    start = end(
        [name for graph in graphs for name in graph.starts],
        (name for name in sources if name not in entered),
        given.starts,
        any(edge.target in given.starts for edge in given.edges),
    )
    final = end(
        [name for graph in graphs for name in graph.finals],
        (name for name in targets if name not in left),
        given.finals,
        any(edge.source in given.finals for edge in given.edges),
    )
    return start, final
