"""One problem and one answer give one verdict."""

from grader.marking.judge import unreadable
from grader.marking.marker import mark
from grader.marking.other_syntax import right_in_other_syntax
from grader.marking.verdict import Feedback, Status, Verdict

__all__ = ["Feedback", "Status", "Verdict", "mark", "right_in_other_syntax", "unreadable"]
