"""Grades what the instructor typed in, or the file that they chose, in place of what was found."""

from dataclasses import replace
from functools import lru_cache, partial

from grader.gradebook.batch import marked_result
from grader.gradebook.entries import Override
from grader.gradebook.originals import Originals
from grader.gradebook.records import Result
from grader.intake import Answer
from grader.intake.collect import answer_in_file
from grader.problems import ProblemSet

_MOST_REMEMBERED = 10_000


class Mender:
    """Regrades single answers of one class, and marks no text or file twice."""

    def __init__(self, problem_set: ProblemSet, originals: Originals) -> None:
        self._problem_set, self._originals = problem_set, originals
        self._regrade = lru_cache(_MOST_REMEMBERED)(self._regraded)

    def mend(self, found: Result, entry: Override) -> Result | None:
        """Give the result of the entry's answer or file, or None if that file is gone."""
        if entry.file and self._originals.owner(found.student, entry.file) is None:
            return None
        result = self._regrade(found.student, found.problem, entry.answer, entry.file)
        files = (entry.file,) if entry.file else found.files
        hand = self._problem_set[found.problem].hand
        if hand.exists and entry.answer and (found.hand_waits or entry.file):
            # The explanation may have stayed in the original.
            result = replace(result, verdict=hand.waiting(result.verdict))
        return replace(
            result,
            origin=entry.file or found.origin or next(iter(files), None),
            fingerprint=found.fingerprint,
            files=files,
            found=found,
        )

    def _regraded(self, student: str, key: str, text: str | None, file: str | None) -> Result:
        problem = self._problem_set[key]
        if text is not None:
            return marked_result(student, problem, Answer("", text.rstrip("\n ")))
        assert file is not None
        read = partial(self._originals.read, student, file)
        return marked_result(
            student, problem, answer_in_file(self._problem_set, problem, file, read)
        )
