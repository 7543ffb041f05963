"""Gathers answers as they are found, and settles two answers to one problem."""

import itertools
import re
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field

from grader.intake.files import MAX_STUDENT_BYTES, MEGABYTE, Unreadable
from grader.intake.names import COPY_MARK, ProblemNames, natural_order, stem
from grader.intake.readable import is_readable, may_answer
from grader.intake.submission import Answer, Collected, Submission, Unmatched
from grader.notation import MAX_CHARACTERS, is_blank
from grader.problems import Problem, ProblemSet

_SPARE = re.compile(r"~$|(?<![a-z])(old|draft|notes?|backup|bak)(?![a-z])", re.IGNORECASE)
_TEX_OR_PDF = re.compile(r"\.(?:tex|pdf)$", re.IGNORECASE)
_MOST_RIVALS_PARSED = 20


@dataclass(slots=True)
class StudentRecord:
    """What has been found so far for one student. `attempts` numbers the last one, from 0."""

    name: str = ""
    late: bool = False
    details: dict[str, str] = field(default_factory=dict)
    attempts: int = 0
    answers: dict[str, list[Answer]] = field(default_factory=dict)
    unread: int = -1  # the last attempt with a file, named for no problem, that a person must read
    unplaced: bool = False  # whether there is text that names no problem
    loose: list[Answer] = field(default_factory=list)  # such texts as may be a misnamed answer
    filed: dict[int, set[str]] = field(default_factory=dict)  # problems with a file, by attempt
    suspected: dict[str, int] = field(default_factory=dict)  # the last attempt that may answer it
    room: int = MAX_STUDENT_BYTES


class Collector:
    """What every reader reports its finds to. `finish` turns them into submissions."""

    def __init__(self, problem_set: ProblemSet) -> None:
        self.problems = problem_set.problems
        self.only_problem = self.problems[0] if len(self.problems) == 1 else None
        self.names = ProblemNames(problem_set)
        self.warnings: list[str] = []
        self.originals: dict[str, dict[str, Callable[[], bytes]]] = defaultdict(dict)
        self.indexes: dict[str, bytes] = {}
        self._students: dict[str, StudentRecord] = {}
        self._unmatched: list[Unmatched] = []
        self._preambles: list[Unmatched] = []

    def enrol(self, student: str, name: str = "") -> StudentRecord:
        """Give a student's record, making it if they are new."""
        if (record := self._students.get(student)) is None:
            record = self._students[student] = StudentRecord()
        if name and not record.name:
            record.name = name
        return record

    def check_room(self, student: str) -> None:
        """Raise Unreadable if the student's files are past their limit together.

        Many small ZIPs could otherwise unpack to far more than any one may.
        """
        if self.enrol(student).room < 0:
            limit = MAX_STUDENT_BYTES // MEGABYTE
            raise Unreadable(f"this student's files together are past the limit of {limit} MB.")

    def use_room(self, student: str, size: int) -> None:
        self.enrol(student).room -= size

    def add(self, student: str, problem: Problem, answer: Answer) -> None:
        """Record an answer, unless it is blank."""
        record = self.enrol(student)
        # One character past the limit is enough for an answer to be refused.
        text = answer.text.rstrip("\n ")[: MAX_CHARACTERS + 1]
        is_written = not is_blank(text, problem.alphabet)
        if (
            answer.fault
            or is_written
            or problem.hand.is_written_in(text, problem.prompt, problem.alphabet)
        ):
            if text != answer.text:
                answer = answer._replace(text=text)
            record.answers.setdefault(problem.id, []).append(answer)

    def wait_for_person(self, student: str, attempt: int = 0) -> None:
        """Hold what this attempt leaves unanswered, since it may be in a file we cannot read."""
        record = self.enrol(student)
        record.unread = max(record.unread, attempt)

    def wait_if_unanswered(self, student: str, problem: Problem, attempt: int) -> None:
        """Hold a problem that this attempt leaves unanswered, since some text may be its answer."""
        suspected = self.enrol(student).suspected
        suspected[problem.id] = max(suspected.get(problem.id, -1), attempt)

    def wait_if_empty(self, student: str) -> None:
        """Hold the student's problems if they have no answer, only what looks like a remark."""
        self.enrol(student).unplaced = True

    def wait_if_it_fits(self, student: str, answer: Answer) -> None:
        """Hold each unanswered problem for which this text, which names none, can be read."""
        loose = self.enrol(student).loose
        if len(loose) < _MOST_RIVALS_PARSED and len(answer.text) <= MAX_CHARACTERS:
            loose.append(answer)

    def set_aside(self, student: str, file: str, reason: str) -> None:
        """List something as not graded, with the reason."""
        self._unmatched.append(Unmatched(student, file, _sentence(reason)))

    def set_aside_if_short(self, student: str, file: str, reason: str) -> None:
        """List what is likely a heading as not graded, but only if the student lacks an answer."""
        self._preambles.append(Unmatched(student, file, reason))

    def finish(self) -> Collected:
        """Settle each student's answers, and give all that was found in a fixed order."""
        self._drop_printouts()
        self._warn_of_odd_students()
        submissions = tuple(map(self._submission, sorted(self._students, key=natural_order)))
        short = [
            item
            for item in self._preambles
            if len(self._students[item.student].answers) < len(self.problems)
        ]
        unmatched = sorted(
            self._unmatched + short, key=lambda u: (natural_order(u.student), natural_order(u.file))
        )
        warnings = tuple(dict.fromkeys(self.warnings))
        return Collected(
            submissions, tuple(unmatched), warnings, dict(self.originals), self.indexes
        )

    def _drop_printouts(self) -> None:
        """List each q2.pdf beside a readable q2.tex, which it is no rival to."""
        for student, record in self._students.items():
            for problem in self.problems:
                rivals = record.answers.get(problem.id, [])
                if not 1 < len(rivals) <= _MOST_RIVALS_PARSED:
                    continue
                for printout, source in itertools.permutations(tuple(rivals), 2):
                    is_twin = printout in rivals and _is_printout(printout, source)
                    if is_twin and _reads(problem, source):
                        rivals.remove(printout)
                        reason = f"Its source, {source.file}, was graded instead."
                        self.set_aside(student, printout.file, reason)

    def _submission(self, student: str) -> Submission:
        record = self._students[student]
        answers, by_hand = {}, []
        for problem in self.problems:
            if rivals := record.answers.get(problem.id):
                answer = self._settle(student, problem, rivals)
                if answer.attempt < record.attempts:
                    flag = f"The last attempt has no answer to {problem.id}, so {_origin(answer)}"
                    answer = _flagged(answer, f"{flag}, from an earlier one, was graded.")
                answers[problem.id] = answer
                if self._may_be_unread(record, problem, answer.attempt) or _needs_person(
                    problem, answer, rivals
                ):
                    by_hand.append(problem.id)
            elif self._may_be_unread(record, problem) or (record.unplaced and not record.answers):
                by_hand.append(problem.id)
        return Submission(
            student, record.name, answers, record.late, frozenset(by_hand), record.details
        )

    def _may_be_unread(self, record: StudentRecord, problem: Problem, after: int = -1) -> bool:
        """Whether an attempt after that one may answer it, in an unreadable or a misnamed file."""
        misnamed = (answer.text for answer in record.loose if answer.attempt > after)
        last = max(record.unread, record.suspected.get(problem.id, -1))
        return last > after or any(may_answer(problem, text, self.problems) for text in misnamed)

    def _warn_of_odd_students(self) -> None:
        """Warn of students who look like the result of a misread layout."""
        alike: dict[str, str] = {}
        for student in sorted(self._students):
            record = self._students[student]
            if "lms" in record.details:
                continue
            twin = alike.setdefault(COPY_MARK.sub("", student).casefold(), student)
            if twin != student:
                self.warnings.append(f'"{twin}" and "{student}" were graded as two students.')
            spare = sum(
                len({_TEX_OR_PDF.sub("", answer.file) for answer in rivals}) - 1
                for rivals in record.answers.values()
                if len(rivals) > 1
            )
            if spare > 1 and not record.attempts:
                self.warnings.append(
                    f'"{student}" was graded as one student, but has rival files for the same '
                    "problems. If that folder holds several students, move them up a level."
                )
            if not student.isdigit() and self.names.named(student):
                self.warnings.append(
                    f'"{student}" was graded as a student, but is named like a problem. '
                    "In a folder for a problem, name each file after its student."
                )

    def _settle(self, student: str, problem: Problem, rivals: list[Answer]) -> Answer:
        """Choose the answer that counts, which is the last, and list the others.

        File dates play no part, since copying changes them.
        """
        winner = rivals[0]
        if len(rivals) > 1:
            rivals = sorted(rivals, key=_precedence)
            last = [answer for answer in rivals if answer.attempt == rivals[-1].attempt]
            texts = [answer for answer in reversed(last) if not answer.fault]
            tried = texts[:_MOST_RIVALS_PARSED] if len(texts) > 1 else []
            readable = (answer for answer in tried if _reads(problem, answer))
            winner = next(readable, texts[0] if texts else last[-1])
        losers = [answer for answer in rivals if answer is not winner]
        for answer in losers:
            reason = f"For {problem.id}, {_origin(winner)} was graded instead of {_origin(answer)}."
            self.set_aside(student, answer.file, f"{reason} {_sentence(answer.fault)}".strip())
        if winner.fault:
            self.set_aside(student, winner.file, winner.fault)
        if not losers:
            return winner
        others = ", ".join(map(_origin, losers[:5]))
        flag = f"{len(rivals)} answers came in. The last counts: {_origin(winner)}, not {others}."
        return _flagged(winner, flag)


def _reads(problem: Problem, answer: Answer) -> bool:
    return is_readable(problem, answer.in_context()[0])


def _is_printout(answer: Answer, source: Answer) -> bool:
    name, is_tex = source.name.casefold(), source.name.casefold().endswith(".tex")
    return is_tex and (answer.name.casefold(), answer.attempt) == (
        f"{name[:-4]}.pdf",
        source.attempt,
    )


def _needs_person(problem: Problem, winner: Answer, rivals: list[Answer]) -> bool:
    """Whether a person must grade it. A note like "see the photo" does not stand in for one."""
    if winner.by_hand or len(rivals) == 1:
        return winner.by_hand
    unread = any(answer.by_hand and answer.attempt == winner.attempt for answer in rivals)
    return unread and not _reads(problem, winner)


def _flagged(answer: Answer, flag: str) -> Answer:
    return answer._replace(flags=(*answer.flags, flag))


def _precedence(answer: Answer) -> tuple[object, ...]:
    """Give a sort key that puts the answer which counts last."""
    name = stem(answer.name)
    copy = COPY_MARK.search(name)
    kept = not _SPARE.search(answer.name)
    return (
        answer.attempt,
        kept,
        int(copy[1]) if copy else 0,
        natural_order(name),
        natural_order(answer.file),
    )


def _origin(answer: Answer) -> str:
    return answer.origin + (f" (line {answer.line})" if answer.line > 1 else "")


def _sentence(text: str | None) -> str:
    return text[0].upper() + text[1:] if text else ""
