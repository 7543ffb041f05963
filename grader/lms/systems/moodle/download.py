"""Moodle's download of an assignment."""

import re
from collections import Counter
from dataclasses import replace

from grader.intake.collector import Collector
from grader.intake.files import Listing
from grader.lms.interface import TYPED, Download, Upload, renamed

_NAME = re.compile(
    r"(?P<folder>(?P<name>.+?)(?:_(?P<id>\d+))?_+assignsubmission_(?P<plugin>[a-z]+))"
    r"(?:_(?P<original>.*))?"
)


def read_download(collector: Collector, listing: Listing) -> Download | None:
    """Read folders or files named like "Ada Quill_731_assignsubmission_file"."""
    if not any(map(_match, listing.top_names())):
        return None
    download = Download()
    for file in listing.files:
        if match := _match(file.path[0]):
            path = [*filter(None, [match["original"]]), *file.path[1:]] or [file.name]
            if match["plugin"] == "onlinetext" and path == ["onlinetext.html"]:
                path = [TYPED]
            download.uploads.append(replace(_upload(match), file=renamed(file, *path)))
        else:
            download.strays.append(file)
    empty = [_match(folder) for folder in sorted(listing.top_folders())]
    download.uploads += [_upload(match) for match in empty if match]
    # Feedback is surest to be taken in the folder of a student's files.
    download.uploads.sort(key=lambda upload: upload.details["feedback_as"].endswith("_file"))
    names = _real_names({upload.student: upload.name for upload in download.uploads})
    download.uploads = [_named(upload, names[upload.student]) for upload in download.uploads]
    _keep_groups_apart(download)
    return download


def _match(name: str) -> re.Match[str] | None:
    return _NAME.fullmatch(name[:400]) if "_assignsubmission_" in name else None


def _upload(match: re.Match[str]) -> Upload:
    details = {"feedback_as": match["folder"]}
    if match["id"]:
        details["participant"] = match["id"]
    return Upload(
        student=match["id"] or match["name"], name=match["name"], file=None, details=details
    )


def _real_names(names: dict[str, str]) -> dict[str, str]:
    """Drop blind marking's "Participant", and the group in "Team Red-Ada Quill"."""
    distinct = set(names.values())
    if len(distinct) == 1 and len(names) > 2:
        return dict.fromkeys(names, "")
    groups = Counter(name[:cut] for name in distinct for cut, c in enumerate(name) if c == "-")
    if all("-" in name for name in distinct) and max(groups.values()) > 1:
        for student, name in names.items():
            cuts = [cut for cut, c in enumerate(name) if c == "-"]
            cut = max((cut for cut in cuts if groups[name[:cut]] > 1), default=cuts[0])
            names[student] = name[cut + 1 :]
    return {student: "" if name == "Participant" else name for student, name in names.items()}


def _named(upload: Upload, name: str) -> Upload:
    """Give an upload its owner's name. If that is cut short, "Lab-A" may yet be a group's whole."""
    whole = {"whole_name": upload.name} if name not in ("", upload.name) else {}
    return replace(upload, name=name, details={**upload.details, **whole})


def _keep_groups_apart(download: Download) -> None:
    """Name two owners of one number by their folders.

    Groups and participants are numbered separately, so that can happen.
    """

    def owner(upload: Upload) -> str:
        return upload.details["feedback_as"].rpartition("_assignsubmission")[0]

    counts = Counter(student for student, _ in {(u.student, owner(u)) for u in download.uploads})
    for index, upload in enumerate(download.uploads):
        if counts[upload.student] > 1:
            name = owner(upload).rpartition("_")[0]
            download.uploads[index] = replace(upload, student=owner(upload), name=name)
