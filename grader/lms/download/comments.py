"""What a student wrote in an LMS's box for comments, which is never graded."""

import html
import re

from grader.intake.collector import Collector
from grader.intake.files import File
from grader.intake.readable import is_readable
from grader.notation import shorten
from grader.problems import Problem

_TAG = re.compile(r"</?(?:p|div|span|br|b|i|em|strong)\b[^<>]*>", re.IGNORECASE)
_NOTATION = re.compile(r"[*+|^=<>{}\[\]\\→∪∅Λλεδ]|://")
_LONGEST_REMARK = 25  # words
_SHORTEST_ARGUMENT = 6


def read_comment(collector: Collector, student: str, file: File, text: str, attempt: int) -> None:
    """List a comment, and hold the unanswered problems if it may hold an answer."""
    text = html.unescape(_TAG.sub("\n", text[:5000])).strip()
    if not text:
        return
    said = shorten(" ".join(text.split()), 200)
    collector.set_aside(student, file.label, f'The student commented: "{said}"')
    named = [
        problem
        for pair in re.findall(r"(?=\b(\w+(?: \d\w*)?))", text)
        if not pair.isdigit() and (problem := collector.names.named(pair))
    ]
    is_formal = named or _NOTATION.search(text) or len(text.split()) > _LONGEST_REMARK
    answered = collector.enrol(student).answers
    for problem in collector.problems:
        if problem in named or (
            problem.id not in answered and (is_formal or _may_answer(problem, text))
        ):
            collector.originals[student].setdefault(file.label, file.read)
            collector.wait_if_unanswered(student, problem, attempt)


def _may_answer(problem: Problem, text: str) -> bool:
    """Whether a few plain words may be the answer, or have it among them."""
    if problem.task.is_manual:
        return len(text.split()) >= _SHORTEST_ARGUMENT
    words = re.findall(r"\w{2,}", text)
    parts = {text, *text.splitlines(), text.rpartition(":")[2], text.split()[-1].rstrip(".!")}
    return any(set(word) <= set(problem.alphabet) for word in words) or any(
        is_readable(problem, part) for part in parts if part.strip()
    )
