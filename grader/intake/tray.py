"""Gathers answers as they are found, and settles two answers to one problem."""

import re
from dataclasses import replace

from grader.intake.names import COPY_MARK, ProblemNames, natural, stem
from grader.intake.submission import Answer, Pile, Submission, Unmatched
from grader.notation import MAX_CHARACTERS, NotationError, is_blank, read
from grader.problems import Problem, ProblemSet

_SPARE = re.compile(r"~$|(?<![a-z])(old|draft|notes?|backup|bak)(?![a-z])", re.IGNORECASE)


class Tray:
    def __init__(self, problem_set: ProblemSet) -> None:
        self.problems = problem_set.problems
        self.names = ProblemNames(problem_set)
        self.warnings: list[str] = []
        self._students: dict[str, dict[str, list[Answer]]] = {}
        self._full_names: dict[str, str] = {}
        self._unmatched: list[Unmatched] = []
        self._preambles: list[Unmatched] = []

    def enrol(self, student: str, name: str = "") -> None:
        self._students.setdefault(student, {})
        if name:
            self._full_names.setdefault(student, name)

    def add(self, student: str, problem: Problem, answer: Answer) -> None:
        self.enrol(student)
        # One character past the limit is enough for an answer to be refused.
        answer = replace(answer, text=answer.text.rstrip("\n ")[: MAX_CHARACTERS + 1])
        if answer.fault or not is_blank(answer.text, problem.alphabet):
            self._students[student].setdefault(problem.id, []).append(answer)

    def set_aside(self, student: str, file: str, reason: str) -> None:
        self._unmatched.append(Unmatched(student, file, _sentence(reason)))

    def set_aside_if_short(self, student: str, file: str, reason: str) -> None:
        """For text that is most likely a heading, unless the student lacks an answer."""
        self._preambles.append(Unmatched(student, file, reason))

    def pile(self) -> Pile:
        self._warn_of_odd_students()
        submissions = []
        for student in sorted(self._students, key=natural):
            found = self._students[student]
            answers = {
                problem.id: self._settle(student, problem, found[problem.id])
                for problem in self.problems
                if problem.id in found
            }
            submissions.append(Submission(student, self._full_names.get(student, ""), answers))
        short = [u for u in self._preambles if len(self._students[u.student]) < len(self.problems)]
        unmatched = sorted(
            self._unmatched + short, key=lambda u: (natural(u.student), natural(u.file))
        )
        return Pile(tuple(submissions), tuple(unmatched), tuple(dict.fromkeys(self.warnings)))

    def _warn_of_odd_students(self) -> None:
        """A wrong layout would otherwise pass for a class with strange students."""
        alike: dict[str, str] = {}
        for student, found in sorted(self._students.items()):
            twin = alike.setdefault(COPY_MARK.sub("", student).casefold(), student)
            if twin != student:
                self.warnings.append(f'"{twin}" and "{student}" were graded as two students.')
            files = [len({answer.file for answer in rivals}) for rivals in found.values()]
            if sum(count - 1 for count in files) > 1:
                self.warnings.append(
                    f'"{student}" was graded as one student, but has rival files for the same '
                    "problems. If that folder holds several students, move them up a level."
                )
            if not student.isdigit() and self.names.named(student):
                self.warnings.append(
                    f'"{student}" was graded as a student, but is named like a problem. '
                    "Folders must be by student, not by problem."
                )

    def _settle(self, student: str, problem: Problem, rivals: list[Answer]) -> Answer:
        """The last one counts. File dates play no part, since copying changes them."""
        if len(rivals) > 1:
            rivals = sorted(rivals, key=lambda answer: _rank(problem, answer))
        *losers, winner = rivals
        for answer in losers:
            reason = f"For {problem.id}, {_where(winner)} was graded instead of {_where(answer)}."
            self.set_aside(student, answer.file, f"{reason} {_sentence(answer.fault)}".strip())
        if winner.fault:
            self.set_aside(student, winner.file, winner.fault)
        if not losers:
            return winner
        others = ", ".join(map(_where, losers[:5]))
        flag = f"{len(rivals)} answers came in. The last counts: {_where(winner)}, not {others}."
        return replace(winner, flags=(*winner.flags, flag))


def _rank(problem: Problem, answer: Answer) -> tuple[object, ...]:
    name = stem(answer.file)
    copy = COPY_MARK.search(name)
    kept = not _SPARE.search(answer.file)
    return _parses(problem, answer), kept, int(copy[1]) if copy else 0, natural(name), answer.file


def _parses(problem: Problem, answer: Answer) -> tuple[bool, bool]:
    try:
        read(answer.text, problem.alphabet, problem.syntax)
    except NotationError:
        return False, answer.fault is None
    return True, True


def _where(answer: Answer) -> str:
    return answer.origin + (f" (line {answer.line})" if answer.line > 1 else "")


def _sentence(text: str | None) -> str:
    return text[0].upper() + text[1:] if text else ""
