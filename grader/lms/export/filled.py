"""What an export writes, and what the instructor is told about it."""

from dataclasses import dataclass, field

from grader.lms.export.zeros import ZeroCount
from grader.lms.interface import GradeColumn, LmsGradebook


@dataclass(slots=True)
class FilledGradebook:
    """The rows to upload, and what became of each student.

    `left_out` and `unplaced` pair a student with why they got no grade, or no row. `in_doubt` holds
    the same for those whose total must not reach them even as feedback, by their id.
    """

    book: LmsGradebook
    column: GradeColumn
    points: float
    rows: list[list[str]] = field(default_factory=list)
    keys: list[int] = field(default_factory=list)  # columns of `rows` that must not be touched
    written: int = 0
    zeros: ZeroCount = field(default_factory=ZeroCount)
    left_out: list[tuple[str, str]] = field(default_factory=list)
    unplaced: list[tuple[str, str]] = field(default_factory=list)
    in_doubt: dict[str, str] = field(default_factory=dict)
    no_result: list[str] = field(default_factory=list)
    warnings: list[str] = field(default_factory=list)
    feedback_files: int = 0
    no_feedback: list[tuple[str, str]] = field(default_factory=list)
    to_send: list[tuple[str, str]] = field(default_factory=list)  # the LMS takes no file for them
