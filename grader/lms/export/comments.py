"""A student's feedback as plain text, and as the HTML of an LMS's comment."""

import html
from collections.abc import Callable

from grader.lms.export.results import StoredResult, StoredRun, StoredStudent, show_number

OPENING = "Automatic feedback on"
WAITING = "This answer has no grade yet. Your instructor will grade it by hand."
IN_TOTAL = "graded as part of the total"
_MOST_CHARACTERS = 30_000  # a spreadsheet's cell holds 32,767


def _summary(run: StoredRun, student: StoredStudent, quote: Callable[[str], str] = str) -> str:
    if student.excused:
        outcome = "excused"
    elif student.total is None:
        outcome = "not final yet"
    else:
        outcome = f"{show_number(student.total)} of {show_number(run.points)} points"
        if student.total_by_hand:
            outcome += ", given by hand"
        elif any(result.excused for result in student.results):
            outcome += ", scaled up for what is excused"
        if student.bonus:
            outcome += f", including a bonus of {show_number(student.bonus)}"
        if student.penalty:
            outcome += f", after {show_number(100 * student.penalty)}% off for lateness"
    said = " ".join(student.comment.split())
    return f"{OPENING} {run.title}: {outcome}. {said and quote(said)}".strip()


def _lines(student: StoredStudent, result: StoredResult) -> list[str]:
    if result.excused:
        return [f"{result.problem}: excused"]
    if student.total_by_hand and (result.open or (result.status == "missing" and not result.score)):
        return [f"{result.problem}: {IN_TOTAL}"]
    if result.open and result.so_far:
        earned, automatic = map(show_number, result.so_far)
        rest = show_number(result.points - result.so_far[1])
        so_far = f"{earned} of {automatic} so far, and {rest} more to be graded by hand"
        return [f"{result.problem}: {so_far}", *result.feedback]
    if result.open:
        return [f"{result.problem}: {WAITING}"]
    score = f"{show_number(result.score or 0)} of {show_number(result.points)}"
    # "Invalid" beside a mended slip's score would read as a mistake. Its feedback says why.
    mended = result.status == "invalid" and result.score
    status = "" if result.overridden or mended else f"{result.status.replace('_', ' ')}, "
    return [f"{result.problem}: {status}{score}", *result.feedback]


def _quoted(text: str) -> str:
    """Mark where free text of ours begins and ends, in a way that outlasts the loss of its HTML."""
    return "‹" + text.replace("‹", "'").replace("›", "'") + "›"


def plain_comment(run: StoredRun, student: StoredStudent) -> str:
    """Write a student's total and all their feedback as plain text."""
    parts = ["\n".join(_lines(student, r)).replace("\n", "\n    ") for r in student.results]
    return "\n\n".join([_summary(run, student), *parts]) + "\n"


def html_comment(run: StoredRun, student: StoredStudent, above: str) -> tuple[str, bool]:
    """Write a student's feedback below the HTML `above`. Also says whether all of it fitted."""
    full = []
    for result in student.results:
        score, *feedback = _lines(student, result)
        # The excerpt under a syntax error needs a fixed-width font, which a comment may not have.
        full.append([score, *(_quoted(item.partition("\n")[0]) for item in feedback)])
    for problems in (full, [lines[:1] for lines in full]):
        paragraphs = ([_summary(run, student, _quoted)], *problems)
        comment = above + "".join(f"<p>{'<br>'.join(map(html.escape, p))}</p>" for p in paragraphs)
        if len(comment) <= _MOST_CHARACTERS:
            break
    return comment, problems is full
