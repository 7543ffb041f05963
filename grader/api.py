"""The functions behind the public API in `grader/__init__.py`."""

import datetime
import os
from collections.abc import Mapping, Sequence
from contextlib import ExitStack
from dataclasses import replace
from pathlib import Path

from grader import automata
from grader.automata import DEFAULT_BUDGET, Budget, Comparison, Description, to_nfa
from grader.collecting import collect
from grader.gradebook import Gradebook, apply_overrides, grade_all, read_overrides
from grader.gradebook.originals import Originals
from grader.notation import Syntax, read_alphabet, shared_alphabet
from grader.notation.expression import read_argument
from grader.problems import ProblemSet, load_problem_set

Alphabet = str | Sequence[str] | None


def parse(text: str, *, alphabet: Alphabet = None, syntax: str = "textbook") -> Description:
    """Read a regex or a machine, in any notation. Raises NotationError.

    An expression after "language:" gives its minimal FA, and may raise BudgetError.
    """
    letters = None if alphabet is None else read_alphabet(alphabet)
    return read_argument(text, letters, Syntax(syntax), Budget()).description


def compare(
    reference: str | Description,
    answer: str | Description,
    *,
    alphabet: Alphabet = None,
    syntax: str = "textbook",
    budget: int = DEFAULT_BUDGET,
) -> Comparison:
    """Find the first shortest word that `answer` gets wrong in each direction.

    Without an alphabet, the letters of both are used. Raises NotationError or BudgetError.
    """

    def described(letters: str | None) -> list[Description]:
        return [
            read_argument(side, letters, Syntax(syntax), Budget(budget)).description
            if isinstance(side, str)
            else side
            for side in (reference, answer)
        ]

    # Texts are read again once the alphabet is known, since it decides what "eps" is.
    letters = shared_alphabet(*described(None)) if alphabet is None else read_alphabet(alphabet)
    sides = described(letters)
    if strays := set(shared_alphabet(*sides)) - set(letters):
        raise ValueError(f"{min(strays)} is not in the alphabet {letters!r}")
    work = Budget(budget)
    return automata.compare(to_nfa(sides[0], letters, work), to_nfa(sides[1], letters, work), work)


def grade(
    problem_set: ProblemSet | str | os.PathLike[str],
    submissions: str | os.PathLike[str],
    *,
    roster: str | os.PathLike[str] | None = None,
    overrides: str | os.PathLike[str] | None = None,
    questions: Mapping[str, str | Sequence[str]] | None = None,
    due: str | datetime.date | None = None,
    jobs: int | None = 1,
) -> Gradebook:
    """Grade a folder, ZIP or sheet, and write nothing. Raises ProblemSetError or IntakeError.

    A faulty `overrides` file raises ProblemSetError too.

    `jobs=None` uses every core where that pays. With anything but 1, the calling script needs
    the `if __name__ == "__main__":` guard, as for any use of multiprocessing.
    """
    if jobs is not None and jobs < 1:
        raise ValueError("jobs must be 1 or more, or None")
    if not isinstance(problem_set, ProblemSet):
        problem_set = load_problem_set(problem_set)
    decisions = None if overrides is None else read_overrides(Path(overrides), problem_set)
    with ExitStack() as held_open:
        collected = collect(
            problem_set,
            Path(submissions),
            roster=None if roster is None else Path(roster),
            skip=[] if overrides is None else [Path(overrides)],
            held_open=held_open,
            questions=questions,
            due=None if due is None else str(due),
        )
        book = grade_all(problem_set, collected, jobs)
        book = apply_overrides(book, decisions) if decisions else book
    return replace(book, originals=Originals())  # which would keep a closed ZIP
