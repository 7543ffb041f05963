"""Options that say how a class's submissions are read, for each command that grades a class."""

from typing import Annotated

import typer

from grader.cli.terminal import fail

QuestionOption = Annotated[
    list[str] | None,
    typer.Option(
        metavar="ID=N",
        help="In a quiz, problem ID is this question: its number, id or header. "
        "Repeat it for each question of a group.",
    ),
]
DueOption = Annotated[
    str | None,
    typer.Option(
        metavar="TIME",
        help='Mark work after this time as late, as in "2031-02-14 23:59 America/New_York".',
    ),
]


def read_questions(items: list[str] | None) -> dict[str, list[str]]:
    """Give the questions that --question names for each problem, or exit."""
    questions: dict[str, list[str]] = {}
    for item in items or ():
        problem, _, question = (part.strip() for part in item.partition("="))
        if not problem or not question:
            fail(f'--question cannot be "{item}". Write a problem and a question, as in q1=3.')
        questions.setdefault(problem, []).append(question)
    return questions
