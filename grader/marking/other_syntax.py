"""Notices an answer that would be right if its + meant the other thing."""

import re

from grader.automata import NFA, Budget, BudgetError, Description, compare, to_nfa
from grader.marking.verdict import Feedback
from grader.notation import NotationError, Syntax, read

_DIFFERS = re.compile(r"[+?.\[{＋]")
# A bare regex with a ?, or with a + that has no right side, cannot be read as textbook.
_ONLY_POSIX = re.compile(r"(?=.*(?:\?|\+(?:[)|+]|$)))[A-Za-z0-9()|+*?]+")
_RULES = {
    Syntax.TEXTBOOK: '+ means "or", "one or more" is written ^+, and there is no ?, {2} or [ab]',
    Syntax.POSIX: '+ means "one or more", "or" is written |, and [ ] lists single letters',
}


def right_in_other_syntax(
    reference: NFA, text: str, syntax: Syntax, was_read: Description | None, budget: Budget
) -> bool:
    """Whether the text has the right language when it is read in the other syntax.

    `was_read` is the answer in its own `syntax`, if it parsed there.
    """
    if was_read is not None and not _DIFFERS.search(text):
        return False
    if syntax is Syntax.POSIX and reference.alphabet.isalnum() and _ONLY_POSIX.fullmatch(text):
        return False
    try:
        other = read(text, reference.alphabet, syntax.other).description
        if other == was_read:
            return False
        return compare(reference, to_nfa(other, reference.alphabet, budget), budget).equivalent
    except (NotationError, BudgetError):
        return False


def explain(syntax: Syntax) -> tuple[Feedback, str]:
    """What to tell the student, and the flag for the instructor."""
    text = (
        f"Your answer would have the right language in {syntax.other} syntax, but this problem "
        f"uses {syntax} syntax, where {_RULES[syntax]}."
    )
    flag = f"Right in {syntax.other} syntax, but graded in the problem's {syntax} syntax."
    return Feedback("note", text), flag
