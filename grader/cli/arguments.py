"""Arguments that several commands take."""

from pathlib import Path
from typing import Annotated

import typer

SetArgument = Annotated[
    Path,
    typer.Argument(metavar="SET", help="A problem set: a TOML file, or a folder with set.toml."),
]
PackArgument = Annotated[
    Path,
    typer.Argument(metavar="SET_OR_PACK", help="A problem set, or a pack from grader publish."),
]
