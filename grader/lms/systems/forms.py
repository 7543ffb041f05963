"""Google Forms: the sheet of responses."""

import re

from grader.intake.identity import find_roles, plain
from grader.lms.interface import Question, Quiz, System

_SCORE = re.compile(r".* \[(?:Score|Feedback)\]|(?:Total )?score", re.IGNORECASE)
_TIMESTAMP = ("timestamp", "zeitstempel", "horodateur", "marcatemporal", "carimbodedatahora")


def read_quiz(top: int, titles: list[str]) -> Quiz | None:
    """Recognise the header by its timestamp. Each column but ids and scores is a question."""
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
        if title and index not in (when, *roles.values()) and not _SCORE.fullmatch(title)
    ]
    return Quiz(
        top=top, roles=roles, questions=questions, when=when, submitted=when, free_titles=True
    )


SYSTEM = System(name="forms", title="Google Forms", tried_last_for=("quiz",), read_quiz=read_quiz)
