"""Fresh exercises. Each is drawn at random, and drawn again until it is worth doing by hand."""

import json
import random
from collections.abc import Sequence
from dataclasses import replace

from grader.automata import (
    DFA,
    Budget,
    BudgetError,
    Description,
    Edge,
    Kind,
    Machine,
    Regex,
    minimal_fa,
    minimise,
    to_nfa,
)
from grader.automata import regex as rx
from grader.automata.boolean import combine, complement
from grader.automata.constructions.nfas import reachable
from grader.automata.constructions.rules import lambda_closures, lambda_steps
from grader.automata.counting import first_words
from grader.automata.drawn import as_machine
from grader.automata.families import library
from grader.automata.simplify import Simplifier
from grader.notation import Syntax, write_edges, write_regex, write_table
from grader.problems.construction import CONSTRUCTIONS, make_construction
from grader.problems.errors import ProblemSetError
from grader.problems.solution import Solver

_TRIES = 3000
_STEPS = 1_000_000
_Keys = dict[str, str]  # each key of a problem, and its value as TOML


def generate(kinds: Sequence[str], *, count: int, size: int, alphabet: str, seed: int) -> str:
    """A problem set with `count` problems of each kind. Equal arguments give equal text."""
    lines = ["format = 1", f'title = "Exercises, seed {seed}"', f"alphabet = {_toml(alphabet)}"]
    lines.append("points = 10")
    number = 0
    for kind in dict.fromkeys(kinds):
        # A generator for each kind, so that asking for more kinds leaves the others as they were.
        maker = _Maker(random.Random(f"{seed} {kind}"), size, alphabet)
        for _ in range(count):
            number += 1
            lines += ["", "[[problem]]", f'id = "q{number}"']
            lines += [f"{key} = {value}" for key, value in maker.problem(kind).items()]
    return "\n".join(lines)


def _toml(text: str) -> str:
    if "\n" in text and "'''" not in text:
        return f"'''\n{text}\n'''"
    return json.dumps(text, ensure_ascii=False)


class _Maker:
    def __init__(self, rng: random.Random, size: int, alphabet: str) -> None:
        self.rng, self.size, self.alphabet = rng, size, alphabet
        self.seen: set[DFA] = set()
        self.budget = Budget(_STEPS)

    def problem(self, kind: str) -> _Keys:
        for _ in range(_TRIES):
            self.budget = Budget(_STEPS)
            try:
                keys = self.description() if kind == "describe" else self.construction(kind)
            except BudgetError:
                continue
            if keys:
                return keys
        raise ProblemSetError(
            f"no further {kind} problem of size {self.size} was found over this alphabet. "
            "Try another --size, or a smaller --count."
        )

    def language(self, description: Description) -> DFA:
        nfa = to_nfa(description, self.alphabet, self.budget)
        return minimal_fa(nfa, self.budget)

    def is_new(self, language: DFA) -> bool:
        """No language is asked for twice, and none with so few words that listing them will do."""
        few = min(
            len(first_words(side, 4, self.budget)) for side in (language, complement(language))
        )
        fresh = few == 4 and language not in self.seen
        self.seen.add(language)
        return fresh

    def description(self) -> _Keys | None:
        rng, known = self.rng, library(self.alphabet)
        chosen = rng.sample(known, rng.choice((1, 2)))
        parts = [part.negated() if rng.random() < 0.25 else part for part in chosen]
        alone = [minimise(part.dfa, self.budget) for part in parts]
        language, text = alone[0], parts[0].text
        if parts[1:]:
            word, rule = rng.choice((("and", bool.__and__), ("or", bool.__or__)))
            language = minimise(combine(alone[0], alone[1], rule, self.budget), self.budget)
            text += f", {word} that {parts[1].text}"
        if len(language.table) != self.size or (parts[1:] and language in alone):
            return None
        if not self.is_new(language):
            return None
        answer, task = rng.choice((("fa", "Build an FA"), ("regex", "Write a regular expression")))
        keys = {"prompt": _toml(f"{task} for the words that {text}."), "answer": _toml(answer)}
        keys["reference"] = _toml(write_table(as_machine(language)))
        for key, side in (("accepts", language), ("rejects", complement(language))):
            keys[key] = f"[{', '.join(map(_toml, first_words(side, 4, self.budget)[::3]))}]"
        return keys

    def construction(self, name: str) -> _Keys | None:
        given = self.givens(name)
        if not all(self.is_sound(name, description) for description in given):
            return None
        order = []
        if name == "eliminate" and isinstance(given[0], Machine):
            order = self.rng.sample(given[0].names, self.size)
        made = make_construction(name, given, order)
        result = Solver(self.alphabet, Syntax.TEXTBOOK, self.budget).solve(made).result
        language = self.language(result)
        if isinstance(result, Regex):
            fair = 2 * self.size <= result.size <= 3 * self.size**2 * len(self.alphabet)
        else:
            least = self.size + (name not in ("minimize", "lambda-closure"))
            fair = least <= len(result.names) <= self.size**2 + 2
        changes = len(given) == 2 or name == "closure"
        if not fair or (changes and language in map(self.language, given)):
            return None
        if not self.is_new(language):
            return None
        keys = {"construction": _toml(name)}
        keys["given"] = f"[{', '.join(_toml(self.written(one)) for one in given)}]"
        return keys | ({"order": json.dumps(order)} if order else {})

    def written(self, given: Description) -> str:
        if isinstance(given, Regex):
            return write_regex(given, self.alphabet)
        return write_table(given) if given.kind is Kind.FA else write_edges(given)

    def givens(self, name: str) -> list[Description]:
        if name == "regex-to-fa":
            return [Simplifier(self.alphabet, self.budget).simplify(self.regex())]
        if name == "minimize":
            return [self.with_twins(self.fa("q"))]
        if name in ("subset", "lambda-closure"):
            return [self.nfa("q", self.rng.randint(0, 2) if name == "subset" else self.size)]
        if name == "nfa-union":
            return [self.nfa("x", 0), self.nfa("y", 0)]
        if name in ("eliminate", "rijk"):
            return [self.fa("")]
        return [self.fa(stem) for stem in "xy"[: CONSTRUCTIONS[name].givens]]

    def is_sound(self, name: str, given: Description) -> bool:
        """Whether a given has no idle part, and calls for the construction."""
        if isinstance(given, Regex):
            stars = any(node.op is rx.Op.REPEAT for node in given.nodes())
            return stars and sum(bool(node.letters) for node in given.nodes()) > self.size
        if len(reachable(given)) < len(given.names):
            return False
        if name == "lambda-closure":
            return self.size < 3 or lambda_closures(given, self.budget) != lambda_steps(given)
        if name == "subset":
            return bool(given.choices()) or given.kind is Kind.NFA_LAMBDA
        return len(self.language(given).table) >= self.size

    def machine(self, stem: str, edges: list[Edge]) -> Machine:
        names = tuple(f"{stem}{state + 1}" for state in range(self.size))
        finals = self.rng.sample(range(self.size), self.rng.randint(1, self.size // 2))
        unique = tuple(dict.fromkeys(edges))
        return Machine(self.alphabet, names, frozenset({0}), frozenset(finals), unique)

    def fa(self, stem: str) -> Machine:
        cells = [(state, letter) for state in range(self.size) for letter in self.alphabet]
        return self.machine(stem, [Edge(p, x, self.rng.randrange(self.size)) for p, x in cells])

    def nfa(self, stem: str, silent: int) -> Machine:
        rng, states = self.rng, range(self.size)
        letters = rng.choices(self.alphabet, k=self.size * len(self.alphabet) - silent // 2)
        edges = [Edge(rng.choice(states), letter, rng.choice(states)) for letter in letters]
        ends = (rng.sample(states, 2) for _ in range(silent))
        return self.machine(stem, edges + [Edge(source, "", target) for source, target in ends])

    def with_twins(self, machine: Machine) -> Machine:
        """The machine with some states doubled, in an order that hides which."""
        rng = self.rng
        doubled = [*range(1, self.size), *rng.choices(range(self.size), k=1 + self.size // 2)]
        old = [0, *rng.sample(doubled, len(doubled))]
        copies = [[new for new, q in enumerate(old) if q == state] for state in range(self.size)]
        edges = tuple(
            Edge(new, label, rng.choice(copies[target]))
            for new, state in enumerate(old)
            for source, label, target in machine.edges
            if source == state
        )
        names = tuple(f"q{new + 1}" for new in range(len(old)))
        finals = frozenset(new for new, state in enumerate(old) if state in machine.finals)
        return replace(machine, names=names, finals=finals, edges=edges)

    def regex(self) -> Regex:
        rng = self.rng
        parts = [rx.word(letter) for letter in rng.choices(self.alphabet, k=self.size + 1)]
        while len(parts) > 1:
            place = rng.randrange(len(parts) - 1)
            joined = rng.choice((rx.union, rx.concatenation))(parts[place : place + 2])
            parts[place : place + 2] = [
                rx.repeat(joined, 0, None) if rng.random() < 0.4 else joined
            ]
        return parts[0]
