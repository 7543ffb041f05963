"""All that is special to one LMS."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Literal

from grader.intake.collector import Collector
from grader.intake.files import Listing
from grader.lms.interface.gradebook import GradeImport
from grader.lms.interface.quiz import Quiz
from grader.lms.interface.uploads import Download

FileKind = Literal["download", "quiz", "gradebook"]


@dataclass(frozen=True, slots=True, kw_only=True)
class System:
    """An LMS. It leaves out the parts that it does not have.

    Every reader is shown files from anywhere, and gives None for those that are not its own.
    """

    # Its module's name. Commands take it and results.json stores it, so it never changes.
    name: str
    title: str
    # Systems are listed and tried by this, lowest first, and then by name.
    order: int = 100
    # Where its files are so plain that another system's could pass for them, it is tried last.
    tried_last_for: tuple[FileKind, ...] = ()

    read_download: Callable[[Collector, Listing], Download | None] | None = None
    # Takes the index and the titles of a row that may be the header.
    read_quiz: Callable[[int, list[str]], Quiz | None] | None = None
    grades: GradeImport | None = None

    # The kind of id that its download gives every student: "login", say, or a kind of its own.
    id_kind: str | None = None
    # Whether those ids are small numbers that recur, so that equal ones need a like name too.
    ids_recur: bool = False
    # Whether a group's work comes under the name that its gradebook has beside each member.
    lists_groups: bool = False
    # Whether a group's work comes under the group's name, but with the id of one member.
    hides_groups: bool = False
    # Whether a group's work may come under a name and an id that look like a student's.
    disguises_groups: bool = False
