"""Moodle's sheets turn each line break into three spaces. This puts the breaks back."""

import re

from grader.intake.documents.cells import LONGEST_REBUILT, Cell, agree, best_readings, tables
from grader.intake.own_lines import takes_text
from grader.intake.readable import is_readable, reads_alike, reads_cleanly
from grader.problems import Problem

_GAP = re.compile(r" {3,}")
_PADDING = re.compile(r"\S(?: {2}| {4,5}| {7,})\S")  # one line break is 3 spaces, and two are 6
_NEXT_CELL = re.compile(r"(?<! ) {3,5}\t\t")  # in a table that was made in the editor
_NEEDS_LINES = re.compile(r"[:>→=]|# |// ")
_CAUSE = "Moodle's sheet turns line breaks into spaces"
_PUT_BACK = f"{_CAUSE}, so they were put back. See the attempt if in doubt."
_UNCLEAR = f"{_CAUSE}, and this answer is unclear without them."


def restore_lines(problem: Problem, cell: Cell) -> Cell:
    """Put the line breaks back, going by how the text reads and never by its verdict."""
    text = cell.text.strip()
    if "\n" in text or not _GAP.search(text) or len(text) > LONGEST_REBUILT:
        return cell
    pieces = _GAP.split(text)
    lines = "\n".join(piece.strip("\t") for piece in _GAP.split(_NEXT_CELL.sub("\t", text)))
    if takes_text(problem):
        if problem.task.is_manual or reads_alike(problem, lines, text):
            return cell._replace(text=lines)
        if reads_cleanly(problem, lines):
            return cell.read_as(lines, _PUT_BACK)
    elif not _NEEDS_LINES.search(text) and "\t" not in text and is_readable(problem, text):
        return cell
    # Spaces that pad a table's columns look like line breaks too.
    is_cut = "\t" not in text and not set(problem.alphabet).isdisjoint(pieces)
    if _has_steps(problem) and not is_cut and not _PADDING.search(text):
        return cell.read_as(lines, _PUT_BACK)
    guesses = list(tables(pieces, problem.alphabet))
    readings = [*guesses, lines] if is_cut else [lines, *guesses]
    best = best_readings(problem, [*readings, text] if takes_text(problem) else readings)
    if best and _has_steps(problem):
        # Steps read well in many ways, so the first is only the likeliest.
        return cell.read_as(best[0], _PUT_BACK).doubted(_UNCLEAR)
    if (best[:1] == [lines] and not is_cut and not takes_text(problem)) or agree(problem, best):
        return cell.read_as(best[0], _PUT_BACK)
    if not best and not _has_steps(problem) and reads_cleanly(problem, text):
        return cell.read_as(text, f"{_CAUSE}, and this answer was read as one line.")
    return cell._replace(fault=_UNCLEAR)


def _has_steps(problem: Problem) -> bool:
    return problem.statement.instruction is not None and not takes_text(problem)
