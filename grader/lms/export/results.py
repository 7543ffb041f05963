"""A finished run, read back from its results.json."""

import json
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any, NamedTuple

from grader.gradebook.book import FORMAT
from grader.intake import Unmatched
from grader.lms.export.errors import ExportError
from grader.lms.export.schema import NUMBER, RUN
from grader.lms.interface import Person, System
from grader.lms.roster.matching import student_person
from grader.lms.systems import source_system
from grader.notation import decode, shorten
from grader.notation.validation import BadValue, read_record

# The reasons for which something that was not graded can be no student's answer.
_NO_WORK = re.compile(r"(?: is empty| is not a problem in this set|so it is no student's)\.$")


class StoredResult(NamedTuple):
    """One student's result on one problem. `feedback` is all that the student may be told.

    `so_far` is the automatic part's score and points, where only points by hand keep it open.
    """

    problem: str
    status: str
    score: float | None
    points: float
    by_hand: bool
    excused: bool
    overridden: bool
    feedback: list[str]
    so_far: tuple[float, float] | None = None

    @property
    def open(self) -> bool:
        return not self.excused and (self.by_hand or self.score is None)


@dataclass(frozen=True, slots=True, kw_only=True)
class StoredStudent:
    """One student's record, with their results. `page` is a path inside the run's folder.

    `total` includes the `bonus`. With `total_by_hand`, a problem may be left without a score.
    """

    student: str
    name: str
    total: float | None
    late: bool
    penalty: float
    comment: str
    excused: bool
    details: dict[str, str]
    page: str | None
    results: list[StoredResult]
    total_by_hand: bool = False
    bonus: float = 0

    @property
    def label(self) -> str:
        return (
            f"{self.student} ({self.name})" if self.name not in ("", self.student) else self.student
        )

    @property
    def person(self) -> Person:
        return student_person(self.student, self.name, self.details)

    @property
    def source(self) -> System:
        """The LMS that their work came from."""
        return source_system(self.details.get("lms"))

    @property
    def unseen(self) -> bool:
        """Whether we found no work, and their total counts on that for some problem."""
        return (
            not self.total_by_hand
            and all(result.status == "missing" for result in self.results)
            and any(not (r.overridden or r.excused) for r in self.results)
        )

    @property
    def absent(self) -> bool:
        """Whether their zero rests on nothing but our having found no work."""
        return self.total == 0 and self.unseen

    @property
    def only_listed(self) -> bool:
        """Whether all that we have of them is a roster's line."""
        return self.unseen and "roster" in self.details

    @property
    def waiting(self) -> str:
        """Why there is no total yet, or ""."""
        if self.total_by_hand and self.total is not None:
            return ""
        by_hand = ", ".join(
            result.problem for result in self.results if result.open and result.by_hand
        )
        undecided = ", ".join(r.problem for r in self.results if r.open and not r.by_hand)
        reasons = []
        if by_hand:
            reasons.append(f"{by_hand} must be graded by hand")
        if undecided:
            reasons.append(f"{undecided} is undecided")
        return "; ".join(reasons) or ("there is no total yet" if self.total is None else "")


@dataclass(frozen=True, slots=True, kw_only=True)
class StoredRun:
    """What an export needs of a run. `points` is what the whole set is worth.

    `ungraded` is what was handed in and not graded, but may be somebody's answer.
    """

    folder: Path
    title: str
    points: float
    students: list[StoredStudent]
    ungraded: list[Unmatched]

    @property
    def files(self) -> list[Path]:
        """The run's main files, which an export must not overwrite."""
        return [self.folder / name for name in ("results.json", "grades.csv", "index.html")]


def read_run(path: Path) -> StoredRun:
    """Read a run from its folder, or from its results.json. Raises ExportError."""
    file = path if path.is_file() else path / "results.json"
    try:
        data = json.loads(decode(file.read_bytes(), verbatim=True).text)
    except OSError as error:
        advice = "Give the folder that grader grade wrote."
        raise ExportError(f"{file}: cannot be read: {error.strerror}. {advice}") from None
    except (ValueError, RecursionError):
        raise ExportError(f"{file}: these are not a run's results. Grade again.") from None
    try:
        if read_record(data, {"format": NUMBER})["format"] > FORMAT:
            raise ExportError(f"{file}: a newer grader wrote this. Upgrade, or grade again.")
        values = read_record(data, RUN, optional=["verdicts_only", "unmatched"])
        run = _stored_run(file.parent, values)
    except (BadValue, RecursionError) as error:
        raise ExportError(f"{file}: these are not a run's results: {error} Grade again.") from None
    wrong = (r.status == "incorrect" for student in run.students for r in student.results)
    if values.get("verdicts_only") and any(wrong):
        raise ExportError(
            f"{file}: this run was made with --verdicts-only, so wrong answers have no partial "
            "credit. Grade again without it, then export."
        )
    return run


def _stored_run(folder: Path, values: dict[str, Any]) -> StoredRun:
    """Give each student their results. Raises BadValue."""
    results: dict[str, list[StoredResult]] = {}
    for row in values["results"]:
        result = StoredResult(
            problem=row["problem"],
            status=row["status"],
            score=row["score"],
            points=row["points"],
            by_hand=row["by_hand"],
            excused=row["excused"],
            overridden=row["override"],
            feedback=[_with_excerpt(**item) for item in row["feedback"]],
            so_far=_so_far(row.get("hand"), row["points"]),
        )
        results.setdefault(row["student"], []).append(result)
    students = []
    for row in values["students"]:
        if row["student"] not in results:
            raise BadValue(f'"results" has none for the student "{shorten(row["student"])}".')
        students.append(StoredStudent(**row, results=results[row["student"]]))
    if not students:
        raise BadValue('"students" is empty.')
    points = sum(result.points for result in students[0].results)
    unmatched = (Unmatched(**item) for item in values.get("unmatched", ()))
    ungraded = [item for item in unmatched if not _NO_WORK.search(item.reason)]
    return StoredRun(
        folder=folder, title=values["title"], points=points, students=students, ungraded=ungraded
    )


def _so_far(hand: dict[str, Any] | None, points: float) -> tuple[float, float] | None:
    if not hand or not hand["waits"] or hand["automatic_score"] is None:
        return None
    return hand["automatic_score"], points - hand["points"]


def _with_excerpt(text: str, excerpt: str = "") -> str:
    return f"{text}\n{excerpt}" if excerpt else text


def show_number(value: float) -> str:
    """Write a number with a point, which every LMS reads, and two decimals at most."""
    return f"{value + 1e-9:.2f}".rstrip("0").rstrip(".")
