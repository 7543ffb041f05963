"""Marks a regex or a machine: compares its language with the goal's, then checks its form."""

from dataclasses import replace

from grader.automata import Budget, BudgetError, Comparison, Description, Machine, compare, to_nfa
from grader.marking.assessment import assess
from grader.marking.goal import Goal
from grader.marking.hints.counterexamples import counterexample
from grader.marking.other_syntax import (
    AS_SEARCH,
    CALLED,
    as_search,
    explain,
    has_language,
    read_in_other_syntax,
)
from grader.marking.policy import Policy
from grader.marking.readings import as_read, unread
from grader.marking.verdict import Feedback, Status, Verdict, points_for, undecided
from grader.notation import NotationError, Note, Reading, read


def mark_reading(goal: Goal, reading: Reading, policy: Policy) -> Verdict:
    """Mark an answer that has been read, and say how it was read."""
    verdict = _mark_as_read(goal, reading, policy)
    if verdict.status is Status.CORRECT or reading.notation not in ("regex", "named", "edges"):
        return verdict
    if verdict.status is Status.INCORRECT or reading.slip:
        verdict = _with_other_syntax(verdict, goal, reading.text, reading.description, policy)
    # A search finds every word that the whole match does, so it cannot mend a wrongly accepted one.
    only_misses = verdict.status is Status.INCORRECT and verdict.wrongly_accepted is None
    search = as_search(reading, goal.syntax) if only_misses else None
    if search and has_language(goal.reference, search, Budget(policy.budget)):
        return _remarked(verdict, *AS_SEARCH)
    return verdict


def _remarked(verdict: Verdict, feedback: Feedback, flag: str) -> Verdict:
    return replace(verdict, feedback=(*verdict.feedback, feedback), flags=(*verdict.flags, flag))


def _mark_as_read(goal: Goal, reading: Reading, policy: Policy) -> Verdict:
    verdict = _mark_description(goal, reading, policy)
    if not policy.verdicts_only and isinstance(machine := reading.description, Machine):
        shown = None if verdict.status is Status.CORRECT else machine
        verdict = replace(verdict, machine=shown, names=machine.names, places=reading.places)
    return as_read(verdict, reading, policy)


def mark_unreadable(goal: Goal, text: str, error: NotationError, policy: Policy) -> Verdict:
    """Say why a text cannot be read, and whether it would be right in the other syntax."""
    verdict = unread(text, goal.alphabet, error, policy.points)
    return _with_other_syntax(verdict, goal, text, None, policy)


def mark_text(goal: Goal, text: str, policy: Policy) -> Verdict:
    """Read a text as a regex or a machine, and mark it."""
    try:
        reading = read(text, goal.alphabet, goal.syntax)
    except NotationError as error:
        return mark_unreadable(goal, text, error, policy)
    return mark_reading(goal, reading, policy)


def _mark_description(goal: Goal, reading: Reading, policy: Policy) -> Verdict:
    answer, budget, points = reading.description, Budget(policy.budget), policy.points
    try:
        faults = goal.form.faults_as_read(reading, budget)
        comparison = compare(goal.reference, to_nfa(answer, goal.alphabet, budget), budget)
    except BudgetError as error:
        return undecided(error, points)
    if comparison.equivalent and not faults:
        return Verdict(status=Status.CORRECT, score=points, points=points)
    form = [Feedback("form", fault.text) for fault in faults]
    if comparison.equivalent:
        percent = 100 * policy.form_credit(faults)
        feedback = (
            Feedback("form", "The language is right, but the form is not."),
            *form,
            Feedback("score", f"This earns {percent:g}%, the credit for this kind of wrong form."),
        )
        score = points_for(percent, points)
        return Verdict(status=Status.WRONG_FORM, score=score, points=points, feedback=feedback)
    verdict = Verdict(
        status=Status.INCORRECT,
        score=0,
        points=points,
        wrongly_accepted=comparison.wrongly_accepted,
        wrongly_rejected=comparison.wrongly_rejected,
        feedback=(*(_counterexamples(comparison) if policy.hints else ()), *form),
    )
    if policy.verdicts_only:
        return verdict
    return assess(goal, policy, answer, comparison, faults, verdict)


def _counterexamples(comparison: Comparison) -> list[Feedback]:
    directions = (comparison.wrongly_accepted, False), (comparison.wrongly_rejected, True)
    feedback = [counterexample(w, wanted=wanted) for w, wanted in directions if w is not None]
    if not comparison.complete:
        text = "The work limit ended the search here, so it may be wrong the other way too."
        feedback.append(Feedback("note", text))
    return feedback


def _with_other_syntax(
    verdict: Verdict, goal: Goal, text: str, was_read: Description | None, policy: Policy
) -> Verdict:
    """Tell of a text that is right in the other syntax, or mark it so if either one will do."""
    other = read_in_other_syntax(text, goal.alphabet, goal.syntax, goal.form, was_read)
    if other is None:
        return verdict
    is_right = has_language(goal.reference, other.description, Budget(policy.budget))
    if policy.either_syntax and (is_right or was_read is None):
        note = Note(f"It was read in {CALLED[goal.syntax.other]}, which this problem accepts too.")
        other = replace(other, notes=(*other.notes, note))
        return _mark_as_read(goal._replace(syntax=goal.syntax.other), other, policy)
    if not is_right:
        return verdict
    return _remarked(verdict, *explain(goal.syntax))
