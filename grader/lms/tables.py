"""An instructor's gradebook export or class list, cell for cell as it was saved."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path
from typing import NamedTuple

from grader.intake.collect import blaming
from grader.intake.content import WORKBOOK, binary_kind
from grader.intake.files import Unreadable, read_path
from grader.intake.grids import HEADER_WITHIN, Grid, Rows, delimited_grid, workbook_grids
from grader.intake.identity import find_roles, identify, plain, single_spaced
from grader.lms.people import Person
from grader.notation import Decoded, decode
from grader.notation.decoding import clean

PARTICIPANT = re.compile(r"([^\d]{2,40}?) ?([0-9]{1,12})")
_NUMBER = re.compile(r"(\d[\d., ']{0,20}?)(?:[.,](\d{1,9}))?([eE][+-]?\d{1,2})?")


@dataclass(frozen=True, slots=True)
class Table:
    """`rows` are verbatim and equally long. `top` is the header's row, or None if there is none."""

    path: Path
    grid: Grid
    top: int | None
    saved: Decoded = field(default_factory=lambda: Decoded(""))

    @property
    def rows(self) -> Rows:
        return self.grid.rows

    @property
    def titles(self) -> list[str]:
        return [] if self.top is None else self.cells(self.top)

    def cells(self, row: int) -> list[str]:
        return [single_spaced(clean(cell)) for cell in self.rows[row]]

    def body(self) -> list[int]:
        """The rows below the header that hold something."""
        begin = 0 if self.top is None else self.top + 1
        rows = (row for row in range(begin, len(self.rows)) if "".join(self.rows[row]).strip())
        return [row for row in rows if self.top is None or self.rows[row] != self.rows[self.top]]

    def column(self, *headers: str) -> int | None:
        words = [plain(title) for title in self.titles]
        return next((words.index(plain(h)) for h in headers if plain(h) in words), None)

    def people(self, roles: Mapping[str, int]) -> dict[int, Person]:
        people = {row: Person(*identify(self.cells(row), roles)) for row in self.body()}
        return {row: person for row, person in people.items() if person.name or person.ids}


class Column(NamedTuple):
    """A column of grades. `name` is its header without the LMS's additions."""

    at: int
    name: str
    points: float | None = None
    unusable: str = ""  # why points cannot go there
    comment: int | None = None  # the column of its comments, which are HTML
    beside: Mapping[int, str | None] = {}  # columns that go with it, and what each must hold


@dataclass(frozen=True, slots=True, kw_only=True)
class Book:
    """An LMS's gradebook export. The `kept` columns and `preamble` rows go back in unchanged."""

    table: Table
    people: dict[int, Person]  # by row
    columns: list[Column]
    kept: list[int]
    keys: list[int]  # the columns by which the LMS finds a student
    preamble: list[int] = field(default_factory=list)
    closed: dict[int, str] = field(default_factory=dict)  # why a row takes no grade


def read_table(path: Path) -> Table:
    """Raises IntakeError."""
    with blaming(path):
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
    scores = _scores(grid.rows)
    top = scores.index(max(scores)) if any(scores) else None
    if top is not None:
        _check_shape(path, grid, top)
    for row in grid.rows:
        row += [""] * (width - len(row))
    return Table(path, grid, top, saved)


def _check_shape(path: Path, grid: Grid, top: int) -> None:
    """Shifted cells would put a grade beside the wrong id."""
    with blaming(path):
        for index, row in enumerate(grid.rows[top + 1 :], top + 1):
            if grid.delimiter and (index, 0) in grid.doubts:
                raise Unreadable(f'the " marks in {grid.place(index)} do not pair up.')
            if len(grid.rows[top]) > 1 and "".join(row[len(grid.rows[top]) :]).strip():
                raise Unreadable(
                    f"{grid.place(index)} has more cells than the header. "
                    "Put quotes round any cell that holds a comma."
                )


def _scores(rows: Rows) -> list[int]:
    """How much each of the first rows looks like a header."""
    scores = []
    for index, row in enumerate(rows[:HEADER_WITHIN]):
        below = next((r for r in rows[index + 1 : index + 5] if "".join(r).strip()), [""])
        # Moodle's worksheet is known by its shape, since its headers are translated.
        worksheet = (
            sum(map(bool, row)) > 4
            and bool(PARTICIPANT.fullmatch(below[0].strip()))
            and not re.search(r"\d", "".join(row))
        )
        scores.append(len(find_roles(row)) + worksheet * (len(row) == len(below)))
    return scores


def _fit(rows: Rows) -> int:
    """The best header wins; then the delimiter that cuts the most rows."""
    cut = sum(len(row) > 1 for row in rows[:HEADER_WITHIN])
    return 100 * max(_scores(rows), default=0) + cut + 1


def number(text: str) -> float | None:
    """A gradebook's 10.00, 10,00 or 1,000.00. The last mark is the decimal one, except in 1,000."""
    if re.fullmatch(r"[1-9],\d00", text):
        text = text.replace(",", "")
    if not (match := _NUMBER.fullmatch(unicodedata.normalize("NFKC", text.strip()))):
        return None
    return float(re.sub(r"\D", "", match[1]) + "." + (match[2] or "0") + (match[3] or ""))
