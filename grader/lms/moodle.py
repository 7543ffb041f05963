"""Moodle: the download of an assignment, its offline worksheet, and the course's gradebook."""

import re
from collections import Counter
from dataclasses import replace

from grader.intake.collector import Collector
from grader.intake.files import Listing
from grader.intake.identity import find_roles, identify, plain
from grader.lms.people import Person
from grader.lms.tables import PARTICIPANT, Book, Column, Table, number
from grader.lms.uploads import TYPED, Download, Upload, renamed

_NAME = re.compile(
    r"(?P<folder>(?P<name>.+?)(?:_(?P<id>\d+))?_+assignsubmission_(?P<plugin>[a-z]+))"
    r"(?:_(?P<original>.*))?"
)
_ITEM = re.compile(r"(?:[^:]{1,30}: )?(.+) \(([^()]+)\)")
_DECIMAL = re.compile(r"\d+[.,]\d+")
_NOT_POINTS = ("percentage", "letter")


def read_download(collector: Collector, listing: Listing) -> Download | None:
    if not any(map(_match, listing.top_names())):
        return None
    download = Download()
    for file in listing.files:
        if match := _match(file.path[0]):
            path = [*filter(None, [match["original"]]), *file.path[1:]] or [file.name]
            if match["plugin"] == "onlinetext" and path == ["onlinetext.html"]:
                path = [TYPED]
            download.uploads.append(replace(_upload(match), file=renamed(file, *path)))
        else:
            download.strays.append(file)
    empty = [_match(folder) for folder in sorted(listing.top_folders())]
    download.uploads += [_upload(match) for match in empty if match]
    # Feedback is surest to be taken in the folder of a student's files.
    download.uploads.sort(key=lambda upload: upload.details["feedback_as"].endswith("_file"))
    names = _real_names({upload.student: upload.name for upload in download.uploads})
    download.uploads = [replace(upload, name=names[upload.student]) for upload in download.uploads]
    _keep_groups_apart(download)
    return download


def _match(name: str) -> re.Match[str] | None:
    return _NAME.fullmatch(name[:400]) if "_assignsubmission_" in name else None


def _upload(match: re.Match[str]) -> Upload:
    details = {"feedback_as": match["folder"]}
    if match["id"]:
        details["participant"] = match["id"]
    return Upload(
        student=match["id"] or match["name"], name=match["name"], file=None, details=details
    )


def _real_names(names: dict[str, str]) -> dict[str, str]:
    """Without blind marking's "Participant", and without the group in "Team Red-Ada Quill"."""
    distinct = set(names.values())
    if len(distinct) == 1 and len(names) > 2:
        return dict.fromkeys(names, "")
    groups = Counter(name[:cut] for name in distinct for cut, c in enumerate(name) if c == "-")
    if all("-" in name for name in distinct) and max(groups.values()) > 1:
        for student, name in names.items():
            cuts = [cut for cut, c in enumerate(name) if c == "-"]
            cut = max((cut for cut in cuts if groups[name[:cut]] > 1), default=cuts[0])
            names[student] = name[cut + 1 :]
    return {student: "" if name == "Participant" else name for student, name in names.items()}


def _keep_groups_apart(download: Download) -> None:
    """Groups and participants are numbered separately, so one number may be two owners'."""

    def owner(upload: Upload) -> str:
        return upload.details["feedback_as"].rpartition("_assignsubmission")[0]

    counts = Counter(student for student, _ in {(u.student, owner(u)) for u in download.uploads})
    for index, upload in enumerate(download.uploads):
        if counts[upload.student] > 1:
            name = owner(upload).rpartition("_")[0]
            download.uploads[index] = replace(upload, student=owner(upload), name=name)


def read_gradebook(table: Table) -> Book | None:
    return _worksheet(table) or _course_gradebook(table)


def _worksheet(table: Table) -> Book | None:
    """Headers are translated, so where they are not English, columns are known by their cells."""
    titles, rows = table.titles, {row: table.cells(row) for row in table.body()}
    identifier = table.column("Identifier") or 0
    numbers = {row: m[2] for row in rows if (m := PARTICIPANT.fullmatch(rows[row][identifier]))}
    roles = find_roles(titles)
    if not titles or 2 * len(numbers) <= len(rows):
        return None
    rows = {row: rows[row] for row in numbers}
    if plain(titles[identifier]) == "id" and len(titles) > 5:  # the German for "Identifier"
        roles.pop("id")
    if identifier in roles.values():
        return None
    grade, maximum = table.column("Grade"), table.column("Maximum Grade")
    comment = table.column("Feedback comments")
    if grade is None:
        same = [{cells[index] for cells in rows.values()} for index in range(len(titles))]
        fixed = [
            i for i, seen in enumerate(same) if len(seen) == 1 and _DECIMAL.fullmatch(min(seen))
        ]
        if not fixed or fixed[-1] < 2:
            return None
        grade, maximum = fixed[-1] - 1, fixed[-1]
        if titles[-2].endswith(")") and not titles[-1].endswith(")"):
            comment = len(titles) - 1
        mails = [i for i, seen in enumerate(same[:grade]) if all("@" in cell for cell in seen)]
        if mails:
            roles.setdefault("email", mails[0])
        if grade > 2 and 1 not in roles.values() and len(same[1]) > min(len(rows) - 1, 3):
            roles.setdefault("name", 1)
    group = table.column("Group", "Gruppe", "Groupe", "Grupo", "Gruppo", "Groep")
    people = {}
    for row, cells in rows.items():
        name, ids = identify(cells, roles)
        ids["participant"] = numbers[row]
        blind = plain(name) == plain(cells[identifier])
        people[row] = Person("" if blind else name, ids, "" if group is None else cells[group])
    lock = table.column("Grade can be changed")
    locked = [row for row, cells in rows.items() if lock and cells[lock].casefold() == "no"]
    stated = {number(cells[maximum]) for cells in rows.values() if maximum is not None} - {None}
    points = stated.pop() if len(stated) == 1 else None
    scale = "it is graded on a scale, not in points" if table.column("Scale") else ""
    return Book(
        table=table,
        people=people,
        columns=[Column(grade, titles[grade], points, scale, comment)],
        kept=list(range(len(titles))),
        keys=[identifier],
        closed=dict.fromkeys(locked, "their grade is locked in Moodle"),
    )


def _course_gradebook(table: Table) -> Book | None:
    titles, roles = table.titles, find_roles(table.titles)
    items = {
        index: match
        for index, title in enumerate(titles)
        if (match := _ITEM.fullmatch(title[:400])) and not re.search(r"\d", match[2])
    }
    if not items or not {"email", "number", "login"} & set(roles) or any("|" in t for t in titles):
        return None
    columns = []
    for index, match in items.items():
        name, shown = match[1], match[2].casefold()
        if shown == "feedback" or name.casefold().endswith(" total"):
            continue
        if shown in _NOT_POINTS and table.column(match[0][: match.start(2)] + "Real"):
            continue
        comment = table.column(match[0][: match.start(2)] + "Feedback")
        unusable = "export the gradebook with real grades" if shown in _NOT_POINTS else ""
        columns.append(Column(index, name, None, unusable, comment))
    keys = [roles[role] for role in ("email", "number", "login") if role in roles]
    kept = sorted({*range(min(items)), *roles.values()})
    return Book(table=table, people=table.people(roles), columns=columns, kept=kept, keys=keys)
