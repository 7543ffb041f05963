"""Writes rows as CSV or xlsx, and checks that a file may be written."""

import csv
import io
import os
import re
from collections.abc import Iterable, Mapping, Sequence
from pathlib import Path

from grader.lms.export.errors import ExportError
from grader.lms.interface import CsvDialect

_FORMULA = re.compile(r"\s*(?:[=+@]|-(?![\d.,]*\s*$))")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")

Cell = str | float | None


def delimited(
    rows: list[list[str]], keys: list[int], dialect: CsvDialect, *, marked: bool
) -> bytes:
    """Write rows as CSV. `keys` are columns that stay verbatim.

    `marked` asks for a byte-order mark, which UTF-16 always gets.
    """
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=dialect.delimiter,
        quoting=csv.QUOTE_ALL if dialect.quote_all else csv.QUOTE_MINIMAL,
        lineterminator="\r\n",
    )
    writer.writerow(rows[0])
    for row in rows[1:]:
        # A leading apostrophe keeps a spreadsheet from running a name or an answer as a formula.
        writer.writerow(
            f"'{c}" if _FORMULA.match(c) and i not in keys else c for i, c in enumerate(row)
        )
    if dialect.utf16:
        return ("\ufeff" + text.getvalue()).encode("utf-16-le", "replace")
    return text.getvalue().encode("utf-8-sig" if marked else "utf-8", "replace")


def workbook(sheets: Mapping[str, Sequence[Sequence[Cell]]]) -> bytes:
    """Write an xlsx file. Every string is stored as text, whatever it begins with."""
    # openpyxl takes 0.2 s to import, and most exports are CSV.
    from openpyxl import Workbook
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter

    book, bold = Workbook(write_only=True), Font(bold=True)
    for title, rows in sheets.items():
        sheet = book.create_sheet(title)
        sheet.freeze_panes = "B2"
        for index, column in enumerate(zip(*rows[:200], strict=False), 1):
            widest = max(len(str(value or "")) for value in column)
            sheet.column_dimensions[get_column_letter(index)].width = min(max(widest + 2, 7), 60)
        for number, row in enumerate(rows):
            cells = []
            for value in row:
                if isinstance(value, str):
                    cell = WriteOnlyCell(sheet, _NOT_IN_XML.sub("", value) or None)
                    if cell.value:
                        cell.data_type = "s"
                        cell.quotePrefix = bool(_FORMULA.match(value))
                else:
                    cell = WriteOnlyCell(sheet, value)
                if not number:
                    cell.font = bold
                cells.append(cell)
            sheet.append(cells)
    data = io.BytesIO()
    book.save(data)
    return data.getvalue()


def check_target(out: Path, inputs: Iterable[Path]) -> None:
    """Raise ExportError if `out` is a folder, or is one of the `inputs` under any name."""
    if out.is_dir():
        raise ExportError(f"{out}: this is a folder. Give the name of a file to write.")
    for path in inputs:
        linked = out.exists() and path.exists() and out.samefile(path)
        if linked or os.path.realpath(out) == os.path.realpath(path):
            raise ExportError(f"{out}: this would overwrite {path}. Choose another name.")
