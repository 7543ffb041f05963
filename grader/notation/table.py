"""Transition tables: a header of letters, then a row for each state."""

import re
from functools import cache
from typing import Any

from lark import Lark, Token

from grader.automata import Machine
from grader.notation import grammar
from grader.notation.declarations import Declaration
from grader.notation.draft import Draft, Label
from grader.notation.edges import declared_states
from grader.notation.errors import shorten
from grader.notation.labels import read_labels
from grader.notation.source import Source
from grader.notation.states import Mention, Mentions, parse_span, together
from grader.notation.table_layout import Header, Span, cells_for, split_row

NO_EDGE = re.compile(r"[-_./]*|none", re.IGNORECASE)
_HEAD_ADVICE = "A row begins with its state's name, marked - if it starts and + if it is final."
_CELL_ADVICE = "A cell holds a state, a set like {p,q}, or - for no edge."


@cache
def _parser() -> Lark:
    return grammar.load("table", start=["head", "cell"], transformer=Mentions())


def read_table(
    source: Source, lines: list[Span], header: Header, declarations: list[Declaration]
) -> Machine:
    for begin, end in lines[: header.line]:
        source.note(f'"{shorten(source.written[begin:end].strip())}" was taken for a title.')
    draft = Draft(source)
    columns = read_columns(source, header, draft)
    rows = [_add_row(source, line, header, draft) for line in lines[header.line + 1 :]]

    targets: dict[str, list[int]] = {}
    for state, cells in enumerate(rows):
        for labels, (begin, end) in zip(columns, cells, strict=True):
            text = source.text[begin:end]
            if text not in targets:
                targets[text] = _targets(source, begin, text, draft)
            for target in targets[text]:
                for label in labels:
                    draft.add_edge(state, label, target, begin)

    for declaration in declarations:
        marked = {"start": draft.starts, "final": draft.finals}.get(declaration.role)
        if marked is not None and (listed := declared_states(source, declaration)):
            role = f"a {declaration.role} state is"
            marked.update(_existing(listed, declaration.rest - 1, role, draft))
    return draft.finish(
        lines[header.line + 1][0],
        "Put a - before its name, as in -q0.",
        "Put a + before the name of each final state.",
    )


def read_columns(source: Source, header: Header, draft: Draft) -> list[list[Label]]:
    columns = []
    seen: set[Label] = set()
    for begin, end in header.columns:
        labels = read_labels(source, begin, end)
        if seen.intersection(labels):
            message = f"there are two columns for {source.written[begin:end]}. Keep one."
            raise source.error(begin, message)
        seen.update(labels)
        draft.letters.update(*(label for label in labels if isinstance(label, str)))
        columns.append(labels)
    return columns


def _add_row(source: Source, line: Span, header: Header, draft: Draft) -> list[Span]:
    (begin, end), cells = split_row(source, line, header)
    text = source.text[begin:end]
    if header.separator not in ("", ","):
        text = text.replace(header.separator, " ")
    text = re.sub(r"^[^\w{(\[∅]+", lambda marks: marks[0].replace(",", " "), text)
    items: list[Any] = parse_span(_parser(), "head", source, begin, text, _HEAD_ADVICE).children
    names = next(item for item in items if isinstance(item, tuple))
    mention = together(names, text)
    if len(names) > 1 and _spills(source, begin, names, mention, header):
        message = f"this row is too long: after the state it needs {cells_for(source, header)}."
        raise source.error(begin + names[1].offset, f"{message} Write several targets as {{p,q}}.")
    if mention.key in draft.numbers:
        message = f"there are two rows for {shorten(mention.name)}. Keep one, or rename one."
        raise source.error(begin + mention.offset, message)
    state = draft.add_state(mention.key, mention.name, begin)
    marks = {item.type for item in items if isinstance(item, Token)}
    if marks & {"START", "BOTH"}:
        draft.starts.add(state)
    if marks & {"FINAL", "BOTH"}:
        draft.finals.add(state)
    return cells


def _spills(
    source: Source, begin: int, names: tuple[Mention, ...], whole: Mention, header: Header
) -> bool:
    """Whether a head of several words is really a name and a cell too many."""
    if header.separator:
        return header.separator in source.text[begin + names[0].offset : begin + names[-1].offset]
    return whole.key == " ".join(name.key for name in names)


def _targets(source: Source, begin: int, text: str, draft: Draft) -> list[int]:
    if text in draft.numbers:
        return [draft.numbers[text]]
    if NO_EDGE.fullmatch(text):
        return []
    if text.casefold() == "phi":
        text = "∅"
    items = parse_span(_parser(), "cell", source, begin, text, _CELL_ADVICE).children
    names = next((item for item in items if isinstance(item, tuple)), None)
    if names is None:
        raise source.error(begin, f'"{shorten(text)}" is not a state. {_CELL_ADVICE}')
    return _existing(together(names, text), begin, "edge to", draft)


def _existing(listed: Mention, base: int, role: str, draft: Draft) -> list[int]:
    mentions = listed.resolve(draft.numbers)
    exist = [mention.key in draft.numbers for mention in mentions]
    if not all(exist) and (listed.key.startswith("(") or not any(exist)):
        # A pair, or what names no state at all, was meant as one name and is reported as one.
        mentions = [listed]
    advice = "Give it a row, or correct the name."
    return [draft.existing(key, name, base + at, role, advice) for key, name, at, _ in mentions]
