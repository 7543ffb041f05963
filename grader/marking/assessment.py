"""Gives an answer with the wrong language its hints and its partial credit.

Each search has a budget of its own, a fixed share of the problem's, so that running out in one
costs neither the verdict nor any other hint.
"""

from contextlib import suppress
from dataclasses import replace

from grader.automata import (
    Budget,
    BudgetError,
    Comparison,
    Description,
    Machine,
    Regex,
    to_nfa,
)
from grader.automata.canonical import renumber
from grader.marking import credit
from grader.marking.form import Fault
from grader.marking.goal import Goal
from grader.marking.hints import relations
from grader.marking.hints.counterexamples import explained, more_words
from grader.marking.hints.machine_repair import MachineSearch
from grader.marking.hints.reference import Checker, Reference, language_of, reference_for
from grader.marking.hints.regex_repair import repair_regex
from grader.marking.hints.repair import Repair
from grader.marking.hints.samples import can_read
from grader.marking.policy import Hints, Policy
from grader.marking.verdict import Feedback, Verdict, points_for

# What the problem's budget is divided by for each search.
_ONE_EDIT, _LANGUAGE, _TWO_EDITS, _WORDS = 5, 10, 20, 50

_CUT_SHORT = (
    "The partial credit may be too low: a work limit ended the search for it. "
    "Check the score, or raise the problem's budget."
)


def assess(
    goal: Goal,
    policy: Policy,
    answer: Description,
    comparison: Comparison,
    faults: list[Fault],
    verdict: Verdict,
) -> Verdict:
    """Add hints and a score to a `verdict` that has only its counterexamples and faults of form."""
    steps = policy.budget
    reference = reference_for(goal.reference, steps // _LANGUAGE)
    ordered, language = answer, None
    with suppress(BudgetError):
        budget = Budget(steps // _ONE_EDIT)
        ordered = renumber(answer, budget) if isinstance(answer, Machine) else answer
        language = language_of(to_nfa(ordered, goal.alphabet, budget), steps // _LANGUAGE)
    repair, searched = None, True
    if policy.hints >= Hints.LOCATE or not policy.all_or_nothing:
        repair, searched = _repair(goal, steps, ordered, reference, comparison)

    wrong = name = twist = overlap = None
    if language:
        wrong = relations.wrong_words(reference, language, steps // _LANGUAGE)
        name = relations.named(language, steps // _WORDS)
        twist = relations.mix_up(reference, language)
        if reference.language:
            overlap = credit.overlap_credit(language, reference.language, steps // _ONE_EDIT)

    shown = [item for item in verdict.feedback if item.kind == "counterexample"]
    feedback = [
        explained(
            item,
            answer,
            goal.alphabet,
            goal.syntax,
            Budget(steps // _WORDS),
            accepted=item.word == comparison.wrongly_accepted,
        )
        for item in shown
    ]
    exceptions = relations.exceptions(wrong)
    if wrong and shown and not (exceptions and policy.hints >= Hints.LOCATE):
        feedback += more_words(*wrong)
    if policy.hints >= Hints.LOCATE:
        feedback += list(relations.descriptions(name, wrong, twist))
        feedback += [] if exceptions else relations.relation(comparison)
        feedback += [_hint(repair, policy.hints)] if repair else []
    feedback += [item for item in verdict.feedback if item not in shown]

    percent, reason = credit.best(
        goal.alphabet, policy, ordered, language, faults, overlap, repair, reference.language
    )
    feedback.append(Feedback("score", f"This earns {percent:g}%: {reason}."))
    unsure = not policy.all_or_nothing and not repair and not (searched and overlap)
    return replace(
        verdict,
        score=points_for(percent, policy.points),
        feedback=tuple(feedback),
        flags=(*verdict.flags, _CUT_SHORT) if unsure else verdict.flags,
        language=language,
        described=(twist and twist[0]) or name or exceptions,
    )


def _repair(
    goal: Goal, steps: int, answer: Description, reference: Reference, comparison: Comparison
) -> tuple[Repair | None, bool]:
    """The best repair, and whether every single edit was tried."""
    labels = [e.label for e in answer.edges] if isinstance(answer, Machine) else [answer]
    if not all(can_read(label) for label in labels if isinstance(label, Regex)):
        return None, False
    checker, lacking = Checker(reference, comparison.words), comparison.wrongly_rejected or ""
    budget = Budget(steps // _ONE_EDIT)
    if isinstance(answer, Regex):
        try:
            return repair_regex(goal, answer, checker, lacking, budget), True
        except BudgetError:
            return None, False
    search, searched = MachineSearch(goal, answer, checker, lacking), False
    with suppress(BudgetError):
        repair, searched = search.search(1, budget), True
        return repair or search.search(2, Budget(steps // _TWO_EDITS)), searched
    return search.fallback, searched


def _hint(repair: Repair, hints: Hints) -> Feedback:
    edits = "One edit" if repair.edits == 1 else "Two edits"
    advice = repair.how if hints is Hints.FIX else repair.where
    return Feedback("repair", f"{edits} would make the language right: {advice}")
