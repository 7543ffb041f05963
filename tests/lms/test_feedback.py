import html
import re
import zipfile

import pytest
from exporting import WORKSHEET, Course, participant, sheet
from helpers import write
from invented import BOTH, HALF, PDF, canvas_page

ADA = "Ada Quill_1_assignsubmission_file/hw.txt"
CANVAS = "Student,ID,Section,HW3 (1)\nAda Quill,4101,A,\nBen Ode,4102,A,\nCy Marsh,4103,A,\n"


def export_comment(course, existing=""):
    done = course.export("moodle", sheet(WORKSHEET, participant(1, "Ada Quill", comment=existing)))
    return done.rows[0][9]


def flattened(comment, gap):
    return html.unescape(re.sub("</p>|<br>", gap, comment).replace("<p>", ""))


@pytest.fixture(scope="module")
def regraded(tmp_path_factory):
    """The comment on a wrong answer, and the run after the answer was put right."""
    wrong = Course(tmp_path_factory.mktemp("wrong"), {ADA: f"[q1]\nba\n{HALF}"}, options=())
    return export_comment(wrong), Course(tmp_path_factory.mktemp("right"), {ADA: BOTH})


@pytest.mark.parametrize("gap", [None, "   ", "\n", " ", ""])
def test_a_second_export_replaces_only_our_part(regraded, gap):
    first, course = regraded
    assert "q1: incorrect" in first
    edited = first.replace("›</p>", "› Why b &amp; a?</p>", 1)
    edited = f"<p>Neat.</p>{edited}<p>q2: 9 of 10 next time.</p>"
    second = export_comment(course, edited if gap is None else flattened(edited, gap))
    own, ours = second.split("<p>Automatic feedback")
    assert f"<p>Automatic feedback{ours}" == export_comment(course)
    assert "".join(flattened(own, "").split()) == "Neat.Whyb&a?q2:9of10nexttime."
    assert export_comment(course, second) == second


@pytest.mark.parametrize("gap", [None, "   "])
@pytest.mark.parametrize("own", ["Lies ‹Kapitel 7› dazu.", "‹Kapitel 7›"])
def test_the_instructors_own_marked_words_stay(regraded, gap, own):
    first, course = regraded
    edited = f"{first}<p>{own}</p>"
    second = export_comment(course, edited if gap is None else flattened(edited, gap))
    assert second == f"<p>{own}</p>{export_comment(course)}"


def test_no_empty_zip_is_written_for_a_quizs_uploads(tmp_path):
    back = tmp_path / "back.zip"
    earlier = Course(tmp_path / "a", {"quillada_4101_1001_hw.txt": BOTH})
    earlier.export("canvas", CANVAS, "--feedback", back)
    assert back.exists()
    course = Course(tmp_path, {"quill_ada4101_question_7_1001_hw.txt": BOTH})
    done = course.export("canvas", CANVAS, "--feedback", back)
    assert (back.exists(), (tmp_path / "back-to-send.zip").exists()) == (False, True)
    assert "for assignments, not quizzes" in done.stderr


def test_a_total_by_hand_with_a_bonus_above_moodles_maximum(tmp_path):
    course = Course(tmp_path, {ADA: HALF})
    course.results["students"][0].update(total=21, total_by_hand=True, bonus=2)
    course.results["results"][0].update(score=None)
    course.save()
    done = course.export("moodle", sheet(WORKSHEET, participant(1, "Ada Quill")))
    assert done.rows[0][4] == "20"
    assert "1 (Ada Quill) has 21: Moodle skips a grade above the maximum" in done.stderr
    assert done.rows[0][9] == (
        "<p>Automatic feedback on Test: 21 of 20 points, given by hand, including a bonus of 2.</p>"
        "<p>q1: graded as part of the total</p><p>q2: correct, 10 of 10</p>"
    )
    assert export_comment(course, done.rows[0][9]) == done.rows[0][9]
    assert course.export("canvas", CANVAS).rows[0][3] == "21"


@pytest.mark.parametrize(
    ("titles", "written"),
    [
        (",Marking Notes,Notes Format,Feedback to User,Feedback Format", True),
        (",Notas,Formato de notas,Para el alumno,Formato", True),
        (",Feedback to Learner,Feedback Format", True),
        (",Grading Notes,Notes Format", False),
        ("", False),
    ],
)
def test_blackboards_comments_are_written_or_missed_aloud(regraded, titles, written):
    book = f"Name,Username,HW3 [Total Pts: 20] |7{titles}\nAda Quill,ada,"
    done = regraded[1].export("blackboard", book)
    assert ("q1: correct" in done.rows[0][-2]) == (done.rows[0][-1] == "HTML") == written
    assert ("No comments were written" in done.stderr) != written


@pytest.mark.parametrize(
    ("lms", "gradebook"),
    [("canvas", CANVAS), ("moodle", sheet(WORKSHEET, participant(1, "Ada Quill")))],
    ids=["canvas", "moodle"],
)
def test_a_workbook_is_refused_where_the_import_takes_none(regraded, lms, gradebook):
    course = regraded[1]
    done = course.export(lms, gradebook, out="up.xlsx")
    assert (done.exit_code, (course.folder / "up.xlsx").exists()) == (2, False)
    assert "imports CSV" in done.stderr


def test_feedback_for_a_pdf_a_photo_and_typed_text_in_canvas(tmp_path):
    files = {
        "quillada_4101_1001_scan.pdf": PDF,
        "odeben_4102_1002_photo.jpg": b"\xff\xd8\xff\xe0",
        "marshcy_4103_text.html": canvas_page("Cy Marsh", "<p>[q2]</p><p>b*</p>"),
    }
    scores = "".join(
        f'[[override]]\nstudent = "{student}"\nproblem = "{problem}"\nscore = 7\n'
        for student in (4101, 4102)
        for problem in ("q1", "q2")
    )
    overrides = write(tmp_path, {"o.toml": scores}) / "o.toml"
    course = Course(tmp_path, files, options=("--overrides", overrides))
    done = course.export("canvas", CANVAS, "--feedback", tmp_path / "back.zip")
    assert "2 students whose feedback you have to send yourself" in done.stderr
    first = (tmp_path / "back.zip").read_bytes()
    with zipfile.ZipFile(tmp_path / "back.zip") as archive:
        assert archive.namelist() == ["quillada_4101_1001_scan.pdf"]
        assert archive.read("quillada_4101_1001_scan.pdf").startswith(b"%PDF-")
    with zipfile.ZipFile(tmp_path / "back-to-send.zip") as archive:
        assert archive.namelist() == ["messages.csv", "odeben 4102.html", "marshcy 4103.html"]
        assert "14 of 20 points" in archive.read("messages.csv").decode()
        page = (tmp_path / "out/students/4103.html").read_bytes()
        assert archive.read("marshcy 4103.html") == page
    course.export("canvas", CANVAS, "--feedback", tmp_path / "back.zip")
    assert (tmp_path / "back.zip").read_bytes() == first


def test_other_columns_are_not_taken_for_comments_or_grades(regraded):
    course, row = regraded[1], participant(1, "Ada Quill")
    done = course.export("moodle", sheet(WORKSHEET.replace("Feedback comments", "Mine"), row))
    assert (done.rows[0][9], "No comments were written" in done.stderr) == ("", True)
    scale = "ID,E-Mail-Adresse,Status,Bewertung,Skala,Geändert (Bewertung)\nNr.1,a@b.de,,,gut,-"
    assert "graded in points" in course.export("moodle", scale).stderr


@pytest.mark.parametrize("scale", ["Not yet\nCompetent", "1\n2\n3"])
@pytest.mark.parametrize("titles", ["Grade,Maximum grade", "Hinne,Skaala"])
def test_a_worksheet_on_a_scale_is_refused(regraded, titles, scale):
    row = participant(1, "Ada Quill")
    row[5] = scale
    done = regraded[1].export(
        "moodle", sheet(WORKSHEET.replace("Grade,Maximum grade", titles), row)
    )
    assert (done.exit_code, "graded on a scale" in done.stderr) == (2, True)


@pytest.mark.parametrize(
    "titles",
    [
        "Achternaam,Voornaam,Gebruikersnaam,HW3 [Totaal aantal punten: 5 Score] |7",
        "Cognome,Nome,Nome utente,HW3 [Punti totali: 5 Punteggio] |7",
        "Soyadı,Adı,Kullanıcı Adı,HW3 [Toplam Puan: 5 Puan] |7",
    ],
)
def test_blackboards_gradebook_is_known_by_its_shape(tmp_path, titles):
    book = sheet(titles, ("Quill", "Ada", "aq", ""), ("Ode", "Ben", "bo", ""))
    done = Course(tmp_path, {"HW3_aq_attempt_2031-03-03-08-15-00_hw.txt": BOTH}, book)
    assert done.export("blackboard").rows == [
        ["Quill", "Ada", "aq", "5"],
        ["Ode", "Ben", "bo", "0"],
    ]
