"""The promises that partial credit keeps."""

import random
from fractions import Fraction

import pytest
from helpers import jff, words
from machines import Graph, edited, random_graph

from grader import mark

REFERENCES = ["abb", "Σ*aaΣ*", "a*", "ΣΣ*", "Λ", "Σ*", "∅", "(ΣΣ)*", "Λ+a", "Σ*aΣ^30", "Σ^3Σ*"]


@pytest.mark.parametrize(
    "answer",
    [
        *("∅", "Λ", "(a+b)*", "(a+b)*(aa)*(a+b)*", "a∅bb", "(a+b)* + Σ*aΣ^30"),
        *(f"state a b\n{head} {a} {b}" for head in ("-p", "±p") for a in "p-" for b in "p-"),
    ],
)
def test_no_effort_earns_at_most_a_tenth(problem, answer):
    verdicts = [mark(problem(reference), answer) for reference in REFERENCES]
    assert max(v.score for v in verdicts if v.status == "incorrect") <= 1


def test_the_closest_wrong_answer_earns_nine_tenths(problem):
    verdict = mark(problem("Σ*aaΣ*"), "Σ*aaΣ* + b^40")
    assert verdict.score == 9
    assert "a wrong answer earns at most 90%" in verdict.feedback[-1].text


@pytest.mark.parametrize("kind", ["fa", "nfa", "nfa-lambda", "any"])
def test_one_edit_from_right_earns_at_least_seven_tenths(problem, kind):
    scores = []
    for seed in range(12):
        dice = random.Random(seed)
        labels = {"nfa": ("a", "b"), "nfa-lambda": ("a", "b", "")}.get(kind)
        right = random_graph(seed, dice.choice([4, 4, 5, 9, 25]), labels)
        asked = problem(right.text(), f"answer='{kind}'")
        for answer in dice.sample(list(edited(right, labels or ("a", "b"))), 12):
            if (verdict := mark(asked, answer.text())).status == "incorrect":
                scores.append(verdict.score)
    assert len(scores) > 40
    assert 7 <= min(scores) <= max(scores) <= 9


def test_a_forgotten_final_mark_is_one_edit_though_nothing_is_accepted(problem):
    assert mark(problem("Σ*abb"), "state a b\n-p q p\nq q r\nr q s\ns q p").score == 7.5


def disguises(graph, dice):
    """The same machine with other names and orders, as an edge list, a table and a JFLAP file."""
    order = dice.sample(graph.states, len(graph.states))
    name = {state: f"s{dice.randrange(100)}x{index}" for index, state in enumerate(order)}
    edges = dice.sample(sorted(graph.edges), len(graph.edges))
    renamed = frozenset((name[p], x, name[q]) for p, x, q in edges)
    finals = frozenset(name[state] for state in graph.finals)
    yield Graph(tuple(name.values()), name[graph.start], finals, renamed).text()
    rows = ["state b a"]
    for state in reversed(order):
        cells = [",".join(name[q] for p, x, q in edges if (p, x) == (state, y)) for y in "ba"]
        marks = "-" * (state == graph.start) + "+" * (state in graph.finals)
        rows.append(f"{marks}{name[state]} {{{cells[0]}}} {{{cells[1]}}}")
    yield "\n".join(rows)
    at = order.index
    if {end for edge in edges for end in edge[::2]} == set(order):
        triples = [(at(p), x, at(q)) for p, x, q in edges]
        yield jff(triples, [at(graph.start)], [at(state) for state in graph.finals])


@pytest.mark.parametrize("budget", [5_000_000, 150_000, 40_000])
def test_names_order_and_format_do_not_change_the_score(problem, budget):
    scores = set()
    for seed in range(25):
        dice = random.Random(seed)
        answer = right = random_graph(seed, 6, "ab" if seed % 2 else None)
        for _ in range(1 + seed % 3):
            answer = dice.choice(list(edited(answer)))
        asked = problem(right.text(), f"budget={budget}")
        (score,) = {mark(asked, text).score for text in (answer.text(), *disguises(answer, dice))}
        scores.add(score)
    assert len(scores) > 5


@pytest.mark.parametrize(
    "answer", ["(a+b)*aa", "b*aaΣ*", "(aab+b)*", "state a b\n-p q p\nq r q\n+r r r"]
)
def test_the_way_the_reference_is_written_does_not_change_the_score(problem, answer):
    spellings = [
        "(a+b)*aa(a+b)*",
        "(b+ab)*aa(a*b*)*",
        "state a b\n-p q p\nq r p\n+r s s\n+s r r\nt t t",
        "start: 1 2\nfinal: 3\n1 -a,b-> 1\n1 -Λ-> 2\n2 -aa-> 3\n3 -a,b-> 3",
    ]
    assert len({mark(problem(reference), answer).score for reference in spellings}) == 1


def test_the_overlap_score_is_the_documented_formula(problem):
    # The reference's minimal FA has 2 states, so lengths run to 14.
    ratios = {True: [], False: []}
    by_length = {}
    for word in words("ab", 14):
        by_length.setdefault(len(word), []).append((word.endswith("a"), word[-2:] in ("aa", "bb")))
    for pairs in by_length.values():
        for side, found in ratios.items():
            if either := sum(side in pair for pair in pairs):
                found.append(Fraction(pairs.count((side, side)), either))
    accepted, rejected = (sum(found) / len(found) for found in ratios.values())
    verdict = mark(problem("Σ*a"), "Σ*(aa+bb)")
    assert verdict.score == int(100 * accepted * rejected) / 10
    assert f"on {int(100 * accepted)}% of the accepted words" in verdict.feedback[-1].text


def test_a_language_and_its_complement_are_treated_alike(problem):
    def table(finals):
        rows = ["p q p", "q r p", "r s p", "s t p", "t t t"]
        return "state a b\n-" + "\n".join("+" * (row[0] in finals) + row for row in rows)

    other = "state a b\n{}u u v\n{}v v w\n{}w w u"
    sparse = mark(problem(table("s")), other.format("-", "", "+"))
    dense = mark(problem(table("pqrt")), other.format("±", "+", ""))
    assert sparse.score == dense.score < 2


NFA = "start: p\nfinal: q\np -a,b-> p\np -a-> q"


@pytest.mark.parametrize(
    ("keys", "scores"),
    [
        ("", (5, 0)),
        ("wrong_form_credit=0.8", (8, 0)),
        ("wrong_form_credit=0\nswapped_form_credit=0.25", (0, 2.5)),
        ("wrong_form_credit=1\nscoring='exact'", (0, 0)),
    ],
)
def test_the_credit_for_a_wrong_form_can_be_set(problem, keys, scores):
    asked = problem("Σ*a", f"answer='fa'\n{keys}")
    assert (mark(asked, NFA).score, mark(asked, "Σ*a").score) == scores


def test_a_wrong_language_in_a_wrong_form_earns_less_than_the_right_one(problem):
    asked = problem("Σ*a + b^9", "answer='fa'")
    assert 0 < mark(asked, NFA).score < 5
    assert mark(asked, "Σ*a").score == 0


def test_exact_scoring_and_verdicts_only_give_no_partial_credit(problem):
    assert mark(problem("Σ*a + b^9", "scoring='exact'"), NFA).score == 0
    verdict = mark(problem("Σ*a + b^9"), NFA, verdicts_only=True)
    assert (verdict.score, [item.kind for item in verdict.feedback]) == (0, ["counterexample"])
