"""One edit that gives a regex the reference's language.

A node is skipped, with all below it, if even Σ* in its place would not win the lacking samples, or
even ∅ would not lose the surplus ones.
"""

from collections.abc import Iterator

from grader.automata import Budget, Op, Regex
from grader.automata.regex import EMPTY, SIGMA, repeat, union, word
from grader.marking.goal import Goal
from grader.marking.hints.reference import Checker
from grader.marking.hints.regex_edits import (
    Change,
    Stock,
    additions,
    regroupings,
    small_changes,
    spelled_out,
    with_parts,
)
from grader.marking.hints.repair import Repair
from grader.notation import write_regex

_ANYTHING = repeat(SIGMA, 0, None)
_LONGEST_BRANCH = 4
_MOST_LETTERS_TO_SPELL = 4
# Stands for the marked part while the rest is printed; no alphabet can hold it.
_HOLE = "\ue000"


def repair_regex(
    goal: Goal, regex: Regex, checker: Checker, lacking: str, budget: Budget
) -> Repair | None:
    """Find one edit. `lacking` is a wrongly rejected word, whose pieces may make a new branch."""
    root = spelled_out(regex)
    samples = checker.samples
    accepted = samples.accepted(root, root, root, budget)
    grow, shrink = bool(samples.wanted & ~accepted), bool(accepted & ~samples.wanted)
    stock = _stock(goal.alphabet, lacking, shrink)

    suspects: list[tuple[Regex, Regex | None]] = [(root, None)]
    for node, _ in suspects:
        for part in node.parts:
            if grow and samples.wanted & ~samples.accepted(root, part, _ANYTHING, budget):
                continue
            if shrink and samples.accepted(root, part, EMPTY, budget) & ~samples.wanted:
                continue
            suspects.append((part, node))

    for node, change in _changes(suspects, stock):
        samples = checker.samples
        if samples.accepted(root, node, change.new, budget) == samples.wanted:
            result = _replaced(root, node, change.new)
            if checker.is_right(result, budget):
                return _repair(goal, root, node, change, result)
    return None


def _stock(alphabet: str, lacking: str, shrink: bool) -> Stock:
    letters = [word(letter) for letter in alphabet]
    few = len(letters) <= _MOST_LETTERS_TO_SPELL
    stars = [repeat(part, 0, None) for part in (union(letters) if few else SIGMA, *letters)]
    pieces = [
        lacking[begin : begin + size]
        for size in (*range(2, _LONGEST_BRANCH + 1), len(lacking))
        for begin in range(len(lacking) - size + 1)
    ]
    words = [word(piece) for piece in dict.fromkeys(pieces) if len(piece) > 1]
    return Stock(letters, stars, words, shrink)


def _changes(
    suspects: list[tuple[Regex, Regex | None]], stock: Stock
) -> Iterator[tuple[Regex, Change]]:
    for changes in (small_changes, regroupings, additions):
        for node, parent in suspects:
            yield from ((node, change) for change in changes(node, parent, stock))


def _replaced(node: Regex, old: Regex, new: Regex) -> Regex:
    if node is old:
        return new
    return with_parts(node, [_replaced(p, old, new) for p in node.parts]) if node.parts else node


def _repair(goal: Goal, root: Regex, node: Regex, change: Change, result: Regex) -> Repair:
    def written(regex: Regex, extra: str = "") -> str:
        return write_regex(regex, goal.alphabet + extra, goal.syntax)

    part, hole = node, word(_HOLE)
    if change.focus:
        begin, end = change.focus
        part = with_parts(node, node.parts[begin:end])
        hole = with_parts(node, [*node.parts[:begin], hole, *node.parts[end:]])
    around = _replaced(root, node, hole)
    marked = written(around, _HOLE).replace(_HOLE, f"«{written(part)}»")
    if around.op is not Op.WORD:
        where = f"look at the marked part of {marked}"
    elif change.verb in ("add Λ", "add a branch"):
        where = "what you have is right, but a case is missing."
    else:
        where = "look at the regex as a whole."
    # No full stop follows a regex, since it could pass for a part of it.
    how = f"{change.verb}, so that {marked} becomes {written(result)}"
    return Repair(1, where, how, goal.form.faults(result, Budget()))
