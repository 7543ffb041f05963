"""An LMS's gradebook export, and how the LMS takes grades and feedback back."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from grader.intake.grids import Rows
from grader.lms.interface.hand_in import HandIn
from grader.lms.interface.people import Person
from grader.lms.interface.sheet import ClassSheet


class GradeColumn(NamedTuple):
    """A column of grades. `name` is its header without the LMS's additions."""

    at: int
    name: str
    points: float | None = None
    unusable: str = ""  # why points cannot go there
    comment: int | None = None  # the column of its comments, which are HTML
    beside: Mapping[int, str | None] = {}  # columns that go with it, and what each must hold
    notes: int | None = None  # the column of the instructor's private notes
    capped: bool = False  # whether the import skips a grade above the maximum


@dataclass(frozen=True, slots=True, kw_only=True)
class LmsGradebook:
    """An LMS's gradebook export. The `kept` columns and `preamble` rows go back in unchanged."""

    sheet: ClassSheet
    people: dict[int, Person]  # by row
    columns: list[GradeColumn]
    kept: list[int]
    keys: list[int]  # the columns by which the LMS finds a student
    preamble: list[int] = field(default_factory=list)
    closed: dict[int, str] = field(default_factory=dict)  # why a row takes no grade
    hand_ins: dict[int, HandIn] = field(default_factory=dict)  # by row


class CsvDialect(NamedTuple):
    """How a file for upload is written."""

    delimiter: str = ","
    quote_all: bool = False
    utf16: bool = False


class FeedbackContent(NamedTuple):
    """One student's feedback, as plain text and as a web page that is read when asked for."""

    text: str
    page: Callable[[], bytes]


class FeedbackFile(NamedTuple):
    """An entry in the ZIP of feedback."""

    name: str
    data: bytes


def page_in_folder(folder: str, feedback: FeedbackContent) -> FeedbackFile:
    """Put the student's page in the folder that their work came in."""
    return FeedbackFile(f"{folder}/feedback.html", feedback.page())


class NoFeedbackFile(Exception):
    """Why the LMS can take no file of feedback for one student."""


@dataclass(frozen=True, slots=True, kw_only=True)
class GradeImport:
    """How an LMS's gradebook is read, and how grades and feedback go back into it."""

    read_gradebook: Callable[[ClassSheet], LmsGradebook | None]
    # Told to an instructor who gave some other file.
    how_to_export: str
    # Takes the export, and the ending of the file to write, such as ".csv".
    dialect: Callable[[ClassSheet, str], CsvDialect]
    # The endings of the files that the import takes, the usual one first.
    endings: tuple[str, ...] = (".csv",)
    # Whether it is not known that the import refuses a workbook.
    may_take_workbooks: bool = False
    # How to get a column for comments, if the import takes comments.
    comments_advice: str = ""
    # What to see to when a grade is above the maximum of a column that is not `capped`.
    bonus_advice: str = ""
    # What else to know when uploading.
    upload_advice: str = ""
    # Knows a header whose titles say nothing, by that row and the one below it.
    is_header: Callable[[list[str], list[str]], bool] | None = None
    # Takes the export and the rows to write, and adds what the import needs besides.
    complete_rows: Callable[[ClassSheet, Rows], Rows] | None = None
    # What marks an excused student, if the import can say that.
    excused_cell: str | None = None
    # Takes an upload's `feedback_as`. Raises NoFeedbackFile.
    feedback_file: Callable[[str, FeedbackContent], FeedbackFile] | None = None
    # Told to an instructor who asks for feedback files where there is no `feedback_file`.
    feedback_advice: str = ""
