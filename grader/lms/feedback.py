"""The ZIP that takes each student's feedback back into Canvas, Moodle or Brightspace."""

import html
import re
from pathlib import Path, PurePosixPath

from grader.lms.comments import plain_comment
from grader.lms.results import ExportError, Graded, Run
from grader.lms.saving import is_ours, zipped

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
_UNSAFE = re.compile(r"[/\\\x00-\x1f]|^\.|^[A-Za-z]:")


def feedback_zip(lms: str, run: Run, out: Path) -> tuple[bytes, list[tuple[str, str]]]:
    """The ZIP, and who gets no file and why. Raises ExportError."""
    if lms == "blackboard":
        raise ExportError(
            "Blackboard takes no ZIP of feedback. Download the column with its comments, "
            "and grader export fills those in."
        )
    if out.exists() and not is_ours(out):
        raise ExportError(f"{out}: this exists, and may be your download. Choose another name.")
    files, without = {}, []
    for student in run.students:
        place = _UNSAFE.sub("_", student.details.get("feedback_as", ""))
        if student.details.get("lms") != lms or not place:
            why = f"{lms.title()} has no file of theirs to attach it to"
        elif student.waiting and not student.excused:
            why = student.waiting
        elif lms != "canvas":
            files[f"{place}/feedback.html"] = _page(run, student)
            continue
        elif content := _disguised(run, student, PurePosixPath(place).suffix.lower()):
            files[place] = content
            continue
        else:
            why = "Canvas would name it like their PDF or picture, and it would not open"
        if not student.absent:
            without.append((student.label, why))
    if not any(student.details.get("lms") == lms for student in run.students):
        raise ExportError(
            f"--feedback needs the names in {lms.title()}'s download, but {run.folder} was "
            "graded from something else."
        )
    return zipped(files), without


def _page(run: Run, student: Graded) -> bytes:
    if student.page is None:
        text = html.escape(plain_comment(run, student))
        return f'<!DOCTYPE html><meta charset="utf-8"><pre>{text}</pre>'.encode(errors="replace")
    path = (run.folder / student.page).resolve()
    if not path.is_relative_to(run.folder.resolve()) or not path.is_file():
        raise ExportError(f"{run.folder}: the page {student.page} is not there. Grade again.")
    return path.read_bytes()


def _disguised(run: Run, student: Graded, ending: str) -> bytes | None:
    """Canvas shows feedback under the name of the student's file, so it must open as that kind."""
    text = re.sub(r"[\x00-\x08\x0b-\x1f\ud800-\udfff]", "", plain_comment(run, student))
    marked = text.replace("&", "&amp;").replace("<", "&lt;").replace("]]>", "]]&gt;")
    if ending in (".html", ".htm"):
        return _page(run, student)
    if ending == ".zip":
        return zipped({"feedback.html": _page(run, student)})
    if ending == ".jff":
        # JFLAP shows a note, and a text editor shows the text between two lines of XML.
        above = '<?xml version="1.0" encoding="UTF-8"?><structure><type>fa</type><automaton>'
        below = "<x>20</x><y>20</y></note></automaton></structure>"
        return f"{above}<note><text>\n{marked}</text>{below}\n".encode()
    if ending == ".docx":
        body = "".join(
            f'<w:p><w:r><w:t xml:space="preserve">{line}</w:t></w:r></w:p>'
            for line in marked.split("\n")
        )
        document = (
            f'<w:document xmlns:w="{_WORD}wordprocessingml/2006/main">'
            f"<w:body>{body}</w:body></w:document>"
        )
        parts = {"[Content_Types].xml": _TYPES, "_rels/.rels": _RELATIONS}
        return zipped({k: v.encode() for k, v in (parts | {"word/document.xml": document}).items()})
    if ending == ".rtf":
        units = memoryview(text.encode("utf-16")[2:]).cast("h")
        return ("{\\rtf1\\ansi " + "".join(map(_rtf, units)) + "}").encode()
    unopenable = re.fullmatch(
        r"\.(pdf|png|jpe?g|heic|gif|bmp|tiff?|webp|doc|odt|pages|rar|7z)", ending
    )
    return None if unopenable else text.encode("utf-8-sig")


def _rtf(unit: int) -> str:
    if unit == ord("\n"):
        return "\\par\n"
    return chr(unit) if 32 <= unit < 127 and chr(unit) not in "\\{}" else f"\\u{unit}?"
