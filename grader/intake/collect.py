"""Works out how the submissions are laid out, and whose each file is."""

import os
import re
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from functools import partial
from pathlib import Path

from grader.intake.content import ZIP, binary_kind, is_zip, not_text, zip_kind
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
from grader.intake.sections import split_sections
from grader.intake.sheets import read_sheet
from grader.intake.students import read_file
from grader.intake.submission import IntakeError, Pile
from grader.intake.tray import Tray
from grader.notation import decode
from grader.notation.decoding import clean
from grader.problems import Problem, ProblemSet

_NOT_A_STUDENT = re.compile(r"\..*|(readme|license|notes?|index|instructions)(\.\w+)?", re.I)
_COMMON_NAME = re.compile(r"(answers?|solutions?|submissions?|homework|hw)[\W_\d]*", re.I)
_TEXT_ENDINGS = ("", ".txt", ".text", ".md", ".zip")
_SHEET_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls")
_MOST_WRAPPERS = 5
_SHAPES = (
    "Give a folder or ZIP with a folder or file for each student, or a sheet with the columns "
    "student, problem and answer, or with student and the problems' ids ({ids})."
)


def collect_class(problem_set: ProblemSet, path: Path, skip: Collection[Path] = ()) -> Pile:
    """`skip` holds paths that may lie among the submissions but are none, such as the reports."""
    tray = Tray(problem_set)
    with _blaming(path):
        if path.is_dir():
            _read_listing(tray, list_folder(path, skip), None)
        else:
            _read_single(tray, path)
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
    with _blaming(path):
        if path.is_dir():
            student, files, assumed = name, list_folder(path).files, None
        else:
            path.stat()
            student, files = stem(name), [File((name,), partial(read_path, path))]
            assumed = assumed or _only_problem(tray)
        tray.enrol(student)
        for file in files:
            read_file(tray, student, file, assumed)
    return tray.pile()


@contextmanager
def _blaming(path: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        raise IntakeError(f"{path}: cannot be read: {error.strerror}.") from None
    except Unreadable as error:
        raise IntakeError(f"{path}: {error}") from None


def _only_problem(tray: Tray) -> Problem | None:
    return tray.problems[0] if len(tray.problems) == 1 else None


def _read_single(tray: Tray, path: Path) -> None:
    with path.open("rb") as file:
        zipped = path.is_file() and is_zip(file.read(4))
    if zipped:
        with open_zip(path) as archive:
            if zip_kind(archive.namelist()) == ZIP:
                _read_listing(tray, list_zip(archive, MAX_ZIP_BYTES, MAX_ZIP_ENTRIES), path.stem)
                return
    data, name = read_path(path), clean(path.name)
    if (kind := binary_kind(data)) and not zipped:
        raise Unreadable(f"this is {kind}. Give a folder, a ZIP, or a CSV, TSV or xlsx sheet.")
    lone = File((name,), lambda: data)
    if not read_sheet(tray, name, data) and _answered(tray, lone):
        read_file(tray, stem(name), lone)


def _read_listing(tray: Tray, listing: Listing, zip_name: str | None) -> None:
    for _ in range(_MOST_WRAPPERS):
        if not _is_wrapped(tray, listing, zip_name):
            break
        files = [file.below() if len(file.path) > 1 else file for file in listing.files]
        listing = Listing(files, [folder[1:] for folder in listing.folders if len(folder) > 1])
    for folder in listing.top_folders():
        if not folder.startswith("."):
            tray.enrol(folder)
    for file in listing.files:
        if len(file.path) == 1:
            _read_loose(tray, file)
        elif file.path[0].startswith("."):
            tray.set_aside("", file.label, "It lies in a hidden folder, which is no student's.")
        else:
            read_file(tray, file.path[0], file.below())


def _is_wrapped(tray: Tray, listing: Listing, zip_name: str | None) -> bool:
    """Whether all lies in one folder that holds the class, rather than in one student's folder."""
    tops = listing.top_folders()
    if len(tops) != 1 or any(len(f.path) == 1 and _answered(tray, f) for f in listing.files):
        return False
    inner = [file.below() for file in listing.files if len(file.path) > 1]
    students: set[str] = set()
    for file in inner:
        if len(students) < 2 and file.path[0] not in students and _is_a_students(tray, file):
            students.add(file.path[0])
    if len(students) > 1:
        return True
    if any(len(file.path) == 1 and tray.names.within(stem(file.name)) for file in inner):
        return False
    top = tops.pop()
    sheet = any(
        len(file.path) == 1 and file.name.lower().endswith(_SHEET_ENDINGS) for file in inner
    )
    return sheet or bool(_COMMON_NAME.fullmatch(top)) or (bool(students) and top == zip_name)


def _is_a_students(tray: Tray, file: File) -> bool:
    """Whether the path's first part could name a student, with an answer in or below it."""
    name = stem(file.path[0])
    if _COMMON_NAME.fullmatch(name) or (not name.isdigit() and tray.names.within(name)):
        return False
    return any(tray.names.within(stem(part)) for part in file.path[1:]) or _answered(tray, file)


def _answered(tray: Tray, file: File) -> bool:
    """Whether the file has a [q1] line, or is a ZIP that may."""
    try:
        data = file.read()
        if kind := binary_kind(data):
            return kind == ZIP
    except Unreadable:
        return False
    return any(section.problem for section in split_sections(decode(data).text, tray.names, None))


def _read_loose(tray: Tray, file: File) -> None:
    """A file beside the students' folders: one student's answers, a sheet, or a stray."""
    student = stem(file.name)
    ending = Path(file.name).suffix.lower()
    try:
        data = file.read()
        file = File(file.path, lambda: data)
        if ending in _SHEET_ENDINGS and read_sheet(tray, file.name, data):
            return
        if (kind := binary_kind(data)) and kind != ZIP:
            raise not_text(kind)
    except Unreadable as error:
        tray.set_aside("", file.name, str(error))
        return
    stray = _NOT_A_STUDENT.fullmatch(file.name)
    by_problem = tray.names.within(student)
    only = _only_problem(tray)
    plausible = ending in _TEXT_ENDINGS or (only and ending == ".jff")
    if not stray and (_answered(tray, file) or (plausible and not by_problem)):
        tray.enrol(student)
        read_file(tray, student, file, only)
    elif stray:
        tray.set_aside("", file.name, "Its name is not a student's.")
    elif by_problem:
        tray.set_aside("", file.name, "Its name holds a problem, but it is in no student's folder.")
    else:
        header = f"[{tray.problems[0].id}]"
        reason = f"It is in no student's folder, and has no line like {header} above an answer."
        tray.set_aside("", file.name, reason)
