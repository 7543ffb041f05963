"""An instructor's gradebook export or class list, cell for cell as it was saved."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass, field
from pathlib import Path

from grader.intake.grids import Grid, Rows
from grader.intake.identity import identify, plain, single_spaced
from grader.lms.interface.people import Person
from grader.notation import Decoded
from grader.notation.decoding import clean

_NUMBER = re.compile(r"(\d[\d., ']{0,20}?)(?:[.,](\d{1,9}))?([eE][+-]?\d{1,2})?")


@dataclass(frozen=True, slots=True)
class ClassSheet:
    """A sheet with a row for each student.

    `rows` are verbatim and equally long. `top` is the header's row, or None if there is none.
    `saved` says how the file was encoded.
    """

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
        """Give a row's cells without stray spaces and invisible characters."""
        return [single_spaced(clean(cell)) for cell in self.rows[row]]

    def body(self) -> list[int]:
        """List the rows below the header that hold something."""
        begin = 0 if self.top is None else self.top + 1
        rows = (row for row in range(begin, len(self.rows)) if "".join(self.rows[row]).strip())
        return [row for row in rows if self.top is None or self.rows[row] != self.rows[self.top]]

    def column(self, *headers: str) -> int | None:
        """Find the column under the first of these headers that the sheet has."""
        words = [plain(title) for title in self.titles]
        return next((words.index(plain(h)) for h in headers if plain(h) in words), None)

    def people(self, roles: Mapping[str, int]) -> dict[int, Person]:
        """Give the person in each row that names one."""
        people = {row: Person(*identify(self.cells(row), roles)) for row in self.body()}
        return {row: person for row, person in people.items() if person.name or person.ids}


def read_number(text: str) -> float | None:
    """Read a gradebook's 10.00, 10,00 or 1,000.00.

    The last mark is the decimal one, except in 1,000.
    """
    if re.fullmatch(r"[1-9],\d00", text):
        text = text.replace(",", "")
    if not (match := _NUMBER.fullmatch(unicodedata.normalize("NFKC", text.strip()))):
        return None
    return float(re.sub(r"\D", "", match[1]) + "." + (match[2] or "0") + (match[3] or ""))
