"""Recognises a text's notation from its content, and reads it."""

import re
from dataclasses import dataclass
from typing import Literal, NamedTuple

from grader.automata import Description
from grader.notation.declarations import Declaration, find_declaration
from grader.notation.decoding import clean
from grader.notation.edges import read_edges
from grader.notation.errors import NotationError, SizeError
from grader.notation.limits import MAX_CHARACTERS, MAX_LETTERS, MAX_LINE, MAX_LINES
from grader.notation.markup import drop_comments, drop_layout
from grader.notation.plain_regex import read_plain
from grader.notation.regex_parser import read_regex
from grader.notation.source import Note, Source, Syntax
from grader.notation.table import read_table
from grader.notation.table_layout import Header, Span, find_header

Notation = Literal["regex", "table", "edges", "jflap"]

_XML = re.compile(r"\s*<(?:\?xml|!--|!DOCTYPE|structure|html|svg)", re.IGNORECASE)
_CONTROL = re.compile(r"[\x00-\x08\x0e-\x1f\x7f]")
_NAME_END = r"[\w)}\]∅'\"][ \t]*+"
# A bare arrow may be a table's start mark; a labelled one, or δ(p, a) =, never is.
_BARE_ARROW = re.compile(_NAME_END + r"-*+(?:(?<=-)>|→)")
_EDGE = re.compile(
    rf"^(?>.*?{_NAME_END}-)[- \t]*+[^>→\n].*?(?:->|→)"
    r"|^[ \t]*+(?:[δΔ]|[dD]elta) *\((?>.*\)[ \t]*+[-=→])",
    re.MULTILINE,
)
_SURELY_WRITTEN = re.compile(r"[ \n]*+[!$-.0-~]")
_MACHINE_SIGNS = re.compile(r"[\n:>→δ=]")
_MARKED_ROW = re.compile(r"^[ \t|]*+(?:[-±]|→)[->* +]*+\w+[ \t|,]+\S", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Reading:
    text: str
    description: Description
    notation: Notation
    notes: tuple[Note, ...]
    as_text: str | None = None  # a JFLAP file, in a form that people can read
    places: tuple[tuple[float, float], ...] = ()  # where a JFLAP file has each state


class TableLayout(NamedTuple):
    lines: list[Span]
    header: Header
    declarations: list[Declaration]


def read(text: str, alphabet: str | None, syntax: Syntax) -> Reading:
    """Raises only NotationError. With no alphabet, whatever is not a symbol is a letter."""
    if alphabet and (regex := read_plain(text, alphabet, syntax)):
        return Reading(text, regex, "regex", ())
    source = open_source(text, alphabet, syntax)
    if is_file(source):
        from grader.notation.jflap import read_jflap  # typed answers need no XML parser

        description, as_text, places = read_jflap(source)
        return Reading(text, description, "jflap", tuple(source.notes), as_text, places)
    notation, description = _read(source)
    return Reading(text, description, notation, tuple(source.notes))


def open_source(text: str, alphabet: str | None, syntax: Syntax) -> Source:
    if len(text) > MAX_CHARACTERS:
        raise SizeError("characters in an answer", MAX_CHARACTERS)
    source = Source(clean(text), alphabet, syntax)
    if control := _CONTROL.search(source.written):
        message = "this is not plain text. Type the answer, or save it as a .txt or .jff file."
        raise source.error(control.start(), message)
    return source


def is_file(source: Source) -> bool:
    return bool(_XML.match(source.written))


def check_lines(source: Source) -> None:
    for begin, end in source.lines():
        if end - begin > MAX_LINE:
            raise source.too_large(begin, "characters in a line", MAX_LINE)


def _read(source: Source) -> tuple[Notation, Description]:
    if source.text.count("\n") > MAX_LINES and len(source.lines()) > MAX_LINES:
        raise SizeError("lines in an answer", MAX_LINES)
    drop_comments(source)
    if not source.text.strip():
        if source.written.strip():
            raise source.error(0, "there is only a comment here. Write the answer below it.")
        raise NotationError("there is nothing here. For the empty word write Λ.")
    if _MACHINE_SIGNS.search(source.text.strip()):
        check_lines(source)
        as_regex = source.text
        drop_layout(source)
        layout = find_layout(source)
        if isinstance(layout, TableLayout):
            return "table", read_table(source, *layout)
        if layout:
            return "edges", read_edges(source)
        source.text = as_regex
    return "regex", read_regex(source)


def find_layout(source: Source) -> TableLayout | Literal["edges"] | None:
    """None if the text is no machine."""
    letters = set(source.alphabet or "")
    if set(source.text) <= letters | set("+*|()^Λ \t\n"):
        return None
    arrows_are_letters = source.spells("->") or (source.spells("→") and "->" not in source.text)
    if not arrows_are_letters and _EDGE.search(source.text):
        return "edges"
    found = {line: find_declaration(source, *line, loose=False) for line in source.lines()}
    declarations = [declaration for declaration in found.values() if declaration]
    rest = [line for line, declaration in found.items() if not declaration]
    declared = any(declaration.role in ("start", "final") for declaration in declarations)
    header = find_header(source, rest)
    if header and (header.sure or not declared):
        return TableLayout(rest, header, declarations)
    if declared or (not arrows_are_letters and _BARE_ARROW.search(source.text)):
        return "edges"
    if len(rest) > 1 and "-" not in letters and _MARKED_ROW.search(source.text):
        example = " ".join(["state", *(source.alphabet or "ab")])
        message = f'a table begins with a line that lists its letters, like "{example}".'
        raise source.error(rest[0][0], message)
    return None


def is_blank(text: str, alphabet: str) -> bool:
    """Whether the text holds nothing but white space and comments."""
    if len(text) > MAX_CHARACTERS or _SURELY_WRITTEN.match(text):
        return False
    # "#ab#" is likelier an answer with a wrong letter than a comment, so it must not vanish.
    marks = tuple(f"{mark} " for mark in ("#", "##", "//") if mark[0] not in alphabet)
    lines = (line.strip() for line in clean(text).split("\n"))
    return all(not line or f"{line} ".startswith(marks) for line in lines)


def shared_alphabet(*descriptions: Description) -> str:
    """The letters of all the descriptions, for when no alphabet was given."""
    letters = {letter for description in descriptions for letter in description.alphabet}
    if len(letters) > MAX_LETTERS:
        raise SizeError("letters in an alphabet", MAX_LETTERS)
    return "".join(sorted(letters))
