"""The files of one run."""

from collections.abc import Iterator
from importlib import import_module
from pathlib import Path
from threading import Thread

from grader.gradebook import Gradebook
from grader.report.changes import MEMORY, notice_changes
from grader.report.filenames import page_names
from grader.report.folder import replace_outputs
from grader.report.grades import grades_csv


def warm_up() -> None:
    """Start importing what the pages need, which is slow, while the workers mark."""
    Thread(target=import_module, args=["pandas"]).start()


def write_report(book: Gradebook, folder: Path) -> list[str]:
    """Returns the warnings that depend on what the folder held before. Raises ReportError."""
    changes, memory = notice_changes(book, folder)
    names = None if book.verdicts_only else page_names(book.students)

    def outputs() -> Iterator[tuple[str, str]]:
        if names is not None:
            from grader.report.pages import render_pages

            yield from render_pages(book, names, changes)
        if memory:
            yield MEMORY, memory
        yield "grades.csv", grades_csv(book)
        yield "results.json", book.to_json(names)

    return changes + replace_outputs(folder, outputs())
