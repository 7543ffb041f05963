"""Recognises an LMS's download of files, and reads each student's attempts in order."""

from contextlib import suppress

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.intake.layouts import MOST_WRAPPERS
from grader.intake.students import read_file, read_files
from grader.lms.download.attempts import Attempts, History
from grader.lms.download.comments import read_comment
from grader.lms.download.dates import order_attempts
from grader.lms.download.questions import Chosen
from grader.lms.download.quiz_uploads import QuizUploads
from grader.lms.interface import TYPED, Download, System, Upload
from grader.lms.systems import systems_to_try


class DownloadReader:
    """Reads a class's download, and adds its attempts to `history`."""

    def __init__(self, chosen: Chosen, history: History) -> None:
        self.chosen, self.history = chosen, history
        self.had_questions = False

    def read(self, collector: Collector, listing: Listing) -> bool:
        """Read the files if they are some LMS's download, and say whether they are."""
        if not (found := _recognise(collector, listing)):
            return False
        system, download = found
        quiz = QuizUploads(collector, download.uploads, self.chosen)
        download.uploads = list(map(quiz.placed, download.uploads))
        _hand_in(collector, system, download, self.history)
        quiz.finish()
        self.had_questions = bool(quiz.keys)
        return True


def _recognise(collector: Collector, listing: Listing) -> tuple[System, Download] | None:
    for _ in range(MOST_WRAPPERS):
        for system in systems_to_try("download"):
            if system.read_download and (download := system.read_download(collector, listing)):
                return system, download
        # One folder may wrap a download, but beside other files it is some student's.
        loose = [file for file in listing.files if len(file.path) == 1]
        if len(listing.top_folders()) != 1 or 2 * len(loose) >= len(listing.files):
            break
        listing = listing.unwrapped()
    return None


def _hand_in(collector: Collector, system: System, download: Download, history: History) -> None:
    """Enrol each owner, read their files, and list what is nobody's."""
    owners: dict[str, list[Upload]] = {}
    for upload in download.uploads:
        owners.setdefault(upload.student, []).append(upload)
    for student, uploads in owners.items():
        attempts = order_attempts(collector, student, [upload.when for upload in uploads])
        record = collector.enrol(student)
        record.attempts = max(attempts.values())
        record.details["lms"] = system.name
        history[student] = Attempts({number: when for when, number in attempts.items()}, record)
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
        for upload in uploads:
            if upload.comment:
                read_comment(collector, student, *upload.comment, attempts[upload.when])
    for file in download.indexes:
        with suppress(Unreadable):
            collector.indexes[file.label] = file.read()
    for file in download.strays:
        reason = f"Its name is not one that {system.title} gives, so it is not known whose it is."
        collector.set_aside("", file.label, reason)
