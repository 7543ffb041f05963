"""The Status cell of Moodle's worksheet, in any language.

Moodle joins its parts with " - ": the state, then any of how late or overdue the work is, "Graded",
and an extension. Only an extension holds a date, and only lateness holds other numbers. Only a
draft's state has brackets. So the words below are needed just where the shape says nothing.
"""

import re

from grader.intake.identity import plain
from grader.lms.interface import HandIn

_DATE = re.compile(r"(?<!\d)\d{4}(?!\d)|\d:\d\d|\d[./]\d\d?[./]\d")
_NOTHING = re.compile(
    "nosubmission|noattempt|newsubmission|keineabgabe|pasdetravailremis|sinentrega|noentregado|"
    "sinenvio|nenhumenvio|nessunaconsegna|geeningestuurde|提出なし|尚未繳交"
)
_UNFINISHED = re.compile(
    "draft|entwurf|brouillon|borrador|bozza|rascunho|"
    "reopened|erneutgeoffnet|rouvert|reabierto|riapert|reabert|heropend"
)
_SUBMITTED = re.compile("submitted|abgegeben|remispour|enviado|consegnato|ingestuurdom")
_EXTENSION = re.compile("extension|verlanger|prolongation|prorrog|prorog|ampliacion|uitstel")
_NOT_LATE = re.compile("early|overdue|uberfallig")


def is_date(text: str) -> bool:
    """Whether a text holds a date or a time of day."""
    return bool(_DATE.search(text))


def state_of(status: str) -> str:
    """Give a status's first part, such as "No submission"."""
    return _parts(status)[0]


def is_known(status: str) -> bool:
    """Whether the words of a status's state are ones that we know."""
    state = plain(state_of(status))
    return any(words.search(state) for words in (_NOTHING, _UNFINISHED, _SUBMITTED))


def read_status(status: str, changed: str | None) -> HandIn:
    """Read a row's status and its "Last modified (submission)", which is None if there is none."""
    parts = _parts(status)
    submitted = (changed or "") if (changed or "").strip("'-") else ""
    extension = next((p for p in parts if is_date(p) or _EXTENSION.search(plain(p))), "")
    state = "" if parts[0] == extension else parts[0]
    unfinished = bool(_UNFINISHED.search(plain(state)) or re.search("[(（]", state))
    if submitted or unfinished:
        has_work = True
    elif not state or _NOTHING.search(plain(state)):
        has_work = False
    else:
        has_work = changed is None or is_known(state)
    delays = [p for p in parts[1:] if p != extension and re.search(r"\d", p)]
    # With no work, the same shape says how long it is overdue.
    is_in = bool(submitted) or (has_work and is_known(state))
    return HandIn(
        status=status.strip(" -"),
        has_work=has_work,
        submitted=submitted,
        late=is_in and any(not _NOT_LATE.search(plain(part)) for part in delays),
        unfinished=unfinished,
        extension=extension,
    )


def _parts(status: str) -> list[str]:
    return [part.strip(" -") for part in re.split(" [-–] ", status[:1000])]
