"""The points of a problem that a person gives: `justify`, `rubric`, or all of a manual one."""

from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from typing import Any, Self

from grader.kinds import LintError
from grader.marking import Feedback, Policy, Status, Verdict
from grader.marking.verdict import HandShare, RubricItem, round_score, show_points
from grader.notation.validation import (
    BadValue,
    Schema,
    flag,
    matching,
    number,
    read_record,
    validate,
)
from grader.problems.explanations import asides, has_sentences, lines_with_words, own_text, reasons

_MOST_ITEMS = 100
_ITEM_KEYS: Schema = {
    "points": number("a number of points, like 2"),
    "text": matching(".+", "what earns the points"),
}
_ALL_BY_HAND = "A person grades this answer, so it has no score until then."


def _rubric(value: Any) -> tuple[RubricItem, ...]:
    if not isinstance(value, list) or not all(isinstance(item, dict) for item in value):
        raise BadValue('must be a list like [{points = 4, text = "Covers every split"}].')
    if len(value) > _MOST_ITEMS:
        raise BadValue(f"is past the limit of {_MOST_ITEMS} items.")
    items = []
    for position, item in enumerate(value, 1):
        values, refusals = validate(item, _ITEM_KEYS, required=_ITEM_KEYS)
        if refusals:
            raise BadValue(f'item {position}: "{refusals[-1].key}" {refusals[-1].cause}')
        items.append(RubricItem(**values))
    return tuple(items)


HAND_KEYS: Schema = {
    "justify": number("the number of points for the explanation, like 4"),
    "rubric": _rubric,
    "show_rubric": flag,
}


@dataclass(frozen=True, slots=True)
class HandPart:
    """How many of a problem's points are given by hand; `whole` if the problem is manual.

    The `rubric` can give the answer away. Before grading, students see only `shown_rubric`.
    """

    points: float = 0
    rubric: tuple[RubricItem, ...] = ()
    show_rubric: bool = False
    whole: bool = False

    @classmethod
    def load(cls, keys: Mapping[str, Any], points: float, *, whole: bool) -> Self:
        """Make it from a problem's keys; `whole` if no point is automatic. Raises LintError."""
        by_hand = points if whole else keys.get("justify", 0)
        part = cls(by_hand, keys.get("rubric", ()), keys.get("show_rubric", False), whole)
        if faults := list(part._faults(keys, points)):
            raise LintError(*faults)
        return part

    def _faults(self, keys: Mapping[str, Any], points: float) -> Iterator[tuple[str, str]]:
        if self.whole and "justify" in keys:
            yield "justify", "all of a manual problem's points are by hand. Leave justify out."
        elif self.points > points:
            worth = f"the problem is worth {show_points(points)} in all"
            yield "justify", f"justify is {self.points:g}, but {worth}. It counts among those."
        total = round_score(sum(item.points for item in self.rubric))
        if self.rubric and not (self.points or self.whole):
            advice = f"Add justify = {total:g}, to give that many for an explanation."
            yield "rubric", f"there is a rubric, but no points are given by hand. {advice}"
        elif self.rubric and total != round_score(self.points):
            key = "points" if self.whole else "justify"
            yield "rubric", f"the rubric adds up to {total:g}, but {key} is {self.points:g}."
        if self.show_rubric and not self.rubric:
            yield "show_rubric", "show_rubric is true, but there is no rubric."

    @classmethod
    def restore(cls, record: Any, points: float, *, whole: bool) -> Self:
        """Read what `dump` gave. Raises BadValue or LintError."""
        return cls.load(read_record(record, HAND_KEYS, optional=HAND_KEYS), points, whole=whole)

    def dump(self) -> dict[str, Any]:
        record: dict[str, Any] = {"justify": self.points} if self.points and not self.whole else {}
        if self.show_rubric:
            record |= {"rubric": [item._asdict() for item in self.rubric], "show_rubric": True}
        return record

    @property
    def exists(self) -> bool:
        return self.whole or self.points > 0

    @property
    def shown_rubric(self) -> tuple[RubricItem, ...]:
        """What a handout, a pack or the page may hold of the rubric."""
        return self.rubric if self.show_rubric else ()

    def automatic(self, policy: Policy) -> Policy:
        """The policy for the part that is not given by hand."""
        if not self.points:
            return policy
        return policy._replace(points=round_score(policy.points - self.points))

    def is_written_in(self, text: str, prompt: str, alphabet: str) -> bool:
        """Whether a text that is all comments yet holds something for a person to grade."""
        return self.exists and bool(asides(own_text(text, prompt, alphabet), alphabet))

    def added_to(
        self, verdict: Verdict, text: str, prompt: str, alphabet: str, shown: Iterable[str] = ()
    ) -> Verdict:
        """The verdict on the whole problem, from that on the automatic part of this text.

        The words of what is `shown`, such as a problem's options, are no explanation.
        """
        if not self.exists:
            return verdict
        text = own_text(text, prompt, alphabet)
        beside = asides(text, alphabet)
        if self.whole:
            waits = bool(text and (beside or verdict.status is not Status.MISSING))
            return self.joined(replace(verdict, explanation=text if waits else ""), waits=waits)
        found = [verdict.explanation, *(line for line in beside if line not in verdict.explanation)]
        explanation = "\n".join(filter(None, found)) or "\n".join(reasons(text))
        # Where no answer was made out, nothing has told the explanation from it.
        if not explanation and verdict.status is Status.INVALID and has_sentences(text, alphabet):
            explanation = text
        # A reader may pass over words without keeping them, and only a person can weigh those.
        if not explanation and verdict.status is not Status.MISSING:
            explanation = "\n".join(lines_with_words(text, alphabet, shown))
        waits = bool(explanation) or verdict.unjudged
        return self.joined(replace(verdict, explanation=explanation), waits=waits)

    def joined(self, verdict: Verdict, *, waits: bool) -> Verdict:
        """Add these points to a verdict on the rest. They are 0 unless something `waits`."""
        if not self.exists:
            return verdict
        share = HandShare(
            points=self.points,
            waits=waits,
            rest_waits=verdict.by_hand and not self.whole,
            whole=self.whole,
            rubric=self.rubric,
            show_rubric=self.show_rubric,
        )
        points = round_score(verdict.points + self.points)
        if self.whole:
            return Verdict(
                status=Status.UNDECIDED if waits else Status.MISSING,
                score=None if waits else 0,
                points=points,
                feedback=(Feedback("hand", _ALL_BY_HAND),) if waits else (),
                explanation=verdict.explanation,
                by_hand=waits,
                hand=share,
            )
        feedback = verdict.feedback
        if waits or verdict.status is not Status.MISSING:
            feedback = (*feedback, Feedback("hand", self._told(points, waits=waits)))
        by_hand = waits or verdict.by_hand
        return replace(verdict, points=points, feedback=feedback, by_hand=by_hand, hand=share)

    def waiting(self, verdict: Verdict) -> Verdict:
        """What `added_to` would have given, had it found an explanation."""
        rest = replace(
            verdict,
            points=verdict.automatic_points,
            feedback=tuple(item for item in verdict.feedback if item.kind != "hand"),
            by_hand=verdict.automatic_waits,
        )
        return replace(self.joined(rest, waits=True), flags=verdict.flags)

    def _told(self, points: float, *, waits: bool) -> str:
        worth = f"Your explanation is worth {self.points:g} of the {show_points(points)}"
        if waits:
            return f"{worth}. A person grades it, so the score is not final until then."
        return (
            f"An explanation is worth {self.points:g} of the {show_points(points)}, and none was "
            "found, so that part earns 0. It belongs below the answer, in sentences."
        )
