"""Canvas's student analysis of a quiz."""

import re

from grader.intake.identity import find_roles, identify, plain
from grader.lms.interface import Question, Quiz

_CANVAS_QUESTION = re.compile(r"\d+: ?(.*)")


class _CanvasQuiz(Quiz):
    def identify(self, row: list[str]) -> tuple[str, dict[str, str]]:
        name, ids = identify(row, self.roles)
        if "id" in ids:
            ids["canvas_id"] = ids.pop("id")
        return name, ids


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
    when = words.index("attempt" if "attempt" in words else "submitted")
    return _CanvasQuiz(top=top, roles=find_roles(titles), questions=questions, when=when)
