import csv
import html
import re

import pytest
from helpers import ROOT, SET, by_answer, run, write

import grader
from grader.gradebook import apply_overrides, grade_all, read_overrides
from grader.intake import Answer, Collected, Submission
from grader.report import write_report

EXACT = 'scoring = "exact"\n' + SET
CLASS = {
    "ada.txt": "[q1]\n(b*a)^+\n[q2]\nb*",
    "ben.txt": "[q1]\na*\n[q2]\nb*",
    "cat.txt": "[q1]\nΛ+aa*\n[q2]\nb*",
    "dan.txt": "[q1]\n(a+b)*a\n[q2]\nb*",
}
BEN = '[[override]]\nstudent = "ben"\nproblem = "q1"\n'


@pytest.fixture
def overridden(graded, tmp_path):
    def grade(text, files=CLASS, *options, problem_set=EXACT):
        path = write(tmp_path, {"mine.toml": text}) / "mine.toml"
        return graded(files, "--overrides", path, *options, problem_set=problem_set)

    return grade


def totals(results):
    return {row["student"]: row["total"] for row in results["students"]}


def page(tmp_path, name):
    return html.unescape((tmp_path / "out" / name).read_text(encoding="utf-8"))


def snippets(tmp_path):
    return re.findall(r"<pre>(\[\[override\]\].*?)</pre>", page(tmp_path, "index.html"), re.DOTALL)


def regrade(tmp_path, overrides="mine.toml", out="out"):
    paths = (tmp_path / "set.toml", tmp_path / "class", "--out", tmp_path / out)
    return run("grade", *paths, "--overrides", tmp_path / overrides)


def test_a_score_and_a_comment_reach_every_output(overridden, tmp_path):
    results = overridden(BEN + 'score = 7.5\ncomment = "Nearly <b>there"')
    record = results["results"][2]
    assert (record["status"], record["score"], totals(results)["ben"]) == ("incorrect", 7.5, 17.5)
    assert record["override"] == {"score": 7.5, "comment": "Nearly <b>there", "original_score": 0}
    assert "Nearly <b>there" in record["feedback"][1]["text"]
    assert "to 7.5. The automatic score was 0." in page(tmp_path, "students/ben.html")
    assert "ben,7.5,10,17.5,incorrect (overridden),correct" in page(tmp_path, "grades.csv")
    for name in ("index.html", "students/ben.html"):
        assert b"Nearly &lt;b&gt;there" in (tmp_path / "out" / name).read_bytes()


def test_a_copied_group_snippet_scores_the_group_and_a_students_own_wins(
    graded, overridden, tmp_path
):
    group = by_answer(graded(CLASS, problem_set=EXACT), "group")["ben", "q1"]
    (snippet,) = snippets(tmp_path)
    snippet = snippet.replace("score = 0", "score = 4").replace('""', '"Half way"') + "\n"
    assert totals(overridden(snippet)) == {"ada": 20, "ben": 14, "cat": 14, "dan": 20}
    assert group not in page(tmp_path, "students/cat.html")
    results = overridden(BEN + "score = 0\n" + snippet)
    assert (totals(results)["ben"], totals(results)["cat"]) == (10, 14)
    assert "Half way" not in page(tmp_path, "students/ben.html")
    assert totals(overridden(snippet + BEN + 'comment = "See me"'))["ben"] == 14
    assert "forms no groups" in overridden(snippet, CLASS, "--verdicts-only")["warnings"][0]


def test_a_changed_answer_holds_its_override_back(graded, overridden, tmp_path):
    before = by_answer(graded(CLASS), "fingerprint")["ben", "q1"]
    text = BEN + f'score = 4\nfingerprint = "{before}"'
    assert totals(overridden(text, {"ben.txt": "[q2]\nb*\n\n[q1]\n  a*\r\n"}))["ben"] == 14
    results = overridden(text, {"ben.txt": CLASS["ada.txt"]})
    record = results["results"][2]
    assert (record["by_hand"], record["override"], totals(results)["ben"]) == (True, None, None)
    assert "has changed since its override (mine.toml, line 1)" in record["flags"][0]
    assert "has changed" in regrade(tmp_path).stderr
    assert totals(overridden(snippets(tmp_path)[0], {}))["ben"] == 14


@pytest.mark.parametrize("applied_first", [False, True])
def test_a_change_is_noticed_without_a_fingerprint(graded, tmp_path, applied_first):
    graded(CLASS, problem_set=EXACT)
    write(tmp_path, {"mine.toml": BEN + "score = 4"})
    if applied_first:
        assert not regrade(tmp_path).stderr
    write(tmp_path, {"class/ben.txt": CLASS["ada.txt"]})
    for _ in range(2):
        warning = regrade(tmp_path).stderr
        assert "the answer of ben to q1 has changed" in warning
        assert "the answer of ben to q1 has changed" in page(tmp_path, "index.html")
    regrade(tmp_path, out="fresh")
    assert page(tmp_path, "results.json") == page(tmp_path, "../fresh/results.json")
    write(
        tmp_path, {"mine.toml": BEN + "score = 4\n" + re.search('fingerprint = ".*"', warning)[0]}
    )
    assert not regrade(tmp_path).stderr


def test_an_override_settles_an_undecided_answer(overridden, tmp_path):
    hard = EXACT.replace('"(a+b)*a"', '"(a+b)*a"\nbudget = 60')
    files = {"ben.txt": "[q1]\n((a+b)^7)*a+(a+b)*a\n[q2]\nb*"}
    assert totals(overridden("", files, problem_set=hard)) == {"ben": None}
    assert totals(overridden(BEN + "score = 10", files, problem_set=hard)) == {"ben": 20}
    assert "no score yet" not in page(tmp_path, "students/ben.html")


def test_late_and_by_hand_submissions(tmp_path):
    problem_set = grader.load_problem_set(write(tmp_path, {"set.toml": EXACT}))
    answers = {"q2": Answer(file="q2.txt", text="b*")}
    submissions = (
        Submission("ada", "", answers, late=True),
        Submission("ben", "", answers, late=True, by_hand=frozenset({"q1"})),
        Submission("cat", "", answers, late=True),
    )
    book = grade_all(problem_set, Collected(submissions, (), ()))
    assert book.totals() == {"ada": 10, "ben": None, "cat": 10}
    write_report(book, tmp_path / "out")
    assert "ben,,10,,by_hand,correct,late" in page(tmp_path, "grades.csv")
    assert "only a person can read" in page(tmp_path, "students/ben.html")
    text = snippets(tmp_path)[0].replace("score = 0", "score = 5")
    text += '\n[late]\npenalty = 0.1\n[[override]]\nstudent = "cat"\nlate = false'
    decisions = read_overrides(write(tmp_path, {"o.toml": text}) / "o.toml", problem_set)
    assert apply_overrides(book, decisions).totals() == {"ada": 9, "ben": 13.5, "cat": 10}


def test_lateness_and_excuses_by_hand(overridden, tmp_path):
    text = """
        override = [
          {student = "ADA", late = true},
          {student = "ben", problem = "Q01", excused = true},
          {student = "cat", excused = true, comment = "Get well"},
          {student = "dan", penalty = 0.5},
        ]
        late.penalty = 0.25
    """
    results = overridden(text)
    assert totals(results) == {"ada": 15, "ben": 20, "cat": None, "dan": 10}
    assert [row["excused"] for row in results["students"]] == [False, False, True, False]
    notes = [row["total: note"] for row in csv.DictReader(page(tmp_path, "grades.csv").split("\n"))]
    assert notes == ["late (25% off)", "", "excused", "late (50% off)"]
    assert "costs 25% of the 20 points" in page(tmp_path, "students/ada.html")
    assert "Get well" in page(tmp_path, "students/cat.html")
    book = grader.grade(tmp_path / "set.toml", tmp_path / "class", overrides=tmp_path / "mine.toml")
    assert book.student_table()["total"].dropna().to_dict() == {"ada": 15, "ben": 20, "dan": 10}


def test_being_excused_from_every_problem_is_being_excused(overridden):
    text = "".join(BEN.replace("q1", key) + "excused = true\n" for key in ("q1", "q2"))
    ben = overridden(text)["students"][1]
    assert (ben["excused"], ben["total"]) == (True, None)


@pytest.mark.parametrize(
    ("text", "warning"),
    [
        (BEN.replace("ben", "benn"), 'no student "benn". Did you mean "ben"?'),
        ('[[override]]\ngroup = "q1-0123456789"\n', "no answer is in the group q1-0123456789"),
    ],
)
def test_an_override_that_fits_nobody_warns(overridden, tmp_path, text, warning):
    assert warning in overridden(text + "score = 1")["warnings"][0]
    assert warning in page(tmp_path, "index.html")
    assert warning in regrade(tmp_path).stderr


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("\n\n" + BEN + "scor = 1", 'line 3: "scor" is not a key here. Did you mean "score"?'),
        (BEN + "score = 85", "the score is 85, but q1 is out of 10"),
        (BEN + "score = nan", "must be a number"),
        (BEN + "score = 7,5,", "line 4"),
        (BEN + "score = -1", "must be a number"),
        (BEN.replace("q1", "q11") + "score = 1", 'no problem "q11". Did you mean "q1"?'),
        (BEN, "sets nothing"),
        (BEN + "late = true", '"late" goes with a student alone'),
        (BEN + "score = 1\nexcused = true", "Remove one"),
        ('[[override]]\nstudent = "ben"\nscore = 1', '"score" goes with a student and a problem'),
        ("[[override]]\nscore = 1", 'name a "student"'),
        ('[[override]]\ngroup = "q1"\nscore = 1', "an id from the report"),
        (f"{BEN}score = 1\n{BEN.replace('ben', 'Ben')}score = 2", "already has an override"),
        ('[override]\nstudent = "ben"', "two pairs of brackets"),
        ('student = "ben"', "below an [[override]] line"),
        ("[late]\npenalty = 10", "like 0.1 for 10%"),
        ("format = 2\nnew = 1", "Upgrade kleene-grader"),
    ],
)
def test_a_faulty_file_stops_the_run(tmp_path, text, message):
    write(tmp_path, {"set.toml": EXACT, "mine.toml": text, "class/ben.txt": CLASS["ben.txt"]})
    done = regrade(tmp_path)
    assert (done.exit_code, done.stderr.count("error:")) == (2, 1)
    assert "mine.toml" in done.stderr
    assert message in done.stderr
    assert not (tmp_path / "out").exists()


def test_a_missing_file_is_named(tmp_path):
    write(tmp_path, {"set.toml": EXACT})
    assert "none.toml: cannot read the overrides" in regrade(tmp_path, "none.toml").stderr


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_a_file_as_windows_saves_it(overridden, encoding):
    text = (BEN + 'score = 4\ncomment = "Très bien"').replace("\n", "\r\n")
    results = overridden(text.encode(encoding))
    assert results["results"][2]["override"]["comment"] == "Très bien"
    assert any("not saved as UTF-8" in w for w in results["warnings"]) is (encoding == "cp1252")


def test_an_empty_file_warns(overridden):
    assert overridden("")["warnings"] == ["mine.toml: this file holds no override."]


def test_a_full_name_counts_only_if_one_student_has_it(overridden):
    sheet = "student,name,q1\n1,Ana Li,b\n2,Ana Li,bb\n3,Bo Ek,bbb\n"
    text = "".join(BEN.replace("ben", name) + "score = 4\n" for name in ("Ana Li", "ｂo  ek"))
    results = overridden(text, {"all.csv": sheet})
    assert totals(results) == {"1": 0, "2": 0, "3": 4}
    assert '"Ana Li" could be 1 or 2' in results["warnings"][0]


def test_a_name_may_have_the_last_name_first_or_not(overridden):
    sheet = 'student,name,q1\n1,"Li, Ana",\n2,Bo Ek,\n'
    text = "".join(BEN.replace("ben", name) + "score = 4\n" for name in ("Ana Li", "Ek, Bo"))
    assert totals(overridden(text, {"all.csv": sheet})) == {"1": 4, "2": 4}


def test_the_example_in_the_docs(tmp_path):
    text = (ROOT / "docs/overrides.md").read_text(encoding="utf-8")
    write(tmp_path, {"o.toml": re.search("```toml\n(.*?)```", text, re.DOTALL)[1]})
    book = grader.grade(
        ROOT / "problem_sets/classics.toml",
        ROOT / "submissions_example",
        overrides=tmp_path / "o.toml",
    )
    assert len(book.overrides) == text.split("```")[1].count("[[override]]")
    assert not any(result.stale for result in book.results)


def test_a_photographed_answer_waits_until_its_snippet_is_filled_in(graded, overridden, tmp_path):
    files = {"ben/q1.pdf": "%PDF-", "ben/q2.txt": "b*"}
    assert totals(graded(files)) == {"ben": None}
    assert totals(overridden(snippets(tmp_path)[0].replace("= 0", "= 9"), files)) == {"ben": 19}
    assert "graded by hand" in page(tmp_path, "students/ben.html")
    assert "automatic score" not in page(tmp_path, "students/ben.html")
