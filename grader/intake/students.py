"""Reads the files of one student."""

from collections.abc import Sequence
from functools import partial

from grader.intake.collector import Collector
from grader.intake.content import WORD, ZIP, binary_kind
from grader.intake.documents.page import MAX_MARKUP
from grader.intake.files import (
    MAX_FILE_BYTES,
    MAX_STUDENT_ZIP_ENTRIES,
    File,
    Listing,
    Unreadable,
    list_zip,
    open_zip,
    without_latex_litter,
)
from grader.intake.texts import OTHER_PROBLEM, add_text, open_text, problems_named
from grader.problems import Problem


def read_files(collector: Collector, student: str, files: Sequence[File]) -> None:
    """Read a student's files. In a set of one problem, their only file need not name it."""
    files = without_latex_litter(files)
    _note_names(collector, student, files)
    alone = len(files) == 1 and not OTHER_PROBLEM.search("/".join(files[0].path))
    for file in files:
        read_file(collector, student, file, collector.only_problem if alone else None)


def _note_names(collector: Collector, student: str, files: Sequence[File]) -> None:
    """Enrol the student, and record which problems have a file of their own."""
    filed = collector.enrol(student).filed
    for file in files:
        if len(mentioned := problems_named(collector, file)) == 1:
            filed.setdefault(file.attempt, set()).add(mentioned[0].id)


def read_file(
    collector: Collector,
    student: str,
    file: File,
    assumed: Problem | None = None,
    *,
    zipped: bool = False,
) -> None:
    """Read one file of a student's, or the files in it if it is a ZIP.

    `assumed` is the problem that a file answers if neither its name nor a [q1] line says.
    """
    mentioned = problems_named(collector, file)
    named = mentioned[0] if len(mentioned) == 1 else assumed
    try:
        collector.check_room(student)
        data = file.read()
        kind = binary_kind(data, file.name)
        if kind == ZIP and not zipped:
            _read_zip(collector, student, file, data, assumed or named)
            return
        if kind == WORD:
            # A document's cost lies in its markup, which is packed.
            collector.use_room(student, MAX_MARKUP // 4)
        elif not kind:
            collector.use_room(student, len(data))
        filed = collector.enrol(student).filed.get(file.attempt, ())
        opened = open_text(collector, file, data, kind, named, filed)
    except Unreadable as error:
        refuse(collector, student, file, named, error)
        return
    add_text(collector, student, file, opened)


def refuse(
    collector: Collector, student: str, file: File, named: Problem | None, error: Unreadable
) -> None:
    """Record a file that cannot be read. It may hold answers, which only a person can tell."""
    collector.originals[student].setdefault(file.label, file.read)
    if named:
        flags = (f"{file.label}: {error}",)
        collector.add(student, named, file.answer("", 1, str(error), flags, by_hand=True))
    else:
        collector.set_aside(student, file.label, str(error))
        collector.wait_for_person(student, file.attempt)


def _read_zip(
    collector: Collector, student: str, file: File, data: bytes, named: Problem | None
) -> None:
    listing = _list_own_zip(data)
    if not listing.files:
        collector.set_aside(student, file.label, "This ZIP is empty.")
    files = [
        File((*file.path, *inner.path), inner.read, f"{file.label}/{inner.label}", file.attempt)
        for inner in listing.files
    ]
    _note_names(collector, student, files)
    for index, inner in enumerate(files):
        # Unpacked anew when it is asked for, or every student's ZIP would stay in memory.
        collector.originals[student][inner.label] = partial(_read_in_zip, file, index)
        read_file(collector, student, inner, named if len(files) == 1 else None, zipped=True)


def _list_own_zip(data: bytes) -> Listing:
    return list_zip(open_zip(data), MAX_FILE_BYTES, MAX_STUDENT_ZIP_ENTRIES)


def _read_in_zip(file: File, index: int) -> bytes:
    inside = _list_own_zip(file.read()).files
    if index >= len(inside):
        raise Unreadable("its ZIP has changed since it was graded.")
    return inside[index].read()
