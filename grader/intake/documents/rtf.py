"""Reads RTF, as TextEdit, WordPad and Word save it.

The usual libraries drop the formatting, which turns a⁺b into a+b: another language. They also drop
equations without a word. This reader keeps superscripts, and notes what it cannot read.
"""

import codecs
import re
from dataclasses import dataclass, replace

from grader.intake.documents.page import SYMBOL_FONT, Document, Doubt, Page, Script, too_long

_TOKEN = re.compile(
    rb"\\(?P<word>[a-zA-Z]{1,32})(?P<number>-?\d{1,10})? ?|(?P<hex>(?:\\'[0-9a-fA-F]{2})++)"
    rb"|\\(?P<sign>.)|(?P<brace>[{}])|(?P<text>[^\\{}\r\n]++)",
    re.DOTALL,
)
_MAX_TOKENS = 500_000
_MAX_DEPTH = 1_000
_PICTURES = {"pict", "object", "shp", "shpgrp", "do", "mmath", "NeXTGraphic", "shppict"}
_UNSEEN = {"fonttbl", "colortbl", "stylesheet", "info", "footnote", "fldinst", "nonshppict"}
_UNSEEN |= {f"{part}{side}" for part in ("header", "footer") for side in ("", "l", "r", "f")}
_LIST_MARKS = {"listtext", "pntext"}
_CHARACTERS = {"tab": "\t", "emdash": "—", "endash": "–", "bullet": "•", "emspace": " "}
_CHARACTERS |= {"enspace": " ", "lquote": "‘", "rquote": "’", "ldblquote": "“", "rdblquote": "”"}
_CHARACTERS |= {"~": " ", "_": "-", "\\": "\\", "{": "{", "}": "}"}
_SYMBOL = 2
_CHARSETS = {_SYMBOL: "latin-1", 77: "mac_roman", 128: "cp932", 129: "cp949", 134: "gbk"}
_CHARSETS |= {136: "cp950", 161: "cp1253", 162: "cp1254", 204: "cp1251", 238: "cp1250"}


@dataclass(slots=True)
class _GroupState:
    """The formatting in force inside one pair of braces."""

    font: int = 0
    script: Script = Script.PLAIN
    fallback: int = 1  # how many characters stand in for each \u
    unseen: bool = False
    hidden: bool = False
    struck: bool = False


def read_rtf(data: bytes) -> Document:
    """Get the text of an RTF file. Raises Unreadable."""
    reader, at = _RtfReader(), 0
    for _ in range(_MAX_TOKENS):
        token = _TOKEN.search(data, at)
        if not token or not reader.groups:
            return reader.page.document(autocorrected=True)
        at = token.end()
        if token["word"] == b"bin":
            at += max(int(token["number"] or 0), 0)
        elif len(reader.groups) > _MAX_DEPTH:
            raise too_long(_MAX_DEPTH, "levels of nesting")
        else:
            reader.take(token)
    raise too_long(_MAX_TOKENS, "pieces of text and formatting")


class _RtfReader:
    """Takes RTF's tokens one by one, and writes what they show on a page."""

    def __init__(self) -> None:
        self.page = Page()
        self.groups = [_GroupState()]
        self.code_page = "cp1252"
        self.charsets: dict[int, int] = {}
        self.to_skip = 0
        self.surrogate = ""
        self.in_table = self.in_cell = False

    def take(self, token: re.Match[bytes]) -> None:
        if token["brace"] == b"{":
            self.groups.append(replace(self.groups[-1]))
        elif token["brace"]:
            self.groups.pop()
            self.to_skip = 0
        elif token["word"] or token["sign"]:
            number = int(token["number"]) if token["number"] else None
            self.control((token["word"] or token["sign"]).decode("latin-1"), number)
        elif not self.groups[-1].unseen:
            data = token["text"] or bytes.fromhex(token["hex"].replace(b"\\'", b"").decode())
            data, self.to_skip = data[self.to_skip :], max(self.to_skip - len(data), 0)
            charset = self.charsets.get(self.groups[-1].font, 0)
            text = data.decode(_CHARSETS.get(charset, self.code_page), "replace")
            self.write(
                text.replace("à", "→").translate(SYMBOL_FONT) if charset == _SYMBOL else text
            )

    def control(self, word: str, number: int | None) -> None:
        group = self.groups[-1]
        if word == "f":
            group.font = number or 0
        elif word == "fcharset":
            self.charsets[group.font] = number or 0
        elif word == "ansicpg":
            self.set_code_page(f"cp{number}")
        elif word in _PICTURES or word in _LIST_MARKS:
            # Word marks even its pictures as optional, with \*.
            if len(self.groups) < 2 or not self.groups[-2].unseen:
                self.enter_cell()
                self.page.doubt(Doubt.PICTURE if word in _PICTURES else Doubt.LIST)
            group.unseen = True
        elif word == "*" or word in _UNSEEN:
            group.unseen = True
        elif not group.unseen:
            self.style(group, word, number)
            self.lay_out(word, number)

    def set_code_page(self, code_page: str) -> None:
        try:
            self.code_page = codecs.lookup(code_page).name
        except LookupError:
            self.code_page = "cp1252"

    def style(self, group: _GroupState, word: str, number: int | None) -> None:
        if word in ("super", "up"):
            group.script = Script.PLAIN if number == 0 else Script.RAISED
        elif word in ("nosupersub", "sub"):
            group.script = Script.PLAIN
        elif word == "plain":
            group.script, group.hidden, group.struck = Script.PLAIN, False, False
        elif word in ("strike", "striked"):
            group.struck = number != 0
        elif word in ("v", "deleted"):
            group.hidden = number != 0
        elif word == "uc":
            group.fallback = max(number or 0, 0)

    def lay_out(self, word: str, number: int | None) -> None:
        if word == "u" and number is not None:
            self.to_skip = self.groups[-1].fallback
            self.write_utf16(chr(number & 0xFFFF))
        elif word in _CHARACTERS:
            self.write(_CHARACTERS[word])
        elif word in ("par", "line", "page", "sect", "\n", "\r", "nestrow"):
            self.enter_cell()
            self.page.new_line()
        elif word == "nestcell":
            self.write("\t")
        elif word in ("intbl", "trowd"):
            self.in_table = True
        elif word == "cell":
            self.in_table = True
            self.enter_cell()
            self.in_cell = False
        elif word == "row":
            self.page.end_table()
            self.in_table = self.in_cell = False

    def enter_cell(self) -> None:
        """Begin a cell if the text is in a table and no cell is open.

        RTF marks only where a cell ends, and each row is a table of its own.
        """
        if self.in_table and not self.in_cell:
            if not self.page.in_table:
                self.page.begin_table()
            self.page.begin_cell()
            self.in_cell = True

    def write_utf16(self, unit: str) -> None:
        if "\ud800" <= unit < "\udc00":
            self.surrogate = unit
        else:
            pair, self.surrogate = self.surrogate + unit, ""
            self.write(pair.encode("utf-16", "surrogatepass").decode("utf-16", "replace"))

    def write(self, text: str) -> None:
        group = self.groups[-1]
        if text and not group.hidden:
            self.enter_cell()
            if group.struck:
                self.page.doubt(Doubt.STRUCK)
            else:
                self.page.write(text, group.script)
