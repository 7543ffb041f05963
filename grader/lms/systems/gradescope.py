"""Gradescope's export of submissions: a folder for each, and a YAML file that says whose it is."""

import base64
from collections import defaultdict
from collections.abc import Iterator
from contextlib import suppress
from typing import Any

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.intake.identity import single_spaced
from grader.lms.interface import Download, System, Upload, renamed
from grader.notation import decode

_METADATA = "submission_metadata.yml"
_MAX_DEPTH = 50
_MAX_VALUES = 5_000_000
_MOST_SUBMITTERS = 50

_Path = tuple[str | int, ...]
_Record = dict[_Path, str]


def read_download(collector: Collector, listing: Listing) -> Download | None:
    """Read the submissions beside a submission_metadata.yml. Each submitter gets all the files."""
    metadata = next((file for file in listing.files if file.path == (_METADATA,)), None)
    if metadata is None:
        return None
    records = read_metadata(decode(metadata.read()).text)
    files: dict[str, list[File | None]] = {folder: [] for folder in sorted(listing.top_folders())}
    download = Download()
    for file in listing.files:
        if len(file.path) > 1 or file.name in records:
            own = renamed(file, *(file.path[1:] or ["submission." + file.name.rpartition(".")[2]]))
            files.setdefault(file.path[0], []).append(own)
        elif file is not metadata:
            download.strays.append(file)
    for folder in sorted(records.keys() - files.keys()):
        files[folder] = [File(("submission",), _absent, folder)]
    for folder, own_files in files.items():
        record = records.get(folder, {})
        for student, name, details in list(_submitters(record)) or [(folder, "", {})]:
            when = record.get(("created_at",), folder)
            download.uploads += [
                Upload(student=student or folder, name=name, file=file, when=when, details=details)
                for file in own_files or [None]
            ]
    return download


def _absent() -> bytes:
    raise Unreadable(f"{_METADATA} lists this submission, but it is not in the download.")


def _submitters(record: _Record) -> Iterator[tuple[str, str, dict[str, str]]]:
    """Yield each submitter's id, name and ids by kind."""
    for index in range(_MOST_SUBMITTERS):
        name, sid, email = (
            record.get(("submitters", index, k), "") for k in ("name", "sid", "email")
        )
        if name or sid or email:
            ids = {"number": sid, "email": email}
            yield sid or email, name, {kind: value for kind, value in ids.items() if value}


def read_metadata(text: str) -> dict[str, _Record]:
    """Read, for each submission, the few values that say whose it is. Raises Unreadable."""
    import yaml  # 14 ms, which no other download needs

    records: dict[str, _Record] = defaultdict(dict)
    try:
        # Only the parser's events are used, so no alias is ever expanded and no object is built.
        events = yaml.parse(text, getattr(yaml, "CBaseLoader", yaml.BaseLoader))
        for path, value in _scalars(events):
            if len(path) > 1 and path[1] in ("submitters", "created_at"):
                records[str(path[0])][path[1:]] = single_spaced(value[:300])
    except yaml.YAMLError as error:
        mark = getattr(error, "problem_mark", None)
        place = f" at line {mark.line + 1}" if mark else ""
        raise Unreadable(f"{_METADATA} is damaged{place}. Export the submissions again.") from None
    return dict(records)


def _scalars(events: Iterator[Any]) -> Iterator[tuple[_Path, str]]:
    """Yield each scalar near the top, with the keys and indexes that lead to it."""
    path: list[str | int | None] = []  # None stands for a mapping's key that is yet to come
    anchors: dict[str, str] = {}
    for count, event in enumerate(events):
        kind = type(event).__name__.removesuffix("Event")
        if len(path) > _MAX_DEPTH or count > _MAX_VALUES:
            raise Unreadable(f"{_METADATA} is past the limit of its size or nesting.")
        if kind in ("MappingStart", "SequenceStart"):
            path.append(None if kind == "MappingStart" else 0)
            continue
        if kind in ("MappingEnd", "SequenceEnd"):
            path.pop()
        elif kind in ("Scalar", "Alias"):
            value = _text(event) if kind == "Scalar" else anchors.get(event.anchor, "")
            if event.anchor:
                anchors[event.anchor] = value
            if path and path[-1] is None:
                path[-1] = value.removeprefix(":")
                continue
            if len(path) <= 4:
                yield tuple(step for step in path if step is not None), value
        if path:
            path[-1] = path[-1] + 1 if isinstance(path[-1], int) else None


def _text(event: Any) -> str:
    value: str = event.value
    if (event.tag or "").endswith("binary"):  # how Ruby may write a name with accents
        with suppress(ValueError):
            return decode(base64.b64decode(value)).text
    return "" if not event.style and value in ("~", "null") else value


SYSTEM = System(name="gradescope", title="Gradescope", order=10, read_download=read_download)
