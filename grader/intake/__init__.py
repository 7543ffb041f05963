"""Folders, ZIPs and sheets become submissions. Whatever is not graded is listed, with why."""

from grader.intake.collect import collect_class, collect_student
from grader.intake.submission import Answer, IntakeError, Pile, Submission, Unmatched

__all__ = [
    "Answer",
    "IntakeError",
    "Pile",
    "Submission",
    "Unmatched",
    "collect_class",
    "collect_student",
]
