"""Where things stand in a quiz's sheet of responses."""

from dataclasses import dataclass, field
from typing import NamedTuple

from grader.intake.documents.cells import Cell
from grader.intake.identity import identify
from grader.problems import Problem


class Question(NamedTuple):
    """One question of a quiz."""

    at: int  # the column of its answers
    header: str
    text: str  # what it asked, where the sheet says
    key: str = ""  # its id in the LMS, where that is known


@dataclass(frozen=True, slots=True, kw_only=True)
class Quiz:
    """The columns of a quiz's sheet. An LMS with odd cells overrides the methods that read them."""

    top: int  # the header's row
    roles: dict[str, int]  # the columns that say who the student is
    questions: list[Question]
    when: int | None  # the column that orders a student's attempts
    submitted: int | None = None  # the column that says when an attempt was handed in
    asked: dict[int, int] = field(default_factory=dict)  # where each answer's question is worded
    free_titles: bool = False  # whether a question may be headed like a role, as by "email"

    def identify(self, row: list[str]) -> tuple[str, dict[str, str]] | None:
        """Give a row's name and its ids by kind, or None if the row is no student's."""
        return identify(row, self.roles)

    def key(self, row: list[str], question: Question) -> str:
        """Give the LMS's id for a question, if this row or the header shows it."""
        return ""

    def was_asked(self, row: list[str], question: Question) -> bool:
        """Whether this attempt had the question, where each student draws some from a group."""
        return True

    def is_finished(self, row: list[str]) -> bool:
        """Whether the student submitted this attempt."""
        return True

    def content(self, cell: str) -> str:
        """Give a cell's text, or "" if that is only the LMS's sign for an empty one."""
        return cell

    def restore(self, problem: Problem, cell: Cell) -> Cell:
        """Undo what the editor and the sheet did to an answer."""
        return cell
