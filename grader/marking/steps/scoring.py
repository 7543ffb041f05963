"""The verdict that follows from the findings on a construction's steps."""

from collections.abc import Sequence
from dataclasses import replace

from grader.marking.credit import MOST
from grader.marking.policy import Hints, Policy
from grader.marking.steps.findings import Findings
from grader.marking.verdict import Feedback, Status, Verdict, points_for
from grader.notation import Place

_MOST_SLIPS_SHOWN = 3
# The hints of a plain answer that would point past the steps, or repeat their score.
_REPLACED = ("repair", "score")
_RIGHT_LANGUAGE = "The final answer has the right language, but a step is wrong. "


def score_steps(
    final: Verdict, findings: Findings, policy: Policy, text: str, *, required: bool
) -> Verdict:
    """Combine the verdict on the `final` answer alone with the findings on the steps.

    `text` is what the slips' offsets count in, and `required` says whether steps must be shown.
    """
    if final.status in (Status.INVALID, Status.UNDECIDED):
        return final
    lacks = findings.lacks if required else []
    kept = _share_kept(policy, findings.shown) if lacks else 1
    if not findings.slips and final.status is not Status.INCORRECT:
        named = [] if policy.verdicts_only else _about_slips(policy.hints, findings, text, False)
        final = replace(final, feedback=(*named, *final.feedback))
        return _without_slips(policy, final, lacks, kept, findings.shown)

    feedback = [item for item in final.feedback if not findings.steps or item.kind not in _REPLACED]
    if final.status is not Status.INCORRECT:
        feedback = [item for item in feedback if item.kind != "form"]
    feedback += [Feedback("form", lack) for lack in lacks]
    verdict = replace(final, status=Status.INCORRECT, score=0)
    if policy.verdicts_only:
        return replace(verdict, feedback=tuple(feedback))
    found = _about_slips(policy.hints, findings, text, final.status is not Status.INCORRECT)
    percent, reason = _credit(policy, final, findings, kept, required)
    feedback = [*found, *(item for item in feedback if item.kind != "score")]
    score = Feedback("score", f"This earns {percent:g}%: {reason}.")
    return replace(verdict, score=points_for(percent, policy.points), feedback=(*feedback, score))


def _share_kept(policy: Policy, shown: float) -> float:
    """The share of the points that is left where only a share of the steps is shown."""
    if policy.all_or_nothing:
        return 0
    return policy.wrong_form_credit + (1 - policy.wrong_form_credit) * shown


def _without_slips(
    policy: Policy, final: Verdict, lacks: list[str], kept: float, shown: float
) -> Verdict:
    if not lacks:
        return final
    percent = min(int(100 * kept + 1e-9), max(MOST, 100 * policy.wrong_form_credit))
    reason = "only a part of the work is as asked" if shown else "the work is not shown as asked"
    if final.status is Status.WRONG_FORM and _percent(final) < percent:
        percent, reason = _percent(final), "that is the credit for this kind of wrong form"
    feedback = (
        *(item for item in final.feedback if item.kind != "score"),
        *(Feedback("form", lack) for lack in lacks),
        Feedback("score", f"This earns {percent:g}%: the language is right, but {reason}."),
    )
    score = points_for(percent, policy.points)
    return replace(final, status=Status.WRONG_FORM, score=score, feedback=feedback)


def _percent(verdict: Verdict) -> float:
    return round(100 * (verdict.score or 0) / verdict.points, 4) if verdict.points else 0


def _about_slips(
    hints: Hints, findings: Findings, text: str, language_is_right: bool
) -> list[Feedback]:
    lead = _RIGHT_LANGUAGE if language_is_right else ""
    if hints < Hints.LOCATE:
        return [Feedback("step", lead.strip() or "A step is wrong.")] if findings.slips else []
    feedback = []
    for slip in findings.slips[:_MOST_SLIPS_SHOWN]:
        advice = slip.fix if hints is Hints.FIX and slip.fix else slip.think
        place = None if slip.offset is None else Place.at(text, slip.offset)
        feedback.append(Feedback("step", f"{lead}{slip.where} {advice}".strip(), place))
        lead = ""
    if (more := len(findings.slips) - _MOST_SLIPS_SHOWN) > 0:
        these = "One more step is" if more == 1 else f"{more} more steps are"
        feedback.append(Feedback("step", f"{these} wrong."))
    named = dict.fromkeys(findings.mistakes)
    return [*feedback, *(Feedback("misconception", mistake) for mistake in named)]


def _credit(
    policy: Policy, final: Verdict, findings: Findings, kept: float, required: bool
) -> tuple[float, str]:
    if policy.all_or_nothing:
        return 0, "it is not all right, and this problem gives no partial credit"
    # Showing work must never earn less than the same final answer would alone.
    alone = policy.wrong_form_credit if required else 1
    percent = round(_percent(final) * alone, 4)
    reason = f"the final answer alone is worth {_percent(final):g}%"
    if alone < 1:
        reason += f", and without right work it keeps {100 * alone:g}% of that"
    if findings.steps:
        right = max(findings.steps - findings.lost, 0)
        share = right / findings.steps
        counted = f"{right:.3g} of {findings.steps:.3g} {findings.unit}"
        why = f"{counted} are right, each judged by your own work"
        limit, cause = min(findings.most, (kept, "a part of the work is not shown as asked"))
        if limit < share:
            share, why = limit, f"{why}, but {cause}"
        if 100 * share >= percent:
            percent, reason = int(100 * share + 1e-9), why
    if percent > MOST:
        return MOST, f"{reason}; a wrong answer earns at most {MOST}%"
    return percent, reason


def handed_back(final: Verdict, mistakes: Sequence[str] = ()) -> Verdict:
    """The verdict on an answer that is only what the problem gave."""
    if final.status in (Status.INVALID, Status.UNDECIDED):
        return final
    feedback = (
        *(Feedback("misconception", mistake) for mistake in mistakes),
        *(item for item in final.feedback if item.kind in ("counterexample", "note")),
        Feedback("form", "This is what the problem gave you. Carry out the construction on it."),
        Feedback("score", "This earns 0%: none of the construction has been done."),
    )
    status = Status.INCORRECT if final.status is Status.INCORRECT else Status.WRONG_FORM
    return replace(final, status=status, score=0, feedback=feedback)
