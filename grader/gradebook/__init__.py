"""The batch run and its results. Only `tables` imports pandas, and only when it is used."""

from grader.gradebook.batch import grade_all
from grader.gradebook.book import Gradebook
from grader.gradebook.override_file import OverridesError, read_overrides
from grader.gradebook.overrides import apply_overrides
from grader.gradebook.records import Result
from grader.gradebook.standing import outcome, standing
from grader.gradebook.student import Student
from grader.gradebook.workers import Progress, WorkerError

__all__ = [
    "Gradebook",
    "OverridesError",
    "Progress",
    "Result",
    "Student",
    "WorkerError",
    "apply_overrides",
    "grade_all",
    "outcome",
    "read_overrides",
    "standing",
]
