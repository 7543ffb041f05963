"""Tells from a file's bytes what it is."""

from grader.intake.files import Unreadable, open_zip

_SIGNATURES = {
    b"%PDF-": "a PDF",
    b"\x89PNG": "a picture",
    b"\xff\xd8\xff": "a picture",
    b"GIF8": "a picture",
    b"RIFF": "a picture or a recording",
    b"{\\rtf": "an RTF document",
    b"\xd0\xcf\x11\xe0": "an old Word or Excel file",
    b"Rar!": "a RAR archive",
    b"7z\xbc\xaf": "a 7z archive",
    b"\x1f\x8b": "a gzip archive",
}
_ZIP_MEMBERS = {
    "xl/workbook.xml": "an Excel workbook",
    "word/document.xml": "a Word document",
    "ppt/presentation.xml": "a presentation",
    "META-INF/manifest.xml": "an OpenDocument file",
}
WORKBOOK = _ZIP_MEMBERS["xl/workbook.xml"]
ZIP = "a ZIP"


def is_zip(data: bytes) -> bool:
    return data.startswith((b"PK\x03\x04", b"PK\x05\x06"))


def zip_kind(names: list[str]) -> str:
    return next((kind for member, kind in _ZIP_MEMBERS.items() if member in names), ZIP)


def binary_kind(data: bytes) -> str | None:
    """What a file is, if it is a known thing other than text."""
    if is_zip(data):
        return zip_kind(open_zip(data).namelist())
    if data[4:8] == b"ftyp" and data.startswith(b"\0"):
        return "a photo or a video"
    return next((kind for mark, kind in _SIGNATURES.items() if data.startswith(mark)), None)


def not_text(kind: str) -> Unreadable:
    return Unreadable(f"this is {kind}, not text or a JFLAP file, so it needs grading by hand.")
