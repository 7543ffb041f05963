"""Reads one attempt's row in a quiz's sheet."""

from collections.abc import Mapping
from dataclasses import dataclass

from grader.intake import Answer
from grader.intake.collector import Collector
from grader.intake.grids import Grid
from grader.intake.identity import single_spaced
from grader.intake.readable import may_answer
from grader.lms.download.questions import is_aside, named_problem
from grader.lms.download.responses import held, read_response
from grader.lms.interface import Question, Quiz
from grader.notation import MAX_CHARACTERS, shorten
from grader.problems import Problem


@dataclass(frozen=True, slots=True)
class QuizSheet:
    """A quiz's sheet, once its questions have been matched with problems."""

    collector: Collector
    file: str
    quiz: Quiz
    grid: Grid
    questions: list[Question]
    placed: Mapping[Question, Problem]
    is_chosen: bool

    def read_attempt(self, student: str, attempt: int, index: int) -> list[str]:
        """Record the answers in a row, and list the problems that it asked for, or may have."""
        collector, quiz, row = self.collector, self.quiz, self.grid.rows[index]
        collector.enrol(student).attempts = attempt
        asked: dict[str, list[Answer]] = {}
        loose: dict[Question, str] = {}  # the texts under questions that are no problem
        for question in self.questions:
            if not quiz.was_asked(row, question):
                continue
            text = quiz.content(row[question.at]).strip()
            if problem := self._problem(row, question):
                answer = read_response(quiz, self.file, self.grid, index, question.at, problem)
                asked.setdefault(problem.id, []).extend([answer] if text or answer.fault else [])
            else:
                loose[question] = text[:MAX_CHARACTERS]
        in_quiz = {problem.id for problem in self.placed.values()}
        is_lacking = len(in_quiz) < len(collector.problems) and any(loose.values())
        loose = {question: text for question, text in loose.items() if not is_aside(question)}
        for problem in collector.problems:
            answers = asked.get(problem.id) or self._variants(problem, loose, problem.id in asked)
            if answers:
                asked[problem.id] = answers
                collector.add(student, problem, _one(problem, answers)._replace(attempt=attempt))
            if is_lacking:
                collector.wait_if_unanswered(student, problem, 0)
        return list(asked)

    def _variants(
        self, problem: Problem, loose: dict[Question, str], was_asked: bool
    ) -> list[Answer]:
        """Give an answer to hold, if a question that is no problem may stand in for this one."""
        if not loose or (problem not in self.placed.values() and not was_asked):
            return []
        problems = self.collector.problems
        fitting = [q for q, text in loose.items() if text and may_answer(problem, text, problems)]
        if not (found := fitting or ([] if was_asked else list(loose))):
            return []
        headers = " or ".join(f'"{shorten(question.header)}"' for question in found[:3])
        why = (
            f"Their {problem.id} may be {headers}, which is matched with no problem. If so, give "
            f"--question {problem.id}=N for each question that is {problem.id}."
        )
        return [held(Answer(self.file, "\n\n".join(loose[q] for q in found)), why)]

    def _problem(self, row: list[str], question: Question) -> Problem | None:
        column = self.quiz.asked.get(question.at)
        if column is None or question.text or self.is_chosen:
            return self.placed.get(question)
        # Moodle may draw another question for each student.
        return named_problem(self.collector, single_spaced(row[column]))


def _one(problem: Problem, answers: list[Answer]) -> Answer:
    """Give the only answer. Of several, which counts is for a person to say."""
    if len(answers) == 1:
        return answers[0]
    text, cells = "\n\n".join(a.text for a in answers), " and ".join(a.cell for a in answers)
    why = f"{len(answers)} questions that are all {problem.id} were answered, and only one counts."
    return held(Answer(answers[0].file, text, cell=cells), why)
