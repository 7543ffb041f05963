"""Reads a quiz's sheet of responses, from any LMS that has them."""

from dataclasses import replace
from functools import partial

from grader.intake import Answer
from grader.intake.collector import Collector
from grader.intake.columns import find_identity
from grader.intake.grids import Grid, Rows
from grader.intake.identity import single_spaced
from grader.intake.sheets import SheetReader, header_titles
from grader.lms.download.attempts import Attempts, History
from grader.lms.download.dates import order_attempts
from grader.lms.download.questions import (
    HOW_TO_CHOOSE,
    Chosen,
    assign_problems,
    named_problem,
)
from grader.lms.download.quiz_rows import QuizSheet
from grader.lms.download.responses import held
from grader.lms.interface import Question, Quiz, System
from grader.lms.systems import systems_to_try
from grader.notation import shorten
from grader.problems import Problem

_NOT_DRAWN = "The quiz did not give this student a question for {}, so you may want to excuse it."
_UNFINISHED = "Their attempt at the quiz was not submitted and may still be open."


class QuizReader:
    """Reads the quizzes among one class's submissions, and adds their attempts to `history`."""

    def __init__(self, chosen: Chosen, history: History) -> None:
        self.chosen, self.history, self.used = chosen, history, False

    def layout(self, collector: Collector, rows: Rows) -> SheetReader | None:
        """Give what reads the whole sheet, if one of these rows is a quiz's header."""
        for top, row in enumerate(rows):
            titles = header_titles(row)
            for system in systems_to_try("quiz"):
                quiz = system.read_quiz(top, titles) if system.read_quiz else None
                doubts: list[str] = []
                if quiz and quiz.free_titles:
                    roles, doubts = find_identity(titles, partial(named_problem, collector))
                    quiz = _with_roles(quiz, titles, roles)
                if quiz and quiz.questions:
                    return partial(self._read, collector, system, quiz, doubts)
        return None

    def _read(
        self,
        collector: Collector,
        system: System,
        quiz: Quiz,
        doubts: list[str],
        file: str,
        grid: Grid,
    ) -> None:
        self.used = True
        collector.warnings += (f"{file}: {doubt}" for doubt in doubts)
        width = len(grid.rows[quiz.top])
        owners: dict[str, list[int]] = {}
        for index in range(quiz.top + 1, len(grid.rows)):
            row = grid.rows[index]
            row += [""] * (width - len(row))
            if "".join(row).strip() and row != grid.rows[quiz.top]:
                owners.setdefault(_enrol(collector, system, quiz, grid, index), []).append(index)
        owners.pop("", None)
        rows = [grid.rows[index] for own in owners.values() for index in own]
        questions = [_described(quiz, rows, question) for question in quiz.questions]
        placed = _place_questions(collector, file, quiz, rows, questions, self.chosen)
        sheet = QuizSheet(collector, file, quiz, grid, questions, placed, bool(self.chosen))
        asked, unfinished = {}, set()
        for student, indexes in owners.items():
            ordered = _in_order(collector, quiz, grid, student, indexes)
            asked[student] = {
                key for pair in enumerate(ordered) for key in sheet.read_attempt(student, *pair)
            }
            if not quiz.is_finished(grid.rows[ordered[-1]]):
                unfinished.add(student)
            if (at := quiz.submitted) is not None:
                times = {n: quiz.content(grid.rows[i][at]).strip() for n, i in enumerate(ordered)}
                self.history[student] = Attempts(times, collector.enrol(student))
        in_quiz = {problem.id for problem in placed.values()}.union(*asked.values())
        for student, own in asked.items():
            record = collector.enrol(student)
            last = Answer(file, attempt=record.attempts)
            for problem in collector.problems:
                if student in unfinished and problem.id not in record.answers:
                    collector.add(student, problem, held(last, _UNFINISHED))
                elif problem.id in in_quiz - own:
                    collector.add(student, problem, held(last, _NOT_DRAWN.format(problem.id)))


def _with_roles(quiz: Quiz, titles: list[str], roles: dict[str, int]) -> Quiz:
    """Give the quiz with these roles. A column that loses its role becomes a question."""
    freed = [Question(at, titles[at], titles[at]) for at in quiz.roles.values()]
    questions = [q for q in sorted([*quiz.questions, *freed]) if q.at not in roles.values()]
    return replace(quiz, roles=roles, questions=questions)


def _place_questions(
    collector: Collector,
    file: str,
    quiz: Quiz,
    rows: Rows,
    questions: list[Question],
    chosen: Chosen,
) -> dict[Question, Problem]:
    """Find each question's problem, and list the questions that have none."""

    def exclusive(group: list[Question]) -> bool:
        return all(sum(bool(quiz.content(row[q.at]).strip()) for q in group) < 2 for row in rows)

    if not chosen and any(not q.text and q.at in quiz.asked for q in questions):
        collector.warnings.append(
            f"{file}: each student's questions were matched by their wording."
        )
        named = {q: named_problem(collector, q.text) for q in questions}
        placed = {question: problem for question, problem in named.items() if problem}
    else:
        placed = assign_problems(collector, file, questions, chosen, exclusive)
    for question in questions:
        if question not in placed and (question.text or question.at not in quiz.asked):
            reason = f'The column "{shorten(question.header, 80)}" is not a problem in this set.'
            if len(placed) < len(collector.problems):
                collector.warnings.append(f"{file}: {reason} {HOW_TO_CHOOSE}")
            collector.set_aside("", file, reason)
    return placed


def _enrol(collector: Collector, system: System, quiz: Quiz, grid: Grid, index: int) -> str:
    """Enrol a row's student and give their id, or "". An anonymous one is named after the row."""
    who = quiz.identify(grid.rows[index])
    if who is None:
        return ""
    name, ids = who
    if "@" in ids.get("login", ""):
        ids.setdefault("email", ids["login"])
    kinds = (system.id_kind, "id", "email", "login", "number")
    student = next((ids[kind] for kind in kinds if kind in ids), name)
    if "@" in student:
        student = student.lower()
    if not student:
        student, ids = grid.place(index), {"anonymous": "yes"}
    elif not ids:
        ids = {"id": student}
    collector.enrol(student, name).details.update(ids, lms=system.name)
    return student


def _described(quiz: Quiz, rows: Rows, question: Question) -> Question:
    """Give a question its id, and the wording that all students got if they got the same."""
    keys = (quiz.key(row, question) for row in rows)
    question = question._replace(key=next(filter(None, keys), ""))
    if (column := quiz.asked.get(question.at)) is None:
        return question
    cells = (single_spaced(row[column]) for row in rows)
    texts = {quiz.content(cell) for cell in cells} - {""}
    return question._replace(text="" if len(texts) > 1 else min(texts, default=question.text))


def _in_order(
    collector: Collector, quiz: Quiz, grid: Grid, student: str, indexes: list[int]
) -> list[int]:
    """Sort a student's rows, so that the attempt which counts most is last.

    An attempt that was never finished counts only where no finished one answers.
    """
    if len(indexes) == 1:
        return indexes
    dates = {i: "" if quiz.when is None else grid.rows[i][quiz.when].strip() for i in indexes}
    order = order_attempts(collector, student, list(dates.values()))
    return sorted(indexes, key=lambda i: (quiz.is_finished(grid.rows[i]), order[dates[i]]))
