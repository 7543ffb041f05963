"""Arguments and terminal output, and nothing else."""

from grader.cli.app import app, main

__all__ = ["app", "main"]
