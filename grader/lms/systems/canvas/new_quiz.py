"""Canvas's student analysis of a New Quiz, in which essays are HTML."""

import re
from dataclasses import dataclass

from grader.intake.documents.cells import Cell
from grader.intake.documents.page import Doubt
from grader.intake.documents.web import read_html
from grader.intake.files import Unreadable
from grader.intake.identity import find_roles, plain, single_spaced
from grader.lms.interface import Question, Quiz
from grader.lms.systems.canvas.quiz import CanvasQuiz
from grader.problems import Problem

# Only the editor's own tags, since a plain box may hold a JFLAP file or a <S>.
_HTML = re.compile(
    r"</(?:p|div|span|pre|table|[ou]l|h\d|strong|em|su[bp]|a|math)>|<(?:br|img|iframe)\b"
    r"|\A[^<>]*&(?:nbsp|gt|lt|amp);[^<>]*\Z",
    re.IGNORECASE,
)


@dataclass(frozen=True, slots=True, kw_only=True)
class _NewQuiz(CanvasQuiz):
    def key(self, row: list[str], question: Question) -> str:
        return row[question.at - 2].strip()

    def was_asked(self, row: list[str], question: Question) -> bool:
        return bool("".join(row[question.at - 2 : question.at + 3]).strip())

    def restore(self, problem: Problem, cell: Cell) -> Cell:
        if not _HTML.search(cell.text):
            return cell
        try:
            document = read_html(cell.text)
        except Unreadable as error:
            return cell._replace(fault=f"This answer cannot be read: {error}")
        cell = cell._replace(text=document.text.strip("\n"))
        for doubt in dict.fromkeys(doubt for _, doubt in document.doubts):
            if doubt is Doubt.STRUCK:
                cell = cell.read_as(cell.text, doubt.value)
            else:
                cell = cell.doubted(doubt.value)
        return cell


def read_quiz(top: int, titles: list[str]) -> Quiz | None:
    """Recognise the header, in which each question follows "ItemID" and "ItemType"."""
    words = [plain(title) for title in titles]
    columns = [at for at in range(2, len(words)) if words[at - 2 : at] == ["itemid", "itemtype"]]
    if not columns:
        return None
    questions = [Question(at, text, text) for at in columns for text in [_wording(titles[at])]]
    submitted = words.index("submitted") if "submitted" in words else None
    return _NewQuiz(
        top=top,
        roles=find_roles(titles[: columns[0]]),
        questions=questions,
        when=words.index("attempt") if "attempt" in words else submitted,
        submitted=submitted,
    )


def _wording(title: str) -> str:
    try:
        return single_spaced(read_html(title).text) if _HTML.search(title) else title
    except Unreadable:
        return title
