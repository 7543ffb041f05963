import openpyxl
import pytest
from exporting import WHEN, WORKSHEET, Course, cells, participant, sheet
from helpers import run
from invented import BOTH

ADA = {"Ada Quill_1_assignsubmission_file/hw.txt": BOTH}
BLACKBOARD = "Username,HW3 [Total Pts: 20 Score] |7"
BRIGHTSPACE = (
    "OrgDefinedId,Last Name,First Name,HW3 Points Grade <Numeric MaxPoints:20>\n"
    "#700001,Lee,Sam,\n#700002,Lee,Sam,\n#700003,Ode,Ben,\n"
)
LANGUAGES = {
    "English": (
        "Identifier,Full name,Department,Status,Grade,Maximum grade,Grade can be changed,"
        "Last modified (submission),Last modified (grade),Feedback comments",
        ("Submitted for grading", "5 mins late", "Draft (not submitted)", "No submission"),
        ("Assignment is overdue by: 2 days", f"Extension granted until: {WHEN}"),
    ),
    "German": (
        "ID,Vollständiger Name,Abteilung,Status,Bewertung,Bestwertung,Änderbar,"
        "Zuletzt geändert (Abgabe),Zuletzt geändert (Bewertung),Feedback als Kommentar",
        ("Zur Bewertung abgegeben", "5 Minuten später", "Entwurf (offen)", "Keine Abgabe"),
        ("Abgabe ist seit 2 Tage überfällig", "Verlängert bis: 9. März 2031, 12:00"),
    ),
    "unknown": (
        "Tunus,Nimi,Osak,Olek,Hinne,Suurim,Muudetav,Muudetud (too),Muudetud (hinne),Tagasiside",
        ("Esitatud", "5 minutit hiljem", "Mustand (esitamata)", "Puudub"),
        ("Ületatud 2 päeva", "Pikendus: 9. märts 2031, 12.00"),
    ),
}


@pytest.mark.parametrize("language", LANGUAGES)
def test_moodles_statuses(tmp_path, language):
    header, (submitted, late, draft, nothing), (overdue, extension) = LANGUAGES[language]
    statuses = {
        "Ada": (f"{submitted} - {extension}", WHEN),
        "Ben": (f"{submitted} - {late}", WHEN),
        "Cy": (draft, WHEN),
        "Dee": (submitted, WHEN),
        "Eli": (f"{nothing} - {extension}", "-"),
        "Fay": (f"{nothing} - {overdue}", "-"),
    }
    rows = [
        [f"Nr.{n}", name, "CS", status, "", "20", "Ja", when, "-", ""]
        for n, (name, (status, when)) in enumerate(statuses.items(), 1)
    ]
    files = {f"{row[1]}_{row[0][-1]}_assignsubmission_file/hw.txt": BOTH for row in rows[:3]}
    course = Course(tmp_path, files, sheet(header, *rows))
    students = course.results["students"]
    assert [s["name"] for s in students if s["late"]] == ["Ben"]
    assert [s["details"].get("submitted") for s in students] == [WHEN] * 4 + [None] * 2
    assert {row["student"] for row in course.results["results"] if row["flags"]} == {"3"}
    assert "Dee; Eli." in course.graded.stderr
    done = course.export("moodle")
    assert cells(done, 1, 4) == {"Ada": "20", "Ben": "20", "Cy": "20", "Fay": "0"}
    assert "Automatic feedback" in done.rows[0][9]
    assert "1 zero written: 1 for nothing handed in." in done.stdout
    # The course's gradebook has no statuses, so the roster's count.
    book = "First name,Email address,Assignment: HW3 (Real)\n"
    book += "".join(f"{name},{name}@example.edu,-\n" for name in statuses)
    assert list(cells(course.export("moodle", book), 0, 2)) == ["Ada", "Ben", "Cy", "Fay"]


def test_a_newer_worksheet_has_the_last_word(tmp_path):
    absent = [participant(n, name, "No submission", "-") for n, name in enumerate("BCD", 2)]
    course = Course(tmp_path, ADA, sheet(WORKSHEET, participant(1, "Ada Quill"), *absent))
    newer = [
        participant(1, "Ada Quill", when=WHEN.replace("3 M", "5 M")),
        participant(2, "B"),
        participant(3, "C", "No submission", "-", comment="Ill; may hand in on Monday"),
        absent[2],
    ]
    done = course.export("moodle", sheet(WORKSHEET, *newer))
    assert cells(done, 1, 4) == {"D": "0"}
    assert "now dated" in done.stderr
    assert 'you noted "Ill; may hand in on Monday"' in done.stderr


def test_a_worksheet_that_only_the_export_sees(tmp_path):
    course = Course(tmp_path, ADA)
    late = participant(1, "Ada Quill", "Submitted for grading - 1 day late")
    done = course.export("moodle", sheet(WORKSHEET, late, participant(2, "Ben Ode")))
    assert "1 (Ada Quill): late in Moodle" in done.stderr
    assert 'Ben Ode: no work of theirs was found, but the gradebook says "Sub' in done.stderr
    draft = participant(1, "Ada Quill", f"Draft (not submitted) - Extension granted until: {WHEN}")
    done = course.export("moodle", sheet(WORKSHEET, draft))
    assert (done.rows, "may be unfinished" in done.stderr) == ([], True)


def test_a_deadline_of_ones_own_is_an_extension(tmp_path):
    due = {"Ada Quill": WHEN, "Ben": WHEN, "Cy": WHEN.replace("3 M", "9 M")}
    rows = [[f"Participant {n}", name, "", due[name], "", "20"] for n, name in enumerate(due, 1)]
    header = "Identifier,Full name,Status,Due date,Grade,Maximum grade"
    done = Course(tmp_path, ADA, sheet(header, *rows)).export("moodle")
    assert cells(done, 1, 4) == {"Ada Quill": "20", "Ben": "0"}


def test_words_in_a_cell(tmp_path):
    files = {f"HW3_{n}_attempt_2031-03-03-08-15-00_hw.txt": BOTH for n in ("ada", "ben", "cy")}
    words = {"ada": "Needs Marking", "ben": "Befreit", "cy": "Zwolniony", "dee": "En cours"}
    words |= {"eli": "Exempt", "fay": "0.00", "gil": "-"}
    done = Course(tmp_path, files, sheet(BLACKBOARD, *words.items())).export("blackboard")
    assert cells(done, 0, 1) == {"ada": "20", "cy": "20", "fay": "0", "gil": "0"}
    assert 'cy: the grade replaces "Zwolniony"' in done.stderr
    assert "Needs Marking" not in done.stderr


@pytest.mark.parametrize(
    ("groups", "folders", "grades"),
    [
        (["R&D_1", "A/B: <x>"], ["RD 1", "AB x"], ["20", "20", "0"]),
        (["Lab-A", "Lab-B"], ["Lab-A", "Lab-B"], ["20", "20", "0"]),
        (["Red", "Owls"], ["Red", "Night Owls"], ["20"]),
        (["Red", "A_B", "A B"], ["Red", "A B"], ["20"]),
    ],
)
def test_moodles_groups(tmp_path, groups, folders, grades):
    names = zip(("Ada", "Ben", "Cy"), [*groups, "Blue"], strict=False)
    rows = [participant(n, name, "", "-", group) for n, (name, group) in enumerate(names, 1)]
    files = {f"{name}_{n}_assignsubmission_file/hw.txt": BOTH for n, name in enumerate(folders, 50)}
    done = Course(tmp_path, files, sheet(WORKSHEET, *rows)).export("moodle")
    assert [row[4] for row in done.rows] == grades


@pytest.mark.parametrize(
    ("other", "grades"),
    [
        ({}, {"#700002": "20", "#700001": "0", "#700003": "0"}),
        ({"6-9 - Owls - Ben Ode - Mar 3, 2031 815 AM/hw.txt": BOTH}, {"#700003": "20"}),
        ({"6-9 - Owls - Mar 3, 2031 815 AM/hw.txt": BOTH}, {}),
        ({"by mail.txt": BOTH}, {}),
    ],
)
def test_brightspaces_numbers_groups_and_stray_files(tmp_path, other, grades):
    files = {"5-9 - 700002 - Sam Lee- 3 March, 2031 815 AM - hw.txt": BOTH} | other
    done = Course(tmp_path, files, BRIGHTSPACE).export("brightspace")
    assert cells(done, 0, 3) == {"#700002": "20"} | grades


@pytest.mark.parametrize("header", ["first,last", "Given names,Family name"])
def test_a_roster_of_first_and_last_names(tmp_path, header):
    students = Course(tmp_path, ADA, f"{header}\nAda,Quill\nBen,Ode").results["students"]
    assert [(s["name"], s["total"]) for s in students] == [("Ada Quill", 20), ("Ben Ode", 0)]


def test_zeros_are_counted_and_can_be_declined(tmp_path):
    book = sheet(BLACKBOARD, ("ada", ""), ("ben", ""), ("cy", ""))
    course = Course(tmp_path, {"ada.txt": BOTH}, book)
    course.results["students"][0]["total"] = 0
    course.results["students"][2]["total_by_hand"] = True
    course.save()
    counts = "1 for nothing handed in, 1 for work that earned 0, 1 given by hand"
    assert f"3 zeros written: {counts}." in course.export("blackboard").stdout
    done = course.export("blackboard", None, "--no-zeros")
    assert cells(done, 0, 1) == {"ada": "0", "cy": "0"}
    assert "--no-zeros left out 1 student" in done.stdout
    run("export", "xlsx", tmp_path / "out", "--out", tmp_path / "g.xlsx", "--no-zeros")
    grades = openpyxl.load_workbook(tmp_path / "g.xlsx")["Grades"]
    assert [row[0] for row in grades.values] == ["student", "ada", "cy"]


def test_a_problem_given_to_everyone_does_not_hide_unseen_work(tmp_path):
    rows = participant(1, "Ada Quill"), participant(2, "Ben"), participant(3, "Cy", "", "-")
    course = Course(tmp_path, ADA, sheet(WORKSHEET, *rows))
    for student, result in zip(
        course.results["students"], course.results["results"][::2], strict=True
    ):
        student["total"] = student["total"] or 10
        result.update(score=10, override={"score": 10})
    course.save()
    assert cells(course.export("moodle"), 1, 4) == {"Ada Quill": "20", "Cy": "10"}
