"""Recognises a quiz's sheet by its header, and finds the columns of its questions."""

import re
from dataclasses import dataclass, field

from grader.intake.identity import find_roles, plain
from grader.lms.questions import Question

_CANVAS_QUESTION = re.compile(r"\d+: ?(.*)")
_MOODLE_COLUMN = re.compile(
    r"(?:(response|antwort|réponse|respuesta|resposta)|question|frage|pregunta|questão) (\d+)", re.I
)
_FORMS_SCORE = re.compile(r".* \[(?:Score|Feedback)\]|(?:Total )?score", re.IGNORECASE)
_TIMESTAMP = ("timestamp", "zeitstempel", "horodateur", "marcatemporal", "carimbodedatahora")


@dataclass(frozen=True, slots=True, kw_only=True)
class Quiz:
    lms: str
    top: int
    roles: dict[str, int]
    questions: list[Question]
    when: int | None  # the column that orders a student's attempts
    state: int | None = None
    asked: dict[int, int] = field(default_factory=dict)  # where each answer's question is worded


def recognise_quiz(top: int, titles: list[str]) -> Quiz | None:
    quizzes = (recognise(top, titles) for recognise in (_canvas, _moodle, _forms))
    return next((quiz for quiz in quizzes if quiz and quiz.questions), None)


def _canvas(top: int, titles: list[str]) -> Quiz | None:
    """Each question's column is followed by one of points."""
    words = [plain(title) for title in titles]
    if "submitted" not in words or not {"sectionid", "ncorrect"} & set(words):
        return None
    questions = [
        Question(index, title, match[1])
        for index, title in enumerate(titles)
        if (match := _CANVAS_QUESTION.fullmatch(title))
    ]
    when = words.index("attempt" if "attempt" in words else "submitted")
    return Quiz(lms="canvas", top=top, roles=find_roles(titles), questions=questions, when=when)


def _moodle(top: int, titles: list[str]) -> Quiz | None:
    found = {
        i: match for i, title in enumerate(titles) if (match := _MOODLE_COLUMN.fullmatch(title))
    }
    answers = {match[2]: index for index, match in found.items() if match[1]}
    roles = find_roles(titles) if answers else {}
    if not roles:
        return None
    words = [plain(title) for title in titles]
    asked = {answers[m[2]]: index for index, m in found.items() if not m[1] and m[2] in answers}
    return Quiz(
        lms="moodle",
        top=top,
        roles=roles,
        questions=[Question(index, titles[index], titles[index]) for index in answers.values()],
        when=next((words.index(w) for w in ("startedon", "started") if w in words), None),
        state=next((words.index(w) for w in ("state", "status") if w in words), None),
        asked=asked,
    )


def _forms(top: int, titles: list[str]) -> Quiz | None:
    words = [plain(title) for title in titles]
    when = next((index for index, word in enumerate(words) if word in _TIMESTAMP), None)
    # A long sheet may have a timestamp too.
    long = {"problem", "question"} & set(words) and {"answer", "response"} & set(words)
    if when is None or long:
        return None
    roles = find_roles(titles)
    questions = [
        Question(index, title, title)
        for index, title in enumerate(titles)
        if title and index not in (when, *roles.values()) and not _FORMS_SCORE.fullmatch(title)
    ]
    return Quiz(lms="forms", top=top, roles=roles, questions=questions, when=when)
