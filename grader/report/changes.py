"""Notices a changed answer under an override that names no fingerprint.

results.json may depend on the inputs alone, so such an override still applies. But the folder
remembers which answer each was first seen with, and a regrade warns when that has changed.
"""

import json
from contextlib import suppress
from pathlib import Path

from grader.gradebook import Gradebook

MEMORY = ".grader-overrides.json"

_UNREADABLE = (OSError, ValueError, LookupError, TypeError, RecursionError)


def notice_changes(book: Gradebook, folder: Path) -> tuple[list[str], str | None]:
    """The warnings, and the text to keep as MEMORY, if any."""
    memory: dict[str, str] = {}
    with suppress(*_UNREADABLE):
        memory = dict(json.loads((folder / MEMORY).read_bytes())["fingerprints"])
    unpinned = [e for e in book.overrides if e.student and e.problem and not e.fingerprint]
    now = {(r.student, r.problem): r.fingerprint for r in book.results} if unpinned else {}
    earlier = None
    warnings = []
    for entry in (entry for entry in unpinned if not entry.excused):
        answer = entry.student or "", entry.problem or ""
        # An override that was edited has been looked at again, and so starts afresh.
        key = json.dumps([*answer, entry.score, entry.comment])
        if key not in memory:
            earlier = _earlier(folder) if earlier is None else earlier
            memory[key] = earlier.get(answer, now[answer])
        if memory[key] != now[answer]:
            warnings.append(
                f"{entry.place}: the answer of {entry.student} to {entry.problem} has changed "
                "since this override was written, and it is still applied. Remove it, or confirm "
                f'it by adding fingerprint = "{now[answer]}".'
            )
    return warnings, json.dumps({"format": 1, "fingerprints": memory}) if memory else None


def _earlier(folder: Path) -> dict[tuple[str, str], str]:
    """A new override was written from the report that is about to be replaced."""
    with suppress(*_UNREADABLE):
        records = json.loads((folder / "results.json").read_bytes())["results"]
        return {(r["student"], r["problem"]): r["fingerprint"] for r in records}
    return {}
