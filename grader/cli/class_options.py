"""The arguments that grade and review share."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import fail

SubmissionsArgument = Annotated[
    Path, typer.Argument(metavar="SUBMISSIONS", help="A folder, a ZIP or a sheet of answers.")
]
OutOption = Annotated[
    Path | None,
    typer.Option(metavar="DIR", help="Where to write. By default, reports/<set name>."),
]
RosterOption = Annotated[
    Path | None, typer.Option(metavar="FILE", help="A gradebook export or a list of the class.")
]
OverridesOption = Annotated[
    Path | None,
    typer.Option(
        metavar="FILE",
        help="Your own scores, comments, late penalty and excuses. By default, DIR/overrides.toml.",
    ),
]
JobsOption = Annotated[
    int | None,
    typer.Option(min=1, metavar="N", help="Processes to use. By default, all cores if it pays."),
]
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
