"""--due marks work as late, and says how it took the times."""

import csv
import io
from datetime import UTC, date, datetime

import pytest
from helpers import SET, run, write
from invented import BOTH, BSTAR, RIGHT, WRONG

import grader

DUE = "2031-02-14 21:00"


def sheet(*rows):
    text = io.StringIO()
    csv.writer(text).writerows(rows)
    return {"quiz.csv": text.getvalue()}


def form(*times):
    rows = ([time, f"s{number}", RIGHT, BSTAR] for number, time in enumerate(times))
    return sheet(["Timestamp", "Username", "q1", "q2"], *rows)


@pytest.fixture
def late(tmp_path):
    """Grades some files, and gives the late students and the warnings."""

    def grade(files, due=DUE):
        write(tmp_path, {"set.toml": SET})
        book = grader.grade(tmp_path, write(tmp_path / "in", files), due=due)
        return [key for key, s in book.students.items() if s.late], " ".join(book.warnings)

    return grade


def metadata(*times):
    entries = (
        f"s{n}:\n  :submitters:\n  - :sid: '{n}'\n  :created_at: {time}\n"
        for n, time in enumerate(times, 1)
    )
    return {"submission_metadata.yml": "".join(entries), "s1/a.txt": BOTH, "s2/a.txt": BOTH}


SOURCES = {
    "blackboard": {
        "HW_1_attempt_2031-02-14-21-00-59_a.txt": BOTH,
        "HW_2_attempt_2031-02-14-21-01-00_a.txt": BOTH,
    },
    "brightspace": {
        "1-9 - Ada Quill - Feb 14, 2031 1205 PM/a.txt": BOTH,
        "2-9 - Ben Ode - 14 févr. 2031 2105/a.txt": BOTH,
    },
    "gradescope": metadata(
        "2031-02-14 20:59:33.123456000 Z", "2031-02-14 13:05:33.123456000 -08:00"
    ),
    "canvas": sheet(
        ["name", "id", "section_id", "submitted", "71: q1"],
        ["Ada", 1, 1, "2031-02-14 20:05:33 UTC", RIGHT],
        ["Ben", 2, 1, "2031-02-14 21:05:33 UTC", RIGHT],
    ),
    "new quizzes": sheet(
        ["Name", "ID", "Submitted", "ItemID", "ItemType", "q1"],
        ["Ada", 1, "2031-02-14T21:30:00+01:00", 7, "essay", RIGHT],
        ["Ben", 2, "2031-02-14T21:05:33Z", 7, "essay", RIGHT],
    ),
    "moodle": sheet(
        ["Anmeldename", "Begonnen am", "Beendet", "Antwort 1", "Antwort 2"],
        [1, "14. Februar 2031 20:00", "14. Februar 2031 20:30", RIGHT, BSTAR],
        [2, "14. Februar 2031 20:00", "14. Februar 2031 21:30", RIGHT, BSTAR],
    ),
    "long sheet": sheet(
        ["student", "problem", "answer", "Submitted"],
        [1, "q1", RIGHT, "2031-02-13"],
        [2, "q1", RIGHT, "2031-02-15"],
        [2, "q2", BSTAR, "2031-02-13"],
    ),
}


@pytest.mark.parametrize("source", SOURCES)
def test_each_source_of_times(late, source):
    students, said = late(SOURCES[source], f"{DUE} UTC")
    assert (students, "late after 2031-02-14 21:00:59 in UTC" in said) == (["2"], True)
    assert "not marked" not in said


@pytest.mark.parametrize(
    ("due", "before", "after", "says"),
    [
        ("2031-02-14", "2/14/2031 23:59:59", "2/15/2031 0:00:00", "Neither"),
        (date(2031, 2, 14), "14.02.31 23:59", "01.03.31 00:00", "23:59:59"),
        ("14 Feb 2031 9pm", "Friday, 14 February 2031, 9:00 PM", "2031年2月14日 午後9:01", "21:00"),
        (DUE, "2031/02/14 8:59:00 PM EST", "2031/02/14 9:01:00 PM EST", "EST (UTC-05:00)"),
        (f"{DUE}-05:00", "2031/02/15 2:59:00 AM GMT+1", "2031/02/15 3:01:00 AM GMT+1", "UTC+01"),
        (f"{DUE} Europe/Berlin", "14/02/2031 21:00", "01/03/2031 09:00", "taken in that one"),
        ("2031-07-14 america/new_york", "2031-07-15 03:59 UTC", "2031-07-15 04:00 UTC", "UTC-04"),
        ("Feb 14, 2031 11:59 PM PT", "2031-02-15 07:59 UTC", "2031-02-15 08:00 UTC", "UTC-08"),
        (f"{DUE} UTC", "Fri Feb 14 15:59:00 EST 2031", "Fri Feb 14 16:01:00 EST 2031", "EST"),
        ("2031-02-14 +0530", "2031-02-14 18:29 UTC", "2031-02-14 18:30 UTC", "UTC+05:30"),
        (datetime(2031, 2, 14, 21, tzinfo=UTC), f"{DUE}:00 Z", f"{DUE}:01 Z", "in UTC"),
    ],
)
def test_spellings_and_zones(late, due, before, after, says):
    students, said = late(form(before, after), due)
    assert (students, says in said, "not marked" in said) == (["s1"], True, False)


@pytest.mark.parametrize(
    ("time", "says"),
    [
        ("yesterday", "cannot be read"),
        ("", "has no time"),
        ("3/1/2031 10:00", "day or the month"),
        ("2031-02-14", "either side"),
        ("2031-02-14 22:00 CST", "either side"),
        ("2031-02-14 22:00 XYZ", "either side"),
        ("14.2.2031 9:30 ip.", "either side"),
        ("14.2.2031 930 nachm.", "either side"),
    ],
)
def test_an_uncertain_time_makes_nobody_late(late, time, says):
    students, said = late(form(time, "4/5/2031 10:00"), f"{DUE} UTC")
    assert (students, says in said) == (["s1"], True)


def test_late_work_counts_unless_it_changes_nothing(late):
    early, after = "attempt_2031-02-14-09-00-00_a.txt", "attempt_2031-02-15-09-00-00_a.txt"
    files = {f"HW_{who}_{early}": BOTH for who in ("ada", "ben", "cy")}
    files |= {f"HW_ada_{after}": BOTH, f"HW_ben_{after}": f"[q1]\n{WRONG}"}
    students, said = late(files | {f"HW_cy_{after[:-3]}pdf": b"%PDF-"})
    assert (students, "on time, but their late work counts: ben, cy." in said) == (
        ["ben", "cy"],
        True,
    )


def test_a_download_with_no_times_keeps_its_own_marks(late):
    students, said = late({"ada_LATE_4101_88020_a.txt": BOTH, "ben_4102_88021_a.txt": BOTH})
    assert (students, said.startswith("--due did nothing")) == (["4101"], True)


def test_the_penalty_follows(graded, tmp_path):
    write(tmp_path, {"late.toml": "[late]\npenalty = 0.25"})
    results = graded(SOURCES["blackboard"], "--due", DUE, "--overrides", tmp_path / "late.toml")
    assert [student["total"] for student in results["students"]] == [20, 15]


@pytest.mark.parametrize(
    ("due", "says"),
    [
        ("friday", "no date"),
        ("Feb 14 23:59", "no date"),
        ("2031-02-30", "no date"),
        ("2/3/2031", "day or the month"),
        (f"{DUE} Mars/Olympus", "no time zone"),
        (f"{DUE} Berlin", "no time zone"),
    ],
)
def test_a_due_time_that_is_not_certain_stops_the_run(tmp_path, due, says):
    write(tmp_path, {"set.toml": SET, "in/ada.txt": BOTH})
    done = run("grade", tmp_path, tmp_path / "in", "--out", tmp_path / "out", "--due", due)
    assert (done.exit_code, says in done.stderr) == (2, True)
