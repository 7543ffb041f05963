"""Printing. Users' text is never taken for markup, and its control characters never reach a tty."""

import re
import sys
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, NoReturn

import typer
from rich.console import Console
from rich.text import Text

from grader.gradebook import Progress, WorkerError
from grader.intake import IntakeError
from grader.marking import Status
from grader.problems import ProblemSet, ProblemSetError, load_problem_set

NOT_CORRECT, BAD_CALL, LIMIT, INTERRUPTED = 1, 2, 3, 130

SetArgument = Annotated[
    Path,
    typer.Argument(metavar="SET", help="A problem set: a TOML file, or a folder with set.toml."),
]

_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\x7f-\x9f]")
_COLOURS = dict(zip(Status, ("green", "red", "yellow", "magenta", "dim", "cyan"), strict=True))

Piece = str | tuple[str, str]  # text, or text and its style


def say(*pieces: Piece, error: bool = False) -> None:
    line = Text()
    for piece in pieces:
        text, style = (piece, "") if isinstance(piece, str) else piece
        line.append(_CONTROL.sub("�", text), style)
    Console(stderr=error, soft_wrap=True).print(line)


def warn(*messages: str) -> None:
    for message in messages:
        say(("warning: ", "yellow"), message, error=True)


def fail(*messages: str, code: int = BAD_CALL) -> NoReturn:
    for message in messages:
        say(("error: ", "red"), message, error=True)
    raise typer.Exit(code)


def badge(status: Status, width: int = 0) -> Piece:
    return f"{status.sign} {status.words}".ljust(width), _COLOURS[status]


def count(number: float, noun: str) -> str:
    return f"{number:,.10g} {noun}{'' if number == 1 else 's'}"


@contextmanager
def plain_errors() -> Iterator[None]:
    """Turn the errors that a user can cause into a message and an exit code."""
    try:
        yield
    except ProblemSetError as error:
        fail(*error.faults)
    except (IntakeError, WorkerError) as error:
        fail(str(error))
    except BrokenPipeError:
        raise
    except OSError as error:
        fail(f"{error.filename}: {error.strerror}." if error.filename else str(error))
    except KeyboardInterrupt:
        fail("interrupted.", code=INTERRUPTED)


def load(path: Path) -> ProblemSet:
    problem_set = load_problem_set(path)
    warn(*problem_set.warnings)
    return problem_set


@contextmanager
def progress_bar() -> Iterator[Progress | None]:
    """A bar on standard error, if that is a terminal."""
    if not sys.stderr.isatty():
        yield None
        return
    from rich import progress

    columns = (progress.BarColumn(), progress.MofNCompleteColumn(), "distinct answers")
    with progress.Progress(
        "Grading", *columns, console=Console(stderr=True), transient=True
    ) as bar:
        task = bar.add_task("", total=None)
        yield lambda done, total: bar.update(task, completed=done, total=total)
