"""Canvas: the flat ZIP of submissions, and the gradebook's export and import."""

import re
from functools import partial

from grader.intake.collector import Collector
from grader.intake.files import File, Listing, Unreadable
from grader.intake.identity import find_roles, plain
from grader.intake.names import stem
from grader.lms.people import Person
from grader.lms.tables import Book, Column, Table, number
from grader.lms.uploads import TYPED, Download, Upload, renamed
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
    r"(?P<name>\S*?)(?P<late>_LATE_?)?(?P<id>\d+)_question_\d+_(?P<file>\d+)_(?P<original>.+)"
)
_DATED = re.compile(r"_20\d\d_[01]\d_[0-3]\d(?!\d)")
_CLASH = re.compile(r"-(?:[1-7]|[0-9a-f]{8}(?:-[0-9a-f]{4}){3}-[0-9a-f]{12})(?=\.\w+$|$)")
_HEADING = re.compile(r"<h1\b.*?</h1>", re.DOTALL | re.IGNORECASE)
_ASSIGNMENT = re.compile(r"(.*\S) ?\((\d+)\)")
_NO_ASSIGNMENT = re.compile(r"(?:current|final) (?:score|points|grade)|^notes$|^$", re.IGNORECASE)
_IDENTITY = {"student", "lastname", "firstname", "id", "sisuserid", "sisloginid"}
_IDENTITY |= {"integrationid", "rootaccount", "section"}
_TEST_STUDENT = ("studenttest", "teststudent")


def read_download(collector: Collector, listing: Listing) -> Download | None:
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
    """Ordinary names such as ada_3_1_q1.txt fit the pattern, but not what Canvas's ids obey."""
    names = {(match["id"], match["name"]) for match in found}
    files = {(match["id"], match["file"]) for match in found if 0 < len(match["file"] or "") < 4}
    users = len({user for user, _ in names})
    if not found or 2 * users <= len(names) or 2 * len({f for _, f in files}) < len(files):
        return False
    if len(names) > 1 and len({name for _, name in names}) == 1 and found[0]["name"]:
        return all(len(user) > 2 for user, _ in names)
    return users > 1 or any(len(match["file"] or "typed") > 2 for match in found)


def _suits_feedback(name: str) -> int:
    endings = (".zip", ".docx", ".jff", ".rtf", ".html", ".md", ".txt")
    return next((rank for rank, end in enumerate(endings) if name.lower().endswith(end)), -1)


def _upload(collector: Collector, file: File, match: re.Match[str]) -> Upload:
    details = {"anonymous": "yes"} if match.re is _ANONYMOUS else {"canvas_id": match["id"]}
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
        own = File((TYPED,), partial(_typed, file), file.label)
    else:
        own = File(("link",), _link, file.label)
    late = bool(match["late"])
    return Upload(student=match["id"], name=match["name"], file=own, late=late, details=details)


def _typed(file: File) -> bytes:
    """Without the heading that Canvas adds, which names the assignment and the student."""
    page = decode(file.read()).text
    box = page.find("<div", 0, 5000)
    above = max(box, 0) or 5000
    return (_HEADING.sub("", page[:above], count=1) + page[above:]).encode()


def _link() -> bytes:
    raise Unreadable("this is a link to a web page, so it needs grading by hand.")


def read_gradebook(table: Table) -> Book | None:
    words = [plain(title) for title in table.titles]
    if not {"id", "section"} <= set(words) or not {"student", "lastname"} & set(words):
        return None
    roles = find_roles(table.titles)
    people, preamble, points = {}, [], [""] * len(words)
    for row, person in table.people(roles).items():
        ids = dict(person.ids)
        if not ids:
            continue
        if "id" in ids:
            ids["canvas_id"] = ids.pop("id")
        real = plain(person.name) not in _TEST_STUDENT or "number" in ids
        people[row] = Person(person.name, ids, real=real)
    for row in table.body()[:3]:
        cells = table.cells(row)
        if not cells[roles["id"]] and row not in people:
            preamble.append(row)
            if any(cells[index] for index, word in enumerate(words) if word in _IDENTITY):
                points = cells
    columns = _columns(table.titles, points)
    kept = [index for index, word in enumerate(words) if word in _IDENTITY]
    keys = [roles[role] for role in ("id", "number", "login") if role in roles]
    return Book(
        table=table, people=people, columns=columns, kept=kept, keys=keys, preamble=preamble
    )


def _columns(titles: list[str], points: list[str]) -> list[Column]:
    """Canvas also imports a column that is headed by the assignment's name without its id."""
    matches = [_ASSIGNMENT.fullmatch(title[:400]) for title in titles]
    handmade = not any(matches) and not any(points)
    columns = []
    for index, (title, match) in enumerate(zip(titles, matches, strict=True)):
        worth = number(points[index])
        bare = plain(title) not in _IDENTITY and not _NO_ASSIGNMENT.search(title)
        if match and "read only" not in points[index]:
            columns.append(Column(index, match[1], worth))
        elif bare and (handmade or worth is not None):
            columns.append(Column(index, title, worth))
    return columns
