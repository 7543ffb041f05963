"""The LMSs that we know. To add one, write its module and list it here."""

from grader.intake.collector import Collector
from grader.intake.files import Listing
from grader.intake.layouts import MOST_WRAPPERS
from grader.lms import blackboard, brightspace, canvas, gradescope, moodle
from grader.lms.tables import Book, Table
from grader.lms.uploads import hand_in

# Canvas's names are the least distinctive, so it comes last.
_DOWNLOADS = {
    "gradescope": gradescope.read_download,
    "moodle": moodle.read_download,
    "blackboard": blackboard.read_download,
    "brightspace": brightspace.read_download,
    "canvas": canvas.read_download,
}
GRADEBOOKS = {
    "canvas": canvas.read_gradebook,
    "blackboard": blackboard.read_gradebook,
    "brightspace": brightspace.read_gradebook,
    "moodle": moodle.read_gradebook,
}


def read_download(collector: Collector, listing: Listing) -> bool:
    """Whether the files are an LMS's download, which is then read."""
    for _ in range(MOST_WRAPPERS):
        for lms, read in _DOWNLOADS.items():
            if download := read(collector, listing):
                hand_in(collector, lms, download)
                return True
        # One folder may wrap a download, but beside other files it is some student's.
        loose = [file for file in listing.files if len(file.path) == 1]
        if len(listing.top_folders()) != 1 or 2 * len(loose) >= len(listing.files):
            break
        listing = listing.unwrapped()
    return False


def recognise_gradebook(table: Table) -> tuple[str, Book] | None:
    books = ((lms, read(table)) for lms, read in GRADEBOOKS.items())
    return next(((lms, book) for lms, book in books if book), None)
