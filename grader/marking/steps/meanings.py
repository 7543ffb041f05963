"""Which old states the words of a meaning refer to.

Students run names together (x1y1, q01), change their case, and add a prime or a letter where the
two machines share names. So a meaning may have several readings, and the table settles which.
"""

import re
from collections.abc import Iterator, Sequence
from itertools import islice, product
from typing import NamedTuple

from grader.automata import Budget
from grader.automata.bits import bit_set
from grader.notation.steps.annotated import DEAD_WORDS

_FILLERS = DEAD_WORDS | {
    *("start", "new", "initial", "final", "non", "nonfinal", "accepting", "state", "set"),
    *("only", "just", "old", "ordinary", "copy", "of", "the", "in", "again", "reject", "error"),
}
_MOST_READINGS = 12
_LONGEST_WORD = 60

Piece = tuple[int, ...]  # the old states that one name may refer to; none for a student's own name
_OWN_NAME: tuple[Piece, ...] = ((),)


class Interpretation(NamedTuple):
    """A set of old states, and the names in the meaning that are the student's own."""

    states: int
    own: frozenset[str] = frozenset()


def _loose(name: str) -> str:
    return name.casefold().replace("_", "")


class OldStates:
    """Finds the old states by name. `first` counts the first machine's, where there are two."""

    def __init__(self, names: Sequence[str], first: int, budget: Budget) -> None:
        self.names = names
        self.first = first
        self.budget = budget
        self.shared = len(set(names)) < len(names)
        self.exact: dict[str, Piece] = {}
        self.alike: dict[str, Piece] = {}
        numbers: dict[str, Piece] = {}
        for state, name in enumerate(names):
            self.exact[name] = (*self.exact.get(name, ()), state)
            self.alike[_loose(name)] = (*self.alike.get(_loose(name), ()), state)
            if number := re.fullmatch(r"[^\W\d]+(\d+)", name):
                numbers[number[1]] = (*numbers.get(number[1], ()), state)
        self.alike = numbers | self.alike

    def interpret(
        self, words: Sequence[str], *, own: bool, flip: bool = False
    ) -> list[Interpretation]:
        """The sets of old states that the words may mean.

        With `own`, a word may be a state that the student added. With `flip`, the first machine's
        state stands last.
        """
        fillers = _FILLERS if own else _FILLERS | {"u"}  # U may stand for a union
        words = [word for word in words if word in self.exact or word.lower() not in fillers]
        options = [self.spellings(word, stems=not own) for word in words]
        for word, ways in zip(words, options, strict=True):
            if own and word not in self.exact:
                ways.append(_OWN_NAME)
        choices = list(islice(product(*options), _MOST_READINGS))
        choices += [tuple(ways[-1] for ways in options)] if choices else []
        found: dict[Interpretation, None] = {}
        for choice in choices:
            self.budget.spend(1 + len(words))
            added = [w for w, pieces in zip(words, choice, strict=True) if pieces == _OWN_NAME]
            pieces = [piece for pieces in choice for piece in pieces if piece]
            for states in self._sets(pieces[::-1] if flip else pieces):
                found[Interpretation(states, frozenset(added))] = None
        return list(found)

    def spellings(self, word: str, *, stems: bool = True) -> list[tuple[Piece, ...]]:
        """The ways to take a word for one old state or several."""
        if word in self.exact:
            return [(self.exact[word],)]
        if len(word) > _LONGEST_WORD:
            return []
        text = _loose(word)
        if self.shared and (side := self._decorated(text)):
            return [(side,)]
        # After the stem of z12 or q_AB come the names themselves.
        splits = self._splits(text) or self._splits(
            text[1:] if stems and text[:1].isalpha() else ""
        )
        # Whatever else tells two namesakes apart, as in q0_1 and q0_2, their order does too.
        within = [name for name in self.exact if self.shared and name in word]
        return splits + [(self.exact[name],) for name in sorted(within, key=len)[::-1][:2]]

    def _decorated(self, text: str) -> Piece:
        """Find a state that has a namesake, from a spelling like x1 and y1, or q0 and q0'."""
        for pattern, second in ((r"x(.+)", False), (r"y(.+)", True), (r"(.+)'", True)):
            if text not in self.alike and (match := re.fullmatch(pattern, text)):
                return tuple(q for q in self.alike.get(match[1], ()) if (q >= self.first) == second)
        return ()

    def _splits(self, text: str) -> list[tuple[Piece, ...]]:
        ways: list[list[tuple[Piece, ...]]] = [[()]]
        for end in range(1, len(text) + 1):
            self.budget.spend(end)
            found = [
                (*way, piece)
                for begin in range(end)
                if (piece := self._piece(text[begin:end]))
                for way in ways[begin]
            ]
            found += ways[-1] if text[end - 1] == "." or text[end - 1 : end] == "'" else []
            found += ways[-2] if text[max(end - 2, 0) : end] == "or" else []
            ways.append(sorted(dict.fromkeys(found), key=len)[:4])
        return [way for way in ways[-1] if way]

    def _piece(self, text: str) -> Piece:
        return self.alike.get(text) or (self._decorated(text) if self.shared else ())

    def _sets(self, pieces: list[Piece]) -> Iterator[int]:
        if not self.first:
            yield from map(bit_set, islice(product(*pieces), 4))
            return
        # One name is the first machine's: the earliest that can be, given that all others are not.
        seconds = [max(piece) for piece in pieces]
        forced = [index for index, state in enumerate(seconds) if state < self.first]
        able = [index for index, piece in enumerate(pieces) if piece[0] < self.first]
        for index in (forced or able)[:1]:
            seconds[index] = pieces[index][0]
        if len({state for state in seconds if state < self.first}) < 2:
            yield bit_set(seconds)
