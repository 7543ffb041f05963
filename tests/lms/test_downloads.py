import csv
import io

import pytest
from helpers import SET, by_answer, read_results, run, write, write_zip
from invented import (
    BOTH,
    BSTAR,
    HALF,
    PDF,
    RIGHT,
    WRONG,
    by_hand,
    canvas_page,
    names,
    receipt,
    totals,
    zipped,
)

from grader import IntakeError, load_problem_set
from grader.collecting import collect

TYPED = "<p>[q1]</p><p>(a&nbsp;+ b)<sup>*</sup>a</p><p>[q2]<br>b<sup>*</sup></p>"
FIRST, LAST = "attempt_2031-02-14-09-05-33", "attempt_2031-02-14-21-05-33"
METADATA = """\
---
submission_71:
  :submitters:
  - :name: Ada Quill
    :sid: '0101'
    :email: ada@example.edu
  - :name: !binary |-
      Wm/DqyBQYXJr
    :sid:
    :email: zoe@example.edu
  :created_at: &1 2031-02-14 21:05:33.123456000 Z
  :history:
  - :submitters:
    - :name: Someone Else
    :created_at: *1
submission_72:
  :submitters:
  - {":name": Ben Ode, ":sid": 102}
"""
DOWNLOADS = {
    "canvas": (
        {
            "quillada_LATE_4101_88020_q1.txt": RIGHT,
            "quillada_LATE_4101_88021_HW3_q2-1.txt": BSTAR,
            "de_la_rosazoë_4102_text.html": canvas_page("Zoë", TYPED),
            "team_1_4103_88030_work.zip": zipped({"hw/q2.txt": BSTAR}),
            "odeben_4104_88040_2031_02_answers.txt": BOTH,
            "LATE_anon_x7Kp2_88050_q2-3f2504e0-4f89-11d3-9a0c-0305e82c3301.txt": BSTAR,
            "leesam_4105_link.html": canvas_page("Sam", "<a href='x'>x</a>"),
            "kim_jo4106_question_77_88060_q2.txt": BSTAR,
        },
        {
            "4101": ("quillada", 20),
            "4102": ("de_la_rosazoë", 20),
            "4103": ("team_1", 10),
            "4104": ("odeben", 20),
            "4105": ("leesam", None),
            "4106": ("kim_jo", 10),
            "x7Kp2": ("", 10),
        },
    ),
    "moodle": (
        {
            "Ada Quill_731_assignsubmission_file/work/q1.txt": RIGHT,
            "Ada Quill_731_assignsubmission_onlinetext/onlinetext.html": "<p>[q2]</p><p>b*</p>",
            "Zoë Park_732_assignsubmission_file_q2.txt": BSTAR,
            "Ben Ode_733_assignsubmission_file_/answers.txt": BOTH,
            "Participant_734_assignsubmission_onlinetext_onlinetext.html": TYPED,
            "Team Red_12_assignsubmission_file/q2.txt": BSTAR,
            "Default group_assignsubmission_file/q2.txt": BSTAR,
        },
        {
            "12": ("Team Red", 10),
            "731": ("Ada Quill", 20),
            "732": ("Zoë Park", 10),
            "733": ("Ben Ode", 20),
            "734": ("", 20),
            "Default group": ("Default group", 10),
        },
    ),
    "moodle groups before 4.1": (
        {
            "Team Red-Ada Quill_731_assignsubmission_file_/a.txt": BOTH,
            "Team Red-Mary-Ann Lee_732_assignsubmission_file_/a.txt": BOTH,
        },
        {"731": ("Ada Quill", 20), "732": ("Mary-Ann Lee", 20)},
    ),
    "blackboard": (
        {
            f"HW_3_a_quill_{FIRST}.txt": receipt("Ada Quill (a_quill)"),
            f"HW_3_a_quill_{FIRST}_q1.txt": WRONG,
            f"HW_3_a_quill_{LAST}.txt": receipt("Ada Quill (a_quill)"),
            f"HW_3_a_quill_{LAST}_all.txt": BOTH,
            f"HW_3_zpark_{LAST}.txt": receipt("Zoë (Jo) Park (zpark)", TYPED),
            f"HW_3_bode_{LAST}.txt": receipt(
                "Ben Ode (bode)", "", "", [("q2 é.txt", "x_c3a9.txt")]
            ),
            "x_c3a9.txt": BSTAR,
            f"HW_3_slee_{LAST}.txt": receipt(
                "Sam Lee (slee)", "[q1]\nstart: 0\nfinal: 1\n0 -a,b-> 0\n0 -a-> 1"
            ),
            f"HW_3_j_kim_{LAST}_q2.txt": BSTAR,
        },
        {
            "a_quill": ("Ada Quill", 20),
            "bode": ("Ben Ode", 10),
            "j_kim": ("", 10),
            "slee": ("Sam Lee", 10),
            "zpark": ("Zoë (Jo) Park", 20),
        },
    ),
    "brightspace": (
        {
            "index.html": "<html>Ada Quill</html>",
            "5120-9077 - Ada Quill - Feb 14, 2031 905 PM/q1.txt": RIGHT,
            "5120-9077 - Ada Quill - Feb 14, 2031 1205 AM/q1.txt": WRONG,
            "5120-9077 - Ada Quill - Feb 9, 2031 1130 PM/all.txt": f"[q1]\nb\n{HALF}",
            "5121-9077 - Zoë Park-Lee - Feb 14, 2031 905 PM - hw - q2.txt": BSTAR,
            "5122-9077 - Ben Ode - 3 févr. 2031 2105/q2.txt": BSTAR,
            "5122-9077 - Ben Ode - 31 janv. 2031 2205/q2.txt": WRONG,
        },
        {"5120": ("Ada Quill", 20), "5121": ("Zoë Park-Lee", 10), "5122": ("Ben Ode", 10)},
    ),
    "gradescope": (
        {
            "submission_metadata.yml": METADATA,
            "submission_71/answers.txt": BOTH,
            "submission_72/q2.txt": BSTAR,
            "submission_73/q2.txt": BSTAR,
        },
        {
            "0101": ("Ada Quill", 20),
            "102": ("Ben Ode", 10),
            "submission_73": ("", 10),
            "zoe@example.edu": ("Zoë Park", 20),
        },
    ),
}


def sheet(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return {"responses.csv": text.getvalue()}


@pytest.mark.parametrize(("wrapper", "packed"), [("", True), ("HW 3/", True), ("", False)])
@pytest.mark.parametrize("lms", DOWNLOADS)
def test_downloads(graded, tmp_path, lms, wrapper, packed):
    files, expected = DOWNLOADS[lms]
    files = {wrapper + name: text for name, text in files.items()}
    files |= {"__MACOSX/._x": "junk", f"{wrapper}.DS_Store": "junk", f"{wrapper}stray.txt": BOTH}
    results = graded(write_zip(tmp_path / "download.zip", files) if packed else files)
    assert {s: (name, totals(results)[s]) for s, name in names(results).items()} == expected
    assert [u["file"] for u in results["unmatched"] if not u["student"]] == ["stray.txt"]
    late = [row["student"] for row in results["students"] if row["late"]]
    assert late == (["4101", "x7Kp2"] if lms == "canvas" else [])
    assert results["warnings"] == []


@pytest.mark.parametrize(
    "files",
    [
        ["ada_2031_02_14.txt", "ben_2031_02_14.txt"],
        ["ada_3_1_answers.txt", "ben_3_1_answers.txt"],
        ["ada_1001_3_answers.txt", "ben_1002_3_answers.txt", "cy_1003_3_answers.txt"],
        ["ada/hw_3_1_answers.txt"],
    ],
)
def test_ordinary_names_are_not_taken_for_canvas(graded, files):
    assert all(s[:2].isalpha() for s in totals(graded(dict.fromkeys(files, BOTH))))


def test_an_earlier_attempt_does_not_stand_in_for_a_misnamed_file_of_the_last(graded):
    files = {f"HW_ada_{FIRST}_all.txt": BOTH, f"HW_ada_{LAST}_q1.txt": RIGHT}
    assert by_hand(graded(files | {f"HW_ada_{LAST}_second.txt": "b"})) == [("ada", "q2")]


def test_the_last_attempt_counts_even_if_broken_and_an_earlier_one_fills_its_gaps(graded):
    results = graded({f"HW_ada_{FIRST}_all.txt": BOTH, f"HW_ada_{LAST}_q1.txt": "(a"})
    assert by_answer(results) == {("ada", "q1"): "invalid", ("ada", "q2"): "correct"}
    assert "from an earlier one" in by_answer(results, "flags")["ada", "q2"][0]


def test_a_scan_in_the_last_attempt_may_replace_earlier_answers(graded):
    results = graded({f"HW_ada_{FIRST}_all.txt": BOTH, f"HW_ada_{LAST}_scan.pdf": PDF})
    assert by_hand(results) == [("ada", "q1"), ("ada", "q2")]


def test_a_receipts_comments_and_lost_files_are_listed(graded):
    text = receipt("Ada Quill (ada)", HALF, "q1 is a*", [("q1.jff", f"HW_ada_{LAST}_q1.jff")])
    results = graded({f"HW_ada_{LAST}.txt": text})
    reasons = " ".join(item["reason"] for item in results["unmatched"])
    assert "q1 is a*" in reasons
    assert by_hand(results) == [("ada", "q1")]


def test_a_receipts_text_box_may_be_only_a_table(graded):
    typed = f"<table><tr><td>[q1]</td></tr><tr><td>{RIGHT}</td></tr></table>"
    results = graded({f"HW_aquill_{LAST}.txt": receipt("Ada Quill (aquill)", typed)})
    assert totals(results) == {"aquill": 10}


def test_dates_that_cannot_be_ordered_get_a_warning(graded):
    folders = (f"1-2 - Ada Quill - {day}-2031 905/a.txt" for day in ("01-02", "02-01"))
    assert "could not be put in order" in graded(dict.fromkeys(folders, BOTH))["warnings"][0]


def test_a_one_problem_set_needs_no_id_in_names(graded):
    files = {
        "quillada_4101_88020_mine.txt": RIGHT,
        "odeben_4102_text.html": canvas_page("Ben", f"<p>{RIGHT}</p>"),
        "leesam_4103_88030_q2.txt": RIGHT,
    }
    results = graded(files, problem_set=SET.rpartition("[[problem]]")[0])
    assert totals(results) == {"4101": 10, "4102": 10, "4103": None}


def test_yaml_aliases_are_never_expanded(graded):
    levels = "".join(f"  l{n}: &a{n} [{f'*a{n - 1}, ' * 9}]\n" for n in range(1, 40))
    metadata = f"s1:\n  l0: &a0 x\n{levels}  :submitters:\n  - :sid: ada\n"
    assert totals(graded({"submission_metadata.yml": metadata, "s1/a.txt": BOTH})) == {"ada": 20}


@pytest.mark.parametrize(
    ("metadata", "says"), [("- " * 100_000, "limit"), ("a: b\n- c", "line 2")], ids=[0, 1]
)
def test_unreadable_metadata_stops_the_run(tmp_path, metadata, says):
    write(tmp_path, {"set.toml": SET, "in/submission_metadata.yml": metadata, "in/s1/a.txt": BOTH})
    done = run("grade", tmp_path / "set.toml", tmp_path / "in", "--out", tmp_path / "out")
    assert (done.exit_code, says in done.stderr) == (2, True)


CANVAS_QUIZ = ["name", "id", "sis_id", "section", "section_id", "submitted", "attempt"]
MOODLE_QUIZ = ["Last name", "First name", "Email address", "State", "Started on", "Grade/10.00"]
TABLE = "state a b\n-p q p\n+q q p"


def moodle_row(name, *answers, state="Finished", started="14 February 2031  9:05 PM"):
    return ["Quill", name, f"{name.lower()}@example.edu", state, started, "-", *answers]


def test_canvas_quiz(graded):
    header = [*CANVAS_QUIZ, "88101: Ends in a", "1.0", "88102: Only b", "1.0", "n correct", "score"]
    rows = [
        [
            "Ada Quill",
            "4101",
            "S1",
            "A",
            "5",
            "x",
            "10",
            TABLE.replace("\n", "\n\n"),
            0,
            BSTAR,
            0,
            0,
            0,
        ],
        ["Ada Quill", "4101", "S1", "A", "5", "x", "9", WRONG, 0, WRONG, 0, 0, 0],
        ["Ben Ode", "4102", "", "A", "5", "x", "1", "mine.jff", 0, BSTAR, 0, 0, 0],
    ]
    results = graded(sheet(header, *rows))
    assert (totals(results), by_hand(results)) == ({"4101": 20, "4102": None}, [("4102", "q1")])
    assert 'by their order: q1 from "88101: Ends in a", q2 from' in results["warnings"][0]


@pytest.mark.parametrize(
    "answer",
    [
        TABLE,
        "state   a   b\n-p      q   p\n+q      q   p",
        "a b\n\n- p   q   p\n\n+ q   q   p",
        "start: 0\nfinal: 1\n0 -a,b-> 0\n0 -a-> 1",
        f"# ends in a\n{RIGHT}",
        "(a   +   b)*a",
    ],
)
def test_moodle_quiz_gets_its_line_breaks_back(graded, answer):
    rows = [moodle_row("Ada", answer.replace("\n", "   "), "-"), ["Overall average", *[""] * 7]]
    results = graded(sheet([*MOODLE_QUIZ, "Response 1", "Response 2"], *rows))
    assert list(by_answer(results).values()) == ["correct", "missing"]
    assert names(results) == {"ada@example.edu": "Ada Quill"}


def test_moodle_quiz_with_attempts_and_drawn_questions(graded):
    header = [
        *MOODLE_QUIZ,
        "Question 1",
        "Response 1",
        "Right answer 1",
        "Question 2",
        "Response 2",
    ]
    rows = [
        moodle_row("Ada", "q2: b", BSTAR, "", "q1: a", RIGHT),
        moodle_row("Ada", "q1: a", WRONG, "", "q2: b", WRONG, started="9 February 2031  9:05 PM"),
        moodle_row(
            "Ada", "q1: a", WRONG, "", "q2: b", "-", state="In progress", started="1 March 2031"
        ),
        moodle_row("Ben", "q1: a", "start: 0   0 -a", "", "q2: b", BSTAR),
    ]
    results = graded(sheet(header, *rows))
    assert totals(results) == {"ada@example.edu": 20, "ben@example.edu": None}


@pytest.mark.parametrize(
    "titles",
    [
        ("Write only b's. (q2)", "Problem 1. Ends in a"),
        ("Give a regex: all words made of b's", "Q1"),
        ("q2", "q1"),
    ],
)
def test_google_forms(graded, titles):
    header = [
        "Timestamp",
        "Username",
        "Total score",
        titles[0],
        f"{titles[0]} [Score]",
        titles[1],
        "Comments",
    ]
    rows = [
        ["2031/02/14 9:05:33 PM EST", "Ada@example.edu", "0", BSTAR, "-- / 0", RIGHT, "fun"],
        ["2031/02/14 11:05:33 AM EST", "ada@example.edu", "0", WRONG, "-- / 0", WRONG, ""],
    ]
    prompted = SET.replace('id = "q2"', 'id = "q2"\nprompt = "All words made of b\'s."')
    assert totals(graded(sheet(header, *rows), problem_set=prompted)) == {"ada@example.edu": 20}


def test_a_column_beside_bare_ids_is_not_taken_for_the_other_problem(graded):
    results = graded(sheet(["Timestamp", "student", "q1", "Mood"], ["", "ada", RIGHT, "b"]))
    assert by_answer(results) == {("ada", "q1"): "correct", ("ada", "q2"): "missing"}


def test_uncertain_questions_are_not_guessed(tmp_path):
    header = ["Timestamp", "Email Address", "Warm-up", "Only b", "Ends in a"]
    write(tmp_path, {"set.toml": SET} | sheet(header, ["", "ada@example.edu", "hi", BSTAR, RIGHT]))
    problem_set, path = load_problem_set(tmp_path), tmp_path / "responses.csv"
    with pytest.raises(IntakeError, match=r"not certain(.|\n)*3  Ends in a"):
        collect(problem_set, path)
    for wrong, says in (({"q3": "1"}, "no problem"), ({"q1": "9"}, "no question fits")):
        with pytest.raises(IntakeError, match=says):
            collect(problem_set, path, questions=wrong)
    ada = collect(problem_set, path, questions={"Q1": "3", "q2": "only B"}).submissions[0]
    assert [answer.text for answer in ada.answers.values()] == [RIGHT, BSTAR]
    assert collect(problem_set, path, questions={"q1": "3"}).submissions[0].by_hand == {"q2"}
    grade = "grade", tmp_path / "set.toml", path, "--out", tmp_path / "out", "--question"
    assert run(*grade, "q1=3", "--question", "q2 = only B").exit_code == 0
    assert [row["status"] for row in read_results(tmp_path / "out")["results"]] == ["correct"] * 2
    assert "as in q1=3" in run(*grade, "3").output


@pytest.mark.parametrize(
    ("roster", "absent"),
    [
        ("aquill\nZoe Park\n\nbode\n", "bode"),
        ("Username,End-of-Line Indicator\n#aquill,#\n#,#\n#zoë_park,#\n#bode,#", "bode"),
        ("```csv\nid,name\naquill,\nzp,Zoë Park\nbode,\n```\n", "bode"),
        ("# HW3\nAda Quill <aquill@example.edu>\nPark, Zoë\nOde, Ben", "Ode, Ben"),
        ("aquill,Ada Quill\nzp,Zoë Park\nbode,Ben Ode", "bode"),
        (
            "Class list\n\nLOGIN ;Name\naquill;Ada\nzp;Zoë Park\nbode;Ben\nbode;Ben".encode(
                "cp1252"
            ),
            "bode",
        ),
        ("name\nPark, Zoë\naquill\nBen Ode".encode("utf-16"), "Ben Ode"),
        (
            "Name,SID,Email,Status\nAda Quill,1,aquill@x.edu,0\nZoë Park,2,,0\nBen Ode,3,b@x.edu,0",
            "b@x.edu",
        ),
    ],
)
def test_rosters(graded, tmp_path, roster, absent):
    write(tmp_path, {"roster": roster})
    results = graded({"aquill.txt": BOTH, "zoë_park.txt": HALF}, "--roster", tmp_path / "roster")
    assert totals(results) == {"aquill": 20, "zoë_park": 10, absent: 0}
    assert by_answer(results)[absent, "q1"] == "missing"


def test_a_roster_never_guesses_between_namesakes(graded, tmp_path):
    write(tmp_path, {"roster.csv": "login,name\nsl1,Sam Lee\nsl2,Sam Lee\n"})
    results = graded({"Sam Lee.txt": BOTH}, "--roster", tmp_path / "roster.csv")
    assert totals(results) == {"Sam Lee": 20, "sl1": 0, "sl2": 0}
    assert "2 rows have that name" in results["warnings"][0]


@pytest.mark.parametrize(
    ("roster", "says"),
    [
        ("", "no students"),
        (PDF, "a PDF"),
        ("id,name\n1,Quill, Ada", "row 2 has more cells"),
        (None, "cannot be read"),
    ],
)
def test_a_roster_that_cannot_be_read(tmp_path, roster, says):
    write(
        tmp_path, {"set.toml": SET, "in/ada.txt": BOTH} | ({} if roster is None else {"r": roster})
    )
    done = run(
        "grade", tmp_path, tmp_path / "in", "--roster", tmp_path / "r", "--out", tmp_path / "o"
    )
    assert (done.exit_code, says in done.stderr) == (2, True)
