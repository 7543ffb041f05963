"""Remembers which overrides file a run's folder follows, and notices decisions that were lost."""

import hashlib
import json
import os
from contextlib import suppress
from pathlib import Path
from typing import Any, NamedTuple

from grader.gradebook import Gradebook

SOURCE = ".grader-source.json"

_UNREADABLE = (OSError, ValueError, LookupError, TypeError, AttributeError, RecursionError)
_OF_A_STUDENT = ("penalty", "excused", "comment", "total_by_hand", "bonus")


class Source(NamedTuple):
    """The overrides file of a run, as it was then. It is `live` if grader review saves to it."""

    path: Path
    digest: str
    live: bool = False

    @classmethod
    def of(cls, path: Path, data: bytes, *, live: bool = False) -> "Source":
        return cls(path, hashlib.sha256(data).hexdigest(), live)

    def record(self, folder: Path) -> str:
        path = str(self.path.resolve())
        with suppress(ValueError):  # on Windows, it may lie on another drive
            path = os.path.relpath(path, folder.resolve())
        file = Path(path).as_posix()
        return json.dumps({"format": 1, "file": file, "digest": self.digest, "live": self.live})

    def has_changed(self) -> bool:
        """Whether the file is there, and is not as it was."""
        with suppress(OSError):
            return Source.of(self.path, self.path.read_bytes()).digest != self.digest
        return False


def last_source(folder: Path) -> Source | None:
    """Give the overrides file that the results in a folder were made with, if that is known."""
    with suppress(*_UNREADABLE):
        stored = json.loads((folder / SOURCE).read_bytes())
        path = Path(os.path.normpath(folder.resolve() / stored["file"]))
        return Source(path, stored["digest"], bool(stored["live"]))
    return None


def notice_dropped(book: Gradebook, folder: Path, source: Source | None) -> list[str]:
    """Warn of the overrides that the folder's results have, and that these would not."""
    with suppress(*_UNREADABLE):
        stored = json.loads((folder / "results.json").read_bytes())
        kept = {(r.student, r.problem) for r in book.results if r.override or r.stale}
        before = {(r["student"], r["problem"]) for r in stored["results"] if r["override"]}
        now = {row["student"]: row for row in book.student_records()}
        with_entry = {entry.student for entry in book.overrides if not entry.problem}
        others = (row for row in stored["students"] if row["student"] not in with_entry)
        students = sum(_lost(row, now.get(row["student"], {})) for row in others)
        counts = ((len(before - kept), "answer"), (students, "student"))
        if lost := " and ".join(f"{n:,} {noun}{'s' * (n != 1)}" for n, noun in counts if n):
            said = (
                f"this run drops the overrides for {lost}, which the last run in {folder} applied."
            )
            last = last_source(folder)
            if last and source and last.path == source.path.resolve():
                return [f"{said} They are gone from {source.path}, or no longer fit the class."]
            file = last.path if last else "FILE"
            return [f"{said} If you did not mean that, grade again with --overrides {file}."]
    return []


def _lost(before: dict[str, Any], now: dict[str, Any]) -> bool:
    return any(before.get(key) and not now.get(key) for key in _OF_A_STUDENT)
