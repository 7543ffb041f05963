"""The overrides file while a class is reviewed. It alone holds what was decided.

It is read again for every request, so another tab's change or an edit by hand is never overwritten.
"""

import os
import shutil
from collections.abc import Callable, Hashable
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import cache, partial
from pathlib import Path
from threading import RLock

from grader.gradebook import Gradebook, OverridesError, apply_overrides
from grader.gradebook.entries import Overrides
from grader.gradebook.mending import Mender
from grader.gradebook.override_file import OverridesChecker, overrides_bytes, parse_overrides
from grader.gradebook.override_text import LayoutError, OverrideText, Values
from grader.notation import decode
from grader.report.applied import Source
from grader.report.saving import DraftFolder, SaveError
from grader.web.review.edits import Conflict, Edit, Tables


@dataclass(frozen=True, slots=True)
class Snapshot:
    """The last sound state of the file, and the class under it. `fault` is the file's now."""

    source: Source
    text: OverrideText
    index: dict[Hashable, int]
    overrides: Overrides
    apply: Callable[[], Gradebook]
    fault: str | None = None

    @property
    def book(self) -> Gradebook:
        return self.apply()


class Decisions:
    """Reads and changes a graded class's overrides file. Raises OverridesError if it is bad."""

    def __init__(self, graded: Gradebook, path: Path) -> None:
        self.graded, self.path = graded, path
        self.found = {(r.student, r.problem): r for r in graded.results}
        self.mender = Mender(graded.problem_set, graded.originals)
        self._tables, self._lock = Tables(graded), RLock()
        self._checker = OverridesChecker(path, graded.problem_set)
        self._data = self._read()
        self._now = self._loaded(self._data)

    def current(self) -> Snapshot:
        """Give the class under the file as it is now."""
        with self._lock:
            try:
                data = self._read()
                if data != self._data or self._now.fault:
                    self._now, self._data = self._loaded(data), data
            except OverridesError as error:
                self._now = replace(self._now, fault="\n".join(error.faults))
            return self._now

    def values(self, now: Snapshot, table: str, whom: Values) -> Values:
        """Give what one table of the file holds, which is nothing if it is not there."""
        at = now.index.get(self._tables.identity(table, whom))
        return {} if at is None else now.text.tables[at].values

    def change(self, edits: list[Edit]) -> list[Edit]:
        """Save some edits, all or none, and give those that undo them.

        Raises Conflict, OverridesError or SaveError.
        """
        with self._lock:
            now = self.current()
            if now.fault:
                raise OverridesError(now.fault)
            try:
                text, undoing = self._tables.edited(now.text, now.index, edits)
            except LayoutError as error:
                raise OverridesError(f"{self.path}: {error}") from None
            if undoing:
                data = text.text().encode(errors="replace")
                overrides = self._checker.check(*text.data())
                after = self._snapshot(data, text, overrides)
                self._save(data)
                self._now, self._data = after, data
            return undoing

    def _read(self) -> bytes:
        return overrides_bytes(self.path) if os.path.exists(self.path) else b""

    def _loaded(self, data: bytes) -> Snapshot:
        overrides = parse_overrides(data, self.path, self.graded.problem_set)
        try:
            text = OverrideText.parse(decode(data, verbatim=True).text)
        except LayoutError as error:
            raise OverridesError(f"{self.path}: {error}") from None
        self._checker.check(*text.data())  # so that the next save has only one table to check
        now = self._snapshot(data, text, overrides if data else replace(overrides, warnings=()))
        now.apply()  # entries that were written by hand may clash
        return now

    def _snapshot(self, data: bytes, text: OverrideText, overrides: Overrides) -> Snapshot:
        # Left until it is asked for, so that a save need not wait for it.
        apply = cache(partial(apply_overrides, self.graded, overrides, self.mender))
        source = Source.of(self.path, data, live=True)
        return Snapshot(source, text, self._tables.index(text), overrides, apply)

    def _save(self, data: bytes) -> None:
        place = self.path.resolve()  # a link stays a link
        try:
            with DraftFolder(place.parent) as drafts:
                draft = drafts.write(place, data)
                draft.flush()
                with suppress(FileNotFoundError):
                    shutil.copymode(place, draft.path)
                if self._read() != self._data:
                    raise Conflict
                if decode(self._data).guessed:  # a wrong guess would garble it for good
                    shutil.copy(place, place.with_name(f"{place.name}.kept"))
                draft.put_in_place()
        except OSError as error:
            raise SaveError(f"{self.path}: cannot be written: {error.strerror}.") from None
