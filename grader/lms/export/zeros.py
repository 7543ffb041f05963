"""Withholds a 0 for handing in nothing while anything suggests work, an extension or an excuse."""

import re
from dataclasses import dataclass

from grader.lms.export.cells import is_blank_or_zero
from grader.lms.export.own_words import own_words
from grader.lms.export.results import StoredRun, StoredStudent
from grader.lms.interface import (
    GradeColumn,
    LmsGradebook,
    Person,
    is_group_name,
    is_own_id,
    name_words,
    read_number,
    resembles,
)
from grader.lms.roster.ids import OWN_KINDS, RECURRING_KINDS, SHARED_KINDS
from grader.lms.roster.matching import RowMatch
from grader.notation import shorten

_GROUP = re.compile(r"(?<![a-z])(?:team|group|pair|anonymous)(?![a-z])", re.IGNORECASE)
_NONE_FOUND = "no work of theirs was found, but"


@dataclass(slots=True)
class ZeroCount:
    """How many zeros were written for each reason, and how many the instructor `declined`."""

    absent: int = 0
    earned: int = 0
    by_hand: int = 0
    declined: int = 0

    def add(self, student: StoredStudent) -> None:
        """Count a grade that was written, if it is 0."""
        if student.total != 0 or student.excused:
            return
        if student.absent:
            self.absent += 1
        elif student.total_by_hand or all(result.overridden for result in student.results):
            self.by_hand += 1
        else:
            self.earned += 1


def sign_in_run(run: StoredRun, student: StoredStudent) -> str:
    """Say what in the run itself suggests work that we have not seen, or give ""."""
    if sign := student.details.get("hand_in"):
        return f'{_NONE_FOUND} the roster said "{sign}"'
    if student.comment.strip():
        return _noted(student.comment)
    for owner, words in ((student.student, "was not graded"), ("", "may be theirs")):
        if files := [item.file for item in run.ungraded if item.student == owner]:
            more = f" (or {len(files) - 1:,} more)" if files[1:] and not owner else ""
            return f"{_NONE_FOUND} {files[0]}{more} {words}"
    return ""


def _noted(words: str) -> str:
    return f'{_NONE_FOUND} you noted "{shorten(" ".join(words.split()), 80)}"'


def sign_in_gradebook(book: LmsGradebook, column: GradeColumn, row: int, grade: float = 0) -> str:
    """Say what in a row suggests that its student deserves more than `grade`, or give ""."""
    cell = book.sheet.cells(row)[column.at]
    before = read_number(cell)
    if before is not None and before > grade + 0.006:
        return f"{_NONE_FOUND} the gradebook already has {cell}"
    if before is None and not is_blank_or_zero(cell):
        return f'{_NONE_FOUND} the gradebook says "{shorten(cell)}"'
    sign = book.hand_ins[row].sign if row in book.hand_ins else ""
    return sign and f'{_NONE_FOUND} the gradebook says "{sign}"'


class ZeroCheck:
    """Says whose zeros to withhold. `warnings` has one for each group with hidden members."""

    def __init__(
        self,
        run: StoredRun,
        book: LmsGradebook,
        column: GradeColumn,
        placed: list[tuple[StoredStudent, RowMatch]],
    ) -> None:
        self.run, self.book, self.column = run, book, column
        pairs = [(s, m) for s, m in placed if not s.only_listed]
        self.unplaced = [(student, match) for student, match in pairs if not match.rows]
        members = [(s, book.people[match.rows[0]]) for s, match in pairs if match.rows]
        taken = {row for _, match in pairs for row in match.rows}
        others = [person for row, person in book.people.items() if person.real and row not in taken]
        self.warnings = [
            f"{student.label} looks like a group's work, but {student.source.title} names only "
            f"one member, {member.name}. Check that the others get the grade too."
            for student, member in members
            if _is_group(student, member, others)
        ]

    def why_withheld(self, student: StoredStudent, row: int, grade: float) -> str:
        """Say why this row gets no grade that counts on there being no work, or give "".

        A bonus lifts such a grade above 0.
        """
        if not student.unseen:
            return ""
        return (
            sign_in_gradebook(self.book, self.column, row, grade)
            or self._note(student, row)
            or sign_in_run(self.run, student)
            or self._other_work(row)
        )

    def _note(self, student: StoredStudent, row: int) -> str:
        for at in filter(None, (self.column.comment, self.column.notes)):
            words = re.sub(
                r"<[^<>]*>|&nbsp;", " ", own_words(self.book.sheet.rows[row][at], student)
            )
            if words.strip("'- "):
                return _noted(words)
        return ""

    def _other_work(self, row: int) -> str:
        if self.warnings:
            return f"{_NONE_FOUND} they may be in a group"
        for other, match in self.unplaced:
            person = self.book.people[row]
            rivals = [self.book.people[rival] for rival in match.rivals]
            if row in match.rivals or _may_belong_to(other, person, rivals):
                return f"{_NONE_FOUND} {other.label} may be theirs"
        return ""


def _may_belong_to(other: StoredStudent, person: Person, rivals: list[Person]) -> bool:
    """Whether work that found no row may be this person's. `rivals` came close to it."""
    name, details, given = other.person.name, other.details, other.source.id_kind
    if "group" in details or "anonymous" in details or _GROUP.search(name):
        return True
    if other.source.disguises_groups and given in details:
        # It is a student's if it has a student's name, or if this assignment has no groups.
        has_no_groups = given in person.ids and not person.group and not rivals
        if not has_no_groups and not any(resembles(name, rival.name) for rival in rivals):
            return True
    # Work under an LMS's own id that its gradebook lacks is from someone who left the course.
    own = (given,) if given in SHARED_KINDS else OWN_KINDS
    if any(kind in details and kind in person.ids for kind in own):
        return False
    spellings = (person.name, *(value.partition("@")[0] for value in person.ids.values()))
    if any(resembles(name or other.student, spelling) for spelling in spellings):
        return True
    # Where students say for themselves who they are, an address or one word may be anybody's.
    if given is None and ("@" in name or ("lms" in details and len(name_words(name)) < 2)):
        return True
    # Under blind marking, work has only a number, which may be anybody's.
    return not name and any(kind in details for kind in RECURRING_KINDS)


def _is_group(student: StoredStudent, member: Person, others: list[Person]) -> bool:
    """Whether work that found this member's row looks like a whole group's."""
    if not student.source.hides_groups or not student.name or not member.name:
        return False
    has_group = not all(is_own_id(word, member) for word in student.person.beside)
    return has_group or is_group_name(student.name, member.name, others)
