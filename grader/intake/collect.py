"""The ways in: a class's folder, ZIP or sheet, or one student's file or folder."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import contextmanager
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from grader.intake.content import ZIP, is_zip, zip_kind
from grader.intake.files import (
    MAX_ZIP_BYTES,
    MAX_ZIP_ENTRIES,
    File,
    Listing,
    Unreadable,
    list_folder,
    list_zip,
    open_zip,
    read_path,
)
from grader.intake.names import stem
from grader.intake.students import read_file, read_files
from grader.intake.submission import IntakeError, Pile
from grader.intake.tray import Tray
from grader.notation.decoding import clean
from grader.problems import Problem, ProblemSet

if TYPE_CHECKING:
    from grader.intake.sheets import Layout

_SHAPES = (
    "Give an LMS's download, a folder or ZIP with a folder or file for each student, or a sheet "
    "with the columns student, problem and answer, or with student and the problems' ids ({ids})."
)


def collect_class(
    problem_set: ProblemSet,
    path: Path,
    skip: Collection[Path] = (),
    *,
    download: Callable[[Tray, Listing], bool] | None = None,
    layouts: Sequence["Layout"] = (),
) -> Pile:
    """`skip` holds paths that may lie among the submissions but are none, such as the reports.

    `download` gets the first look at a folder or ZIP and says whether it read it. `layouts` get
    the first look at a sheet.
    """
    # Checking one student's answers starts faster without the readers of a whole class.
    from grader.intake.layouts import read_listing, read_single

    tray = Tray(problem_set)

    def read_all(listing: Listing, zip_name: str | None) -> None:
        if not (download and download(tray, listing)):
            read_listing(tray, listing, zip_name, layouts)

    with blaming(path):
        if path.is_dir():
            read_all(list_folder(path, skip), None)
        elif _is_zipped(path):
            with open_zip(path) as archive:
                if zip_kind(archive.namelist()) == ZIP:
                    read_all(list_zip(archive, MAX_ZIP_BYTES, MAX_ZIP_ENTRIES), path.stem)
                else:
                    read_single(tray, path, layouts)
        else:
            read_single(tray, path, layouts)
    pile = tray.pile()
    if not pile.submissions:
        found = "".join(f"\n  {item.file}: {item.reason}" for item in pile.unmatched[:5])
        shapes = _SHAPES.format(ids=", ".join(problem.id for problem in tray.problems[:4]))
        raise IntakeError(f"{path}: no student's answers were found. {shapes}{found}")
    return pile


def collect_student(problem_set: ProblemSet, path: Path, assumed: Problem | None) -> Pile:
    """One student's file or folder. A lone file that names no problem answers `assumed`."""
    tray = Tray(problem_set)
    name = clean(Path(os.path.abspath(path)).name)
    with blaming(path):
        if path.is_dir():
            read_files(tray, name, list_folder(path).files)
        else:
            path.stat()
            file = File((name,), partial(read_path, path))
            read_file(tray, stem(name), file, assumed or tray.only_problem)
    return tray.pile()


@contextmanager
def blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise IntakeError(f"{path}: cannot be read: {error.strerror}.") from None
    except Unreadable as error:
        raise IntakeError(f"{path}: {error}") from None


def _is_zipped(path: Path) -> bool:
    """A pipe can be read only once, so it is never probed."""
    if not path.is_file():
        path.stat()
        return False
    with path.open("rb") as file:
        return is_zip(file.read(4))
