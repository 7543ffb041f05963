"""The files of one run."""

from collections.abc import Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from threading import Thread

from grader.gradebook import Gradebook
from grader.report.changes import MEMORY, notice_changes
from grader.report.filenames import page_names
from grader.report.folder import replace_outputs
from grader.report.grades import grades_csv


@contextmanager
def warming_up() -> Iterator[None]:
    """Import what the pages need, which is slow, while the workers mark."""
    thread = Thread(target=import_module, args=["pandas"])
    thread.start()
    try:
        yield
    finally:
        thread.join()  # an import that outlives the main thread ends in a traceback


def write_report(book: Gradebook, folder: Path) -> list[str]:
    """Write a run's files. Raises SaveError.

    Gives the warnings that depend on what the folder held before.
    """
    changes, memory = notice_changes(book, folder)
    names = None if book.verdicts_only else page_names(book.students)

    def outputs() -> Iterator[tuple[str, str]]:
        if names is not None:
            # jinja2 and pandas take 0.4 s to import, which --verdicts-only is spared.
            from grader.report.pages import render_pages

            yield from render_pages(book, names, changes)
        if memory:
            yield MEMORY, memory
        yield "grades.csv", grades_csv(book)
        yield "results.json", book.to_json(names)

    return changes + replace_outputs(folder, outputs())
