import re
import shlex

import pytest
from helpers import ROOT, SET, run, write, write_zip
from invented import BOTH

HOW_TOS = {
    "canvas": (
        "quillada_4101_88020_hw.txt",
        "Student,ID,Section,HW3 (1)\n    Points Possible,,,5\nAda Quill,4101,A,",
    ),
    "moodle": (
        "Ada Quill_731_assignsubmission_file/hw.txt",
        "Identifier,Full name,Grade,Maximum Grade\nParticipant 731,Ada Quill,,5.00",
    ),
    "blackboard": (
        "HW3_aquill_attempt_2031-02-14-21-05-33_hw.txt",
        "Username,HW3 [Total Pts: 5] |1\naquill,",
    ),
    "brightspace": (
        "1-2 - Ada Quill - Feb 14, 2031 905 PM/hw.txt",
        "Username,First Name,Last Name,HW3 Points Grade <Numeric MaxPoints:5>\n#aq,Ada,Quill,",
    ),
}


def follow(page):
    text = (ROOT / f"docs/{page}.md").read_text(encoding="utf-8")
    commands = re.search(r"```sh\n(.*?)```", text, re.DOTALL)[1].splitlines()
    assert {run(*shlex.split(command)[1:]).exit_code for command in commands} == {0}


@pytest.mark.parametrize("lms", HOW_TOS)
def test_the_how_tos(tmp_path, monkeypatch, lms):
    name, gradebook = HOW_TOS[lms]
    monkeypatch.chdir(write(tmp_path, {"hw3/set.toml": SET, "gradebook.csv": gradebook}))
    write_zip(tmp_path / "submissions.zip", {name: BOTH})
    follow(f"lms-{lms}")
    assert re.search(r',"?5\b(?!\.)', (tmp_path / "upload.csv").read_text().splitlines()[-1])
    if lms == "canvas":
        follow("lms")
        follow("lms-gradescope")
        assert (tmp_path / "grades.xlsx").exists()
        assert (tmp_path / "autograder.zip").exists()
