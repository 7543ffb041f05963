import random
import re
import statistics

import pytest
from helpers import SET, by_answer, jff, run, write

import grader
from grader.gradebook.similarity import similar_pairs

EXACT = 'scoring = "exact"\n' + SET
ENDS_IN_A = [(0, "b", 0), (0, "a", 1), (1, "a", 1), (1, "b", 2), (2, "a", 1), (2, "b", 0)]
BY_HAND = [(83, 141), (217, 96), (301, 188)]


def drawing(places):
    text = jff(ENDS_IN_A, finals=[1])
    for x, y in places:
        text = text.replace("<x>0</x><y>0</y>", f"<x>{x:.1f}</x><y>{y:.1f}</y>", 1)
    return text


def named(first, second):
    return f"state a b\n-{first} {second} {first}\n+{second} {second} {first}"


@pytest.fixture
def pairs(tmp_path):
    """The similar pairs of a class of twelve, of whom those not given are plainly right."""

    def find(files, problem_set=EXACT):
        rest = {f"s{n}/q2.txt": "b*" for n in range(12 - len({name[:3] for name in files}))}
        write(write(tmp_path, {"set.toml": problem_set}) / "class", files | rest)
        book = grader.grade(tmp_path / "set.toml", tmp_path / "class")
        return {pair.students: pair for pair in similar_pairs(book)}

    return find


def test_answers_are_grouped_by_language_whatever_their_notation(graded, tmp_path):
    answers = {"ada": "a*", "ben": "start: s\nfinal: s\ns -a-> s", "cat": "b", "dan": "(a+b)*a"}
    results = graded({f"{name}/q1.txt": text for name, text in answers.items()})
    ada, ben, cat, dan = (by_answer(results, "group")[name, "q1"] for name in answers)
    # Overrides files hold these ids, so they may never change.
    assert (ada, ben, dan) == ("q1-a9c7471971", "q1-a9c7471971", None)
    index = (tmp_path / "out/index.html").read_text(encoding="utf-8")
    assert re.findall('<article id="(.*?)"', index) == [ada, cat]


@pytest.mark.parametrize(("wrong", "right", "warned"), [(2, 1, True), (2, 2, False), (1, 0, False)])
def test_a_wrong_majority_casts_doubt_on_the_reference(tmp_path, wrong, right, warned):
    files = {f"class/w{n}/q2.txt": "b" + "b*" * (n + 1) for n in range(wrong)}
    write(tmp_path, files | {f"class/r{n}/q2.txt": "b*" for n in range(right)} | {"set.toml": SET})
    done = run("grade", tmp_path, tmp_path / "class", "--out", tmp_path / "out")
    texts = [
        (tmp_path / "out" / name).read_text("utf-8") for name in ("results.json", "index.html")
    ]
    for text in (done.stderr, *texts):
        assert ("q2: the reference or the prompt may be at fault" in text) is warned


def test_a_shared_layout_is_evidence_for_the_instructor_alone(pairs, graded, tmp_path):
    moved = [(x + 3, y - 7) for x, y in BY_HAND]
    files = {"ada": BY_HAND, "ben": BY_HAND, "cat": moved}
    found = pairs({f"{name}/q1.jff": drawing(places) for name, places in files.items()})
    assert {two: pair.places for two, pair in found.items()} == {("ada", "ben"): {"q1": 3}}
    graded(tmp_path / "class")
    told = [p.name for p in tmp_path.glob("out/**/*.*") if b"identical" in p.read_bytes()]
    assert told == ["index.html"]


@pytest.mark.parametrize(
    ("places", "students"),
    [
        ([], 2),
        ([(100, 100), (250, 100), (300, 200)], 2),
        ([(63, 77), (184, 77), (305, 77)], 2),
        ([(298, 163), (152, 247), (153, 79)], 2),
        ([(x + 0.4, y) for x, y in BY_HAND], 2),
        (BY_HAND, 7),
    ],
)
def test_an_automatic_or_common_layout_is_none(pairs, places, students):
    assert not pairs({f"p{n}_/q1.jff": drawing(places) for n in range(students)})


@pytest.mark.parametrize(
    ("names", "students", "evidence"),
    [
        (("Frodo", "samwise2"), 2, ["frodo", "samwise"]),
        (("Frodo", "samwise2"), 6, None),
        (("Frodo", "q1"), 2, None),
        (("q_start", "endsInA"), 2, None),
        (("sawab", "q_abba"), 2, None),
        (("DEAD", "oddbs"), 2, None),
        (("idle", "busy"), 2, None),
    ],
)
def test_only_unusual_names_are_evidence(pairs, names, students, evidence):
    prompted = EXACT.replace('"q1"', '"q1"\nprompt = "Call the states idle and busy."')
    found = pairs({f"p{n}_/q1.txt": named(*names) for n in range(students)}, prompted)
    assert [pair.names for pair in found.values()] == ([evidence] if evidence else [])


def test_names_from_the_given_machines_are_none(pairs):
    machine = named("frodo", "samwise")
    problem_set = f"{EXACT}[[problem]]\nid='q3'\nconstruction='subset'\ngiven=['''{machine}''']"
    assert not pairs({"ada/q1.txt": machine, "ben/q1.txt": machine}, problem_set)


def test_a_rare_mistake_must_be_shared_twice(pairs):
    answers = {
        "ada": ("abba", "bab"),
        "ben": ("ab(ba)", "b(ab)"),
        "cat": ("aaa", "bb"),
        "dan": ("aaa", "bbb"),
        "eve": ("∅", "(a+b)*"),
        "fay": ("∅", "(a+b)*"),
    }
    found = pairs({f"{name}.txt": f"[q1]\n{a}\n[q2]\n{b}" for name, (a, b) in answers.items()})
    assert {two: pair.languages for two, pair in found.items()} == {("ada", "ben"): ["q1", "q2"]}


def test_item_statistics_agree_with_the_standard_library(tmp_path):
    pick, keys = random.Random(1), ["q1", "q2", "q3"]
    rows = [[pick.random() < (n + 5) / 40 for _ in keys] for n in range(30)]
    problems = "".join(f"[[problem]]\nid='{key}'\npoints=2\nreference='a'\n" for key in keys)
    sheet = "".join(f"s{n},{','.join('ba'[x] for x in row)}\n" for n, row in enumerate(rows))
    files = {"set.toml": f"alphabet='ab'\nscoring='exact'\n{problems}"}
    write(tmp_path, files | {"all.csv": f"student,q1,q2,q3\n{sheet}absent,,,\n"})
    table = grader.grade(tmp_path, tmp_path / "all.csv").problem_table()
    for column, key in enumerate(keys):
        item, rest = [row[column] for row in rows], [sum(row) - row[column] for row in rows]
        share = statistics.fmean(item)
        expected = [2 * share, 1 - share, statistics.correlation(item, rest)]
        found = table.loc[key, ["mean", "difficulty", "discrimination"]].tolist()
        assert found == pytest.approx(expected)
