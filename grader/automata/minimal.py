"""The canonical form of a language: its minimal FA, with the states numbered by the crawl."""

from grader.automata.budget import Budget
from grader.automata.dfa import DFA, crawl, determinise
from grader.automata.nfa import NFA


def minimal_fa(nfa: NFA, budget: Budget) -> DFA:
    """Determinise and minimise, which gives a language's canonical form."""
    return minimise(determinise(nfa, budget), budget)


def minimise(dfa: DFA, budget: Budget) -> DFA:
    """Merge the states that no word tells apart.

    Over one alphabet, equal languages give equal values, so the result can serve as a key.

    Hopcroft's refinement: O(n log n) steps per letter.
    """
    class_of = _classes(dfa, budget)
    member = {number: state for state, number in enumerate(class_of)}
    return crawl(
        dfa.alphabet,
        class_of[0],
        lambda number, column: class_of[dfa.table[member[number]][column]],
        lambda number: member[number] in dfa.finals,
        budget,
    )[0]


def _classes(dfa: DFA, budget: Budget) -> list[int]:
    states = range(len(dfa.table))
    entering: list[list[list[int]]] = [[[] for _ in states] for _ in dfa.alphabet]
    for state, row in enumerate(dfa.table):
        for column, target in enumerate(row):
            entering[column][target].append(state)

    class_of = [int(state in dfa.finals) for state in states]
    classes = [set(states) - dfa.finals, set(dfa.finals)]
    waiting = [1]
    while waiting:
        splitter = list(classes[waiting.pop()])
        for sources in entering:
            touched: dict[int, set[int]] = {}
            for target in splitter:
                for state in sources[target]:
                    touched.setdefault(class_of[state], set()).add(state)
            budget.spend(len(splitter) + sum(map(len, touched.values())))
            for number, inside in sorted(touched.items()):
                whole = classes[number]
                if len(inside) == len(whole):
                    continue
                # Only the smaller half moves and waits, which is what makes it n log n.
                smaller = inside if 2 * len(inside) <= len(whole) else whole - inside
                whole -= smaller
                for state in smaller:
                    class_of[state] = len(classes)
                waiting.append(len(classes))
                classes.append(smaller)
    return class_of
