"""A student's feedback as plain text, and as the HTML of an LMS's comment."""

import html
import re

from grader.lms.results import Graded, Mark, Run, figure

_OPENING = "Automatic feedback"
_OURS = re.compile(rf"(?:<p>)?{_OPENING} on .*", re.DOTALL)
_MOST_CHARACTERS = 30_000  # a spreadsheet's cell holds 32,767
_WAITING = "This answer has no grade yet. Your instructor will grade it by hand."


def _summary(run: Run, student: Graded) -> str:
    if student.excused:
        outcome = "excused"
    elif student.total is None:
        outcome = "not final yet"
    else:
        outcome = f"{figure(student.total)} of {figure(run.points)} points"
        if student.penalty:
            outcome += f", after {figure(100 * student.penalty)}% off for lateness"
    return f"{_OPENING} on {run.title}: {outcome}. {' '.join(student.comment.split())}".strip()


def _lines(mark: Mark) -> list[str]:
    if mark.excused:
        return [f"{mark.problem}: excused"]
    if mark.open:
        return [f"{mark.problem}: {_WAITING}"]
    score = f"{figure(mark.score or 0)} of {figure(mark.points)}"
    status = "" if mark.overridden else f"{mark.status.replace('_', ' ')}, "
    return [f"{mark.problem}: {status}{score}", *mark.feedback]


def plain_comment(run: Run, student: Graded) -> str:
    parts = ["\n".join(_lines(mark)).replace("\n", "\n    ") for mark in student.marks]
    return "\n\n".join([_summary(run, student), *parts]) + "\n"


def html_comment(run: Run, student: Graded, existing: str) -> str:
    """What the instructor wrote stays above it. An earlier comment of ours is replaced."""
    own = _OURS.sub("", existing).strip()
    if own and not re.search("</p>|<br", own):
        own = f"<p>{html.escape(own)}</p>"
    # The excerpt under a syntax error needs a fixed-width font, which a comment may not have.
    full = [[line.partition("\n")[0] for line in _lines(mark)] for mark in student.marks]
    for marks in (full, [lines[:1] for lines in full]):
        paragraphs = ([_summary(run, student)], *marks)
        comment = "".join(f"<p>{'<br>'.join(map(html.escape, p))}</p>" for p in paragraphs)
        if len(comment) <= _MOST_CHARACTERS:
            break
    return own + comment
