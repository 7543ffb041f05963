"""Checks a problem against itself, since a slip in the key would misgrade a whole class."""

from collections.abc import Iterator

from grader.automata import (
    Budget,
    BudgetError,
    Description,
    Machine,
    minimal_fa,
)
from grader.notation import show_alphabet, show_word
from grader.problems.problem import Problem


def lint(problem: Problem) -> Iterator[tuple[str, str]]:
    """Each fault, with the key that it is best looked for at."""
    for key, words, wanted in (
        ("accepts", problem.accepts, True),
        ("rejects", problem.rejects, False),
    ):
        for word in words:
            if not set(word) <= set(problem.alphabet):
                alphabet = show_alphabet(problem.alphabet)
                yield key, f"{key} lists {show_word(word)}, which is not a word over {alphabet}."
            elif problem.reference.accepts(word) != wanted:
                does = "rejects" if wanted else "accepts"
                yield key, f"{key} lists {show_word(word)}, but the reference {does} it."
    try:
        if problem.key:
            yield from _form_faults(problem, problem.key)
    except BudgetError as error:
        yield "reference", f"its form cannot be checked: {error}. Raise the problem's budget."


def _form_faults(problem: Problem, reference: Description) -> Iterator[tuple[str, str]]:
    form, budget = problem.form, Budget(problem.budget)
    if isinstance(reference, Machine):
        # A machine for a regex problem only names the language, and so does the reverse.
        for fault in form.faults(reference, budget):
            if not fault.swapped:
                yield "reference", f"the reference is not {form}, as the problem asks. {fault.text}"
    elif form.answer == "fa" and form.max_states is not None:
        dfa = minimal_fa(problem.reference, budget)
        dead = any(set(row) == {state} - dfa.finals for state, row in enumerate(dfa.table))
        fewest = max(len(dfa.table) - (dead and form.partial), 1)
        if fewest > form.max_states:
            message = f"the reference's language needs {fewest} states in an FA"
            yield "max_states", f"max_states is {form.max_states}, but {message}."
