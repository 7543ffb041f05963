"""Finds the files that were not read, and that may hold an answer or its explanation."""

from collections import defaultdict

from grader.intake import Answer, Collected, Submission, Unmatched
from grader.intake.documents.page import Doubt
from grader.intake.names import ProblemNames, stem
from grader.problems import Problem, ProblemSet


def has_picture(answer: Answer) -> bool:
    """Whether something that was not read stands beside the answer in its document."""
    return any(Doubt.PICTURE.value in flag for flag in answer.flags)


class Beside:
    """All that was handed in but not graded, by student."""

    def __init__(self, problem_set: ProblemSet, collected: Collected) -> None:
        self._names = ProblemNames(problem_set)
        self._originals = collected.originals
        self._unmatched: dict[str, list[Unmatched]] = defaultdict(list)
        for item in collected.unmatched:
            if not item.reason.endswith(" is empty."):
                self._unmatched[item.student].append(item)

    def unread(
        self, submission: Submission, problem: Problem, answer: Answer | None
    ) -> tuple[str, ...]:
        """The files in which a person should look for an answer that waits."""
        own = [answer.file] if answer else []
        others = self._unmatched[submission.student]
        known = self._originals.get(submission.student, {})
        found = [*own, *self.files(submission, problem, answer)]
        fitting = [file for file in found or (item.file for item in others) if file in known]
        return tuple(dict.fromkeys(fitting or known))

    def files(
        self, submission: Submission, problem: Problem, answer: Answer | None
    ) -> tuple[str, ...]:
        """The files with something ungraded that may be meant for this problem."""
        graded = {other.file for other in submission.answers.values()}
        found = [answer.file] if answer and has_picture(answer) else []
        for item in self._unmatched[submission.student]:
            if item.file in graded:
                # Of a file with answers only a part was left over, and the reason says which.
                fits = problem in self._names.within(item.reason)
            else:
                named = self._names.within(stem(item.file.rpartition("/")[2]))
                fits = not named or problem in named
            if fits:
                found.append(item.file)
        return tuple(dict.fromkeys(found))
