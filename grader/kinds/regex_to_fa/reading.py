"""Reads several machines, each under a line like "for (a+b)*:"."""

import re
from contextlib import suppress
from typing import NamedTuple

from grader.automata import Regex
from grader.notation import NotationError, Source, find_declaration, parse_regex
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.steps.blocks import MAX_BLOCKS, STEP_NUMBER, only
from grader.notation.steps.machines import read_annotated

_LONGEST_HEADING = 1000
_FOR = re.compile(STEP_NUMBER + r"(?:[\w -]{1,30} )?for +(?P<regex>.*[^ :])[ :]*", re.IGNORECASE)
_TITLE = re.compile(STEP_NUMBER + r"(?:\w{1,9} *[=:] *(?=\S))?(?P<regex>.*): *", re.I)
_EDGE = re.compile(r"\S -[^- >].{0,200}?(?:->|→)")
_HEADER = re.compile(r"[ \t|]*states?[ \t|,;]+\w", re.IGNORECASE)


class Part(NamedTuple):
    """One machine of the work, and the regex that it is said to be for, if any."""

    regex: Regex | None
    table: AnnotatedMachine
    offset: int


def read_stages(source: Source) -> list[Part]:
    """The machines in order. The source comes from `open_steps`."""
    text = source.text
    cuts: list[tuple[int, int, Regex | None]] = [(0, 0, None)]
    seen: set[str] = set()
    for begin, end in source.lines():
        if end - begin > _LONGEST_HEADING:
            continue
        declaration = find_declaration(source, begin, end, loose=False)
        heading = _FOR.fullmatch(text, begin, end)
        if not declaration and (title := heading or _TITLE.fullmatch(text, begin, end)):
            cuts.append((begin, end, _regex(source, title, sure=bool(heading))))
            seen = set()
        else:
            # With no line between them, a second header or start begins the next machine.
            role = declaration.role if declaration else _HEADER.match(text, begin, end) and "header"
            if role in seen:
                cuts.append((begin, begin, None))
                seen = set()
            if role in ("start", "header"):
                seen.add(role)
            if _EDGE.search(text, begin, end):
                seen.add("header")
        if len(cuts) > MAX_BLOCKS:
            raise source.too_large(begin, "machines", MAX_BLOCKS)
    parts: list[Part] = []
    ends = [offset for offset, _, _ in cuts[1:]] + [len(text)]
    for (offset, begin, regex), end in zip(cuts, ends, strict=True):
        if table := read_annotated(only(source, begin, end), ordered=_repeats_names(parts)):
            parts.append(Part(regex, table, offset))
        elif regex and text[begin:end].strip():
            raise source.error(offset, "write a table or an edge list below this line.")
    return parts


def _repeats_names(parts: list[Part]) -> bool:
    names = [name for part in parts for name in part.table.machine.names]
    return len(set(names)) < len(names)


def _regex(source: Source, title: re.Match[str], *, sure: bool) -> Regex | None:
    if sure and title["regex"] != "…" and not re.search(r"[a-z]{3} [a-z]{3}", title["regex"]):
        return parse_regex(source, *title.span("regex"))
    with suppress(NotationError):
        return parse_regex(source, *title.span("regex")) if title["regex"].strip() else None
    return None
