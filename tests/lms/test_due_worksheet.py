"""--due with Moodle's grading worksheet as the roster."""

from helpers import write
from invented import BOTH

SENT = "Submitted for grading"
UNTIL = f"{SENT} - Extension granted until: Sunday, 16 February 2031, 11:59 PM"
ROWS = {
    "Ada Quill": (SENT, "Friday, 14 February 2031, 9:05 PM"),
    "Ben Ode": (SENT, "Saturday, 15 February 2031, 12:05 AM"),
    "Cy Marsh": (UNTIL, "Saturday, 15 February 2031, 9:05 PM"),
    "Dee Fenn": (UNTIL, "Monday, 17 February 2031, 9:05 PM"),
    "Eli Voss": (f"{SENT} - 2 hours late", "Friday, 14 February 2031, 9:05 PM"),
}


def test_times_extensions_and_late_marks(graded, tmp_path):
    lines = ["Identifier,Full name,Status,Grade,Maximum Grade,Last modified (submission)"]
    files = {}
    for number, (name, (status, time)) in enumerate(ROWS.items(), 731):
        lines.append(f'Participant {number},{name},"{status}",,20,"{time}"')
        files[f"{name}_{number}_assignsubmission_file/a.txt"] = BOTH
    write(tmp_path, {"sheet.csv": "\n".join(lines)})
    results = graded(files, "--roster", tmp_path / "sheet.csv", "--due", "2031-02-14")
    assert [row["late"] for row in results["students"]] == [False, True, False, True, True]
    said = " ".join(results["warnings"])
    assert ("an extension: 733." in said, "own late mark: 735." in said) == (True, True)
