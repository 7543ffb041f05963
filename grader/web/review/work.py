"""What the page shows of one original file. These run in workers, since a decoder may crash."""

from contextlib import suppress
from typing import Any

from grader.automata import Budget, BudgetError, Machine
from grader.intake.content import binary_kind, read_document
from grader.intake.files import Unreadable
from grader.notation import NotationError, Syntax
from grader.notation.decoding import clean
from grader.notation.expression import read_argument
from grader.report import scans
from grader.report.diagram import draw

MOST_PAGES = 100

_LONGEST_TEXT = 100_000
_WIDTH = 1600


def describe_file(data: bytes, label: str) -> dict[str, Any]:
    """Give a file's number of pages or pictures, its text, and its diagram if it is a machine."""
    shown: dict[str, Any] = {"pages": 0, "text": "", "diagram": None, "fault": None}
    try:
        pages = scans.count_pages(data)
        shown["pages"], shown["more_pages"] = min(pages, MOST_PAGES), pages > MOST_PAGES
        shown["pdf_text"] = clean(scans.pdf_text(data, MOST_PAGES))[:_LONGEST_TEXT]
        is_drawing = label.lower().endswith(".svg")
        kind = None if is_drawing else binary_kind(data, label)
        text = read_document(data, kind, label)[0].text
    except Unreadable as error:
        return shown | {"fault": None if shown["pages"] else str(error)}
    if is_drawing:
        return shown | {"drawing": text}
    if "\0" in text:
        return shown | {"fault": None if pages else "this is neither text nor a picture."}
    with suppress(NotationError, BudgetError):
        read = read_argument(text, None, Syntax.TEXTBOOK, Budget()).description
        shown["diagram"] = draw(read) if isinstance(read, Machine) else None
    return shown | {"text": text[:_LONGEST_TEXT], "more_text": len(text) > _LONGEST_TEXT}


def draw_page(data: bytes, number: int, turns: int) -> dict[str, Any]:
    try:
        return {"jpeg": scans.draw_page(data, number, _WIDTH, turns)}
    except Unreadable as error:
        return {"fault": str(error)}
