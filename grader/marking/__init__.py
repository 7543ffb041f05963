"""Verdicts, credit, hints and step scoring, on values that have been read already."""

from grader.marking.form import Fault, Form
from grader.marking.goal import Goal
from grader.marking.other_syntax import right_in_other_syntax
from grader.marking.policy import Hints, Policy
from grader.marking.verdict import Feedback, Status, Verdict, undecided, unreadable

__all__ = [
    "Fault",
    "Feedback",
    "Form",
    "Goal",
    "Hints",
    "Policy",
    "Status",
    "Verdict",
    "right_in_other_syntax",
    "undecided",
    "unreadable",
]
