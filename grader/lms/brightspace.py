"""Brightspace: the download of an assignment, and the grade book's export and import."""

import re

from grader.intake.collector import Collector
from grader.intake.files import File, Listing
from grader.intake.identity import find_roles
from grader.lms.people import Person
from grader.lms.tables import Book, Column, Table, number
from grader.lms.uploads import Download, Upload, renamed

_NAME = re.compile(
    r"(?P<folder>(?P<id>\d+)-\d+ ?- (?P<name>.+?) ?- "
    r"(?P<when>(?=(?:(?! - ).){0,30}\d{4})(?:(?! - ).){8,50}))(?: - (?P<original>.+))?"
)
_GRADES = re.compile(r"(.+) Points Grade(?: ?<(.*)>)?", re.IGNORECASE)
_POINTS = re.compile(r"MaxPoints: ?([\d.,]*\d)", re.IGNORECASE)


def read_download(collector: Collector, listing: Listing) -> Download | None:
    if not any(_NAME.fullmatch(name[:500]) for name in listing.top_names()):
        return None
    download = Download()
    for file in listing.files:
        if match := _NAME.fullmatch(file.path[0][:500]):
            path = [*filter(None, [match["original"]]), *file.path[1:]] or [file.name[-5:]]
            download.uploads.append(_upload(match, renamed(file, *path)))
        elif file.path != ("index.html",):
            download.strays.append(file)
    empty = [_NAME.fullmatch(folder[:500]) for folder in sorted(listing.top_folders())]
    download.uploads += [_upload(match, None) for match in empty if match]
    return download


def _upload(match: re.Match[str], file: File | None) -> Upload:
    details = {"brightspace_id": match["id"], "feedback_as": match["folder"]}
    student, name, when = match.group("id", "name", "when")
    return Upload(student=student, name=name, file=file, when=when, details=details)


def read_gradebook(table: Table) -> Book | None:
    titles, roles = table.titles, find_roles(table.titles)
    end = table.column("End-of-Line Indicator")
    graded = {
        i: match for i, title in enumerate(titles) if (match := _GRADES.fullmatch(title[:400]))
    }
    keys = [roles[role] for role in ("number", "login") if role in roles]
    if not keys or (end is None and not graded and table.column("OrgDefinedId") is None):
        return None
    people = {}
    for row, person in table.people(roles).items():
        ids = {kind: value.removeprefix("#") for kind, value in person.ids.items() if value != "#"}
        if ids or person.name:
            people[row] = Person(person.name, ids)
    columns = []
    for index, match in graded.items():
        points = _POINTS.search(match[2] or "")
        columns.append(Column(index, match[1], number(points[1]) if points else None))
    kept = sorted({*roles.values(), *([] if end is None else [end])})
    return Book(table=table, people=people, columns=columns, kept=kept, keys=keys)
