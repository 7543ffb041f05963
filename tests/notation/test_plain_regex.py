"""The short way through the reader must agree with the full one."""

import random

import pytest

from grader.notation import Syntax
from grader.notation.formats.regex.parser import read_regex
from grader.notation.formats.regex.plain import read_plain
from grader.notation.source import Source

PIECES = [*"aaabbb(())**+|? ", "ab", "(a+b)", "(a|b)*", "(a) ", "Λ", "Σ", "∅", "c", "\n", "^", "U"]


@pytest.mark.parametrize("syntax", Syntax)
def test_it_gives_the_same_tree_or_steps_aside(syntax):
    dice, taken = random.Random(1), 0
    for _ in range(20_000):
        text = "".join(dice.choices(PIECES, k=dice.randint(1, 9)))
        if (regex := read_plain(text, "ab", syntax)) is not None:
            source = Source(text, "ab", syntax)
            assert (read_regex(source), source.notes) == (regex, []), text
            taken += 1
    assert taken > 1500
