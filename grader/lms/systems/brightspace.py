"""Brightspace: the download of an assignment, and the grade book's export and import."""

import re

from grader.intake.collector import Collector
from grader.intake.files import File, Listing
from grader.intake.grids import Rows
from grader.intake.identity import find_roles
from grader.lms.interface import (
    ClassSheet,
    CsvDialect,
    Download,
    GradeColumn,
    GradeImport,
    LmsGradebook,
    Person,
    System,
    Upload,
    page_in_folder,
    read_number,
    renamed,
)

_WITHIN = r"(?:(?!- ).)"  # a character that does not end a part of the name
_NAME = re.compile(
    r"(?P<folder>(?P<id>\d+)-\d+ ?- (?P<who>.+?) ?- "
    rf"(?P<when>(?={_WITHIN}{{0,30}}\d{{4}})(?={_WITHIN}{{0,40}}\d[^\d-]{{1,20}}\d)"
    r"(?:(?! - ).){8,50}))(?: - (?P<original>.+))?"
)
_STUDENT_NUMBER = re.compile(r"[A-Za-z]{0,2}\d{5,}[A-Za-z]?")
_END = "End-of-Line Indicator"
_GRADES = re.compile(r"(.+) Points Grade(?: ?<(.*)>)?", re.IGNORECASE)
_POINTS = re.compile(r"MaxPoints: ?([\d.,]*\d)", re.IGNORECASE)


def read_download(collector: Collector, listing: Listing) -> Download | None:
    """Read folders or files named like "5120-9077 - Ada Quill - Feb 14, 2031 905 PM"."""
    if not any(_NAME.fullmatch(name[:500]) for name in listing.top_names()):
        return None
    download = Download()
    for file in listing.files:
        if match := _NAME.fullmatch(file.path[0][:500]):
            path = [*filter(None, [match["original"]]), *file.path[1:]] or [file.name[-5:]]
            download.uploads.append(_upload(match, renamed(file, *path)))
        elif file.path == ("index.html",):
            download.indexes.append(file)
        else:
            download.strays.append(file)
    empty = [_NAME.fullmatch(folder[:500]) for folder in sorted(listing.top_folders())]
    download.uploads += [_upload(match, None) for match in empty if match]
    return download


def _upload(match: re.Match[str], file: File | None) -> Upload:
    """Make an upload. Beside the sender's name may stand their number, or their group's name."""
    details = {"brightspace_id": match["id"], "feedback_as": match["folder"]}
    parts = match["who"].split(" - ")
    if len(parts) > 1 and (number := next(filter(_STUDENT_NUMBER.fullmatch, parts), None)):
        details["number"] = number
        parts.remove(number)
    *group, name = parts
    if group:
        details["group"] = " - ".join(group)
    return Upload(student=match["id"], name=name, file=file, when=match["when"], details=details)


def read_gradebook(sheet: ClassSheet) -> LmsGradebook | None:
    """Read an export whose grade columns are headed like "HW3 Points Grade <MaxPoints:5>"."""
    titles, roles = sheet.titles, find_roles(sheet.titles)
    end = sheet.column(_END)
    graded = {
        i: match for i, title in enumerate(titles) if (match := _GRADES.fullmatch(title[:400]))
    }
    keys = [roles[role] for role in ("number", "login") if role in roles]
    if not keys or (end is None and not graded and sheet.column("OrgDefinedId") is None):
        return None
    people = {}
    for row, person in sheet.people(roles).items():
        ids = {kind: value.removeprefix("#") for kind, value in person.ids.items() if value != "#"}
        if ids or person.name:
            people[row] = Person(person.name, ids)
    columns = []
    for index, match in graded.items():
        points = _POINTS.search(match[2] or "")
        columns.append(GradeColumn(index, match[1], read_number(points[1]) if points else None))
    kept = sorted({*roles.values(), *([] if end is None else [end])})
    return LmsGradebook(sheet=sheet, people=people, columns=columns, kept=kept, keys=keys)


def complete_rows(sheet: ClassSheet, rows: Rows) -> Rows:
    """Add the column that must end each line, if the export lacks it."""
    if sheet.column(_END) is not None:
        return rows
    header, *body = rows
    return [[*header, _END], *([*row, "#"] for row in body)]


def dialect(sheet: ClassSheet, ending: str) -> CsvDialect:
    """Use tabs or commas, as the file's ending says, or else as the export does."""
    tabbed = ending == ".tsv" or (sheet.grid.delimiter == "\t" and ending != ".csv")
    return CsvDialect("\t" if tabbed else ",")


SYSTEM = System(
    name="brightspace",
    title="Brightspace",
    order=50,
    read_download=read_download,
    grades=GradeImport(
        read_gradebook=read_gradebook,
        how_to_export=(
            "In Grades, choose Export. The file needs an OrgDefinedId or Username column."
        ),
        dialect=dialect,
        endings=(".csv", ".tsv", ".txt"),
        bonus_advice='Brightspace takes that only if the grade item has "Can Exceed" on.',
        complete_rows=complete_rows,
        feedback_file=page_in_folder,
    ),
    id_kind="brightspace_id",
    hides_groups=True,
    disguises_groups=True,
)
