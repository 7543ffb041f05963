"""Students' own files in the reports: copies to link to, and pictures beside a transcription."""

import re
from base64 import b64encode
from collections.abc import Iterator
from contextlib import suppress
from pathlib import PurePosixPath

from grader.gradebook import Gradebook, Result
from grader.gradebook.queue import needs_a_look
from grader.intake.files import Unreadable

# A browser runs no script in a file of these kinds. Any other is shown to it as text.
_INERT = re.compile(
    r"\.(txt|pdf|png|jpe?g|gif|bmp|webp|tiff?|hei[cf]|mov|mp4|docx?|rtf|xlsx|pptx|od[tsp]|pages"
    r"|zip|rar|7z|gz)"
)
_UNSAFE = re.compile(r"[^A-Za-z0-9_-]+")
_WIDTH = 1100
_MOST_PAGES = 12

FileKey = tuple[str, str]  # a student and a label


def inert_name(label: str) -> str:
    """Name a file so that it is safe on any disk, and opening it runs nothing."""
    path = PurePosixPath(label)
    ending = path.suffix.lower()
    if not _INERT.fullmatch(ending):
        ending = f".{_UNSAFE.sub('', ending)[:10]}.txt" if ending else ".txt"
    return (_UNSAFE.sub("_", path.stem)[-50:] or "file") + ending


def copy_names(book: Gradebook) -> dict[FileKey, str]:
    """Name a copy of each file that a person has looked at or should."""
    wanted = [(item.student, item.file) for item in book.unmatched]
    for result in book.results:
        if result.files and (result.is_changed or result.covered or needs_a_look(result)):
            wanted += [(result.student, file) for file in result.files]
    names = {}
    for student, label in wanted:
        if digest := book.originals.digest(student, label)[:12]:
            names[student, label] = f"originals/{digest}-{inert_name(label).lower()}"
    return names


def copies(book: Gradebook, names: dict[FileKey, str]) -> Iterator[tuple[str, bytes]]:
    """Yield the name and the bytes of each copy."""
    for key in {name: key for key, name in names.items()}.values():
        with suppress(Unreadable):
            yield names[key], book.originals.read(*key)


def transcribed_pages(book: Gradebook, results: list[Result]) -> dict[str, list[str]]:
    """Draw the files that one student's answers were transcribed from, as data: addresses.

    Each file is drawn once, for the first problem that it serves.
    """
    pages: dict[str, list[str]] = {}
    drawn = set()
    for result in results:
        for label in result.files if result.is_retyped else ():
            if label not in drawn:
                drawn.add(label)
                pages.setdefault(result.problem, []).extend(_drawn(book, result.student, label))
    return pages


def _drawn(book: Gradebook, student: str, label: str) -> Iterator[str]:
    from grader.report import scans  # its libraries take 40 ms to import

    with suppress(Unreadable):
        data = book.originals.read(student, label)
        for number in range(min(scans.count_pages(data), _MOST_PAGES)):
            with suppress(Unreadable):
                picture = scans.draw_page(data, number, _WIDTH)
                yield f"data:image/jpeg;base64,{b64encode(picture).decode()}"
