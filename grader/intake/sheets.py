"""Sheets of answers: long (student, problem, answer) or wide (a column for each problem)."""

import re
from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import partial

from grader.intake.collector import Collector
from grader.intake.columns import find_identity
from grader.intake.content import WORKBOOK, binary_kind, not_text
from grader.intake.documents.cells import without_guard
from grader.intake.grids import (
    HEADER_WITHIN,
    CellDoubt,
    Change,
    Grid,
    Rows,
    delimited_grid,
    workbook_grids,
)
from grader.intake.identity import ID_KINDS, find_roles, identify, plain, single_spaced
from grader.intake.own_lines import takes_text
from grader.intake.readable import is_readable
from grader.intake.submission import Answer
from grader.notation import decode, shorten
from grader.problems import Problem

# Given a sheet's first rows, a layout that knows them returns what reads the whole sheet.
SheetReader = Callable[[str, Grid], None]
Layout = Callable[[Collector, Rows], SheetReader | None]

_LONG = {
    "problem": ("problem", "problemid", "question", "questionid"),
    "answer": ("answer", "response"),
}
_TIMES = ("submitted", "submittedat", "submissiontime", "datesubmitted", "timestamp")


@dataclass(frozen=True, slots=True)
class _Header:
    row: int
    titles: list[str]
    roles: dict[str, int]  # of the columns that say who the student is
    long: dict[str, int]  # empty in a wide sheet
    problems: dict[int, Problem]  # empty in a long sheet
    doubts: Sequence[str] = ()


def read_sheet(
    collector: Collector, file: str, data: bytes, layouts: Sequence[Layout] = ()
) -> bool:
    """Read a sheet of answers, and say whether it is one. Raises Unreadable.

    If no header is found, nothing is read.
    """

    def reader(rows: Rows) -> SheetReader | None:
        found = (layout(collector, rows[:HEADER_WITHIN]) for layout in (*layouts, _plain_layout))
        return next(filter(None, found), None)

    kind = binary_kind(data)
    if kind and kind != WORKBOOK:
        raise not_text(kind)
    if kind:
        grids = workbook_grids(data)
    else:
        decoded = decode(data)
        only = delimited_grid(decoded.text, lambda rows: reader(rows) is not None)
        grids = [only] if only else []
        if grids and decoded.warning:
            collector.warnings.append(f"{file}: {decoded.warning}")
    readers = [reader(grid.rows) for grid in grids]
    if not any(readers):
        return False
    for grid, read in zip(grids, readers, strict=True):
        if read:
            read(file, grid)
        elif any(cell.strip() for row in grid.rows for cell in row):
            collector.set_aside(
                "", file, f'The worksheet "{grid.title}" has no header row for answers.'
            )
    return True


def header_titles(row: list[str]) -> list[str]:
    return [" ".join(cell[:2000].split()) for cell in row]


def header_problem(collector: Collector, title: str) -> Problem | None:
    """Find the problem that a title names: "q1 (10 points)" or "Q1: aa", but not "q1 score"."""
    return collector.names.named(title) or collector.names.named(
        re.split(r":|\s\(\d+[^)\d]", title)[0]
    )


def unless_spoiled(problem: Problem, answer: Answer, doubt: CellDoubt | None) -> Answer:
    """Give the answer, with a flag if the sheet may have changed it.

    One that the sheet made unreadable is left for a person: that is no fault of the student's.
    """
    if not doubt:
        return answer
    reads = not answer.fault and is_readable(problem, answer.text)
    if reads and takes_text(problem):
        is_choice = bool(problem.statement.options) and not any(
            option.strip("`$").startswith("0") for option in problem.statement.options
        )
        keeps_all = answer.text.isdigit() and (is_choice or "0" not in problem.alphabet)
        if doubt.change is Change.TRUTH or (doubt.change is Change.NUMBER and keeps_all):
            return answer
        reads = doubt.change is not Change.DATE
    answer = answer._replace(flags=(*answer.flags, doubt.text))
    if reads or answer.fault:
        return answer
    return answer._replace(fault=f"{doubt.text} It needs grading by hand.", by_hand=True)


def _plain_layout(collector: Collector, rows: Rows) -> SheetReader | None:
    """Give what reads the sheet, if one of these rows heads a long or a wide one."""
    for index, row in enumerate(rows):
        titles = header_titles(row)
        if find_roles(titles) and (
            header := _long_header(collector, index, titles)
            or _wide_header(collector, index, titles)
        ):
            return partial(_read_rows, collector, header)
    return None


def _long_header(collector: Collector, row: int, titles: list[str]) -> _Header | None:
    words = [plain(title) for title in titles]
    long = {
        role: words.index(word)
        for role, headers in _LONG.items()
        if (word := next((word for word in headers if word in words), None))
    }
    if len(long) < len(_LONG) or all(collector.names.named(titles[at]) for at in long.values()):
        return None
    return _Header(row, titles, _by_student(titles, find_roles(titles)), long, {})


def _wide_header(collector: Collector, row: int, titles: list[str]) -> _Header | None:
    roles, doubts = find_identity(titles, partial(header_problem, collector))
    problems = {
        column: problem
        for column, title in enumerate(titles)
        if column not in roles.values() and (problem := header_problem(collector, title))
    }
    if not problems:
        return None
    return _Header(row, titles, _by_student(titles, roles), {}, problems, doubts)


def _by_student(titles: list[str], roles: dict[str, int]) -> dict[str, int]:
    """Let the column "student" name a plain sheet's students, whatever it holds."""
    if "name" not in roles or plain(titles[roles["name"]]) != "student":
        return roles
    others = {role: column for role, column in roles.items() if role != "name"}
    return others | {"id": roles["name"], "number": roles.get("number", roles["id"])}


def _read_rows(collector: Collector, header: _Header, file: str, grid: Grid) -> None:
    collector.warnings += (f"{file}: {doubt}" for doubt in header.doubts)
    used = {*header.roles.values(), *header.long.values(), *header.problems}
    width = max(column for column, title in enumerate(header.titles) if title) + 1
    spare = [column for column in range(width) if column not in used]
    timed = next((at for at in spare if plain(header.titles[at]) in _TIMES), None)
    times: dict[str, dict[str, None]] = {}
    unused: dict[int, None] = {}
    # A long sheet repeats each student. Enrolling them once saves a fifth of reading it.
    known: dict[tuple[str, ...], str] = {}
    for index in range(header.row + 1, len(grid.rows)):
        row = grid.rows[index]
        if not "".join(row).strip() or _repeats(row, header):
            continue
        row += [""] * (width - len(row))
        place = grid.place(index)
        who = tuple([row[column] for column in header.roles.values()])
        student = known.get(who) or known.setdefault(who, _enrol(collector, row, header))
        if not student:
            collector.set_aside("", file, f"There is no student in {place}, so it was not graded.")
            continue
        if spare:
            unused.update((column, None) for column in spare if row[column].strip())
        if timed is not None and row[timed].strip():
            times.setdefault(student, {})[single_spaced(row[timed][:100])] = None
        flags: tuple[str, ...] = ()
        if len(row) > width and (spilled := single_spaced(" ".join(row[width:]))):
            reason = (
                f"There are more cells in {place} than in the header, so its answers may be cut "
                f'or shifted. Left over: "{shorten(spilled)}". Quote cells with commas.'
            )
            collector.set_aside(student, file, reason)
            flags = (reason,)
        wanted = header.problems
        if header.long:
            asked, column = row[header.long["problem"]], header.long["answer"]
            if problem := header_problem(collector, asked):
                wanted = {column: problem}
            elif row[column].strip():
                reason = (
                    f'"{shorten(single_spaced(asked))}" in {place} is not a problem in this set.'
                )
                collector.set_aside(student, file, reason)
        for column, problem in wanted.items():
            doubt = grid.doubt(index, column)
            cell = f"{place}, column {column + 1}"
            answer = Answer(
                file, without_guard(problem, row[column]), cell=cell, flags=flags, name=file
            )
            collector.add(student, problem, unless_spoiled(problem, answer, doubt))
    for student, own in times.items():
        collector.enrol(student).details["submitted"] = "; ".join(own)
    for column in unused:
        title = shorten(header.titles[column], 80)
        title = f'"{title}"' if title else f"number {column + 1}"
        collector.set_aside("", file, f"The column {title} is not a problem in this set.")


def _repeats(row: list[str], header: _Header) -> bool:
    return row[0].strip() == header.titles[0] and header_titles(row) == header.titles


def _enrol(collector: Collector, row: list[str], header: _Header) -> str:
    """Enrol a row's student and give their id, or "" if it names nobody."""
    name, ids = identify(row, header.roles)
    kinds = [kind for kind in ("id", "number", "login", "email") if kind in header.roles]
    student = ids.get(kinds[0], "") if kinds else name
    if student:
        details = collector.enrol(student, name if name != student else "").details
        details.update((kind, ids[kind]) for kind in ID_KINDS[1:] if kind in ids)
    return student
