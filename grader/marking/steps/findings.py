"""What checking the steps finds, and the verdict that follows from it."""

from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from typing import NamedTuple

from grader.automata import Budget, Description, compare, to_nfa
from grader.marking.credit import MOST
from grader.marking.steps.wording import MISTAKES
from grader.marking.verdict import Feedback, Status, Verdict, points_for
from grader.notation import Place
from grader.problems import Hints, Problem

_MOST_SLIPS_SHOWN = 3
# The hints of a plain answer that would point past the steps, or repeat their score.
_REPLACED = ("repair", "score")


class Slip(NamedTuple):
    """A wrong step: where it is, what to think about, and the right value. Each is a sentence."""

    where: str
    think: str = ""
    fix: str = ""
    offset: int | None = None


@dataclass(slots=True, kw_only=True)
class Findings:
    """`lost` of the `steps` are wrong or not done. `shown` is the share of the work that is written
    down, and `lacks` says what is not. `most` is a limit on the share of credit, with its reason.
    """

    steps: float = 0
    lost: float = 0
    unit: str = "steps"
    slips: list[Slip] = field(default_factory=list)
    mistakes: list[str] = field(default_factory=list)
    shown: float = 1
    lacks: list[str] = field(default_factory=list)
    most: tuple[float, str] = (1, "")

    def add(self, slip: Slip) -> None:
        self.slips.append(slip)
        self.lost += 1


def equivalent(one: Description, other: Description, alphabet: str, budget: Budget) -> bool:
    return compare(
        to_nfa(one, alphabet, budget), to_nfa(other, alphabet, budget), budget
    ).equivalent


def conclude(
    problem: Problem, final: Verdict, work: Findings, text: str, *, verdicts_only: bool
) -> Verdict:
    """`final` is the verdict on the final answer alone, and `text` is what offsets count in."""
    if final.status in (Status.INVALID, Status.UNDECIDED):
        return final
    required = problem.construction is not None and problem.construction.work == "required"
    lacks = work.lacks if required else []
    bare = 1 if not lacks else 0 if problem.all_or_nothing else problem.wrong_form_credit
    kept = bare + (1 - bare) * work.shown * (not problem.all_or_nothing)
    if not work.slips and final.status is not Status.INCORRECT:
        named = [] if verdicts_only else _about_slips(problem.hints, work, text, False)
        final = replace(final, feedback=(*named, *final.feedback))
        return _without_slips(problem, final, lacks, kept, work.shown)

    feedback = [item for item in final.feedback if not work.steps or item.kind not in _REPLACED]
    if final.status is not Status.INCORRECT:
        feedback = [item for item in feedback if item.kind != "form"]
    feedback += [Feedback("form", lack) for lack in lacks]
    verdict = replace(final, status=Status.INCORRECT, score=0)
    if verdicts_only:
        return replace(verdict, feedback=tuple(feedback))
    found = _about_slips(problem.hints, work, text, final.status is not Status.INCORRECT)
    percent, reason = _credit(problem, final, work, kept, required)
    feedback = [*found, *(item for item in feedback if item.kind != "score")]
    score = Feedback("score", f"This earns {percent:g}%: {reason}.")
    return replace(verdict, score=points_for(percent, problem.points), feedback=(*feedback, score))


def _without_slips(
    problem: Problem, final: Verdict, lacks: list[str], kept: float, shown: float
) -> Verdict:
    if not lacks:
        return final
    percent = min(int(100 * kept + 1e-9), max(MOST, 100 * problem.wrong_form_credit))
    reason = "only a part of the work is as asked" if shown else "the work is not shown as asked"
    if final.status is Status.WRONG_FORM and _percent(final) < percent:
        percent, reason = _percent(final), "that is the credit for this kind of wrong form"
    feedback = (
        *(item for item in final.feedback if item.kind != "score"),
        *(Feedback("form", lack) for lack in lacks),
        Feedback("score", f"This earns {percent:g}%: the language is right, but {reason}."),
    )
    score = points_for(percent, problem.points)
    return replace(final, status=Status.WRONG_FORM, score=score, feedback=feedback)


def _percent(verdict: Verdict) -> float:
    return round(100 * (verdict.score or 0) / verdict.points, 4) if verdict.points else 0


def _about_slips(
    hints: Hints, work: Findings, text: str, language_is_right: bool
) -> list[Feedback]:
    lead = "The final answer has the right language, but a step is wrong. " * language_is_right
    if hints < Hints.LOCATE:
        return [Feedback("step", lead.strip() or "A step is wrong.")] if work.slips else []
    feedback = []
    for slip in work.slips[:_MOST_SLIPS_SHOWN]:
        advice = slip.fix if hints is Hints.FIX and slip.fix else slip.think
        place = None if slip.offset is None else Place.at(text, slip.offset)
        feedback.append(Feedback("step", f"{lead}{slip.where} {advice}".strip(), place))
        lead = ""
    if (more := len(work.slips) - _MOST_SLIPS_SHOWN) > 0:
        these = "One more step is" if more == 1 else f"{more} more steps are"
        feedback.append(Feedback("step", f"{these} wrong."))
    named = dict.fromkeys(work.mistakes)
    return [*feedback, *(Feedback("misconception", MISTAKES[name]) for name in named)]


def _credit(
    problem: Problem, final: Verdict, work: Findings, kept: float, required: bool
) -> tuple[float, str]:
    if problem.all_or_nothing:
        return 0, "it is not all right, and this problem gives no partial credit"
    # Showing work must never earn less than the same final answer would alone.
    alone = problem.wrong_form_credit if required else 1
    percent = round(_percent(final) * alone, 4)
    reason = f"the final answer alone is worth {_percent(final):g}%"
    reason += f", and without right work it keeps {100 * alone:g}% of that" * (alone < 1)
    if work.steps:
        right = max(work.steps - work.lost, 0)
        share = right / work.steps
        why = f"{right:.3g} of {work.steps:.3g} {work.unit} are right, each judged by your own work"
        limit, cause = min(work.most, (kept, "a part of the work is not shown as asked"))
        if limit < share:
            share, why = limit, f"{why}, but {cause}"
        if 100 * share >= percent:
            percent, reason = int(100 * share + 1e-9), why
    if percent > MOST:
        return MOST, f"{reason}; a wrong answer earns at most {MOST}%"
    return percent, reason


def handed_back(final: Verdict, mistakes: Sequence[str] = ()) -> Verdict:
    if final.status in (Status.INVALID, Status.UNDECIDED):
        return final
    feedback = (
        *(Feedback("misconception", MISTAKES[name]) for name in mistakes),
        *(item for item in final.feedback if item.kind in ("counterexample", "note")),
        Feedback("form", "This is what the problem gave you. Carry out the construction on it."),
        Feedback("score", "This earns 0%: none of the construction has been done."),
    )
    status = Status.INCORRECT if final.status is Status.INCORRECT else Status.WRONG_FORM
    return replace(final, status=status, score=0, feedback=feedback)
