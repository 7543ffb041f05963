"""The engine against two outside opinions: Python's re, and automata-lib."""

import pickle
import re

import pytest
from automata.fa.dfa import DFA
from automata.fa.nfa import NFA
from helpers import jff, words
from hypothesis import given
from hypothesis import strategies as st

from grader import BudgetError, compare, parse
from grader.automata import Budget, Kind, determinise, minimise, to_nfa
from grader.automata.inclusion import first_outside, merged

LETTERS = "ab"
LONGEST = 6
SHORT_WORDS = list(words(LETTERS, LONGEST))


def regexes(most_leaves):
    """Pairs: a regex in textbook syntax, and the same in a syntax that posix and re both read."""
    leaves = st.sampled_from(
        [("a", "a"), ("b", "b"), ("ab", "ab"), ("Λ", "()"), ("Σ", "."), ("∅", "[^ab]")]
    )
    repeats = st.sampled_from(
        [
            ("({0})*", "({0})*"),
            ("({0})^+", "({0})+"),
            ("({0}+Λ)", "({0})?"),
            ("({0})^2", "({0}){{2}}"),
            ("({0})^0", "({0}){{0}}"),
            ("({0})^2({0})*", "({0}){{2,}}"),
            ("({0})({0}+Λ)^2", "({0}){{1,3}}"),
        ]
    )

    def grow(part):
        return st.one_of(
            st.builds(lambda x, y: (f"({x[0]}+{y[0]})", f"({x[1]}|{y[1]})"), part, part),
            st.builds(lambda x, y: (x[0] + y[0], x[1] + y[1]), part, part),
            st.builds(lambda x, r: (r[0].format(x[0]), r[1].format(x[1])), part, repeats),
        )

    # Python's re backtracks, and needs minutes for deeply stacked repeats.
    return st.recursive(leaves, grow, max_leaves=most_leaves).filter(
        lambda pair: len(re.findall(r"\)[*+?{]", pair[1])) <= 3
    )


@st.composite
def graphs(draw, labels=("a", "b", "a", "b", "", "ab", "ba")):
    state = st.integers(0, draw(st.integers(0, 4)))
    edges = draw(st.lists(st.tuples(state, st.sampled_from(labels), state), max_size=12))
    return edges, draw(st.sets(state, min_size=1, max_size=2)), draw(st.sets(state, min_size=1))


def edge_list(edges, starts, finals):
    lines = [f"start: {' '.join(map(str, starts))}", f"final: {' '.join(map(str, finals))}"]
    return "\n".join(lines + [f"{p} -{label or 'Λ'}-> {q}" for p, label, q in edges])


def peer(edges, starts, finals):
    """automata-lib's minimal FA for a transition graph."""
    moves = {state: {} for state in range(5)} | {"start": {"": set(starts)}}
    for number, (source, label, target) in enumerate(edges):
        if len(label) == 2:
            moves[f"mid{number}"] = {label[1]: {target}}
            label, target = label[0], f"mid{number}"
        moves[source].setdefault(label, set()).add(target)
    nfa = NFA(
        states=set(moves),
        input_symbols=set(LETTERS),
        transitions=moves,
        initial_state="start",
        final_states=set(finals),
    )
    return DFA.from_nfa(nfa)


def first_shortest(dfa):
    return None if dfa.isempty() else min(dfa.words_of_length(dfa.minimum_word_length()))


def assert_agrees_with_peer(comparison, reference, answer):
    assert comparison.equivalent == (reference == answer)
    assert comparison.wrongly_accepted == first_shortest(answer - reference)
    assert comparison.wrongly_rejected == first_shortest(reference - answer)


def assert_agrees_with_re(comparison, reference, answer):
    for found, inside, outside in (
        (comparison.wrongly_accepted, answer, reference),
        (comparison.wrongly_rejected, reference, answer),
    ):
        wrong = (w for w in SHORT_WORDS if re.fullmatch(inside, w) and not re.fullmatch(outside, w))
        assert next(wrong, None) == (found if found is None or len(found) <= LONGEST else None)


def key(text):
    budget = Budget()
    return minimise(determinise(to_nfa(parse(text), LETTERS, budget), budget), budget)


@given(regexes(8))
def test_a_regex_accepts_the_short_words_that_re_does(pair):
    expected = [word for word in SHORT_WORDS if re.fullmatch(pair[1], word)]
    for text, syntax in zip(pair, ("textbook", "posix"), strict=True):
        nfa = to_nfa(parse(text, alphabet=LETTERS, syntax=syntax), LETTERS, Budget())
        assert [word for word in SHORT_WORDS if nfa.accepts(word)] == expected


@given(regexes(6), regexes(6))
def test_counterexamples_are_the_first_shortest_by_re(reference, answer):
    assert_agrees_with_re(compare(reference[0], answer[0], alphabet="ba"), reference[1], answer[1])


@given(regexes(3), regexes(3), regexes(3), regexes(3))
def test_regexes_on_edges_agree_with_re(into, loop, out, answer):
    graph = edge_list([(0, into[0], 1), (1, loop[0], 1), (1, out[0], 2)], [0], [2])
    pattern = f"({into[1]})({loop[1]})*({out[1]})"
    assert_agrees_with_re(compare(graph, answer[0], alphabet=LETTERS), pattern, answer[1])


PLAIN_REGEXES = st.recursive(
    st.sampled_from(LETTERS),
    lambda part: st.one_of(
        st.builds("({}|{})".format, part, part),
        st.builds("{}{}".format, part, part),
        st.builds("({}){}".format, part, st.sampled_from("*+?")),
    ),
    max_leaves=12,
)


@given(PLAIN_REGEXES, PLAIN_REGEXES, st.sampled_from(["{1}", "{0}|{1}", "({0})({1})?", "{0}|{0}"]))
def test_regexes_compare_as_automata_lib_says(reference, other, shape):
    texts = reference, shape.format(reference, other)
    peers = [DFA.from_nfa(NFA.from_regex(text, input_symbols=set(LETTERS))) for text in texts]
    assert_agrees_with_peer(compare(*texts, alphabet=LETTERS, syntax="posix"), *peers)


@given(graphs(), graphs(), st.booleans())
def test_machines_compare_as_automata_lib_says(reference, other, near):
    answer = (reference[0][1:] + other[0][:1], *reference[1:]) if near else other
    comparison = compare(edge_list(*reference), jff(*answer), alphabet=LETTERS)
    assert_agrees_with_peer(comparison, peer(*reference), peer(*answer))


@given(graphs(labels=("a", "b", "")), st.sampled_from([" ", "\t", " | "]))
def test_tables_compare_as_automata_lib_says(graph, gap):
    edges, starts, finals = graph
    rows = [["state", "b", "a", "Λ"]]
    for state in range(5):
        cells = [[f"q{q}" for p, x, q in edges if (p, x) == (state, y)] for y in ("b", "a", "")]
        head = f"{'-' * (state in starts)}q{state}{'+' * (state in finals)}"
        rows.append([head, *("{" + ", ".join(cell) + "}" for cell in cells)])
    table = "\n".join(gap.join(row) for row in rows)
    ends_in_a = DFA.from_suffix(set(LETTERS), "a")
    assert_agrees_with_peer(compare("(a+b)*a", table), ends_in_a, peer(*graph))


@given(graphs(), graphs(), st.booleans())
def test_equal_languages_have_equal_keys_of_the_least_size(one, other, near):
    other = (one[0] + other[0][:1], *one[1:]) if near else other
    assert (key(edge_list(*one)) == key(edge_list(*other))) == (peer(*one) == peer(*other))
    assert len(key(edge_list(*one)).table) == len(peer(*one).to_complete().minify().states)


def test_keys_do_not_depend_on_the_notation():
    assert key("(a+b)*a(a+b)^5") == key("start: p\nfinal: q\np -a,b-> p\np -aΣ^5-> q")
    assert len(key("(a+b)*a(a+b)^5").table) == 64


@pytest.mark.parametrize(
    ("edges", "kind"),
    [
        ("p -a,b-> p", Kind.FA),
        ("p -a-> p", Kind.NFA),
        ("p -a,b-> p\np -a-> q\nq -a,b-> q", Kind.NFA),
        ("p -Λ-> p", Kind.NFA_LAMBDA),
        ("p -ab-> p", Kind.TG),
        ("start: q\np -a,b-> p\nq -a,b-> q", Kind.TG),
        ("p -a*-> p", Kind.GENERALISED_TG),
    ],
)
def test_kinds(edges, kind):
    assert parse(f"start: p\n{edges}", alphabet=LETTERS).kind is kind


def test_neither_side_is_determinised_first():
    comparison = compare("(a+b)*a(a+b)^40 + a", "(a+b)*b(a+b)^40 + b", budget=1000)
    assert (comparison.wrongly_accepted, comparison.wrongly_rejected) == ("b", "a")


@given(graphs(), graphs(), st.booleans())
def test_antichains_find_the_first_shortest_word_as_automata_lib_does(inner, other, near):
    outer = (inner[0][1:] + other[0][:1], *inner[1:]) if near else other
    budget = Budget()
    sides = [to_nfa(parse(edge_list(*side)), LETTERS, budget) for side in (inner, outer)]
    found = first_outside(*(merged(side, budget) for side in sides), budget)
    assert found == first_shortest(peer(*inner) - peer(*outer))


NEAR_MISSES = [
    "(a*b*)*a(b|a){K}",
    "(a*b*)*a(b|a){J}",
    "(a|b)*b(a|b){K}",
    "a*b*a(a|b){K}",
    "(a|b){K}a(a|b)*",
    "(a|b)*a(a|b){K}b*",
    "((a|b)*a(a|b){K})+",
    "(a|b)*aa(a|b){J}|(a|b)*ab(a|b){J}",
    "(a|b)*a(a|b){J}a|b{K}b{K}",
]


@pytest.mark.parametrize("answer", NEAR_MISSES)
def test_the_kth_letter_from_the_end(answer):
    def sides(k):
        texts = ("(a|b)*a(a|b){K}", answer)
        return [text.replace("K", str(k)).replace("J", str(k - 1)) for text in texts]

    peers = [DFA.from_nfa(NFA.from_regex(text, input_symbols=set(LETTERS))) for text in sides(9)]
    assert_agrees_with_peer(compare(*sides(9), syntax="posix"), *peers)
    large = compare(*sides(30), syntax="posix", budget=200_000)
    assert (large.complete, large.equivalent) == (True, peers[0] == peers[1])
    for word, side in ((large.wrongly_accepted, 1), (large.wrongly_rejected, 0)):
        if word is not None:
            assert [bool(re.fullmatch(p.replace("(a*b*)*", ".*"), word)) for p in sides(30)] == [
                side == 0,
                side == 1,
            ]


def test_the_budget_stops_a_search_and_says_its_limit():
    with pytest.raises(BudgetError) as caught:
        compare("(a+b)*a(a+b)^9", "(a*b*)*a(b+a)^9", budget=500)
    assert caught.value.limit == 500


def test_one_word_settles_it_even_if_the_budget_then_runs_out():
    comparison = compare("(a+b)*a(a+b)^9", "b + (a*b*)*a(b+a)^9", budget=500)
    assert (comparison.wrongly_accepted, comparison.complete) == ("b", False)


def test_a_long_ring_of_lambda_edges_is_cheap():
    ring = [(n, "", (n + 1) % 3000) for n in range(3000)]
    assert compare("a*", edge_list([*ring, (9, "a", 5)], [0], [7]), budget=100_000).equivalent


@given(regexes(8))
def test_regexes_survive_pickling(pair):
    regex = parse(pair[0])
    assert pickle.loads(pickle.dumps(regex)) == regex
