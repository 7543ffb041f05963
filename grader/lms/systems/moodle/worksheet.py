"""Moodle's offline grading worksheet for an assignment."""

import re
from collections import Counter

from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import ClassSheet, GradeColumn, HandIn, LmsGradebook, Person, read_number
from grader.lms.systems.moodle.layout import Layout, find_layout
from grader.lms.systems.moodle.status import read_status

_PARTICIPANT = re.compile(r"([^\d]{2,40}?) ?([0-9]{1,12})")
_NO = re.compile("no|nein|non|nao|nee|nej|nei|nie|ne|nem|ei|hayır|нет|いいえ|否")
_ON_A_SCALE = (
    "it is graded on a scale, not in points. Set the assignment's grade type to Point, and "
    "download the worksheet again"
)
_NOT_IN_FILE_NAMES = re.compile(r"""[&<>"`|':\\/]""")


def read_worksheet(sheet: ClassSheet) -> LmsGradebook | None:
    """Read a sheet whose rows begin like "Participant 731"."""
    titles, rows = sheet.titles, {row: sheet.cells(row) for row in sheet.body()}
    identifier = sheet.column("Identifier") or 0
    numbers = {row: m[2] for row in rows if (m := _PARTICIPANT.fullmatch(rows[row][identifier]))}
    roles = find_roles(titles)
    if not titles or 2 * len(numbers) <= len(rows):
        return None
    rows = {row: rows[row] for row in numbers}
    if plain(titles[identifier]) == "id" and len(titles) > 5:  # the German for "Identifier"
        roles.pop("id")
    if identifier in roles.values() or not (at := find_layout(sheet, list(rows.values()), roles)):
        return None
    people, hand_ins = {}, _hand_ins(titles, rows, at)
    for row, cells in rows.items():
        name, ids = identify(cells, at.roles)
        ids["participant"] = numbers[row]
        blind = plain(name) == plain(cells[identifier])
        group = "" if at.group is None else cells[at.group]
        has_work = hand_ins[row].has_work
        people[row] = Person(
            "" if blind else name, ids, group, _in_download(group), has_work=has_work
        )
    locked = [
        row for row, cells in rows.items() if at.lock and _NO.fullmatch(plain(cells[at.lock]))
    ]
    stated = {read_number(cells[at.maximum]) for cells in rows.values() if at.maximum} - {None}
    points = stated.pop() if len(stated) == 1 else None
    scale = _ON_A_SCALE if at.has_scale else ""
    return LmsGradebook(
        sheet=sheet,
        people=people,
        columns=[GradeColumn(at.grade, titles[at.grade], points, scale, at.comment, capped=True)],
        kept=list(range(len(titles))),
        keys=[identifier],
        closed=dict.fromkeys(locked, "their grade is locked in Moodle"),
        hand_ins=hand_ins,
    )


def _in_download(group: str) -> str:
    """Spell a group's name as the folders of the download do."""
    return _NOT_IN_FILE_NAMES.sub("", group.replace("_", " "))


def _hand_ins(titles: list[str], rows: dict[int, list[str]], at: Layout) -> dict[int, HandIn]:
    """Read each row's status. A deadline that is not most students' counts as an extension."""
    usual = {
        index: Counter(cells[index] for cells in rows.values()).most_common(1)[0][0]
        for index in at.dates
    }
    hand_ins = {}
    for row, cells in rows.items():
        hand_in = read_status(
            "" if at.status is None else cells[at.status],
            None if at.submitted is None else cells[at.submitted],
        )
        own = [f"{titles[i]}: {cells[i] or '-'}" for i in at.dates if cells[i] != usual[i]]
        hand_ins[row] = hand_in._replace(extension=hand_in.extension or " - ".join(own))
    return hand_ins


def is_header(row: list[str], below: list[str]) -> bool:
    """Whether a row heads a worksheet. Its titles are translated, so this goes by its shape."""
    return (
        len(row) == len(below)
        and sum(map(bool, row)) > 4
        and bool(_PARTICIPANT.fullmatch(below[0].strip()))
        and not re.search(r"\d", "".join(row))
    )
