"""What a plain problem shows beside its prompt, and the verdict on handing that back."""

from dataclasses import replace
from typing import Any, NamedTuple

from grader.automata import Budget, Description, Machine, Regex
from grader.automata.constructions.nfas import same_shape
from grader.kinds.common import givens
from grader.marking import Feedback, Policy, Status, Verdict
from grader.marking.readings import as_read
from grader.notation import Reading, Syntax, read, write_regex
from grader.notation.validation import Schema, flag, list_of, read_record, text

_PACKED_KEYS: Schema = {"given": list_of(text, givens.MOST_GIVENS), "given_is_reference": flag}
_HANDED_BACK = (
    Feedback("form", "This is what the problem gave you, with at most the names changed."),
    Feedback("score", "This earns 0%: handing back what was given answers nothing."),
)
_WAITS = Feedback("note", "Your own answer may be in the text beside it, so a person will look.")


class Shown(NamedTuple):
    """The regexes and machines that are given, and whether the one of them is the reference."""

    given: tuple[Description, ...] = ()
    is_reference: bool = False

    @classmethod
    def restore(cls, record: Any, alphabet: str, syntax: Syntax) -> "Shown":
        keys = read_record(record, _PACKED_KEYS, optional=_PACKED_KEYS)
        given = tuple(read(one, alphabet, syntax).description for one in keys.get("given", ()))
        return cls(given, keys.get("given_is_reference", False))

    def dump(self, alphabet: str, syntax: Syntax) -> dict[str, Any]:
        texts = [givens.for_pack(one, alphabet, syntax) for one in self.given]
        return {"given": texts, "given_is_reference": self.is_reference} if texts else {}

    def includes(self, answer: Description, alphabet: str, budget: Budget) -> bool:
        """Whether an answer is a given, under any names and with any needless brackets.

        Leaving out states that cannot be reached is a change, since it may be all that is asked.
        """
        if not isinstance(answer, Machine):
            regexes = [_text(x, alphabet) for x in self.given if isinstance(x, Regex)]
            return bool(regexes) and _text(answer, alphabet) in regexes
        return any(isinstance(x, Machine) and same_shape(answer, x, budget) for x in self.given)


def _text(regex: Regex, alphabet: str) -> str:
    return write_regex(regex, alphabet).replace(" ", "")


def handed_back(answer: Reading, marked: Verdict, policy: Policy) -> Verdict:
    """The verdict on a copy of a given, from the one that any other such answer would get."""
    from grader.notation.steps.sentences import may_hold_steps  # most sets need no steps

    is_wrong = marked.status is Status.INCORRECT
    words = [item for item in marked.feedback if item.kind == "counterexample"]
    verdict = replace(
        marked,
        status=Status.INCORRECT if is_wrong else Status.WRONG_FORM,
        score=0,
        feedback=(*words, *_HANDED_BACK),
        flags=(),
    )
    if may_hold_steps(answer.explanation):
        doubt = "Only a copy of the given was read. Look for an answer in the text beside it."
        feedback = (*words, _HANDED_BACK[0], _WAITS)
        verdict = replace(verdict, by_hand=True, feedback=feedback, flags=(doubt,))
    return as_read(verdict, answer, policy)
