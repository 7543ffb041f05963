"""Withholds a zero for handing in nothing while some other work may be that student's."""

import re

from grader.lms.people import Match, Person, resembles
from grader.lms.results import Graded
from grader.lms.tables import Book

_GROUP = re.compile(r"(?<![a-z])(?:team|group|anonymous)(?![a-z])", re.IGNORECASE)


class Zeros:
    def __init__(self, book: Book, placed: list[tuple[Graded, Match]]) -> None:
        self.book = book
        pairs = [(s, m) for s, m in placed if not s.absent]
        self.adrift = [(student, match) for student, match in pairs if not match.rows]
        members = [(s, book.people[match.rows[0]].name) for s, match in pairs if match.rows]
        self.warnings = [
            f"{student.label} looks like a group's work, but Canvas names only one member, "
            f"{member}. Check that the others get the grade too."
            for student, member in members
            if _is_group(student, member)
        ]

    def doubt(self, student: Graded, row: int) -> str:
        if not student.absent:
            return ""
        if self.warnings:
            return "nothing was handed in under their name, but they may be in a group"
        for other, match in self.adrift:
            if row in match.rivals or _may_be(other, self.book.people[row]):
                return f"nothing was handed in under their name, but {other.label} may be theirs"
        return ""


def _may_be(other: Graded, person: Person) -> bool:
    name, details = other.person.name, other.details
    if "group" in details or "anonymous" in details or _GROUP.search(name):
        return True
    # Work under an LMS's own id that its gradebook lacks is from someone who left the course.
    own = ("login",) if details.get("lms") == "blackboard" else ("canvas_id", "participant")
    if any(kind in details and kind in person.ids for kind in own):
        return False
    spellings = (person.name, *(value.partition("@")[0] for value in person.ids.values()))
    return any(resembles(name or other.student, spelling) for spelling in spellings) or (
        not name and "participant" in details
    )


def _is_group(student: Graded, member: str) -> bool:
    if student.details.get("lms") != "canvas" or not student.name or not member:
        return False
    return "group" in student.details or not resembles(student.name, member)
