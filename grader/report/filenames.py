"""File names for students' pages. A student's name never chooses a path."""

import hashlib
import re
from collections import Counter
from collections.abc import Collection

_UNSAFE = re.compile(r"[^\w .,'@()+-]|^[ .]+|[ .]+$|\.{2,}")
_WINDOWS_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)(\..*)?", re.IGNORECASE)
_MOST_CHARACTERS = 55  # at four bytes each, still within a file name's 255


def page_names(students: Collection[str]) -> dict[str, str]:
    """Name each student's page after them, with a digest unless that is safe and unique."""
    alike = Counter(student.casefold() for student in students)
    names = {}
    for student in students:
        safe = _UNSAFE.sub("_", student[:_MOST_CHARACTERS])
        if _WINDOWS_DEVICE.fullmatch(safe):
            safe = f"_{safe}"
        if safe != student or alike[student.casefold()] > 1:
            # No name that is used as it stands has a ~, so this cannot collide with one.
            safe += "~" + hashlib.sha256(student.encode()).hexdigest()[:12]
        names[student] = f"students/{safe}.html"
    return names
