"""Transition tables: a header of letters, then a row for each state."""

import re

from grader.notation.formats import Contents, Format, FormatReader, Phase
from grader.notation.formats.table.layout import find_table, sort_lines
from grader.notation.formats.table.names import RowsByName
from grader.notation.formats.table.reader import read_table
from grader.notation.source import Source

_MARKED_ROW = re.compile(r"^[ \t|]*+(?:[-±]|→)[->* +]*+\w+[ \t|,]+\S", re.MULTILINE)


def _has_header(source: Source) -> bool:
    table = find_table(source)
    if table is None:
        return False
    # Beside "start:" or "final:", a line that only looks like a header is likelier an edge.
    declared = any(line.role in ("start", "final") for line in table.declarations)
    return table.header.sure or not declared


def _has_marked_row(source: Source) -> bool:
    if source.spells("-") or not _MARKED_ROW.search(source.text):
        return False
    lines, _ = sort_lines(source)
    return len(lines) > 1


def _read(source: Source) -> Contents:
    return Contents(read_table(source, RowsByName(source)))


FORMAT = Format(
    "table",
    "a table",
    (
        FormatReader(Phase.MACHINE, 40, _has_header, _read),
        # Rows with no header cannot be read, but the message can say what they lack.
        FormatReader(Phase.MACHINE, 80, _has_marked_row, _read),
    ),
)
