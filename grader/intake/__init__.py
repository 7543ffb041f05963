"""Folders, ZIPs and sheets become submissions. Whatever is not graded is listed, with why."""

from grader.intake.collect import collect_class, collect_student
from grader.intake.submission import Answer, Collected, IntakeError, Submission, Unmatched

__all__ = [
    "Answer",
    "Collected",
    "IntakeError",
    "Submission",
    "Unmatched",
    "collect_class",
    "collect_student",
]
