"""Runs DOT's statements in order, to get the nodes and edges that Graphviz would draw.

Where that is known to surprise people, it follows Graphviz and leaves a doubtful note.
"""

import re
from collections.abc import Collection, Hashable, Iterator
from dataclasses import dataclass, field
from itertools import pairwise

from grader.notation.errors import shorten
from grader.notation.formats.dot.parser import (
    Attributes,
    Chain,
    Defaults,
    DotFile,
    Identifier,
    Subgraph,
)
from grader.notation.limits import MAX_EDGES, MAX_STATES
from grader.notation.source import Source

_MAX_DEPTH = 100
_MAX_NODES = 2 * MAX_STATES  # each state may have a node for its start arrow
_MAX_ARROWS = MAX_EDGES + MAX_STATES
# Only these can bear on the machine. Dropping the rest keeps each node's and edge's copy small.
_KEPT = {"label", "xlabel", "taillabel", "headlabel", "shape", "peripheries", "style"}
_KEPT |= {"dir", "arrowhead"}
_MAX_SETTING = 200  # characters in any of those but a label
_RINGS = re.compile(r" *([0-9]+)")
_DOUBLE_SHAPES = ("doublecircle", "doubleoctagon", "tripleoctagon")


@dataclass(slots=True)
class DotNode:
    name: Identifier  # where it is first mentioned
    attributes: Attributes
    described_at: int | None = None  # where its first statement of its own is


@dataclass(slots=True)
class DotEdge:
    tail: str
    head: str
    offset: int
    attributes: Attributes


@dataclass(slots=True)
class _Scope:
    """The graph or a subgraph. One with a name may be opened again, and then goes on as it was."""

    parent: "_Scope | None"
    own_defaults: dict[str, Attributes] = field(default_factory=lambda: {"node": {}, "edge": {}})
    members: dict[str, None] = field(default_factory=dict)  # with those of its subgraphs
    children: dict[str, "_Scope"] = field(default_factory=dict)

    def child(self, name: str | None) -> "_Scope":
        return _Scope(self) if name is None else self.children.setdefault(name, _Scope(self))

    def add(self, name: str) -> None:
        scope: _Scope | None = self
        while scope and name not in scope.members:
            scope.members[name] = None
            scope = scope.parent


_Defaults = dict[str, Attributes]  # for "node" and for "edge"
_Opening = tuple[Subgraph, _Scope, _Defaults]


def build_graph(source: Source, file: DotFile) -> tuple[list[DotNode], list[DotEdge]]:
    """The nodes and the edges, each in the order in which they are made."""
    if file.keyword.type != "DIGRAPH":
        message = 'the edges of a "graph" have no direction. Write "digraph", and -> for each edge.'
        raise source.error(file.keyword.start_pos or 0, message)
    builder = _GraphBuilder(source, file.strict)
    running = [builder.run(file.body, _Scope(None), {"node": {}, "edge": {}})]
    while running:
        if opening := next(running[-1], None):
            if len(running) > _MAX_DEPTH:
                raise source.too_large(opening[0].offset, "levels of subgraphs", _MAX_DEPTH)
            running.append(builder.run(*opening))
        else:
            running.pop()
    return list(builder.nodes.values()), list(builder.edges.values())


class _GraphBuilder:
    def __init__(self, source: Source, strict: bool) -> None:
        self.source = source
        self.strict = strict
        self.nodes: dict[str, DotNode] = {}
        self.edges: dict[Hashable, DotEdge] = {}
        self.arrows = 0

    def run(self, graph: Subgraph, scope: _Scope, inherited: _Defaults) -> Iterator[_Opening]:
        """Run the statements. Each subgraph is yielded, for the caller to run before going on."""
        defaults = {target: inherited[target] | own for target, own in scope.own_defaults.items()}
        for statement in graph.statements:
            if isinstance(statement, Defaults):
                if statement.target in defaults:
                    scope.own_defaults[statement.target] |= self.kept(statement.attributes)
                    defaults[statement.target] |= self.kept(statement.attributes)
                continue
            ends: list[Collection[str]] = []
            for end in statement.ends:
                if isinstance(end, Subgraph):
                    inner = scope.child(end.name)
                    yield end, inner, defaults
                    ends.append(inner.members)
                else:
                    for name in end:
                        self.mention(name, scope, defaults["node"])
                    ends.append([name.text for name in end])
            if statement.arrows:
                self.connect(statement, ends, defaults["edge"])
            else:
                self.describe(statement, defaults["node"])

    def kept(self, attributes: Attributes) -> Attributes:
        kept = {name: value for name, value in attributes.items() if name in _KEPT}
        for name, value in kept.items():
            if len(value.text) > _MAX_SETTING and not name.endswith("label"):
                raise self.source.too_large(value.offset, "characters in a setting", _MAX_SETTING)
        return kept

    def mention(self, name: Identifier, scope: _Scope, defaults: Attributes) -> None:
        if name.text not in self.nodes:
            if len(self.nodes) >= _MAX_NODES:
                raise self.source.too_large(name.offset, "states", MAX_STATES)
            self.nodes[name.text] = DotNode(name, dict(defaults))
        scope.add(name.text)

    def describe(self, statement: Chain, defaults: Attributes) -> None:
        (end,), attributes = statement.ends, self.kept(statement.attributes)
        if isinstance(end, Subgraph):
            if attributes:
                note = "Graphviz ignores attributes after { }, so they were ignored here too."
                self.source.note(note, doubtful=True)
            return
        for name in end:
            node = self.nodes[name.text]
            node.attributes |= attributes
            if node.described_at is None:
                node.described_at = name.offset
                if is_double(defaults | attributes) != is_double(node.attributes):
                    self.source.note(
                        f"{shorten(name.text)} keeps the shape that it had where it was first "
                        "mentioned: node [...] applies only to nodes that are new.",
                        doubtful=True,
                    )

    def connect(self, statement: Chain, ends: list[Collection[str]], defaults: Attributes) -> None:
        attributes, key = self.kept(statement.attributes), statement.attributes.get("key")
        for arrow, (tails, heads) in zip(statement.arrows, pairwise(ends), strict=True):
            offset = arrow.start_pos or 0
            if arrow != "->":
                raise self.source.error(offset, "this edge has no direction. Write -> for --.")
            self.arrows += len(tails) * len(heads)
            if self.arrows > _MAX_ARROWS:
                raise self.source.too_large(offset, "edges", MAX_EDGES)
            if not heads:
                continue
            for tail in tails:
                for head in heads:
                    self.add_edge(DotEdge(tail, head, offset, dict(defaults)), attributes, key)

    def add_edge(self, new: DotEdge, attributes: Attributes, key: Identifier | None) -> None:
        """Add an edge, or change the earlier one that `strict` or its key makes it the same as."""
        if self.strict:
            identity: Hashable = new.tail, new.head
        else:
            identity = (new.tail, new.head, key.text) if key else len(self.edges)
        edge = self.edges.setdefault(identity, new)
        earlier = value_of(edge.attributes, "label")
        meant = value_of(new.attributes | attributes, "label")
        edge.attributes |= attributes
        if edge is not new and earlier != meant:
            cause = '"strict"' if self.strict else "their key"
            self.source.note(
                f"The edges from {shorten(edge.tail)} to {shorten(edge.head)} are one edge with "
                f'one label, because of {cause}. For several letters write label="a,b".',
                doubtful=True,
            )


def value_of(attributes: Attributes, name: str) -> str:
    """An attribute's text, which is empty if it is not set."""
    return attributes[name].text if name in attributes else ""


def is_double(attributes: Attributes) -> bool:
    """Whether a node is drawn with more than one outline."""
    if rings := _RINGS.match(value_of(attributes, "peripheries")):
        return int(rings[1]) > 1
    return value_of(attributes, "shape").lower() in _DOUBLE_SHAPES
