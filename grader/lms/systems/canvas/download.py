"""Canvas's flat ZIP of submissions."""

import re
from functools import partial

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.intake.names import stem
from grader.lms.interface import TYPED, Download, Upload, renamed
from grader.notation import decode

_REST = r"_(?:(?P<file>\d+)_(?P<original>.+)|(?P<typed>text|link)(?:-[\w-]+)?\.html)"
_ANONYMOUS = re.compile(rf"(?P<late>LATE_|late_)?(?P<name>)anon_(?P<id>[a-zA-Z0-9]{{4,8}}){_REST}")
# A group's name may end in a small number, as in team_1, which is no user id.
_NAMED = re.compile(
    rf"(?P<name>[^\sA-Z]*?)(?P<late>_LATE|_late)?_(?!\d\d?_\d{{3,}}_(?:\d{{3,}}_|text\.|link\.))"
    rf"(?P<id>\d+){_REST}"
)
_LATE = re.compile(rf"(?P<name>[^\sA-Z]*?)(?P<late>_LATE)_(?P<id>\d+){_REST}")
_QUIZ = re.compile(
    r"(?P<name>\S*?)(?P<late>_LATE_?)?(?P<id>\d+)_question_(?P<question>\d+)_"
    r"(?P<file>\d+)_(?P<original>.+)"
)
_DATED = re.compile(r"_20\d\d_[01]\d_[0-3]\d(?!\d)")
_CLASH = re.compile(r"-(?:[1-7]|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$|$)")
_HEADING = re.compile(r"<h1\b.*?</h1>", re.DOTALL | re.IGNORECASE)


def read_download(collector: Collector, listing: Listing) -> Download | None:
    """Read files named like quillada_4101_88020_q1.txt."""
    names = {name: _match(name[:400]) for name in listing.top_names()}
    # A folder is a student's ZIP that was unpacked where it lay.
    matches = [(file, names[file.path[0]]) for file in listing.files]
    found = [match for _, match in matches if match]
    if not _is_canvas(found) or 2 * len(found) < len(matches):
        return None
    download = Download(strays=[file for file, match in matches if not match])
    # Feedback comes back under the name of one of the student's files; plain text suits it best.
    for file, match in sorted(matches, key=lambda pair: _suits_feedback(pair[0].name)):
        if match:
            download.uploads.append(_upload(collector, file, match))
    return download


def _match(name: str) -> re.Match[str] | None:
    patterns = ("anon_", _ANONYMOUS), ("_question_", _QUIZ), ("_LATE", _LATE), ("_", _NAMED)
    for sign, pattern in patterns:
        if sign in name and (match := pattern.fullmatch(name)):
            return None if _DATED.match(name, match.end("name")) else match
    return None


def _is_canvas(found: list[re.Match[str]]) -> bool:
    """Whether the ids in these names behave as Canvas's do.

    Ordinary names such as ada_3_1_q1.txt fit the pattern too.
    """
    names = {(match["id"], match["name"]) for match in found}
    files = {(match["id"], match["file"]) for match in found if 0 < len(match["file"] or "") < 4}
    users = len({user for user, _ in names})
    if not found or 2 * users <= len(names) or 2 * len({f for _, f in files}) < len(files):
        return False
    if len(names) > 1 and len({name for _, name in names}) == 1 and found[0]["name"]:
        return all(len(user) > 2 for user, _ in names)
    return users > 1 or any(len(match["file"] or "typed") > 2 for match in found)


def _suits_feedback(name: str) -> int:
    """Rank a file by how well feedback reads under its name. Higher is better."""
    endings = (".zip", ".docx", ".jff", ".rtf", ".html", ".md", ".txt")
    return next((rank for rank, end in enumerate(endings) if name.lower().endswith(end)), -1)


def _upload(collector: Collector, file: File, match: re.Match[str]) -> Upload:
    details = {"anonymous": "yes"} if match.re is _ANONYMOUS else {"canvas_id": match["id"]}
    if match.re is _QUIZ:
        details |= {"question": match["question"], "quiz": "yes"}
    if match["original"]:
        original = match["original"]
        without = _CLASH.sub("", original)
        if len(collector.names.within(stem(original))) != 1 and collector.names.within(
            stem(without)
        ):
            original = without
        own = renamed(file, original, *file.path[1:])
        if match.re is not _QUIZ and not original.rpartition("_")[2].startswith("link"):
            details["feedback_as"] = match[0]
    elif match["typed"] == "text":
        own = File((TYPED,), partial(_typed_answer, file), file.label)
    else:
        own = File(("link",), _link, file.label)
    late = bool(match["late"])
    return Upload(student=match["id"], name=match["name"], file=own, late=late, details=details)


def _typed_answer(file: File) -> bytes:
    """Read a text box's page, without the heading that names the assignment and the student."""
    page = decode(file.read()).text
    box = page.find("<div", 0, 5000)
    above = max(box, 0) or 5000
    return (_HEADING.sub("", page[:above], count=1) + page[above:]).encode()


def _link() -> bytes:
    raise Unreadable("this is a link to a web page, so it needs grading by hand.")
