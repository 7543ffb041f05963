"""Explained counterexamples, repairs and descriptions."""

import random
import re

import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from helpers import words
from machines import edited, following, random_graph

from grader import mark
from grader.automata.families import library

CONTAINS_AA = "(a+b)*aa(a+b)*"
ONE_SLIP = "state a b\n-p q p\nq r q\n+r r r"
KINDS = {"fa": None, "nfa": ("a", "b"), "nfa-lambda": ("a", "b", ""), "tg": ("a", "b", "", "ab")}


def said(verdict, kind):
    return [item.text for item in verdict.feedback if item.kind == kind]


@pytest.mark.parametrize(
    ("answer", "says"),
    [
        (ONE_SLIP, 'accepts "aba", but should reject it. It runs p -a-> q -b-> q -a-> r, and r is'),
        (ONE_SLIP, 'It also wrongly accepts "abab", "abba" and "baba".'),
        ("state a b\n-p q -\nq r p\n+r r r", 'It is stuck at the start: no edge from p reads "b"'),
        ("state a b\n-p q p\nq r p\n+r r -", "It runs p -a-> q -a-> r and is stuck"),
        ("state a b\n-p q p\nq p p\n+r r r", "It runs p -a-> q -a-> p, and p is not final."),
        ("start: p\nfinal: r\np -a,b-> p\np -aa-> r", "It can end only in p, as in p -a-> p"),
        ("start: p\nfinal: q\np -Λ-> q\nq -b*aΣ*-> q", "It can run p -Λ-> q, and q is final"),
        ("(a+b)*a(a+b)*a(a+b)*", '(a+b)* gives Λ; a gives "a"; (a+b)* gives "b"; a gives "a";'),
        ("aa + (a+bb)^4(ab+b)*a", "In the branch (a+bb)^4(ab+b)*a it splits like this: (a+bb)^4 g"),
        ("aaΣ* + bb(ab+b)^+ a", 'bb gives "bb"; (ab+b)^+ gives "b"; a gives "a".'),
    ],
)
def test_a_counterexample_is_explained_on_the_students_own_answer(problem, answer, says):
    assert says in " ".join(said(mark(problem(CONTAINS_AA), answer), "counterexample"))


def test_a_star_is_split_into_its_rounds(problem):
    verdict = mark(problem("Λ+a+b+aa+ba+bb"), "(a+b)*")
    assert '(a+b)* gives "a" then "b".' in said(verdict, "counterexample")[0]


@pytest.mark.parametrize(
    ("level", "kinds", "repair"),
    [
        ("none", {"score"}, None),
        ("counterexample", {"score", "counterexample"}, None),
        ("locate", None, "One edit would make the language right: look at the edges leaving q."),
        (
            "fix",
            None,
            "One edit would make the language right: change the edge q -b-> q to q -b-> p.",
        ),
    ],
)
def test_hint_levels_change_the_feedback_and_nothing_else(problem, level, kinds, repair):
    verdict = mark(problem(CONTAINS_AA, f"hints='{level}'"), ONE_SLIP)
    everything = {"score", "counterexample", "description", "relation", "repair"}
    assert {item.kind for item in verdict.feedback} == (kinds or everything)
    assert said(verdict, "repair") == ([repair] if repair else [])
    assert (verdict.score, verdict.wrongly_accepted) == (6.6, "aba")


@pytest.mark.parametrize("kind", KINDS)
def test_applying_a_machines_repair_gives_the_references_language(problem, kind):
    labels, repaired = KINDS[kind], 0
    for seed in range(60):
        dice = random.Random(seed)
        answer = right = random_graph(seed, dice.randint(3, 5), labels)
        slips = 1 + seed % 2
        for _ in range(slips):
            answer = dice.choice(list(edited(answer, labels or ())))
        verdict = mark(problem(right.text(), f"answer='{kind}'\nhints='fix'"), answer.text())
        if verdict.status == "incorrect":
            (advice,) = said(verdict, "repair")
            assert following(answer, advice).language() == right.language()
            assert advice.startswith("One edit") or slips == 2
            repaired += 1
    assert repaired > 20


def test_two_edits_are_proposed_only_where_no_single_one_does(problem):
    seen = set()
    for seed in range(50):
        right, answer = random_graph(seed, 3), random_graph(seed + 1000, 3)
        language = right.language()
        verdict = mark(problem(right.text(), "answer='fa'\nhints='fix'"), answer.text())
        advice = "".join(said(verdict, "repair"))
        if verdict.status == "incorrect" and not advice.startswith("One edit"):
            assert all(other.language() != language for other in edited(answer))
        if advice:
            assert following(answer, advice).language() == language
        seen.add(advice[:3])
    assert seen == {"One", "Two", ""}


@pytest.mark.parametrize(
    ("reference", "answer", "says"),
    [
        ("Λ+Σ*aΣ*", "state a b\n-p q p\n+q q q", "add a state new1 as a copy of p"),
        ("a*", "state a b\n±p p p", "add a state new1 with a loop for each letter"),
    ],
)
def test_a_repair_may_add_a_state(problem, reference, answer, says):
    assert says in said(mark(problem(reference, "answer='fa'\nhints='fix'"), answer), "repair")[0]


def test_a_tg_may_lack_an_edge_with_a_word(problem):
    answer = "start: p\nfinal: q\np -a,b-> p\np -aa-> q\nq -a,b-> q"
    verdict = mark(problem("Σ*(aa+bb)Σ*", "answer='tg'\nhints='fix'"), answer)
    assert said(verdict, "repair")[0].endswith("add the edge p -bb-> q.")


@pytest.mark.parametrize(
    ("reference", "answer", "verb"),
    [
        ("a*ba*", "a*ba", "add a star"),
        ("a*ba", "a*b*a", "drop the star"),
        ("(ab)*bb", "(ab)*ba", "change a letter"),
        ("(a+b)*aab", "(a+b)*ab", "insert a letter"),
        ("(a+b)*ab", "(a+b)*abb", "drop a letter"),
        ("(a+Λ)(ba)*", "a(ba)*", "add Λ"),
        ("Σ*(aa+bb)", "(a+b)*aa", "add a branch"),
        ("a Σ* b + b Σ* a", "a(a+b)*b", "add a branch"),
        ("(ab)*b", "ab*b", "regroup"),
        ("a(a+b)*", "aa+b*", "regroup"),
        ("b(a+bb)a", "ba+bba", "regroup"),
        ("(a+b)*a", "(ab)*a", "make it a choice"),
        (CONTAINS_AA, "(a+b)*aa", "insert a starred part"),
        ("Σ*aΣ^30", "(a+b)*a(a+b)^29", "change how often a part repeats"),
    ],
)
def test_each_kind_of_regex_edit(problem, reference, answer, verb):
    asked = problem(reference, "hints='fix'")
    (advice,) = said(mark(asked, answer), "repair")
    assert f": {verb}, so that" in advice
    assert mark(asked, advice.split(" becomes ")[1]).status == "correct"


def test_locating_marks_the_place_and_keeps_the_fix_back(problem):
    (advice,) = said(mark(problem("(a+b)*aba*"), "(a+b)*aba"), "repair")
    assert advice.endswith("look at the marked part of (a+b)*ab«a»")


def random_regex(dice, leaves):
    if leaves == 1:
        return dice.choice(["a", "b", "a", "b", "a*", "b*"])
    cut = dice.randint(1, leaves - 1)
    shape = dice.choice(["{}{}", "{}{}", "{}{}", "({}|{})", "({}|{})*", "({}{})*"])
    return shape.format(random_regex(dice, cut), random_regex(dice, leaves - cut))


def peer(regex):
    return DFA.from_nfa(NFA.from_regex(regex, input_symbols=set("ab")))


def test_applying_a_regexs_repair_gives_the_references_language(problem):
    repaired = 0
    for seed in range(200):
        dice = random.Random(seed)
        right = random_regex(dice, dice.randint(3, 8))
        at = dice.choice([i for i, symbol in enumerate(right) if symbol in "ab*"])
        slips = [""] if right[at] == "*" else ["a", "b", f"({right[at]}*)", f"({right[at]}a)"]
        answer = right[:at] + dice.choice(slips) + right[at + 1 :]
        verdict = mark(problem(right, "syntax='posix'\nhints='fix'"), answer)
        if verdict.status == "incorrect":
            (advice,) = said(verdict, "repair")
            assert peer(advice.split(" becomes ")[1].replace("Λ", "()")) == peer(right)
            repaired += 1
    assert repaired > 80


@pytest.mark.parametrize(
    ("reference", "answer", "says"),
    [
        ("a", "Σ*abΣ*abΣ*", 'exactly the words that contain "ab" at least twice.'),
        ("a", "aΣ*b", 'exactly the words that begin with "a" and that end in "b".'),
        ("a", "Σ*abaabbΣ*", 'exactly the words that contain "abaabb".'),
        ("a", "(b*ab*ab*a)*b*", "a number of a's that is a multiple of 3."),
        ("a", "Σ*bΣΣ", 'have "b" as their third letter from the end.'),
        ("a", "Λ+Σ*aab", 'end in "aab", and also Λ.'),
        ("a", "ab+ba+Λ", 'accepts only Λ, "ab" and "ba".'),
        ("a", "∅", "accepts no word at all."),
        ("(aab+b)*", "(aab+b)^+", "right except for Λ."),
        ("(aab+b)*", "(aab+b)^+ + a + ba", 'right except for these 3 words: Λ, "a" and "ba".'),
        ("ab*a", "Λ+a b* + bΣ* + ab*aΣΣ*", "exactly the words that should be rejected."),
        ("(aab+b)*", "(baa+b)*", "exactly the right words written backwards."),
        ("(aab+b)*", "(bba+a)*", 'the right words with "a" and "b" exchanged.'),
    ],
)
def test_descriptions(problem, reference, answer, says):
    assert any(
        text.endswith(says) for text in said(mark(problem(reference), answer), "description")
    )


def test_a_bare_subset_is_a_relation_and_a_mix_up_a_misconception(problem):
    verdict = mark(problem("(aab+b)*"), "(aab+bb)*")
    assert not said(verdict, "description")
    assert "subset" in said(verdict, "relation")[0]
    assert "reversal" in said(mark(problem("aΣ*"), "Σ*a"), "misconception")[0]


def copies(part, word):
    return sum(word.startswith(part, at) for at in range(len(word)))


def number(text):
    return {"once": 1, "twice": 2}.get(text) or int(text.split()[0])


def within(bound, limit, count):
    return {"exactly": count == limit, "at least": count >= limit, "at most": count <= limit}[bound]


PLACES = {"second": 2, "third": 3, "fourth": 4, "fifth": 5}
COUNTED = r"(?:(\w)'s|copies of \"(\w+)\"(?: \(overlaps count\))?|letters)"
ENGLISH = {
    r'begin with "(\w+)"': lambda w, x: w.startswith(x),
    r'end in "(\w+)"': lambda w, x: w.endswith(x),
    r'contain "(\w+)"': lambda w, x: x in w,
    r'contain "(\w+)" (exactly|at \w+) (once|twice|\d times).*': (
        lambda w, x, bound, n: within(bound, number(n), copies(x, w))
    ),
    r"have (exactly|at \w+) (\d) letters?": lambda w, bound, n: within(bound, int(n), len(w)),
    r"are empty": lambda w: not w,
    rf"have an (even|odd) number of {COUNTED}": (
        lambda w, parity, x, y: copies(x or y or "", w) % 2 == (parity == "odd")
    ),
    rf"have a number of {COUNTED} that is (not )?(?:(\d) more than )?a multiple of (\d)": (
        lambda w, x, y, no, r, m: (copies(x or y or "", w) % int(m) == int(r or 0)) != bool(no)
    ),
    r'are (zero|one) or more copies of "(\w+)"': (
        lambda w, least, x: re.fullmatch(f"({x}){'*' if least == 'zero' else '+'}", w)
    ),
    r'contain the letters of "(\w+)" in that order.*': lambda w, x: re.search(".*".join(x), w),
    r'have "(\w)" as their (\w+) letter( from the end)?': (
        lambda w, x, place, back: (w[::-1] if back else w)[PLACES[place] - 1 :][:1] == x
    ),
    r'have "(\w)" in every (odd|even) position \(counting from 1\)': (
        lambda w, x, p: set(w[p == "even" :: 2]) <= {x}
    ),
    r'have a letter other than "(\w)" in some (odd|even) position \(counting from 1\)': (
        lambda w, x, p: set(w[p == "even" :: 2]) - {x}
    ),
    r'have some "(\w)" with no "(\w)" right (after|before) it': (
        lambda w, x, y, side: re.search(f"{x}(?!{y})" if side == "after" else f"(?<!{y}){x}", w)
    ),
    r"contain (a|no) double letter": lambda w, a: bool(re.search(r"(.)\1", w)) == (a == "a"),
    r"begin and end with (the same letter|different letters)": (
        lambda w, how: w and (w[0] == w[-1]) == ("same" in how)
    ),
    r"are any number of (.*)": (
        lambda w, order: re.fullmatch("".join(f"{x}*" for x in re.findall(r"(\w)'s", order)), w)
    ),
    r'have "(\w)" right after every "(\w)"': lambda w, y, x: w.count(x) == w.count(x + y),
    r'have "(\w)" right before every "(\w)"': lambda w, y, x: w.count(x) == w.count(y + x),
    r'use only "(\w)" and "(\w)"': lambda w, x, y: set(w) <= {x, y},
    r"are binary numerals for a multiple of (\d).*": lambda w, m: int(w or "0", 2) % int(m) == 0,
}


def meaning(text):
    if plain := re.fullmatch(r"do not (.*)|are not (.*)", text):
        positive = meaning(plain[1] or f"are {plain[2]}")
        return lambda word: not positive(word)
    ((match, rule),) = [(m, f) for p, f in ENGLISH.items() if (m := re.fullmatch(p, text))]
    return lambda word: bool(rule(word, *match.groups()))


@pytest.mark.parametrize(("alphabet", "longest"), [("01", 7), ("abcd", 3), ("a", 9)])
def test_every_family_means_what_its_english_says(alphabet, longest):
    short = list(words(alphabet, longest))
    for family in (side for each in library(alphabet) for side in (each, each.negated())):
        assert not re.match("do not .* every ", family.text)  # "not all", or "none"?
        holds, states = meaning(family.text), {"": 0}
        for word in short[1:]:
            states[word] = family.dfa.table[states[word[:-1]]][alphabet.index(word[-1])]
        assert [w for w in short if holds(w) != (states[w] in family.dfa.finals)] == [], family.text


def test_the_verdict_stays_when_only_the_hints_run_out_of_budget(problem):
    verdict = mark(problem(CONTAINS_AA, "budget=600"), ONE_SLIP)
    assert (verdict.status, verdict.wrongly_accepted) == ("incorrect", "aba")
    assert said(verdict, "counterexample")
    assert "partial credit may be too low" in verdict.flags[0]
