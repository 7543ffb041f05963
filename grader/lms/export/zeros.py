"""Withholds a zero for handing in nothing while some other work may be that student's."""

import re

from grader.lms.export.results import StoredStudent
from grader.lms.interface import LmsGradebook, Person, resembles
from grader.lms.roster.ids import OWN_KINDS, RECURRING_KINDS, SHARED_KINDS
from grader.lms.roster.matching import RowMatch

_GROUP = re.compile(r"(?<![a-z])(?:team|group|anonymous)(?![a-z])", re.IGNORECASE)


class ZeroCheck:
    """Says whose zeros to withhold. `warnings` has one for each group with hidden members."""

    def __init__(self, book: LmsGradebook, placed: list[tuple[StoredStudent, RowMatch]]) -> None:
        self.book = book
        pairs = [(s, m) for s, m in placed if not s.absent]
        self.unplaced = [(student, match) for student, match in pairs if not match.rows]
        members = [(s, book.people[match.rows[0]].name) for s, match in pairs if match.rows]
        self.warnings = [
            f"{student.label} looks like a group's work, but {student.source.title} names only "
            f"one member, {member}. Check that the others get the grade too."
            for student, member in members
            if _is_group(student, member)
        ]

    def why_withheld(self, student: StoredStudent, row: int) -> str:
        """Say why this row gets no zero, or give "" if nothing speaks against its grade."""
        if not student.absent:
            return ""
        if self.warnings:
            return "nothing was handed in under their name, but they may be in a group"
        for other, match in self.unplaced:
            if row in match.rivals or _may_belong_to(other, self.book.people[row]):
                return f"nothing was handed in under their name, but {other.label} may be theirs"
        return ""


def _may_belong_to(other: StoredStudent, person: Person) -> bool:
    """Whether work that found no row may be this person's."""
    name, details = other.person.name, other.details
    if "group" in details or "anonymous" in details or _GROUP.search(name):
        return True
    # Work under an LMS's own id that its gradebook lacks is from someone who left the course.
    given = other.source.id_kind
    own = (given,) if given in SHARED_KINDS else OWN_KINDS
    if any(kind in details and kind in person.ids for kind in own):
        return False
    spellings = (person.name, *(value.partition("@")[0] for value in person.ids.values()))
    if any(resembles(name or other.student, spelling) for spelling in spellings):
        return True
    # Under blind marking, work has only a number, which may be anybody's.
    return not name and any(kind in details for kind in RECURRING_KINDS)


def _is_group(student: StoredStudent, member: str) -> bool:
    """Whether work that found this member's row looks like a whole group's."""
    if not student.source.hides_groups or not student.name or not member:
        return False
    return "group" in student.details or not resembles(student.name, member)
