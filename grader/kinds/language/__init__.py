"""The plain problem: write a regex or a machine for a language."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, ClassVar, Self

from grader.automata import NFA, Budget, Description
from grader.kinds.common.givens import titled
from grader.kinds.common.keys import EXAMPLE_KEYS, FORM_KEYS, Examples, dump_form, restore_form
from grader.kinds.common.languages import LANGUAGE_KEYS, load_language
from grader.kinds.common.registry import all_kinds, naming_key
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver
from grader.kinds.common.task import Context, LintError, Statement
from grader.kinds.language import lint, packing
from grader.kinds.language.exercises import draw_described_language
from grader.kinds.language.given import Shown, handed_back
from grader.kinds.language.seal import Seal
from grader.kinds.language.sealed import SealCheck
from grader.kinds.language.solution import find_solution, solve_language
from grader.kinds.language.unwritten import filled_in, waiting_for_rest
from grader.marking import Form, Goal, Policy, Status, Verdict
from grader.marking.language import mark_reading, mark_unreadable
from grader.notation import NotationError, Reading, Syntax, find_answer, show_alphabet
from grader.notation.validation import Schema


@dataclass(frozen=True, kw_only=True)
class Language:
    """A `Task` whose answer must have the language of `reference`, which a pack may have sealed.

    `written` is the reference as a regex or a machine, which only the answer key uses. It
    `is_model_answer` if the instructor wrote it as one, and not as a `language` or a `given`.
    """

    name: ClassVar[str] = "language"
    synonyms: ClassVar[tuple[str, ...]] = ()
    position: ClassVar[int] = 12
    keys: ClassVar[Schema] = {**LANGUAGE_KEYS, **FORM_KEYS, **EXAMPLE_KEYS}
    why_not_sealed: ClassVar[str | None] = None
    is_manual: ClassVar[bool] = False
    has_words: ClassVar[bool] = True

    alphabet: str
    syntax: Syntax
    form: Form
    examples: Examples
    reference: NFA | Seal
    shown: Shown = field(default_factory=Shown)
    written: Description | None = None
    is_model_answer: bool = False

    @classmethod
    def exercise_name(cls) -> str:
        return "describe"

    @classmethod
    def why_not_key(cls, key: str) -> str:
        kind = next(kind for kind in all_kinds() if key in kind.keys)
        naming = naming_key(kind.keys)
        return f'{key} needs a {naming}, like {naming} = "{kind.name}".'

    @classmethod
    def load(cls, keys: Mapping[str, Any], context: Context) -> Self:
        answer = keys.get("answer", "fa" if keys.get("minimal") else "any")
        form = Form(
            answer=answer,
            partial=keys.get("partial", False) and answer == "fa",
            max_states=keys.get("max_states"),
            minimal=keys.get("minimal", False),
        )
        if faults := list(lint.key_faults(keys, form)):
            raise LintError(*faults)
        named = load_language(keys, context)
        examples = Examples.load(keys, context.alphabet)
        faults = [*examples.faults(named.nfa), *lint.form_faults(named, form, context)]
        if faults:
            raise LintError(*faults)
        return cls(
            alphabet=context.alphabet,
            syntax=context.syntax,
            form=form,
            examples=examples,
            reference=named.nfa,
            shown=Shown(named.given, named.public),
            written=named.written,
            is_model_answer=named.key in lint.ANSWER_KEYS,
        )

    @classmethod
    def restore(cls, record: Any, alphabet: str, syntax: Syntax, budget: Budget) -> Self:
        return cls(
            alphabet=alphabet,
            syntax=syntax,
            form=restore_form(record),
            examples=Examples.restore(record, alphabet),
            reference=packing.restore_reference(record, alphabet, budget),
            shown=Shown.restore(record, alphabet, syntax),
        )

    def dump(
        self, policy: Policy, *, sealed: bool, words: int, warn: Callable[[str], None]
    ) -> dict[str, Any]:
        record = dump_form(self.form) | self.examples.dump()
        record |= self.shown.dump(self.alphabet, self.syntax)
        if isinstance(self.reference, Seal):
            return record | {"seal": self.reference.dump()}
        return record | packing.dump_reference(self.reference, policy, sealed, words, warn)

    @classmethod
    def draw(cls, sampler: Sampler) -> dict[str, Any] | None:
        return draw_described_language(sampler)

    def statement(self) -> Statement:
        is_posix = self.syntax is Syntax.POSIX and not self.form.wants_machine
        syntax = ", in POSIX syntax" if is_posix else ""
        return Statement(
            form=self.form,
            asked=f"{self.form}, over {show_alphabet(self.alphabet)}{syntax}",
            editor=self.form.answer if self.form.answer in ("regex", "any") else "machine",
            examples=self.examples,
            givens=titled(self.shown.given),
        )

    def read(self, text: str, budget: Budget) -> Reading:
        reading = find_answer(text, self.alphabet, self.syntax, self.form.wants_machine)
        return filled_in(reading, self.form, self.alphabet)

    def mark(self, answer: Reading, policy: Policy) -> Verdict:
        if self.shown.includes(answer.description, self.alphabet, Budget(policy.budget)):
            marked = self._mark(replace(answer, notes=(), slip=None), policy)
            # Beside another reference, a given that is a right answer as it stands is one.
            if self.shown.is_reference or marked.status in (Status.INCORRECT, Status.WRONG_FORM):
                return handed_back(answer, marked, policy)
        return waiting_for_rest(self._mark(answer, policy), answer, self.form)

    def _mark(self, answer: Reading, policy: Policy) -> Verdict:
        if isinstance(self.reference, Seal):
            return self._sealed(self.reference, policy).mark(answer)
        return mark_reading(Goal(self.reference, self.form, self.syntax), answer, policy)

    def mark_unreadable(self, text: str, error: NotationError, policy: Policy) -> Verdict:
        if isinstance(self.reference, Seal):
            return self._sealed(self.reference, policy).mark_unreadable(text, error)
        return mark_unreadable(Goal(self.reference, self.form, self.syntax), text, error, policy)

    def solve(self, budget: Budget) -> Solution:
        if self.written is None:
            raise ValueError("a problem from a pack has no reference to solve it from")
        solver = Solver(self.alphabet, self.syntax, budget)
        if self.is_model_answer:
            return solve_language(self.written, self.form, solver)
        return find_solution(self.written, self.form, self.shown, solver)

    def _sealed(self, seal: Seal, policy: Policy) -> SealCheck:
        return SealCheck(seal, self.alphabet, self.syntax, self.form, self.examples, policy)


KIND = Language
