"""What an LMS must say about itself, and the values in which it says it. Start at `System`."""

from grader.lms.interface.gradebook import (
    CsvDialect,
    FeedbackContent,
    FeedbackFile,
    GradeColumn,
    GradeImport,
    LmsGradebook,
    NoFeedbackFile,
    page_in_folder,
)
from grader.lms.interface.hand_in import HandIn, group_hand_in
from grader.lms.interface.people import (
    Person,
    is_group_name,
    is_own_id,
    name_spellings,
    name_words,
    resembles,
)
from grader.lms.interface.quiz import Question, Quiz
from grader.lms.interface.sheet import ClassSheet, read_number
from grader.lms.interface.system import FileKind, System
from grader.lms.interface.uploads import TYPED, TYPED_PROBLEMS, Download, Upload, renamed

__all__ = [
    "TYPED",
    "TYPED_PROBLEMS",
    "ClassSheet",
    "CsvDialect",
    "Download",
    "FeedbackContent",
    "FeedbackFile",
    "FileKind",
    "GradeColumn",
    "GradeImport",
    "HandIn",
    "LmsGradebook",
    "NoFeedbackFile",
    "Person",
    "Question",
    "Quiz",
    "System",
    "Upload",
    "group_hand_in",
    "is_group_name",
    "is_own_id",
    "name_spellings",
    "name_words",
    "page_in_folder",
    "read_number",
    "renamed",
    "resembles",
]
