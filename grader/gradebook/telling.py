"""What a student is told of a result, once a person has a part in it."""

from collections.abc import Iterator
from typing import TYPE_CHECKING

from grader.marking import Feedback
from grader.marking.verdict import show_points

if TYPE_CHECKING:
    from grader.gradebook.records import Result

_BY_HAND = (
    "Your answer may be in a file that only a person can read or place, such as a PDF, a photo "
    "or a file that names no problem. "
    "It has no score until it is graded by hand."
)
_HELD = "This answer changed after your instructor scored it. It waits to be scored again."
_COVERED = "Your instructor graded this by hand, as part of one total for the whole homework."
_EXCUSED = "You are excused from this problem, so it does not count towards your total."


def told(result: "Result") -> tuple[Feedback, ...]:
    """What a person decided or has yet to, and then the verdict's own feedback."""
    own = result.verdict.feedback
    if not (result.override or result.by_hand or result.excused or result.covered):
        return own
    said = []
    if result.excused:
        said.append(_EXCUSED)
    elif result.covered:
        said.append(_COVERED)
    elif result.is_held:
        said.append(_HELD)
    elif result.rest_waits and result.unread:
        said.append(_BY_HAND)
    else:
        said += [*_mending(result), *_score_set(result), *_points_by_hand(result), *_items(result)]
    if result.override and result.override.comment:
        said.append(f"Your instructor's comment: {result.override.comment}")
    if result.unread or not (result.hand_waits or result.lacks_explanation):
        own = tuple(item for item in own if item.kind != "hand")
    if result.unjudged and not result.is_open:
        # It waits no longer. Only where its text could not be read is still worth knowing.
        own = tuple(item for item in own if item.kind == "syntax" and not result.unread)
    if result.rescored:
        own = tuple(item for item in own if item.kind != "score")
    return (*(Feedback("instructor", text) for text in said), *own)


def _mending(result: "Result") -> Iterator[str]:
    if result.is_retyped:
        source = f" from {result.origin}" if result.origin else ""
        yield f"Your instructor transcribed your answer{source}, and that text was graded."
    elif result.found and result.override and result.override.file:
        yield f"Your instructor took {result.origin} as your answer to this problem."


def _items(result: "Result") -> Iterator[str]:
    for item in result.override.items if result.override else ():
        sign = "+" if item.points > 0 else "−"
        yield f"{item.text} ({sign}{show_points(abs(item.points))})" if item.points else item.text
    if result.override and result.override.adjustment and result.counted is not None:
        yield f"That makes {result.counted:g} of {show_points(result.verdict.points)}."


def _score_set(result: "Result") -> Iterator[str]:
    override, verdict = result.override, result.verdict
    if override and override.items_from:
        start = "full marks" if override.items_from == "full" else "0"
        yield f"Your instructor graded what had no score by hand, starting from {start}."
    if not override or override.score is None or override.items_from:
        return
    if override.is_for_everyone:
        least = "" if override.score == verdict.points else "at least "
        yield f"Your instructor gave everyone {least}{show_points(override.score)} for this."
    elif not result.is_manual:
        gave = "" if result.unjudged else f" The automatic score was {verdict.score:g}."
        what = "score for the answer itself" if override.spares_hand and verdict.hand else "score"
        yield f"Your instructor set the {what} to {override.score:g}.{gave}"


def _points_by_hand(result: "Result") -> Iterator[str]:
    override, share = result.override, result.verdict.hand
    if not (override and share and (result.hand_graded or (share.whole and result.rescored))):
        return
    if override.is_for_everyone or (override.items_from and override.rubric is None):
        return
    what = "answer" if share.whole else "explanation"
    yield f"Your instructor gave your {what} {result.hand_score:g} of {show_points(share.points)}."
    if override.rubric is None:
        return
    for number, item in enumerate(override.whole_rubric, 1):
        # An item that was not earned may give the answer away.
        if number in override.rubric or share.show_rubric:
            earned = "Earned" if number in override.rubric else "Not earned"
            yield f"{earned}: {item.text} ({show_points(item.points)})"
