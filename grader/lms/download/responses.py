"""Reads one cell of a quiz's sheet as an answer."""

from grader.intake import Answer
from grader.intake.documents.cells import Cell, note_files, without_guard
from grader.intake.grids import Grid
from grader.intake.sheets import unless_spoiled
from grader.lms.interface import Quiz
from grader.marking import Status
from grader.problems import Problem, mark


def read_response(
    quiz: Quiz, file: str, grid: Grid, index: int, column: int, problem: Problem
) -> Answer:
    """Read a cell, with flags for whatever the editor and the sheet may have done to it."""
    row = grid.rows[index]
    written = quiz.content(without_guard(problem, row[column]))
    cell = Cell(written)
    if "".join(row[len(grid.rows[quiz.top]) :]).strip():
        cell = cell.read_as(
            written, f"There are more cells in {grid.place(index)} than in the header."
        )
    if not quiz.is_finished(row):
        cell = cell.read_as(written, "This attempt at the quiz was never submitted.")
    cell = note_files(problem, quiz.restore(problem, cell))
    place = f"{grid.place(index)}, column {column + 1}"
    why = cell.fault or cell.doubt
    if why and (cell.fault or not _is_right(problem, cell.text)):
        return held(Answer(file, written, cell=place, flags=cell.flags), why)
    flags = (*cell.flags, *filter(None, [cell.doubt]))
    # What the sheet lacks may earn the points that are given by hand.
    waits = bool(cell.doubt) and problem.hand.exists
    answer = Answer(file, cell.text, cell=place, flags=flags, by_hand=waits)
    return unless_spoiled(problem, answer, grid.doubt(index, column)) if cell.text else answer


def held(answer: Answer, why: str) -> Answer:
    """Leave an answer for a person, and say why."""
    fault = f"{why} It needs grading by hand."
    return answer._replace(fault=fault, flags=(*answer.flags, fault), by_hand=True)


def _is_right(problem: Problem, text: str) -> bool:
    """Whether a doubt cannot have cost points. The reading is settled before this is asked."""
    return mark(problem, text, verdicts_only=True).status is Status.CORRECT
