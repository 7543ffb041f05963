import random
from dataclasses import replace

import pytest
from randomly import same_language, some_machine, some_regex

from grader.automata import Edge
from grader.automata.regex import repeat, word
from grader.notation import Syntax, read, write_edges, write_jflap, write_regex, write_table

SIGNS = "ab01+*|()[]{}^?.,;:=-<>#/\\$&!\"'`~_ΛλΣ∅∪·→±δUuQqe"
NAMES = [
    *["q0", "Q0", "1", "a", "b", "start", "final", "states", "F", "S", "d", "T", "delta", "or"],
    *["and", "none", "on", "even a's", "", "-", "+x", "{p,q}", "{q,p}", "p", "q", "(p,q)", "∅"],
    *["λ", "Λ", "φ", "q₀", "x->y", "<b>&", "a#1", "_", "q0'", "état", "input", "table", "Σ"],
]


def alphabets(rng, count):
    for _ in range(count):
        yield "".join(sorted(rng.sample(rng.choice([SIGNS, "ab01"]), rng.randint(1, 4))))


@pytest.mark.parametrize(
    ("text", "syntax"),
    [
        ("a(aa)* + a*b((a+b)a*b)*(Λ+(a+b)(aa)*)", "textbook"),
        ("(a^+)*Σb^3 + ∅", "textbook"),
        ("(a|b+)?[ab]{2,3}.[^a]|Λ", "posix"),
    ],
)
def test_a_regex_is_written_as_people_write_it(text, syntax):
    assert write_regex(read(text, "ab", Syntax(syntax)).description, "ab", Syntax(syntax)) == text


@pytest.mark.parametrize("syntax", Syntax)
def test_regexes_read_back_over_any_alphabet(syntax):
    rng = random.Random(1)
    for alphabet in alphabets(rng, 600):
        regex = some_regex(rng, alphabet)
        text = write_regex(regex, alphabet, syntax)
        assert same_language(regex, read(text, alphabet, syntax).description, alphabet), text


def test_a_deep_regex_is_written():
    regex = word("a")
    for _ in range(3000):
        regex = repeat(regex, 0, None)
    assert read(write_regex(regex, "a"), "a", Syntax.TEXTBOOK).description == regex


def to_jflap(machine):
    return write_jflap(machine, [(0, 0)] * len(machine.names))


@pytest.mark.parametrize("writer", [write_table, write_edges, to_jflap])
def test_machines_read_back_with_any_names_and_letters(writer):
    rng = random.Random(2)
    for alphabet in alphabets(rng, 500):
        names = rng.sample(rng.choice([NAMES, ["{p,q}", "{p}", "∅", "(q,p)"]]), rng.randint(1, 4))
        lengths = rng.choice([None, (0, 1, 1), (0, 1, 2, 3)])
        machine = some_machine(rng, names, alphabet, lengths, 1 if writer is to_jflap else 2)
        if writer is not to_jflap and rng.random() < 0.2:
            machine = replace(machine, edges=(Edge(0, some_regex(rng, alphabet, 2), 0),))
        text = writer(machine)
        back = read(text, alphabet, Syntax.TEXTBOOK).description
        assert len(back.names) == len(names), text
        assert same_language(machine, back, alphabet), text
