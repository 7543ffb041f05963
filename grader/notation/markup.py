"""Takes comments, Markdown and LaTeX layout out of the way, without moving anything."""

import re

from grader.notation.source import Source
from grader.notation.symbols import LATEX_FONTS

_COMMANDS = {
    "→": "to|rightarrow|longrightarrow|Rightarrow|mapsto",
    "±": "pm|mp",
    "∅": "emptyset|varnothing|phi",
    "δ": "delta",
    "": "hline|toprule|midrule|bottomrule",
}


def drop_comments(source: Source) -> None:
    """Blank comments and code fences. A comment mark that the alphabet can spell stays."""
    if "```" in source.text:
        source.rewrite(r"^[ \t]*+```[A-Za-z]*[ \t]*$")
    for mark in ("#", "//"):
        if mark in source.text and not source.spells(mark):
            # With no alphabet to ask, only a space after the mark tells it from a letter.
            opening = mark if source.alphabet else rf"{mark}+[ \t]+(?=\w\w)"
            if re.match(rf"\s*{opening}", source.text):
                opening = rf"(?:{opening}|{mark}(?=\s))"  # the first line has settled it
            source.rewrite(rf"^[ \t]*+{opening}.*")
            prose = (
                rf"[ \t]|\w?[^\W{re.escape(source.alphabet)}]" if source.alphabet else r"[ \t]\w\w"
            )
            source.rewrite(rf"(?<=[ \t]){mark}(?:{prose}).*")


def drop_layout(source: Source) -> None:
    """Blank the Markdown and LaTeX round a typed machine. A regex's lexer reads LaTeX itself."""
    source.rewrite(r"\*\*(\w[^*|\n]{0,40})\*\*(?!\*)", lambda m: _unless_regex(source, m))
    source.rewrite(r"[`$]")
    if "\\" in source.text:
        source.rewrite(r"\\(?:begin|end)\{\w+\}(?:\{[lcr| ]+\})?|\\\\[ \t]*(?=$|\\hline)")
        source.rewrite(
            rf"\\(?:{LATEX_FONTS})\{{([^{{}}\n]*)\}}", lambda m: m[1].rjust(len(m[0]) - 1)
        )
        source.rewrite(
            r"\\xrightarrow\{([^{}\n]*)\}", lambda m: "-" + f"{m[1]}→".rjust(len(m[0]) - 1)
        )
        for symbol, names in _COMMANDS.items():
            source.rewrite(rf"\\(?:{names})(?![A-Za-z])", symbol)
        source.rewrite(r"\\([{}*_])", lambda m: m[0] if source.spells(m[1]) else f" {m[1]}")
    source.rewrite(r"(?:\{\})?\^(?:\*|\{\*\})(?= ?\w\S* *[&|])", "*")
    # Column titles that only dress up a letter: "Input a", δ(q,a), 'a'.
    dressed = r"(?:[Ii]nput|[Oo]n) (\S)|δ\(\w, ?(\S)\)|'(\S)'"
    source.rewrite(
        rf"(?<![^\s|,])(?:{dressed})(?![^\s|,])(?! *&?[-=→])",
        lambda m: m[m.lastindex or 0] if _in_header(source, m) else m[0],
    )
    source.rewrite(r"_\{(\w+)\}", lambda m: f"_{m[1]}")
    # The rules between rows: |:-:|:-:|, ----+----, ====, box drawing.
    source.rewrite(r"^(?=.*(?:--|==|:-|-:|\|-|-\||═|__))[-=_+:| \t\u2500-\u257f]+$")
    lines = [source.text[begin:end].lstrip() for begin, end in source.lines()]
    if len(lines) > 1 and all(line[:2] == lines[0][:2] in ("- ", "* ", "· ") for line in lines):
        source.rewrite(r"^[ \t]*+[-*·] ")


def _in_header(source: Source, title: re.Match[str]) -> bool:
    begin = source.text.rfind("\n", 0, title.start()) + 1
    first_line = begin < 500 and not source.text[:begin].strip()
    return first_line and not re.search("[>→]", source.text[begin : title.start()])


def _unless_regex(source: Source, bold: re.Match[str]) -> str:
    """Markdown's **q0** without its stars, which would mark it final; a**b** is a regex."""
    before = source.text[bold.start() - 1 : bold.start()]
    return bold[0] if before.isalnum() or before == ")" else f"  {bold[1]}"
