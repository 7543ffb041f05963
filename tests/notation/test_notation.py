import re
import tomllib

import pytest
from helpers import ROOT, accepts, jff, words
from hypothesis import given, settings
from hypothesis import strategies as st

from grader import NotationError, SizeError, compare, mark, parse


def cases(name):
    return tomllib.loads((ROOT / "tests/cases" / name).read_text(encoding="utf-8"))["case"]


def options(case):
    return {"alphabet": case.get("alphabet", "ab"), "syntax": case.get("syntax", "textbook")}


SPELLINGS = [(case, text) for case in cases("spellings.toml") for text in case["texts"]]


@pytest.mark.parametrize(("case", "text"), SPELLINGS, ids=[text for _, text in SPELLINGS])
def test_every_spelling_has_its_language(case, text):
    alphabet = options(case)["alphabet"]
    description = parse(text, **options(case))
    for word in words(alphabet, 4 if len(alphabet) < 4 else 3):
        assert accepts(description, word, alphabet) == bool(re.fullmatch(case["means"], word)), word


@pytest.mark.parametrize("case", cases("errors.toml"), ids=lambda case: case["text"])
def test_errors_give_the_place_and_the_cause(case):
    with pytest.raises(NotationError) as caught:
        parse(case["text"], **options(case))
    error = caught.value
    assert case["says"] in error.message
    assert [error.place.line, error.place.column] == case["at"]


def test_the_caret_stands_under_the_place_in_a_long_line():
    with pytest.raises(NotationError) as caught:
        parse("a" * 200 + "c" + "b" * 200, alphabet="ab")
    line, caret = caught.value.place.excerpt.split("\n")
    assert line[caret.index("^")] == "c"
    assert len(line) < 80


@pytest.mark.parametrize(
    ("one", "other", "equivalent"),
    [
        ("(0+1)*", "(0 U 1)*", True),
        ("a+Λ", "a+eps", True),
        ("steps", "st", False),
        ("e+p+s+Λ", "e+p+s+eps", False),
        ("Σ*", "(a+b)*", True),
        ("#a#", "# a #", True),
        ("Λ", "∅*", True),
        ("Σ*", "state a b\n±p p -", False),
        ("(a+b)*b", "Q a b\n-x x y\n+y x y", True),
        ("(a+b)*b", "a b\n-x x y\n+y x y", True),
        ("ab", "start: p\nfinal: r\np -a-> q\nq -b-> r", True),
        ("ab", "p -a-> q\nq -b-> r\nstart: p\nfinal: r", True),
        ("ab", "start p\nfinal r\np -a-> q\nq -b-> r", True),
    ],
)
def test_without_an_alphabet_the_letters_of_both_are_used(one, other, equivalent):
    assert compare(one, other).equivalent == equivalent


@pytest.mark.parametrize("wrapped", [True, False])
@pytest.mark.parametrize(
    ("label", "alphabet", "means"),
    [
        ("a", "ab", "a"),
        ("", "ab", "Λ"),
        ("ab", "ab", "ab"),
        ("a,b", "ab", "a+b"),
        (" a , b ", "ab", "a+b"),
        ("a,λ", "ab", "a+Λ"),
        ("a ", "ab", "a"),
        ("&#955;", "ab", "Λ"),
        ("a,b", "ab,", "a,b"),
        ("[1-3]", "01234", "1+2+3"),
        ("&lt;", "a<", "<"),
    ],
)
def test_jflap_labels(label, alphabet, means, wrapped):
    machine = jff([(0, label, 1)], finals=[1], wrapped=wrapped)
    assert compare(means, machine, alphabet=alphabet).equivalent


def test_a_mended_jflap_label_gets_a_note(problem):
    verdict = mark(problem("a+b"), jff([(0, "a, b", 1)], finals=[1]))
    assert verdict.status == "correct"
    assert [item.kind for item in verdict.feedback] == ["note"]
    assert '"a, b" was read as a or b' in verdict.feedback[0].text


def test_a_jflap_regex_has_jflaps_syntax_in_a_posix_set():
    text = "<structure><type>re</type><expression>a+!+λb</expression></structure>"
    assert compare("a?|b", text, alphabet="ab", syntax="posix").equivalent


def test_jflap_states_with_one_name_stay_apart():
    machine = jff([(0, "a", 1)], finals=[1]).replace('name="q1"', 'name="q0"')
    assert compare("a", machine).equivalent


@pytest.mark.parametrize(
    ("text", "says"),
    [
        (jff([(0, "a", 1)], starts=[]), "no start state"),
        (jff([], starts=[]), "no states"),
        (jff([(0, "c", 1)]), "c is not in the alphabet"),
        (jff([(0, "a+b", 1)]), "cannot hold a regex"),
        (jff([(0, "a", 1)]).replace("<to>1", "<to>7"), "edge to q7, but there is no state q7"),
    ],
)
def test_jflap_errors(text, says):
    with pytest.raises(NotationError, match=says):
        parse(text, alphabet="ab")


@pytest.mark.parametrize(
    "text",
    ["(" * 4000 + "a" + ")" * 4000 + "*", "(" * 4000 + "a" + ")*" * 4000, "a" + "*" * 9000],
    ids=["parentheses", "starred groups", "stars"],
)
def test_depth_needs_no_recursion(text):
    assert compare("a*", text).equivalent
    assert len({parse(text), parse(text)}) == 1


@pytest.mark.parametrize(
    ("text", "limit"),
    [
        ("(" * 100_000, 5_000),
        ("((a^1000)^1000)^1000", 20_000),
        ("a^" + "9" * 5000, 10_000),
        ("a+" * 100_000, 20_000),
        ("a" * 1_000_001, 1_000_000),
        ("start: 0\n" + "".join(f"{n} -a-> {n + 1}\n" for n in range(5000)), 5_000),
        ("a\n-" + "{" * 5000 + "p" + "}" * 5000 + " -", 2_000),
        ("a\n-p " + "p," * 20_000, 30_000),
        ("start: p\n" + "p -(a+b)^999-> ∅\n" * 10, 20_000),
    ],
    ids=range(9),
)
def test_size_limits_are_named(text, limit):
    with pytest.raises(SizeError, match=f"limit of {limit:,}") as caught:
        parse(text, alphabet="ab")
    assert caught.value.limit == limit


@settings(max_examples=600)
@given(st.data())
def test_a_damaged_answer_raises_only_a_plain_notation_error(data):
    case, text = data.draw(st.sampled_from(SPELLINGS))
    for _ in range(data.draw(st.integers(1, 3))):
        at = data.draw(st.integers(0, len(text)))
        piece = data.draw(st.sampled_from(["", *'()[]{}^$\\,|+*-:=>"\n\t 1Λ∅?']))
        text = text[:at] + piece + text[at + data.draw(st.integers(0, 2)) :]
    try:
        message = repr(compare(text, text, **options(case)).equivalent)
    except NotationError as error:
        message = error.message
    assert message == "True" or message.endswith((".", "?"))
    assert not re.search(r"\$END|ATOM|REPEAT|_OPEN|NAME|ARROW|Token|Unexpected", message)
