"""The `grader` command."""

import io
import sys
from importlib import import_module
from importlib.util import find_spec
from typing import Annotated

import typer

from grader.cli.sets import init, lint

_COMMANDS = (
    "grade",
    "check",
    "equiv",
    "convert",
    "solve",
    "generate",
    "export",
    "gradescope",
    "publish",
    "serve",
)

app = typer.Typer(
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)
for name in _COMMANDS:
    if find_spec(f"grader.cli.{name}"):
        app.command()(getattr(import_module(f"grader.cli.{name}"), name))
for command in (lint, init):
    app.command()(command)


def _show_version(wanted: bool) -> None:
    if wanted:
        from importlib.metadata import version

        print(f"kleene-grader {version('kleene-grader')}")
        raise typer.Exit


@app.callback()
def _options(
    _: Annotated[
        bool,
        typer.Option("--version", callback=_show_version, is_eager=True, help="Show the version."),
    ] = False,
) -> None:
    """Grade homework on regular languages exactly. To try it: grader init hw1"""


def main() -> None:
    # Λ must survive a pipe on Windows and a terminal in the C locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    app(prog_name="grader")
