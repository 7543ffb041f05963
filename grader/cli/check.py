"""grader check"""

import sys
import textwrap
from dataclasses import replace
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import (
    NOT_CORRECT,
    SetArgument,
    badge,
    fail,
    load,
    plain_errors,
    say,
    warn,
)
from grader.gradebook import Gradebook, Result, grade_pile
from grader.intake import collect_student
from grader.marking import Status


def check(
    set_path: SetArgument,
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="One student's file or folder.")
    ],
    problem: Annotated[
        str | None, typer.Option(metavar="ID", help="Check this problem only.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the shape of results.json.")
    ] = False,
) -> None:
    """Check one student's answers. Exits with 1 unless all are correct."""
    with plain_errors():
        problem_set = load(set_path)
        only = None if problem is None else problem_set.find(problem)
        if problem is not None and only is None:
            ids = ", ".join(other.id for other in problem_set.problems)
            fail(f'{set_path} has no problem "{problem}". Its problems are: {ids}.')
        pile = collect_student(problem_set, answers, only)
        book = grade_pile(replace(problem_set, problems=(only,)) if only else problem_set, pile)
    warn(*book.warnings)
    if as_json:
        sys.stdout.write(book.to_json())
    else:
        _show(book)
    if any(result.verdict.status is not Status.CORRECT for result in book.results):
        raise typer.Exit(NOT_CORRECT)


def _show(book: Gradebook) -> None:
    say((book.problem_set.title, "bold"))
    width = max(len(result.problem) for result in book.results)
    for result in book.results:
        verdict = result.verdict
        score = "?" if verdict.score is None else f"{verdict.score:g}"
        heading = (result.problem.ljust(width + 2), "bold")
        say(heading, badge(verdict.status, 14), f"{score} / {verdict.points:g}")
        for line in _details(result):
            say(textwrap.indent(line, " " * (width + 4)))
    for item in book.unmatched:
        say(("Not checked: ", "yellow"), f"{item.file}. {item.reason}")
    say(f"{book.counts()[Status.CORRECT]} of {len(book.results)} correct.")


def _details(result: Result) -> list[str]:
    lines = []
    for item in result.verdict.feedback:
        if item.place:
            lines += [f"{result.origin}, {item.place}: {item.text}", item.place.excerpt]
        else:
            lines.append(f"{result.origin}: {item.text}" if item.kind == "syntax" else item.text)
    return lines
