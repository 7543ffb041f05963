"""grader grade"""

from contextlib import nullcontext
from pathlib import Path
from typing import Annotated

import typer

from grader.cli.arguments import SetArgument
from grader.cli.class_options import DueOption, QuestionOption, read_questions
from grader.cli.terminal import (
    INTERRUPTED,
    badge,
    count,
    fail,
    load,
    plain_errors,
    progress_bar,
    say,
    warn,
)
from grader.collecting import collect
from grader.gradebook import Gradebook, Result, apply_overrides, grade_all, read_overrides
from grader.marking import Status
from grader.report import UNCHANGED, warming_up, write_report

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
    overrides: Annotated[
        Path | None,
        typer.Option(metavar="FILE", help="Your own scores, comments, late penalty and excuses."),
    ] = None,
    question: QuestionOption = None,
    due: DueOption = None,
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
    questions = read_questions(question)
    with plain_errors():
        problem_set = load(set_path)
        folder = out or Path("reports", problem_set.name)
        decisions = read_overrides(overrides, problem_set) if overrides else None
        skip = [path for path in (folder, set_path, overrides) if path]
        try:
            with progress_bar() as progress:
                collected = collect(
                    problem_set, submissions, roster=roster, skip=skip, questions=questions, due=due
                )
                with nullcontext() if verdicts_only else warming_up():
                    book = grade_all(
                        problem_set, collected, jobs, progress, verdicts_only=verdicts_only
                    )
            book = apply_overrides(book, decisions) if decisions else book
            warn(*write_report(book, folder))
        except KeyboardInterrupt:
            fail(f"interrupted before writing to {folder}. {UNCHANGED}", code=INTERRUPTED)
    flagged = book.flagged()
    _warn_about(book, flagged)
    _summarise(book, folder, len(flagged))


def _warn_about(book: Gradebook, flagged: list[Result]) -> None:
    """Print the run's first warnings, and the flags that keep a total open."""
    # A student who handed in only a PDF has the same flag on every problem.
    urgent: dict[tuple[str, str], list[str]] = {}
    for result in flagged:
        if (result.is_open and not result.only_hand_waits) or result.stale:
            urgent.setdefault((result.student, result.flags[-1]), []).append(result.problem)
    warnings = [*book.warnings]
    warnings += [f"{who}, {', '.join(ids)}: {flag}" for (who, flag), ids in urgent.items()]
    warn(*warnings[:_MOST_WARNINGS])
    if len(warnings) > _MOST_WARNINGS:
        warn(f"and {len(warnings) - _MOST_WARNINGS} more, which results.json lists.")


def _summarise(book: Gradebook, folder: Path, flagged: int) -> None:
    """Print the counts, what is left for the instructor, and where the files are."""
    problem_set, verdicts_only = book.problem_set, book.verdicts_only
    size = count(len(book.students), "student")
    say((problem_set.title, "bold"), f": {size}, {count(len(problem_set.problems), 'problem')}")
    counts = book.counts()
    manual = [r for r in book.results if r.is_manual and r.verdict.status is Status.UNDECIDED]
    counts[Status.UNDECIDED] -= len(manual)
    for status, number in counts.items():
        if number:
            say("  ", badge(status, 13), f"{number:>7,}")
    if graded := sum(result.counted is not None for result in manual):
        say("  ", ("✎ hand-graded", "cyan"), f"{graded:>7,}")
    if ungraded := sum(result.is_open for result in manual):
        say("  ", badge(Status.UNDECIDED, 13, "by hand"), f"{ungraded:>7,}")
    main = folder / ("results.json" if verdicts_only else "index.html")
    if book.overrides:
        applied = len(book.overrides) - sum(bool(result.stale) for result in book.results)
        say(f"{count(applied, 'override')} applied.")
    students = book.students.values()
    if late := sum(student.late for student in students if not student.excused):
        penalised = sum(bool(student.penalty) for student in students if not student.excused)
        say(f"{count(late, 'student')} late, {penalised:,} with a penalty.")
    if queue := book.hand_queue():
        each = ", ".join(f"{key} ({len(results):,})" for key, results in queue.items())
        say(f"Points to give by hand: {each}; see {main.name}.")
    totals = book.totals().items()
    if waiting := sum(total is None and not book.students[key].excused for key, total in totals):
        say(f"{count(waiting, 'student')} without a total until you grade by hand (--overrides).")
    if flagged:
        say(f"{count(flagged, 'answer')} flagged for you to look at; see {main.name}.")
    if book.unmatched:
        say(f"{count(len(book.unmatched), 'item')} handed in but not graded; see {main.name}.")
    say(f"Grades: {folder / 'grades.csv'}")
    say(f"{'Results' if verdicts_only else 'Report'}: ", (str(main), "bold"))
