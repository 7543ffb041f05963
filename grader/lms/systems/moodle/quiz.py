"""Moodle's table of responses to a quiz."""

import re
from dataclasses import dataclass

from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import Question, Quiz
from grader.lms.systems.moodle.flattened import restore_lines
from grader.problems import Problem

_MOODLE_COLUMN = re.compile(
    r"(?:(response|antwort|réponse|respuesta|resposta)|question|frage|pregunta|questão) (\d+)", re.I
)
_UNFINISHED = ("inprogress", "neversubmitted", "overdue")


@dataclass(frozen=True, slots=True, kw_only=True)
class _MoodleQuiz(Quiz):
    state: int | None  # the column that says whether an attempt was submitted

    def identify(self, row: list[str]) -> tuple[str, dict[str, str]] | None:
        name, ids = identify(row, self.roles)
        if not ids and "average" in name.casefold():
            return None
        return name, ids

    def is_finished(self, row: list[str]) -> bool:
        return self.state is None or plain(row[self.state]) not in _UNFINISHED

    def content(self, cell: str) -> str:
        return "" if cell.strip() == "-" else cell

    def restore(self, problem: Problem, text: str) -> tuple[str, str | None, str | None]:
        if "   " not in text.strip():
            return text, None, None
        return restore_lines(problem, text)


def read_quiz(top: int, titles: list[str]) -> Quiz | None:
    """Recognise the header by its columns "Response 1" and, if it has them, "Question 1"."""
    found = {
        i: match for i, title in enumerate(titles) if (match := _MOODLE_COLUMN.fullmatch(title))
    }
    answers = {match[2]: index for index, match in found.items() if match[1]}
    roles = find_roles(titles) if answers else {}
    if not roles:
        return None
    words = [plain(title) for title in titles]
    asked = {answers[m[2]]: index for index, m in found.items() if not m[1] and m[2] in answers}
    return _MoodleQuiz(
        top=top,
        roles=roles,
        questions=[Question(index, titles[index], titles[index]) for index in answers.values()],
        when=next((words.index(w) for w in ("startedon", "started") if w in words), None),
        state=next((words.index(w) for w in ("state", "status") if w in words), None),
        asked=asked,
    )
