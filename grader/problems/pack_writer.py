"""Writes pack.json. Only what is listed here leaves the instructor's set."""

import json
import secrets
from collections import Counter
from contextlib import suppress
from typing import Any

from grader.automata import DFA, NFA, Budget, BudgetError, Description, Machine, minimal_fa
from grader.automata.bits import step_cost
from grader.notation import write_edges, write_regex
from grader.notation.limits import MAX_EDGES, MAX_STATES
from grader.problems.errors import ProblemSetError
from grader.problems.pack import (
    FORMAT,
    MAX_BUDGET,
    MAX_BYTES,
    MAX_PROBLEMS,
    Scrypt,
    checksum,
)
from grader.problems.problem import Hints, Problem, ProblemSet

_WORD_SEARCH_STEPS = 500_000


def write_pack(problem_set: ProblemSet, *, sealed: bool, words: int) -> tuple[str, list[str]]:
    """The text of the pack, and a warning for each problem that it cannot check in full."""
    warnings: list[str] = []
    problems = [
        _public(problem) | _language(problem, sealed, words, warnings)
        for problem in problem_set.problems
    ]
    title = problem_set.title
    head = {"format": FORMAT, "title": title, "checksum": checksum(title, problems)}
    records = ",\n  ".join(json.dumps(problem, ensure_ascii=False) for problem in problems)
    text = f'{json.dumps(head, ensure_ascii=False)[:-1]},\n "problems": [\n  {records}]}}\n'
    if len(problems) > MAX_PROBLEMS or len(text.encode()) > MAX_BYTES:
        raise ProblemSetError(
            f"{problem_set.name}: a pack holds at most {MAX_PROBLEMS} problems and "
            f"{MAX_BYTES // 2**20} MB. Split the set."
        )
    return text, warnings


def _public(problem: Problem) -> dict[str, Any]:
    """Under the keys of a problem set."""
    form = problem.form
    return {
        "id": problem.id,
        "prompt": problem.prompt,
        "points": problem.points,
        "alphabet": list(problem.alphabet),
        "syntax": problem.syntax.value,
        "answer": form.answer,
        "partial": form.partial,
        "minimal": form.minimal,
        **({} if form.max_states is None else {"max_states": form.max_states}),
        "accepts": problem.accepts,
        "rejects": problem.rejects,
        "scoring": "exact" if problem.all_or_nothing else "partial",
        "hints": problem.hints.name.lower(),
        "wrong_form_credit": problem.wrong_form_credit,
        "swapped_form_credit": problem.swapped_form_credit,
        "budget": min(problem.budget, MAX_BUDGET),
    }


def _language(problem: Problem, sealed: bool, words: int, warnings: list[str]) -> dict[str, Any]:
    if construction := problem.construction:
        # The givens are the question, and the answer follows from them: there is nothing to seal.
        return {
            "construction": construction.name,
            "given": [_given(problem, given) for given in construction.given],
            "order": construction.order,
            "work": construction.work,
        }
    language: DFA | None = None
    with suppress(BudgetError):
        language = minimal_fa(problem.reference, Budget(min(problem.budget, MAX_BUDGET)))
    if language is None:
        warnings.append(
            f"{problem.id}: its minimal FA is too large to build within the budget, so the pack "
            "cannot confirm a right answer. Raise the problem's budget, or use grader serve."
        )
    elif not sealed:
        states = len(language.table)
        if states <= MAX_STATES and states * len(problem.alphabet) <= MAX_EDGES:
            return {"machine": {"table": language.table, "finals": sorted(language.finals)}}
        warnings.append(f"{problem.id}: its minimal FA has {states:,} states, so it is sealed.")

    accepted, rejected = _labelled(problem.reference, 0 if problem.hints is Hints.NONE else words)
    seal: dict[str, Any] = {"accepted": accepted, "rejected": rejected}
    if language is not None:
        scrypt = Scrypt(secrets.token_bytes(16))
        hexes = {"salt": scrypt.salt.hex(), "hash": scrypt.digest(language).hex()}
        seal["scrypt"] = scrypt._asdict() | hexes
    return {"seal": seal}


def _given(problem: Problem, given: Description) -> str:
    if not isinstance(given, Machine):
        return write_regex(given, problem.alphabet, problem.syntax)
    text = write_edges(given, problem.syntax)
    # Listing the states keeps their order.
    return text if text.startswith("states:") else f"states: {' '.join(given.names)}\n{text}"


def _labelled(reference: NFA, count: int) -> tuple[list[str], list[str]]:
    """Half the words for each side, but never more than half of a side: a finite language
    would else be written out in the pack.
    """
    accepted, rejected = _first_words(reference, count + count % 2)
    return accepted[: len(accepted) // 2], rejected[: min(len(rejected), count) // 2]


def _first_words(nfa: NFA, most: int) -> tuple[list[str], list[str]]:
    """Up to `most` accepted words and as many rejected ones, with none skipped.

    Only the first `most` words to reach a set of states can begin one of them.
    """
    budget = Budget(_WORD_SEARCH_STEPS)
    accepted: list[str] = []
    rejected: list[str] = []
    queue = [("", nfa.start)]
    visits = Counter([nfa.start])
    with suppress(BudgetError):
        for word, states in queue:
            side = accepted if states & nfa.final else rejected
            if len(side) < most:
                side.append(word)
            if len(accepted) == len(rejected) == most:
                break
            for column, letter in enumerate(nfa.alphabet):
                budget.spend(step_cost(nfa.width) * (1 + states.bit_count()) + len(word) // 64)
                target = nfa.step(states, column)
                if visits[target] < most:
                    visits[target] += 1
                    queue.append((word + letter, target))
    return accepted, rejected
