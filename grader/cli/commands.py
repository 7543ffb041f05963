"""The `grader` command. A command's module is imported only when that command is called."""

from importlib import import_module
from typing import Annotated, Any

import typer
from typer.core import TyperGroup

# Each command is the function of its name in this module of grader.cli.
_MODULES = {
    "grade": "grade",
    "review": "review",
    "check": "check",
    "equiv": "equiv",
    "convert": "convert",
    "solve": "solve",
    "generate": "generate",
    "export": "export",
    "gradescope": "gradescope",
    "publish": "publish",
    "serve": "serve",
    "lint": "sets",
    "init": "sets",
}


class _Commands(TyperGroup):
    def __init__(self, **options: Any) -> None:
        super().__init__(**options)
        # The names alone serve for the order in --help and for "did you mean".
        self.commands = dict.fromkeys(_MODULES, self)

    def get_command(self, ctx: Any, cmd_name: str) -> Any:
        if cmd_name not in self.commands:
            return None
        alone = typer.Typer(add_completion=False, rich_markup_mode=None)
        alone.command()(getattr(import_module(f"grader.cli.{_MODULES[cmd_name]}"), cmd_name))
        return typer.main.get_command(alone)


app = typer.Typer(
    cls=_Commands,
    no_args_is_help=True,
    add_completion=False,
    pretty_exceptions_enable=False,
    rich_markup_mode=None,
    context_settings={"help_option_names": ["-h", "--help"]},
)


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
