"""Marks an answer against a seal, saying only what grading would say too.

An answer that fits the hash is itself a reference, so it is then marked in the usual way. Of any
other, all that is known is that it is wrong, its form, and the labelled words that it gets wrong.
"""

from collections.abc import Iterable
from contextlib import suppress
from dataclasses import dataclass

from grader.automata import NFA, Budget, BudgetError, Description, minimal_fa, to_nfa
from grader.kinds.common.keys import Examples
from grader.kinds.language.seal import Seal
from grader.marking import Feedback, Form, Goal, Hints, Policy, Status, Verdict, unreadable
from grader.marking.hints.counterexamples import counterexample, explained
from grader.marking.language import mark_reading, mark_text
from grader.notation import NotationError, Reading, Syntax, read

_NO_WORD = (
    "The language is not right, though it is right on every word that this pack lists. "
    "Try longer words by hand."
)


@dataclass(frozen=True, slots=True)
class SealCheck:
    """Marks answers to one sealed problem. A score that depends on the reference is None."""

    seal: Seal
    alphabet: str
    syntax: Syntax
    form: Form
    examples: Examples
    policy: Policy

    def mark(self, answer: Reading) -> Verdict:
        try:
            nfa = self._compile(answer.description)
            if self._fits(nfa):
                return mark_reading(Goal(nfa, self.form, self.syntax), answer, self.policy)
            verdict = self._incorrect(answer, nfa)
        except BudgetError:
            return self._undecided()
        return self._by_other_syntax(answer.text, answer.description) or verdict

    def mark_unreadable(self, text: str, error: NotationError) -> Verdict:
        return self._by_other_syntax(text, None) or unreadable(error, self.policy.points)

    def _by_other_syntax(self, text: str, was_read: Description | None) -> Verdict | None:
        """Mark a text as grading would, if it is right in the other syntax and so a reference."""
        with suppress(NotationError, BudgetError):
            other = read(text, self.alphabet, self.syntax.other).description
            if other != was_read and self._fits(nfa := self._compile(other)):
                return mark_text(Goal(nfa, self.form, self.syntax), text, self.policy)
        return None

    def _compile(self, description: Description) -> NFA:
        return to_nfa(description, self.alphabet, Budget(self.policy.budget))

    def _fits(self, nfa: NFA) -> bool:
        """Whether the language is the sealed one. Raises BudgetError if nothing can be said."""
        seal, budget = self.seal, Budget(self.policy.budget)
        inside = *seal.accepted, *self.examples.accepts
        outside = *seal.rejected, *self.examples.rejects
        # The words come first, as they are cheap.
        for words, wanted in (inside, True), (outside, False):
            if _first_wrong(nfa, words, wanted, budget) is not None:
                return False
        if seal.scrypt is None:
            raise BudgetError(self.policy.budget)
        return seal.scrypt.digest(minimal_fa(nfa, budget)) == seal.digest

    def _incorrect(self, reading: Reading, nfa: NFA) -> Verdict:
        answer, policy = reading.description, self.policy
        budget = Budget(policy.budget)
        shortest: list[str | None] = []
        feedback = []
        for labelled, examples, wanted in (
            (self.seal.rejected, self.examples.rejects, False),
            (self.seal.accepted, self.examples.accepts, True),
        ):
            shortest.append(word := _first_wrong(nfa, labelled, wanted, budget))
            if word is None:
                # An example from the prompt makes a hint, but it need not be the shortest word.
                word = _first_wrong(nfa, examples, wanted, budget)
            if word is not None and policy.hints is not Hints.NONE:
                item, share = counterexample(word, wanted=wanted), Budget(policy.budget // 50)
                feedback.append(
                    explained(item, answer, self.alphabet, self.syntax, share, accepted=not wanted)
                )
        if not feedback:
            text = "The language is not right." if policy.hints is Hints.NONE else _NO_WORD
            feedback.append(Feedback("note", text))
        feedback += [Feedback("form", fault.text) for fault in self.form.faults(answer, budget)]
        feedback += [Feedback("note", note.text) for note in reading.notes]
        return Verdict(
            status=Status.INCORRECT,
            score=0 if policy.all_or_nothing else None,
            points=policy.points,
            wrongly_accepted=shortest[0],
            wrongly_rejected=shortest[1],
            feedback=tuple(feedback),
            read_as=reading.as_text,
            sealed=True,
        )

    def _undecided(self) -> Verdict:
        if self.seal.scrypt is None:
            cause = (
                "This problem's FA is too large for a pack, which therefore holds only some words."
            )
        else:
            cause = "Your answer's FA is too large to check against a sealed pack."
        note = Feedback("note", f"{cause} No mistake was found, and grading may settle it.")
        points = self.policy.points
        return Verdict(status=Status.UNDECIDED, score=None, points=points, feedback=(note,))


def _first_wrong(nfa: NFA, words: Iterable[str], wanted: bool, budget: Budget) -> str | None:
    for word in words:
        states = nfa.start
        for letter in word:
            budget.spend(1 + states.bit_count())
            states = nfa.step(states, nfa.alphabet.index(letter))
        if bool(states & nfa.final) != wanted:
            return word
    return None
