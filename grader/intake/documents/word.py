"""Reads Word's .docx, with its tables, superscripts and equations.

The usual libraries give a paragraph's bare text, which turns a⁺b into a+b: another language. They
also drop equations without a word. This reader keeps both, and notes what it cannot read.
"""

import io
import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, ParseError

from defusedxml.ElementTree import iterparse

from grader.intake.documents.page import (
    MAX_MARKUP,
    SYMBOL_FONT,
    Document,
    Doubt,
    Page,
    Script,
    too_long,
)
from grader.intake.files import Unreadable, open_zip, read_entry

_PICTURES = {"drawing", "pict", "object", "altChunk", "contentPart", "AlternateContent"}
# Parts of an equation whose meaning a line of text would lose.
_PICTURES |= {"f", "rad", "nary", "bar", "acc", "limLow", "limUpp", "sPre"}
_UNSEEN = {"del", "moveFrom", "rPr", "pPr", "tcPr", "trPr", "tblPr", "sdtPr", "dPr", "ruby"}
_CHARACTERS = {"tab": "\t", "noBreakHyphen": "-"}
_MAX_ELEMENTS = 200_000


def read_docx(data: bytes) -> Document:
    """Get the text of a Word document. Raises Unreadable."""
    archive = open_zip(data)
    parts = {}
    for name in ("word/document.xml", "word/styles.xml"):
        if name in archive.namelist():
            if archive.getinfo(name).file_size > MAX_MARKUP:
                raise too_long(MAX_MARKUP >> 20, "MB of XML")
            parts[name] = _parse(read_entry(archive, archive.getinfo(name)))
    styles = parts.get("word/styles.xml", Element("styles"))
    reader = _WordReader(
        {style.get("styleId", ""): _settings(style) for style in styles.iter("style")}
    )
    # Each generator lays out one element, and yields the children to lay out in between.
    stack = [reader.visit(parts["word/document.xml"], Script.PLAIN)]
    while stack:
        if child := next(stack[-1], None):
            stack.append(reader.visit(*child))
        else:
            stack.pop()
    return reader.page.document(autocorrected=True)


def _parse(xml: bytes) -> Element:
    """Parse XML and drop its namespaces, which differ between the standard's two editions."""
    try:
        for count, (_, element) in enumerate(iterparse(io.BytesIO(xml), ("start",))):
            if count == 0:
                root: Element = element
            elif count > _MAX_ELEMENTS:
                raise too_long(_MAX_ELEMENTS, "XML elements")
            element.tag = element.tag.rpartition("}")[2]
            element.attrib = {key.rpartition("}")[2]: v for key, v in element.attrib.items()}
    except (ParseError, ValueError, LookupError):
        raise Unreadable("this Word document is damaged. Save it again.") from None
    return root


def _value(element: Element, path: str, default: str = "") -> str:
    found = element.find(path)
    return default if found is None else found.get("val", "on")


def _settings(element: Element) -> dict[str, str]:
    """Give how a run or a style sets its characters."""
    found = element.iterfind("rPr/*")
    return {item.tag: item.get("val") or item.get("ascii", "on") for item in found}


def _count(element: Element, path: str) -> int:
    value = _value(element, path)
    return int(value) if re.fullmatch("[0-9]{1,3}", value) else 0


class _WordReader:
    """Takes a document's elements one by one, and writes what they show on a page."""

    def __init__(self, styles: dict[str, dict[str, str]]) -> None:
        self.page = Page()
        self.styles = styles

    def visit(self, element: Element, script: Script) -> Iterator[tuple[Element, Script]]:
        """Lay out one element, and yield each child at the point where it is to be laid out."""
        page, tag = self.page, element.tag
        if tag in _UNSEEN:
            return
        if tag in _PICTURES:
            page.doubt(Doubt.PICTURE)
        elif tag == "r":
            yield from self.run(element, script)
        elif tag == "d":
            page.write(_value(element, "dPr/begChr", "("), script)
            separator = _value(element, "dPr/sepChr", "|")[:1]
            for index, part in enumerate(element.findall("e")):
                page.write(separator if index else "", script)
                yield part, script
            page.write(_value(element, "dPr/endChr", ")"), script)
        elif tag == "groupChr":
            if _value(element, "groupChrPr/chr") not in ("→", "⟶"):
                page.doubt(Doubt.PICTURE)
            page.write(" -")
            yield from ((label, script) for label in element.findall("e"))
            page.write("-> ")
        else:
            self.begin(element)
            for child in element:
                if tag == "mr":
                    page.begin_cell()
                yield child, Script.RAISED if tag == "sup" else script
                if tag in ("eqArr", "oMathPara"):
                    page.end_line()
            self.end(element)

    def begin(self, element: Element) -> None:
        if element.tag in ("tbl", "m"):
            self.page.begin_table()
        elif element.tag == "tr":
            self.page.begin_cell(_count(element, "trPr/gridBefore"))
        elif element.tag == "tc":
            self.page.begin_cell()
        elif element.tag == "p" and _value(element, "pPr/numPr/numId", "0") != "0":
            self.page.doubt(Doubt.LIST)

    def end(self, element: Element) -> None:
        if element.tag in ("tbl", "m"):
            self.page.end_table()
        elif element.tag in ("tr", "mr"):
            self.page.end_row()
        elif element.tag == "tc":
            self.page.begin_cell(_count(element, "tcPr/gridSpan") - 1)
        elif element.tag == "p":
            self.page.new_line()
        elif element.tag == "sup":
            self.page.end_script()

    def run(self, run: Element, script: Script) -> Iterator[tuple[Element, Script]]:
        own = _settings(run)
        style = self.styles.get(own.get("rStyle", ""), {})

        def setting(name: str) -> str:
            value = own.get(name) or style.get(name, "")
            return "" if value in ("0", "false", "off") else value

        if setting("vanish"):
            return
        if setting("strike") or setting("dstrike"):
            self.page.doubt(Doubt.STRUCK)
            return
        if setting("vertAlign") == "superscript" or setting("position")[:1].isdigit():
            script = Script.RAISED
        symbolic = setting("rFonts") == "Symbol"
        for child in run:
            if child.tag == "t":
                text = (child.text or "").replace("\n", " ")
                self.page.write(text.translate(SYMBOL_FONT) if symbolic else text, script)
            elif child.tag in _CHARACTERS:
                self.page.write(_CHARACTERS[child.tag])
            elif child.tag in ("br", "cr"):
                self.page.new_line()
            elif child.tag == "sym":
                self.symbol(child, script)
            else:
                yield child, script

    def symbol(self, element: Element, script: Script) -> None:
        code = element.get("char", "")
        if not re.fullmatch("[0-9A-Fa-f]{2,4}", code):
            self.page.doubt(Doubt.PICTURE)
        elif element.get("font") == "Symbol":
            self.page.write(chr(int(code, 16) & 0xFF).translate(SYMBOL_FONT), script)
        else:
            # Typing --> makes a Wingdings arrow.
            self.page.write(chr(int(code, 16)).replace("\uf0e0", "→"), script)
