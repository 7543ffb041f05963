"""grader grade"""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli import class_options as options
from grader.cli.arguments import SetArgument
from grader.cli.running import Run
from grader.cli.terminal import load, plain_errors, say
from grader.gradebook import apply_overrides
from grader.gradebook.override_file import OWN_FILE, overrides_bytes, parse_overrides
from grader.report.applied import Source


def grade(
    set_path: SetArgument,
    submissions: options.SubmissionsArgument,
    out: options.OutOption = None,
    roster: options.RosterOption = None,
    overrides: options.OverridesOption = None,
    question: options.QuestionOption = None,
    due: options.DueOption = None,
    jobs: options.JobsOption = None,
    verdicts_only: Annotated[
        bool, typer.Option("--verdicts-only", help="Write only results.json and grades.csv.")
    ] = False,
) -> None:
    """Grade a class, and write the grade table and the reports."""
    with plain_errors():
        problem_set = load(set_path)
        folder = out or Path("reports", problem_set.name)
        if overrides is None and (folder / OWN_FILE).is_file():
            overrides = folder / OWN_FILE
            say(f"Applying {overrides}.")
        decisions = source = None
        if overrides:
            data = overrides_bytes(overrides)
            decisions = parse_overrides(data, overrides, problem_set)
            source = Source.of(overrides, data)
        run = Run(
            problem_set=problem_set,
            submissions=submissions,
            folder=folder,
            skip=[set_path, *filter(None, [overrides])],
            roster=roster,
            question=question,
            due=due,
            jobs=jobs,
            verdicts_only=verdicts_only,
        )
        with run.graded() as book:
            run.write(apply_overrides(book, decisions) if decisions else book, source)
