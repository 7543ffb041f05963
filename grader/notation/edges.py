"""Edge lists: `start: 1`, `final: 3`, `1 -a,b-> 2` and `δ(p, a) = q`."""

import re
from functools import cache
from typing import Any, NamedTuple

from lark import Lark, Token

from grader.automata import Machine
from grader.notation import grammar
from grader.notation.declarations import Declaration, find_declaration
from grader.notation.draft import Draft, Label
from grader.notation.errors import shorten
from grader.notation.labels import read_labels
from grader.notation.limits import MAX_EDGES
from grader.notation.source import Source
from grader.notation.states import Mention, Mentions, parse_span, together

_ADVICE = 'Write one edge on each line, as in "p -a-> q", with "start: p" and "final: q" above.'
_NOBODY = re.compile(r"\s*(?:none|-|\(none\))?\s*", re.IGNORECASE)


class Arrow(NamedTuple):
    begin: int
    source: Mention
    labels: list[Label]
    targets: Mention


@cache
def _parser() -> Lark:
    return grammar.load("edges", start="line", transformer=Mentions())


def declared_states(source: Source, declaration: Declaration) -> Mention | None:
    """The states that a declaration lists; their offsets count from `declaration.rest - 1`."""
    _, _, rest, end = declaration
    listed = source.text[rest:end].rstrip().rstrip(",.")
    if _NOBODY.fullmatch(listed):
        return None
    text = "\x01" + re.sub(r"(?<= )and(?= )", "   ", listed)
    advice = 'List the states, as in "q1, q2".'
    tree = parse_span(_parser(), "line", source, rest - 1, text, advice)
    return together(tree.children[1], text) if len(tree.children) > 1 else None


def read_lines(source: Source) -> tuple[list[Arrow], list[Declaration]]:
    if not source.spells(";"):
        source.text = source.text.replace(";", "\n")
    # Several rules or declarations may share a line, and a list may stand below its keyword.
    source.rewrite(r",(?= *(?:δ|[dD]elta) *\(| *(?:start|initial|final|accept)\w* *:)", "\n")
    source.rewrite(r"(?<=:)[ \t]*+\n(?=(?:\{[\w, ]*\}|\w+(?:, ?\w+)*) *$)")
    source.rewrite(r"^[ \t]*+· |&(?==)|(?<==) *+-[ \t]*$")
    arrows: list[Arrow] = []
    declarations: list[Declaration] = []
    for begin, end in source.lines():
        if declaration := find_declaration(source, begin, end, loose=True):
            declarations.append(declaration)
        else:
            arrows += _arrows(source, begin, end)
        if len(arrows) + len(declarations) > MAX_EDGES:
            raise source.too_large(begin, "edges", MAX_EDGES)
    return arrows, declarations


def read_edges(source: Source) -> Machine:
    arrows, declarations = read_lines(source)
    sources = {arrow.source.key for arrow in arrows}
    states = _States(source, sources)
    lists = [
        (declaration, declared_states(source, declaration))
        for declaration in declarations
        if declaration.role in ("states", "start", "final")
    ]
    for declaration, listed in lists:
        if declaration.role == "states" and listed:
            states.find(listed, declaration.rest - 1, "")
    states.closed = bool(states.draft.names)
    draft = states.draft
    for declaration, listed in lists:
        if declaration.role == "start" and listed:
            draft.starts.update(states.find(listed, declaration.rest - 1, "the start is"))
    for arrow in arrows:
        (origin,) = states.find(arrow.source, arrow.begin, "edge from")
        for target in states.find(arrow.targets, arrow.begin, "edge to"):
            for label in arrow.labels:
                draft.add_edge(origin, label, target, arrow.begin)
    connected = len(draft.names)
    for declaration, listed in lists:
        if declaration.role == "final" and listed:
            draft.finals.update(states.find(listed, declaration.rest - 1, "a final state is"))
    _note_likely_slips(source, draft, connected, sources)

    said = any(declaration.role == "final" for declaration in declarations)
    how_to_end = None if said else 'Add a line like "final: q2".'
    return draft.finish(source.lines()[0][0], 'Add a line like "start: q0".', how_to_end)


def _note_likely_slips(source: Source, draft: Draft, connected: int, sources: set[str]) -> None:
    """A misspelt name makes a new state without any error, so say where one may have."""
    doubts = [f"The final state {shorten(name)} is on no edge." for name in draft.names[connected:]]
    alike: dict[str, str] = {}
    for (key, state), name in zip(draft.numbers.items(), draft.names, strict=True):
        if sources and state in draft.starts and key not in sources and state not in draft.finals:
            doubts.append(f"No edge leaves the start state {shorten(name)}.")
        twin = alike.setdefault(key.casefold().replace("_", ""), name)
        if twin != name:
            doubts.append(f"{shorten(twin)} and {shorten(name)} are two different states.")
    for doubt in doubts:
        source.note(f"{doubt} Is the name spelled right?", doubtful=True)


class _States:
    """A state exists by being mentioned, unless a `states:` line has closed the list."""

    def __init__(self, source: Source, known: set[str]) -> None:
        self.draft = Draft(source)
        self.known = set(known)
        self.closed = False

    def find(self, mention: Mention, base: int, role: str) -> list[int]:
        numbers = []
        for key, name, offset, _ in self._resolve(mention):
            if self.closed:
                advice = 'Add it to the "states:" line.'
                numbers.append(self.draft.existing(key, name, base + offset, role, advice))
            else:
                numbers.append(self.draft.add_state(key, name, base + offset))
        return numbers

    def _resolve(self, mention: Mention) -> list[Mention]:
        # A pair such as (x1,y1) names one state even where no edge leaves it.
        stack = [mention]
        while stack:
            inner = stack.pop()
            if inner.key.startswith("(") and inner.key.endswith(")") and ") " not in inner.key:
                self.known.add(inner.key)
            else:
                stack.extend(inner.members or ())
        return mention.resolve(self.known)


def _arrows(source: Source, begin: int, end: int) -> list[Arrow]:
    text = source.text[begin:end].rstrip().rstrip(",.")
    tree = parse_span(_parser(), "line", source, begin, text, _ADVICE)
    items: list[Any] = list(tree.children)
    if tree.data == "declaration":
        raise source.error(begin, f"this line cannot be read. {_ADVICE}")
    if tree.data == "rule":
        width = re.split(r"\)\s*[-=→]|-*->|→", items[1])[0]
        left = begin + items[1].start_pos
        labels = read_labels(source, left + 1, left + len(width))
        return [Arrow(begin, items[0], labels, together(rest, text)) for rest in items[2:]]

    trailing = items.pop() if isinstance(items[-1], Token) else None
    items[-1] = together(items[-1], text)
    arrows = []
    for index in range(1, len(items), 2):
        left, right = _label_span(source, begin, items[index])
        if trailing is not None:
            if left < right or len(items) > 3:
                raise source.error(
                    begin + trailing.start_pos, f"this edge has two labels. {_ADVICE}"
                )
            left = begin + trailing.start_pos + (1 if trailing[0] == ":" else 2)
            right = begin + len(text)
        elif left == right:
            message = "this edge has no label. Put one in the arrow: -a->, or -Λ-> for no letter."
            raise source.error(begin + items[index].start_pos, message)
        labels = read_labels(source, left, right)
        arrows.append(Arrow(begin, items[index - 1], labels, items[index + 1]))
    return arrows


def _label_span(source: Source, begin: int, arrow: Token) -> tuple[int, int]:
    shaft = arrow.removesuffix("→").removesuffix("->")[1:]
    label = shaft.strip() if source.spells("-") else shaft.strip("- \t")
    if len(label) > 2 and label[0] == label[-1] in "\"'" and not source.spells(label[0]):
        label = label[1:-1]
    left = begin + (arrow.start_pos or 0) + 1 + shaft.find(label)
    return left, left + len(label)
