"""What the kinds whose answers are words share: reading, waiting, and givens in a pack."""

from abc import abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from grader.automata import Budget, Description
from grader.kinds.common import givens
from grader.kinds.common.short_answer import Said, ShortAnswer, V
from grader.kinds.common.task import Given
from grader.marking import Feedback, Policy, Status, Verdict
from grader.marking.readings import waiting
from grader.notation import EmptyError, NotationError, Source, Syntax, read, shorten, show_word
from grader.notation.validation import list_of, read_record, text
from grader.notation.words.clauses import explanation
from grader.notation.words.doubts import weigh_prose
from grader.notation.words.spelling import needs_quotes
from grader.notation.words.tokens import Token
from grader.notation.words.unwrapping import open_words

_UNSURE = Feedback("note", "The grader may have misread this, so a person will grade it.")


@dataclass(frozen=True, kw_only=True)
class WordAnswer(ShortAnswer[V]):
    """A short answer that is made of words over the alphabet, about what is `given`."""

    given: tuple[Description, ...]

    @abstractmethod
    def read_source(self, source: Source) -> tuple[V, list[Token]]:
        """Give what an unwrapped answer says, and its prose. Raises NotationError."""

    def read(self, text: str, budget: Budget) -> Said[V]:
        source = open_words(text, self.alphabet, budget)
        value, prose = self.read_source(source)
        weigh_prose(source, prose)
        return Said(value, tuple(source.notes), explanation(source, prose))

    def mark(self, answer: Said[V], policy: Policy) -> Verdict:
        """No points are lost on a guess: such an answer waits."""
        is_sure = not any(note.doubtful for note in answer.notes)
        verdict = super().mark(answer, policy)
        if is_sure or verdict.status in (Status.CORRECT, Status.UNDECIDED):
            return verdict
        feedback = (*(item for item in verdict.feedback if item.kind != "score"), _UNSURE)
        return replace(verdict, by_hand=True, feedback=feedback, mistake=None)

    def mark_unreadable(self, text: str, error: NotationError, policy: Policy) -> Verdict:
        """One stray word may be a whole answer here, so all that does not give up waits."""
        verdict = super().mark_unreadable(text, error, policy)
        if verdict.by_hand or isinstance(error, EmptyError):
            return verdict
        return waiting(verdict, error)

    @property
    def spelling(self) -> str:
        """How to write a word, as a sentence of the instruction."""
        if needs_quotes(self.alphabet) or "Λ" in self.alphabet:
            return 'Put each word in quotes, and write "" for the empty word.'
        return "Write Λ for the empty word."

    def shown(self) -> tuple[Given, ...]:
        return givens.titled(self.given)

    def dump_given(self) -> dict[str, Any]:
        texts = [givens.for_pack(one, self.alphabet, self.syntax) for one in self.given]
        return {"kind": self.name, "given": texts}


def restore_given(record: Any, alphabet: str, syntax: Syntax) -> tuple[Description, ...]:
    texts = read_record(record, {"given": list_of(text, givens.MOST_GIVENS)})["given"]
    return tuple(read(one, alphabet, syntax).description for one in texts)


def named(word: str) -> str:
    """A student's word, as a message shows it."""
    return show_word(shorten(word))


def in_prose(words: Sequence[str]) -> str:
    """List words as a sentence does."""
    *others, last = map(named, words)
    return f"{', '.join(others)} and {last}" if others else last


def counted(number: int, noun: str) -> str:
    return f"{number} {noun}{'' if number == 1 else 's'}"
