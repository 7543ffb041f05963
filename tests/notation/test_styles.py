"""What is written in a style reads back, and users' own text is left alone."""

import random
from dataclasses import replace

import pytest
from randomly import same_language, some_machine, some_regex

from grader import parse
from grader.automata import Edge
from grader.notation import Syntax, find_answer, read, write_edges, write_regex, write_table
from grader.notation.formats.dot.writer import write_dot
from grader.notation.style import Style
from grader.notation.wording import say

OTHER_STYLES = [Style.SIPSER, Style.HOPCROFT]
SIGNS = "ab01+*|()-ΛλεΣ∅∪→±e"
NAMES = ["q0", "q1", "1", "a", "p", "accept", "start", "FA", "qΛ", "ε", "Λ", "{p,q}"]
MACHINE = "start: p\nfinal: p q\np -a-> q\nq -b,Λ-> r"


def alphabets(rng, count):
    for _ in range(count):
        yield "".join(sorted(rng.sample(rng.choice([SIGNS, "ab01"]), rng.randint(1, 3))))


@pytest.mark.parametrize(
    ("style", "syntax", "text"),
    [
        ("cohen", "textbook", "(a+b)*a + Λ"),
        ("sipser", "textbook", "(a ∪ b)*a ∪ ε"),
        ("hopcroft", "textbook", "(a+b)*a + ε"),
        ("sipser", "posix", "(a|b)*a|ε"),
    ],
)
def test_a_regex_has_its_styles_signs(style, syntax, text):
    with Style(style).applied():
        assert write_regex(parse("(a+b)*a+Λ", alphabet="ab"), "ab", Syntax(syntax)) == text


def test_a_machine_has_its_styles_marks_only_within_the_block():
    machine = parse(MACHINE, alphabet="ab")
    with Style.SIPSER.applied():
        assert write_edges(machine) == "start: p\naccept: p q\np -a-> q\nq -b,ε-> r"
        assert write_table(machine).split("\n") == [
            "state  a  b  ε",
            "→*p    q  -  -",
            " *q    -  r  r",
            "  r    -  -  -",
        ]
    assert write_edges(machine) == MACHINE


@pytest.mark.parametrize("style", OTHER_STYLES)
def test_regexes_read_back_over_any_alphabet(style):
    rng = random.Random(1)
    for alphabet in alphabets(rng, 200):
        regex, syntax = some_regex(rng, alphabet), rng.choice(list(Syntax))
        with style.applied():
            text = write_regex(regex, alphabet, syntax)
        assert same_language(regex, read(text, alphabet, syntax).description, alphabet), text


@pytest.mark.parametrize("style", OTHER_STYLES)
@pytest.mark.parametrize("writer", [write_table, write_edges, write_dot])
def test_machines_read_back_alone_and_as_homework(writer, style):
    rng = random.Random(2)
    for alphabet in alphabets(rng, 80):
        names = rng.sample(NAMES[:-3] if writer is write_dot else NAMES, rng.randint(1, 4))
        machine = some_machine(rng, names, alphabet, rng.choice([None, (0, 1, 1), (0, 1, 2)]))
        # In every style, a letter → before a + in a label passes for an arrow and a mark.
        if rng.random() < 0.2 and "→" not in alphabet:
            machine = replace(machine, edges=(Edge(0, some_regex(rng, alphabet, 2), 0),))
        with style.applied():
            text = writer(machine)
        for reading in (
            read(text, alphabet, Syntax.TEXTBOOK),
            find_answer(text, alphabet, Syntax.TEXTBOOK, True),
        ):
            assert same_language(machine, reading.description, alphabet), text


@pytest.mark.parametrize(
    ("cohen", "sipser", "hopcroft"),
    [
        ("An FA is not an NFA-Λ.", "A DFA is not an NFA.", "A DFA is not an ε-NFA."),
        ("Λ-edges lead to a final state.", "ε-edges lead to an accept state.", None),
        ("q is not final, so add Λ.", "q is not accepting, so add ε.", None),
        ("Give a final answer.", "Give a final answer.", None),
        ("Write (r + Λ).", "Write (r ∪ ε).", None),
    ],
)
def test_terms_are_turned_once(cohen, sipser, hopcroft):
    expected = [cohen, sipser, hopcroft or cohen.replace("Λ", "ε")]
    for style, text in zip(Style, expected, strict=True):
        with style.applied():
            assert say(cohen) == say(text) == text


@pytest.mark.parametrize(
    ("theirs", "cohen", "sipser"),
    [
        ({"names": ["FA"]}, "An FA cannot leave FA.", "A DFA cannot leave FA."),
        ({"names": ["final"]}, "So final is not final.", "So final is not accepting."),
        ({"alphabet": "Λa"}, "No Λ-edge reads Λ.", "No ε-edge reads Λ."),
        ({"alphabet": "εa"}, "No Λ-edge reads ε.", "No λ-edge reads ε."),
        ({"typed": "my FA is Λ"}, '"my FA is…" is no FA.', '"my FA is…" is no DFA.'),
    ],
)
def test_what_users_wrote_stays(theirs, cohen, sipser):
    with Style.SIPSER.applied():
        assert say(cohen, **theirs) == sipser


@pytest.mark.parametrize("name", ["q0", "A", "{1,2}"])
def test_the_example_of_a_start_mark_is_turned_whatever_the_states_name(name):
    with Style.SIPSER.applied():
        said = say(f"Put a - before its name, as in -{name}.")
    assert said == f"Put → or -> before its name, as in →{name}."
