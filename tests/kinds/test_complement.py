"""The complement construction: its results against plain Python, and how slips are marked."""

import random
from dataclasses import replace

import pytest
from helpers import jff, run, with_policy, words, write
from randomly import construction_problem, some_machine

from grader import load_problem_set, mark
from grader.marking import Hints

PARTIAL = "state a b\n-1 2 -\n+2 2 1"
COMPLETE = "state a b\n-p q p\nq r p\n+r r r"


def told(verdict):
    return " ".join(item.text for item in verdict.feedback)


def accepts(fa, word):
    moves = {(source, letter): target for source, letter, target in fa.edges}
    (state,) = fa.starts
    for letter in word:
        state = moves.get((state, letter))
    return state in fa.finals


def test_the_result_accepts_just_what_the_given_does_not():
    rng = random.Random(1)
    for _ in range(60):
        fa = some_machine(rng, ["p", "dead", "q", "r"][: rng.randint(1, 4)])
        given = replace(fa, edges=tuple(edge for edge in fa.edges if rng.random() < 0.8))
        problem = construction_problem("complement", [given])
        solution = problem.solve()
        assert all(accepts(solution.result, w) != accepts(given, w) for w in words("ab", 5))
        assert mark(problem, solution.answer).score == 10


@pytest.mark.parametrize(
    ("given", "answer", "status", "score", "says"),
    [
        (PARTIAL, "state a b\n->*1 2 dead\n2 2 1\n*dead dead dead", "correct", 10, ""),
        (PARTIAL, "state a b\n+X X X\nB B A\n±A B X", "correct", 10, ""),
        (PARTIAL, "state a b\n±1 2 ∅\n2 2 1\n+∅ ∅ ∅", "correct", 10, ""),
        (PARTIAL, "state a b\n->*1 2 -\n2 2 1", "incorrect", 3.3, "before the dead state"),
        (PARTIAL, "state a b\n±1 2 d\n2 2 1\nd d d", "incorrect", 8.3, "takes part in the"),
        (PARTIAL, "state a b\n±1 2 d\n2 2 1\n+d 1 d", "incorrect", 8.3, "from d on a are wrong"),
        (PARTIAL, "state a b\n-1 2 d\n+2 2 1\nd d d", "incorrect", 3.5, "were not exchanged"),
        (PARTIAL, PARTIAL, "incorrect", 0, "This is what the problem gave you"),
        (PARTIAL, "state a b\n±s s s", "incorrect", 0, "The old state 2 is missing"),
        (COMPLETE, "state a b\n±p q p\n+q r p\nr r r", "correct", 10, ""),
        (COMPLETE, "state a b\n±p q p\n+q - p", "wrong_form", 5, "no edge from q on a"),
        (COMPLETE, "state a b\n±p q p\nq r p\nr r r", "incorrect", 6.6, "final mark of q"),
        (COMPLETE, "state a b\n+p q p\n±q r p\nr r r", "incorrect", 6.6, "q is not the start"),
        (COMPLETE, "(b+ab)*(a+Λ)", "wrong_form", 0, "asks for an FA"),
    ],
)
def test_an_answer(given, answer, status, score, says):
    verdict = mark(construction_problem("complement", [given]), answer)
    assert (verdict.status, verdict.score) == (status, score), told(verdict)
    assert says in told(verdict)


def test_a_drawing_is_an_answer():
    edges = [(0, "a", 1), (0, "b", 2), (1, "a", 1), (1, "b", 0), (2, "a", 2), (2, "b", 2)]
    problem = construction_problem("complement", [PARTIAL])
    assert mark(problem, jff(edges, finals=[0, 2])).status == "correct"
    assert mark(problem, jff(edges, finals=[0])).score == 8.3


def test_no_mistake_is_named_without_hints():
    problem = with_policy(construction_problem("complement", [PARTIAL]), hints=Hints.NONE)
    for answer in (PARTIAL, "state a b\n±1 2 -\n2 2 1"):
        assert "exchanged" not in told(mark(problem, answer))


def one_problem(folder, given, keys=""):
    text = f"alphabet='ab'\n[[problem]]\nid='q'\nconstruction='complement'\ngiven='''{given}'''\n"
    return write(folder, {"set.toml": text + keys})


def test_students_are_shown_the_gaps_and_the_key_fills_them(tmp_path):
    folder = one_problem(tmp_path, PARTIAL, "accepts = ['', 'b']\nrejects = ['a']")
    assert run("lint", folder).stderr == ""
    assert run("publish", folder, "--out", tmp_path).exit_code == 0
    assert "dead" not in (tmp_path / "handout.html").read_text(encoding="utf-8")
    assert run("solve", folder, "--out", tmp_path).stderr == ""
    key = (tmp_path / "solutions.html").read_text(encoding="utf-8")
    assert key.index("Add the dead state") < key.index("Exchange the final states")


def test_a_partial_answer_may_leave_out_the_results_own_dead_state(tmp_path):
    (problem,) = load_problem_set(one_problem(tmp_path, COMPLETE, "partial = true")).problems
    assert mark(problem, "state a b\n±p q p\n+q - p").status == "correct"
    slipped = mark(problem, "state a b\n±p q p\nq - p")
    assert [item.kind for item in slipped.feedback].count("step") == 1


def test_an_nfa_is_refused_as_a_given(tmp_path):
    done = run("lint", one_problem(tmp_path, "state a b\n-p {p,q} p\n+q - -"))
    assert (done.exit_code, "complement takes an FA, but this is an NFA" in done.stderr) == (
        2,
        True,
    )
