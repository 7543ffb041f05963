"""An answer in a sheet's cell, while what the sheet did to it is undone step by step."""

import re
from collections.abc import Iterable, Iterator
from itertools import takewhile
from typing import NamedTuple, Self

from grader.intake.readable import is_readable, reads_alike, reads_cleanly, unused_length
from grader.notation import file_suffixes, shorten
from grader.problems import Problem

LONGEST_REBUILT = 50_000  # characters; rebuilding a table reads the text some dozens of times
_WIDEST_ROW = 14
# What joins the parts of one cell, as in "- z1 = x1 or y1 (new start)".
_WITHIN_CELL = re.compile(r" *(?:=|,| or ) *|^[-+±>→*]+ +(?=\w)|(?<! ) \([a-z ]+\)")
_GUARD = re.compile(r"\A'(?=\s*[-=+@])")
_ENDINGS = "|".join(re.escape(suffix[1:]) for suffix in file_suffixes())
_FILE_OR_LINK = re.compile(
    rf"https?://\S+|(?<!\S)\S{{1,200}}?\.(?:{_ENDINGS}|pdf|png|jpe?g|gif|hei[cf]|webp|bmp|tiff?|svg"
    r"|docx?|odt|rtf|pages|xlsx?|pptx?|tex|md|zip|rar|7z|mp4|mov)\b",
    re.IGNORECASE,
)


class Cell(NamedTuple):
    """A cell's text, with what the instructor must know of it.

    `flags` say what was undone. A `doubt` says why the text may not be the student's whole answer,
    and a `fault` why it cannot be graded at all.
    """

    text: str
    flags: tuple[str, ...] = ()
    doubt: str | None = None
    fault: str | None = None

    def read_as(self, text: str, flag: str) -> Self:
        return self._replace(text=text, flags=(*self.flags, flag))

    def doubted(self, doubt: str) -> Self:
        return self._replace(doubt=self.doubt or doubt)

    def lacking(self, what: str) -> Self:
        """Note a picture, a file or a link, of which the sheet has only the name."""
        return self.doubted(f'The sheet shows only "{shorten(what, 60)}" of a picture or a file.')


def without_guard(problem: Problem, text: str) -> str:
    """Drop the ' that an export puts before = + - or @, so that the cell is no formula."""
    return text if "'" in problem.alphabet else _GUARD.sub("", text)


def is_all_answer(problem: Problem, text: str) -> bool:
    """Whether the text reads with no guess, and none of it is taken for an explanation."""
    return reads_cleanly(problem, text) and not unused_length(problem, text)


def note_files(problem: Problem, cell: Cell) -> Cell:
    """Note a file's name or a link in the text, unless it is a word over the alphabet."""
    for match in _FILE_OR_LINK.finditer(cell.text[:LONGEST_REBUILT]):
        if not set(match[0]) <= set(problem.alphabet) and not _spells_addresses(problem, cell):
            return cell.lacking(match[0])
    return cell


def _spells_addresses(problem: Problem, cell: Cell) -> bool:
    return "." in problem.alphabet and is_readable(problem, cell.text)


def tables(pieces: list[str], alphabet: str) -> Iterator[str]:
    """Lay out a table's pieces in rows, once for each width that fills every row exactly."""
    # Lines such as "Let z1 = x1" and "start: x" may stand above it.
    above = list(takewhile(lambda piece: "=" in piece or ": " in piece, pieces))
    for header in range(1, _WIDEST_ROW):
        # A header may have nothing above the states' names.
        for width in (header, header + 1):
            if rows := _rows(pieces[len(above) :], header, width, set(alphabet)):
                yield "\n".join([*above, *rows])


def _rows(pieces: list[str], header: int, width: int, letters: set[str]) -> list[str] | None:
    """Fill a header and rows of these widths, or give None. A title begins another table."""
    lines: list[str] = []
    line, is_header, unheaded = "", True, set[str]()
    for piece in pieces:
        line = f"{line}  {piece}".strip()
        cells, wanted = _WITHIN_CELL.sub("", line).split(), header if is_header else width
        if line.endswith(":") and line == piece:
            is_header, unheaded = True, set()
        elif len(cells) > wanted or unheaded.intersection(cells[:1]):
            return None  # a row runs over, or begins with a letter that the header lacks
        elif len(cells) < wanted:
            continue
        else:
            is_header, unheaded = False, letters - set(cells) if is_header else set()
        lines.append(line)
        line = ""
    return None if line else lines


def best_readings(problem: Problem, texts: Iterable[str]) -> list[str]:
    """Keep, in their order, the texts that read with no guess and then with least left over.

    None is marked, so being right plays no part.
    """
    costs = {
        text: (not reads_cleanly(problem, text), unused_length(problem, text))
        for text in dict.fromkeys(texts)
        if is_readable(problem, text)
    }
    return [text for text, cost in costs.items() if cost == min(costs.values())]


def agree(problem: Problem, texts: list[str]) -> bool:
    """Whether there are readings, and all say the same."""
    return bool(texts) and all(reads_alike(problem, texts[0], other) for other in texts[1:])
