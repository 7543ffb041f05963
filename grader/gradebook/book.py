"""A class's results, and their stored form, results.json."""

import json
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import asdict, dataclass, field
from typing import TYPE_CHECKING, Any

from grader.gradebook.entries import Override
from grader.gradebook.originals import Originals
from grader.gradebook.records import Result
from grader.gradebook.student import Student
from grader.intake import Unmatched
from grader.marking import Feedback, Status
from grader.problems import ProblemSet

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Gradebook:
    """A graded class.

    `results` has one for every student and problem: by student, then in the set's order.

    `overrides` holds those that found their student, answer or group.
    """

    problem_set: ProblemSet
    students: Mapping[str, Student]
    results: tuple[Result, ...]
    unmatched: tuple[Unmatched, ...]
    warnings: tuple[str, ...]
    verdicts_only: bool = False
    overrides: tuple[Override, ...] = ()
    originals: Originals = field(default_factory=Originals, compare=False, repr=False)

    def counts(self) -> dict[Status, int]:
        """Count the results of each status."""
        counter = Counter(result.verdict.status for result in self.results)
        return {status: counter[status] for status in Status}

    def manual_answers(self) -> list[Result]:
        """List the answers that are `undecided` only because their problem is manual."""
        return [r for r in self.results if r.is_manual and r.verdict.status is Status.UNDECIDED]

    def by_student(self) -> dict[str, list[Result]]:
        """Give each student's results, in the set's order."""
        grouped: dict[str, list[Result]] = {student: [] for student in self.students}
        for result in self.results:
            grouped[result.student].append(result)
        return grouped

    def absent(self) -> list[str]:
        """List the students with no answer at all, not even one that a person grades."""
        present = {result.student for result in self.results if result.is_present}
        unscored = (key for key, student in self.students.items() if student.given_total is None)
        return [key for key in unscored if key not in present]

    def taking_part(self) -> list[str]:
        """List the students whom the statistics count: neither absent nor excused.

        Rows of zeros from absent students would make every problem look hard and discriminating.
        """
        absent = set(self.absent())
        return [key for key, s in self.students.items() if not s.excused and key not in absent]

    def flagged(self) -> list[Result]:
        """List what the instructor has yet to look at. What keeps a total open comes first."""
        found = (r for r in self.results if r.needs_attention)
        counting = (r for r in found if not self.students[r.student].excused)
        return sorted(counting, key=lambda result: not result.is_open)

    def hand_queue(self) -> dict[str, list[Result]]:
        """List, by problem, the answers that wait for points by hand and for nothing else."""
        queue: dict[str, list[Result]] = {problem.id: [] for problem in self.problem_set}
        for result in self.results:
            if result.only_hand_waits and not self.students[result.student].excused:
                queue[result.problem].append(result)
        return {key: results for key, results in queue.items() if results}

    def totals(self) -> dict[str, float | None]:
        """Give each student's total, after overrides and the late penalty.

        It is None while it is open, and for the excused.
        """
        return {key: self.students[key].total(own) for key, own in self.by_student().items()}

    def open_totals(self) -> int:
        """Count the students who have no total yet, and are not excused."""
        totals = self.totals().items()
        return sum(total is None and not self.students[key].excused for key, total in totals)

    def student_table(self) -> "pd.DataFrame":
        """Tabulate each student's score on each problem, and their total. An open one is NaN."""
        from grader.gradebook import tables  # pandas takes 0.4 s to import

        return tables.student_table(self.problem_set.problems, self.by_student(), self.totals())

    def problem_table(self) -> "pd.DataFrame":
        """Tabulate each problem's points, its item statistics, and each status's count."""
        from grader.gradebook import tables  # pandas takes 0.4 s to import

        return tables.problem_table(
            self.problem_set.problems, self.by_student(), self.taking_part()
        )

    def student_records(self, pages: Mapping[str, str] | None = None) -> Iterator[dict[str, Any]]:
        """Yield each student as results.json has them."""
        for key, total in self.totals().items():
            yield _student_record(key, self.students[key], total, pages[key] if pages else None)

    def to_json(self, pages: Mapping[str, str] | None = None) -> str:
        """Write results.json's text, with a record on each line so that runs can be diffed."""
        problem_set = self.problem_set
        lists: dict[str, Iterable[Any]] = {
            "problems": ({"id": p.id, "points": p.points} for p in problem_set.problems),
            "students": self.student_records(pages),
            "results": map(_result_record, self.results),
            "unmatched": map(asdict, self.unmatched),
            "warnings": self.warnings,
        }
        encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False, check_circular=False).encode
        # One record at a time and one join, since a large class's text is most of a run's memory.
        parts = [f'{{"format": {FORMAT},\n "title": {encode(problem_set.title)}']
        if self.verdicts_only:
            parts.append(',\n "verdicts_only": true')
        for key, records in lists.items():
            parts.append(f',\n "{key}": [')
            parts += (f"{',' if n else ''}\n  {encode(r)}" for n, r in enumerate(records))
            parts.append("]")
        return "".join([*parts, "}\n"])


def _student_record(
    key: str, student: Student, total: float | None, page: str | None
) -> dict[str, Any]:
    by_hand = {"total_by_hand": student.given_total is not None, "bonus": student.bonus}
    return {
        "student": key,
        "name": student.name,
        "total": total,
        "late": student.late,
        "penalty": student.penalty,
        "excused": student.excused,
        "comment": student.comment,
        "details": dict(student.details),
        "page": page,
    } | {name: value for name, value in by_hand.items() if value}


def _result_record(result: Result) -> dict[str, Any]:
    verdict, override = result.verdict, result.override
    return {
        "student": result.student,
        "problem": result.problem,
        "status": verdict.status.value,
        "score": result.score,
        "points": verdict.points,
        "wrongly_accepted": verdict.wrongly_accepted,
        "wrongly_rejected": verdict.wrongly_rejected,
        "feedback": [_feedback_record(item) for item in result.feedback],
        "flags": result.flags,
        "explanation": verdict.explanation or None,
        "origin": result.origin,
        "fingerprint": result.fingerprint,
        "group": result.group,
        "by_hand": result.by_hand,
        "excused": result.excused,
        "override": override and _override_record(override, result),
    } | _hand_record(result)


def _override_record(override: Override, result: Result) -> dict[str, Any]:
    original = (result.found or result).verdict.score
    items = [{"text": item.text, "points": item.points} for item in override.items]
    optional = {"answer": override.answer, "file": override.file, "items": items}
    return {"score": override.score, "comment": override.comment, "original_score": original} | {
        key: value for key, value in optional.items() if value
    }


def _hand_record(result: Result) -> dict[str, Any]:
    """The key that only a problem with points by hand has. It holds no text of the rubric."""
    if result.verdict.hand is None:
        return {}
    return {
        "hand": {
            "points": result.verdict.hand.points,
            "score": result.hand_score,
            "rubric": result.override and result.override.rubric,
            "waits": result.hand_waits,
            "automatic_score": None if result.automatic_is_open else result.automatic_score,
        }
    }


def _feedback_record(item: Feedback) -> dict[str, Any]:
    if item.place is None:
        return {"kind": item.kind, "text": item.text}
    return {"kind": item.kind, "text": f"{item.place}: {item.text}", **asdict(item.place)}
