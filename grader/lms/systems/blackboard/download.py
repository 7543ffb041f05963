"""Blackboard's flat ZIP, with a receipt for each attempt."""

import html
import itertools
import re
from dataclasses import replace

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.lms.interface import TYPED, Download, Upload, renamed
from grader.lms.systems.blackboard.receipt import Receipt, read_receipt
from grader.notation import decode

_NAME = re.compile(
    r"(?P<head>.+?)_(?:attempt|versuch|poging|intento|tentativ[aeo])_"
    r"(?P<when>\d{4}(?:-\d\d){5})(?:\.txt|_(?P<original>.+))",
    re.IGNORECASE,
)
_TAG = re.compile(r"</(?:p|div|span|sup|sub|table|pre|li|h\d)>|<br ?/?>|<p>|&(?:nbsp|gt);", re.I)


def read_download(collector: Collector, listing: Listing) -> Download | None:
    """Read files named like HW3_aquill_attempt_2031-02-14-21-05-33_q1.txt, and their receipts."""
    if not any(_NAME.fullmatch(name[:500]) for name in listing.top_names() if name.count("-") > 4):
        return None
    matches = {file: _NAME.fullmatch(file.path[0][:500]) for file in listing.files}
    named = {file: match for file, match in matches.items() if match}
    receipts = {file: _open_receipt(file) for file, match in named.items() if not match["original"]}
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
        own = [_typed_answer(file, receipt)]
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
            download.uploads[-1] = replace(download.uploads[-1], comment=(file, receipt.comments))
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


def _open_receipt(file: File) -> Receipt:
    try:
        return read_receipt(decode(file.read()).text)
    except Unreadable:
        return Receipt()


def _usernames(named: dict[File, re.Match[str]], receipts: dict[File, Receipt]) -> dict[str, str]:
    """Find the username in each start of a name, such as HW_3_a_quill.

    Both the assignment's name and a username may hold the _ that joins them.
    """
    heads = sorted({match["head"] for match in named.values()})
    stated = {named[file]["head"]: r.username for file, r in receipts.items() if r.username}
    prefixes = {h.removesuffix(user) for h, user in stated.items() if h.endswith(f"_{user}")}
    columns = zip(*(head.split("_")[:-1] for head in prefixes or heads), strict=False)
    shared = itertools.takewhile(lambda words: len(set(words)) == 1, columns)
    prefix = "".join(f"{words[0]}_" for words in shared)
    return {head: stated.get(head) or head.removeprefix(prefix) or head for head in heads}


def _typed_answer(file: File, receipt: Receipt) -> File | None:
    """Make a file of what the student typed into the text box, if anything."""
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
