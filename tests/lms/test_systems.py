"""The contract that every module in grader/lms/systems keeps."""

import ast
import os
import pkgutil
import shutil
import subprocess
import sys
import zipfile

import pytest
from helpers import ROOT, SET, run, write
from invented import BOTH, BSTAR, RIGHT, totals

from grader.lms import systems
from grader.lms.roster.sheet_file import read_class_sheet, recognise_gradebook
from grader.lms.systems import SYSTEMS, system_named

ANSWERS = f"{RIGHT},{BSTAR}"
# In each, Ada Quill has all the answers right.
SAMPLES = {
    "blackboard": {
        "download": {"HW3_aquill_attempt_2031-02-14-21-05-33_hw.txt": BOTH},
        "gradebook": "Username,HW3 [Total Pts: 5] |1\naquill,",
    },
    "brightspace": {
        "download": {"1-2 - Ada Quill - Feb 14, 2031 905 PM/hw.txt": BOTH},
        "gradebook": "Username,Name,HW3 Points Grade <Numeric MaxPoints:5>\n#aq,Ada Quill,",
    },
    "canvas": {
        "download": {"quillada_4101_88020_hw.txt": BOTH},
        "quiz": f"name,id,section_id,submitted,7: q1,8: q2\nAda Quill,4101,1,today,{ANSWERS}",
        "gradebook": "Student,ID,Section,HW3 (1)\n    Points Possible,,,5\nAda Quill,4101,A,",
    },
    "forms": {"quiz": f"Timestamp,Name,q1,q2\ntoday,Ada Quill,{ANSWERS}"},
    "gradescope": {
        "download": {
            "submission_metadata.yml": "s1:\n  :submitters:\n  - :name: Ada Quill",
            "s1/hw.txt": BOTH,
        },
    },
    "moodle": {
        "download": {"Ada Quill_731_assignsubmission_file/hw.txt": BOTH},
        "quiz": f"First name,Last name,Response 1,Response 2\nAda,Quill,{ANSWERS}",
        "gradebook": "Identifier,Full name,Grade,Maximum Grade\nParticipant 731,Ada Quill,,5.00",
    },
}
NEW_SYSTEM = """
from grader.lms.interface import CsvDialect, GradeColumn, GradeImport, LmsGradebook, System

def read_gradebook(sheet):
    if sheet.titles != ["Pupil", "Mark", "login"]:
        return None
    people, columns = sheet.people({"login": 2}), [GradeColumn(1, "Mark", 5)]
    return LmsGradebook(sheet=sheet, people=people, columns=columns, kept=[2], keys=[2])

grades = GradeImport(
    read_gradebook=read_gradebook, how_to_export="", dialect=lambda *_: CsvDialect(";")
)
SYSTEM = System(name="slate", title="Slate", grades=grades)
"""


def having(part):
    return [name for name, system in SYSTEMS.items() if getattr(system, part)]


def test_each_module_is_the_system_of_its_name():
    assert sorted(SYSTEMS) == sorted(found.name for found in pkgutil.iter_modules(systems.__path__))
    assert all(system_named(name).name == name for name in SYSTEMS)
    with pytest.raises(ValueError, match='no LMS "chalk"'):
        system_named("chalk")


@pytest.mark.parametrize("name", having("read_download"))
def test_its_download_is_read_as_its_own(graded, name):
    (ada,) = graded(SAMPLES[name]["download"])["students"]
    assert (ada["details"]["lms"], ada["total"]) == (name, 20)
    kind = SYSTEMS[name].id_kind
    assert kind is None or ada["details"][kind] == ada["student"]


@pytest.mark.parametrize("name", having("read_quiz"))
def test_its_quiz_is_read_as_its_own(graded, name):
    (ada,) = graded({"responses.csv": SAMPLES[name]["quiz"]})["students"]
    assert (ada["details"]["lms"], ada["name"], ada["total"]) == (name, "Ada Quill", 20)


@pytest.mark.parametrize("name", having("grades"))
def test_its_gradebook_is_a_roster_and_takes_grades_back(graded, tmp_path, name):
    system, samples = SYSTEMS[name], SAMPLES[name]
    book = write(tmp_path, {"book.csv": samples["gradebook"]}) / "book.csv"
    assert list(totals(graded(samples["download"], "--roster", book)).values()) == [20]
    export = ("export", name, tmp_path / "out", "--gradebook", book, "--out", tmp_path / "up.csv")
    assert f"Upload to {system.title}" in run(*export).stdout
    owner, filled = recognise_gradebook(read_class_sheet(tmp_path / "up.csv"))
    assert owner is system
    assert [filled.sheet.rows[row][filled.columns[0].at] for row in filled.people] == ["5"]
    done = run(*export, "--feedback", tmp_path / "feedback.zip")
    if system.grades.feedback_file:
        with zipfile.ZipFile(tmp_path / "feedback.zip") as archive:
            assert len(archive.namelist()) == 1
    else:
        assert (done.exit_code, system.grades.feedback_advice in done.stderr) == (2, True)


def test_no_system_claims_a_plain_class(graded):
    results = graded({"ada/hw.txt": BOTH, "all.csv": f"student,q1,q2\nben,{ANSWERS}"})
    assert [row["details"] for row in results["students"]] == [{}, {}]


def test_no_other_code_names_a_system():
    package = ROOT / "grader"
    paths = [package / "collecting.py", package / "cli/export.py"]
    # Not intake/documents, where "canvas" is an HTML tag.
    for pattern in ("intake/*.py", "gradebook/*.py", "lms/**/*.py"):
        paths += package.glob(pattern)
    for path in paths:
        if not path.is_relative_to(package / "lms/systems"):
            nodes = ast.walk(ast.parse(path.read_bytes()))
            constants = {node.value for node in nodes if isinstance(node, ast.Constant)}
            assert constants.isdisjoint(SYSTEMS), path


def test_one_new_file_adds_a_system(graded, tmp_path):
    graded({"ada.txt": BOTH}, problem_set=SET)
    shutil.copytree(ROOT / "grader", tmp_path / "copy/grader")
    files = {"copy/grader/lms/systems/slate.py": NEW_SYSTEM, "book.csv": "Pupil,Mark,login\nA,,ada"}
    write(tmp_path, files)
    options = ("--gradebook", "book.csv", "--out", "up.csv")
    command = [sys.executable, "-m", "grader", "export", "slate", "out", *options]
    environment = os.environ | {"PYTHONPATH": str(tmp_path / "copy")}
    subprocess.run(command, cwd=tmp_path, env=environment, check=True, capture_output=True)
    assert (tmp_path / "up.csv").read_text().split() == ["Mark;login", "5;ada"]
