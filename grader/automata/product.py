"""Equivalence, by the product machine of the reference and the answer.

A state of the product is a pair of sets, made only when a word reaches it. Neither side is
determinised first, so an answer with a huge FA and an early mistake costs next to nothing.
"""

from dataclasses import dataclass

from grader.automata.bits import image, step_cost
from grader.automata.budget import Budget, BudgetError
from grader.automata.nfa import NFA

# Charged for each pair that is kept, so that the budget bounds memory as well as time.
_PAIR_COST = 12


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


def compare(reference: NFA, answer: NFA, budget: Budget) -> Comparison:
    """Search breadth-first, with letters in order, so that ties go to the alphabetically first.

    Takes steps in proportion to the reachable pairs, which can be exponentially many. Raises
    BudgetError if the budget runs out before any difference is found.
    """
    if reference.alphabet != answer.alphabet:
        raise ValueError("both sides must be compiled over one alphabet")
    if reference == answer:
        return Comparison(None, None)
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
    accepted: str | None = None
    rejected: str | None = None
    queue = [(reference.start, answer.start, -1, "")]
    seen = {_key(reference.start, answer.start)}
    try:
        for index, (ours, theirs, _, _) in enumerate(queue):
            if theirs & answer.final:
                if accepted is None and not ours & reference.final:
                    accepted = _word(queue, index)
            elif rejected is None and ours & reference.final:
                rejected = _word(queue, index)
            if accepted is not None and rejected is not None:
                break
            if not ((accepted is None and theirs) or (rejected is None and ours)):
                continue
            steps = 0
            for letter, our_readers, our_moves, their_readers, their_moves in columns:
                left, right = ours & our_readers, theirs & their_readers
                steps += 1 + left.bit_count() + right.bit_count()
                left, right = image(left, our_moves), image(right, their_moves)
                key = _key(left, right)
                if key not in seen:
                    seen.add(key)
                    queue.append((left, right, index, letter))
                    steps += _PAIR_COST
            budget.spend(steps * cost)
    except BudgetError:
        if accepted is None and rejected is None:
            raise
        return Comparison(accepted, rejected, complete=False)
    return Comparison(accepted, rejected)


def _key(left: int, right: int) -> tuple[int, int, int]:
    # Python hashes all powers of two to just 61 values; the lengths spread them out again.
    return left, right, left.bit_length() << 20 | right.bit_length()


def _word(queue: list[tuple[int, int, int, str]], index: int) -> str:
    letters = []
    while index > 0:
        _, _, index, letter = queue[index]
        letters.append(letter)
    return "".join(reversed(letters))
