"""Takes back what a word processor changes while a student types."""

import re

from grader.intake.readable import reads_cleanly
from grader.notation import MAX_CHARACTERS
from grader.problems import Problem

_SIGNS = {"©": "(c)", "®": "(r)", "€": "(e)", "™": "(tm)", "…": "..."}
_FIRST_WORD = re.compile(r"(?:^|(?<=\t))([ (+±*→-]*+)([A-Z])(\w*)", re.MULTILINE)


def undo_autocorrect(problem: Problem, text: str) -> tuple[str, tuple[str, ...]]:
    """Give the text as it was likely typed, and flags. What reads well already is left alone."""
    if len(text) > MAX_CHARACTERS:
        return text, ()
    signs = {sign: typed for sign, typed in _SIGNS.items() if sign not in problem.alphabet}
    typed = text.translate(str.maketrans(signs))
    words = set(re.findall(r"\w+", typed))

    def lower(match: re.Match[str]) -> str:
        word = match[2].lower() + match[3]
        letters = match[2] not in problem.alphabet and set(word) <= set(problem.alphabet)
        return match[1] + word if letters or word in words else match[0]

    typed = _FIRST_WORD.sub(lower, typed)
    if typed == text or reads_cleanly(problem, text):
        return text, ()
    cause = "A word processor may have made capitals at the start of lines or cells, or © of (c)."
    if reads_cleanly(problem, typed):
        return typed, (f"{cause} That was undone, since the answer reads well only then.",)
    return text, (f"{cause} The answer was read as it stands.",)
