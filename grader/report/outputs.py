"""The files of one run."""

from collections.abc import Iterator
from pathlib import Path

from grader.gradebook import Gradebook, tables
from grader.report.folder import replace_outputs


def write_report(book: Gradebook, folder: Path, *, pages: bool = True) -> list[str]:
    """Returns a warning for each file that was moved aside. Raises ReportError."""

    def outputs() -> Iterator[tuple[str, str]]:
        if pages:
            from grader.report.pages import render_pages

            yield from render_pages(book)
        yield "grades.csv", tables.grades_csv(book)
        yield "results.json", book.to_json()

    return replace_outputs(folder, outputs())
