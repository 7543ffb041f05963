"""Notices an answer that would be right if its + meant the other thing."""

import re

from grader.automata import Budget, BudgetError, Description, compare, to_nfa
from grader.marking.verdict import Feedback
from grader.notation import NotationError, Syntax, read
from grader.problems import Problem

_DIFFERS = re.compile(r"[+?.\[{＋]")
_PLUS = {
    Syntax.TEXTBOOK: '+ means "or" (union), and "one or more" is written ^+',
    Syntax.POSIX: '+ means "one or more", and "or" (union) is written |',
}


def right_in_other_syntax(problem: Problem, text: str, was_read: Description | None) -> bool:
    """`was_read` is the answer in the problem's own syntax, if it parsed there."""
    if was_read is not None and not _DIFFERS.search(text):
        return False
    budget = Budget(problem.budget)
    try:
        other = read(text, problem.alphabet, problem.syntax.other).description
        if other == was_read:
            return False
        return compare(
            problem.reference, to_nfa(other, problem.alphabet, budget), budget
        ).equivalent
    except (NotationError, BudgetError):
        return False


def explain(syntax: Syntax) -> tuple[Feedback, str]:
    """What to tell the student, and the flag for the instructor."""
    text = (
        f"Your answer would have the right language in {syntax.other} syntax, but this problem "
        f"uses {syntax} syntax, where {_PLUS[syntax]}."
    )
    flag = f"Right in {syntax.other} syntax, but graded in the problem's {syntax} syntax."
    return Feedback("note", text), flag
