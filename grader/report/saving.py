"""Saves files whole or not at all.

Each file is first written as a draft in a hidden folder beside its place, where a rename cannot
cross disks. Only when every draft is complete is any renamed into its place.
"""

import os
import signal
import tempfile
import threading
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager
from pathlib import Path
from typing import NamedTuple


class SaveError(OSError):
    """Files could not be saved. The message names the place and the cause."""


class DraftFile(NamedTuple):
    """A complete file at `path`, which is yet to be renamed to `place`."""

    path: Path
    place: Path

    def flush(self) -> None:
        """Wait until it is on the disk, where it outlasts a power cut."""
        with self.path.open("r+b") as file:
            os.fsync(file.fileno())

    def put_in_place(self) -> None:
        os.replace(self.path, self.place)


class DraftFolder:
    """Holds drafts in a hidden folder inside `folder`. Leaving the `with` deletes what is left."""

    def __init__(self, folder: Path) -> None:
        folder.mkdir(parents=True, exist_ok=True)
        self._hidden = tempfile.TemporaryDirectory(prefix=".grader-", dir=folder)
        self._count = 0

    def __enter__(self) -> "DraftFolder":
        return self

    def __exit__(self, *_: object) -> None:
        self._hidden.cleanup()

    def write(self, place: Path, data: bytes) -> DraftFile:
        self._count += 1
        path = Path(self._hidden.name, str(self._count))
        path.write_bytes(data)
        return DraftFile(path, place)


def save_files(files: Mapping[Path, bytes]) -> None:
    """Save each file, making its folder if need be. Raises SaveError.

    If one cannot be written, none is replaced. If one cannot be renamed into its place, those
    before it already are.
    """
    try:
        with ExitStack() as stack:
            drafts = {}
            for path, data in files.items():
                drafts[path] = stack.enter_context(DraftFolder(path.parent)).write(path, data)
            with ignoring_ctrl_c():
                for path in files:
                    drafts[path].put_in_place()
    except OSError as error:
        raise SaveError(f"{path}: cannot be written: {error.strerror}.") from None


@contextmanager
def ignoring_ctrl_c() -> Iterator[None]:
    """Ignore Ctrl-C, since stopping among the renames would mix old files with new."""
    if threading.current_thread() is not threading.main_thread():
        yield  # Ctrl-C never reaches another thread
        return
    handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
    try:
        yield
    finally:
        signal.signal(signal.SIGINT, handler)
