"""Undoes what a classic quiz's sheet makes of equations, pictures, links, lists and tables."""

import re

from grader.intake.documents.cells import LONGEST_REBUILT, Cell, agree, is_all_answer, tables
from grader.intake.documents.web import spaced_latex
from grader.intake.readable import reads_cleanly
from grader.problems import Problem

# A picture is "[description] (address)", and a link "[text] (address)".
_ADDRESS = re.compile(r"\] \(((?:/|https?:|data:|blob:|mailto:|\$[A-Z])[^\s\[]*\))")
_SCALE = re.compile(r"\?scale=[\d.]+\)")
_LATEX = re.compile(r"LaTeX\s?: ?")
_BARE_PICTURE = re.compile(r"/(?:users|courses|assessment_questions|equation_images)/\S+")
_BULLET = re.compile(r"^\* ", re.MULTILINE)
_FEWEST_CELLS = 5
_TABLE = "Canvas's sheet puts each cell of a table on a line of its own"
_LIST = "Canvas's sheet starts each item of a list with *, which may stand for a typed - or +."


def restore(problem: Problem, cell: Cell) -> Cell:
    """Give the answer as the student saw it in the editor, as far as the sheet tells."""
    if len(cell.text) > LONGEST_REBUILT:
        return cell
    cell = _without_addresses(cell)
    if problem.task.is_manual:
        return cell
    if _BULLET.search(cell.text) and not reads_cleanly(problem, cell.text):
        cell = cell.doubted(_LIST)
    return _with_rows(problem, cell)


def _without_addresses(cell: Cell) -> Cell:
    """Put each equation's LaTeX in its place, and take out pictures and links."""
    done, rest = "", cell.text
    while match := _ADDRESS.search(rest):
        before = rest[: match.start()]
        begin = _opening(before)
        label = before[begin + 1 :]
        done += before[: max(begin, 0)]
        rest = rest[match.start(1) + _address_length(match[1], label) :]
        if _LATEX.match(label) or "/equation_images/" in match[1]:
            done += spaced_latex(_LATEX.sub("", label, count=1))
        else:
            cell = cell.lacking(label.strip() or match[1][:-1])
    if bare := _BARE_PICTURE.search(done + rest):
        cell = cell.lacking(bare[0])
    return cell._replace(text=done + rest)


def _opening(text: str) -> int:
    """Find the [ that the ] after this text closes, or give -1."""
    if (equation := text.rfind("[LaTeX")) >= 0:
        return equation  # its brackets need not pair up
    depth = 0
    for at in range(len(text) - 1, -1, -1):
        depth += (text[at] == "]") - (text[at] == "[")
        if depth < 0:
            return at
    return -1


def _address_length(run: str, label: str) -> int:
    """Find where an address ends. An equation's holds its LaTeX, with any ) in that."""
    if scale := _SCALE.search(run):
        return scale.end()
    ends = [match.end() for match in re.finditer(r"\)", run)]
    own = 0 if re.search("%(?:25)?29", run) else label.count(")")
    return ends[min(own, len(ends) - 1)]


def _with_rows(problem: Problem, cell: Cell) -> Cell:
    """Lay out a table again that came as a paragraph for each cell."""
    pieces = [piece.strip() for piece in cell.text.split("\n\n") if piece.strip()]
    short = sum(len(piece.split()) == 1 and len(piece) < 12 for piece in pieces)
    if short < _FEWEST_CELLS - 1 or len(pieces) < _FEWEST_CELLS:
        return cell
    if is_all_answer(problem, cell.text):
        return cell
    best = [text for text in tables(pieces, problem.alphabet) if is_all_answer(problem, text)]
    if agree(problem, best):
        cell = cell.read_as(best[0], f"{_TABLE}, so the rows were put back.")
    # Empty cells leave no trace, so even a table that reads well may be another.
    return cell.doubted(f"{_TABLE}, and leaves out the empty ones.")
