"""Problem ids, however they are spelled: q1a, Q1_A and q01-a are one id."""

import re
import unicodedata

PART = re.compile(r"[0-9]+|[^\W0-9_]+")


def plain_part(part: str) -> str:
    """Spell one part of an id without case or leading zeros."""
    return (part.lstrip("0") or "0") if part.isdigit() else part.casefold()


def id_parts(text: str) -> tuple[str, ...]:
    """Split an id into runs of letters and of digits, without case or leading zeros."""
    return tuple(map(plain_part, PART.findall(unicodedata.normalize("NFKC", text))))
