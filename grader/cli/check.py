"""grader check. `cli.shortcut` reads the same arguments, so keep the two alike."""

from pathlib import Path
from typing import Annotated

import typer

from grader.cli.arguments import PackArgument


def check(
    set_path: PackArgument,
    answers: Annotated[
        Path, typer.Argument(metavar="ANSWERS", help="One student's file or folder.")
    ],
    problem: Annotated[
        str | None, typer.Option(metavar="ID", help="Check this problem only.")
    ] = None,
    as_json: Annotated[
        bool, typer.Option("--json", help="Print the shape of results.json.")
    ] = False,
    watch: Annotated[
        bool, typer.Option("--watch", help="Check again whenever the answers are saved.")
    ] = False,
) -> None:
    """Check one student's answers. Exits with 1 unless all are correct."""
    from grader.cli.checking import run_check

    raise typer.Exit(run_check(set_path, answers, problem, as_json=as_json, watch=watch))
