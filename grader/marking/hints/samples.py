"""Words whose right verdicts are known, packed so that one pass tries an answer on all of them.

A repair search has thousands of candidates and the exact check is too slow for each. Here every
place in every word is one bit of a single integer, so reading a letter in all the words at once is
a mask and a shift. A spare bit above each word lets one addition ask "which words have any bit?".
"""

from dataclasses import dataclass

from grader.automata import Budget, Regex
from grader.automata.regex import CONCATENATION, ONE_OF, REPEAT, UNION, WORD

_MOST_NODES = 300


def can_read(regex: Regex) -> bool:
    """Whether a regex is small enough to try, since reading and editing one recurse."""
    return sum(max(len(node.letters), 1) for node in regex.nodes()) <= _MOST_NODES


@dataclass(frozen=True, slots=True)
class Samples:
    """Some words, as sets of places. `wanted` holds the ends of those to be accepted."""

    before: dict[str, int]  # the places just before each letter
    starts: int = 0
    ends: int = 0
    wanted: int = 0

    @classmethod
    def none(cls, alphabet: str) -> "Samples":
        return cls(dict.fromkeys(alphabet, 0))

    def including(self, word: str, *, accepted: bool) -> "Samples":
        """These samples and one more word, which is to be `accepted` or not."""
        base = self.ends.bit_length() + 1
        before = self.before.copy()
        for place, letter in enumerate(word, base):
            before[letter] |= 1 << place
        end = 1 << base + len(word)
        wanted = self.wanted | end if accepted else self.wanted
        return Samples(before, self.starts | 1 << base, self.ends | end, wanted)

    def touched(self, places: int) -> int:
        """The ends of the words that hold any of `places`."""
        return (places + (self.ends << 1) - self.starts) >> 1 & self.ends

    def onward(self, places: int) -> int:
        """Each of `places`, and all that follow it in its word."""
        above = self.ends << 1
        marked = places | above
        return (marked | ~(marked - self.starts)) & (above - self.starts)

    def read(self, label: str | Regex, places: int, budget: Budget, back: bool = False) -> int:
        """Where reading `label` leads from `places`; with `back`, from where it leads to them."""
        if isinstance(label, Regex):
            budget.spend(label.size)
            return self._match(label, places, budget, back, None, None)
        return self._spell(label, places, back)

    def accepted(self, regex: Regex, old: Regex, new: Regex, budget: Budget) -> int:
        """The ends of the words that `regex` accepts once its node `old` is replaced by `new`."""
        budget.spend(regex.size + new.size)
        return self._match(regex, self.starts, budget, False, old, new) & self.ends

    def _spell(self, word: str, places: int, back: bool) -> int:
        if back:
            for letter in reversed(word):
                places = places >> 1 & self.before[letter]
        else:
            for letter in word:
                places = (places & self.before[letter]) << 1
        return places

    def _match(
        self,
        node: Regex,
        places: int,
        budget: Budget,
        back: bool,
        old: Regex | None,
        new: Regex | None,
    ) -> int:
        if node is old and new is not None:
            node, old = new, None
        op = node.op
        if op is WORD:
            return self._spell(node.letters, places, back)
        if op is CONCATENATION:
            for part in reversed(node.parts) if back else node.parts:
                if not (places := self._match(part, places, budget, back, old, new)):
                    break
            return places
        reached = 0
        if op is UNION:
            for part in node.parts:
                reached |= self._match(part, places, budget, back, old, new)
        elif op is REPEAT:
            part, count = node.parts[0], 0
            while places:
                if count >= node.least:
                    places &= ~reached
                    reached |= places
                if count == node.most or not places:
                    break
                budget.spend(part.size)
                places = self._match(part, places, budget, back, old, new)
                count += 1
        else:
            for letter in self.before:
                if (letter in node.letters) == (op is ONE_OF):
                    reached |= self._spell(letter, places, back)
        return reached
