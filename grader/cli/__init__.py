"""Arguments and terminal output, and nothing else."""

import gc
import io
import os
import sys

from grader.cli.commands import app

__all__ = ["app", "main"]


def main() -> None:
    """Run the `grader` command."""
    # Λ must survive a pipe on Windows and a terminal in the C locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Nearly all that a run makes is kept or has no cycle, so frequent collections find nothing.
    gc.set_threshold(100_000, 20, 20)
    # A worker process would look for modules in the current folder, which may hold students' files.
    os.environ["PYTHONSAFEPATH"] = "1"
    app(prog_name="grader")
