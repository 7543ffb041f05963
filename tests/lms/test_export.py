import csv
import io
import json
import unicodedata
import zipfile

import openpyxl
import pytest
from helpers import SET, run, write
from invented import BOTH, BSTAR, HALF, PDF, RIGHT, docx, paragraph, receipt

import grader
from grader.intake import collect_student

HOMEWORK = SET.replace('title = "Test"', 'title = "Homework 3"\nscoring = "exact"')
WHEN = "attempt_2031-02-14-21-05-33"
CANVAS_FILES = {
    "quillada_4101_88020_hw.txt": BOTH,
    "parkzoë_LATE_4102_88021_hw.txt": HALF,
    "odeben_4103_88022_scan.pdf": PDF,
    "gonegil_4999_88023_hw.txt": BOTH,
}
CANVAS = """\
Student,ID,SIS User ID,SIS Login ID,Section,Notes,HW2 (5500),HW3 (5501),Current Score
,,,,,,,Manual Posting,
    Points Possible,,,,,,10.00,15.00,(read only)
"Ode, Ben",4103,003,bode,A,,7.00,,70
"Park, Zoë",4102,002,zpark,A,,,,
"Quill, Ada",4101,001,aquill,A,keen,9.00,,90
"Lee, Sam",4104,004,slee,B,,8.00,,80
"Student, Test",4900,,f00d,A,,,,
"""
CANVAS_IMPORT = """\
Student,ID,SIS User ID,SIS Login ID,Section,HW3 (5501)
,,,,,Manual Posting
    Points Possible,,,,,15.00
"Park, Zoë",4102,002,zpark,A,7.5
"Quill, Ada",4101,001,aquill,A,15
"Lee, Sam",4104,004,slee,B,0
"""
WORKSHEET = (
    "Identifier,Full name,Email address,Status,Grade,Maximum Grade,Grade can be changed,"
    "Last modified (grade),Feedback comments\n"
)
MOODLE_FILES = {
    "Ada Quill_731_assignsubmission_file/hw.txt": BOTH,
    "Zoë Park_732_assignsubmission_file_hw.txt": HALF,
}
BRIGHTSPACE_FILES = {
    "5120-9077 - Ada Quill - Feb 14, 2031 905 PM/hw.txt": BOTH,
    "5121-9077 - Zoë Park - Feb 14, 2031 905 PM - hw.txt": HALF,
    "5122-9077 - Sam Lee - Feb 14, 2031 905 PM/hw.txt": BOTH,
}
BRIGHTSPACE = """\
OrgDefinedId,Username,Last Name,First Name,HW2 Points Grade <Numeric MaxPoints:10>,\
HW3 Points Grade <Numeric MaxPoints:5 Weight:10>,Calculated Final Grade,End-of-Line Indicator
#5121,#aquill,Quill,Ada,9,,9,#
#5120,#zpark,Park,Zoë,8,,8,#
#003,#slee1,Lee,Sam,,,,#
#004,#slee2,Lee,Sam,,,,#
#005,#bode,Ode,Ben,,,,#
"""


@pytest.fixture
def export(graded, tmp_path):
    """Grades some files, if given, and exports them into a gradebook."""

    def both(lms, files, gradebook, *options, roster=False, out="upload.csv", edit=None):
        book = write(tmp_path, {"gradebook": gradebook}) / "gradebook"
        if files:
            results = graded(files, *(["--roster", book] * roster), problem_set=HOMEWORK)
            if edit:
                edit(results)
                write(tmp_path, {"out/results.json": json.dumps(results)})
        before, target = book.read_bytes(), tmp_path / out
        done = run("export", lms, tmp_path / "out", "--gradebook", book, "--out", target, *options)
        assert book.read_bytes() == before
        done.data = target.read_bytes() if target.is_file() else None
        done.text = (done.data or b"").decode("utf-8-sig", "replace").replace("\r\n", "\n")
        done.rows = list(csv.reader(io.StringIO(done.text))) if out.endswith("csv") else []
        return done

    return both


def resaved(text, delimiter):
    saved = io.StringIO()
    csv.writer(saved, delimiter=delimiter).writerows(csv.reader(io.StringIO(text)))
    return saved.getvalue()


def as_xlsx(text):
    book, data = openpyxl.Workbook(), io.BytesIO()
    for row in csv.reader(io.StringIO(text)):
        book.active.append(row)
    book.save(data)
    return data.getvalue()


def unzipped(source):
    with zipfile.ZipFile(io.BytesIO(source) if isinstance(source, bytes) else source) as archive:
        return {name: archive.read(name) for name in archive.namelist()}


@pytest.mark.parametrize(
    "save",
    [
        str.encode,
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.encode("cp1252"),
        lambda text: resaved(text, "\t").encode("utf-16"),
        lambda text: f"Spring 2031\n\n{text}\n,,,\n",
        as_xlsx,
    ],
)
def test_canvas(export, save):
    done = export("canvas", CANVAS_FILES, save(CANVAS), roster=True)
    assert done.text == CANVAS_IMPORT
    assert "4999 (gonegil): no row" in done.stderr
    assert "4103 (Ode, Ben): q1, q2 must be graded by hand" in done.stderr


def test_canvas_with_semicolons_decimal_commas_and_decomposed_accents(export):
    def local(text):
        return unicodedata.normalize("NFD", resaved(text, ";").replace(".00", ",00"))

    done = export("canvas", CANVAS_FILES, local(CANVAS).encode("utf-8-sig"), roster=True)
    assert done.data == local(CANVAS_IMPORT).encode("utf-8-sig")


def test_moodle_worksheet(export, tmp_path):
    rows = (
        "Participant 731,Ada Quill,ada@example.edu,Submitted,,10.00,Yes,-,Neat & tidy\n"
        "Participant 732,Zoë Park,zoe@example.edu,Submitted,,10.00,No,-,\n"
        "Participant 733,Ben Ode,ben@example.edu,No submission,4.00,10.00,Yes,-,By e-mail\n"
    )
    zip_path = tmp_path / "feedback.zip"
    done = export("moodle", MOODLE_FILES, WORKSHEET + rows, "--feedback", zip_path, roster=True)
    assert done.text == WORKSHEET + (
        "Participant 731,Ada Quill,ada@example.edu,Submitted,10,10.00,Yes,-,"
        '"<p>Neat &amp; tidy</p><p>Automatic feedback on Homework 3: 20 of 20 points.</p>'
        '<p>q1: correct, 10 of 10</p><p>q2: correct, 10 of 10</p>"\n'
    )
    assert "locked" in done.stderr
    assert "already has 4.00" in done.stderr
    assert unzipped(zip_path) == {
        f"{name}_{n}_assignsubmission_file/feedback.html": (
            tmp_path / f"out/students/{n}.html"
        ).read_bytes()
        for name, n in (("Ada Quill", 731), ("Zoë Park", 732))
    }
    assert export("moodle", None, done.text, "--feedback", zip_path).text == done.text


def test_moodle_worksheet_in_another_language(export):
    header = "ID;Vollständiger Name;Status;Bewertung;Bestwertung;Geändert (Bewertung);Text\n"
    rows = "Teilnehmer/in731;Ada Quill;x;;7,50;-;\nTeilnehmer/in732;Zoë Park;x;;7,50;-;\n"
    lines = export("moodle", MOODLE_FILES, header + rows).text.splitlines()
    assert [line.split(";")[3] for line in lines] == ["Bewertung", "7.5", "3.75"]
    assert "Automatic feedback" in lines[1]


def test_a_moodle_groups_number_is_no_participants(export):
    files = {"Team Red_12_assignsubmission_file/hw.txt": BOTH}
    rows = [
        (12, "Ben Ode", "Team Blue"),
        (13, "Ada Quill", "Team Red"),
        (14, "Sam Lee", "Team Red"),
    ]
    text = "Identifier,Full name,Group,Grade,Maximum Grade\n"
    text += "".join(f"Participant {n},{name},{group},,10.00\n" for n, name, group in rows)
    done = export("moodle", files, text, roster=True)
    assert [row[3] for row in done.rows[1:]] == ["0", "10", "10"]
    assert 'is for "Ben Ode"' in export("moodle", None, text.replace("Group", "Town")).stderr


def test_moodle_gradebook(export):
    identity = "First name,Last name,ID number,Institution,Department,Email address"
    text = (
        f"{identity},Assignment: HW3 (Real),Assignment: HW3 (Percentage),Quiz: Q1 (Real),"
        "Course total (Real),Last downloaded from this course\n"
        "Ada,Quill,732,,,ada@example.edu,-,-,3,3,19\nZoë,Park,731,,,zoe@example.edu,-,-,-,-,19\n"
    )
    assert "--points" in export("moodle", MOODLE_FILES, text).stderr
    assert export("moodle", None, text, "--points", 50).text == (
        f"{identity},Assignment: HW3 (Real)\n"
        "Ada,Quill,732,,,ada@example.edu,50\nZoë,Park,731,,,zoe@example.edu,25\n"
    )


def test_blackboard(export):
    files = {
        f"HW3_aquill_{WHEN}.txt": receipt("Ada Quill (aquill)", BOTH),
        f"HW3_zpark_{WHEN}_q2.txt": BSTAR,
    }
    text = (
        "Last Name,First Name,Username,Total [Total Pts: up to 20 Score] |1,"
        "HW3 [Total Pts: 10 Score] |70123,Homework 3 [Total Pts: 5] |70124\n"
        "Quill,Ada,aquill,,Needs Grading,\nPark,Zoë,ZPark,,Needs Grading,\nOde,Ben,bode,,,\n"
    )
    expected = (
        '"Last Name","First Name","Username","HW3 [Total Pts: 10 Score] |70123"\n'
        '"Quill","Ada","aquill","10"\n"Park","Zoë","ZPark","5"\n'
    )
    assert export("blackboard", files, text, "--column", "HW3").text == expected
    wide = export(
        "blackboard", None, resaved(text, "\t").encode("utf-16"), "--column", "70123", out="up.xls"
    )
    assert wide.data.decode("utf-16") == expected.replace(",", "\t").replace("\n", "\r\n")


def test_names_and_answers_stay_text(export):
    files = {f"HW3_ada_{WHEN}_hw.txt": "[q1]\n<b>&\n"}
    text = (
        "Last Name,Username,HW3 [Total Pts: 10] |7,Grading Notes,Notes Format,"
        "Feedback to Learner,Feedback Format\n=1+1,ada,,mine,SMART_TEXT,,SMART_TEXT\n"
    )
    row = export("blackboard", files, text).rows[1]
    assert row[:5] + row[6:] == ["'=1+1", "ada", "0", "mine", "SMART_TEXT", "HTML"]
    assert "&lt;" in row[5]
    assert "<" not in row[5].replace("<p>", "").replace("</p>", "").replace("<br>", "")
    cell = openpyxl.load_workbook(
        io.BytesIO(export("blackboard", None, text, out="a.xlsx").data)
    ).active["A2"]
    assert (cell.value, cell.data_type) == ("=1+1", "s")


def test_brightspace(export, tmp_path):
    zip_path = tmp_path / "feedback.zip"
    done = export(
        "brightspace", BRIGHTSPACE_FILES, BRIGHTSPACE, "--feedback", zip_path, roster=True
    )
    assert done.text == (
        "OrgDefinedId,Username,Last Name,First Name,"
        "HW3 Points Grade <Numeric MaxPoints:5 Weight:10>,End-of-Line Indicator\n"
        "#5121,#aquill,Quill,Ada,5,#\n#5120,#zpark,Park,Zoë,2.5,#\n#005,#bode,Ode,Ben,0,#\n"
    )
    assert "2 rows have that name" in done.stderr
    assert "5121-9077 - Zoë Park - Feb 14, 2031 905 PM/feedback.html" in unzipped(zip_path)


@pytest.mark.parametrize("student", ["4101", "1", "AQuill", "Ada_Quill", "quillada"])
def test_a_plain_folder_matches_by_id_login_or_name(export, student):
    assert export("canvas", {f"{student}.txt": BOTH}, CANVAS).rows[3][1::4] == ["4101", "15"]


@pytest.mark.parametrize(
    ("worth", "grade"), [("10.000", "10"), ("1,000", "1000"), ("1.000,50", "1000.5")]
)
def test_spellings_of_a_columns_points(export, worth, grade):
    assert (
        export("canvas", {"4101.txt": BOTH}, CANVAS.replace("15.00", f'"{worth}"')).rows[3][5]
        == grade
    )


def test_a_sheet_matches_by_email_before_name(export):
    files = {"all.csv": f"student,name,email,q1\ns1,Ada Quill,zoe@example.edu,{RIGHT}"}
    rows = "Participant 1,Ada Quill,,,,10,,,\nParticipant 2,Zoë Park,zoe@example.edu,,,10,,,"
    assert [row[0] for row in export("moodle", files, WORKSHEET + rows).rows[1:]] == [
        "Participant 2"
    ]


def test_two_submissions_for_one_row_and_zeros_in_doubt_are_left_out(export):
    files = {"aquill.txt": BOTH, "Ada Quill.txt": HALF, "zoe.txt": BOTH, "bode.txt": BOTH}
    done = export("canvas", files, CANVAS, roster=True)
    assert [row[3::2] for row in done.rows[3:]] == [["bode", "15"], ["slee", "0"]]
    assert "but zoe may be theirs" in done.stderr


def test_a_canvas_groups_other_members_get_no_zero(export):
    done = export("canvas", {"teamred_4101_88020_hw.txt": BOTH}, CANVAS, roster=True)
    assert [row[1] for row in done.rows[3:]] == ["4101"]
    assert "group" in done.stderr


@pytest.mark.parametrize("roster", [False, True])
@pytest.mark.parametrize(("name", "prefix"), [("Wu, Yi", "wuyi"), ("王, 伟", "王伟")])
def test_a_short_name_is_no_groups(export, name, prefix, roster):
    gradebook = CANVAS.replace("Quill, Ada", name)
    done = export("canvas", {f"{prefix}_4101_88020_hw.txt": BOTH}, gradebook, roster=roster)
    assert [row[5] for row in done.rows[3:]] == (["0", "0", "15", "0"] if roster else ["15"])
    assert "group" not in done.stderr


def test_work_keeps_its_row_when_the_roster_knows_the_student_by_another_id(
    export, graded, tmp_path
):
    roster = write(tmp_path, {"logins.txt": "aquill\nzpark\nbode\nslee\n"}) / "logins.txt"
    graded(CANVAS_FILES, "--roster", roster, problem_set=HOMEWORK)
    assert export("canvas", None, CANVAS).text == CANVAS_IMPORT


def test_no_zeros_are_exported_when_no_work_finds_a_row(export):
    done = export("canvas", {"gonegil_4999_88023_hw.txt": BOTH}, CANVAS, roster=True)
    assert (done.exit_code, done.data) == (2, None)


@pytest.mark.parametrize(
    ("header", "ada", "sams", "grades"),
    [
        ("student", "001", ["004", "077"], [["4101", "7.5"], ["4104", "7.5"]]),
        ("student", "001", ["077"], [["4101", "7.5"]]),
        ("login", "aquill", ["slee2"], [["4101", "7.5"]]),
        ("student", "901", ["904"], [["4101", "7.5"], ["4104", "7.5"]]),
    ],
)
def test_a_namesake_with_another_id_takes_nobodys_row(export, header, ada, sams, grades):
    rows = [f"{ada},Ada Quill,{RIGHT}", *(f"{sam},Sam Lee,{RIGHT}" for sam in sams)]
    done = export("canvas", {"all.csv": "\n".join([f"{header},name,q1", *rows])}, CANVAS)
    assert [row[1::4] for row in done.rows[3:]] == grades


@pytest.mark.parametrize(("address", "count"), [("lee2@example.edu", 1), ("sam@example.com", 2)])
def test_only_a_private_address_leaves_the_name_to_decide(export, address, count):
    sheet = f"email,name,q1\nada@example.edu,Ada Quill,{RIGHT}\n{address},Sam Lee,{RIGHT}"
    rows = "Participant 1,Ada Quill,ada@example.edu,,,10,,,\n"
    rows += "Participant 2,Sam Lee,lee@example.edu,,,10,,,"
    assert len(export("moodle", {"all.csv": sheet}, WORKSHEET + rows).rows[1:]) == count


def test_rows_in_doubt_are_not_said_to_lack_a_result(export):
    done = export("brightspace", BRIGHTSPACE_FILES, BRIGHTSPACE)
    assert "1 row with no result left out: Ben Ode." in done.stderr


@pytest.mark.parametrize(
    ("gradebook", "grade"),
    [
        ("Student,ID,Section,Kleene,Final Score\nAda Quill,4101,A,,\n", "20"),
        ("Student,ID,Section,HW2 (1),HW3\nPoints Possible,,,9,5\nAda Quill,4101,A,,\n", "5"),
    ],
)
def test_a_canvas_column_without_an_id(export, gradebook, grade):
    assert export("canvas", {"4101.txt": BOTH}, gradebook).rows[-1][1:] == ["4101", "A", grade]


def test_the_test_students_work_finds_its_row(export):
    done = export("canvas", {"studenttest_4900_88020_hw.txt": BOTH}, CANVAS, roster=True)
    assert done.rows[-1][1::4] == ["4900", "15"]
    assert done.stderr == ""


@pytest.mark.parametrize(("graded_already", "code"), [(0, 0), (1, 0), (2, 2)])
def test_the_only_column_is_filled_unless_it_is_a_finished_assignments(
    export, graded_already, code
):
    rows = "".join(f"S{n},410{n},A,{'9' * (n <= graded_already)}\n" for n in (1, 2, 3))
    done = export("canvas", {"4101.txt": BOTH}, f"Student,ID,Section,Quiz 1 (7)\n{rows}")
    assert done.exit_code == code
    assert ("--column" if code else "Check that they are the same assignment") in done.stderr


def test_undecided_and_excused_students(export):
    def edit(results):
        ada, zoe = results["students"][:2]
        ada.update(total=None, excused=True)
        zoe.update(total=None)
        results["results"][2].update(status="undecided", score=None)

    done = export("canvas", CANVAS_FILES, CANVAS, edit=edit)
    assert [row[1::4] for row in done.rows[3:]] == [["4101", "EX"]]
    assert "q1 is undecided" in done.stderr


def test_an_excuse_in_the_gradebook_stands(export):
    done = export("canvas", CANVAS_FILES, CANVAS.replace("9.00,,", "9.00,EX,"))
    assert [row[1] for row in done.rows[3:]] == ["4102"]


@pytest.mark.parametrize(
    ("headers", "column", "chosen"),
    [
        ("HW30 (1),Homework 03: Kleene (2)", None, 2),
        ("Kleene (1),Notes", None, 1),
        ("HW2 (1),Notes", None, 1),
        ("Essay (1),Kleene (2)", None, None),
        ("HW3 (1),HW3 (2)", None, None),
        ("HW3 (1),HW3 (2)", "HW3", None),
        ("HW3 (1),HW3 (2)", "HW3 (2)", 2),
        ("HW3 (1),hw1 (2)", "HW1", 2),
        ("HW10 (1),HW11 (2)", "HW1", None),
        ("HW3 (1),HW4 (2)", "Section", None),
    ],
)
def test_a_column_is_never_guessed(export, headers, column, chosen):
    text = f"Student,ID,Section,{headers}\nPoints Possible,,,20,20\nAda Quill,4101,A,,\n"
    done = export("canvas", {"4101.txt": BOTH}, text, *(["--column", column] if column else []))
    if chosen:
        assert done.rows[0][3:] == [headers.split(",")[chosen - 1]]
    else:
        assert (done.exit_code, done.data) == (2, None)
        assert f"--column:\n  {headers.partition(',')[0]}" in done.stderr


@pytest.mark.parametrize(
    ("lms", "gradebook", "edit", "says"),
    [
        ("moodle", CANVAS, None, "Use grader export canvas"),
        ("canvas", "a,b\n1,2", None, "not a gradebook from Canvas"),
        ("canvas", CANVAS.replace("15.00", "0.00"), None, "worth 0 points"),
        ("canvas", CANVAS.replace(",41", ",71"), None, "no student matches"),
        ("canvas", CANVAS.replace('"Ode, Ben"', "Ode, Ben"), None, "row 4 has more cells"),
        ("canvas", CANVAS, lambda r: r.update(format=2), "newer"),
        ("canvas", CANVAS, lambda r: r.pop("students"), "not a run's results"),
        ("canvas", CANVAS, lambda r: r.update(verdicts_only=True), "--verdicts-only"),
    ],
    ids=range(8),
)
def test_what_cannot_be_exported_writes_nothing(export, lms, gradebook, edit, says):
    done = export(lms, CANVAS_FILES | {"leesam_4104_88024_q1.txt": "b"}, gradebook, edit=edit)
    assert (done.exit_code, done.data) == (2, None)
    assert says in done.stderr


def test_the_instructors_files_are_never_overwritten(export, tmp_path):
    write(tmp_path, {"older.csv": CANVAS, "download.zip": "mine"})
    assert export("canvas", CANVAS_FILES, CANVAS, out="out/../gradebook").exit_code == 2
    assert export("canvas", None, CANVAS, out="older.csv").text == CANVAS
    assert export("canvas", None, CANVAS, out="out/results.json").exit_code == 2
    done = export("canvas", None, CANVAS, "--feedback", tmp_path / "download.zip")
    assert (done.exit_code, done.data) == (2, None)


def test_canvas_feedback_opens_as_the_kind_of_file_that_it_is_named_like(export, tmp_path):
    files = {
        "quillada_4101_1001_q1.jff": "b",
        "quillada_4101_1002_q2.txt": BSTAR,
        "parkzoë_4102_1003_q1.jff": "<b",
        "odeben_4103_1004_hw.docx": docx(paragraph("[q1] Λ")),
        "leesam_4104_1005_q1.rtf": r"{\rtf1 \u923?}",
    }
    export("canvas", files, CANVAS, "--feedback", tmp_path / "feedback.zip")
    returned = unzipped(tmp_path / "feedback.zip")
    assert list(returned) == list(files)[1:]
    assert b"<note><text>\nAutomatic feedback" in returned["parkzoë_4102_1003_q1.jff"]
    one = grader.load_problem_set(
        write(tmp_path, {"one.toml": SET.rpartition("[[problem]]")[0]}) / "one.toml"
    )
    for name, content in returned.items():
        path = write(tmp_path, {f"back/{name}": content}) / "back" / name
        assert "\nq1: in" in collect_student(one, path, None).submissions[0].answers["q1"].text


def test_a_workbook_of_the_grades(graded, tmp_path):
    graded({"=ada.txt": BOTH, "ben.pdf": PDF})
    assert run("export", "xlsx", tmp_path / "out", "--out", tmp_path / "g.xlsx").exit_code == 0
    sheet = openpyxl.load_workbook(tmp_path / "g.xlsx")["Grades"]
    assert list(sheet.values) == [
        ("student", "name", "q1", "q2", "total", "out of", "note"),
        ("=ada", None, 10, 10, 20, 20, None),
        ("ben", None, None, None, None, 20, "q1, q2 must be graded by hand"),
    ]
    assert sheet["A2"].data_type == "s"


def test_overrides_reach_the_grade_and_the_comment(export, graded, tmp_path):
    overrides = (
        '[[override]]\nstudent = "731"\nlate = true\npenalty = 0.5\ncomment = "<See me>"\n'
        '[[override]]\nstudent = "732"\nproblem = "q1"\nexcused = true\n'
    )
    files = MOODLE_FILES | {"Zoë Park_732_assignsubmission_file_q1.pdf": PDF}
    graded(files, "--overrides", write(tmp_path, {"o.toml": overrides}) / "o.toml")
    rows = "Participant 731,Ada Quill,,,,10,,,\nParticipant 732,Zoë Park,,,,10,,,"
    _, ada, zoe = export("moodle", None, WORKSHEET + rows).rows
    assert (ada[4], zoe[4]) == ("5", "10")
    assert "50% off for lateness. ‹&lt;See me&gt;›" in ada[8]
    assert "q1: excused" in zoe[8]
