"""Puts attempts in order by dates that an LMS wrote for people, in whatever locale."""

import re
import unicodedata

from grader.intake.collector import Collector

_MONTHS = (
    "jan ene gen",
    "feb fev",
    "mar maa mrt mrz",
    "apr avr abr",
    "may mai mei mag",
    "jun juin giu",
    "jul juil lug",
    "aug aou ago",
    "sep set",
    "oct okt out ott",
    "nov",
    "dec dez dic",
)
_NAMES = [(name, month) for month, names in enumerate(_MONTHS, 1) for name in names.split()]
_HALF_DAY = re.compile(r"(?<![a-z])([ap])\.? ?m\b")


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
        moments = {date: moment for date in dates if (moment := _moment(date, day_first))}
        if len(moments) == len(dates):
            orders.append(sorted(dates, key=moments.__getitem__))
    return orders[0] if orders and orders[0] == orders[-1] else None


def _moment(date: str, day_first: bool) -> tuple[int, ...] | None:
    """Read a date as year, month, day, hour, minute and second, or give None."""
    text = unicodedata.normalize("NFKD", date[:100]).encode("ascii", "ignore").decode().lower()
    runs = re.findall(r"\d+", text)
    numbers = [int(run) for run in runs]
    words = re.findall("[a-z]+", text)
    # The last, since a weekday such as "mardi" comes first.
    months = [month for word in words for name, month in _NAMES if word.startswith(name)]
    if len(runs) < (2 if months else 3):
        return None
    if months:
        (day, year), month, clock = sorted(numbers[:2]), months[-1], runs[2:]
    elif numbers[0] > 31:
        (year, month, day), clock = numbers[:3], runs[3:]
    else:
        (month, day, year), clock = numbers[:3], runs[3:]
        if day_first:
            month, day = day, month
    if clock and len(clock[0]) > 2:  # a folder's name has 905 for 9:05
        clock = [clock[0][:-2], clock[0][-2:], *clock[1:]]
    hour, minute, second = map(int, [*clock, "0", "0", "0"][:3])
    if half := _HALF_DAY.search(text):
        hour = hour % 12 + 12 if half[1] == "p" else hour % 12
    return (year, month, day, hour, minute, second) if month <= 12 and day <= 31 else None
