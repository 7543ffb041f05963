"""Runs a well-formed `grader check` without typer, which takes longer to load than checking does.

Anything else, such as --help or a mistake, is left to typer.
"""

import os
import sys
from pathlib import Path


def check_directly(arguments: list[str]) -> int | None:
    """The exit code, or None if nothing was done."""
    if arguments[:1] != ["check"]:
        return None
    paths, flags, problem = [], set(), None
    words = iter(arguments[1:])
    for word in words:
        if word in ("--json", "--watch"):
            flags.add(word)
        elif word == "--problem" and (value := next(words, None)):
            problem = value
        elif not word.startswith("-") and os.path.exists(word):
            paths.append(Path(word))
        else:
            return None
    if len(paths) != 2:
        return None

    from grader.cli.checking import run_check

    try:
        return run_check(
            paths[0], paths[1], problem, as_json="--json" in flags, watch="--watch" in flags
        )
    except BrokenPipeError:  # as in "grader check … | head"
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())
        return 1
