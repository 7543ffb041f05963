"""Reads edge lists under lines like "remove 2:", and then "answer:" and a regex."""

import re
from typing import NamedTuple

from grader.automata import Regex
from grader.automata.regex import union, word
from grader.notation import Source, find_declaration, listed_states, read_edge_lines
from grader.notation.steps.blocks import ANSWER, MAX_BLOCKS, STEP_NUMBER, TITLE, only, value

_REMOVAL = re.compile(
    STEP_NUMBER + r"(?:after +)?(?:remov(?:e|ed|ing)|eliminat(?:e|ed|ing)|bypass(?:ing)?"
    r"|delet(?:e|ing)|rip(?:ping)?(?: out)?|without) +(?:states? +)?([^-→:\n]*)(?::|$)",
    re.IGNORECASE,
)
_EDGE_SIGN = re.compile(r"->|→|[δΔ] *\(|delta *\(")


class Drawn(NamedTuple):
    """One graph. Parallel edges are joined, and `offsets` say where each edge is."""

    removed: tuple[str, ...]
    offset: int
    starts: tuple[str, ...]
    finals: tuple[str, ...]
    labels: dict[tuple[str, str], Regex]
    offsets: dict[tuple[str, str], int]


class Graphs(NamedTuple):
    """The graphs and the answer. The first graph is before any removal, and may be empty."""

    graphs: list[Drawn]
    answer: Regex | None
    answer_offset: int | None


def read_graphs(source: Source) -> Graphs | None:
    """The graphs and the answer; None if there is neither a removal nor an answer line.

    The source comes from `open_steps`.
    """
    lines = source.lines()
    cuts: list[tuple[int, int, tuple[str, ...]]] = [(0, 0, ())]
    stop = len(source.text)
    answer_offset = None
    for begin, end in lines:
        if heading := _REMOVAL.match(source.text, begin, end):
            if len(cuts) > MAX_BLOCKS:
                raise source.too_large(begin, "removals", MAX_BLOCKS)
            removed = () if heading[1].strip() in ("", "…") else _listed(source, *heading.span(1))
            cuts.append((begin, heading.end(), removed))
        elif label := ANSWER.match(source.text, begin, end):
            stop, answer_offset = begin, label.end()
            break
        elif find_declaration(source, begin, end, loose=True):
            continue
        elif TITLE.fullmatch(source.text, begin, end):
            source.blank(begin, end)
        elif end == lines[-1][1] and cuts[1:] and not _EDGE_SIGN.search(source.text, begin, end):
            stop = answer_offset = begin
    if len(cuts) == 1 and answer_offset is None:
        return None
    ends = [begin for begin, _, _ in cuts[1:]] + [stop]
    graphs: list[Drawn] = []
    for (offset, begin, removed), end in zip(cuts, ends, strict=True):
        graph = _graph(only(source, begin, end), removed, offset)
        if graphs and graph.labels and not removed:
            raise source.error(offset, 'say which state goes here, as in "remove 2:".')
        if removed or not graphs:
            graphs.append(graph)
    answer = None if answer_offset is None else value(source, answer_offset, len(source.text))
    return Graphs(graphs, answer, answer_offset)


def _listed(source: Source, begin: int, end: int) -> tuple[str, ...]:
    listed = listed_states(source, begin, end)
    return listed.names() if listed else ()


def _graph(source: Source, removed: tuple[str, ...], offset: int) -> Drawn:
    arrows, declarations = read_edge_lines(source)
    parallel: dict[tuple[str, str], list[Regex]] = {}
    offsets: dict[tuple[str, str], int] = {}
    for arrow in arrows:
        labels = [label if isinstance(label, Regex) else word(label) for label in arrow.labels]
        for target in arrow.targets.names():
            parallel.setdefault((arrow.source.name, target), []).extend(labels)
            offsets.setdefault((arrow.source.name, target), arrow.begin)
    starts, finals = (
        tuple(
            name
            for declaration in declarations
            if declaration.role == role
            for name in _listed(source, declaration.rest, declaration.end)
        )
        for role in ("start", "final")
    )
    joined = {ends: union(labels) for ends, labels in parallel.items()}
    return Drawn(removed, offset, starts, finals, joined, offsets)
