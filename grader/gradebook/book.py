"""A class's results, and their stored form, results.json."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import asdict, dataclass
from typing import TYPE_CHECKING, Any

from grader.intake import Unmatched
from grader.marking import Feedback, Status, Verdict
from grader.problems import ProblemSet

if TYPE_CHECKING:
    import pandas as pd

FORMAT = 1


@dataclass(frozen=True, slots=True, kw_only=True)
class Result:
    """`origin` is the file, and in a sheet the cell, that `answer` came from."""

    student: str
    problem: str
    verdict: Verdict
    origin: str | None = None
    answer: str = ""


@dataclass(frozen=True, slots=True, kw_only=True)
class Gradebook:
    """`results` has one for every student and problem: by student, then in the set's order.

    `students` maps each student to their full name, or to "" where none is known.
    """

    problem_set: ProblemSet
    students: Mapping[str, str]
    results: tuple[Result, ...]
    unmatched: tuple[Unmatched, ...]
    warnings: tuple[str, ...]

    def counts(self) -> dict[Status, int]:
        counter = Counter(result.verdict.status for result in self.results)
        return {status: counter[status] for status in Status}

    def by_student(self) -> dict[str, list[Result]]:
        grouped: dict[str, list[Result]] = {student: [] for student in self.students}
        for result in self.results:
            grouped[result.student].append(result)
        return grouped

    def student_table(self) -> "pd.DataFrame":
        """A row for each student: each problem's score, and the total. Undecided is NaN."""
        from grader.gradebook import tables

        return tables.student_table(self)

    def problem_table(self) -> "pd.DataFrame":
        """A row for each problem: its points, its mean score, and how often each status came."""
        from grader.gradebook import tables

        return tables.problem_table(self)

    def to_json(self) -> str:
        """The text of results.json, with a record on each line so that two runs can be diffed."""
        problem_set = self.problem_set
        lists: dict[str, list[Any]] = {
            "problems": [{"id": p.id, "points": p.points} for p in problem_set.problems],
            "students": [{"student": key, "name": name} for key, name in self.students.items()],
            "results": [_record(result) for result in self.results],
            "unmatched": [asdict(item) for item in self.unmatched],
            "warnings": list(self.warnings),
        }
        encode = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
        parts = [f'"format": {FORMAT}', f'"title": {encode(problem_set.title)}']
        for key, records in lists.items():
            parts.append(f'"{key}": [' + ",".join(f"\n  {encode(r)}" for r in records) + "]")
        return "{" + ",\n ".join(parts) + "}\n"


def _record(result: Result) -> dict[str, Any]:
    verdict = result.verdict
    return {
        "student": result.student,
        "problem": result.problem,
        "status": verdict.status.value,
        "score": verdict.score,
        "points": verdict.points,
        "wrongly_accepted": verdict.wrongly_accepted,
        "wrongly_rejected": verdict.wrongly_rejected,
        "feedback": [_feedback(item) for item in verdict.feedback],
        "flags": verdict.flags,
        "origin": result.origin,
    }


def _feedback(item: Feedback) -> dict[str, Any]:
    if item.place is None:
        return {"kind": item.kind, "text": item.text}
    return {"kind": item.kind, "text": f"{item.place}: {item.text}", **asdict(item.place)}
