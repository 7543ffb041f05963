"""The overrides for a problem with points by hand: what is wrong with one, and what is unlikely."""

from collections.abc import Iterable, Iterator
from typing import Any

from grader.gradebook.records import Result
from grader.marking.verdict import RubricItem, round_score, show_points
from grader.problems import Problem


def resolve_hand(
    values: dict[str, Any], problem: Problem, rubric: tuple[RubricItem, ...]
) -> Iterator[str]:
    """Work out an entry's `hand` from its `rubric`, and yield what is wrong with the entry."""
    part, rest = problem.hand, problem.hand.automatic(problem.policy).points
    if "group" in values:
        values["spares_hand"] = "score" in values
        if part.exists and rest < values.get("score", 0) <= problem.points:
            yield (
                f"the score is {values['score']:g}, but a group's score on {problem.id} is out of "
                f"{rest:g}. The other {part.points:g} are given to each student by hand."
            )
        return
    if not values.keys() & {"automatic", "hand", "rubric"}:
        return
    if not part.exists:
        yield f'{problem.id} has no points by hand. Use "score".'
        return
    if "automatic" in values:
        if "score" in values:
            yield '"score" is the whole score, and "automatic" a part of it. Remove one of the two.'
        elif values["automatic"] > rest or part.whole:
            yield f'"automatic" is out of {rest:g} on {problem.id}. The rest is given as "hand".'
        values |= {"score": values.pop("automatic"), "spares_hand": True}
    if "rubric" in values:
        if fault := _rubric_fault(values, problem):
            yield fault
            return
        # Once their points are changed, the items may add up to more than there is to give.
        earned = sum(rubric[number - 1].points for number in values["rubric"])
        values |= {"hand": round_score(min(earned, part.points)), "whole_rubric": rubric}
    if (hand := values.get("hand")) is None:
        return
    if hand > part.points:
        yield f'"hand" is {hand:g}, but {problem.id} has {show_points(part.points)} by hand.'
    elif (
        "spares_hand" not in values
        and not 0 <= round_score(values.get("score", hand) - hand) <= rest
    ):
        yield (
            f'"score" is the whole score, so with {hand:g} by hand it must be from {hand:g} to '
            f"{hand + rest:g}. Remove it to keep the automatic part."
        )


def _rubric_fault(values: dict[str, Any], problem: Problem) -> str | None:
    items, earned = len(problem.hand.rubric), values["rubric"]
    if not items:
        return f'{problem.id} has no rubric. Give its points as "hand".'
    if "hand" in values:
        return '"hand" and "rubric" both give the points by hand. Remove one of the two.'
    if max(earned, default=0) > items:
        return f'"rubric" names item {max(earned)}, but that of {problem.id} ends at {items}.'
    if len(set(earned)) < len(earned):
        return '"rubric" names an item twice. It lists the items\' numbers, not their points.'
    return None


def doubtful_scores(results: Iterable[Result]) -> Iterator[str]:
    """Warn of each `score` that drops automatic points, and would fit the hand part alone."""
    for result in results:
        override, share, verdict = result.override, result.verdict.hand, result.verdict
        if not (override and share and share.waits and verdict.score) or verdict.unjudged:
            continue
        score = override.score
        if score is None or score > share.points or result.hand_graded:
            continue
        if override.spares_hand or override.is_for_everyone:
            continue
        yield (
            f"{override.place}: score = {score:g} is all that {result.student} gets for "
            f"{result.problem}, in place of the automatic {verdict.score:g}. If it is for the "
            f"explanation alone, write hand = {score:g} instead. If not, add a hand line that "
            "says how much of it is."
        )
