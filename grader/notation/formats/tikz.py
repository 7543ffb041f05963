"""A machine as a TikZ picture, for a LaTeX handout."""

import re
from collections.abc import Sequence

from grader.automata import Machine, Regex
from grader.notation.formats import Format, FormatWriter, Placer, Point
from grader.notation.formats.regex.writer import write_regex
from grader.notation.source import Syntax

_POINTS_PER_CM = 36
_RAISED = re.compile(r"(\*|\^\+|\^\d+|\^\{\d+\})")
_GREEK = (
    "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau "
    "upsilon phi chi psi omega Gamma Delta Theta Lambda Xi Pi Sigma Phi Psi Omega"
)
_MATH = {
    **{
        sign: f"\\{name} "
        for sign, name in zip("αβγδεζηθικλμνξπρστυφχψωΓΔΘΛΞΠΣΦΨΩ", _GREEK.split(), strict=True)
    },
    **{sign: f"\\{sign}" for sign in "#$%&_{}"},
    **{"∅": r"\emptyset ", "±": r"\pm ", "∪": r"\cup "},
    **{"\\": r"\backslash ", "^": r"\wedge ", "~": r"\sim ", " ": r"\ ", '"': "''"},
}


def write_tikz(machine: Machine, syntax: Syntax, place: Placer) -> str:
    places = place(machine)
    lines = [
        r"% In the preamble: \usepackage{tikz} \usetikzlibrary{automata}",
        r"\begin{tikzpicture}[->, >=stealth, auto, semithick, initial text=]",
    ]
    for state, (x, y) in enumerate(places):
        style = "state"
        if state in machine.starts:
            style += ", initial"
        if state in machine.finals:
            style += ", accepting"
        at = f"({x / _POINTS_PER_CM:.2f}, {-y / _POINTS_PER_CM:.2f})"
        lines.append(rf"  \node[{style}] (s{state}) at {at} {{${_math(machine.names[state])}$}};")
    parallel = machine.parallel_edges()
    for (source, target), labels in sorted(parallel.items()):
        shape = _shape(source, target, places, back=(target, source) in parallel)
        text = ",".join(sorted(_label(label, machine.alphabet, syntax) for label in labels))
        lines.append(rf"  \path (s{source}) edge{shape} node {{${text}$}} (s{target});")
    return "\n".join([*lines, r"\end{tikzpicture}"])


def _shape(source: int, target: int, places: Sequence[Point], *, back: bool) -> str:
    """The options that make an edge loop, or bend to clear the edge back or a state in between."""
    if source == target:
        return "[loop above]"
    start, end = complex(*places[source]), complex(*places[target])
    for other in places:
        along = (complex(*other) - start) / (end - start)
        if 0.01 < along.real < 0.99 and abs(along.imag * (end - start)) < _POINTS_PER_CM / 2:
            return "[bend left=35]"
    return "[bend left=15]" if back else ""


def _label(label: str | Regex, alphabet: str, syntax: Syntax) -> str:
    if isinstance(label, str):
        return _math(label or "Λ")
    text = write_regex(label, alphabet, syntax)
    if set("*^") & set(alphabet):
        return _math(text.replace(" ", ""))
    pieces = [piece.replace(" ", "") for piece in _RAISED.split(text)]
    return "".join(
        f"^{{{piece.strip('^{}')}}}" if index % 2 else _math(piece)
        for index, piece in enumerate(pieces)
    )


def _math(text: str) -> str:
    return "".join(_sign(sign) for sign in text if sign.isprintable())


def _sign(sign: str) -> str:
    """One character in math mode, which takes only ASCII; accented letters need text mode."""
    if sign in _MATH or sign.isascii():
        return _MATH.get(sign, sign)
    return rf"\mbox{{{sign}}}"


FORMAT = Format("tikz", "a TikZ picture", writer=FormatWriter("tikz", write_tikz))
