"""Reads a list or a table of the R(i,j,k)."""

import re
import unicodedata
from typing import NamedTuple

from grader.automata import Regex
from grader.notation import Source, Span
from grader.notation.steps.blocks import ANSWER, TITLE, last_equal, value

# R(1,2,0), R[1,2,0], R_{12}^{0}, R12(0) and R^0_12 differ only in what stands between numbers.
_CELL = re.compile(r"[ \t|]*+[Rr]((?:[\d_^,;(){}\[\]⁰¹²³⁴-⁹]| (?! {3}))++)[ \t]*+[=:]?")
_RAISED = re.compile(r"\^[ ({]*(\d{1,4})|([⁰¹²³⁴-⁹]{1,4})")
_LEVEL = re.compile(r"k *= *(\d{1,4})")
_MATRIX_ROW = re.compile(r"[ \t|]*(\d{1,4}):?(?=[ \t|])")
_NUMBER = re.compile(r"\d{1,4}")
_FORMULA = re.compile(r"[Rr] *[(\[_^\d]")
_CELL_ADVICE = 'Write one cell on each line, as in "R(1,2,0) = a".'


class Cells(NamedTuple):
    values: dict[tuple[int, int, int], Regex]
    offsets: dict[tuple[int, int, int], int]
    answer: Regex | None
    answer_offset: int | None


def read_cells(source: Source, states: int) -> Cells | None:
    """The cells and the answer; None if there is neither. The source comes from `open_steps`.

    Besides single cells, it reads a matrix under "k = 0" and rows R(i,j) under "k=0 k=1 k=2".
    """
    if not any(_starts_work(source, *line) for line in source.lines()):
        return None
    source.rewrite(r"^.+", lambda line: _cells_apart(line[0], states))
    text = source.text
    cells = _read_lines(source, states)
    # "R(1,1,0) = R(2,2,0) = Λ" gives both, unless the second has a line of its own.
    for cell, begin in list(cells.offsets.items()):
        for term in text[begin:].partition("\n")[0].split("=")[:-1]:
            name = _CELL.fullmatch(term)
            numbers = _numbers(name[1], states) if name else []
            if numbers[2:] == [cell[2]] and all(0 < n <= states for n in numbers[:2]):
                twin = numbers[0], numbers[1], numbers[2]
                cells.values.setdefault(twin, cells.values[cell])
                cells.offsets.setdefault(twin, begin)
    return cells


def _cells_apart(line: str, states: int) -> str:
    """Each cell on a line of its own. One of a lower level is a part of the formula."""
    first = _CELL.match(line)
    level = _numbers(first[1], states)[2:] if first else []

    def apart(gap: re.Match[str]) -> str:
        name = _CELL.match(line, gap.end())
        is_new = name and name[0].endswith("=") and _numbers(name[1], states)[2:] >= level
        return "\n".rjust(len(gap[0])) if is_new else gap[0]

    return re.sub(r"(?<=[^=,; \t])[,; \t]++(?=[Rr])", apart, line) if level else line


def _read_lines(source: Source, states: int) -> Cells:
    text, lines = source.text, source.lines()
    cells = Cells({}, {}, None, None)
    levels: list[int] = []
    columns: list[int] = []
    for begin, end in lines:
        name = _CELL.match(text, begin, end)
        numbers = _numbers(name[1], states) if name else []
        label = ANSWER.match(text, begin, end)
        is_sum = name and "=" not in name[0] and text.startswith("+", name.end())
        if label or is_sum:
            return _with_answer(source, cells, label.end() if label else begin)
        if name and len(numbers) >= (2 if levels else 3):
            rest = name.end()
            if len(numbers) == 3 or len(levels) == 1:
                spans = [(rest, begin + len(text[begin:end].rstrip(" \t|")))]
            else:
                spans = _split(source, rest, end, len(levels))
            wanted = [numbers] if len(numbers) == 3 else [[*numbers, k] for k in levels]
        elif found := _LEVEL.findall(text, begin, end):
            levels, columns = [int(level) for level in found], []
            continue
        elif len(levels) == 1 and not columns and (found := _NUMBER.findall(text, begin, end)):
            columns = [int(column) for column in found]
            continue
        elif columns and (row := _MATRIX_ROW.match(text, begin, end)):
            spans = _split(source, row.end(), end, len(columns))
            wanted = [[int(row[1]), column, levels[0]] for column in columns]
        elif TITLE.fullmatch(text, begin, end):
            continue
        elif end == lines[-1][1] and not name:
            return _with_answer(source, cells, begin)
        else:
            raise source.error(begin, f"this line cannot be read. {_CELL_ADVICE}")
        for cell, span in zip(wanted, spans, strict=True):
            _add(source, cells, cell, span, states)
    return cells


def _starts_work(source: Source, begin: int, end: int) -> bool:
    name = _CELL.match(source.text, begin, end)
    return bool(
        (name and "=" in source.text[begin:end])
        or _LEVEL.search(source.text, begin, end)
        or ANSWER.match(source.text, begin, end)
    )


def _numbers(written: str, states: int) -> list[int]:
    """i, j and perhaps k. Below ten states, each digit is a number."""
    raised = _RAISED.search(written)
    level = [unicodedata.normalize("NFKC", raised[1] or raised[2])] if raised else []
    numbers = re.findall(r"\d" if states < 10 else r"\d{1,4}", _RAISED.sub(" ", written)) + level
    return [int(number) for number in numbers]


def _split(source: Source, begin: int, end: int, count: int) -> list[Span]:
    for cell in (r"[^|&\t]*[^|&\s][^|&\t]*", r"\S+(?: \S+)*", r"\S+"):
        spans = [match.span() for match in re.compile(cell).finditer(source.text, begin, end)]
        if len(spans) == count:
            return spans
    message = f"this row needs {count} cells. Put a | between them, and write ∅ for no word."
    raise source.error(begin, message)


def _add(source: Source, cells: Cells, numbers: list[int], span: Span, states: int) -> None:
    name = f"R({','.join(map(str, numbers[:6]))})"
    if len(numbers) != 3 or max(numbers) > states or 0 in numbers[:2]:
        message = f"there is no {name}: i and j run from 1 to {states}, and k from 0."
        raise source.error(span[0], message)
    cell = numbers[0], numbers[1], numbers[2]
    if (regex := _worked_out(source, *span)) is None:
        return
    if cell in cells.values:
        raise source.error(span[0], f"{name} is given twice. Keep one.")
    cells.values[cell], cells.offsets[cell] = regex, span[0]


def _worked_out(source: Source, begin: int, end: int) -> Regex | None:
    """The regex that a cell comes to; None where there is only a formula of other cells."""
    formula = _FORMULA.search(source.text, last_equal(source, begin, end), end)
    return None if formula and not source.spells(formula[0][0]) else value(source, begin, end)


def _with_answer(source: Source, cells: Cells, begin: int) -> Cells:
    return cells._replace(answer=_worked_out(source, begin, len(source.text)), answer_offset=begin)
