"""Opens an instructor's gradebook export or class list, and finds its header and its LMS."""

from pathlib import Path

from grader.intake.collect import errors_naming
from grader.intake.content import WORKBOOK, binary_kind
from grader.intake.files import Unreadable, read_path
from grader.intake.grids import HEADER_WITHIN, Grid, Rows, delimited_grid, workbook_grids
from grader.lms.interface import ClassSheet, LmsGradebook, System
from grader.lms.roster.headers import list_roles
from grader.lms.systems import SYSTEMS, systems_to_try
from grader.notation import Decoded, decode


def read_class_sheet(path: Path) -> ClassSheet:
    """Read a CSV, TSV or xlsx file with a row for each student. Raises IntakeError."""
    with errors_naming(path):
        path.stat()
        data = read_path(path)
        kind = binary_kind(data)
        if kind and kind != WORKBOOK:
            raise Unreadable(f"this is {kind}. Save it as CSV or xlsx.")
        saved = Decoded("") if kind else decode(data, verbatim=True)
        if "\0" in saved.text:
            raise Unreadable("this is not text. Save it as CSV or xlsx.")
        if kind:
            grid = max(workbook_grids(data), key=lambda g: _fit(g.rows), default=Grid([]))
        else:
            grid = delimited_grid(saved.text, _fit, verbatim=True) or Grid([])
        width = max(map(len, grid.rows), default=0)
        if width * len(grid.rows) > 10_000_000:
            raise Unreadable("this has too many rows and columns for a gradebook.")
    scores = _header_scores(grid.rows)
    top = scores.index(max(scores)) if any(scores) else None
    if top is not None:
        _check_shape(path, grid, top)
    for row in grid.rows:
        row += [""] * (width - len(row))
    return ClassSheet(path, grid, top, saved)


def recognise_gradebook(sheet: ClassSheet) -> tuple[System, LmsGradebook] | None:
    """Find the LMS whose gradebook export this is, and read it."""
    for system in systems_to_try("gradebook"):
        if system.grades and (book := system.grades.read_gradebook(sheet)):
            return system, book
    return None


def _check_shape(path: Path, grid: Grid, top: int) -> None:
    """Refuse shifted cells, which would put a grade beside the wrong id. Raises IntakeError."""
    with errors_naming(path):
        for index, row in enumerate(grid.rows[top + 1 :], top + 1):
            if grid.delimiter and (index, 0) in grid.doubts:
                raise Unreadable(f'the " marks in {grid.place(index)} do not pair up.')
            if len(grid.rows[top]) > 1 and "".join(row[len(grid.rows[top]) :]).strip():
                raise Unreadable(
                    f"{grid.place(index)} has more cells than the header. "
                    "Put quotes round any cell that holds a comma."
                )


def _header_scores(rows: Rows) -> list[int]:
    """Score how much each of the first rows looks like a header."""
    by_shape = [s.grades.is_header for s in SYSTEMS.values() if s.grades and s.grades.is_header]
    scores = []
    for index, row in enumerate(rows[:HEADER_WITHIN]):
        below = next((r for r in rows[index + 1 : index + 5] if "".join(r).strip()), [""])
        score = len(list_roles(row))
        if any(is_header(row, below) for is_header in by_shape):
            score += 1
        scores.append(score)
    return scores


def _fit(rows: Rows) -> int:
    """Score a way to cut the sheet: by its best header, then by how many rows it cuts."""
    cut = sum(len(row) > 1 for row in rows[:HEADER_WITHIN])
    return 100 * max(_header_scores(rows), default=0) + cut + 1
