"""Arguments and terminal output, and nothing else."""

import gc
import io
import sys
from typing import TYPE_CHECKING

from grader.cli.shortcut import check_directly

__all__ = ["app", "main"]

if TYPE_CHECKING:
    from grader.cli.commands import app
else:

    def __getattr__(name: str) -> object:
        if name != "app":
            raise AttributeError(f"module {__name__!r} has no attribute {name!r}")
        from grader.cli.commands import app

        return app


def main() -> None:
    # Λ must survive a pipe on Windows and a terminal in the C locale.
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(encoding="utf-8", errors="replace")
    # Nearly all that a run makes is kept or has no cycle, so frequent collections find nothing.
    gc.set_threshold(100_000, 20, 20)
    if (code := check_directly(sys.argv[1:])) is not None:
        sys.exit(code)
    from grader.cli.commands import app

    app(prog_name="grader")
