"""The lines that say which states start, which are final, and which there are."""

import re
from typing import NamedTuple

from grader.notation.source import Source

_WORDS = {
    "start": r"start(?:ing|s)?|initials?|init|begin",
    "final": r"finals?|accept(?:ing|s|ance|ed)?|end(?:ing)?|terminals?",
    "states": r"(?:all )?states",
    "alphabet": r"(?:input )?alphabet|sigma|Σ|inputs|letters|symbols",
    "heading": r"transitions?(?: table| function)?|edges|table|delta|δ",
}
_SHORT = {"start": "S|I|q_?0|s", "final": "F|A", "states": "Q|K"}
_KEYWORD = re.compile(
    r"[ \t]*+(?:"
    + "|".join(f"(?P<{role}>{words})" for role, words in _WORDS.items())
    + r")(?:[ _-]?states?)?(?:\(s\))?(?![\w'])[ \t]*+(?P<sign>[:=]?)",
    re.IGNORECASE,
)
_INITIAL = re.compile(
    r"[ \t]*+(?:"
    + "|".join(f"(?P<{role}>{words})" for role, words in _SHORT.items())
    + r")[ \t]*+(?P<sign>[:=])"
)


class Declaration(NamedTuple):
    role: str
    begin: int
    rest: int  # where what follows the keyword begins
    end: int


def find_declaration(source: Source, begin: int, end: int, *, loose: bool) -> Declaration | None:
    """`loose` also takes "start q0" and "F = {q2}", which in a table would be rows."""
    match = _KEYWORD.match(source.text, begin, end)
    if loose and not match:
        match = _INITIAL.match(source.text, begin, end)
    if not match:
        return None
    rest = source.text[match.end() : end]
    role = next(role for role, word in match.groupdict().items() if word)
    if ">" in rest or "→" in rest or (role == "heading" and rest.strip()):
        return None
    if match["sign"] != ":" and not loose:
        return None
    return Declaration(role, begin, match.end(), end)
