"""The files of one run."""

from collections.abc import Iterator
from pathlib import Path

from grader.gradebook import Gradebook
from grader.report.filenames import page_names
from grader.report.folder import replace_outputs
from grader.report.grades import grades_csv


def write_report(book: Gradebook, folder: Path) -> list[str]:
    """Returns a warning for each file that was moved aside. Raises ReportError."""

    def outputs() -> Iterator[tuple[str, str]]:
        pages = None if book.verdicts_only else page_names(book.students)
        if pages is not None:
            from grader.report.pages import render_pages

            yield from render_pages(book, pages)
        yield "grades.csv", grades_csv(book)
        yield "results.json", book.to_json(pages)

    return replace_outputs(folder, outputs())
