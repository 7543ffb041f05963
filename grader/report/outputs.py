"""The files of one run."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from importlib import import_module
from pathlib import Path
from threading import Thread

from grader.gradebook import Gradebook
from grader.report.applied import SOURCE, Source
from grader.report.changes import MEMORY, notice_changes
from grader.report.filenames import page_names
from grader.report.folder import replace_outputs
from grader.report.grades import grades_csv
from grader.report.originals import copies, copy_names


@contextmanager
def warming_up() -> Iterator[None]:
    """Import what the pages need, which is slow, while the workers mark."""
    thread = Thread(target=import_module, args=["pandas"])
    thread.start()
    try:
        yield
    finally:
        thread.join()  # an import that outlives the main thread ends in a traceback


def write_report(
    book: Gradebook,
    folder: Path,
    source: Source | None = None,
    go_on: Callable[[], None] | None = None,
) -> list[str]:
    """Write a run's files, which follow the overrides in `source`. Raises SaveError.

    Gives the warnings that depend on what the folder held before. `go_on` is called before each
    file, and may raise to leave the folder as it is.
    """
    changes, memory = notice_changes(book, folder)
    names = None if book.verdicts_only else page_names(book.students)

    def outputs() -> Iterator[tuple[str, str | bytes]]:
        if names is not None:
            # jinja2 and pandas take 0.4 s to import, which --verdicts-only is spared.
            from grader.report.pages import render_pages

            copied = copy_names(book)
            yield from render_pages(book, names, copied, changes)
            yield from copies(book, copied)
        if memory:
            yield MEMORY, memory
        yield "grades.csv", grades_csv(book)
        yield "results.json", book.to_json(names)
        if source:
            yield SOURCE, source.record(folder)

    def while_wanted() -> Iterator[tuple[str, str | bytes]]:
        for output in outputs():
            if go_on:
                go_on()
            yield output

    return changes + replace_outputs(folder, while_wanted())
