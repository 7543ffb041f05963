"""Equivalence, by the product machine of the reference and the answer.

A state of the product is a pair of sets, made only when a word reaches it. Neither side is
determinised first, so an answer with a huge FA and an early mistake costs next to nothing.
"""

from contextlib import suppress
from dataclasses import dataclass

from grader.automata.bits import image, step_cost
from grader.automata.budget import Budget, BudgetError
from grader.automata.inclusion import first_outside, merged
from grader.automata.machine import Description
from grader.automata.nfa import NFA, to_nfa

# Charged for each pair that is kept, so that the budget bounds memory as well as time.
_PAIR_COST = 12
_SHORT_SEARCH = 20_000

# The directions that are settled, each with its word or None.
_Known = dict[int, str | None]
_ACCEPTED, _REJECTED = 0, 1


@dataclass(frozen=True, slots=True)
class Comparison:
    """The first shortest word that the answer gets wrong in each direction; "" is Λ.

    None means that there is no such word. The exception is when `complete` is false: the budget
    ran out after one word had proved the answer wrong, and the other direction is unknown.
    """

    wrongly_accepted: str | None
    wrongly_rejected: str | None
    complete: bool = True

    @property
    def equivalent(self) -> bool:
        return self.wrongly_accepted is None and self.wrongly_rejected is None

    @property
    def words(self) -> list[str]:
        return [w for w in (self.wrongly_accepted, self.wrongly_rejected) if w is not None]


def equivalent(one: Description, other: Description, alphabet: str, budget: Budget) -> bool:
    """Whether two regexes or machines have the same language."""
    nfas = to_nfa(one, alphabet, budget), to_nfa(other, alphabet, budget)
    return compare(*nfas, budget).equivalent


def compare(reference: NFA, answer: NFA, budget: Budget) -> Comparison:
    """Find the first shortest word that the answer gets wrong in each direction.

    Raises BudgetError if the budget runs out before any difference is found.

    Nearly every answer is settled by a short search of the product. One that is not goes to
    `inclusion`, and then back to the product, since each is exponential where the other is not.
    """
    if reference.alphabet != answer.alphabet:
        raise ValueError("both sides must be compiled over one alphabet")
    if reference == answer:
        return Comparison(None, None)
    known: _Known = {}
    budget.left -= _search(reference, answer, known, min(budget.left // 4, _SHORT_SEARCH))
    for side, pair in enumerate(((answer, reference), (reference, answer))):
        if side not in known:
            with suppress(BudgetError), budget.part(budget.left // 4) as part:
                known[side] = first_outside(merged(pair[0], part), merged(pair[1], part), part)
    if len(known) < 2:
        budget.left -= _search(reference, answer, known, budget.left)
    comparison = Comparison(known.get(_ACCEPTED), known.get(_REJECTED), len(known) == 2)
    if comparison.equivalent and not comparison.complete:
        raise BudgetError(budget.limit)
    return comparison


def _search(reference: NFA, answer: NFA, known: _Known, most: int) -> int:
    """Add to `known` what `most` steps can find, and return the steps taken.

    Breadth-first with letters in order, so that ties go to the alphabetically first.
    """
    columns = list(
        zip(
            answer.alphabet,
            reference.readers,
            reference.moves,
            answer.readers,
            answer.moves,
            strict=True,
        )
    )
    cost = step_cost(reference.width + answer.width)
    steps, limit = 0, most // cost
    our_final, their_final = reference.final, answer.final
    seek_accepted, seek_rejected = _ACCEPTED not in known, _REJECTED not in known
    queue = [(reference.start, answer.start, -1, "")]
    # Python hashes all powers of two to just 61 values; the lengths spread them out again.
    seen = {
        (reference.start, answer.start, reference.start.bit_length(), answer.start.bit_length())
    }
    for index, (ours, theirs, _, _) in enumerate(queue):
        if theirs & their_final:
            if seek_accepted and not ours & our_final:
                known[_ACCEPTED], seek_accepted = _word(queue, index), False
        elif seek_rejected and ours & our_final:
            known[_REJECTED], seek_rejected = _word(queue, index), False
        if not ((seek_accepted and theirs) or (seek_rejected and ours)):
            if seek_accepted or seek_rejected:
                continue
            break
        if steps > limit:
            return most
        for letter, our_readers, our_moves, their_readers, their_moves in columns:
            left, right = ours & our_readers, theirs & their_readers
            steps += 1 + left.bit_count() + right.bit_count()
            left, right = image(left, our_moves), image(right, their_moves)
            key = left, right, left.bit_length(), right.bit_length()
            if key not in seen:
                seen.add(key)
                queue.append((left, right, index, letter))
                steps += _PAIR_COST
    known.setdefault(_ACCEPTED, None)
    known.setdefault(_REJECTED, None)
    return min(steps * cost, most)


def _word(queue: list[tuple[int, int, int, str]], index: int) -> str:
    letters = []
    while index > 0:
        _, _, index, letter = queue[index]
        letters.append(letter)
    return "".join(reversed(letters))
