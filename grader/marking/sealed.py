"""Marks an answer against a seal, saying only what grading would say too.

An answer that fits the hash is itself a reference, so it is then marked in the usual way. Of any
other, all that is known is that it is wrong, its form, and the labelled words that it gets wrong.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import replace

from grader.automata import NFA, Budget, BudgetError, Machine, minimal_fa, to_nfa
from grader.marking.judge import counterexample, unreadable
from grader.marking.marker import mark
from grader.marking.verdict import Feedback, Status, Verdict
from grader.notation import NotationError, Reading, is_blank, read
from grader.problems import Hints, Problem
from grader.problems.pack import Seal

_NO_WORD = (
    "The language is not right, though it is right on every word that this pack lists. "
    "Try longer words by hand."
)
_TOO_LARGE = {
    False: "Your answer's FA is too large to check against a sealed pack.",
    True: "This problem's FA is too large for a pack, which therefore holds only some words.",
}


def mark_sealed(problem: Problem, seal: Seal | None, answer: str) -> Verdict:
    """With no seal this is `mark`. A score that depends on the reference is None."""
    if seal is None or is_blank(answer, problem.alphabet):
        return mark(problem, answer)
    reading = None
    try:
        reading = read(answer, problem.alphabet, problem.syntax)
    except NotationError as error:
        verdict = unreadable(problem, error)
    else:
        try:
            nfa = to_nfa(reading.description, problem.alphabet, Budget(problem.budget))
            if _fits(problem, seal, nfa):
                return mark(replace(problem, reference=nfa), answer)
            verdict = _incorrect(problem, seal, reading, nfa)
        except BudgetError:
            return _undecided(problem, seal)
    # What is right in the other syntax is a reference too, and grading tells the student so.
    with suppress(NotationError, BudgetError):
        other = read(answer, problem.alphabet, problem.syntax.other).description
        if reading is None or other != reading.description:
            nfa = to_nfa(other, problem.alphabet, Budget(problem.budget))
            if _fits(problem, seal, nfa):
                return mark(replace(problem, reference=nfa), answer)
    return verdict


def _fits(problem: Problem, seal: Seal, nfa: NFA) -> bool:
    """The words come first, as they are cheap. Raises BudgetError if nothing can be said."""
    budget = Budget(problem.budget)
    sides = ((*seal.accepted, *problem.accepts), True), ((*seal.rejected, *problem.rejects), False)
    if any(_first_wrong(nfa, words, label, budget) is not None for words, label in sides):
        return False
    if seal.scrypt is None:
        raise BudgetError(problem.budget)
    return seal.scrypt.digest(minimal_fa(nfa, budget)) == seal.digest


def _first_wrong(nfa: NFA, words: Iterable[str], accepted: bool, budget: Budget) -> str | None:
    for word in words:
        states = nfa.start
        for letter in word:
            budget.spend(1 + states.bit_count())
            states = nfa.step(states, nfa.alphabet.index(letter))
        if bool(states & nfa.final) != accepted:
            return word
    return None


def _incorrect(problem: Problem, seal: Seal, reading: Reading, nfa: NFA) -> Verdict:
    from grader.marking.hints.counterexamples import explained  # right answers skip this import

    answer, budget = reading.description, Budget(problem.budget)
    shortest: list[str | None] = []
    feedback = []
    for labelled, examples, label in (
        (seal.rejected, problem.rejects, False),
        (seal.accepted, problem.accepts, True),
    ):
        # An example from the prompt makes a hint, but it need not be the shortest such word.
        shortest.append(word := _first_wrong(nfa, labelled, label, budget))
        word = _first_wrong(nfa, examples, label, budget) if word is None else word
        if word is not None and problem.hints is not Hints.NONE:
            item = counterexample(word, wanted=label)
            # A regex has no run, but it can show how it splits a word that it accepts.
            if isinstance(answer, Machine) or not label:
                item = explained(problem, answer, item, problem.budget // 50)
            feedback.append(item)
    if not feedback:
        text = "The language is not right." if problem.hints is Hints.NONE else _NO_WORD
        feedback.append(Feedback("note", text))
    faults = problem.form.faults(answer, budget)
    return Verdict(
        status=Status.INCORRECT,
        score=0 if problem.all_or_nothing else None,
        points=problem.points,
        wrongly_accepted=shortest[0],
        wrongly_rejected=shortest[1],
        feedback=(
            *feedback,
            *(Feedback("form", fault.text) for fault in faults),
            *(Feedback("note", note.text) for note in reading.notes),
        ),
        read_as=reading.as_text,
    )


def _undecided(problem: Problem, seal: Seal) -> Verdict:
    text = f"{_TOO_LARGE[seal.scrypt is None]} No mistake was found, and grading may settle it."
    feedback = (Feedback("note", text),)
    return Verdict(status=Status.UNDECIDED, score=None, points=problem.points, feedback=feedback)
