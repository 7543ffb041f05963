"""How a result is labelled for people, where its bare status would mislead."""

from typing import NamedTuple

from grader.gradebook.records import Result
from grader.marking import Status, Verdict


class Standing(NamedTuple):
    """A label. `tone` names its style, and is a status or "excused"."""

    tone: str
    sign: str
    words: str


_WAITING = Standing(Status.UNDECIDED, Status.UNDECIDED.sign, "awaits grading")
_GIVEN = Standing(Status.UNDECIDED, "✎", "graded by hand")


def standing(result: Result) -> Standing:
    """Label a result by what a person decided or has yet to, or else by its verdict."""
    if result.excused:
        return Standing("excused", "○", "excused")
    if result.only_hand_waits and not result.is_manual:
        return _WAITING._replace(words=f"{outcome(result.verdict)}, explanation awaits grading")
    if result.by_hand:
        return _WAITING
    is_given = result.rescored or (result.hand_graded and not result.is_open)
    was_read = result.verdict.status not in (Status.MISSING, Status.INVALID) and not result.unjudged
    if result.covered or (
        is_given and not was_read and (result.rescored or not result.verdict.mended)
    ):
        return _GIVEN
    if result.rescored and result.score != result.verdict.score and not result.hand_graded:
        return _GIVEN._replace(words="regraded")
    words = outcome(result.verdict) + (", not explained" if result.lacks_explanation else "")
    return Standing(result.verdict.status, result.verdict.status.sign, words)


def outcome(verdict: Verdict) -> str:
    """Put a verdict in a word or two. "Invalid" beside a score would read as a mistake of ours."""
    return "one slip" if verdict.mended else verdict.status.words
