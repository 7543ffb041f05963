"""Say whether two regexes or machines have one language, and give a word that shows it if not."""

from collections.abc import Callable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import product
from typing import Any, ClassVar, Self

from grader.automata import (
    DFA,
    NFA,
    Budget,
    BudgetError,
    Description,
    Machine,
    compare,
    minimal_fa,
    to_nfa,
)
from grader.automata.drawn import as_machine
from grader.kinds.common import givens
from grader.kinds.common.compiling import reference_budget
from grader.kinds.common.drawn_languages import draw_regex
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.short_answer import KIND_KEYS, partly_right, right
from grader.kinds.common.solution import Solution, Step
from grader.kinds.common.task import Context, LintError, Statement
from grader.kinds.common.word_answers import WordAnswer, named, restore_given
from grader.marking import Feedback, Hints, Policy, Verdict
from grader.notation import Source, Syntax, write_table
from grader.notation.validation import BadValue, Schema
from grader.notation.words.equality import Equality, read_equality
from grader.notation.words.spelling import write_word
from grader.notation.words.tokens import Token

_VERDICT_PERCENT = 20  # for "different" without a word that shows it
_MOST_NAMED = 3
_SHARE_DIFFERENT = 0.6  # of drawn problems
_MOST_STATES_SHOWN = 30
_HOLDERS = {
    (True, True): "is in both languages",
    (True, False): "is in the first language, and not in the second",
    (False, True): "is in the second language, and not in the first",
    (False, False): "is in neither language",
}


@dataclass(frozen=True, kw_only=True)
class Compare(WordAnswer[Equality]):
    """`witness` is the first shortest word that just one given has; None if they are equal."""

    name: ClassVar[str] = "compare"
    position: ClassVar[int] = 23
    keys: ClassVar[Schema] = {**KIND_KEYS, "given": givens.texts, "given_files": givens.texts}

    languages: tuple[NFA, NFA]
    witness: str | None

    @classmethod
    def load(cls, keys: Mapping[str, Any], context: Context) -> Self:
        key = "given_files" if "given_files" in keys else "given"
        if key != "given" and "given" in keys:
            raise LintError((key, "it needs either given or given_files, not both."))
        if len(keys.get(key, ())) != 2:
            advice = 'as in given = ["(a+b)*", "a*b*"]'
            raise LintError((key, f"compare takes two regexes or machines, {advice}."))
        given = givens.read_shown(key, keys[key], context)
        if given[0] == given[1]:
            context.warn(key, "the two givens are written alike.")
        with reference_budget(context, key) as budget:
            task = cls._make(given, context.alphabet, context.syntax, budget)
        context.remark("they are equal" if task.witness is None else task._where(task.witness))
        return task

    @classmethod
    def restore(cls, record: Any, alphabet: str, syntax: Syntax, budget: Budget) -> Self:
        given = restore_given(record, alphabet, syntax)
        if len(given) != 2:
            raise BadValue('"given" must hold two regexes or machines.')
        return cls._make(given, alphabet, syntax, budget)

    @classmethod
    def _make(
        cls, given: Sequence[Description], alphabet: str, syntax: Syntax, budget: Budget
    ) -> Self:
        first, second = (to_nfa(one, alphabet, budget) for one in given)
        words = compare(first, second, budget).words
        return cls(
            alphabet=alphabet,
            syntax=syntax,
            given=tuple(given),
            languages=(first, second),
            witness=min(words, key=lambda word: (len(word), word), default=None),
        )

    def dump(
        self, policy: Policy, *, sealed: bool, words: int, warn: Callable[[str], None]
    ) -> dict[str, Any]:
        return self.dump_given()

    @classmethod
    def draw(cls, sampler: Sampler) -> dict[str, Any] | None:
        """Draw a regex and its minimal FA, in which one edge may be led elsewhere."""
        drawn = draw_regex(sampler)
        if not drawn or len(drawn[1].table) > sampler.size + 1:
            return None
        regex, language = drawn
        machine = as_machine(language)
        if sampler.rng.random() < _SHARE_DIFFERENT:
            machine = _misled(machine, language, sampler)
        given = [givens.for_set(one, sampler.alphabet) for one in (regex, machine)]
        return {"kind": cls.name, "given": given}

    def statement(self) -> Statement:
        return Statement(
            asked='"equal", or "different:" and a word that just one of the two has',
            editor="text",
            instruction=(
                'Do these two have the same language? Write "equal" if they do. If not, write '
                '"different:" and a word that is in just one of the two languages. '
                f"{self.spelling}"
            ),
            givens=self.shown(),
        )

    def read_source(self, source: Source) -> tuple[Equality, list[Token]]:
        return read_equality(source)

    def judge(self, value: Equality, policy: Policy) -> Verdict:
        false = [word for word in value.witnesses if len(set(self._holders(word))) == 1]
        true = [word for word in value.witnesses if word not in false]
        is_right = value.equal == (self.witness is None)
        if is_right and not false and (value.equal or true):
            notes = [Feedback("note", f"{self._where(word)}.") for word in true[:1]]
            return replace(right(policy), feedback=tuple(notes))
        feedback = [
            Feedback("counterexample", f"{self._where(word)}, so it shows no difference.")
            for word in false[:_MOST_NAMED]
            if policy.hints >= Hints.COUNTEREXAMPLE
        ]
        if not (value.equal or value.witnesses):
            feedback.append(Feedback("form", "You give no word that just one of the two has."))
        feedback += self._hints(policy) if not true else ()
        if not is_right:
            reason = f"the languages are {'not ' if value.equal else ''}equal"
            return partly_right(policy, 0, reason, *feedback, mistake="verdict")
        share = len(true) / len(value.witnesses) if true else 0
        reason = "they do differ, but the other points are for a word that shows it"
        if true:
            reason = (
                f"they do differ, which earns {_VERDICT_PERCENT}%, and the rest is divided among "
                "your words, of which only some show it"
            )
        percent = _VERDICT_PERCENT + (100 - _VERDICT_PERCENT) * share
        mistake = repr((bool(true), sorted({self._holders(word) for word in false})))
        return partly_right(policy, percent, reason, *feedback, mistake=mistake)

    def _hints(self, policy: Policy) -> list[Feedback]:
        if self.witness is None or policy.hints < Hints.LOCATE:
            return []
        if policy.hints is Hints.FIX:
            return [Feedback("repair", f"{self._where(self.witness)}.")]
        has, lacks = ("first", "second") if self._holders(self.witness)[0] else ("second", "first")
        return [Feedback("relation", f"Look for a word that the {has} has and the {lacks} lacks.")]

    def _holders(self, word: str) -> tuple[bool, bool]:
        return self.languages[0].accepts(word), self.languages[1].accepts(word)

    def _where(self, word: str) -> str:
        return f"{named(word)} {_HOLDERS[self._holders(word)]}"

    def solve(self, budget: Budget) -> Solution:
        if self.witness is not None:
            answer = f"different: {write_word(self.witness, self.alphabet)}"
            note = f"{self._where(self.witness)}. Any word that just one has is right too."
            return Solution([Step("They differ", note, answer)], None, answer)
        steps = [Step("They are equal", "No word is in just one of the two languages.", "equal")]
        with suppress(BudgetError):
            machine = as_machine(minimal_fa(self.languages[0], budget))
            if len(machine.names) <= _MOST_STATES_SHOWN:
                steps.insert(
                    0, Step("Both have this minimal FA", "", write_table(machine), machine)
                )
        return Solution(steps, None, "equal")


def _misled(machine: Machine, language: DFA, sampler: Sampler) -> Machine:
    """Lead one edge of a minimal FA elsewhere, so that it is minimal for another language."""
    moves = list(product(range(len(machine.edges)), range(len(machine.names))))
    sampler.rng.shuffle(moves)
    for index, target in moves:
        edges = list(machine.edges)
        edges[index] = edges[index]._replace(target=target)
        other = sampler.language(replace(machine, edges=tuple(edges)))
        if other != language and len(other.table) == len(language.table):
            return as_machine(other)
    return machine


KIND = Compare
