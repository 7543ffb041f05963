"""grader review"""

import gc
import secrets
import socket
import sys
from contextlib import suppress
from pathlib import Path
from typing import Annotated

import typer

from grader.cli import class_options as options
from grader.cli.arguments import SetArgument
from grader.cli.listening import listen, run_server
from grader.cli.running import Run
from grader.cli.terminal import count, fail, load, plain_errors, say
from grader.gradebook import read_overrides
from grader.gradebook.override_file import OWN_FILE
from grader.web.review.decisions import Decisions
from grader.web.review.reports import Reports
from grader.web.review.server import create_app

_HOST = "127.0.0.1"
_USUAL_PORT = 8010


def review(
    set_path: SetArgument,
    submissions: options.SubmissionsArgument,
    out: options.OutOption = None,
    roster: options.RosterOption = None,
    overrides: options.OverridesOption = None,
    question: options.QuestionOption = None,
    due: options.DueOption = None,
    jobs: options.JobsOption = None,
    port: Annotated[
        int | None,
        typer.Option(
            min=0, max=65535, metavar="N", help=f"By default {_USUAL_PORT}, or else any free port."
        ),
    ] = None,
) -> None:
    """Grade a class, then review and hand-grade it in your browser."""
    with plain_errors(), _listen(port) as listener:
        problem_set = load(set_path)
        folder = out or Path("reports", problem_set.name)
        path = overrides or folder / OWN_FILE
        if path.exists():
            read_overrides(path, problem_set)  # so that a fault shows before the class is graded
        run = Run(
            problem_set=problem_set,
            submissions=submissions,
            folder=folder,
            skip=[set_path, path],
            roster=roster,
            question=question,
            due=due,
            jobs=jobs,
        )
        with run.graded() as graded:
            decisions = Decisions(graded, path)
            now = decisions.current()
            run.write(now.book, now.source)
            reports, token = Reports(decisions, folder), secrets.token_hex(16)
            app = create_app(decisions, reports, token)
            url = f"http://{_HOST}:{listener.getsockname()[1]}/{token}/"
            say(f"Every change is saved to {path}{'' if path.exists() else ', a new file'}.")
            say("Review at ", (url, "bold"), " (Ctrl-C stops it)")
            _favour_saves()
            with suppress(KeyboardInterrupt):
                run_server(app, listener)
    _sign_off(decisions, reports)


def _favour_saves() -> None:
    """Keep the garbage collector and the thread that writes the reports from holding up a save."""
    gc.freeze()
    sys.setswitchinterval(0.0005)


def _listen(port: int | None) -> socket.socket:
    """Prefer one port, since a browser keeps the page's settings by port."""
    if port is None:
        try:
            socket.create_server((_HOST, _USUAL_PORT)).close()
        except OSError:
            return listen(_HOST, 0, "--port")
    return listen(_HOST, _USUAL_PORT if port is None else port, "--port")


def _sign_off(decisions: Decisions, reports: Reports) -> None:
    now = decisions.current()
    if now.fault or not reports.are_current(now):
        behind = f"the reports in {reports.folder} lack your last changes. Grade again."
        fail(now.fault or reports.fault or behind)
    waiting = now.book.open_totals()
    left = f"{count(waiting, 'student')} still without a total" if waiting else "No total is open"
    say(f"\n{left}. The reports in {reports.folder} are up to date, for grader export.")
