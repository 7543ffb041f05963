"""What holds back a 0, and what does not."""

import pytest
from exporting import WHEN, WORKSHEET, Course, cells, participant, sheet
from helpers import write
from invented import BOTH, BSTAR, HALF, RIGHT, by_hand, receipt, totals

CANVAS = sheet(
    "Student,ID,SIS Login ID,Section,HW3 (1)",
    ("Quill, Adaline", 4101, "ada@example.edu", "A", ""),
    ("Ode, Benjamin", 4102, "ben@example.edu", "A", ""),
)
BRIGHTSPACE = (
    "OrgDefinedId,Username,Last Name,First Name,HW3 Points Grade <Numeric MaxPoints:20>\n"
    "#001,#sl1,Lee,Sam,\n#002,#sl2,Lee,Sam,\n#003,#bo,Ode,Bén,\n"
)


@pytest.mark.parametrize("roster", [CANVAS, None], ids=["roster", "none"])
@pytest.mark.parametrize(
    ("name", "is_pair"),
    [("quillode", True), ("adalineandben", True), ("quillada", False), ("smithadaline", False)],
)
def test_a_pair_named_after_its_members(tmp_path, name, is_pair, roster):
    done = Course(tmp_path, {f"{name}_4101_1001_hw.txt": BOTH}, roster).export("canvas", CANVAS)
    assert ("looks like a group's work" in done.stderr) == is_pair
    assert cells(done, 1, 4) == {"4101": "20"} | ({"4102": "0"} if roster and not is_pair else {})


@pytest.mark.parametrize(("name", "zero"), [("", {}), ("Benny", {}), ("Gil Gone", {"4102": "0"})])
def test_a_response_from_a_private_address(tmp_path, name, zero):
    rows = ("", "ada@example.edu", "", RIGHT, BSTAR), ("", "x9@example.org", name, RIGHT, BSTAR)
    course = Course(tmp_path, {"form.csv": sheet("Timestamp,Email,Name,q1,q2", *rows)}, CANVAS)
    assert cells(course.export("canvas"), 1, 4) == {"4101": "20"} | zero


@pytest.mark.parametrize(
    ("titles", "ben", "zero"),
    [
        ("Status,Submission ID,Lateness (H:M:S)", "Ungraded,77,00:00:00", {}),
        ("Status,Submission ID,Submission Count", "Missing,,1", {"4102": "0"}),
        ("HW3 - Submission Time", "2031-03-03 08:15", {}),
        ("Status,Submitted", "Enrolled,no", {"4102": "0"}),
    ],
)
def test_any_roster_may_show_work(tmp_path, titles, ben, zero):
    roster = (
        f"Name,Email,{titles}\nAdaline Quill,ada@example.edu\nBenjamin Ode,ben@example.edu,{ben}"
    )
    done = Course(tmp_path, {"Adaline Quill/hw.txt": BOTH}, roster).export("canvas", CANVAS)
    assert cells(done, 1, 4) == {"4101": "20"} | zero


@pytest.mark.parametrize(
    ("comment", "waits"),
    [
        (f"The upload failed, so: {RIGHT}", True),
        ("For Q1 see my mail", True),
        ("It is just abba", True),
        ("Thanks!", False),
        ("<p>Sorry, I was 5 minutes late. Have a nice day</p>", False),
    ],
)
def test_a_comment_that_may_hold_an_answer(graded, comment, waits):
    text = receipt("Ada Quill (ada)", HALF, comment)
    results = graded({"HW_ada_attempt_2031-03-03-08-15-00.txt": text})
    assert by_hand(results) == [("ada", "q1")] * waits
    assert totals(results) == {"ada": None if waits else 10}


@pytest.mark.parametrize("beside", ["002", "SL2"])
def test_ones_own_id_in_a_folders_name_is_no_group(tmp_path, beside):
    files = {f"5-9 - {beside} - Sam Lee - Mar 3, 2031 815 AM/hw.txt": BOTH}
    done = Course(tmp_path, files, BRIGHTSPACE).export("brightspace")
    assert cells(done, 0, 4) == {"#001": "0", "#002": "20", "#003": "0"}
    done = Course(tmp_path, files).export("brightspace", BRIGHTSPACE)
    assert (cells(done, 0, 4), "group" in done.stderr) == ({"#002": "20"}, False)


def test_a_student_whom_only_the_index_names(tmp_path):
    files = {
        "5-9 - Ada Quill - Mar 3, 2031 815 AM/hw.txt": BOTH,
        "index.html": "<table><tr><td>Quill, Ada<tr><td><b>Ode</b>, B&eacute;n</table>",
    }
    done = Course(tmp_path, files, f"{BRIGHTSPACE}#004,#aq,Quill,Ada,").export("brightspace")
    assert cells(done, 0, 4) == {"#001": "0", "#002": "0", "#004": "20"}
    assert "index.html was not graded" in done.stderr


@pytest.mark.parametrize(("total", "zero"), [("", {}), ("total = 0", {"4102": "0"})])
def test_a_comment_in_the_overrides(tmp_path, total, zero):
    entry = f'[[override]]\nstudent = "4102"\ncomment = "Until Monday"\n{total}'
    options = "--overrides", write(tmp_path, {"o.toml": entry}) / "o.toml"
    course = Course(tmp_path, {"quilladaline_4101_1001_hw.txt": BOTH}, CANVAS, options)
    assert cells(course.export("canvas"), 1, 4) == {"4101": "20"} | zero


def test_a_members_extension_covers_the_group_aloud(tmp_path):
    rows = (
        participant(1, "Ada", "Submitted for grading - 1 day late", group="Red"),
        participant(2, "Ben", f"Submitted - Extension granted until: {WHEN}", group="Red"),
    )
    files = {"Red_50_assignsubmission_file/hw.txt": BOTH}
    done = Course(tmp_path, files, sheet(WORKSHEET, *rows)).export("moodle")
    assert "another member's extension covers" in done.stderr
    assert "Grade again" not in done.stderr


def test_groups_that_the_download_spells_alike(tmp_path):
    ada, idle = participant(1, "Ada", group="Lab_A"), participant(2, "Ben", "", "-", "Lab A")
    files = {"Lab A_50_assignsubmission_file/hw.txt": BOTH}
    done = Course(tmp_path, files, sheet(WORKSHEET, ada, idle)).export("moodle")
    assert cells(done, 1, 4) == {"Ada": "20", "Ben": "0"}
    both = sheet(WORKSHEET, ada, participant(2, "Ben", group="Lab A"))
    assert "cannot be told whose" in Course(tmp_path, files, both).export("moodle").stderr
