"""The overrides that grader review writes, as grader grade applies them."""

import html
import pickle
import re

import pytest
from helpers import by_answer, read_results, run, write, write_zip
from reviewing import EVEN, PROOF, SET, scan

import grader

JUSTIFIED = SET.replace('reference = "(a+b)*a"', 'reference = "(a+b)*a"\njustify = 4')
CLASS = {
    "ada/hw.pdf": scan("1. (a+b)*a", "PDF", (85, 110)),
    "ben/q1.txt": "(a+b*)*((a",
    "ben/machine.jff": EVEN,
    "ben/q3.txt": PROOF,
    "cy/answers.txt": f"[q1]\n(a+b)*a\n[q2]\n(aa+bb)*\n[q3]\n{PROOF}",
    "dee/q1.txt": "",
}


def entry(student, problem, keys):
    whom = {"student": student, "problem": problem}
    return "\n".join(["[[override]]", *(f'{k} = "{v}"' for k, v in whom.items() if v), keys, ""])


@pytest.fixture
def decided(tmp_path):
    """Grades the class under the folder's own overrides file."""

    def grade(*entries, problem_set=SET, files=CLASS, options=()):
        write(tmp_path, {"set.toml": problem_set})
        if entries:
            write(tmp_path, {"out/overrides.toml": "\n".join(entries)})
        places = (tmp_path / "set.toml", write_zip(tmp_path / "class.zip", files))
        return run("grade", *places, "--out", tmp_path / "out", *options)

    return grade


def result(tmp_path, student, problem):
    rows = read_results(tmp_path / "out")["results"]
    return next(row for row in rows if (row["student"], row["problem"]) == (student, problem))


def totals(tmp_path):
    return {row["student"]: row["total"] for row in read_results(tmp_path / "out")["students"]}


def page(tmp_path, name):
    return html.unescape((tmp_path / "out" / name).read_text(encoding="utf-8"))


def test_a_transcription_is_graded_and_shown_beside_the_original(decided, tmp_path):
    done = decided(entry("ada", "q1", 'answer = "(a+b)*aa"'), entry("ben", "q1", 'answer = "a"'))
    assert f"Applying {tmp_path / 'out' / 'overrides.toml'}." in done.stdout
    row = result(tmp_path, "ada", "q1")
    assert (row["status"], row["wrongly_rejected"], row["by_hand"]) == ("incorrect", "a", False)
    assert (row["fingerprint"], row["override"]["answer"]) == ("none", "(a+b)*aa")
    assert "transcribed your answer from hw.pdf" in row["feedback"][0]["text"]
    assert "data:image/jpeg" in page(tmp_path, "students/ada.html")
    assert "(a+b*)*((a" in page(tmp_path, "students/ben.html")


def test_a_transcription_leaves_the_explanation_to_a_person(decided, tmp_path):
    decided(entry("ada", "q1", 'answer = "(a+b)*a"'), problem_set=JUSTIFIED)
    assert (
        result(tmp_path, "ada", "q1")["hand"].items()
        >= {"waits": True, "automatic_score": 6}.items()
    )
    decided(entry("ada", "q1", "automatic = 5"), problem_set=JUSTIFIED)
    assert result(tmp_path, "ada", "q1")["by_hand"]
    decided(entry("ada", "q1", "automatic = 5\nhand = 3"), problem_set=JUSTIFIED)
    assert (result(tmp_path, "ada", "q1")["score"], result(tmp_path, "ada", "q1")["by_hand"]) == (
        8,
        False,
    )


def test_an_assigned_file_is_graded_and_waits_again_once_it_is_gone(decided, tmp_path):
    chosen = entry("ben", "q2", 'file = "machine.jff"')
    decided(chosen)
    assert (result(tmp_path, "ben", "q2")["score"], result(tmp_path, "ben", "q2")["origin"]) == (
        10,
        "machine.jff",
    )
    assert [item["file"] for item in read_results(tmp_path / "out")["unmatched"]] == ["hw.pdf"]
    book = grader.grade(
        tmp_path / "set.toml", tmp_path / "class.zip", overrides=tmp_path / "out/overrides.toml"
    )
    assert pickle.loads(pickle.dumps(book)).by_student()["ben"][1].score == 10

    decided(chosen, files={name: data for name, data in CLASS.items() if "jff" not in name})
    row = result(tmp_path, "ben", "q2")
    assert row["by_hand"]
    assert "machine.jff, is not among the submissions" in row["flags"][-1]


def test_changing_an_item_changes_everyone_who_has_it(decided, tmp_path):
    items = '[[item]]\nid = 1\npoints = {}\ntext = "Too terse"\n[[item]]\nid = 2\ntext = "Neat"'
    rubric = '[[item]]\nproblem = "q3"\nrubric = 1\npoints = 5'
    entries = (
        entry("ben", "q3", "rubric = [1]\nitems = [1]"),
        entry("cy", "q3", "rubric = [1, 2]"),
        entry("cy", "q1", "items = [1, 2]"),
        entry("ada", "q1", "items = [1]"),
    )
    for points, more, expected in (
        (-1, "", (3, 10, 9)),
        (-6, rubric, (0, 10, 4)),
        (2, rubric, (7, 10, 10)),
    ):
        decided(items.format(points), more, *entries)
        scores = by_answer(read_results(tmp_path / "out"), "score")
        assert (scores["ben", "q3"], scores["cy", "q3"], scores["cy", "q1"]) == expected
        assert result(tmp_path, "ada", "q1")["by_hand"]
    told = [item["text"] for item in result(tmp_path, "cy", "q1")["feedback"]]
    assert told == ["Too terse (+2 points)", "Neat", "That makes 10 of 10 points."]
    assert "Earned: Chooses a word (5 points)" in page(tmp_path, "students/ben.html")


def test_one_total_closes_a_pdf_and_the_bonus_comes_after_the_penalty(decided, tmp_path):
    decided(
        entry("ada", None, "total = 20\npenalty = 0.5\nbonus = 1.5"), entry("cy", None, "bonus = 2")
    )
    assert totals(tmp_path).items() >= {"ada": 11.5, "cy": None}.items()
    row = result(tmp_path, "ada", "q2")
    assert (row["score"], row["by_hand"]) == (None, False)
    assert "one total of 20 points" in page(tmp_path, "students/ada.html")
    assert "late (50% off); total by hand; bonus 1.5" in page(tmp_path, "grades.csv")


def test_a_total_is_dropped_once_the_pdf_is_another(decided, tmp_path):
    said = decided(entry("ada", None, 'total = 20\nfingerprint = "0000000000"')).stderr
    pinned = entry("ada", None, "total = 20\n" + re.search(r'fingerprint = "\w+"', said)[0])
    decided(pinned)
    assert totals(tmp_path)["ada"] == 20
    done = decided(pinned, files=CLASS | {"ada/hw.pdf": scan("Better", "PDF", (80, 110))})
    assert "their work has changed" in done.stderr
    assert totals(tmp_path)["ada"] is None


@pytest.mark.parametrize(("least", "expected"), [(10, [10, 10, 10, 0]), (5, [None, 7, 5, 0])])
def test_everyone_who_handed_in_gets_at_least_the_problems_score(
    decided, tmp_path, least, expected
):
    decided(entry(None, "q2", f"at_least = {least}"), entry("ben", "q2", "score = 7"))
    rows = [result(tmp_path, student, "q2") for student in ("ada", "ben", "cy", "dee")]
    assert [None if row["by_hand"] else row["score"] for row in rows] == expected


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        (entry(None, "q2", "score = 10"), 'For everyone, write "at_least".'),
        (entry("ada", None, "total = 31"), "the set is out of 30"),
        (entry("ada", "q1", "items = [4]"), "no [[item]] has that id"),
        (entry("ada", "q1", 'answer = " "'), "is blank"),
        (entry("ada", "q1", "automatic = 1"), "no points by hand"),
        ('[[item]]\nproblem = "q3"\nrubric = 3\npoints = 1', "has no item 3"),
        ('[[item]]\nid = 1\ntext = "a"\n[[item]]\nid = 1\ntext = "b"', "line 4: another item"),
        ('[[unplaced]]\nstudent = "ada"', 'name the "file"'),
    ],
)
def test_a_faulty_entry_stops_the_run(decided, text, cause):
    done = decided(text)
    assert done.exit_code == 2
    assert cause in done.stderr


def test_a_run_that_drops_overrides_counts_them_and_names_their_file(decided, tmp_path):
    text = (
        entry("ada", "q1", "score = 1")
        + entry("cy", "q2", "score = 2")
        + entry("cy", None, "bonus = 1")
    )
    file = write(tmp_path, {"mine.toml": text}) / "mine.toml"
    assert "drops" not in decided(options=("--overrides", file)).stderr
    warning = decided().stderr.splitlines()[-1]
    assert "drops the overrides for 2 answers and 1 student" in warning
    assert f"--overrides {file.resolve()}" in warning
    assert "drops" not in decided().stderr


def test_an_export_warns_of_overrides_that_its_results_lack(decided, tmp_path):
    decided(entry("ada", None, "total = 1"))
    export = ("export", "xlsx", tmp_path / "out", "--out", tmp_path / "grades.xlsx")
    assert "has changed" not in run(*export).stderr
    write(tmp_path, {"out/overrides.toml": entry("ada", None, "total = 2")})
    assert "This export lacks those changes" in run(*export).stderr


def test_swapped_files_are_flagged_and_keep_their_scores(decided, tmp_path):
    decided(
        files={"ada/q1.jff": EVEN, "ada/q2.txt": "(a+b)*a", "ben/q1.txt": "b", "ben/q2.txt": "a"}
    )
    flags = by_answer(read_results(tmp_path / "out"), "flags")
    assert flags["ada", "q1"] == ["This is a right answer to q2. Was it meant for that?"]
    assert "right answer to q1" in flags["ada", "q2"][0]
    assert flags["ben", "q1"] == flags["ben", "q2"] == []
    assert result(tmp_path, "ada", "q1")["status"] == "incorrect"


def test_the_fingerprint_that_confirms_a_replaced_pdf_notices_the_next_one(decided, tmp_path):
    decided(entry("ada", "q1", 'score = 9\nfingerprint = "0000000000"'))
    pin = re.search(r'fingerprint = "\w+"', result(tmp_path, "ada", "q1")["flags"][-1])[0]
    decided(entry("ada", "q1", f"score = 9\n{pin}"))
    assert not result(tmp_path, "ada", "q1")["by_hand"]
    decided(files=CLASS | {"ada/hw.pdf": scan("Better", "PDF", (80, 110))})
    assert result(tmp_path, "ada", "q1")["by_hand"]


@pytest.mark.parametrize(
    ("problem", "start", "points", "score"),
    [("q1", "full", -2, 8), ("q1", "zero", 3, 3), ("q2", "full", -2, 8), ("q3", "zero", 3, 3)],
)
def test_items_settle_a_pdf_from_their_start(decided, tmp_path, problem, start, points, score):
    item = f'[[item]]\nid = 1\npoints = {points}\ntext = "Why"'
    decided(
        item, entry("ada", problem, f'items = [1]\nitems_from = "{start}"'), problem_set=JUSTIFIED
    )
    row = result(tmp_path, "ada", problem)
    assert (row["score"], row["by_hand"]) == (score, False)
    assert row["feedback"][-1]["text"] == f"That makes {score} of 10 points."


def test_an_excuse_beside_a_score_wins_and_a_graded_pdf_is_not_listed(decided, tmp_path):
    scores = [entry("ada", problem, "score = 6") for problem in ("q1", "q2")]
    decided(*scores, entry("ada", "q3", "score = 0"), entry("ada", None, 'excused_from = ["Q3"]'))
    assert totals(tmp_path)["ada"] == 18
    assert "needs grading by hand" not in page(tmp_path, "students/ada.html")


def test_a_right_answer_beside_a_picture_waits_only_for_its_explanation(decided, tmp_path):
    decided(files={"ada/q1.html": "<p>(a+b)*a</p><img src='why.png'>"}, problem_set=JUSTIFIED)
    hand = result(tmp_path, "ada", "q1")["hand"]
    assert (hand["automatic_score"], hand["waits"]) == (6, True)


def test_a_page_leads_with_the_instructors_verdict(decided, tmp_path):
    files = {"ada/q1.txt": "idk", "ada/q2.txt": "(aa+bb)*"}
    decided(entry("ada", "q1", "score = 6"), entry("ada", "q2", "score = 10"), files=files)
    text = page(tmp_path, "students/ada.html").partition("<body>")[2]
    assert not re.search("invalid|✗ incorrect|This earns", text)
    assert text.index("✎ graded by hand") < text.index("set the score to 6") < text.index("idk")
    assert "✎ regraded" in text


def test_the_report_has_one_row_for_a_pdf_and_links_to_copies_in_which_nothing_runs(
    decided, tmp_path
):
    decided(files=CLASS | {"cy/<b>.html": "<html><script>alert(1)</script>"})
    index = page(tmp_path, "index.html")
    assert index.count("<td>q1, q2, q3 ") == 1
    links = set(re.findall(r'href="(originals/[^"]+)"', index))
    copies = {link.partition("-")[2]: (tmp_path / "out" / link).read_bytes() for link in links}
    assert copies["hw.pdf"] == CLASS["ada/hw.pdf"]
    assert {"_b_.html.txt", "machine.jff.txt"} <= copies.keys()
    decided(files={"cy/q1.txt": "(a+b)*a"})
    assert not (tmp_path / "out/originals").exists()


@pytest.mark.parametrize(("text", "automatic"), [("(a+b)*a", 6), ("b", None)])
def test_a_picture_in_an_assigned_file_waits_as_in_any_other(decided, tmp_path, text, automatic):
    files = {"ada/work.html": f"<p>{text}</p><img src='why.png'>"}
    decided(entry("ada", "q1", 'file = "work.html"'), files=files, problem_set=JUSTIFIED)
    hand = result(tmp_path, "ada", "q1")["hand"]
    assert (hand["automatic_score"], hand["waits"]) == (automatic, True)


def test_giving_everyone_a_problem_leaves_a_file_assigned(decided, tmp_path):
    decided(entry("ben", "q1", 'file = "machine.jff"'), entry(None, "q1", "at_least = 10"))
    row = result(tmp_path, "ben", "q1")
    assert (row["score"], row["override"].get("file")) == (10, "machine.jff")
    assert [item["file"] for item in read_results(tmp_path / "out")["unmatched"]] == ["hw.pdf"]
