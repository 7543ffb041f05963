"""The files as they were handed in, and which of them stand behind a result."""

import hashlib
from collections.abc import Callable, Iterable, Mapping

from grader.gradebook.records import Result, digest
from grader.intake.files import Unreadable

NOBODY = ""


class Originals:
    """Each student's files by their labels. A file is read only when it is asked for."""

    def __init__(self, files: Mapping[str, Mapping[str, Callable[[], bytes]]] | None = None):
        self._files = files or {}
        self._digests: dict[tuple[str, str], str] = {}

    def of(self, student: str) -> list[str]:
        return list(self._files.get(student, ()))

    def owner(self, student: str, label: str) -> str | None:
        """Say whether a file is the student's own or NOBODY's, or give None if it is neither."""
        return next((who for who in (student, NOBODY) if label in self._files.get(who, ())), None)

    def read(self, student: str, label: str) -> bytes:
        """Read a file of the student's, or else of nobody's. Raises Unreadable."""
        if (owner := self.owner(student, label)) is None:
            raise Unreadable("this file is not among the submissions.")
        return self._files[owner][label]()

    def digest(self, student: str, label: str) -> str:
        """Hash a file's bytes, or give "" if it cannot be read."""
        if (student, label) not in self._digests:
            try:
                found = hashlib.sha256(self.read(student, label)).hexdigest()
            except Unreadable:
                found = ""
            self._digests[student, label] = found
        return self._digests[student, label]

    def fingerprint(self, results: Iterable[Result]) -> str:
        """Hash some answers with the files that were not read, so that a new photo shows.

        It is the answer's own fingerprint where that says it all. Overrides files hold these, so
        what goes in must never change.
        """
        parts = []
        for result in results:
            files = result.files if result.unread or result.beside else ()
            parts += [result.fingerprint, *sorted(self.digest(result.student, f) for f in files)]
        return parts[0] if len(parts) == 1 else digest(" ".join(parts))
