"""Flags an answer that may have been handed in under another problem's name. No score changes."""

from collections.abc import Sequence
from dataclasses import replace

from grader.gradebook.groups import has_wrong_language
from grader.gradebook.records import Result
from grader.gradebook.workers import mark_all
from grader.marking import Status
from grader.problems import Problem

_FAR_OFF = 0.3  # of the points; a nearer miss was meant for its own problem
_MOST_TRIED = 30  # pairs, for one student


def flag_swaps(problems: Sequence[Problem], results: list[Result]) -> list[Result]:
    """Flag each of one student's far-off answers that is right for a problem which they missed."""
    pairs = [
        (own, other)
        for own, result in enumerate(results)
        if _is_far_off(result)
        for other, missed in enumerate(results)
        if other != own
        and problems[other].alphabet == problems[own].alphabet
        and (_is_far_off(missed) or missed.verdict.status is Status.MISSING)
        and not missed.is_manual
    ]
    pairs = sorted(pairs, key=lambda pair: abs(pair[0] - pair[1]))[:_MOST_TRIED]
    items = [(other, results[own].written) for own, other in pairs]
    flagged = list(results)
    verdicts = mark_all(problems, items, 1, None, verdicts_only=True)
    for (own, other), verdict in zip(pairs, verdicts, strict=True):
        if verdict.status is Status.CORRECT:
            flag = f"This is a right answer to {problems[other].id}. Was it meant for that?"
            before = flagged[own].verdict
            flagged[own] = replace(
                flagged[own], verdict=replace(before, flags=(*before.flags, flag))
            )
    return flagged


def _is_far_off(result: Result) -> bool:
    """Whether it came in a file and has quite another language. A quiz's boxes are not mixed up."""
    verdict = result.verdict
    is_low = (verdict.score or 0) <= _FAR_OFF * verdict.automatic_points
    return bool(result.files) and has_wrong_language(verdict) and is_low
