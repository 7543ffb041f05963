"""When each of a student's attempts was handed in, and which of them their grade rests on."""

from collections.abc import Mapping
from typing import NamedTuple

from grader.intake import Submission
from grader.intake.collector import StudentRecord


class Attempts(NamedTuple):
    """A student's attempts. `times` has each one's, by its number, as the LMS wrote it."""

    times: Mapping[int, str]
    record: StudentRecord

    def counting(self, submission: Submission) -> list[str]:
        """List the times of the attempts that brought the work which is graded.

        An answer that was handed in again unchanged dates from its first attempt.
        """
        if submission.by_hand or not submission.answers:
            return [self.times[max(self.times)], *self._of_answers(submission)]
        return self._of_answers(submission)

    def _of_answers(self, submission: Submission) -> list[str]:
        numbers = {
            min(
                rival.attempt
                for rival in self.record.answers[key]
                if rival.text == answer.text and rival.fault == answer.fault
            )
            for key, answer in submission.answers.items()
        }
        return [self.times.get(number, "") for number in sorted(numbers)]


History = dict[str, Attempts]  # by student
