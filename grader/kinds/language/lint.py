"""Checks a problem against itself, since a slip in it would misgrade a whole class."""

from collections.abc import Iterator, Mapping
from typing import Any

from grader.automata import NFA, Budget, BudgetError, Description, Machine, minimal_fa
from grader.marking import Form


def key_faults(keys: Mapping[str, Any], form: Form) -> Iterator[tuple[str, str]]:
    """Each key that does not go with the others, and why."""
    if ("reference" in keys) == ("reference_file" in keys):
        yield "reference", "it needs either a reference or a reference_file, not both."
    if form.minimal and form.answer != "fa":
        yield "minimal", 'minimal applies only where answer is "fa".'
    if form.max_states is not None and form.answer == "regex":
        yield "max_states", "max_states cannot apply to a regex."


def form_faults(
    written: Description, reference: NFA, form: Form, budget: Budget
) -> Iterator[tuple[str, str]]:
    """Each sign in the reference that the form cannot be met, with the key to look at."""
    try:
        if isinstance(written, Machine):
            # A machine for a regex problem only names the language, and so does the reverse.
            for fault in form.faults(written, budget):
                if not fault.swapped:
                    message = f"the reference is not {form}, as the problem asks. {fault.text}"
                    yield "reference", message
        elif form.answer == "fa" and form.max_states is not None:
            fewest = _fewest_states(reference, form, budget)
            if fewest > form.max_states:
                message = f"the reference's language needs {fewest} states in an FA"
                yield "max_states", f"max_states is {form.max_states}, but {message}."
    except BudgetError as error:
        yield "reference", f"its form cannot be checked: {error}. Raise the problem's budget."


def _fewest_states(reference: NFA, form: Form, budget: Budget) -> int:
    dfa = minimal_fa(reference, budget)
    has_dead = any(set(row) == {state} - dfa.finals for state, row in enumerate(dfa.table))
    return max(len(dfa.table) - 1, 1) if has_dead and form.partial else len(dfa.table)
