"""CSV, TSV and xlsx files as rows of cells that stay text."""

import csv
import io
import re
import warnings
from collections.abc import Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any, NamedTuple

from grader.intake.files import MAX_FILE_BYTES, MEGABYTE, Unreadable, open_zip
from grader.notation.decoding import clean

_SPREADSHEET_ERROR = re.compile(r"#(?:NAME\?|VALUE!|REF!|DIV/0!|N/A|NUM!|NULL!|ERROR!)")
_MAX_WORKBOOK_BYTES = 4 * MAX_FILE_BYTES


class Cell(NamedTuple):
    text: str
    doubt: str | None = None  # why the text may not be what was typed


@dataclass(frozen=True, slots=True)
class Grid:
    title: str  # the worksheet's, where a workbook has several
    rows: list[list[Cell]]


def _text_cell(text: str) -> Cell:
    if _SPREADSHEET_ERROR.fullmatch(text.strip()):
        return Cell(text, f"The spreadsheet replaced what was typed with {text.strip()}.")
    return Cell(text)


def delimited_grids(text: str) -> Iterator[Grid]:
    """The text read with each delimiter in turn; the caller knows the right one by its header."""
    csv.field_size_limit(max(csv.field_size_limit(), MAX_FILE_BYTES))
    lines = io.StringIO(text).readlines()
    for delimiter in ",\t;|":
        if delimiter in text:
            yield Grid("", list(_rows(lines, delimiter)))


def _rows(lines: list[str], delimiter: str) -> Iterator[list[Cell]]:
    read = partial(csv.reader, delimiter=delimiter, skipinitialspace=True)
    done = 0
    while done < len(lines):
        begin = done
        reader = read((lines[index] for index in range(begin, len(lines))), strict=True)
        try:
            for row in reader:
                done = begin + reader.line_num
                yield [_text_cell(cell) for cell in row]
        except csv.Error:
            # Reading on would pour the next students' rows into this cell, so it gets one line.
            doubt = f'The " marks on line {done + 1} do not pair up, so this may be cut short.'
            yield [Cell(cell, doubt) for cell in next(read([lines[done].rstrip("\n")]))]
            done += 1


def workbook_grids(data: bytes) -> list[Grid]:
    import openpyxl  # slow to import, and seldom needed

    if sum(entry.file_size for entry in open_zip(data).infolist()) > _MAX_WORKBOOK_BYTES:
        limit = _MAX_WORKBOOK_BYTES // MEGABYTE
        raise Unreadable(f"this workbook unpacks past the limit of {limit} MB.")
    try:
        with warnings.catch_warnings(action="ignore"):
            sheets = openpyxl.load_workbook(io.BytesIO(data), read_only=True).worksheets
            grids = []
            for sheet in sheets:
                # Some writers state a wrong size, which would cut rows off.
                sheet.reset_dimensions()
                rows = [[_workbook_cell(cell) for cell in row] for row in sheet.iter_rows()]
                grids.append(Grid(sheet.title if len(sheets) > 1 else "", rows))
            return grids
    except Exception:  # openpyxl passes on whatever its ZIP and XML readers raise
        raise Unreadable("this workbook is damaged. Save it again, or save it as CSV.") from None


def _workbook_cell(cell: Any) -> Cell:
    value = cell.value
    if value is None:
        return Cell("")
    if cell.data_type == "f":
        return Cell(str(value), "The spreadsheet took this cell for a formula.")
    if isinstance(value, str):
        # Excel stores a carriage return inside a cell in this form.
        return _text_cell(clean(value.replace("_x000D_", "\r")))
    if type(value) not in (int, float):
        return Cell(str(value), "The spreadsheet turned this cell into a date or a truth value.")
    text = str(int(value) if value == int(value) else value)
    if re.fullmatch("0+", cell.number_format or ""):
        text = text.zfill(len(cell.number_format))
    return Cell(text, f"The spreadsheet stored {text} as a number, which drops leading zeros.")
