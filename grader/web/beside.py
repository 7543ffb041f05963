"""What a student wrote beside a machine, which the page puts back round each new drawing."""

import re
from contextlib import suppress

from grader.automata import Budget, BudgetError, Machine
from grader.notation import NotationError
from grader.notation.decoding import clean
from grader.problems import Problem, read_answer
from grader.problems.explanations import asides, comment_opening, without_task
from grader.prompts.wording import words_in

_KEYWORDS = re.compile(
    r"(?i)(?:start|initial|final|accept|state|transition|edge|alphabet|input|answer)(?:ing)?s?"
    r"|delta|sigma|lambda|eps(?:ilon)?|empty|none|or|on|to|from|[dn]?fa"
)
_STEPS = 50_000


def text_beside(
    problem: Problem, text: str, machine: Machine, notation: str, explanation: str
) -> tuple[str, str]:
    """The prose and comments above the machine's first line, and those from there on.

    A remark on one of the machine's own lines becomes a comment that quotes the line.
    """
    text = clean(without_task(text))
    prose = set(explanation.split("\n"))
    comment = re.compile(rf"{comment_opening(problem.alphabet)}\s*")
    above: list[str] = []
    below: list[str] = []
    side = above
    for line in text.split("\n"):
        mark = comment.search(line)
        own = line[: mark.start() if mark else None].strip()
        if line.strip() in prose or not own:
            side.append(line if own or not mark or mark[0][0] != "%" else _comment(problem, line))
            continue
        side = below
        if mark and (remark := line[mark.end() :]):
            side.append(_comment(problem, f"{own}: {remark}"))
        elif notation in ("edges", "table") and _has_words(own, machine):
            side.append(_comment(problem, own))
    below += notes_in(problem, text, but="\n".join(above + below))
    return apart(problem, "\n".join(above), "\n".join(below))


def notes_in(problem: Problem, text: str, but: str = "") -> list[str]:
    """The comments and JFLAP notes of a text as comment lines, unless they stand in `but`."""
    lines = (line.strip() for note in asides(text, problem.alphabet) for line in note.split("\n"))
    return [_comment(problem, line) for line in lines if line not in but]


def apart(problem: Problem, above: str, below: str) -> tuple[str, str]:
    """Both texts, as comments if they would otherwise change a machine between them."""
    above, below = (
        re.sub(r"\n\s*\n", "\n\n", text).strip("\n").rstrip() for text in (above, below)
    )
    if not (above or below) or _leave_alone(problem, above, below):
        return above, below
    return _comment(problem, above), _comment(problem, below)


def _leave_alone(problem: Problem, above: str, below: str) -> bool:
    trial = "start: z98\nfinal: z99\nz98 -Λ-> z99"
    with suppress(NotationError, BudgetError):
        alone, among = (
            read_answer(problem, text, Budget(_STEPS))
            for text in (trial, f"{above}\n\n{trial}\n\n{below}")
        )
        return bool(alone and among and alone.description == among.description and not among.slip)
    return False


def _has_words(line: str, machine: Machine) -> bool:
    names = set(words_in(" ".join(machine.names)))
    words = (word for word in words_in(line) if word.strip(machine.alphabet))
    return any(word not in names and not _KEYWORDS.fullmatch(word) for word in words)


def _comment(problem: Problem, text: str) -> str:
    mark = next((f"{mark} " for mark in ("#", "//") if mark[0] not in problem.alphabet), "")
    return "\n".join(
        mark + line if line.strip() and not line.startswith(mark) else line
        for line in text.split("\n")
    )
