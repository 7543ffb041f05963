"""Grades a pile of submissions, judging equal answers once."""

from dataclasses import replace

from grader.gradebook.book import Gradebook
from grader.gradebook.records import Result, Student
from grader.gradebook.workers import Progress, mark_all
from grader.intake import Answer, Pile
from grader.marking import Verdict, mark, unreadable
from grader.notation import NotationError
from grader.problems import Problem, ProblemSet


def grade_pile(
    problem_set: ProblemSet,
    pile: Pile,
    jobs: int | None = 1,
    progress: Progress | None = None,
    *,
    verdicts_only: bool = False,
) -> Gradebook:
    """With `jobs` None, every core is used once the batch proves large enough to gain."""
    problems = problem_set.problems
    tasks = list(
        dict.fromkeys(
            (index, answer.text)
            for submission in pile.submissions
            for index, problem in enumerate(problems)
            if (answer := submission.answers.get(problem.id)) and not answer.fault
        )
    )
    marked = mark_all(problems, tasks, jobs, progress, verdicts_only=verdicts_only)
    verdicts = dict(zip(tasks, marked, strict=True))
    results = []
    for submission in pile.submissions:
        for index, problem in enumerate(problems):
            answer = submission.answers.get(problem.id)
            verdict = verdicts.get((index, answer.text)) if answer else None
            result = _result(submission.student, problem, answer, verdict)
            if problem.id in submission.by_hand:
                result = replace(result, by_hand=True)
            results.append(result)
    return Gradebook(
        problem_set=problem_set,
        students={
            s.student: Student(name=s.name, late=s.late, details=s.details)
            for s in pile.submissions
        },
        results=tuple(results),
        unmatched=pile.unmatched,
        warnings=pile.warnings,
        verdicts_only=verdicts_only,
    )


def _result(
    student: str, problem: Problem, answer: Answer | None, verdict: Verdict | None
) -> Result:
    if answer is None:
        return Result(student=student, problem=problem.id, verdict=mark(problem, None))
    verdict = verdict or unreadable(problem, NotationError(answer.fault or ""))
    if answer.flags or any(item.place for item in verdict.feedback):
        # The shared verdict counts lines from the answer's top; the student counts in the file.
        feedback = tuple(
            replace(item, place=replace(item.place, line=item.place.line + answer.line - 1))
            if item.place
            else item
            for item in verdict.feedback
        )
        verdict = replace(verdict, feedback=feedback, flags=(*answer.flags, *verdict.flags))
    text = verdict.read_as or answer.text
    return Result(
        student=student, problem=problem.id, verdict=verdict, origin=answer.origin, answer=text
    )
