"""Collects the answers in a class's folder, ZIP or sheet, or in one student's file or folder."""

import os
from collections.abc import Callable, Collection, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from dataclasses import replace
from functools import partial
from pathlib import Path, PurePath

from grader.intake.collector import Collector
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
from grader.intake.layouts import read_listing, read_single
from grader.intake.names import stem
from grader.intake.sheets import Layout
from grader.intake.students import read_file, read_files
from grader.intake.submission import Answer, Collected, IntakeError
from grader.notation.decoding import clean
from grader.problems import Problem, ProblemSet

_SHAPES = (
    "Give an LMS's download, a folder or ZIP with a folder or file for each student, or a sheet "
    "with the columns student, problem and answer, or with student and the problems' ids ({ids})."
)


def collect_class(
    problem_set: ProblemSet,
    path: Path,
    skip: Collection[Path] = (),
    *,
    download: Callable[[Collector, Listing], bool] | None = None,
    layouts: Sequence[Layout] = (),
    held_open: ExitStack | None = None,
) -> Collected:
    """Find each student's answers in a folder, a ZIP or a sheet. Raises IntakeError.

    `skip` holds paths that may lie among the submissions but are none, such as the reports.

    `download` gets the first look at a folder or ZIP and says whether it read it. `layouts` get the
    first look at a sheet. The originals in a ZIP can be read until `held_open` is closed.
    """
    collector = Collector(problem_set)
    files: list[File] = []

    def read_all(listing: Listing, zip_name: str | None) -> None:
        files.extend(listing.files)
        if not (download and download(collector, listing)):
            read_listing(collector, listing, zip_name, layouts)

    with errors_naming(path), ExitStack() as until_read:
        if path.is_dir():
            read_all(list_folder(path, skip), None)
        elif _is_zipped(path):
            archive = (held_open or until_read).enter_context(open_zip(path))
            if zip_kind(archive.namelist()) == ZIP:
                read_all(list_zip(archive, MAX_ZIP_BYTES, MAX_ZIP_ENTRIES), path.stem)
            else:
                read_single(collector, path, layouts)
        else:
            read_single(collector, path, layouts)
    collected = collector.finish()
    if not collected.submissions:
        found = "".join(f"\n  {item.file}: {item.reason}" for item in collected.unmatched[:5])
        shapes = _SHAPES.format(ids=", ".join(problem.id for problem in collector.problems[:4]))
        raise IntakeError(f"{path}: no student's answers were found. {shapes}{found}")
    return _with_strays(collected, files)


def _with_strays(collected: Collected, files: list[File]) -> Collected:
    """Add the files that are nobody's to the originals. Their labels lack any wrapping folder."""
    wanted = {item.file for item in collected.unmatched if not item.student}
    strays = {}
    for file in sorted(files, key=lambda file: -len(file.path)) if wanted else ():
        for depth in range(len(file.path)):
            if (label := "/".join(file.path[depth:])) in wanted:
                strays[label] = file.read
    return replace(collected, originals={**collected.originals, "": strays})


def answer_in_file(
    problem_set: ProblemSet, problem: Problem, label: str, read: Callable[[], bytes]
) -> Answer:
    """Read a file as the answer to a problem, whatever its name says."""
    collector = Collector(problem_set)
    file = File((problem.id, f"answer{PurePath(label).suffix}"), read, label)
    read_file(collector, "student", file, problem)
    (submission,) = collector.finish().submissions
    if answer := submission.answers.get(problem.id):
        return answer._replace(by_hand=problem.id in submission.by_hand)
    fault = f"no answer to {problem.id} was found in this file, so it needs grading by hand."
    return file.answer("", 1, fault, (f"{label}: {fault}",), by_hand=True)


def collect_student(problem_set: ProblemSet, path: Path, assumed: Problem | None) -> Collected:
    """Find the answers in one student's file or folder. Raises IntakeError.

    A lone file that names no problem answers `assumed`.
    """
    collector = Collector(problem_set)
    name = clean(Path(os.path.abspath(path)).name)
    with errors_naming(path):
        if path.is_dir():
            read_files(collector, name, list_folder(path).files)
        else:
            path.stat()
            file = File((name,), partial(read_path, path))
            read_file(collector, stem(name), file, assumed or collector.only_problem)
    return collector.finish()


@contextmanager
def errors_naming(path: Path) -> Iterator[None]:
    """Turn a failure to read into an IntakeError that names the path."""
    try:
        yield
    except OSError as error:
        raise IntakeError(f"{path}: cannot be read: {error.strerror}.") from None
    except Unreadable as error:
        raise IntakeError(f"{path}: {error}") from None


def _is_zipped(path: Path) -> bool:
    """Whether a file begins as a ZIP does. A pipe can be read only once, so it is never probed."""
    if not path.is_file():
        path.stat()
        return False
    with path.open("rb") as file:
        return is_zip(file.read(4))
