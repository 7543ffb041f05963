"""Finds the last of several machines in a text, where only the last is the result."""

import re

from grader.notation.declarations import find_declaration
from grader.notation.source import Source, Span
from grader.notation.steps.blocks import only

_CORNER = re.compile(r"\b(?:states?|δ)\b", re.IGNORECASE)
_ARROW = re.compile(r"\S\s*(?:->|→)|[δΔ] *\(|delta *\(")


def last_machine(source: Source) -> Source:
    """Leave out all above the last table, or the last edge list with a start line of its own."""
    lines = source.lines()
    roles = [_role(source, line) for line in lines]
    headers = {n: source.text[slice(*line)] for n, line in enumerate(lines) if roles[n] == "header"}
    first = _last_table(headers) or _last_edge_list(roles)
    if first:
        source.note("Only the last machine was graded, not what stands above it.")
        source = only(source, lines[first][0], len(source.text))
    finals = [index for index in range(first, len(lines)) if roles[index] == "final"]
    if finals and finals[-1] - finals[0] >= len(finals):
        source.note('The states of all the "final:" lines were taken as final.', doubtful=True)
    return source


def _role(source: Source, line: Span) -> str:
    """Say what a line is: a "header", an "edge", the role of a declaration, or "other"."""
    text, letters = source.text[slice(*line)], sorted(source.alphabet or "")
    if declaration := find_declaration(source, *line, loose=False):
        return declaration.role
    if _ARROW.search(text):
        return "edge"
    cells = re.findall(r"[^\s|,;&]+", _CORNER.sub("", text))
    return "header" if sorted(cells) == letters else "other"


def _last_table(headers: dict[int, str]) -> int:
    """The line at which the last table begins, or 0 if there are not several.

    Its header must be laid out like the first, since a row with a blank cell may hold the letters.
    """
    layouts = {index: _CORNER.sub("", text).replace(" ", "") for index, text in headers.items()}
    alike = [index for index, layout in layouts.items() if layout == layouts[min(layouts)]]
    return alike[-1] if len(alike) > 1 else 0


def _last_edge_list(roles: list[str]) -> int:
    """The line at which the last edge list begins, or 0 if there are not several."""
    starts = [index for index, role in enumerate(roles) if role == "start"]
    if len(starts) < 2 or "edge" not in roles[starts[-2] : starts[-1]]:
        return 0
    if roles.index("edge") < starts[0]:  # each list has its edges above its start line
        return roles.index("edge", starts[-2])
    first = starts[-1]
    # Lines such as "final:" may stand above the start line, if the first list has them there too.
    above = roles[: starts[0]]
    while roles[first - 1] not in ("edge", "other") and roles[first - 1] in above:
        first -= 1
    return first
