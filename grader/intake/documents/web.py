"""Reads the HTML of an LMS's text box.

The usual libraries drop the tags, which turns a⁺b into a+b: another language. They also drop
equations, which editors store as pictures. This reader keeps superscripts and the equations'
sources, and notes what it cannot read.
"""

import re
from collections import Counter
from html import unescape
from html.parser import HTMLParser
from typing import NamedTuple

from grader.intake.documents.page import Document, Doubt, Page, Script, too_long
from grader.intake.files import Unreadable
from grader.notation import MAX_CHARACTERS

_BLOCKS = {"p", "div", "li", "ul", "ol", "pre", "blockquote", "dt", "dd", "hr", "caption"}
_BLOCKS |= {"h1", "h2", "h3", "h4", "h5", "h6", "section", "article"}
_VOID = {"br", "hr", "img", "meta", "link", "input", "col", "wbr", "embed", "source", "base"}
_UNSEEN = {"title", "script", "style", "template", "annotation", "annotation-xml"}
_PICTURES = {"img", "svg", "object", "embed", "iframe", "video", "audio", "canvas"}
_PICTURES |= {"mfrac", "msqrt", "mroot", "mover", "munder", "munderover", "mfenced", "menclose"}
# Classes of an equation's second copy, which is for screen readers or only for the eye.
_COPIES = {"hidden-readable", "katex-html"}
# In MathML, a child's place says how it is set.
_MATH_SCRIPTS = {("msup", 2): Script.RAISED, ("msubsup", 3): Script.RAISED}
_EMBEDDED = re.compile(r";base64,[\w+/=\s]+")
_BREAKS_LINES = re.compile(r"<(?:p|br|li|tr)\b", re.IGNORECASE)
_SPACES = re.compile(r"[ \t\n]+")
_ENDLESS_TAG = re.compile(r"<[a-zA-Z/!?][^>]{20000}")


class _Style(NamedTuple):
    tag: str = ""
    script: Script = Script.PLAIN
    verbatim: bool = False
    unseen: bool = False
    struck: bool = False
    written: int = 0  # pieces of text before the tag


def read_html(html: str) -> Document:
    """Get the text of a web page, or of a piece of one. Raises Unreadable."""
    html = _EMBEDDED.sub("", html)
    if len(html) > MAX_CHARACTERS:
        raise too_long(MAX_CHARACTERS, "characters of HTML")
    # With no tag that breaks a line, the student's own line breaks are all there is.
    reader = _HtmlReader(verbatim=not _BREAKS_LINES.search(html))
    try:
        if any(len(piece) > 20_000 and _ENDLESS_TAG.search(piece) for piece in html.split(">")):
            raise ValueError
        reader.feed(html)
    except (AssertionError, ValueError):  # how html.parser refuses "<![" and "&#99…9;"
        raise Unreadable("this web page is damaged.") from None
    # close() takes quadratic time on unclosed tags, so what is left over counts as text.
    reader.handle_data(unescape(re.sub(r"&#\d{9}", "", reader.rawdata)))
    return reader.page.document()


class _HtmlReader(HTMLParser):
    """Takes tags and text one by one, and writes what they show on a page."""

    def __init__(self, *, verbatim: bool) -> None:
        super().__init__()
        self.page = Page()
        self.styles = [_Style(verbatim=verbatim)]
        self.children = [0]
        self.written = 0
        self.open: Counter[str] = Counter()

    def handle_starttag(self, tag: str, attrs: list[tuple[str, str | None]]) -> None:
        values = {name: value or "" for name, value in attrs}
        outer = self.styles[-1]
        self.children[-1] += 1
        css = "".join(values.get("style", "").lower().split())
        is_hidden = "display:none" in css or not _COPIES.isdisjoint(values.get("class", "").split())
        if not outer.unseen:
            self.lay_out(tag, values)
        if tag in _VOID:
            return
        script = _MATH_SCRIPTS.get((outer.tag, self.children[-1]), outer.script)
        if tag == "sup" or "vertical-align:super" in css:
            script = Script.RAISED
        style = _Style(
            tag,
            script,
            verbatim=outer.verbatim or tag == "pre" or "white-space:pre" in css,
            unseen=outer.unseen or is_hidden or tag in _UNSEEN or tag in _PICTURES,
            struck=outer.struck or tag in ("s", "del", "strike") or "line-through" in css,
            written=self.written,
        )
        self.styles.append(style)
        self.children.append(0)
        self.open[tag] += 1

    def lay_out(self, tag: str, values: dict[str, str]) -> None:
        page = self.page
        if tag == "br":
            page.new_line()
        elif tag in _BLOCKS:
            page.end_line()
        elif tag in ("table", "mtable"):
            page.begin_table()
        elif tag in ("tr", "mtr"):
            page.end_row()
        elif tag in ("td", "th", "mtd"):
            page.begin_cell()
        elif tag == "input" and values.get("type") in ("checkbox", "radio"):
            page.write("☒ " if "checked" in values else "☐ ")
        elif tag == "img" and (latex := _latex(values)):
            self.handle_data(spaced_latex(latex))
        elif tag in _PICTURES or (tag == "a" and values.get("href", "#")[:1] != "#"):
            page.doubt(Doubt.PICTURE)

    def handle_endtag(self, tag: str) -> None:
        while self.open[tag]:
            style = self.styles.pop()
            self.children.pop()
            self.open[style.tag] -= 1
            if not self.styles[-1].unseen:
                if style.tag == "ol" and self.written == style.written:
                    self.page.doubt(Doubt.LIST)  # an editor made a list of a typed "2."
                if style.tag in _BLOCKS:
                    self.page.end_line()
                elif style.tag in ("table", "mtable"):
                    self.page.end_table()
            if style.tag == tag:
                return

    def handle_data(self, data: str) -> None:
        style = self.styles[-1]
        if style.unseen or (style.tag.startswith("ms") and data.isspace()):
            return
        if style.struck:
            if data.strip():
                self.page.doubt(Doubt.STRUCK)
            return
        self.written += bool(data.strip())
        first, *rest = data.split("\n") if style.verbatim else [_SPACES.sub(" ", data)]
        self.page.write(first, style.script)
        for line in rest:
            self.page.new_line()
            self.page.write(line, style.script)


def spaced_latex(source: str) -> str:
    """Keep a command at an equation's end from running into the letter after it."""
    return f"{source} " if re.search(r"\\[a-zA-Z]+$", source[-30:]) else source


def _latex(values: dict[str, str]) -> str:
    """Give the source of an equation that is shown as a picture, or "".

    Canvas's equation editor and Moodle's TeX filter both keep it in the tag.
    """
    if {"equation_image", "texrender"}.isdisjoint(values.get("class", "").split()):
        return values.get("data-equation-content", "")
    source = values.get("data-equation-content") or values.get("title") or values.get("alt", "")
    return source.removeprefix("LaTeX: ")
