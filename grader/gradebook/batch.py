"""Grades the submissions, judging equal answers once."""

from dataclasses import replace
from typing import NamedTuple

from grader.gradebook.beside import Beside, has_picture
from grader.gradebook.book import Gradebook
from grader.gradebook.groups import doubts, group_id
from grader.gradebook.originals import Originals
from grader.gradebook.records import Result, fingerprint
from grader.gradebook.student import Student
from grader.gradebook.swaps import flag_swaps
from grader.gradebook.workers import Progress, mark_all
from grader.intake import Answer, Collected
from grader.marking import Status, Verdict, unreadable
from grader.notation import NotationError
from grader.problems import Problem, ProblemSet, mark


class _Marked(NamedTuple):
    """What equal answers have in common."""

    verdict: Verdict
    group: str | None = None


def grade_all(
    problem_set: ProblemSet,
    collected: Collected,
    jobs: int | None = 1,
    progress: Progress | None = None,
    *,
    verdicts_only: bool = False,
) -> Gradebook:
    """Mark every answer. With `jobs` None, every core is used if the batch is large enough."""
    problems = problem_set.problems
    items = list(
        dict.fromkeys(
            (index, answer.in_context()[0])
            for submission in collected.submissions
            for index, problem in enumerate(problems)
            if (answer := submission.answers.get(problem.id)) and not answer.fault
        )
    )
    verdicts = mark_all(problems, items, jobs, progress, verdicts_only=verdicts_only)
    marked = {}
    for (index, text), verdict in zip(items, verdicts, strict=True):
        group = None if verdicts_only else group_id(problems[index].id, verdict, text)
        marked[index, text] = _Marked(verdict, group)
    results, beside = [], Beside(problem_set, collected)
    for submission in collected.submissions:
        own = []
        for index, problem in enumerate(problems):
            answer = submission.answers.get(problem.id)
            if answer is None:
                shared = _Marked(mark(problem, None))
            elif answer.fault:
                shared = _Marked(_faulty(problem, answer.fault, answer.by_hand))
            else:
                shared = marked[index, answer.in_context()[0]]
            unread = problem.id in submission.by_hand or _may_be_in_picture(answer, shared.verdict)
            result = _result(submission.student, problem, answer, shared, unread=unread)
            if unread:
                result = replace(result, files=beside.unread(submission, problem, answer))
            if answer and problem.hand.exists and not answer.fault:
                result = _with_files(result, problem, beside.files(submission, problem, answer))
            own.append(result)
        results += own if verdicts_only else flag_swaps(problems, own)
    return Gradebook(
        problem_set=problem_set,
        students={
            s.student: Student(name=s.name, late=s.late, details=s.details)
            for s in collected.submissions
        },
        results=tuple(results),
        unmatched=collected.unmatched,
        warnings=(*collected.warnings, *(text for _, text in doubts(results, problem_set))),
        verdicts_only=verdicts_only,
        originals=Originals(collected.originals),
    )


def marked_result(student: str, problem: Problem, answer: Answer) -> Result:
    """Grade one answer as the batch does."""
    if answer.fault:
        marked = _Marked(_faulty(problem, answer.fault, answer.by_hand))
    else:
        text = answer.in_context()[0]
        (verdict,) = mark_all([problem], [(0, text)], 1, None)
        marked = _Marked(verdict, group_id(problem.id, verdict, text))
    unread = answer.by_hand or _may_be_in_picture(answer, marked.verdict)
    result = _result(student, problem, answer, marked, unread=unread)
    if problem.hand.exists and has_picture(answer) and not answer.fault:
        return _with_files(result, problem, (answer.file,))
    return result


def _may_be_in_picture(answer: Answer | None, verdict: Verdict) -> bool:
    """Whether a text that loses points stands beside a picture, which may be the real answer."""
    return answer is not None and has_picture(answer) and verdict.status is not Status.CORRECT


def _faulty(problem: Problem, fault: str, by_hand: bool) -> Verdict:
    """The verdict on an answer that has no text, such as a photo."""
    verdict = unreadable(NotationError(fault), problem.hand.automatic(problem.policy).points)
    return problem.hand.joined(verdict, waits=by_hand or problem.hand.whole)


def _with_files(result: Result, problem: Problem, files: tuple[str, ...]) -> Result:
    """Make the points by hand wait, if some ungraded files may hold what earns them."""
    if not files:
        return result
    verdict = problem.hand.waiting(result.verdict)
    behind = tuple(dict.fromkeys((*result.files, *files)))
    return replace(result, verdict=verdict, beside=files, files=behind)


def _result(
    student: str, problem: Problem, answer: Answer | None, shared: _Marked, *, unread: bool
) -> Result:
    verdict, written = shared.verdict, answer.text if answer else ""
    if answer and (answer.flags or any(item.place for item in verdict.feedback)):
        # The shared verdict counts lines from the answer's top; the student counts in the file.
        _, first = answer.in_context()
        feedback = tuple(
            replace(item, place=replace(item.place, line=item.place.line + first - 1))
            if item.place
            else item
            for item in verdict.feedback
        )
        verdict = replace(verdict, feedback=feedback, flags=(*answer.flags, *verdict.flags))
    return Result(
        student=student,
        problem=problem.id,
        verdict=verdict,
        origin=answer.origin if answer else None,
        answer=verdict.read_as or written,
        written=written,
        fingerprint=fingerprint(written) if written else "none",
        group=shared.group,
        unread=unread,
        files=(answer.file,) if answer and not answer.cell else (),
    )
