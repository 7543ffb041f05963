"""Keeps a run's folder in step with the overrides file, in the pauses between changes."""

from contextlib import suppress
from pathlib import Path
from threading import Event, Thread

from grader.report import write_report
from grader.report.filenames import page_names
from grader.report.saving import SaveError
from grader.web.review.decisions import Decisions, Snapshot

_PAUSE_SECONDS = 0.5


class _Overtaken(Exception):
    """The file changed again, so these reports are not worth finishing."""


class Reports:
    """Writes the reports from a thread. `fault` says why the last try failed."""

    def __init__(self, decisions: Decisions, folder: Path) -> None:
        """Start from a folder that has just been written."""
        self._decisions, self.folder = decisions, folder
        self._written = decisions.current().source
        self._results = self._stored_results()
        self._stopped = Event()
        self._thread = Thread(target=self._follow, daemon=True)
        self.fault: str | None = None

    def are_current(self, now: Snapshot) -> bool:
        return now.source == self._written

    def start(self) -> None:
        self._thread.start()

    def stop(self) -> None:
        """Write what is left to write."""
        self._stopped.set()
        self._thread.join()
        self._write(self._decisions.current())

    def _follow(self) -> None:
        before = None
        while not self._stopped.wait(_PAUSE_SECONDS):
            now = self._decisions.current()
            if now.source == before:
                self._write(now)
            before = now.source

    def _write(self, now: Snapshot) -> None:
        def go_on() -> None:
            if self._decisions.current().source != now.source:
                raise _Overtaken

        if self.are_current(now):
            return
        if self._is_another_runs(now):
            self.fault = (
                f"Another run has written its results to {self.folder}, so this review leaves them "
                "alone. Your changes are saved. Stop the review, and start it again."
            )
            return
        with suppress(_Overtaken):
            try:
                write_report(now.book, self.folder, now.source, go_on)
            except SaveError as error:
                self.fault = str(error)
            else:
                self._written, self.fault = now.source, None
            self._results = self._stored_results()

    def _is_another_runs(self, now: Snapshot) -> bool:
        """Whether the folder holds results that are not ours, as from a later download."""
        stored = self._stored_results()
        if stored in (None, self._results):
            return False
        return stored != now.book.to_json(page_names(now.book.students)).encode(errors="replace")

    def _stored_results(self) -> bytes | None:
        try:
            return (self.folder / "results.json").read_bytes()
        except OSError:
            return None
