"""Blackboard Learn: the flat ZIP with a receipt for each attempt, and the Grade Center's file."""

import html
import itertools
import re
from dataclasses import dataclass

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.intake.identity import find_roles, plain
from grader.lms.tables import Book, Column, Table, number
from grader.lms.uploads import TYPED, Download, Upload, renamed
from grader.notation import MAX_CHARACTERS, decode, shorten

_NAME = re.compile(
    r"(?P<head>.+?)_(?:attempt|versuch|poging|intento|tentativ[aeo])_"
    r"(?P<when>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<original>.+))",
    re.IGNORECASE,
)
_WHO = re.compile(r"[^:\n]{1,20}: *(.{0,200}?) *\(([^()\s]{1,100})\) *(?:\n|$)")
_PLACEHOLDER = re.compile(r"There (?:is|are) no student \w+ .{0,40}this assignment\.?")
_FILES = re.compile(r"^[ \t]*+Original filename: *+(.+)\n[ \t]*+Filename: *+(.+)", re.MULTILINE)
_TAG = re.compile(r"</(?:p|div|span|sup|sub|table|pre|li|h\d)>|<br ?/?>|<p>|&(?:nbsp|gt);", re.I)
_GRADES = re.compile(r"(.*?) ?(?:\[[^:\]]*: *(.*?)\])? ?\| ?\d+")
_POINTS = re.compile(r"(\d[\d.,]*)(?: (.*))?")
_FEEDBACK = ("gradingnotes", "notesformat", "feedbacktolearner", "feedbackformat")


@dataclass(frozen=True, slots=True)
class Receipt:
    name: str = ""
    username: str = ""
    assignment: str = ""
    typed: str | None = None  # None if the receipt's labels are not the English ones
    comments: str = ""
    files: tuple[tuple[str, str], ...] = ()  # the student's name for each, and the download's


def read_receipt(text: str) -> Receipt:
    """What students type may hold any label, so the closing ones are sought from the end."""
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
    before, found, after = text.rpartition(label)
    return (before, after) if found else (text, "")


def _own_words(text: str) -> str:
    return "" if _PLACEHOLDER.fullmatch(text.strip()) else text.lstrip(" ").strip("\n")


def read_download(collector: Collector, listing: Listing) -> Download | None:
    if not any(_NAME.fullmatch(name[:500]) for name in listing.top_names() if name.count("-") > 4):
        return None
    matches = {file: _NAME.fullmatch(file.path[0][:500]) for file in listing.files}
    named = {file: match for file, match in matches.items() if match}
    receipts = {file: _open(file) for file, match in named.items() if not match["original"]}
    usernames = _usernames(named, receipts)
    download = Download()
    present = {file.path[0] for file in listing.files}
    # A listed file that seems absent may be there under a name that the ZIP spells otherwise.
    listed = {saved for receipt in receipts.values() for _, saved in receipt.files}
    respelled = {
        match.group("head", "when")
        for file, match in named.items()
        if match["original"] and file.path[0] not in listed
    }
    claimed: dict[str, tuple[re.Match[str], str]] = {}
    for file, receipt in receipts.items():
        match = named[file]
        student = usernames[match["head"]]
        own = [_typed(file, receipt)]
        for original, saved in receipt.files:
            # A receipt speaks only for its own attempt, whatever was typed into it.
            other = _NAME.fullmatch(saved[:500])
            if other and other.group("head", "when") != match.group("head", "when"):
                continue
            claimed[saved] = match, original
            if saved not in present and match.group("head", "when") not in respelled:
                own.append(File((original,), _absent, saved))
        details = {"login": student, "assignment": receipt.assignment}
        if receipt.name and not receipt.username:
            details["group"] = receipt.name
        download.uploads += [
            Upload(student=student, name=receipt.name, file=f, when=match["when"], details=details)
            for f in own
        ]
        if receipt.comments.strip():
            said = shorten(" ".join(receipt.comments[:1000].split()), 200)
            download.remarks.append((student, file.label, f'The student commented: "{said}"'))
    for file, found in matches.items():
        if file in receipts:
            continue
        owner, original = claimed.get(file.path[0], (found, found["original"] if found else ""))
        if not owner:
            download.strays.append(file)
            continue
        student, sent = usernames[owner["head"]], renamed(file, original, *file.path[1:])
        upload = Upload(student=student, file=sent, when=owner["when"], details={"login": student})
        download.uploads.append(upload)
    return download


def _open(file: File) -> Receipt:
    try:
        return read_receipt(decode(file.read()).text)
    except Unreadable:
        return Receipt()


def _usernames(named: dict[File, re.Match[str]], receipts: dict[File, Receipt]) -> dict[str, str]:
    """Both the assignment's name and a username may hold the _ that joins them."""
    heads = sorted({match["head"] for match in named.values()})
    stated = {named[file]["head"]: r.username for file, r in receipts.items() if r.username}
    prefixes = {h.removesuffix(user) for h, user in stated.items() if h.endswith(f"_{user}")}
    columns = zip(*(head.split("_")[:-1] for head in prefixes or heads), strict=False)
    shared = itertools.takewhile(lambda words: len(set(words)) == 1, columns)
    prefix = "".join(f"{words[0]}_" for words in shared)
    return {head: stated.get(head) or head.removeprefix(prefix) or head for head in heads}


def _typed(file: File, receipt: Receipt) -> File | None:
    if receipt.typed is None:
        # In another language, it can still be searched for [q1] lines.
        return renamed(file, "receipt")
    if not receipt.typed.strip():
        return None
    text = receipt.typed
    page = text if _TAG.search(text) else f"<pre>{html.escape(text)}</pre>"
    return File((TYPED,), page.encode, file.label)


def _absent() -> bytes:
    raise Unreadable("the receipt lists this file, but it is not in the download.")


def read_gradebook(table: Table) -> Book | None:
    titles, roles = table.titles, find_roles(table.titles)
    graded = {
        i: match for i, title in enumerate(titles) if (match := _GRADES.fullmatch(title[:400]))
    }
    if not graded or "login" not in roles:
        return None
    columns = []
    for index, match in graded.items():
        stated = _POINTS.fullmatch(match[2] or "")
        # Blackboard computes the columns that say "up to 100".
        if match[2] and not stated:
            continue
        shown = stated[2] if stated and stated[2] else ""
        other = shown.casefold() in ("percentage", "letter", "text", "complete/incomplete")
        unusable = f'it shows "{shown}". Set its primary display to "Score"' if other else ""
        column = Column(index, match[1], number(stated[1]) if stated else None, unusable)
        if tuple(map(plain, titles[index + 1 : index + 5])) == _FEEDBACK:
            beside = {index + 1: None, index + 2: None, index + 4: "HTML"}
            column = column._replace(comment=index + 3, beside=beside)
        columns.append(column)
    kept = sorted({*range(min(graded)), *roles.values()})
    people = table.people(roles)
    return Book(table=table, people=people, columns=columns, kept=kept, keys=[roles["login"]])
