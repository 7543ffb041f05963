"""Finds signs of work in a class list's columns, and in a download's index."""

import html
import re
from collections.abc import Iterable

from grader.intake import Collected
from grader.intake.identity import plain
from grader.lms.interface import ClassSheet, HandIn, name_words
from grader.notation import decode, shorten

_STATUS = re.compile("(?:submission|handin)?(?:status|state)|statut|estado|stato")
_RECEIPT = re.compile(
    "(?:submission(?:id|time|date)|(?:date|time)(?:of)?submi(?:tted|ssion)|"
    "(?:submitted|handedin|turnedin)(?:at|on)?|abgabe(?:zeit|datum)|abgegeben(?:am)?)$"
)
_SAYS_SO = re.compile(
    "(?:un|not(?:yet)?)?(?:graded|marked)|needs|submitted|handedin|turnedin|late$|draft|"
    "inprogress|exten[sd]|excused|abgegeben|remis|enviado|entregado|consegnato"
)
_YES = ("yes", "y", "x", "true", "ja")


def listed_hand_ins(sheet: ClassSheet) -> dict[int, HandIn]:
    """Find the rows whose status, or whose submission's id or time, shows work."""
    words = [plain(title) for title in sheet.titles]
    statuses = [at for at, word in enumerate(words) if _STATUS.fullmatch(word)]
    found = {at: match for at, word in enumerate(words) if (match := _RECEIPT.search(word))}
    # In "HW2 - Submission Time" beside "HW3 - Submission Time", it is not known which is ours.
    starts = {words[at][: match.start()] for at, match in found.items()}
    receipts = [at for at, match in found.items() if len(starts) == 1 or not match.start()]
    hand_ins = {}
    for row in sheet.body() if statuses or receipts else ():
        cells = sheet.cells(row)
        shown = [at for at in (*statuses, *receipts) if _SAYS_SO.match(plain(cells[at]))]
        shown += [
            at for at in receipts if re.search("[1-9]", cells[at]) or plain(cells[at]) in _YES
        ]
        if shown:
            said = (f"{sheet.titles[at]}: {shorten(cells[at])}" for at in sorted(set(shown))[:3])
            hand_ins[row] = HandIn(", ".join(said), has_work=True)
    return hand_ins


class Indexes:
    """The words in a download's own lists of who handed in."""

    def __init__(self, collected: Collected) -> None:
        self.names = [submission.name for submission in collected.submissions]
        self.texts = {
            label: _spaced(html.unescape(re.sub("<[^<>]*>", " ", decode(data).text)).split())
            for label, data in collected.indexes.items()
        }

    def naming(self, name: str) -> str:
        """Give the file that holds this name, in any order, or "". Its layout plays no part."""
        own = _orders(name)
        for label, text in self.texts.items():
            if not any(order in text for order in own):
                continue
            # Ann Lee is not named by Mary Ann Lee's entry.
            for other in self.names:
                if set(name_words(name)) < set(name_words(other)):
                    for order in _orders(other):
                        text = text.replace(order, " | ")
            if any(order in text for order in own):
                return label
        return ""


def _spaced(parts: Iterable[str]) -> str:
    return f" {' '.join(word for part in parts for word in name_words(part))} "


def _orders(name: str) -> list[str]:
    words = name_words(name)
    return [_spaced(words[cut:] + words[:cut]) for cut in range(len(words))]
