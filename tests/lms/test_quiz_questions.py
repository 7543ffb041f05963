"""Groups of questions, and a quiz's uploads."""

import pytest
from helpers import SET, by_answer, run, write
from invented import BSTAR, RIGHT, WRONG, by_hand, totals


def classic(titles, *rows):
    """Make a sheet in which None is a question that the student did not draw."""
    lines = ["name,id,section_id,submitted," + ",".join(f"{title},10" for title in titles)]
    for number, row in enumerate(rows, 1):
        cells = ("," if cell is None else f"{cell},0" for cell in row)
        lines.append(f"S{number},{number},1,," + ",".join(cells))
    return {"quiz.csv": "\n".join(lines)}


def uploads(*students):
    return {
        f"lee_sam{4100 + number}_question_{question}_{number}{question}0_{name}": text
        for number, files in enumerate(students)
        for question, (name, text) in files.items()
    }


DRAWN = [RIGHT, BSTAR, None], [RIGHT, None, BSTAR], [RIGHT, None, ""]
NAMED = {71: ("q1.txt", RIGHT), 72: ("q2.txt", BSTAR)}
UNNAMED = {71: ("mine.txt", RIGHT), 72: ("mine.txt", BSTAR)}


def test_questions_that_name_one_problem_are_a_group(graded):
    results = graded(classic(["71: q1", "72: q2: Only b", "73: No a (q2)"], *DRAWN))
    assert totals(results) == {"1": 20, "2": 20, "3": 10}
    assert "2 questions were taken for a group" in results["warnings"][-1]


@pytest.mark.parametrize("second", ["q2=3", "Q2=73", "q2=no a"])
def test_a_repeated_question_option_makes_a_group(graded, second):
    sheet = classic(["71: Ends", "72: Only b", "73: No a"], *DRAWN)
    options = "--question", "q1=1", "--question", "q2=2", "--question", second
    assert totals(graded(sheet, *options)) == {"1": 20, "2": 20, "3": 10}


def test_two_answers_within_a_group_wait(graded):
    sheet = classic(["71: q1", "72: q2: one", "73: q2: two"], [RIGHT, BSTAR, WRONG])
    assert by_hand(graded(sheet)) == [("1", "q2")]
    results = graded(sheet, "--question", "q2=2", "--question", "q2=3")
    assert by_hand(results) == [("1", "q2")]
    (flag,) = by_answer(results, "flags")["1", "q2"]
    assert flag.startswith("2 questions that are all q2 were answered")


def test_a_problem_that_was_not_drawn_is_no_zero(graded):
    results = graded(classic(["71: q1", "72: q2"], [RIGHT, None], [None, BSTAR], [RIGHT, ""]))
    assert by_hand(results) == [("1", "q2"), ("2", "q1")]
    assert "did not give this student" in by_answer(results, "flags")["1", "q2"][-1]


@pytest.mark.parametrize("text", [BSTAR, ""])
def test_a_drawn_question_that_is_no_problem_suggests_the_option(graded, text):
    rows = [RIGHT, BSTAR, None], [RIGHT, None, text]
    (flag,) = by_answer(graded(classic(["71: q1", "72: q2", "73: No a"], *rows)), "flags")[
        "2", "q2"
    ]
    assert '"73: No a"' in flag
    assert "--question q2=N" in flag


def test_an_answer_to_an_unnamed_question_of_a_group_is_not_lost(graded):
    results = graded(classic(["71: q1", "72: q2", "73: No a"], [RIGHT, "", BSTAR]))
    assert by_hand(results) == [("1", "q2")]


def test_a_new_quizs_questions_are_chosen_by_id(graded):
    header = "Name,ID" + "".join(f",ItemID,ItemType,{t},EarnedPoints,Status" for t in "xyz")
    row = f"Ada,1,,,,,,502,essay,<p>{BSTAR}</p>,0,,501,essay,<p>{RIGHT}</p>,0,"
    options = "--question", "q1=501", "--question", "q2=502"
    assert totals(graded({"quiz.csv": f"{header}\n{row}"}, *options)) == {"1": 20}


def test_uploads_follow_the_names_that_the_class_gave(graded):
    swapped = {71: NAMED[72], 72: NAMED[71]}
    results = graded(uploads(NAMED, NAMED, NAMED, UNNAMED, swapped))
    assert list(totals(results).values()) == [20, 20, 20, 20, None]
    assert "q1 from question 71, q2 from question 72" in results["warnings"][0]
    assert all("question" not in student["details"] for student in results["students"])


def test_uploads_that_nobody_named_need_the_option(graded):
    results = graded(uploads(UNNAMED))
    assert (totals(results), "--question q1=71" in results["warnings"][0]) == ({"4100": None}, True)
    assert totals(graded(uploads(UNNAMED), "--question", "q2=72")) == {"4100": 20}


@pytest.mark.parametrize("others", [0, 1, 5])
def test_one_misnamed_upload_does_not_swap_the_questions(graded, others):
    files = uploads(UNNAMED | {72: ("q1.txt", BSTAR)}, *[UNNAMED] * others)
    results = graded(files)
    assert len(by_hand(results)) == 2 * (others + 1)
    assert "--question q1=71" in results["warnings"][0]
    chosen = graded(files, "--question", "q1=71")
    assert list(totals(chosen).values()) == [None] + [20] * others


def test_a_few_names_place_only_their_own_uploads(graded):
    assert list(totals(graded(uploads(NAMED, UNNAMED, UNNAMED))).values()) == [20, None, None]


@pytest.mark.parametrize(
    ("files", "expected"),
    [
        (uploads({72: NAMED[72]}), [None, None, None]),
        (uploads(NAMED, {72: NAMED[72]}), [20, 10, 0]),
    ],
)
def test_no_upload_is_a_zero_only_if_no_question_is_typed(graded, tmp_path, files, expected):
    roster = write(tmp_path, {"roster.txt": "4100\n4101\n4102"}) / "roster.txt"
    assert list(totals(graded(files, "--roster", roster)).values()) == expected


@pytest.mark.parametrize(
    ("header", "state"),
    [
        ("State,Started on,Completed,Time taken,Grade/20,Response 1,Response 2", "Overdue"),
        ("Stato,Avvio,Fine,Durata,Voto/20,Risposta 1,Risposta 2", "In corso"),
    ],
)
def test_an_open_attempt_is_no_zero(graded, header, state):
    rows = [
        f"Email address,{header}",
        "a@example.edu,x,1 March 2031,1 March 2031,1,-,-,-",
        f"b@example.edu,{state},1 March 2031,-,-,-,-,-",
        f"c@example.edu,{state},1 March 2031,-,-,-,{RIGHT},-",
    ]
    results = graded({"quiz.csv": "\n".join(rows)})
    assert list(totals(results).values()) == [0, None, None]
    assert "may still be open" in by_answer(results, "flags")["b@example.edu", "q1"][0]


def test_a_problem_that_the_quiz_had_typed_is_no_zero_among_the_uploads(graded):
    assert by_hand(graded(uploads({71: NAMED[71]}))) == [("4100", "q2")]


@pytest.mark.parametrize(
    ("files", "options", "says"),
    [
        (uploads(NAMED), ["q1=99"], "question 71"),
        (uploads(NAMED), ["q1=71", "q2=71"], "the same question"),
        (uploads(NAMED), ["q1="], "as in q1=3"),
        ({"ada/q1.txt": RIGHT}, ["q1=1"], "only for a quiz"),
    ],
)
def test_a_wrong_question_option_stops_the_run(tmp_path, files, options, says):
    write(tmp_path, {"set.toml": SET})
    flags = [word for option in options for word in ("--question", option)]
    done = run("grade", tmp_path, write(tmp_path / "in", files), "--out", tmp_path / "o", *flags)
    assert (done.exit_code, says in done.stderr) == (2, True)
