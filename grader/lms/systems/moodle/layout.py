"""Finds the columns of Moodle's worksheet. Where its headers are not English, their order tells.

That order is: identifier, name, identity fields, status, overridden dates, group, grade, maximum,
whether the grade can be changed, the submission's time, online text, the grade's time, comments.
"""

import re
from collections import Counter
from typing import NamedTuple

from grader.lms.interface import ClassSheet, read_number
from grader.lms.systems.moodle.status import is_date, is_known, state_of

_NUMBER = re.compile(r"\d+(?:[.,]\d+)?")
_STATUS = "Status Statut Estado Stato Estat Durum Stav Tila Статус ステータス 状态 狀態"
_GROUP = "Group Gruppe Groupe Grupo Gruppo Groep Grup Grupa Grupp Группа グループ"
_COMMENT = re.compile("feedback|[ck]omm?ent", re.IGNORECASE)
_MOST_STATES = 4


class Layout(NamedTuple):
    """Where each column is. `roles` are those that say who the student is."""

    roles: dict[str, int]
    grade: int
    maximum: int | None
    status: int | None
    dates: list[int]  # deadlines, which the worksheet has only if somebody's are overridden
    group: int | None
    lock: int | None
    submitted: int | None
    comment: int | None
    has_scale: bool


def find_layout(sheet: ClassSheet, rows: list[list[str]], roles: dict[str, int]) -> Layout | None:
    """Find the columns from the students' rows, or give None if there is none for grades."""
    columns = [list(column) for column in zip(*rows, strict=True)]
    times = [index for index, cells in enumerate(columns) if index > 1 and _holds_times(cells)]
    grade, maximum = sheet.column("Grade"), sheet.column("Maximum Grade")
    if grade is None:
        if (maximum := _scale(sheet, times) or _maximum(columns, times)) is None:
            return None
        grade, roles = maximum - 1, _roles(columns[: maximum - 1], roles)
    last = maximum or grade
    # A grade of "-" is no time. Of the times, the import needs the grade's, so one alone is that.
    after = [index for index in times if index > last]
    graded = sheet.column("Last modified (grade)") or (after[-1] if after else None)
    submitted = sheet.column("Last modified (submission)") or (after[0] if after[1:] else None)
    lock = sheet.column("Grade can be changed")
    if lock is None and after and after[0] > last + 1:
        lock = after[0] - 1
    comment = sheet.column("Feedback comments")
    if comment is None and graded and graded != submitted:
        comment = _comment(sheet, graded)
    free = [index for index in range(1, grade) if index not in (*roles.values(), *times)]
    status = sheet.column(*_STATUS.split()) or _status(columns, free, submitted)
    group = sheet.column(*_GROUP.split())
    if group is None and status:
        group = next((index for index in free if index > status), None)
    dates = [index for index in times if status and status < index < grade]
    stated = [cell for cell in columns[maximum] if cell.strip("'-")] if maximum else []
    in_words = bool(stated) and all(read_number(cell) is None for cell in stated)
    has_scale = bool(sheet.column("Scale")) or in_words or _scale(sheet, times) == grade + 1
    return Layout(roles, grade, maximum, status, dates, group, lock, submitted, comment, has_scale)


def _scale(sheet: ClassSheet, times: list[int]) -> int | None:
    """Find the column that lists a scale's grades, one to a line, where the maximum would be."""
    rows = [sheet.rows[row] for row in sheet.body()]
    alike = (at for at in range(2, min(times[-1:], default=0)) if len({r[at] for r in rows}) == 1)
    lined = (at for at in alike if "\n" in rows[0][at].strip())
    # A lone student's online text has lines too, but comes after the time of their work.
    return next(
        (at for at in lined if sum(time > at for time in times) >= min(len(times), 2)), None
    )


def _holds_times(cells: list[str]) -> bool:
    filled = [cell for cell in cells if cell]
    return bool(filled) and all(
        cell.lstrip("'") == "-"
        or (len(cell) < 80 and is_date(cell) and len(re.findall(r"\d+", cell)) > 2)
        for cell in filled
    )


def _maximum(columns: list[list[str]], times: list[int]) -> int | None:
    """Find the last column of mostly one number. A whole one counts only just before times."""
    fixed = {}
    for index, cells in enumerate(columns):
        ((usual, count),) = Counter(cells).most_common(1)
        if index > 1 and 2 * count > len(cells) and _NUMBER.fullmatch(usual):
            fixed[index] = usual
    likely = [index for index in fixed if any(0 < time - index < 4 for time in times)]
    return max(likely or [index for index in fixed if not fixed[index].isdigit()], default=None)


def _comment(sheet: ClassSheet, graded: int) -> int | None:
    """Find the comments after the grade's time: by a word, or as a translated last column."""
    titles = sheet.titles[graded + 1 :]
    is_last = not any(titles[1:]) and sheet.column("Grade") is None
    return graded + 1 if titles and titles[0] and (is_last or _COMMENT.search(titles[0])) else None


def _roles(columns: list[list[str]], known: dict[str, int]) -> dict[str, int]:
    """Add the columns of addresses and of names, if their headers did not give them away."""
    roles = dict(known)
    if mails := [i for i, cells in enumerate(columns) if all("@" in cell for cell in cells)]:
        roles.setdefault("email", mails[0])
    is_free = len(columns) > 2 and 1 not in roles.values()
    if is_free and len(set(columns[1])) > min(len(columns[1]) - 1, 3):
        roles.setdefault("name", 1)
    return roles


def _status(columns: list[list[str]], free: list[int], submitted: int | None) -> int | None:
    """Find the column of a few states, none of which is both of work and of no work."""
    if known := [index for index in free if all(map(is_known, columns[index]))]:
        return known[0]
    if submitted is None:
        return None
    fitting = []
    for index in free:
        states = list(map(state_of, columns[index]))
        pairs = set(zip(states, map(is_date, columns[submitted]), strict=True))
        is_few = len(pairs) == len(set(states)) <= _MOST_STATES
        if is_few and all(state and not re.search(r"\d", state) for state in states):
            fitting.append(index)
    detailed = [i for i in fitting if any(re.search(" - |[(（]", cell) for cell in columns[i])]
    return next(iter(detailed or fitting), None)
