"""Feedback for Canvas, which shows it under the name of the student's own file.

So it must open as that kind of file.
"""

import io
import re
import unicodedata
from pathlib import PurePosixPath

from grader.lms.archives import zipped
from grader.lms.interface import FeedbackContent, FeedbackFile, NoFeedbackFile

_UNWRITABLE = re.compile(r"\.(png|jpe?g|heic|gif|bmp|tiff?|webp|doc|odt|pages|rar|7z)")
_CONTROL = re.compile(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]")
_SMALL = re.compile("([¹²³⁰-ⁿ]+)|[₀-ₜ]+")  # a PDF's own fonts lack most of these
_WORD = "http://schemas.openxmlformats.org/"
_TYPES = (
    f'<Types xmlns="{_WORD}package/2006/content-types"><Default Extension="rels" '
    'ContentType="application/vnd.openxmlformats-package.relationships+xml"/>'
    '<Override PartName="/word/document.xml" ContentType="application/vnd.openxmlformats-'
    'officedocument.wordprocessingml.document.main+xml"/></Types>'
)
_RELATIONS = (
    f'<Relationships xmlns="{_WORD}package/2006/relationships"><Relationship Id="r1" '
    f'Type="{_WORD}officeDocument/2006/relationships/officeDocument" '
    'Target="word/document.xml"/></Relationships>'
)


def feedback_file(name: str, feedback: FeedbackContent) -> FeedbackFile:
    """Write the feedback in the format that its name promises. Raises NoFeedbackFile."""
    ending = PurePosixPath(name).suffix.lower()
    if _UNWRITABLE.fullmatch(ending):
        raise NoFeedbackFile(f"Canvas would name it like their {ending} file, so it would not open")
    text = _CONTROL.sub("", feedback.text)
    if ending in (".html", ".htm"):
        data = feedback.page()
    elif ending == ".zip":
        data = zipped({"feedback.html": feedback.page()})
    elif ending == ".jff":
        data = _jflap(text)
    elif ending == ".pdf":
        data = _pdf(text)
    elif ending == ".docx":
        data = _docx(text)
    elif ending == ".rtf":
        data = _rtf(text)
    else:
        data = text.encode("utf-8-sig")
    return FeedbackFile(name, data)


def _xml_text(text: str) -> str:
    return text.replace("&", "&amp;").replace("<", "&lt;").replace("]]>", "]]&gt;")


def _jflap(text: str) -> bytes:
    """Write a machine that is only a note. A text editor shows it between two lines of XML."""
    above = '<?xml version="1.0" encoding="UTF-8"?><structure><type>fa</type><automaton>'
    below = "<x>20</x><y>20</y></note></automaton></structure>"
    return f"{above}<note><text>\n{_xml_text(text)}</text>{below}\n".encode()


def _pdf(text: str) -> bytes:
    """Set the text in the fonts that every reader has, which hold Greek and the signs for sets."""
    # reportlab takes 0.1 s to import, and few students hand in only a PDF.
    from reportlab.lib.styles import ParagraphStyle
    from reportlab.platypus import Preformatted, SimpleDocTemplate

    text = _SMALL.sub(lambda m: ("^" if m[1] else "_") + unicodedata.normalize("NFKC", m[0]), text)
    # Of a fixed width, so that the mark under a syntax error stands in its place.
    style = ParagraphStyle("feedback", fontName="Courier", fontSize=9, leading=12)
    lines = Preformatted(text, style, maxLineLength=80, splitChars=" ", newLineChars="    ")
    data = io.BytesIO()
    SimpleDocTemplate(data, title="Feedback", author="", invariant=True).build([lines])
    return data.getvalue()


def _docx(text: str) -> bytes:
    body = "".join(
        f'<w:p><w:r><w:t xml:space="preserve">{line}</w:t></w:r></w:p>'
        for line in _xml_text(text).split("\n")
    )
    document = (
        f'<w:document xmlns:w="{_WORD}wordprocessingml/2006/main">'
        f"<w:body>{body}</w:body></w:document>"
    )
    parts = {
        "[Content_Types].xml": _TYPES,
        "_rels/.rels": _RELATIONS,
        "word/document.xml": document,
    }
    return zipped({name: xml.encode() for name, xml in parts.items()})


def _rtf(text: str) -> bytes:
    units = memoryview(text.encode("utf-16")[2:]).cast("h")
    return ("{\\rtf1\\ansi " + "".join(map(_rtf_character, units)) + "}").encode()


def _rtf_character(unit: int) -> str:
    if unit == ord("\n"):
        return "\\par\n"
    return chr(unit) if 32 <= unit < 127 and chr(unit) not in "\\{}" else f"\\u{unit}?"
