"""Canvas's student analysis of a classic quiz."""

import re

from grader.intake.documents.cells import Cell
from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import Question, Quiz
from grader.lms.systems.canvas import editor
from grader.problems import Problem

_CANVAS_QUESTION = re.compile(r"\d+: ?(.*)")


class CanvasQuiz(Quiz):
    """What both of Canvas's kinds of quiz share."""

    def identify(self, row: list[str]) -> tuple[str, dict[str, str]]:
        name, ids = identify(row, self.roles)
        if "id" in ids:
            ids["canvas_id"] = ids.pop("id")
        return name, ids


class _ClassicQuiz(CanvasQuiz):
    def key(self, row: list[str], question: Question) -> str:
        return question.header.partition(":")[0]

    def was_asked(self, row: list[str], question: Question) -> bool:
        # Each question that a student drew has their points beside it, even if it is unanswered.
        columns = {other.at for other in self.questions}
        scored = {at for at in columns if "".join(row[at + 1 : at + 2]).strip()}
        has_points = bool(scored) and not any(at + 1 in columns for at in columns)
        return not has_points or question.at in scored or bool(row[question.at].strip())

    def restore(self, problem: Problem, cell: Cell) -> Cell:
        return editor.restore(problem, cell)


def read_quiz(top: int, titles: list[str]) -> Quiz | None:
    """Recognise the header, in which a question reads like "88101: Ends in a"."""
    words = [plain(title) for title in titles]
    if "submitted" not in words or not {"sectionid", "ncorrect"} & set(words):
        return None
    questions = [
        Question(index, title, match[1])
        for index, title in enumerate(titles)
        if (match := _CANVAS_QUESTION.fullmatch(title))
    ]
    return _ClassicQuiz(
        top=top,
        roles=find_roles(titles),
        questions=questions,
        when=words.index("attempt" if "attempt" in words else "submitted"),
        submitted=words.index("submitted"),
    )
