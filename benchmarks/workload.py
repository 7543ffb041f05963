"""Seeded, invented answers: a right answer in one of many spellings, often with a slip or two.

Regexes are in the syntax that both graders read. A tree is a letter, or (operator, *parts).
"""

import csv
import random
from typing import NamedTuple

from automata.fa.dfa import DFA
from automata.fa.nfa import NFA

ANY = ("|", "a", "b")
ALL = ("*", ANY)
A, B = ("*", "a"), ("*", "b")
DOUBLE, MIXED = ("|", (".", "a", "a"), (".", "b", "b")), ("|", (".", "a", "b"), (".", "b", "a"))
REFERENCES = [
    (".", ALL, "a", "a", ALL),
    (".", ALL, "a", ANY, ANY),
    (".", B, ("*", (".", "a", B, "a", B))),
    ("|", (".", "a", ALL, "b"), (".", "b", ALL, "a")),
    (".", ("*", ("|", "b", (".", "a", "b"))), ("?", "a")),
    ("*", ("|", DOUBLE, (".", MIXED, ("*", DOUBLE), MIXED))),
    (".", ANY, ("*", (".", ANY, ANY))),
    (".", B, "a", B, "a", B, ("?", "a"), B),
    (".", ALL, DOUBLE, ALL),
    (".", A, ("*", (".", "b", ("+", "b"), A)), ("?", "b")),
]
SHARE_WITH_SLIPS = 0.45


class Table(NamedTuple):
    """An FA whose start is state 0."""

    rows: tuple[tuple[int, ...], ...]
    finals: frozenset[int]
    prefix: str = "q"

    def __str__(self):
        lines = ["state a b"]
        for state, row in enumerate(self.rows):
            marks = "-" * (state == 0) + "+" * (state in self.finals)
            lines.append(marks + " ".join(f"{self.prefix}{n}" for n in (state, *row)))
        return "\n".join(lines)


def written(tree, inside="|"):
    if isinstance(tree, str):
        return tree
    operator, *parts = tree
    if operator in "*+?":
        text = written(parts[0], "*") + operator
        return f"({text})" if inside == "*" else text
    text = ("|" if operator == "|" else "").join(written(part, operator) for part in parts)
    return text if inside in ("|", operator) else f"({text})"


def _somewhere(tree, change, dice):
    if isinstance(tree, str) or dice.random() < 0.3:
        return change(tree, dice)
    at = dice.randrange(1, len(tree))
    return (*tree[:at], _somewhere(tree[at], change, dice), *tree[at + 1 :])


def _respelled(tree, dice):
    if isinstance(tree, str):
        return ("|", tree, tree) if dice.random() < 0.1 else tree
    operator, *parts = tree
    first = parts[0]
    if operator == "|":
        return ("|", *dice.sample(parts, len(parts)))
    if operator == "+":
        return dice.choice([(".", first, ("*", first)), (".", ("*", first), first)])
    if operator == "*":
        options = [("?", ("+", first)), ("*", ("?", first)), (".", tree, ("?", first))]
        if first[0] == "|":
            stars = [("*", part) for part in first[1:]]
            options += [("*", (".", *stars)), ("*", ("|", *stars))] * 2
        return dice.choice(options)
    if operator == "." and parts[-1][0] == "|":
        return ("|", *((".", *parts[:-1], branch) for branch in parts[-1][1:]))
    return tree


def _slipped(tree, dice):
    letter = dice.choice("ab")
    if isinstance(tree, str):
        return dice.choice([letter, ("*", tree), (".", tree, letter), ANY])
    if tree[0] in "*+?":
        return dice.choice([tree[1], ("+", tree[1]), ("*", tree[1]), ("*", letter)])
    at = dice.randrange(1, len(tree))
    dropped = (*tree[:at], *tree[at + 1 :]) if len(tree) > 3 else tree[3 - at] if tree[2:] else tree
    return dice.choice([dropped, (*tree[:at], letter, *tree[at:]), ("*", tree)])


def regex_answer(problem, dice):
    tree = REFERENCES[problem]
    for _ in range(dice.randint(0, 3)):
        tree = _somewhere(tree, _respelled, dice)
    for _ in range(dice.choice([1, 1, 2, 3]) * (dice.random() < SHARE_WITH_SLIPS)):
        tree = _somewhere(tree, _slipped, dice)
    return written(tree)


def minimal_table(problem):
    nfa = NFA.from_regex(written(REFERENCES[problem]), input_symbols=set("ab"))
    dfa = DFA.from_nfa(nfa).to_complete()
    order = [dfa.initial_state]
    for state in order:
        order += [q for q in dict.fromkeys(map(dfa.transitions[state].get, "ab")) if q not in order]
    rows = tuple(tuple(order.index(dfa.transitions[state][x]) for x in "ab") for state in order)
    return Table(rows, frozenset(map(order.index, dfa.final_states)))


def table_answer(right, dice):
    rows, finals = [list(row) for row in right.rows], set(right.finals)
    for _ in range(dice.randint(0, 2)):  # a state that was not needed
        row, column = dice.choice(rows), dice.randrange(2)
        finals |= {len(rows)} if row[column] in finals else set()
        rows.append(rows[row[column]].copy())
        row[column] = len(rows) - 1
    for _ in range(dice.choice([1, 1, 2, 3]) * (dice.random() < SHARE_WITH_SLIPS)):
        if dice.random() < 0.25:
            finals ^= {dice.randrange(len(rows))}
        else:
            dice.choice(rows)[dice.randrange(2)] = dice.randrange(len(rows))
    return Table(tuple(map(tuple, rows)), frozenset(finals), dice.choice("qqqsxp"))


def distinct_pairs(count, seed=1):
    """Each is a problem's index and a regex."""
    dice, pairs = random.Random(seed), {}
    while len(pairs) < count:
        problem = dice.randrange(len(REFERENCES))
        pairs[problem, regex_answer(problem, dice)] = None
    return list(pairs)


def unrelated_pairs(count, seed=3):
    """The same, but each regex is drawn at random, so that few share a group."""
    dice, pairs = random.Random(seed), {}

    def tree(leaves):
        if leaves == 1:
            return dice.choice(["a", "b", "a", "b", A, B])
        cut = dice.randint(1, leaves - 1)
        joined = (dice.choice("..|"), tree(cut), tree(leaves - cut))
        return ("*", joined) if dice.random() < 0.25 else joined

    while len(pairs) < count:
        pairs[dice.randrange(len(REFERENCES)), written(tree(dice.randint(6, 13)))] = None
    return list(pairs)


def class_answers(students, tables=0, seed=2):
    """Ten answers for each student, of which the last `tables` are FAs."""
    dice = random.Random(seed)
    right = {problem: minimal_table(problem) for problem in range(10 - tables, 10)}
    return [
        (p, table_answer(right[p], dice) if p in right else regex_answer(p, dice))
        for _ in range(students)
        for p in range(10)
    ]


def write_class(folder, answers):
    """A set and a sheet. The n-th answer to a problem is the n-th student's."""
    lines = ['title = "Benchmark"', 'alphabet = "ab"', 'syntax = "posix"', "points = 10"]
    for number, tree in enumerate(REFERENCES):
        lines += ["[[problem]]", f'id = "q{number}"', f'reference = "{written(tree)}"']
    (folder / "set.toml").write_text("\n".join(lines), encoding="utf-8")
    counts = [0] * len(REFERENCES)
    with open(folder / "class.csv", "w", newline="", encoding="utf-8") as file:
        sheet = csv.writer(file)
        sheet.writerow(["student", "problem", "answer"])
        for problem, answer in answers:
            counts[problem] += 1
            sheet.writerow([f"s{counts[problem]:05}", f"q{problem}", answer])
