"""The geometry of the plot of difficulty against discrimination. plots.html draws it."""

from typing import NamedTuple

import pandas as pd

from grader.notation import shorten

_LEFT, _TOP, _WIDTH, _HEIGHT = 46, 10, 330, 200
_LETTER, _LINE, _GAP = 7.8, 13, 7

_Box = tuple[float, float, float, float]  # left, top, right and bottom


class Dot(NamedTuple):
    """The problems at one point of the plot.

    `label` is where the text begins, and None where it would cover something.
    """

    x: float
    y: float
    problems: list[str]
    text: str
    label: tuple[float, float] | None


class Scatter(NamedTuple):
    dots: list[Dot]
    columns: dict[str, float]  # each tick's text and place
    rows: dict[str, float]


def scatter(statistics: pd.DataFrame) -> Scatter:
    """Place a dot for each problem that has both statistics, and the ticks of both axes."""
    known = statistics[["difficulty", "discrimination"]].dropna()
    lowest = min(known["discrimination"], default=0)
    floor = 0 if lowest >= 0 else -0.5 if lowest >= -0.5 else -1
    most = next(p for p in (20, 40, 60, 80, 100) if (known["difficulty"] <= p / 100 + 1e-9).all())

    def down(discrimination: float) -> int:
        return round(_TOP + _HEIGHT * (1 - discrimination) / (1 - floor))

    at: dict[tuple[int, int], list[str]] = {}
    for key, difficulty, discrimination in known.itertuples():
        across = round(_LEFT + _WIDTH * 100 * difficulty / most)
        at.setdefault((across, down(discrimination)), []).append(key)
    taken: list[_Box] = [(x - 4, y - 4, x + 4, y + 4) for x, y in at]
    dots = []
    for (x, y), keys in at.items():
        text = shorten(", ".join(keys), 16)
        dots.append(Dot(x, y, keys, text, _place_label(x, y, _LETTER * len(text), taken)))
    return Scatter(
        dots,
        {f"{share}%": _LEFT + _WIDTH * share / most for share in range(0, most + 1, most // 4)},
        {f"{tick:g}": down(tick) for tick in (-1, -0.5, 0, 0.5, 1) if tick >= floor},
    )


def _place_label(x: float, y: float, width: float, taken: list[_Box]) -> tuple[float, float] | None:
    """Take the first free place right of, left of, above or below a dot."""
    beside = [(x + _GAP, y - _LINE / 2), (x - _GAP - width, y - _LINE / 2)]
    for left, top in (*beside, (x - width / 2, y - 5 - _LINE), (x - width / 2, y + 5)):
        right, bottom = left + width, top + _LINE
        inside = left > _LEFT and right < _LEFT + _WIDTH + 24 and top > 0
        if inside and not any(
            left < box[2] and box[0] < right and top < box[3] and box[1] < bottom for box in taken
        ):
            taken.append((left, top, right, bottom))
            return round(left), round(bottom - 2)
    return None
