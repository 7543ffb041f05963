"""The text file that Blackboard writes for each attempt."""

import re
from dataclasses import dataclass

from grader.notation import MAX_CHARACTERS

_WHO = re.compile(r"[^:\n]{1,20}: *(.{0,200}?) *\(([^()\s]{1,100})\) *(?:\n|$)")
_PLACEHOLDER = re.compile(r"There (?:is|are) no student \w+ .{0,40}this assignment\.?")
_FILES = re.compile(r"^[ \t]*+Original filename: *+(.+)\n[ \t]*+Filename: *+(.+)", re.MULTILINE)


@dataclass(frozen=True, slots=True)
class Receipt:
    """Whose an attempt is, what they typed, and which files they sent."""

    name: str = ""
    username: str = ""
    assignment: str = ""
    typed: str | None = None  # None if the receipt's labels are not the English ones
    comments: str = ""
    files: tuple[tuple[str, str], ...] = ()  # the student's name for each, and the download's


def read_receipt(text: str) -> Receipt:
    """Read a receipt.

    What students type may hold any label, so the closing ones are sought from the end.
    """
    text = text[: 2 * MAX_CHARACTERS].strip() + "\n"
    who = _WHO.match(text)
    name, username = who.groups() if who else ("", "")
    above, found, rest = text.partition("\nSubmission Field:")
    rest, files = _cut(rest if found else text, "\nFiles:")
    typed, comments = _cut(rest, "\nComments:")
    assignment = re.search(r"^Assignment: *+(.*)", above, re.MULTILINE)
    if not who and (group := re.match(r"(?:Name|Group): *+(.*)", text)):
        name = group[1].strip()
    return Receipt(
        name,
        username,
        assignment[1].strip() if assignment else "",
        _own_words(typed) if found else None,
        _own_words(comments),
        tuple((original.strip(), saved.strip()) for original, saved in _FILES.findall(files)),
    )


def _cut(text: str, label: str) -> tuple[str, str]:
    """Split a text at the last such label."""
    before, found, after = text.rpartition(label)
    return (before, after) if found else (text, "")


def _own_words(text: str) -> str:
    """Give a field's text, or "" if it only says that the student wrote nothing."""
    return "" if _PLACEHOLDER.fullmatch(text.strip()) else text.lstrip(" ").strip("\n")
