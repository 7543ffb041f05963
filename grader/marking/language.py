"""Marks a regex or a machine: compares its language with the goal's, then checks its form."""

from collections.abc import Sequence
from dataclasses import replace

from grader.automata import Budget, BudgetError, Comparison, Description, Machine, compare, to_nfa
from grader.marking.assessment import assess
from grader.marking.goal import Goal
from grader.marking.hints.counterexamples import counterexample
from grader.marking.other_syntax import explain, right_in_other_syntax
from grader.marking.policy import Policy
from grader.marking.verdict import Feedback, Status, Verdict, points_for, undecided, unreadable
from grader.notation import NotationError, Note, Reading, read


def mark_reading(goal: Goal, reading: Reading, policy: Policy) -> Verdict:
    """Mark an answer that has been read, and say how it was read."""
    verdict = with_notes(_mark_description(goal, reading.description, policy), reading.notes)
    if reading.as_text is not None:
        verdict = replace(verdict, read_as=reading.as_text)
    if not policy.verdicts_only and isinstance(machine := reading.description, Machine):
        shown = None if verdict.status is Status.CORRECT else machine
        verdict = replace(verdict, machine=shown, names=machine.names, places=reading.places)
    if verdict.status is Status.INCORRECT and reading.notation in ("regex", "edges"):
        return _with_other_syntax(verdict, goal, reading.text, reading.description, policy)
    return verdict


def mark_unreadable(goal: Goal, text: str, error: NotationError, policy: Policy) -> Verdict:
    """Say why a text cannot be read, and whether it would be right in the other syntax."""
    return _with_other_syntax(unreadable(error, policy.points), goal, text, None, policy)


def mark_text(goal: Goal, text: str, policy: Policy) -> Verdict:
    """Read a text as a regex or a machine, and mark it."""
    try:
        reading = read(text, goal.alphabet, goal.syntax)
    except NotationError as error:
        return mark_unreadable(goal, text, error, policy)
    return mark_reading(goal, reading, policy)


def with_notes(verdict: Verdict, notes: Sequence[Note]) -> Verdict:
    """Add the notes on how an answer was read, and flag the doubtful ones."""
    if not notes:
        return verdict
    # A doubtful reading matters to the instructor only if it may have cost points.
    doubts = [] if verdict.status is Status.CORRECT else [n for n in notes if n.doubtful]
    return replace(
        verdict,
        feedback=(*verdict.feedback, *(Feedback("note", note.text) for note in notes)),
        flags=(*verdict.flags, *(f"Check how it was read. {note.text}" for note in doubts)),
    )


def _mark_description(goal: Goal, answer: Description, policy: Policy) -> Verdict:
    budget, points = Budget(policy.budget), policy.points
    try:
        faults = goal.form.faults(answer, budget)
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
    budget = Budget(policy.budget)
    if not right_in_other_syntax(goal.reference, text, goal.syntax, was_read, budget):
        return verdict
    feedback, flag = explain(goal.syntax)
    return replace(verdict, feedback=(*verdict.feedback, feedback), flags=(*verdict.flags, flag))
