"""From a regex to an FA, from the inside out."""

from dataclasses import replace

from grader.automata import Budget, Description, Op, Regex
from grader.automata import regex as rx
from grader.automata.simplify import Simplifier
from grader.kinds.common.construction import Construction, ReadSteps
from grader.kinds.common.sampler import Sampler
from grader.kinds.common.solution import Solution, Solver
from grader.kinds.common.task import LintError
from grader.kinds.regex_to_fa.check import StagesCheck
from grader.kinds.regex_to_fa.parts import is_basic
from grader.kinds.regex_to_fa.reading import Part, read_stages
from grader.kinds.regex_to_fa.solution import solve_regex
from grader.marking import Form, Verdict
from grader.marking.steps.attempt import Attempt
from grader.marking.steps.findings import Findings
from grader.notation import Source, is_file
from grader.notation.steps.annotated import AnnotatedMachine
from grader.notation.steps.machines import read_annotated

_UNSEEN = "Its rows refer to machines that are not shown, so only its language was checked."


class RegexToFa(Construction[Regex, list[Part]]):
    name = "regex-to-fa"
    position = 9
    form = Form(answer="fa")

    @classmethod
    def takes(cls) -> str:
        return "one regex"

    @classmethod
    def fit_given(cls, given: Description) -> Regex:
        if not isinstance(given, Regex):
            raise LintError(("given", f"{cls.name} takes a regex, but this is a machine."))
        return given

    @classmethod
    def result(cls, given: tuple[Regex, ...], budget: Budget) -> Description:
        return given[0]

    def how_to_write(self) -> str:
        return (
            "Build an FA for the regex from the inside out. Write a machine for each part under a "
            f'line like "for {self.goal.alphabet[0]}*:", as a table or an edge list. The last '
            "machine is your answer."
        )

    def outline(self) -> str:
        return "for …:\n" + "  ".join(["state", *self.goal.alphabet])

    def read_steps(self, source: Source, budget: Budget) -> ReadSteps[list[Part]] | None:
        if not is_file(source):
            parts = read_stages(source)
        else:
            parts = [Part(None, table, 0)] if (table := read_annotated(source)) else []
        return ReadSteps(source, parts, parts[-1].table.machine) if parts else None

    def mark_steps(self, steps: list[Part], attempt: Attempt) -> Verdict:
        last = steps[-1].table
        final = attempt.mark_final(last.machine)
        if len(steps) == 1 and _refers_to_others(last):
            return attempt.conclude(replace(final, flags=(*final.flags, _UNSEEN)), Findings())
        if len(steps) == 1 and not is_basic(self.given[0]):
            return attempt.without_steps(final)
        findings = StagesCheck(self.given[0], attempt).run(steps)
        return attempt.conclude(final, findings, last.machine)

    def work_out(self, solver: Solver) -> Solution:
        return solve_regex(self.given[0], solver)

    @classmethod
    def draw_givens(cls, sampler: Sampler) -> list[Regex]:
        rng = sampler.rng
        parts = [rx.word(letter) for letter in rng.choices(sampler.alphabet, k=sampler.size + 1)]
        while len(parts) > 1:
            place = rng.randrange(len(parts) - 1)
            joined = rng.choice((rx.union, rx.concatenation))(parts[place : place + 2])
            if rng.random() < 0.4:
                joined = rx.repeat(joined, 0, None)
            parts[place : place + 2] = [joined]
        return [Simplifier(sampler.alphabet, sampler.budget).simplify(parts[0])]

    @classmethod
    def is_worth_giving(cls, given: Regex, sampler: Sampler) -> bool:
        has_star = any(node.op is Op.REPEAT for node in given.nodes())
        return has_star and sum(bool(node.letters) for node in given.nodes()) > sampler.size


def _refers_to_others(table: AnnotatedMachine) -> bool:
    """Whether the rows say which states of earlier machines they stand for."""
    stated = sum(bool(row.meaning) or not row.name.is_word for row in table.rows)
    joins_states = any(len((row.meaning or row.name).words) > 1 for row in table.rows)
    return joins_states and stated >= len(table.rows) - 2  # the start and the dead state need not


KIND = RegexToFa
