"""Sheets of answers: long (student, problem, answer) or wide (a column for each problem)."""

import re
from dataclasses import dataclass

from grader.intake.content import WORKBOOK, binary_kind, not_text
from grader.intake.grids import Cell, Grid, delimited_grids, workbook_grids
from grader.intake.submission import Answer
from grader.intake.tray import Tray
from grader.notation import decode, shorten
from grader.problems import Problem

# For each role the best header comes first.
_ROLES = {
    "student": ("student", "studentid", "students", "username", "login", "id", "email", "name"),
    "name": ("name", "studentname", "fullname"),
    "problem": ("problem", "problemid", "question", "questionid"),
    "answer": ("answer", "response"),
}
_HEADER_WITHIN = 30
_NO_CELL = Cell("")
_SPACING = re.compile(r"[\s\x00-\x1f]+")
_FENCE = re.compile(r"\s*```\s*")


@dataclass(frozen=True, slots=True)
class _Header:
    row: int
    titles: list[str]
    roles: dict[str, int]
    problems: dict[int, Problem]  # empty in a long sheet


def read_sheet(tray: Tray, file: str, data: bytes) -> bool:
    """False if no header is found, and then nothing was read. Raises Unreadable."""
    kind = binary_kind(data)
    if kind and kind != WORKBOOK:
        raise not_text(kind)
    if kind:
        found = [(grid, _find_header(tray, grid)) for grid in workbook_grids(data)]
    else:
        decoded = decode(data)
        tried = ((grid, _find_header(tray, grid)) for grid in delimited_grids(decoded.text))
        found = next(([pair] for pair in tried if pair[1]), [])
        if found and decoded.warning:
            tray.warnings.append(f"{file}: {decoded.warning}")
    if not any(header for _, header in found):
        return False
    for grid, header in found:
        if header:
            _read_rows(tray, file, grid, header)
        elif any(cell.text.strip() for row in grid.rows for cell in row):
            tray.set_aside("", file, f'The worksheet "{grid.title}" has no header row for answers.')
    return True


def _find_header(tray: Tray, grid: Grid) -> _Header | None:
    for index, row in enumerate(grid.rows[:_HEADER_WITHIN]):
        titles = [shorten(" ".join(cell.text[:200].split()), 80) for cell in row]
        plain = [re.sub(r"[\W_]", "", title).casefold() for title in titles]
        roles = {}
        for role, words in _ROLES.items():
            if word := next((word for word in words if word in plain), None):
                roles[role] = plain.index(word)
        if "student" not in roles:
            continue
        if "problem" in roles and "answer" in roles:
            return _Header(index, titles, roles, {})
        roles = {role: roles[role] for role in ("student", "name") if role in roles}
        problems = {
            column: problem
            for column, title in enumerate(titles)
            if column not in roles.values() and (problem := _problem(tray, title))
        }
        if problems:
            return _Header(index, titles, roles, problems)
    return None


def _problem(tray: Tray, title: str) -> Problem | None:
    """Also for "q1 (10 points)" and "Q1: words with aa", but not for "q1 score"."""
    return tray.names.named(title) or tray.names.named(re.split(r":|\s\(\d+[^)\d]", title)[0])


def _read_rows(tray: Tray, file: str, grid: Grid, header: _Header) -> None:
    used = {*header.roles.values(), *header.problems}
    width = max(column for column, title in enumerate(header.titles) if title) + 1
    unused: dict[int, None] = {}
    for number, row in enumerate(grid.rows[header.row + 1 :], header.row + 2):
        cells = {column: cell for column, cell in enumerate(row) if cell.text.strip()}
        if not cells or _FENCE.fullmatch("".join(cell.text for cell in row)):
            continue
        if [cell.text.strip() for cell in row] == header.titles:
            continue
        place = f'"{grid.title}" row {number}' if grid.title else f"row {number}"
        student, name, asked = (
            _SPACING.sub(" ", cells.get(header.roles.get(role, -1), _NO_CELL).text).strip()
            for role in ("student", "name", "problem")
        )
        if not student:
            tray.set_aside("", file, f"There is no student in {place}, so it was not graded.")
            continue
        tray.enrol(student, name if name != student else "")
        unused.update((column, None) for column in cells if column < width and column not in used)
        flags: tuple[str, ...] = ()
        if spilled := [cell.text for column, cell in cells.items() if column >= width]:
            reason = (
                f"There are more cells in {place} than in the header, so its answers may be cut "
                f'or shifted. Left over: "{shorten(" ".join(spilled))}". Quote cells with commas.'
            )
            tray.set_aside(student, file, reason)
            flags = (reason,)
        wanted = header.problems
        if not wanted and (problem := _problem(tray, asked)):
            wanted = {header.roles["answer"]: problem}
        elif not wanted and header.roles["answer"] in cells:
            reason = f'"{shorten(asked)}" in {place} is not a problem in this set.'
            tray.set_aside(student, file, reason)
        for column, problem in wanted.items():
            text, doubt = cells.get(column, _NO_CELL)
            doubts = (*flags, doubt) if doubt else flags
            cell = f"{place}, column {column + 1}"
            tray.add(student, problem, Answer(file=file, text=text, cell=cell, flags=doubts))
    for column in unused:
        title = f'"{header.titles[column]}"' if header.titles[column] else f"number {column + 1}"
        tray.set_aside("", file, f"The column {title} is not a problem in this set.")
