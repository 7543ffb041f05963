"""The first shortest word of one language outside another, without building sets for both.

This is for the pairs whose product machine is exponential, like two spellings of (a+b)*a(a+b)^30.
Two tests are made, on machines in which the letters of an (a+b) share one state:

- If the second machine can mirror every move of the first, there is no such word.
- Else suffixes are grown from the end. Each gives a pair: a state of the first machine that accepts
  it, and all states of the second that do. A pair is useless beside one with a smaller set, so only
  an antichain is kept. Going backwards lets the word then be spelled forwards, always taking the
  first letter that can still be completed, which is what makes it the alphabetically first.
"""

from contextlib import suppress

from grader.automata.bits import bit_set, image, members, step_cost
from grader.automata.budget import Budget, BudgetError
from grader.automata.nfa import NFA

_Level = list[tuple[int, int]]


def merged(nfa: NFA, budget: Budget) -> NFA:
    """The same language, with one state for each set that a move leads to. The start is 0."""
    cost = step_cost(nfa.width)
    sets, numbers = [nfa.start], {nfa.start: 0}
    moves: list[list[int]] = [[] for _ in nfa.alphabet]
    for states in sets:
        for column, table in enumerate(nfa.moves):
            readers = members(states & nfa.readers[column])
            budget.spend(cost * (2 + 2 * len(readers)))
            for reader in readers:
                if numbers.setdefault(table[reader], len(sets)) == len(sets):
                    sets.append(table[reader])
            moves[column].append(bit_set(numbers[table[reader]] for reader in readers))
    final = bit_set(number for number, states in enumerate(sets) if states & nfa.final)
    readers_of = tuple(bit_set(i for i, targets in enumerate(row) if targets) for row in moves)
    return NFA(nfa.alphabet, len(sets), 1, final, readers_of, tuple(map(tuple, moves)))


def first_outside(inner: NFA, outer: NFA, budget: Budget) -> str | None:
    """The first shortest word that `inner` accepts and `outer` rejects. Both must be `merged`."""
    entering = _entering(inner, budget), _entering(outer, budget)
    with suppress(BudgetError), budget.part(budget.left // 3) as part:
        if _simulates(inner, outer, *entering, part):
            return None
    levels = _levels(inner, outer, *entering, budget)
    if levels is None:
        return None
    word, ours, theirs = "", inner.start, outer.start
    for level in reversed(levels[:-1]):
        for column, letter in enumerate(inner.alphabet):
            budget.spend(len(level) + ours.bit_count() + theirs.bit_count())
            after = inner.step(ours, column), outer.step(theirs, column)
            if _separates(level, *after):
                word, (ours, theirs) = word + letter, after
                break
    return word


def _entering(nfa: NFA, budget: Budget) -> list[list[int]]:
    """For each letter and state, the states that move to it."""
    tables = [[0] * nfa.width for _ in nfa.alphabet]
    for table, moves in zip(tables, nfa.moves, strict=True):
        for state, targets in enumerate(moves):
            budget.spend(step_cost(nfa.width) * (1 + targets.bit_count()))
            for target in members(targets):
                table[target] |= 1 << state
    return tables


def _simulates(
    inner: NFA, outer: NFA, into_inner: list[list[int]], into_outer: list[list[int]], budget: Budget
) -> bool:
    """The greatest simulation: `mirrors[p]` shrinks to the states that can answer all p does."""
    everything = (1 << outer.width) - 1
    mirrors = [outer.final if inner.final >> p & 1 else everything for p in range(inner.width)]
    waiting = (1 << inner.width) - 1
    while waiting and mirrors[0] & 1:
        target = waiting.bit_length() - 1
        waiting ^= 1 << target
        for ours, theirs in zip(into_inner, into_outer, strict=True):
            steps = 1 + mirrors[target].bit_count() + ours[target].bit_count()
            budget.spend(step_cost(outer.width) * steps)
            able = image(mirrors[target], theirs)
            for source in members(ours[target]):
                if mirrors[source] & ~able:
                    mirrors[source] &= able
                    waiting |= 1 << source
    return bool(mirrors[0] & 1)


def _levels(
    inner: NFA, outer: NFA, into_inner: list[list[int]], into_outer: list[list[int]], budget: Budget
) -> list[_Level] | None:
    """The useful pairs for each length of suffix, up to the first that is a whole word."""
    cost = step_cost(outer.width)
    levels = [[(state, outer.final) for state in members(inner.final)]]
    smallest: list[list[int]] = [[] for _ in range(inner.width)]
    for state, states in levels[0]:
        smallest[state].append(states)
    while not _separates(levels[-1], inner.start, outer.start):
        found = []
        for state, states in levels[-1]:
            for ours, theirs in zip(into_inner, into_outer, strict=True):
                if ours[state]:
                    budget.spend(cost * (1 + states.bit_count() + 4 * ours[state].bit_count()))
                    before = image(states, theirs)
                    found += [(source, before) for source in members(ours[state])]
        level = []
        for state, states in sorted(found, key=lambda pair: pair[1].bit_count()):
            chain, rest = smallest[state], ~states
            budget.spend(cost * (1 + len(chain) // 3))
            if all(map(rest.__and__, chain)):
                chain.append(states)
                level.append((state, states))
        if not level:
            return None
        levels.append(level)
    return levels


def _separates(level: _Level, ours: int, theirs: int) -> bool:
    return any(ours >> state & 1 and not theirs & states for state, states in level)
