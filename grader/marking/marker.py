"""The way in for every answer."""

from grader.marking.judge import mark_language
from grader.marking.verdict import Status, Verdict
from grader.notation import is_blank
from grader.problems import Problem


def mark(problem: Problem, answer: str | None, *, verdicts_only: bool = False) -> Verdict:
    """A verdict for any text at all; None or a blank is `missing`.

    `verdicts_only` skips partial credit and hints, so a wrong language then scores 0.
    """
    if answer is None or is_blank(answer, problem.alphabet):
        return Verdict(status=Status.MISSING, score=0, points=problem.points)
    if problem.construction:
        from grader.marking.steps import mark_steps  # a set without constructions never loads it

        return mark_steps(problem, problem.construction, answer, verdicts_only=verdicts_only)
    return mark_language(problem, answer, verdicts_only=verdicts_only)
