"""A problem set's file, parsed, with the line of each key: tomllib does not keep those."""

import re
import tomllib
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from grader.notation import Decoded, decode
from grader.problems.errors import ProblemSetError

_TABLE = re.compile(r"\s*\[\[\s*problem\s*\]\]")
_KEY = re.compile(r"""\s*\[*["']?([\w-]+)["']?\s*[=\]]""")
_QUOTES = re.compile("'''|\"\"\"")
# Sound strings and comments come first, so that nothing inside one is ever changed.
_TYPESET = re.compile(
    r"""(?P<sound> \#.* | '{3}[\s\S]*?'{3} | "{3}[\s\S]*?"{3} | (?!'{3})'[^'\n]*'
                 | (?!"{3})"(?:\\.|[^"\\\n])*+" )
      | ['"‘’“”„]{3} (?P<long>[\s\S]{0,100000}?) ['"‘’“”]{3}
      | ['"‘’“”„] (?P<short>.{0,2000}?) ['"‘’“”] (?=[^\S\n]*(?:[,\]\#]|$))
      | (?P<space> [^\S \t\n] ) | (?P<comma> (?<=\d),(?=\d\d?[^\S\n]*(?:\#|$)) )""",
    re.VERBOSE | re.MULTILINE,
)
_MENDED = "its curly quotes, special spaces or decimal commas were read as plain ones."


@dataclass(frozen=True, slots=True)
class TomlFile:
    """A TOML file's data, and where its keys stand."""

    path: Path
    data: dict[str, Any]
    warning: str | None
    lines: list[dict[str, int]]  # for the top level, then each problem; "" is its own line

    def place(self, table: int, key: str) -> str:
        lines = self.lines[table] if table < len(self.lines) else {}
        line = lines.get(key, lines.get(""))
        return f"{self.path}, line {line}" if line else str(self.path)


def read_toml(path: Path) -> TomlFile:
    """Read a TOML file, mending what a word processor did to it. Raises ProblemSetError."""
    try:
        decoded = decode(path.read_bytes())
    except OSError as error:
        raise ProblemSetError(f"{path}: cannot read the problem set: {error.strerror}.") from None
    return parse_toml(path, decoded)


def parse_toml(path: Path, decoded: Decoded) -> TomlFile:
    """Parse the text of the file at `path`, as `read_toml` does. Raises ProblemSetError."""
    text, warning = decoded.text, decoded.warning
    try:
        try:
            data = tomllib.loads(text)
        except tomllib.TOMLDecodeError:
            text = as_typed(text)
            data = tomllib.loads(text)
            warning = " Also, ".join(filter(None, (warning, _MENDED)))
    except (ValueError, RecursionError) as error:
        raise ProblemSetError(_explain(path, text, str(error))) from None
    return TomlFile(path, data, warning, _key_lines(text))


def as_typed(text: str) -> str:
    """Undo a word processor's curly quotes, special spaces and decimal commas."""
    return _TYPESET.sub(_plain, text)


def _plain(match: re.Match[str]) -> str:
    if match["sound"]:
        return match[0]
    if match["space"]:
        return " "
    if match["comma"]:
        return "."
    quote = "'" if match[0][0] in "'‘’" else '"'
    if match["long"] is not None:
        return quote * 3 + match["long"] + quote * 3
    return quote + match["short"] + quote


def _explain(path: Path, text: str, cause: str) -> str:
    at = re.search(r" \(at line (\d+), column (\d+)\)", cause)
    if not at:
        return f"{path}: this is not valid TOML: {cause}."
    line = text.split("\n")[int(at[1]) - 1]
    advice = ""
    if re.search("[“”‘’„]", line):
        advice = ' Use straight quotes ("), not curly ones.'
    elif "\\" in line:
        advice = " Put text that holds a backslash in single quotes."
    elif odd := re.search(r"[^\S \t]", line):
        advice = f" The line holds a special space (U+{ord(odd[0]):04X}); type a plain one."
    elif "overwrite" in cause:
        advice = " A key stands twice. Is a [[problem]] line missing above it?"
    place = f"{path}, line {at[1]}, column {at[2]}"
    return f"{place}: this is not valid TOML: {cause[: at.start()]}.{advice}\n    {line[:100]}"


def _key_lines(text: str) -> list[dict[str, int]]:
    tables: list[dict[str, int]] = [{}]
    in_string = False
    for number, line in enumerate(text.split("\n"), 1):
        if not in_string:
            if _TABLE.match(line):
                tables.append({"": number})
            elif key := _KEY.match(line):
                tables[-1].setdefault(key[1], number)
        in_string ^= len(_QUOTES.findall(line)) % 2 == 1
    return tables
