"""Reads dates that an LMS wrote for people, in whatever locale, and puts attempts in order."""

import re
import unicodedata
from datetime import datetime, timedelta
from typing import NamedTuple

from grader.intake.collector import Collector

_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar maa mrt mrz",
    "apr avr abr",
    "may mai mei mag maj",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt out ott",
    "nov marras",
    "dec dez dic des",
)
_NAMES = [(name, month) for month, names in enumerate(_MONTHS, 1) for name in names.split()]
_WEEKDAYS = ("mardi", "martes", "martedi", "maandag", "maanantai")  # which begin as months do
_HALF_DAY = re.compile(r"(?<![a-z])([ap])\.? ?m\b\.?", re.IGNORECASE)
_HALF_DAY_FIRST = re.compile(r"(?:(午前|上午|오전)|午後|下午|오후) ?([\d:]+)")
_CLOCK = re.compile(r"(?<!\d)(\d\d?)(?::| ?h ?)(\d\d)(?::(\d\d)(?:[.,]\d+)?)?")
_OFFSET = re.compile(
    r"(?:(?<=:\d\d)|(?<=\.\d{3})|(?<=\.\d{6})|(?<= )|UTC|GMT)[-+]\d\d?(?::?\d\d)?$"
)
_ZONE_NAME = re.compile(r"(?<![A-Za-z])(?:[A-Za-z]+(?:/[A-Za-z][\w+-]*)+|Z|[A-Z]{2,5}|utc|gmt)$")
_AFTER_CLOCK = {"uhr", "h", "hrs", "uur"}


class Stamp(NamedTuple):
    """A time as it was written: its first and last second on the clock, and its zone if it has one.

    9:05 lasts a minute, and a date alone a day.
    """

    first: datetime
    last: datetime
    zone: str


def order_attempts(collector: Collector, student: str, dates: list[str]) -> dict[str, int]:
    """Number a student's dates from 0. If their order is not certain, keep it and warn."""
    dates = list(dict.fromkeys(dates))
    ordered = _in_time_order(dates)
    if ordered is None:
        collector.warnings.append(
            f'{student}: the dates of their attempts could not be put in order, so "{dates[-1]}" '
            "was taken for the last. Check that it is."
        )
    return {date: number for number, date in enumerate(ordered or dates)}


def _in_time_order(dates: list[str]) -> list[str] | None:
    """Sort dates, earliest first.

    Gives None if one cannot be read, or if the order depends on whether 1/2 is in January.
    """
    if len(dates) < 2:
        return dates
    if all(date.isdecimal() and len(date) < 10 for date in dates):
        return sorted(dates, key=int)
    orders = []
    for day_first in (False, True):
        moments = {date: stamp.first for date in dates if (stamp := read_stamp(date, day_first))}
        if len(moments) == len(dates):
            orders.append(sorted(dates, key=moments.__getitem__))
    return orders[0] if orders and orders[0] == orders[-1] else None


def read_stamp(written: str, day_first: bool) -> Stamp | None:
    """Read a date, with or without a time and a zone, or give None.

    `day_first` says how to read 1/2/2031.
    """
    text = " ".join(unicodedata.normalize("NFKC", written[:100]).replace("−", "-").split())
    text = _HALF_DAY_FIRST.sub(lambda found: f"{found[2]} {'am' if found[1] else 'pm'}", text)
    half = _HALF_DAY.search(text)
    text, zone = _split_zone(_HALF_DAY.sub(" ", text).strip())
    text = re.sub("[\u0300-\u036f]", "", unicodedata.normalize("NFKD", text)).lower()
    clock = _CLOCK.search(text)
    rest = _CLOCK.sub(" ", text, count=1)
    words = [word for word in re.findall(r"[^\W\d_]+", rest) if word not in _WEEKDAYS]
    # The last, since a weekday such as "mar." comes first.
    months = [month for word in words for name, month in _NAMES if word.startswith(name)]
    runs = re.findall(r"\d+", rest)
    is_named = bool(months) and not re.search(r"\d[-/.]\d\d?[-/.]\d{4}", rest)
    used = 2 if is_named else 3
    if len(runs) < used or (clock and len(runs) > used):
        return None
    numbers = [int(run) for run in runs[:used]]
    if is_named:
        (day, year), month = sorted(numbers) if max(numbers) > 31 else numbers, months[-1]
    elif len(runs[0]) == 4:
        year, month, day = numbers
    elif day_first or re.search(r"\d\. ?\d\d?\. ?\d\d", rest):
        day, month, year = numbers
    else:
        month, day, year = numbers
    parts = list(filter(None, clock.groups())) if clock else runs[used:]
    if parts and len(parts[0]) > 2:  # a folder's name has 905 for 9:05
        parts = [parts[0][:-2], parts[0][-2:], *parts[1:]]
    hour, minute, second = map(int, [*parts, "0", "0", "0"][:3])
    length = timedelta(seconds=1 if len(parts) > 2 else 60 if parts else 86_400)
    if half and hour <= 12:
        hour = hour % 12 + (12 if half[1] in "pP" else 0)
    elif parts and hour <= 12 and _ends_in_unknown_word(text):
        hour, length = hour % 12, length + timedelta(hours=12)  # the word may mean "p.m."
    year += 2000 if year < 100 else 0
    try:
        first = datetime(year, month, day, hour, minute, second)
    except (ValueError, OverflowError):
        return None
    return Stamp(first, first + length - timedelta(seconds=1), zone) if 1970 < year < 3000 else None


def _ends_in_unknown_word(text: str) -> bool:
    return bool(set(re.findall(r"\w+", re.split(r"\d", text)[-1])) - _AFTER_CLOCK)


def _split_zone(text: str) -> tuple[str, str]:
    """Take a zone's name or offset off the end."""
    text = re.sub(r" ?[(\[]([^()\[\]]+)[)\]]$", r" \1", text)
    text = re.sub(r"(?<=:\d\d)( [A-Z]{2,5})( \d{4})$", r"\2\1", text)  # as in "9:05 EST 2031"
    for pattern in (_ZONE_NAME, _OFFSET):
        if found := pattern.search(text):
            return text[: found.start()], found[0]
    return text, ""
