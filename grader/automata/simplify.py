"""Builds regexes that a person can read, by rules that never change the language.

Each regex is made once, so "written alike" is identity and costs nothing to test. Beyond the
usual identities, a part is dropped where the exact checker proves that the rest covers it.
"""

from collections.abc import Iterable, Sequence

from grader.automata.budget import Budget, BudgetError
from grader.automata.minimal import minimal_fa
from grader.automata.nfa import to_nfa
from grader.automata.product import compare
from grader.automata.regex import EMPTY, LAMBDA, Op, Regex, concatenation, repeat, union, word

# Larger regexes get only the identities, since proofs would then take most of the time.
_PROOF_SIZE = 80
_PROOF_STEPS = 20_000
_FACTORING_DEPTH = 4
_MOST_BRANCHES = 24


class Simplifier:
    """Builds regexes, shortening them by identities as it goes.

    `plus`, `times` and `star` take only what this simplifier made; `simplify` takes any.
    """

    def __init__(self, alphabet: str, budget: Budget) -> None:
        self.alphabet = alphabet
        self.budget = budget
        self._letters = {letter: word(letter) for letter in alphabet}
        self._made: dict[tuple[Op, tuple[int, ...]], Regex] = {}
        self._nullable = {id(LAMBDA)}
        self._proved: dict[tuple[int, int], bool] = {}

    def simplify(self, regex: Regex) -> Regex:
        done: dict[int, Regex] = {}
        for node in reversed(regex.nodes()):
            parts = [done[id(part)] for part in node.parts]
            if node.op is Op.WORD:
                made = self.times([self._letters[letter] for letter in node.letters])
            elif not parts:
                listed = node.op is Op.ONE_OF
                made = self.plus(
                    [self._letters[x] for x in self.alphabet if (x in node.letters) == listed]
                )
            elif node.op is not Op.REPEAT:
                made = self.plus(parts) if node.op is Op.UNION else self.times(parts)
            elif node.most is None:
                made = self.times([*parts * node.least, self.star(parts[0])])
            else:
                optional = [self.plus([LAMBDA, parts[0]])]
                made = self.times(parts * node.least + optional * (node.most - node.least))
            done[id(node)] = made
        return done[id(regex)]

    def plus(self, parts: Iterable[Regex], depth: int = _FACTORING_DEPTH) -> Regex:
        branches = list({id(b): b for part in parts for b in _branches(part)}.values())
        branches.sort(key=lambda branch: (branch is not LAMBDA, branch.size, branch.letters))
        if len(branches) <= _MOST_BRANCHES:
            branches = self._uncovered(branches)
            if len(branches) > 1 and (starred := self._as_star(branches)):
                return starred
            while depth and (fewer := self._factored(branches, depth - 1)):
                branches = self._uncovered(fewer)
        return self._make(Op.UNION, branches)

    def times(self, parts: Iterable[Regex]) -> Regex:
        factors: list[Regex] = []
        for factor in (factor for part in parts for factor in _factors(part)):
            if factor is EMPTY:
                return EMPTY
            # (Λ+a)a* = a*(Λ+a) = a*a* = a*
            while factors and self._absorbs(factor, factors[-1]):
                factors.pop()
            if not (factors and self._absorbs(factors[-1], factor)):
                factors.append(factor)
        return self._make(Op.CONCATENATION, factors)

    def star(self, part: Regex) -> Regex:
        # Under a star, Λ adds nothing, r* is r, and a*b* is a+b.
        loops: list[Regex] = []
        stack = [part]
        while stack:
            node = stack.pop()
            self.budget.spend(1)
            if node.op is Op.UNION or id(node) in self._nullable:
                stack += reversed(node.parts)
            elif node is not EMPTY:
                loops.append(node)
        loops = list({id(loop): loop for loop in loops}.values())
        if len(loops) == 1 and (starred := self._as_star([LAMBDA, *loops])):
            return starred
        for loop in loops[::-1] if 1 < len(loops) <= _MOST_BRANCHES else ():
            rest = [other for other in loops if other is not loop]
            if rest and self._within(loop, self._make(Op.REPEAT, [self._make(Op.UNION, rest)])):
                loops = rest
        return self._make(Op.REPEAT, [self.plus(loops)]) if loops else LAMBDA

    def shortest(self, regex: Regex) -> Regex:
        """The regex, or a shorter one read off its minimal FA where that has two live states.

        This finds what no identity does, such as (aa)*(b+ab) = a*b.
        """
        if not 5 < regex.size <= _PROOF_SIZE:
            return regex
        budget = Budget(_PROOF_STEPS // 10)
        try:
            dfa = minimal_fa(to_nfa(regex, self.alphabet, budget), budget)
        except BudgetError:
            return regex
        finally:
            self.budget.spend(budget.limit - budget.left)
        live = [q for q, row in enumerate(dfa.table) if q in dfa.finals or set(row) != {q}]
        if len(live) > 2 or not live:
            return regex

        def edge(source: int, target: int) -> Regex:
            row = zip(dfa.alphabet, dfa.table[source], strict=True)
            return self.plus(self._letters[letter] for letter, q in row if q == target)

        loops, ends = [edge(0, 0)], [LAMBDA] if 0 in dfa.finals else []
        for other in live[1:]:
            there = self.times([edge(0, other), self.star(edge(other, other))])
            loops.append(self.times([there, edge(other, 0)]))
            if other in dfa.finals:
                ends.append(there)
        read_off = self.times([self.star(self.plus(loops)), self.plus(ends)])
        return read_off if read_off.size < regex.size else regex

    def _make(self, op: Op, parts: Sequence[Regex]) -> Regex:
        self.budget.spend(1 + len(parts))
        if op is Op.REPEAT:
            made, nullable = repeat(parts[0], 0, None), True
        elif op is Op.UNION:
            made, nullable = union(parts), any(id(p) in self._nullable for p in parts)
        else:
            made, nullable = concatenation(parts), all(id(p) in self._nullable for p in parts)
        if op is not Op.REPEAT and len(parts) < 2:
            return made
        made = self._made.setdefault((op, tuple(map(id, parts))), made)
        if nullable:
            self._nullable.add(id(made))
        return made

    def _absorbs(self, starred: Regex, other: Regex) -> bool:
        fits = starred.op is Op.REPEAT and id(other) in self._nullable
        return fits and self._within(other, starred)

    def _uncovered(self, branches: list[Regex]) -> list[Regex]:
        for branch in sorted(branches, key=lambda branch: -branch.size):
            rest = [other for other in branches if other is not branch]
            if rest and self._within(branch, self._make(Op.UNION, rest)):
                branches = rest
        return branches

    def _as_star(self, branches: list[Regex]) -> Regex | None:
        """Λ + rr* = r*, and whatever else comes to a star that is written in it."""
        whole = self._make(Op.UNION, branches)
        if id(whole) not in self._nullable or whole.size > _PROOF_SIZE:
            return None
        stars = [f for branch in branches for f in _factors(branch) if f.op is Op.REPEAT]
        return next((s for s in stars if self._within(whole, s) and self._within(s, whole)), None)

    def _factored(self, branches: list[Regex], depth: int) -> list[Regex] | None:
        """rs + rt = r(s+t) at either end, for the first pair that this makes shorter."""
        for index, one in enumerate(branches):
            for other in branches[index + 1 :]:
                left, right = _factors(one), _factors(other)
                head = _shared(left, right)
                tail = _shared(left[head:][::-1], right[head:][::-1])
                self.budget.spend(1 + head + tail)
                if not head + tail:
                    continue
                middles = [self.times(side[head : len(side) - tail]) for side in (left, right)]
                middle = self.plus(middles, depth)
                joined = self.times([*left[:head], middle, *left[len(left) - tail :]])
                # b + ab is no harder to read than (Λ+a)b.
                margin = 2 * any(branch is LAMBDA for branch in _branches(middle))
                if joined.op is not Op.UNION and joined.size + margin <= one.size + other.size:
                    return [joined if b is one else b for b in branches if b is not other]
        return None

    def _within(self, small: Regex, large: Regex) -> bool:
        """Whether it is proved that every word of `small` is one of `large`."""
        if small is large or small is LAMBDA:
            return small is large or id(large) in self._nullable
        if small.size + large.size > _PROOF_SIZE:
            return False
        key = id(small), id(large)
        if key not in self._proved:
            budget = Budget(_PROOF_STEPS)
            try:
                both = (to_nfa(side, self.alphabet, budget) for side in (large, small))
                found = compare(next(both), next(both), budget)
                self._proved[key] = found.complete and found.wrongly_accepted is None
            except BudgetError:
                self._proved[key] = False
            self.budget.spend(_PROOF_STEPS - budget.left)
        return self._proved[key]


def _branches(regex: Regex) -> tuple[Regex, ...]:
    return () if regex is EMPTY else regex.parts if regex.op is Op.UNION else (regex,)


def _factors(regex: Regex) -> tuple[Regex, ...]:
    return () if regex is LAMBDA else regex.parts if regex.op is Op.CONCATENATION else (regex,)


def _shared(left: Sequence[Regex], right: Sequence[Regex]) -> int:
    pairs = enumerate(zip(left, right, strict=False))
    return next((i for i, (one, other) in pairs if one is not other), min(len(left), len(right)))
