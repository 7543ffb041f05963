"""Meanings that stand on lines of their own, above or below a machine or in its comments."""

import re
from collections import Counter
from functools import cache
from typing import Any

from lark import Lark, Token, UnexpectedInput

from grader.notation import grammar
from grader.notation.declarations import find_declaration
from grader.notation.source import Source
from grader.notation.steps.heads import Head, maybe_head
from grader.notation.symbols import fold

_TITLE = re.compile(r"\s*(?:where|with|meanings?|legend|key)(?::|\s|$)", re.IGNORECASE)


@cache
def _parser() -> Lark:
    return grammar.load(__package__, "legend", start="legend")


def take_legend(source: Source) -> list[Head]:
    """Each line like "z1 = x1 or y1". They are blanked in the source."""
    text = source.text
    uses = Counter(re.findall(r"[\w']+", text))
    letter = f"[{re.escape(source.alphabet or 'a')}]"
    csv = re.search(rf'^[^=:\n]*, *"?{letter}"? *$', text, re.MULTILINE)
    defined = set(re.findall(r"(?<![\w'])([\w']++)[-+±*]? *+=", text))
    found: list[Head] = []
    kept = list(text)
    for begin, end in source.lines():
        title = _TITLE.match(text, begin, end)
        left = title.end() if title else begin
        entries = _entries(source, text[left:end], commas_join=not csv)
        if defined.intersection(re.findall(r"(?<=[^=:,; ]) ++\+([\w']+)", text[left:end])):
            entries = []  # in "z1 = x1 +z2 +z3", the last two are cells with final marks
        if find_declaration(source, begin, end, loose=True):
            # "A = {p,q}" lists the accepting states, unless there is a state called A.
            is_state = entries and uses[entries[0].name.text] > 1 and "=" in text[begin:end]
            entries = entries if is_state else []
        if entries or (title and not text[left:end].strip()):
            found += entries
            kept[begin:end] = " " * (end - begin)
    source.text = "".join(kept)

    folded = fold(source.written[: len(text)], source.alphabet or "")
    for comment in re.finditer(r"^ *(?:#+|//)(.{1,2000})$", folded, re.MULTILINE):
        if text[comment.start()] == " ":
            entries = _entries(source, comment[1], commas_join=True)
            found += [Head(head.name, head.meaning) for head in entries if uses[head.name.text]]
    return found


def _entries(source: Source, line: str, *, commas_join: bool) -> list[Head]:
    """The entries that the line is made of; none if it holds anything else."""
    if "=" not in line and ":" not in line:
        return []
    try:
        tokens: list[Any] = _parser().parse(line).children
    except UnexpectedInput:
        return []
    entries: list[list[Token]] = []
    for token in tokens:
        if token.type == "NAME":
            entries.append([])
        entries[-1].append(token)
    heads = []
    ends = [token.start_pos for token in tokens if token.type == "NEXT"] + [len(line)]
    for (name, sign, *rest), end in zip(entries, ends, strict=True):
        commas = {token.type for token in rest if "," in token}
        # With commas, "z1: p, q" is a row of a table, and so is "z1 = p, q" in a CSV file.
        if (sign[0] == ":" and commas & {"COMMA", "STOP"}) or (
            "COMMA" in commas and not commas_join
        ):
            return []
        head = maybe_head(source, line[name.start_pos : end].rstrip(" ."))
        if head is None:
            return []
        heads.append(head)
    return heads
