"""Changes an overrides file's text, and keeps the instructor's own comments and order.

tomlkit takes seconds over a large class's file. So the text is cut into its tables, each is parsed
once, and tomlkit is given only the one that changes.
"""

import re
import tomllib
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import tomlkit
from tomlkit.items import Item

from grader.gradebook.override_keys import FORMAT
from grader.notation.decoding import clean
from grader.problems.toml_file import as_typed

Values = Mapping[str, Any]

_MAY_BE_HEADER = re.compile(r"^(?=[ \t]*\[)", re.MULTILINE)
_LINES = re.compile(r"[^\n]*\n|[^\n]+")


class LayoutError(ValueError):
    """A file that can be read, but whose layout cannot be added to."""


@dataclass(frozen=True, slots=True)
class Table:
    """One table's `body`, and the comments and blank lines below it. The top has no `name`."""

    name: str
    values: Values
    body: str
    tail: str = ""

    @classmethod
    def parse(cls, text: str) -> Self:
        """Raises TOMLDecodeError."""
        data = _loads(text)[0]
        lines = _LINES.findall(text)
        end = len(lines)
        while end and lines[end - 1].strip()[:1] in ("", "#") and not _ends_string(lines[end - 1]):
            end -= 1
        body, tail = "".join(lines[:end]), "".join(lines[end:])
        if not text.lstrip(" \t").startswith("["):
            return cls("", data, text)
        ((name, value),) = data.items()
        return cls(name, value[0] if isinstance(value, list) else value, body, tail)

    @classmethod
    def new(cls, name: str) -> Self:
        return cls.parse(f"[{name}]\n" if name == "late" else f"[[{name}]]\n")

    def changed(self, changes: Values) -> Self:
        """Set some keys, and remove those whose value is None. No comment is lost."""
        document = tomlkit.parse(_loads(self.body)[1])
        holder: Any = document[self.name]
        table = holder if self.name == "late" else holder[0]
        orphans = []
        for key, value in changes.items():
            if value is not None:
                table[key] = _written(value)
            elif key in table:
                orphans.append(table.value.item(key).trivia.comment)
                del table[key]
        comments = "".join(f"{comment}\n" for comment in orphans if comment)
        return self.parse(tomlkit.dumps(document).rstrip("\n") + f"\n{comments}{self.tail}")

    def comments(self) -> str:
        """Give what is left of it without its header and its keys."""
        bare = self.changed(dict.fromkeys(self.values))
        header, _, rest = (bare.body + bare.tail).partition("\n")
        _, sign, remark = header.partition("#")
        return (f"#{remark}\n" if sign else "") + rest


@dataclass(frozen=True, slots=True)
class OverrideText:
    """A file's tables in their order. Line ends are plain here, and `newline` in the file."""

    tables: tuple[Table, ...]
    newline: str = "\n"

    @classmethod
    def parse(cls, text: str) -> Self:
        """Cut up a text that is known to be valid TOML."""
        newline = "\r\n" if "\r\n" in text else "\n"
        text = re.sub("\r+\n?", "\n", text if text.strip() else f"format = {FORMAT}\n")
        tables, pending = [], ""
        for part in _MAY_BE_HEADER.split(text if text.endswith("\n") else f"{text}\n"):
            pending += part
            try:
                tables.append(Table.parse(pending))
            except tomllib.TOMLDecodeError:
                continue  # the next bracket stands inside a text or a list
            pending = ""
        if pending:
            raise LayoutError("its tables cannot be told apart. Begin each on a line of its own.")
        return cls(tuple(tables), newline)

    def text(self) -> str:
        return "".join(t.body + t.tail for t in self.tables).replace("\n", self.newline)

    def data(self) -> tuple[dict[str, Any], dict[str, list[int]]]:
        """Give what parsing the whole text would, and the lines on which the tables begin."""
        data = dict(self.tables[0].values)
        headers: dict[str, list[int]] = {}
        line = 1
        for table in self.tables:
            if table.name == "late":
                data["late"] = table.values
            elif table.name:
                data.setdefault(table.name, []).append(table.values)
                headers.setdefault(table.name, []).append(line)
            line += table.body.count("\n") + table.tail.count("\n")
        return data, headers

    def adding(self, name: str, values: Values) -> Self:
        """Add a table at the end. Raises LayoutError."""
        if name in self.tables[0].values:
            header = Table.new(name).body.strip()
            raise LayoutError(f'"{name}" is set with an = sign. Write it below a line {header}.')
        *rest, last = self.tables
        if not (last.body + last.tail).endswith("\n\n"):
            last = Table(last.name, last.values, last.body, f"{last.tail}\n")
        return type(self)((*rest, last, Table.new(name).changed(values)), self.newline)

    def changing(self, index: int, changes: Values) -> Self:
        tables = list(self.tables)
        tables[index] = tables[index].changed(changes)
        return type(self)(tuple(tables), self.newline)

    def removing(self, index: int) -> Self:
        """Remove a table. Its comments stay where they stood."""
        tables = list(self.tables)
        comments, above = tables.pop(index).comments(), tables[index - 1]
        tail = above.tail + comments.lstrip("\n")
        if index == len(tables) and not comments.strip():
            tail = tail.removesuffix("\n") if f"\n{tail}".endswith("\n\n") else tail
        tables[index - 1] = Table(above.name, above.values, above.body, tail)
        return type(self)(tuple(tables), self.newline)


def _loads(text: str) -> tuple[dict[str, Any], str]:
    """Parse a text as the file's reader does, and give it as it was parsed."""
    text = clean(text)
    try:
        return tomllib.loads(text), text
    except tomllib.TOMLDecodeError:
        text = as_typed(text)
        return tomllib.loads(text), text


def _ends_string(line: str) -> bool:
    return '"""' in line or "'''" in line


def _written(value: Any) -> Item:
    """Write a value. A text of several lines gets as many, where that reads back the same."""
    if isinstance(value, str) and "\n" in value and '"""' not in value:
        long = tomlkit.string(f"\n{value}", multiline=True)
        try:
            if tomllib.loads(f"text = {long.as_string()}")["text"] == value:
                return long
        except tomllib.TOMLDecodeError:
            pass
    plain: Item = tomlkit.item(value)
    return plain
