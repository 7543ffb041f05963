"""Reads a Graphviz picture as a machine: which nodes are states, and which arrows are edges."""

import re

from grader.notation.draft import Draft, Label
from grader.notation.errors import shorten
from grader.notation.formats import Contents
from grader.notation.formats.dot.graph import DotEdge, DotNode, build_graph, is_double, value_of
from grader.notation.formats.dot.labels import NO_LABEL, read_edge_label, shown_lines
from grader.notation.formats.dot.parser import Identifier, parse_dot
from grader.notation.limits import MAX_CHARACTERS
from grader.notation.source import Source

_BARE_SHAPES = ("point", "none", "plaintext", "plain")
_ROUND_SHAPES = ("", "circle", "ellipse", "oval")
_EDGE_LABELS = ("label", "xlabel", "taillabel", "headlabel")
_START_WORD = re.compile(r"_*(?:start|init(?:ial)?|begin|entry)_*\d*", re.IGNORECASE)
_START_LABELS = ("start", "Start", "START", "init", "initial", "Initial")
_HOW_TO_START = "Draw an arrow into it from a point: start [shape=point]; start -> q0."
_HOW_TO_END = "Give each final state [shape=doublecircle]."


def read_dot(source: Source) -> Contents:
    file = parse_dot(source)
    nodes, edges = build_graph(source, file)
    _check_label_sizes(source, nodes)
    edges = _drawn_edges(source, edges)
    entries = _entry_nodes(source, nodes, edges)
    states = sorted((node for node in nodes if node.name.text not in entries), key=_position)

    draft = Draft(source)
    state_labels = _add_states(draft, states)
    _note_odd_shapes(source, states)
    labels: dict[Identifier, list[Label]] = {}  # many edges may share one default
    for edge in edges:
        target = draft.numbers[edge.head]
        if edge.tail in entries:
            draft.starts.add(target)
            continue
        label = _label(source, edge)
        if label not in labels:
            labels[label] = read_edge_label(source, label)
        for one in labels[label]:
            draft.add_edge(draft.numbers[edge.tail], one, target, edge.offset)
    if not draft.finals:
        # DOT has no way to say so outright, and the finals may be marked in a way of their own.
        source.note(f"No state is final, so no word is accepted. {_HOW_TO_END}", doubtful=True)
    machine = draft.finish(file.keyword.start_pos or 0, _HOW_TO_START, None)
    return Contents(machine, state_labels=state_labels)


def _check_label_sizes(source: Source, nodes: list[DotNode]) -> None:
    """Refuse the labels if a default, copied to every node, makes more text than an answer has."""
    total = 0
    for node in nodes:
        for text in (value_of(node.attributes, "label"), value_of(node.attributes, "xlabel")):
            total += len(text) + text.count("\\N") * len(node.name.text)
        if total > MAX_CHARACTERS:
            raise source.too_large(node.name.offset, "characters in the labels", MAX_CHARACTERS)


def _drawn_edges(source: Source, edges: list[DotEdge]) -> list[DotEdge]:
    """The edges as the picture has them: without invisible ones, and the way that they point."""
    drawn = []
    for edge in edges:
        direction = value_of(edge.attributes, "dir") or "forward"
        if "invis" in value_of(edge.attributes, "style"):
            if _written_labels(edge):
                source.note(f"{_between(edge)} is invisible, and was left out.", doubtful=True)
            continue
        headless = value_of(edge.attributes, "arrowhead") == "none" and direction != "back"
        if headless or direction not in ("forward", "back", "both"):
            message = "this edge has no clear direction. Remove its dir and arrowhead."
            raise source.error(edge.offset, message)
        if direction != "back":
            drawn.append(edge)
        if direction != "forward":
            drawn.append(DotEdge(edge.head, edge.tail, edge.offset, edge.attributes))
            note = f"{_between(edge)} has dir={direction}, and was read the way that it points."
            source.note(note, doubtful=True)
    return drawn


def _between(edge: DotEdge) -> str:
    return f"The edge from {shorten(edge.tail)} to {shorten(edge.head)}"


def _written_labels(edge: DotEdge) -> list[Identifier]:
    labels = (edge.attributes.get(name) for name in _EDGE_LABELS)
    return [label for label in labels if label and label.text]


def _label(source: Source, edge: DotEdge) -> Identifier:
    labels = _written_labels(edge)
    if not labels:
        raise source.error(edge.offset, NO_LABEL)
    if len(labels) > 1:
        note = f'{_between(edge)} has several labels. Only "{shorten(labels[0].text)}" was read.'
        source.note(note, doubtful=True)
    return labels[0]


def _entry_nodes(source: Source, nodes: list[DotNode], edges: list[DotEdge]) -> set[str]:
    """The nodes that are no states, but only the tails of start arrows, or captions."""
    in_machine = {edge.head for edge in edges}
    in_machine |= {edge.tail for edge in edges if not _may_be_start_arrow(source, edge)}
    tails = {edge.tail for edge in edges}
    entries = set()
    for node in nodes:
        name = node.name.text
        if name in in_machine:
            if _is_bare(node):
                note = f'"{shorten(name)}" is not drawn as a state, but was read as one.'
                source.note(note, doubtful=True)
        elif _is_bare(node) or (name in tails and not _lines(node)):
            entries.add(name)
        elif name in tails and _START_WORD.fullmatch(name):
            note = f"{shorten(name)} was read as the tail of the start arrow, not as a state."
            source.note(note, doubtful=True)
            entries.add(name)
    return entries


def _may_be_start_arrow(source: Source, edge: DotEdge) -> bool:
    texts = [label.text for label in _written_labels(edge)]
    return all(text in _START_LABELS and not source.spells(text) for text in texts)


def _is_bare(node: DotNode) -> bool:
    """Whether a node has no outline or no name, as the tail of a start arrow has."""
    return (
        value_of(node.attributes, "shape").lower() in _BARE_SHAPES
        or "invis" in value_of(node.attributes, "style")
        or value_of(node.attributes, "peripheries") == "0"
        or not (node.name.text.strip() or _lines(node))
    )


def _lines(node: DotNode) -> list[str]:
    """The text in a node."""
    return shown_lines(node.attributes.get("label", node.name), node.name.text)


def _position(node: DotNode) -> int:
    """Where a state is listed, which is often below the start arrow that first mentions it."""
    return node.name.offset if node.described_at is None else node.described_at


def _add_states(draft: Draft, states: list[DotNode]) -> tuple[str, ...]:
    """Add each state under the name that it shows, and return what is written below or beside."""
    state_labels = []
    taken: set[str] = set()
    for node in states:
        lines = _lines(node) or [node.name.text]
        beside = shown_lines(node.attributes["xlabel"]) if "xlabel" in node.attributes else []
        if len(lines) > 1 and lines[0].isidentifier():
            lines, beside = lines[:1], lines[1:]
        name = " ".join(lines)
        if name in taken:
            name = f"{name}#{node.name.text}"
        taken.add(name)
        state = draft.add_state(node.name.text, name, node.name.offset)
        if is_double(node.attributes):
            draft.finals.add(state)
        state_labels.append(" ".join(beside))
    return tuple(state_labels)


def _note_odd_shapes(source: Source, states: list[DotNode]) -> None:
    """Note the shapes that may have been meant as final, such as a box among circles."""
    shapes = [value_of(node.attributes, "shape").lower() for node in states]
    if len(set(shapes)) == 1:
        return
    for node, shape in zip(states, shapes, strict=True):
        if shape not in _ROUND_SHAPES and not is_double(node.attributes) and not _is_bare(node):
            note = f"{shorten(node.name.text)} has the shape {shorten(shape)}, which is not final."
            source.note(f"{note} {_HOW_TO_END}", doubtful=True)
