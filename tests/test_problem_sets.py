import pytest
from helpers import ROOT, SET, jff, run, write

from grader import ProblemSetError, load_problem_set, mark

HEAD = 'alphabet = "ab"\n[[problem]]\nid = "q1"\n'


@pytest.mark.parametrize(
    ("text", "line", "says"),
    [
        (HEAD + 'reference = "(a+b"', 4, "this ( is never closed"),
        (
            HEAD + 'reference = "a*"\naccepts = ["b"]',
            5,
            'accepts lists "b", but the reference rejects',
        ),
        (HEAD + 'reference = "a*"\nrejects = ["Λ"]', 5, "but the reference accepts"),
        (HEAD + 'reference = "a*"\nrejects = ["c"]', 5, "not a word over {a, b}"),
        (HEAD + 'answer = "fa"\nreference = "state a b\\n±p p -"', 5, "no edge from p on b"),
        (HEAD + 'minimal = true\nreference = "a b\\n±p q q\\n+q q q"', 5, "not minimal"),
        (HEAD + 'answer = "fa"\nmax_states = 2\nreference = "a"', 5, "needs 3 states"),
        (HEAD + 'reference = "a"\n[[problem]]\nid = "Q01"\nreference = "b"', 6, "duplicate id"),
        (HEAD + 'refrence = "a"', 4, 'Did you mean "reference"?'),
        (HEAD + 'reference = "a"\nanswer = "regexp"', 5, 'Did you mean "regex"?'),
        (HEAD + 'reference = "a"\npoints = "ten"', 5, "must be a number"),
        (HEAD + 'reference = "a"\npoints = nan', 5, "must be a number"),
        (HEAD + 'reference = "a"\ntitle = "x"', 5, "above the first"),
        (HEAD + 'reference = "a"\nanswer = "nfa"\nminimal = true', 6, "only where"),
        (HEAD + 'reference_file = "gone.jff"', 4, "gone.jff cannot be read"),
        (HEAD + "reference = “a”", 4, "straight quotes"),
        (HEAD + 'reference = "\\lambda"', 4, "single quotes"),
        (HEAD + 'reference = "0"\nalphabet = "0-9"', 5, "may be a range"),
        (HEAD, 2, "needs either a reference"),
        ('[[problem]]\nid = "q1"\nreference = "a"', 1, "no alphabet"),
        ("format = 2\n" + HEAD + 'reference = "a"', 1, "Upgrade"),
        ('[[problems]]\nid = "q1"', 1, 'Did you mean "problem"?'),
    ],
)
def test_lint_and_grade_refuse_a_faulty_set(tmp_path, text, line, says):
    write(tmp_path, {"hw.toml": text, "class/ada.txt": "[q1]\na"})
    graded = run("grade", tmp_path / "hw.toml", tmp_path / "class", "--out", tmp_path / "out")
    for done in (run("lint", tmp_path / "hw.toml"), graded):
        assert done.exit_code == 2
        assert f"hw.toml, line {line}" in done.stderr
        assert says in done.stderr
    assert not (tmp_path / "out").exists()


def test_every_problems_fault_is_reported_at_once(tmp_path):
    write(tmp_path, {"set.toml": SET.replace("(a+b)*a", "(").replace("b*", "c")})
    with pytest.raises(ProblemSetError) as caught:
        load_problem_set(tmp_path)
    assert len(caught.value.faults) == 2


def test_defaults_own_values_and_reference_files(tmp_path):
    extra = "[[problem]]\nid = 3\npoints = 2.5\nalphabet = '1, 0'\nreference_file = 'key/3.jff'"
    write(tmp_path, {"hw/set.toml": SET + extra, "hw/key/3.jff": jff([(0, "1", 1)], finals=[1])})
    problem_set = load_problem_set(tmp_path / "hw")
    assert problem_set.name == "hw"
    assert [(p.id, p.points, p.alphabet) for p in problem_set.problems] == [
        ("q1", 10, "ab"),
        ("q2", 10, "ab"),
        ("3", 2.5, "01"),
    ]
    assert mark(problem_set["3"], "1").score == 2.5
    assert problem_set["Q2"].id == "q2"


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "utf-16-le", "utf-32"])
def test_a_set_saved_on_windows(tmp_path, encoding):
    write(tmp_path, {"set.toml": SET.replace("\n", "\r\n").encode(encoding)})
    assert mark(load_problem_set(tmp_path)["q2"], "b*").status == "correct"


def test_the_shipped_sets_are_sound():
    paths = list((ROOT / "problem_sets").glob("*.toml"))
    assert {run("lint", path).exit_code for path in paths} == {0}
