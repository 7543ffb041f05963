"""The bytes of the files that we write for an LMS, and saving them whole or not at all."""

import csv
import io
import os
import re
import tempfile
import zipfile
from collections.abc import Collection, Iterable, Mapping, Sequence
from contextlib import ExitStack
from pathlib import Path

from grader.lms.results import ExportError
from grader.lms.tables import Table

_FORMULA = re.compile(r"\s*(?:[=+@]|-(?![\d.,]*\s*$))")
_NOT_IN_XML = re.compile(r"[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_SIGNATURE = b"kleene-grader"

Cell = str | float | None


def delimited(lms: str, table: Table, rows: list[list[str]], keys: list[int], out: Path) -> bytes:
    """Saved as the export was, where the LMS takes that. `keys` are columns that stay verbatim."""
    delimiter, wide = table.grid.delimiter, (table.saved.mark or "").startswith("utf-16")
    ending = out.suffix.lower()
    if lms == "blackboard":
        tabbed = ending == ".xls" or (delimiter == "\t" and ending != ".csv")
        delimiter = "\t" if tabbed else ","
    elif lms == "brightspace":
        delimiter = "\t" if ending == ".tsv" or (delimiter == "\t" and ending != ".csv") else ","
    elif delimiter != ";" and (lms, delimiter) != ("moodle", "\t"):
        delimiter = ","
    text = io.StringIO()
    writer = csv.writer(
        text,
        delimiter=delimiter,
        quoting=csv.QUOTE_ALL if lms == "blackboard" else csv.QUOTE_MINIMAL,
        lineterminator="\r\n",
    )
    writer.writerow(rows[0])
    for row in rows[1:]:
        # A leading apostrophe keeps a spreadsheet from running a name or an answer as a formula.
        writer.writerow(
            f"'{c}" if _FORMULA.match(c) and i not in keys else c for i, c in enumerate(row)
        )
    if wide and (lms, delimiter) == ("blackboard", "\t"):
        return ("\ufeff" + text.getvalue()).encode("utf-16-le", "replace")
    return text.getvalue().encode("utf-8-sig" if table.saved.mark else "utf-8", "replace")


def workbook(sheets: Mapping[str, Sequence[Sequence[Cell]]]) -> bytes:
    """Every string is stored as text, whatever it begins with."""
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


def zipped(files: Mapping[str, bytes], executable: Collection[str] = ()) -> bytes:
    """With no dates in it, so that the same files give the same bytes."""
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        archive.comment = _SIGNATURE
        for name, content in files.items():
            entry = zipfile.ZipInfo(name)
            entry.create_system = 3  # Unix, or the modes would be ignored
            entry.external_attr = (0o100755 if name in executable else 0o100644) << 16
            archive.writestr(entry, content, zipfile.ZIP_DEFLATED)
    return data.getvalue()


def is_ours(path: Path) -> bool:
    """Whether `zipped` made this file."""
    try:
        with zipfile.ZipFile(path) as archive:
            return archive.comment == _SIGNATURE
    except (OSError, ValueError, NotImplementedError, zipfile.BadZipFile):
        return path.is_file() and not path.stat().st_size


def check_target(out: Path, inputs: Iterable[Path]) -> None:
    """Raises ExportError."""
    if out.is_dir():
        raise ExportError(f"{out}: this is a folder. Give the name of a file to write.")
    for path in inputs:
        linked = out.exists() and path.exists() and out.samefile(path)
        if linked or os.path.realpath(out) == os.path.realpath(path):
            raise ExportError(f"{out}: this would overwrite {path}. Choose another name.")


def save(files: Mapping[Path, bytes]) -> None:
    """All are written beside their places before any is renamed into it. Raises ExportError."""
    try:
        with ExitStack() as stack:
            staged = {}
            for path, data in files.items():
                path.parent.mkdir(parents=True, exist_ok=True)
                folder = tempfile.TemporaryDirectory(prefix=".grader-", dir=path.parent)
                staged[path] = Path(stack.enter_context(folder), "new")
                staged[path].write_bytes(data)
            for path, new in staged.items():
                os.replace(new, path)
    except OSError as error:
        raise ExportError(f"{path}: cannot be written: {error.strerror}.") from None
