"""Replaces a run's files in a folder that may also hold the instructor's own.

Everything is first written beside its place and only then renamed into it, so a failure leaves the
earlier results whole. A manifest keeps a digest of each file that we wrote. Only a file that still
has that digest is ever replaced or deleted; any other in the way is renamed and kept.
"""

import hashlib
import json
import os
import re
import signal
import tempfile
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

UNCHANGED = "Any earlier results there are unchanged."

_MANIFEST = ".grader-files.json"
_OUR_NAMES = re.compile(
    r"(results|\.grader-overrides)\.json|grades\.csv|index\.html|(students|more)/[^/\\:]+\.html"
)

_Digests = dict[str, list[str]]


class ReportError(OSError):
    """The outputs could not be written."""


def replace_outputs(folder: Path, outputs: Iterable[tuple[str, str]]) -> list[str]:
    """Write each (name, text), and remove what an earlier run wrote and this one does not."""
    outcome = UNCHANGED
    try:
        folder.mkdir(parents=True, exist_ok=True)
        with (
            ExitStack() as afterwards,
            tempfile.TemporaryDirectory(prefix=".grader-", dir=folder) as temporary,
        ):
            staging = Path(temporary)
            new: _Digests = {}
            for number, (name, text) in enumerate(outputs):
                data = text.encode("utf-8", "replace")
                (staging / str(number)).write_bytes(data)
                new[name] = [_digest(data)]
            old = _read_manifest(folder)
            for parent in {(folder / name).parent for name in new}:
                parent.mkdir(exist_ok=True)
            # While files are swapped, either version of each is ours.
            both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
            (staging / "during").write_text(json.dumps(both))
            (staging / "after").write_text(json.dumps(new))

            # The renames take a moment, and stopping among them would mix two runs.
            with suppress(ValueError):  # outside the main thread, which Ctrl-C never reaches
                handler = signal.signal(signal.SIGINT, signal.SIG_IGN)
                afterwards.callback(signal.signal, signal.SIGINT, handler)
            os.replace(staging / "during", folder / _MANIFEST)
            outcome = "Close any program that has those files open, and grade again."
            warnings = [note for name in both if (note := _keep(folder / name, both[name]))]
            # Stale pages go first: on some disks "Ada.html" and "ada.html" are one file.
            for name in old.keys() - new.keys():
                (folder / name).unlink(missing_ok=True)
            for number, name in enumerate(new):
                os.replace(staging / str(number), folder / name)
            os.replace(staging / "after", folder / _MANIFEST)
    except OSError as error:
        raise ReportError(
            f"{folder}: cannot write the results: {error.strerror}. {outcome}"
        ) from None
    for emptied in {Path(name).parent for name in old} - {Path(name).parent for name in new}:
        with suppress(OSError):
            (folder / emptied).rmdir()
    return warnings


def _digest(data: bytes) -> str:
    return hashlib.sha256(data).hexdigest()


def _read_manifest(folder: Path) -> _Digests:
    try:
        listed = json.loads((folder / _MANIFEST).read_bytes())
        return {
            name: list(digests) for name, digests in listed.items() if _OUR_NAMES.fullmatch(name)
        }
    except (FileNotFoundError, ValueError, AttributeError, TypeError):
        return {}


def _keep(path: Path, ours: list[str]) -> str | None:
    """Move the file aside unless it is exactly as we wrote it."""
    if not os.path.lexists(path) or (path.is_file() and _digest(path.read_bytes()) in ours):
        return None
    kept = move_aside(path)
    return f"{path} was written or changed by someone else, so it was kept as {kept.name}."


def move_aside(path: Path) -> Path:
    number = 1
    while os.path.lexists(kept := path.with_name(f"{path.name}.kept-{number}")):
        number += 1
    return path.rename(kept)
