"""Moodle's sheets turn each line break into three spaces. This puts the breaks back."""

import re
from collections.abc import Iterator

from grader.intake.readable import is_readable, reads_cleanly
from grader.notation import MAX_CHARACTERS
from grader.problems import Problem

_GAP = re.compile(r" {3,}")
_NEEDS_LINES = re.compile(r"[:>→=]|# |// ")
_WIDEST_ROW = 14
_CAUSE = "Moodle's sheet turns line breaks into spaces"


def restore_lines(problem: Problem, text: str) -> tuple[str, str | None, str | None]:
    """The text, a flag, and a fault if no way of breaking it can be read."""
    if "\n" in text.strip() or len(text) > MAX_CHARACTERS // 20:
        return text, None, None
    if not _NEEDS_LINES.search(text) and is_readable(problem, text):
        return text, None, None
    pieces = _GAP.split(text.strip())
    for lines in _breakings(pieces):
        if is_readable(problem, restored := "\n".join(lines)):
            return restored, f"{_CAUSE}, so they were put back. See the attempt if in doubt.", None
    if reads_cleanly(problem, text):
        return text, f"{_CAUSE}, and this answer was read as one line.", None
    fault = f"{_CAUSE}, and this answer cannot be read without them. It needs grading by hand."
    return text, None, fault


def _breakings(pieces: list[str]) -> Iterator[list[str]]:
    """At every gap; or, for a table whose columns are padded, wherever a row is full."""
    yield pieces
    for header in range(1, _WIDEST_ROW):
        # A row may also say what its state means, as in "z1 = x1 or y1".
        for width in (header, header + 1):
            lines, line = list[str](), ""
            for piece in pieces:
                line = f"{line}  {piece}".strip()
                if len(re.sub(r" *(=|,| or ) *|(?<=[-+±>→*]) +(?=\w)", "", line).split()) >= (
                    width if lines else header
                ):
                    lines.append(line)
                    line = ""
            if not line:
                yield lines
