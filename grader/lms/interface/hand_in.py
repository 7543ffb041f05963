"""What a gradebook says of one student's handing in."""

from collections.abc import Iterable
from typing import NamedTuple


class HandIn(NamedTuple):
    """A row's status, with what was understood of it. The texts are in the LMS's own words."""

    status: str = ""
    has_work: bool = False  # also where the status is not understood, and so may mean work
    submitted: str = ""  # when the work was last changed
    late: bool = False
    unfinished: bool = False  # a draft, or an attempt that was reopened
    extension: str = ""

    @property
    def sign(self) -> str:
        """The words that speak against a 0 for handing in nothing, or ""."""
        if self.extension and self.extension not in self.status:
            return f"{self.status} - {self.extension}".strip(" -")
        if self.has_work or self.extension:
            return self.status or f"submitted {self.submitted}"
        return ""

    @property
    def details(self) -> dict[str, str]:
        """What results.json keeps of it."""
        details = {
            "hand_in": self.sign,
            "submitted": self.submitted,
            "extension": self.extension,
            "marked_late": "yes" if self.late else "",
        }
        return {key: value for key, value in details.items() if value}


def group_hand_in(members: Iterable[HandIn]) -> HandIn:
    """Choose the row that speaks for shared work. One member's extension covers the group."""
    return min(members, key=lambda own: (own.late, not own.extension), default=HandIn())
