"""What every LMS's download comes down to: files, each with an owner and an attempt."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.intake.collector import Collector
from grader.intake.files import File
from grader.intake.students import read_file, read_files
from grader.lms.dates import chronology

TYPED = "typed.html"  # the name under which an LMS's text box is read


@dataclass(frozen=True, slots=True, kw_only=True)
class Upload:
    """`file.path` is the student's own name for it. `when` tells attempts apart, as written."""

    student: str
    name: str = ""
    file: File | None
    when: str = ""
    late: bool = False
    details: Mapping[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Download:
    """`strays` have no name that the LMS gives, and `remarks` are (student, file, reason)."""

    uploads: list[Upload] = field(default_factory=list)
    strays: list[File] = field(default_factory=list)
    remarks: list[tuple[str, str, str]] = field(default_factory=list)


def renamed(file: File, *path: str) -> File:
    return File(path, file.read, file.label)


def hand_in(collector: Collector, lms: str, download: Download) -> None:
    owners: dict[str, list[Upload]] = {}
    for upload in download.uploads:
        owners.setdefault(upload.student, []).append(upload)
    for student, uploads in owners.items():
        attempts = order_attempts(collector, student, [upload.when for upload in uploads])
        record = collector.enrol(student)
        record.attempts = max(attempts.values())
        record.details["lms"] = lms
        files: dict[int, list[File]] = {}
        for upload in sorted(uploads, key=lambda upload: attempts[upload.when]):
            attempt = attempts[upload.when]
            record.name = upload.name or record.name
            record.late |= upload.late
            record.details.update(upload.details)
            if upload.file:
                files.setdefault(attempt, []).append(upload.file._replace(attempt=attempt))
        for own in files.values():
            # Beside a file, the text box of a one-problem set is likelier a remark than the answer.
            sent = [file for file in own if file.name != TYPED] or own
            read_files(collector, student, sent)
            for file in own:
                if file.name == TYPED and sent is not own:
                    read_file(collector, student, file)
    for remark in download.remarks:
        collector.set_aside(*remark)
    for file in download.strays:
        reason = f"Its name is not one that {lms.title()} gives, so it is not known whose it is."
        collector.set_aside("", file.label, reason)


def order_attempts(collector: Collector, student: str, dates: list[str]) -> dict[str, int]:
    dates = list(dict.fromkeys(dates))
    ordered = chronology(dates)
    if ordered is None:
        collector.warnings.append(
            f'{student}: the dates of their attempts could not be put in order, so "{dates[-1]}" '
            "was taken for the last. Check that it is."
        )
    return {date: number for number, date in enumerate(ordered or dates)}
