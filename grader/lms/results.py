"""A finished run, read back from its results.json."""

import json
import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from grader.gradebook.book import FORMAT
from grader.lms.people import Person, student_person
from grader.notation import decode


class ExportError(ValueError):
    """Nothing was written, and the message says what to change."""


class Mark(NamedTuple):
    """One student's result on one problem. `feedback` is all that the student may be told."""

    problem: str
    status: str
    score: float | None
    points: float
    by_hand: bool
    excused: bool
    overridden: bool
    feedback: list[str]

    @property
    def open(self) -> bool:
        return not self.excused and (self.by_hand or self.score is None)


@dataclass(frozen=True, slots=True, kw_only=True)
class Graded:
    student: str
    name: str
    total: float | None
    late: bool
    penalty: float
    comment: str
    excused: bool
    details: dict[str, str]
    page: str | None
    marks: list[Mark]

    @property
    def label(self) -> str:
        return (
            f"{self.student} ({self.name})" if self.name not in ("", self.student) else self.student
        )

    @property
    def person(self) -> Person:
        return student_person(self.student, self.name, self.details)

    @property
    def absent(self) -> bool:
        """Whether their zero rests on nothing but our having found no work."""
        return self.total == 0 and all(
            m.status == "missing" and not m.overridden for m in self.marks
        )

    @property
    def only_listed(self) -> bool:
        """Whether all that we have of them is a roster's line."""
        return self.absent and "roster" in self.details

    @property
    def waiting(self) -> str:
        """Why there is no total yet, or ""."""
        by_hand = ", ".join(mark.problem for mark in self.marks if mark.open and mark.by_hand)
        undecided = ", ".join(m.problem for m in self.marks if m.open and not m.by_hand)
        reasons = [f"{by_hand} must be graded by hand"] * bool(by_hand)
        reasons += [f"{undecided} is undecided"] * bool(undecided)
        return "; ".join(reasons) or ("there is no total yet" if self.total is None else "")


@dataclass(frozen=True, slots=True, kw_only=True)
class Run:
    folder: Path
    title: str
    points: float
    students: list[Graded]

    @property
    def files(self) -> list[Path]:
        return [self.folder / name for name in ("results.json", "grades.csv", "index.html")]


def read_run(path: Path) -> Run:
    """From a run's folder, or its results.json. Raises ExportError."""
    file = path if path.is_file() else path / "results.json"
    try:
        data = json.loads(decode(file.read_bytes(), verbatim=True).text)
        if data["format"] > FORMAT:
            raise ExportError(f"{file}: a newer grader wrote this. Upgrade, or grade again.")
        run = _run(file.parent, data)
    except OSError as error:
        advice = "Give the folder that grader grade wrote."
        raise ExportError(f"{file}: cannot be read: {error.strerror}. {advice}") from None
    except ExportError:
        raise
    except (ValueError, LookupError, TypeError, AttributeError, ArithmeticError, RecursionError):
        raise ExportError(f"{file}: these are not a run's results. Grade again.") from None
    wrong = (m.status == "incorrect" for student in run.students for m in student.marks)
    if data.get("verdicts_only") and any(wrong):
        raise ExportError(
            f"{file}: this run was made with --verdicts-only, so wrong answers have no partial "
            "credit. Grade again without it, then export."
        )
    return run


def _run(folder: Path, data: Any) -> Run:
    marks: dict[str, list[Mark]] = {}
    for row in data["results"]:
        feedback = [_told(item) for item in row["feedback"]]
        mark = Mark(
            str(row["problem"]),
            str(row["status"]),
            None if row["score"] is None else _finite(row["score"]),
            _finite(row["points"]),
            bool(row["by_hand"]),
            bool(row["excused"]),
            bool(row["override"]),
            feedback,
        )
        marks.setdefault(row["student"], []).append(mark)
    students = [
        Graded(
            student=str(row["student"]),
            name=str(row["name"]),
            total=None if row["total"] is None else _finite(row["total"]),
            late=bool(row["late"]),
            penalty=_finite(row["penalty"]),
            comment=str(row["comment"] or ""),
            excused=bool(row["excused"]),
            details={key: str(value) for key, value in row["details"].items()},
            page=row["page"] and str(row["page"]),
            marks=marks[row["student"]],
        )
        for row in data["students"]
    ]
    points = sum(mark.points for mark in students[0].marks)
    return Run(folder=folder, title=str(data["title"]), points=points, students=students)


def _told(item: Any) -> str:
    return f"{item['text']}\n{item['excerpt']}" if item.get("excerpt") else str(item["text"])


def _finite(value: Any) -> float:
    if not math.isfinite(value):
        raise ValueError(value)
    return float(value)


def figure(value: float) -> str:
    """With a point, which every LMS reads, and two decimals at most."""
    return f"{value + 1e-9:.2f}".rstrip("0").rstrip(".")
