"""A question that only a person can grade, such as a proof."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any, ClassVar, Self

from grader.automata import Budget, Description
from grader.kinds.common import givens
from grader.kinds.common.short_answer import KIND_KEYS, Said, ShortAnswer
from grader.kinds.common.solution import Solution, Step
from grader.kinds.common.task import Context, LintError, Statement
from grader.marking import Policy, Status, Verdict
from grader.marking.verdict import RubricItem, write_rubric
from grader.notation import Syntax, read
from grader.notation.validation import Schema, read_record, text
from grader.prompts import faults_in_markup, plain_prompt


@dataclass(frozen=True, kw_only=True)
class Manual(ShortAnswer[str]):
    """Any text is an answer. `solution` and `rubric` are the instructor's, for the answer key."""

    name: ClassVar[str] = "manual"
    position: ClassVar[int] = 27
    keys: ClassVar[Schema] = {**KIND_KEYS, "given": givens.texts, "solution": text}
    is_manual: ClassVar[bool] = True
    has_words: ClassVar[bool] = False

    given: tuple[Description, ...] = ()
    solution: str = ""
    rubric: tuple[RubricItem, ...] = ()

    @classmethod
    def exercise_name(cls) -> None:
        return None

    @classmethod
    def load(cls, keys: Mapping[str, Any], context: Context) -> Self:
        shown = givens.read_shown("given", _few(keys.get("given", ())), context)
        for fault in faults_in_markup(keys.get("solution", "")):
            context.warn("solution", f"in the solution, {fault}")
        return cls(
            alphabet=context.alphabet,
            syntax=context.syntax,
            given=shown,
            solution=keys.get("solution", "").strip(),
            rubric=keys.get("rubric", ()),
        )

    @classmethod
    def restore(cls, record: Any, alphabet: str, syntax: Syntax, budget: Budget) -> Self:
        texts = _few(read_record(record, {"given": givens.texts})["given"])
        given = tuple(read(one, alphabet, syntax).description for one in texts)
        return cls(alphabet=alphabet, syntax=syntax, given=given)

    def dump(
        self, policy: Policy, *, sealed: bool, words: int, warn: Callable[[str], None]
    ) -> dict[str, Any]:
        given = [givens.for_pack(one, self.alphabet, self.syntax) for one in self.given]
        return {"kind": self.name, "given": given}

    def statement(self) -> Statement:
        return Statement(
            asked="your answer in your own words, for a person to grade",
            editor="text",
            givens=givens.titled(self.given),
            checked_at_grading=True,
        )

    def read(self, text: str, budget: Budget) -> Said[str]:
        return Said(text, notation="text")

    def judge(self, value: str, policy: Policy) -> Verdict:
        return Verdict(status=Status.UNDECIDED, score=None, points=policy.points, by_hand=True)

    def solve(self, budget: Budget) -> Solution:
        steps = [Step("Rubric", "", write_rubric(self.rubric))] if self.rubric else []
        note = "" if self.solution else "The set has none. A person grades this problem."
        steps.append(Step("Solution", note, self.solution, is_markdown=True))
        return Solution(steps, None, plain_prompt(self.solution, self.alphabet))


def _few(texts: tuple[str, ...]) -> tuple[str, ...]:
    if len(texts) > givens.MOST_GIVENS:
        message = f"a manual problem shows at most {givens.MOST_GIVENS} givens, not {len(texts)}."
        raise LintError(("given", message))
    return texts


KIND = Manual
