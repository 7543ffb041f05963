"""Whether a text can be an answer at all. Intake asks only where it must choose between texts."""

from grader.marking import Status, mark
from grader.notation import NotationError, Reading, read
from grader.problems import Problem

_UNREAD = (Status.INVALID, Status.MISSING)


def _reading(problem: Problem, text: str) -> Reading | None:
    try:
        return read(text, problem.alphabet, problem.syntax)
    except NotationError:
        return None


def is_readable(problem: Problem, text: str) -> bool:
    if problem.construction:
        return mark(problem, text, verdicts_only=True).status not in _UNREAD
    return _reading(problem, text) is not None


def reads_cleanly(problem: Problem, text: str) -> bool:
    """Readable, and with no guess made."""
    reading = _reading(problem, text)
    doubtful = reading is not None and any(note.doubtful for note in reading.notes)
    return not doubtful and (is_readable(problem, text) if problem.construction else bool(reading))
