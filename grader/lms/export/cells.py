"""What a gradebook's cell says, when it holds words in place of a grade."""

import re

from grader.intake.identity import plain
from grader.lms.interface import read_number

_EXCUSED = re.compile(
    r"ex$|exc$|excus|exempt|exclu|exent|eximid|isent|esent|esoner|dispens|befreit|entschuldigt|"
    r"ausgenommen|vrijgesteld|vrijstelling|waived|免除"
)
_AWAITS_GRADE = re.compile(
    r"needs(?:grading|marking)|ungraded|not(?:yet)?graded|readyto|submitted|new(?:submission)?$"
)


def is_blank_or_zero(cell: str) -> bool:
    """Whether a 0 in this cell would take nothing away."""
    return not cell.strip("'-–— ") or read_number(cell) == 0


def awaits_grade(cell: str) -> bool:
    """Whether the cell says only that there is work to grade."""
    return bool(_AWAITS_GRADE.match(plain(cell))) and not re.search(r"\d", cell)


def why_closed(cell: str) -> str:
    """Say why no grade may replace this cell, or give ""."""
    if _EXCUSED.match(plain(cell)):
        return f'the gradebook has them as excused ("{cell}")'
    return "the gradebook has N/A for them" if plain(cell) == "na" else ""
