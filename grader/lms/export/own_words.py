"""Takes an earlier export's feedback out of a comment, and leaves what the instructor wrote.

The comment may come back as HTML, or flattened to text with or without its line breaks, and the
instructor may have written anywhere in it. So only what is certainly ours is taken out: the
sentence with the total, each problem's score, and the ‹marked› feedback that follows them.
"""

import html
import re

from grader.lms.export.comments import IN_TOTAL, OPENING, WAITING
from grader.lms.export.results import StoredResult, StoredStudent, show_number
from grader.marking import Status

_NUMBER = r"\d+(?:\.\d+)?"
_SUMMARY = re.compile(
    rf"{OPENING} .{{0,300}}?: (?:excused|not final yet|{_NUMBER} of {_NUMBER} points"
    rf"(?:, given by hand|, scaled up for what is excused)?(?:, including a bonus of -?{_NUMBER})?"
    rf"(?:, after {_NUMBER}% off for lateness)?)\. ?"
)
_STATUS = "|".join(status.words for status in Status)
_PLACE = "\0"  # where a sentence or a score of ours stood
_LEAD = r"(?:\s|</?(?:span|b|i|em|strong)\b[^<>]*>)*+"
# Our feedback follows at once, or starts a later line of the same paragraph.
_NEXT_IN_HTML = re.compile(
    rf"((?:(?:(?!</?(?:p|div|li)\b).)*?<br\b[^<>]*>)??{_LEAD})‹[^‹›]*›", re.S
)
# Flattened text has no paragraphs, so on the next line only a sentence is ours, and no mere title.
_SENTENCE = r'‹(?:[^‹›]{50}|[^‹›]*[.:?!][")]?›)'
_NEXT_IN_TEXT = re.compile(rf"(\s*+|[^<]*+</p><p>(?={_SENTENCE}))‹[^‹›]*›")
_TAG = re.compile(r"</(?:p|div|span|a|b|i|em|strong|li)>|<br\b", re.IGNORECASE)
_ENTITY = re.compile(r"&(?!amp;|lt;|gt;)#?\w{1,10};")
_BREAK = r"(?:\s|<br\b[^<>]*>)"
_SPARE_BREAKS = re.compile(rf"(<p\b[^<>]*>){_BREAK}++|{_BREAK}{{1,200}}+(</p>)")
_EMPTY = re.compile(r"<p\b[^<>]*></p>\s*")


def own_words(comment: str, student: StoredStudent) -> str:
    """Give, as HTML, all of a comment that no export of ours wrote."""
    page = _as_html(comment.replace(_PLACE, "").strip())
    start = _SUMMARY.search(page)
    if start is None:
        return page
    ours = _ENTITY.sub(_character, page[start.start() :])
    for _ in range(len(_SUMMARY.findall(ours))):
        for result in student.results:
            ours = _score_line(result).sub(_PLACE, ours, count=1)
    feedback = _NEXT_IN_HTML if _TAG.search(comment) else _NEXT_IN_TEXT
    parts = _SUMMARY.sub(_PLACE, ours).split(_PLACE)
    ours = "".join(_without_feedback(part, feedback) for part in parts)
    # Earlier releases did not mark their feedback, so it is known only while it is the same.
    said = [" ".join(student.comment.split())]
    said += [item.partition("\n")[0] for result in student.results for item in result.feedback]
    for line in filter(None, said):
        ours = ours.replace(f"‹{html.escape(line, quote=False)}›", "")
        whole_line = rf"(?:^|(?<=>)){re.escape(html.escape(line, quote=False))} *(?=<)"
        ours = re.sub(whole_line, "", ours, count=1)
    page = page[: start.start()] + ours
    return _EMPTY.sub("", _SPARE_BREAKS.sub(r"\1\2", page)).strip()


def _without_feedback(text: str, feedback: re.Pattern[str]) -> str:
    """Take our feedback out of the text that follows a score, and keep what stands between."""
    kept, at = [], 0
    while match := feedback.match(text, at):
        kept.append(match[1])
        at = match.end()
    return "".join(kept) + text[at:]


def _as_html(comment: str) -> str:
    """Make a paragraph of each line of plain text. Three spaces may stand for a line break."""
    if _TAG.search(comment):
        return comment
    lines = (line.strip() for line in re.split(r"[\r\n]| {3,}", comment))
    return "".join(f"<p>{html.escape(line, quote=False)}</p>" for line in lines if line)


def _character(entity: re.Match[str]) -> str:
    """Undo an editor's escape of a character that needs none."""
    return html.escape(html.unescape(entity[0]), quote=False)


def _score_line(result: StoredResult) -> re.Pattern[str]:
    """Match whatever a comment may have said of this problem's score."""
    # The present points come first, since the next problem's id may follow with no break.
    points = rf"(?:{re.escape(show_number(result.points))}(?!\.\d|\d+(?:<|$))|{_NUMBER})"
    return re.compile(
        rf"{re.escape(html.escape(result.problem, quote=False))}: "
        rf"(?:excused|{IN_TOTAL}|{re.escape(WAITING)}|(?:(?:{_STATUS}), )?{_NUMBER} of {points}"
        rf"(?: so far, and {_NUMBER} more to be graded by hand)?)"
    )
