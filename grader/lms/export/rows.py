"""Puts each student's grade and comment in their row, or says why the row must stay as it is."""

import re
from collections import defaultdict

from grader.lms.export.cells import awaits_grade, is_blank_or_zero, why_closed
from grader.lms.export.comments import html_comment
from grader.lms.export.filled import FilledGradebook
from grader.lms.export.own_words import own_words
from grader.lms.export.results import StoredRun, StoredStudent, show_number
from grader.lms.export.zeros import ZeroCheck
from grader.lms.interface import GradeImport, HandIn, System, group_hand_in, read_number
from grader.lms.roster.matching import RowMatch
from grader.notation import shorten

_MOST_NAMED = 30


def _more_to_come(student: StoredStudent, hand_in: HandIn) -> str:
    """Say why a draft's grade is too early, or give ""."""
    if hand_in.unfinished and (hand_in.extension or student.total == 0):
        return f'their work may be unfinished, since the gradebook says "{hand_in.sign}"'
    return ""


class RowFiller:
    """Fills in the rows that `pairs` found, and tells `filled` what became of each student."""

    def __init__(
        self,
        system: System,
        grades: GradeImport,
        run: StoredRun,
        filled: FilledGradebook,
        pairs: list[tuple[StoredStudent, RowMatch]],
    ) -> None:
        self.title, self.grades, self.run, self.filled = system.title, grades, run, filled
        self.book, self.column, self.pairs = filled.book, filled.column, pairs
        self.zeros = ZeroCheck(run, self.book, self.column, pairs)
        self.remarks: dict[str, list[str]] = defaultdict(list)  # each with whom it is about
        self.changed = self._changed_since_grading()

    def fill(self, *, zeros: bool) -> dict[int, list[str]]:
        """Give the rows to write. Without `zeros`, there is none for handing in nothing."""
        rows, filled = {}, self.filled
        for student, match in self.pairs:
            if not match.rows:
                filled.unplaced.append((student.label, match.why))
            for row in match.rows:
                who = student.label
                if match.by == "group":
                    who = f"{self.book.people[row].name or 'A member'} of {student.name}"
                if why := self._why_withheld(student, row):
                    filled.left_out.append((who, why))
                elif student.absent and not student.excused and not zeros:
                    filled.zeros.declined += 1
                    filled.in_doubt[student.student] = "nothing was handed in"
                else:
                    rows[row] = self._graded_row(student, who, row)
                    if not student.excused:
                        self._remark_on_hand_in(student, row, match, who)
                    filled.zeros.add(student)
        for remark, names in self.remarks.items():
            more = f"; and {len(names) - _MOST_NAMED:,} more" if names[_MOST_NAMED:] else ""
            filled.warnings.append(f"{'; '.join(names[:_MOST_NAMED])}{more}: {remark}")
        filled.warnings += self.zeros.warnings
        return rows

    def _changed_since_grading(self) -> dict[str, str]:
        """Find whose work the gradebook dates otherwise than the run's roster did, and how."""
        times = {
            student.student: (student.details["submitted"], now)
            for student, match in self.pairs
            for row in match.rows
            if "submitted" in student.details and (now := self._hand_in(row).submitted)
        }
        changed = {
            student: f'their work is now dated "{now}", and not "{then}" as when it was graded. '
            "Download it and grade again"
            for student, (then, now) in times.items()
            if re.findall(r"\d+", then) != re.findall(r"\d+", now)
        }
        if len(changed) == len(times) > 2:  # another language or time zone
            self.filled.warnings.append(
                f"{self.book.sheet.path} dates all the work otherwise than the roster did, so it "
                "cannot be told whether anyone has handed in again."
            )
            return {}
        return changed

    def _hand_in(self, row: int) -> HandIn:
        return self.book.hand_ins.get(row, HandIn())

    def _grade(self, student: StoredStudent) -> float:
        return (student.total or 0) * self.filled.points / self.run.points

    def _why_withheld(self, student: StoredStudent, row: int) -> str:
        """Say why a student's cell must stay as it is, or give ""."""
        if student.excused:
            can_say = self.grades.excused_cell
            return "" if can_say else f"excused, which {self.title}'s import cannot say"
        if student.waiting:
            return student.waiting
        doubt = self.zeros.why_withheld(student, row, self._grade(student))
        if not doubt and not student.total_by_hand:
            doubt = self.changed.get(student.student) or _more_to_come(student, self._hand_in(row))
        if doubt:
            self.filled.in_doubt[student.student] = doubt
        cell = self.book.sheet.cells(row)[self.column.at]
        return self.book.closed.get(row) or why_closed(cell) or doubt

    def _graded_row(self, student: StoredStudent, who: str, index: int) -> list[str]:
        """Copy a row with the grade and the comment put in, and remark on what is odd."""
        row, column = list(self.book.sheet.rows[index]), self.column
        if student.excused:
            row[column.at] = self.grades.excused_cell or ""
            return row
        grade = self._within_maximum(self._grade(student), who)
        row[column.at] = show_number(grade)
        self._remark_on_cell(self.book.sheet.cells(index)[column.at], grade, who)
        if column.comment is not None:
            own = own_words(row[column.comment], student)
            row[column.comment], is_whole = html_comment(self.run, student, own)
            if not is_whole:
                self.remarks["the comment has only the scores, as the rest is too long."].append(
                    who
                )
        for beside, value in column.beside.items():
            row[beside] = value or row[beside]
        return row

    def _within_maximum(self, grade: float, who: str) -> float:
        """Give the grade to write, which is the maximum where the import would skip any more."""
        most = self.filled.points
        if float(show_number(grade)) <= most:
            return grade
        remark = f"above the column's maximum. {self.grades.bonus_advice}".strip()
        if self.column.capped:
            remark = (
                f"{self.title} skips a grade above the maximum, so {show_number(most)} was "
                "written. Give the rest in a grade item for extra credit."
            )
        self.remarks[remark].append(f"{who} has {show_number(grade)}")
        return most if self.column.capped else grade

    def _remark_on_cell(self, cell: str, grade: float, who: str) -> None:
        before = read_number(cell)
        if before is None:
            if not is_blank_or_zero(cell) and not awaits_grade(cell):
                self.remarks[f'the grade replaces "{shorten(cell)}".'].append(who)
        elif abs(before - grade) > 0.006:
            self.filled.warnings.append(
                f"{who}: {show_number(grade)} replaces {show_number(before)}."
            )

    def _remark_on_hand_in(
        self, student: StoredStudent, row: int, match: RowMatch, who: str
    ) -> None:
        hand_in, shared = self._hand_in(row), group_hand_in(map(self._hand_in, match.rows))
        if hand_in.unfinished:
            remark = f'what was graded may be a draft, since {self.title} says "{hand_in.status}".'
            self.remarks[remark].append(who)
        if hand_in.late and not shared.late and not student.late:
            cause = "extension covers the group's work" if shared.extension else "row is on time"
            remark = (
                f"late in {self.title}, but not counted as late, since another member's {cause}."
            )
            self.remarks[remark].append(who)
        # Once the roster has said it, the instructor's overrides have had the last word.
        is_news = shared.late != ("marked_late" in student.details)
        if is_news and shared.late != student.late and (shared.late or student.penalty):
            remark = (
                f"{'late' if shared.late else 'no longer late'} in {self.title}, which the grade "
                f"does not allow for. Grade again with --roster {self.book.sheet.path}."
            )
            self.remarks[remark].append(who)
