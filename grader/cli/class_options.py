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
        help="In a quiz's sheet, problem ID is this question: its number or header.",
    ),
]


def read_questions(question: list[str] | None) -> dict[str, str]:
    questions = {}
    for item in question or ():
        problem, sign, column = item.partition("=")
        if not sign:
            fail(f'--question cannot be "{item}". Write a problem and a question, as in q1=3.')
        questions[problem.strip()] = column.strip()
    return questions
