"""grader grade"""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.terminal import (
    SetArgument,
    badge,
    count,
    load,
    plain_errors,
    progress_bar,
    say,
    warn,
)
from grader.gradebook import Gradebook, grade_pile
from grader.lms import collect
from grader.marking import Status
from grader.report import write_report

_MOST_WARNINGS = 10


def grade(
    set_path: SetArgument,
    submissions: Annotated[
        Path, typer.Argument(metavar="SUBMISSIONS", help="A folder, a ZIP or a sheet of answers.")
    ],
    out: Annotated[
        Path | None,
        typer.Option(metavar="DIR", help="Where to write. By default, reports/<set name>."),
    ] = None,
    roster: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="A gradebook export or a list of the class."),
    ] = None,
    jobs: Annotated[
        int | None,
        typer.Option(
            min=1, metavar="N", help="Processes to use. By default, all cores if it pays."
        ),
    ] = None,
    verdicts_only: Annotated[
        bool, typer.Option("--verdicts-only", help="Write only results.json and grades.csv.")
    ] = False,
) -> None:
    """Grade a class, and write the grade table and the reports."""
    with plain_errors():
        problem_set = load(set_path)
        folder = out or Path("reports", problem_set.name)
        with progress_bar() as progress:
            pile = collect(problem_set, submissions, roster=roster, skip=[folder, set_path])
            book = grade_pile(problem_set, pile, jobs, progress, verdicts_only=verdicts_only)
        warn(*write_report(book, folder))
    _warn_about(book)
    _summarise(book, folder, verdicts_only)


def _warn_about(book: Gradebook) -> None:
    undecided = [r for r in book.results if r.verdict.status is Status.UNDECIDED]
    warnings = [f"{r.student}, {r.problem}: {r.verdict.flags[-1]}" for r in undecided]
    warnings += book.warnings
    warn(*warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        warn(f"and {len(warnings) - _MOST_WARNINGS} more, which results.json lists.")


def _summarise(book: Gradebook, folder: Path, verdicts_only: bool) -> None:
    problem_set = book.problem_set
    students = count(len(book.students), "student")
    say((problem_set.title, "bold"), f": {students}, {count(len(problem_set.problems), 'problem')}")
    for status, number in book.counts().items():
        if number:
            say("  ", badge(status, 13), f"{number:>7,}")
    main = folder / ("results.json" if verdicts_only else "index.html")
    if flagged := sum(bool(result.verdict.flags) for result in book.results):
        say(f"{count(flagged, 'answer')} flagged for you to look at; see {main.name}.")
    if book.unmatched:
        say(f"{count(len(book.unmatched), 'item')} handed in but not graded; see {main.name}.")
    say(f"Grades: {folder / 'grades.csv'}")
    say(f"{'Results' if verdicts_only else 'Report'}: ", (str(main), "bold"))
