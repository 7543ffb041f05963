"""Replaces a run's files in a folder that may also hold the instructor's own.

A failure leaves the earlier results whole. A manifest keeps a digest of each file that we wrote.
Only a file that still has that digest is ever replaced or deleted; any other in the way is renamed
and kept.
"""

import hashlib
import json
import os
import re
from collections.abc import Iterable
from contextlib import ExitStack, suppress
from pathlib import Path

from grader.report.saving import DraftFolder, SaveError, ignoring_ctrl_c

UNCHANGED = "Any earlier results there are unchanged."

_MANIFEST = ".grader-files.json"
_OUR_NAMES = re.compile(
    r"(results|\.grader-overrides|\.grader-source)\.json|grades\.csv|index\.html"
    r"|(students|more)/[^/\\:]+\.html|originals/[0-9a-f]{12}-[\w.-]+"
)

_Digests = dict[str, list[str]]


def replace_outputs(folder: Path, outputs: Iterable[tuple[str, str | bytes]]) -> list[str]:
    """Write each (name, content), and remove what an earlier run wrote and this one does not.

    Gives a warning for each file that was kept. Raises SaveError.
    """
    outcome = UNCHANGED
    try:
        with ExitStack() as until_cleaned_up, DraftFolder(folder) as drafts:
            files = []
            new: _Digests = {}
            for name, content in outputs:
                data = content if isinstance(content, bytes) else content.encode("utf-8", "replace")
                files.append(drafts.write(folder / name, data))
                new[name] = [_digest(data)]
            old = _read_manifest(folder)
            for parent in {file.place.parent for file in files}:
                parent.mkdir(exist_ok=True)
            # While files are swapped, either version of each is ours.
            both = {name: old.get(name, []) + new.get(name, []) for name in old | new}
            manifest_during = drafts.write(folder / _MANIFEST, json.dumps(both).encode())
            manifest_after = drafts.write(folder / _MANIFEST, json.dumps(new).encode())

            until_cleaned_up.enter_context(ignoring_ctrl_c())
            manifest_during.put_in_place()
            outcome = "Close any program that has those files open, and grade again."
            warnings = [note for name in both if (note := _keep(folder / name, both[name]))]
            # Stale pages go first: on some disks "Ada.html" and "ada.html" are one file.
            for name in old.keys() - new.keys():
                (folder / name).unlink(missing_ok=True)
            for file in (*files, manifest_after):
                file.put_in_place()
    except OSError as error:
        raise SaveError(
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
    """Move the file aside, with a warning, unless it is exactly as we wrote it."""
    if not os.path.lexists(path) or (path.is_file() and _digest(path.read_bytes()) in ours):
        return None
    kept = move_aside(path)
    return f"{path} was written or changed by someone else, so it was kept as {kept.name}."


def move_aside(path: Path) -> Path:
    """Rename a file to the first free name that ends in .kept-N, and give that path."""
    number = 1
    while os.path.lexists(kept := path.with_name(f"{path.name}.kept-{number}")):
        number += 1
    return path.rename(kept)
