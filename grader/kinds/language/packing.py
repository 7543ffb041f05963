"""A reference in a pack: its minimal FA in an open one, and a seal in a sealed one."""

import secrets
from collections import Counter
from collections.abc import Callable
from contextlib import suppress
from typing import Any

from grader.automata import DFA, NFA, Budget, BudgetError, minimal_fa, to_nfa
from grader.automata.bits import step_cost
from grader.automata.drawn import as_machine
from grader.kinds.language.seal import SALT_BYTES, Scrypt, Seal
from grader.marking import Hints, Policy
from grader.notation.limits import MAX_EDGES, MAX_STATES
from grader.notation.validation import BadValue, list_of, read_record

_WORD_SEARCH_STEPS = 500_000


def dump_reference(
    reference: NFA, policy: Policy, sealed: bool, words: int, warn: Callable[[str], None]
) -> dict[str, Any]:
    """Give the key `machine` or `seal`. An FA that is too large for an open pack is sealed too."""
    try:
        language = minimal_fa(reference, Budget(policy.budget))
    except BudgetError:
        language = None
        warn(
            "its minimal FA is too large to build within the budget, so the pack cannot confirm "
            "a right answer. Raise the problem's budget, or use grader serve."
        )
    if language and not sealed:
        if len(language.table) <= _most_states(language.alphabet):
            return {"machine": {"table": language.table, "finals": sorted(language.finals)}}
        warn(f"its minimal FA has {len(language.table):,} states, so it is sealed.")
    accepted, rejected = _labelled(reference, 0 if policy.hints is Hints.NONE else words)
    scrypt = Scrypt(secrets.token_bytes(SALT_BYTES)) if language else None
    digest = scrypt.digest(language) if scrypt and language else b""
    return {"seal": Seal(accepted=accepted, rejected=rejected, scrypt=scrypt, digest=digest).dump()}


def restore_reference(record: Any, alphabet: str, budget: Budget) -> NFA | Seal:
    """Read what `dump_reference` gave. Raises BadValue or BudgetError."""
    if "seal" in record:
        return Seal.restore(record["seal"], alphabet)
    if "machine" not in record:
        raise BadValue('"machine" is missing.')
    rows = list_of(lambda row: row, _most_states(alphabet))
    size = len(read_record(record["machine"], {"table": rows})["table"])
    if not size:
        raise BadValue("the machine has no states.")

    def state(value: Any) -> int:
        if type(value) is not int or not 0 <= value < size:
            raise BadValue("is not a state.")
        return value

    def row(value: Any) -> tuple[int, ...]:
        if not isinstance(value, list) or len(value) != len(alphabet):
            raise BadValue("is not a state for each letter.")
        return tuple(map(state, value))

    found = read_record(record["machine"], {"table": list_of(row), "finals": list_of(state, size)})
    budget.spend(size * size * len(alphabet) // 64)  # what its bit sets take in memory
    dfa = DFA(alphabet, found["table"], frozenset(found["finals"]))
    return to_nfa(as_machine(dfa), alphabet, budget)


def _most_states(alphabet: str) -> int:
    return min(MAX_STATES, MAX_EDGES // len(alphabet))


def _labelled(reference: NFA, count: int) -> tuple[tuple[str, ...], tuple[str, ...]]:
    """Choose about half of `count` words for each side.

    They are never more than half of a side, or a finite language would be written out in the pack.
    """
    accepted, rejected = _first_words(reference, count + count % 2)
    return tuple(accepted[: len(accepted) // 2]), tuple(rejected[: min(len(rejected), count) // 2])


def _first_words(nfa: NFA, most: int) -> tuple[list[str], list[str]]:
    """Find up to `most` accepted words and as many rejected ones, with none skipped.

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
