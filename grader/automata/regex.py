"""Regular expressions as trees.

A student decides how deep a tree is, so nothing here recurses: equality, hashing and pickling all
go through a flat listing. Powers stay folded, and `size` tells what they would unfold to, so that
a reader can refuse ((a^1000)^1000)^1000 before any memory is spent on it.
"""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from enum import Enum, auto


class Op(Enum):
    """What a node of a regex does."""

    WORD = auto()  # `letters` in order; Λ is the word with none
    ONE_OF = auto()  # any one of `letters`; ∅ is the choice among none
    ANY_BUT = auto()  # any one letter of the alphabet outside `letters`; Σ excludes none
    UNION = auto()
    CONCATENATION = auto()
    REPEAT = auto()  # from `least` to `most` times; the star has least 0 and no most


# For the hot loops: Python 3.11 is slow to look a member up on its enum.
WORD, ONE_OF, ANY_BUT, UNION, CONCATENATION, REPEAT = Op

_Flat = tuple[tuple[Op, int, str, int, int | None, int], ...]


@dataclass(frozen=True, slots=True, eq=False, repr=False)
class Regex:
    """A regular expression, as a tree.

    Built by the functions below, which keep `size` right. Equal means written alike.
    """

    op: Op
    parts: tuple[Regex, ...] = ()
    letters: str = ""
    least: int = 0
    most: int | None = None
    size: int = 1

    @property
    def alphabet(self) -> str:
        """The letters that are written in the regex, sorted."""
        return "".join(sorted({letter for node in self.nodes() for letter in node.letters}))

    def nodes(self) -> list[Regex]:
        """Every node, breadth-first."""
        nodes = [self]
        for node in nodes:
            nodes.extend(node.parts)
        return nodes

    def _flat(self) -> _Flat:
        return tuple((n.op, len(n.parts), n.letters, n.least, n.most, n.size) for n in self.nodes())

    def __eq__(self, other: object) -> bool:
        return (
            isinstance(other, Regex) and self.size == other.size and self._flat() == other._flat()
        )

    def __hash__(self) -> int:
        return hash(self._flat())

    def __reduce__(self) -> tuple[object, tuple[_Flat]]:
        return _from_flat, (self._flat(),)

    def __repr__(self) -> str:
        return f"<Regex {self.op.name.lower()} of size {self.size}>"


def _from_flat(flat: _Flat) -> Regex:
    built: list[Regex] = []
    used = 0
    for op, count, letters, least, most, size in reversed(flat):
        parts = tuple(reversed(built[used : used + count]))
        used += count
        built.append(Regex(op, parts, letters, least, most, size))
    return built[-1]


def word(letters: str) -> Regex:
    return Regex(WORD, (), letters, size=max(len(letters), 1))


def one_of(letters: Iterable[str]) -> Regex:
    """Make the class of these letters."""
    return Regex(ONE_OF, (), "".join(sorted(set(letters))))


def any_but(letters: Iterable[str]) -> Regex:
    """Make the class of all letters but these."""
    return Regex(ANY_BUT, (), "".join(sorted(set(letters))))


LAMBDA = word("")
EMPTY = one_of("")
SIGMA = any_but("")


def _join(op: Op, parts: Sequence[Regex], neutral: Regex) -> Regex:
    if len(parts) < 2:
        return parts[0] if parts else neutral
    return Regex(op, tuple(parts), size=1 + sum([part.size for part in parts]))


def union(parts: Sequence[Regex]) -> Regex:
    return _join(UNION, parts, EMPTY)


def concatenation(parts: Sequence[Regex]) -> Regex:
    return _join(CONCATENATION, parts, LAMBDA)


def copies(least: int, most: int | None) -> int:
    """How many times a repeated part is written out; without a most, the last copy loops."""
    return max(least, 1) if most is None else most


def repeat(part: Regex, least: int, most: int | None) -> Regex:
    """Make a repetition, from `least` to `most` times; None is no limit."""
    if least < 0 or (most is not None and most < least):
        raise ValueError(f"cannot repeat from {least} to {most} times")
    return Regex(REPEAT, (part,), "", least, most, 1 + part.size * max(copies(least, most), 1))
