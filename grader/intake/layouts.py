"""Works out how a folder or ZIP is laid out, and whose each file is."""

import re
from collections import Counter
from collections.abc import Sequence
from pathlib import Path, PurePath

from grader.intake.collector import Collector
from grader.intake.content import DOCUMENTS, WORKBOOK, ZIP, binary_kind
from grader.intake.files import File, Listing, Unreadable, read_path
from grader.intake.names import owner_name, stem
from grader.intake.sheets import Layout, read_sheet
from grader.intake.students import read_file, read_files, refuse
from grader.intake.texts import add_text, open_text
from grader.notation import file_suffixes
from grader.notation.decoding import clean

MOST_WRAPPERS = 5

_NOT_A_STUDENT = re.compile(
    r"\..*|(readme|license|notes?|index|instructions|rubric|syllabus|handout|metadata|preamble"
    r"|macros)"
    r"(\.\w+)?",
    re.I,
)
_COMMON_NAME = re.compile(
    r"(answers?|solutions?|submissions?|homework|hw|assignment|final|draft|scan|img)[\W_\d]*", re.I
)
_LATE = re.compile(r"late([\W_]*(submissions?|work))?", re.I)
_SECTION = re.compile(
    rf"{_LATE.pattern}|on[\W_]?time|(section|sec|tutorial|recitation)([\W_]*\d+\w?|[\W_]+\w\d*)",
    re.I,
)
_PARTICIPANT = re.compile(r"p\d+", re.I)
# How results.json and a pack begin.
_OUR_OWN = re.compile(r'\s*\{\s*"format":\s*\d+,\s*"title":')
_DATA_FILE = re.compile(r"(results|pack|submission_metadata)( ?\(\d+\))?\.(json|ya?ml)", re.I)
_TEXT_ENDINGS = ("", ".txt", ".text", ".md", ".zip")
_ANSWER_ENDINGS = (".re", ".regex", ".nfa", ".dfa")
_SHEET_ENDINGS = (".csv", ".tsv", ".xlsx", ".xls")


def read_listing(
    collector: Collector, listing: Listing, zip_name: str | None, layouts: Sequence[Layout]
) -> None:
    """Read a class that is laid out by student, by problem or by section, or as loose files."""
    listing = _without_data_files(collector, listing)
    for _ in range(MOST_WRAPPERS):
        if not _is_wrapped(collector, listing, zip_name):
            break
        listing = listing.unwrapped()
    folders: dict[str, list[File]] = {folder: [] for folder in sorted(listing.top_folders())}
    loose = []
    for file in listing.files:
        if len(file.path) == 1:
            loose.append(file)
        else:
            folders[file.path[0]].append(file.below())
    sections = {
        folder: folders.pop(folder)
        for folder, files in list(folders.items())
        if _SECTION.fullmatch(folder) and _holds_students(collector, files)
    }
    for folder, files in folders.items():
        if folder.startswith("."):
            for file in files:
                reason = "It lies in a hidden folder, which is no student's."
                collector.set_aside("", f"{folder}/{file.label}", reason)
        elif _is_problem_folder(collector, folder, files):
            _read_problem_folder(collector, folder, files)
        else:
            read_files(collector, folder, files)
    for file in loose:
        _read_loose(collector, file, layouts)
    _read_sections(collector, sections, {*folders, *(owner_name(file.name) for file in loose)})


def read_single(collector: Collector, path: Path, layouts: Sequence[Layout]) -> None:
    """Read a class that is one file: a sheet, or one student's answers. Raises Unreadable."""
    data, name = read_path(path), clean(path.name)
    kind = binary_kind(data)
    if kind and kind not in (WORKBOOK, *DOCUMENTS):
        raise Unreadable(f"this is {kind}. Give a folder, a ZIP, or a CSV, TSV or xlsx sheet.")
    lone = File((name,), lambda: data)
    if (kind in DOCUMENTS or not read_sheet(collector, name, data, layouts)) and _is_answered(
        collector, lone
    ):
        read_file(collector, owner_name(name), lone)


def _without_data_files(collector: Collector, listing: Listing) -> Listing:
    """Set aside each file such as results.json in a folder for a section or a problem."""
    files, parents = [], set()
    for file in listing.files:
        folder = file.path[-2] if len(file.path) > 1 else ""
        holds_students = _SECTION.fullmatch(folder) or collector.names.named(folder)
        if holds_students and not folder.isdigit() and _DATA_FILE.fullmatch(file.name):
            collector.set_aside("", file.label, "Its name is not a student's.")
            parents.add(file.path[:-1])
        else:
            files.append(file)
    # An empty folder would be a student who handed in nothing.
    return Listing(files, [folder for folder in listing.folders if folder not in parents])


def _is_wrapped(collector: Collector, listing: Listing, zip_name: str | None) -> bool:
    """Whether all lies in one folder that holds the class, rather than in one student's folder."""
    tops = listing.top_folders()
    if len(tops) != 1 or any(
        len(f.path) == 1 and _is_answered(collector, f, plainly=True) for f in listing.files
    ):
        return False
    top = tops.pop()
    inner = [file.below() for file in listing.files if len(file.path) > 1]
    if _LATE.fullmatch(top) or _is_problem_folder(collector, top, inner):
        return False
    students: set[str] = set()
    for file in inner:
        if len(students) < 2 and file.path[0] not in students and _is_student_path(collector, file):
            students.add(file.path[0])
    if len(students) > 1:
        return True
    if any(len(file.path) == 1 and collector.names.within(stem(file.name)) for file in inner):
        return False
    sheet = any(
        len(file.path) == 1 and file.name.lower().endswith(_SHEET_ENDINGS) for file in inner
    )
    by_problem = {file.path[1] for file in inner if len(file.path) == 2} if not students else ()
    if len(by_problem) > 1 and all(
        _is_problem_folder(collector, f.path[0], [f.below()]) for f in inner
    ):
        return True
    return sheet or bool(_COMMON_NAME.fullmatch(top)) or (bool(students) and top == zip_name)


def _could_be_student(collector: Collector, name: str) -> bool:
    if _COMMON_NAME.fullmatch(name) or _NOT_A_STUDENT.fullmatch(name):
        return False
    return name.isdigit() or not collector.names.within(name)


def _is_student_path(collector: Collector, file: File) -> bool:
    """Whether the path's first part could name a student, with an answer in or below it."""
    if not _could_be_student(collector, stem(file.path[0])):
        return False
    return any(collector.names.within(stem(part)) for part in file.path[1:]) or _is_answered(
        collector, file
    )


def _is_answered(collector: Collector, file: File, *, plainly: bool = False) -> bool:
    """Whether the file has a [q1] line, or is a ZIP that may. Unless `plainly`, a heading does."""
    try:
        data = file.read()
        kind = binary_kind(data, file.name)
        if kind == ZIP:
            return True
        opened = open_text(collector, file, data, kind, None)
    except Unreadable:
        return False
    return opened.has_plain_headers if plainly else opened.has_headers


def _holds_students(collector: Collector, files: list[File]) -> bool:
    names = {stem(file.path[0]) for file in files}
    return bool(names) and all(_could_be_student(collector, name) for name in names)


def _read_sections(collector: Collector, sections: dict[str, list[File]], others: set[str]) -> None:
    """Read the students in folders such as section1/ and late/.

    A name in two sections is two students, but a late file is its namesake's last attempt.
    """
    homes: dict[tuple[str, str], list[File]] = {}
    for section, files in sections.items():
        for file in files:
            inner = file.path[1:] or file.path
            name = file.path[0] if file.path[1:] else owner_name(file.name)
            late = bool(_LATE.fullmatch(section))
            moved = File(inner, file.read, f"{section}/{file.label}", attempt=1 if late else 0)
            homes.setdefault((section, name), []).append(moved)
    seen = Counter([*others, *(name for section, name in homes if not _LATE.fullmatch(section))])
    for (section, name), files in homes.items():
        late = bool(_LATE.fullmatch(section))
        student = name if seen[name] <= 1 else f"{name} ({section})"
        if late:
            record = collector.enrol(student)
            record.late, record.attempts = True, 1
        read_files(collector, student, files)


def _is_problem_folder(collector: Collector, folder: str, files: list[File]) -> bool:
    """Whether the folder is named for a problem, and holds a file or folder for each student."""
    if folder.isdigit() or not files or not collector.names.named(folder):
        return False
    if _PARTICIPANT.fullmatch(folder) and all(p.id != folder for p in collector.problems):
        return False
    names = {_owner(collector, folder, file) for file in files}
    # q1/a.jff is part a, and p1/q2.txt is a student's answer.
    parts = any(not n.isdigit() and (len(n) == 1 or collector.names.within(n)) for n in names)
    return not parts and any(_could_be_student(collector, name) for name in names)


def _owner(collector: Collector, folder: str, file: File) -> str:
    """Find the student in a path: the ada of q1/ada.txt, q1/ada_q1.jff and q1/ada/answer.txt."""
    name = owner_name(file.path[0])
    cut = re.fullmatch(r"(.+?)[ _-]+([^\W\d_]+[ _-]?\d\w*)", name)
    return (
        cut[1] if cut and collector.names.named(cut[2]) is collector.names.named(folder) else name
    )


def _read_problem_folder(collector: Collector, folder: str, files: list[File]) -> None:
    for file in files:
        student, label = _owner(collector, folder, file), f"{folder}/{file.label}"
        if _could_be_student(collector, student):
            own = "/".join(file.path[1:]) or f"answer{PurePath(file.name).suffix}"
            read_file(collector, student, File((folder, own), file.read, label))
        else:
            collector.set_aside(
                "", label, "It is in a problem's folder, but not named for a student."
            )


def _read_loose(collector: Collector, file: File, layouts: Sequence[Layout]) -> None:
    """Read a file beside the students' folders: one student's answers, a sheet, or a stray."""
    student, ending = owner_name(file.name), PurePath(file.name).suffix.lower()
    stray = _NOT_A_STUDENT.fullmatch(file.name)
    by_problem = collector.names.within(stem(file.name))
    named = by_problem[0] if len(by_problem) == 1 else collector.only_problem
    kind = opened = None
    try:
        data = file.read()
        if ending in _SHEET_ENDINGS and read_sheet(collector, file.name, data, layouts):
            return
        kind = binary_kind(data, file.name)
        if kind != ZIP:
            opened = open_text(collector, file, data, kind, named)
    except Unreadable as error:
        personal = kind or (ending in (*_TEXT_ENDINGS, ".docx", ".tex") and "/" not in file.name)
        if personal and ending not in _SHEET_ENDINGS and _could_be_student(collector, student):
            refuse(collector, student, file, collector.only_problem, error)
        else:
            collector.set_aside("", file.name, str(error))
        return
    one_answer = ending in (*file_suffixes(), *_ANSWER_ENDINGS)
    plausible = ending in _TEXT_ENDINGS or (collector.only_problem and one_answer)
    is_document = kind in DOCUMENTS or ending == ".tex" or bool(opened and opened.has_headers)
    plausible = plausible or (is_document and _could_be_student(collector, student))
    if stray or _DATA_FILE.fullmatch(file.name):
        collector.set_aside("", file.name, "Its name is not a student's.")
    elif opened and _OUR_OWN.match(opened.document.text):
        collector.set_aside("", file.name, "The grader wrote it, so it is no student's.")
    elif opened is None:
        read_file(collector, student, File(file.path, lambda: data), collector.only_problem)
    elif opened.has_plain_headers or (plausible and not by_problem):
        add_text(collector, student, file, opened)
    elif by_problem:
        collector.set_aside(
            "", file.name, "Its name holds a problem, but it is in no student's folder."
        )
    else:
        header = f"[{collector.problems[0].id}]"
        reason = f"It is in no student's folder, and has no line like {header} above an answer."
        collector.set_aside("", file.name, reason)
