"""What every LMS's download comes down to: files, each with an owner and an attempt."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from grader.intake.files import File

TYPED = "typed.html"  # the name under which an LMS's text box is read
# The key in `details` for the problems whose answers the download cannot hold, split by spaces.
TYPED_PROBLEMS = "typed_problems"


@dataclass(frozen=True, slots=True, kw_only=True)
class Upload:
    """One file that a student handed in, or with no `file` a student who handed in nothing.

    `file.path` is the student's own name for it. `when` tells attempts apart, as written. `details`
    go into results.json: their ids by kind, and any of `feedback_as` (the name under which feedback
    goes back), `assignment`, `group`, `whole_name` (where `name` is a part of it), `anonymous` and
    `quiz`. `comment` is what the student wrote beside their work, with the file that it is in.
    """

    student: str
    name: str = ""
    file: File | None
    when: str = ""
    late: bool = False
    comment: tuple[File, str] | None = None
    details: Mapping[str, str] = field(default_factory=dict)


@dataclass(slots=True)
class Download:
    """All that a download holds.

    `strays` have no name that the LMS gives, and `indexes` are its own lists of who handed in.
    """

    uploads: list[Upload] = field(default_factory=list)
    strays: list[File] = field(default_factory=list)
    indexes: list[File] = field(default_factory=list)


def renamed(file: File, *path: str) -> File:
    """Give a file the student's own name for it. Messages still show the download's."""
    return File(path, file.read, file.label)
