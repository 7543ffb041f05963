"""Time zones, from the tzdata package, so that no machine's own zone or database plays a part."""

import re
from datetime import datetime, timedelta
from functools import cache
from importlib import resources
from zoneinfo import ZoneInfo

# Hours east of UTC. Some abbreviations mean different zones in different countries.
_ABBREVIATIONS: dict[str, tuple[float, ...]] = {
    **{"Z": (0,), "UTC": (0,), "GMT": (0,), "WET": (0,), "WEST": (1,), "BST": (1,)},
    **{"CET": (1,), "MEZ": (1,), "CEST": (2,), "MESZ": (2,), "EET": (2,), "EEST": (3,)},
    **{"EST": (-5,), "EDT": (-4,), "CST": (-6, 8), "CDT": (-5,), "MST": (-7,), "MDT": (-6,)},
    **{"PST": (-8,), "PDT": (-7,), "AKST": (-9,), "AKDT": (-8,), "HST": (-10,), "BRT": (-3,)},
    **{"AST": (-4, 3), "ADT": (-3,), "IST": (1, 2, 5.5), "MSK": (3,), "SAST": (2,), "SGT": (8,)},
    **{"HKT": (8,), "JST": (9,), "KST": (9,), "AWST": (8,), "ACST": (9.5,), "ACDT": (10.5,)},
    **{"AEST": (10,), "AEDT": (11,), "NZST": (12,), "NZDT": (13,)},
}
_REGIONS = {"ET": "US/Eastern", "CT": "US/Central", "MT": "US/Mountain", "PT": "US/Pacific"}
_OFFSET = re.compile(r"(?:UTC|GMT)?([-+])(0?\d|1[0-4])(?::?([0-5]\d))?")
ANY_OFFSET = (timedelta(hours=-12), timedelta(hours=14))


def offsets(zone: str, clock: datetime) -> tuple[timedelta, ...]:
    """List what the zone's offset from UTC may be at that time. An unknown zone has none.

    There are two in the hour that a change of clocks repeats or skips.
    """
    if found := _OFFSET.fullmatch(zone):
        size = timedelta(hours=int(found[2]), minutes=int(found[3] or 0))
        return (-size if found[1] == "-" else size,)
    if hours := _ABBREVIATIONS.get(zone.upper()):
        return tuple(timedelta(hours=one) for one in hours)
    rules = _rules(_REGIONS.get(zone, zone).lower())
    both = (rules.utcoffset(clock.replace(fold=fold)) for fold in (0, 1)) if rules else ()
    return tuple(sorted({offset for offset in both if offset is not None}))


def describe(zone: str, clock: datetime) -> str:
    """Name a zone with its offset, as in "America/New_York (UTC-05:00)"."""
    said = " or ".join(map(_offset_name, offsets(zone, clock)))
    if not said:
        return f"{zone}, a zone that is not known"
    is_bare = _OFFSET.fullmatch(zone) or zone.upper() in ("Z", "UTC")
    return said if is_bare else f"{zone} ({said})"


def _offset_name(offset: timedelta) -> str:
    hours, minutes = divmod(abs(offset) // timedelta(minutes=1), 60)
    sign = "-" if offset < timedelta() else "+"
    return f"UTC{sign}{hours:02}:{minutes:02}" if offset else "UTC"


@cache
def _rules(lowered: str) -> ZoneInfo | None:
    package = resources.files("tzdata")
    names = (package / "zones").read_text(encoding="utf-8").split()
    name = next((name for name in names if name.lower() == lowered), None)
    if name is None:
        return None
    with package.joinpath("zoneinfo", *name.split("/")).open("rb") as file:
        return ZoneInfo.from_file(file, name)
