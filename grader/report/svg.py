"""The pieces of a diagram as SVG. None has an id or needs a style sheet, so many fit one page."""

import math
import re
import unicodedata
from html import escape

from grader.report.geometry import ARROW, Point, Size

ACCENT, WASH = "#2753b8", "#dfe8fb"
FONT_SIZE = 13
_ADVANCE, _LINE = 0.61 * FONT_SIZE, 15  # of a monospaced font
_MARGIN = 8
_FONT = "ui-monospace,Menlo,Consolas,monospace"


def wrap(text: str, width: int) -> list[str]:
    """Lines of at most `width` characters, broken after a comma, a space or a + where possible."""
    if len(text) <= width:
        return [text]
    return re.findall(rf".{{1,{width}}}$|.{{{width // 2},{width - 1}}}[, +]|.{{{width}}}", text)


def measure(lines: list[str]) -> Size:
    widest = max(sum(map(_columns, line)) for line in lines)
    return math.ceil(widest * _ADVANCE), _LINE * len(lines)


def _columns(character: str) -> int:
    return 2 if unicodedata.east_asian_width(character) in "WF" else 1


def text(lines: list[str], centre: Point) -> str:
    x, top = centre[0], centre[1] + 4.5 - _LINE * (len(lines) - 1) / 2
    return "".join(
        f'<text x="{x:.0f}" y="{top + _LINE * row:.0f}">{escape(line, quote=False)}</text>'
        for row, line in enumerate(lines)
    )


def oval(centre: Point, size: Size, grow: int = 0, attributes: str = "") -> str:
    at = f'cx="{centre[0]:.0f}" cy="{centre[1]:.0f}"'
    across, down = size[0] // 2 + grow, size[1] // 2 + grow
    if across == down:
        return f'<circle {at} r="{across}"{attributes}/>'
    return f'<ellipse {at} rx="{across}" ry="{down}"{attributes}/>'


def arrows(curves: list[list[Point]], colour: str) -> str:
    if not curves:
        return ""
    lines = "".join(f"M{_points(curve[:1])}C{_points(curve[1:])}" for curve in curves)
    heads = "".join(f"M{_points(_head(curve))}z" for curve in curves)
    return f'<path d="{lines}"/><path fill="{colour}" stroke-width="1" d="{heads}"/>'


def _points(points: list[Point]) -> str:
    return " ".join(f"{x:.0f} {y:.0f}" for x, y in points)


def _head(curve: list[Point]) -> list[Point]:
    x, y = curve[-1]
    before = next((point for point in reversed(curve) if point != (x, y)), (x - 1, y))
    scale = ARROW / math.dist(before, (x, y))
    dx, dy = (x - before[0]) * scale, (y - before[1]) * scale
    return [(x + dx, y + dy), (x - 0.4 * dy, y + 0.4 * dx), (x + 0.4 * dy, y - 0.4 * dx)]


def picture(size: Point, title: str, body: str) -> str:
    width, height = (math.ceil(side) + 2 * _MARGIN for side in size)
    return (
        f'<svg xmlns="http://www.w3.org/2000/svg" class="diagram" role="img" width="{width}" '
        f'height="{height}" viewBox="-{_MARGIN} -{_MARGIN} {width} {height}" '
        f'style="--width:{width}px" font-family="{_FONT}" font-size="{FONT_SIZE}" '
        f'text-anchor="middle"><title>{escape(title, quote=False)}</title>{body}</svg>'
    )
