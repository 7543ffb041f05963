"""Marks one answer: read it, compare its language, then check its form."""

from collections.abc import Sequence
from dataclasses import replace

from grader.automata import (
    Budget,
    BudgetError,
    Comparison,
    Description,
    Machine,
    compare,
    to_nfa,
)
from grader.marking.other_syntax import explain, right_in_other_syntax
from grader.marking.verdict import Feedback, Status, Verdict, points_for
from grader.notation import NotationError, Note, read, show_word
from grader.problems import Problem


def mark_language(problem: Problem, answer: str, *, verdicts_only: bool) -> Verdict:
    try:
        reading = read(answer, problem.alphabet, problem.syntax)
    except NotationError as error:
        return _with_other_syntax(unreadable(problem, error), problem, answer, None)
    verdict = with_notes(_judge(problem, reading.description, verdicts_only), reading.notes)
    if reading.as_text is not None:
        verdict = replace(verdict, read_as=reading.as_text)
    if not verdicts_only and isinstance(machine := reading.description, Machine):
        shown = None if verdict.status is Status.CORRECT else machine
        verdict = replace(verdict, machine=shown, names=machine.names, places=reading.places)
    if verdict.status is Status.INCORRECT and reading.notation in ("regex", "edges"):
        return _with_other_syntax(verdict, problem, answer, reading.description)
    return verdict


def unreadable(problem: Problem, error: NotationError) -> Verdict:
    feedback = (Feedback("syntax", error.message, error.place),)
    return Verdict(status=Status.INVALID, score=0, points=problem.points, feedback=feedback)


def undecided(problem: Problem, error: BudgetError) -> Verdict:
    text = f"This answer could not be checked, because {error}. It has no score yet."
    return Verdict(
        status=Status.UNDECIDED,
        score=None,
        points=problem.points,
        feedback=(Feedback("note", text),),
        flags=(f"Undecided: {error}. Grade it by hand, or raise the problem's budget.",),
    )


def _judge(problem: Problem, answer: Description, verdicts_only: bool) -> Verdict:
    budget = Budget(problem.budget)
    try:
        faults = problem.form.faults(answer, budget)
        comparison = compare(problem.reference, to_nfa(answer, problem.alphabet, budget), budget)
    except BudgetError as error:
        return undecided(problem, error)
    if comparison.equivalent and not faults:
        return Verdict(status=Status.CORRECT, score=problem.points, points=problem.points)
    form = [Feedback("form", fault.text) for fault in faults]
    if comparison.equivalent:
        percent = 100 * problem.form_credit(faults)
        feedback = (
            Feedback("form", "The language is right, but the form is not."),
            *form,
            Feedback("score", f"This earns {percent:g}%, the credit for this kind of wrong form."),
        )
        score = points_for(percent, problem.points)
        return Verdict(
            status=Status.WRONG_FORM, score=score, points=problem.points, feedback=feedback
        )
    verdict = Verdict(
        status=Status.INCORRECT,
        score=0,
        points=problem.points,
        wrongly_accepted=comparison.wrongly_accepted,
        wrongly_rejected=comparison.wrongly_rejected,
        feedback=(*(_counterexamples(comparison) if problem.hints else ()), *form),
    )
    if verdicts_only:
        return verdict
    from grader.marking.wrong import assess  # right answers do not wait for this import

    return assess(problem, answer, comparison, faults, verdict)


def counterexample(word: str, *, wanted: bool) -> Feedback:
    does, should = ("rejects", "accept") if wanted else ("accepts", "reject")
    text = f"Your answer {does} {show_word(word)}, but should {should} it."
    return Feedback("counterexample", text, word=word)


def _counterexamples(comparison: Comparison) -> list[Feedback]:
    directions = (comparison.wrongly_accepted, False), (comparison.wrongly_rejected, True)
    feedback = [counterexample(w, wanted=wanted) for w, wanted in directions if w is not None]
    if not comparison.complete:
        text = "The work limit ended the search here, so it may be wrong the other way too."
        feedback.append(Feedback("note", text))
    return feedback


def with_notes(verdict: Verdict, notes: Sequence[Note]) -> Verdict:
    if not notes:
        return verdict
    # A doubtful reading matters to the instructor only if it may have cost points.
    doubts = [] if verdict.status is Status.CORRECT else [n for n in notes if n.doubtful]
    return replace(
        verdict,
        feedback=(*verdict.feedback, *(Feedback("note", note.text) for note in notes)),
        flags=(*verdict.flags, *(f"Check how it was read. {note.text}" for note in doubts)),
    )


def _with_other_syntax(
    verdict: Verdict, problem: Problem, answer: str, was_read: Description | None
) -> Verdict:
    budget = Budget(problem.budget)
    if not right_in_other_syntax(problem.reference, answer, problem.syntax, was_read, budget):
        return verdict
    feedback, flag = explain(problem.syntax)
    return replace(verdict, feedback=(*verdict.feedback, feedback), flags=(*verdict.flags, flag))
