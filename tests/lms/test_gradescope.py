import json
import os
import shutil
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from helpers import ROOT, jff, run, write
from invented import PDF, docx, paragraph

pytestmark = pytest.mark.skipif(os.name == "nt", reason="needs bash")

SECRET = "(a+b)*abba(b+a)*"
SET = f"""\
title = "Homework \\"3\\""
alphabet = "ab"
points = 2.5
[[problem]]
id = "file"
reference_file = "../keys/a.jff"
[[problem]]
id = "told"
reference = "{SECRET}"
[[problem]]
id = "untold"
reference = "{SECRET}"
hints = "none"
[[problem]]
id = "hard"
reference = "{SECRET}"
budget = 1
[[problem]]
id = "drawn"
reference = "a"
"""


@pytest.fixture
def root(tmp_path):
    """Gradescope's folder with the autograder unpacked, and a PATH with the tools that it needs."""
    write(tmp_path, {"hw/set.toml": SET, "keys/a.jff": jff([(0, "a", 1)], finals=[1])})
    options = ("--out", tmp_path / "a.zip", "--visibility", "after_due_date")
    assert run("gradescope", tmp_path / "hw", *options).exit_code == 0
    shutil.rmtree(tmp_path / "keys")
    with zipfile.ZipFile(tmp_path / "a.zip") as archive:
        for entry in archive.infolist():
            Path(archive.extract(entry, tmp_path / "root/source")).chmod(entry.external_attr >> 16)
    shutil.copy(tmp_path / "root/source/run_autograder", tmp_path / "root")
    (tmp_path / "bin").mkdir()
    for tool in ("bash", "dirname", "mkdir", "ln", "cp"):
        (tmp_path / "bin" / tool).symlink_to(shutil.which(tool))
    return tmp_path / "root"


def call(root, script, **variables):
    environment = {"PATH": str(root.parent / "bin"), **variables}
    done = subprocess.run(
        [root / script], env=environment, capture_output=True, text=True, check=False
    )
    assert done.returncode == 0, done.stderr
    return done.stdout


def give_python(root):
    (root.parent / "bin/python3").symlink_to(os.path.realpath(sys.executable))


def results(root):
    return json.loads((root / "results/results.json").read_text())


def test_the_autograder_grades_with_nothing_installed(root):
    give_python(root)
    answers = "# é\n[told]\nb\n[untold]\nb\n[hard]\n(a+b)*abb(a+ab)(a+b)*".encode("cp1252")
    files = {"all.txt": answers, "file.docx": docx(paragraph("a")), "drawn.pdf": PDF}
    write(root / "submission", files | {"json.py": "raise SystemExit"})
    assert "Ready" in call(root, "source/setup.sh")
    call(root, "run_autograder")
    report = results(root)
    *tests, found = report["tests"]
    right, told, untold, hard, drawn = tests
    assert (right["score"], right["max_score"], right["status"]) == (2.5, 2.5, "passed")
    assert "abba" in told["output"]
    assert "abba" not in untold["output"]
    assert all("not final" in test["output"] for test in (hard, drawn))
    assert "undecided" in hard["name"]
    assert "hard, drawn must be graded by hand" in report["output"]
    assert "json.py" in report["output"]
    assert report["score"] == pytest.approx(sum(test["score"] for test in tests))
    assert {test["visibility"] for test in tests} == {"after_due_date"}
    assert SECRET not in json.dumps(report)
    assert (found["visibility"], found["score"], found["max_score"]) == ("visible", 0, 0)
    assert found["output"].startswith("file: found in file.docx\ntold: found in all.txt\n")
    assert "drawn: found in drawn.pdf, but the grader cannot read it" in found["output"]
    assert "abba" not in found["output"]


def test_the_autograder_grades_a_whole_sheet_with_maths_in_its_prompts(root):
    give_python(root)
    shutil.copy(ROOT / "problem_sets/sheet-sipser.toml", root / "source/set/set.toml")
    answers = (ROOT / "problem_sets/sheet-sipser-submissions/mira.txt").read_bytes()
    write(root / "submission", {"answers.txt": answers})
    call(root, "run_autograder")
    assert [test["score"] for test in results(root)["tests"]] == [10, 10, 6, *[10] * 6, 0, 0]


def test_another_root_and_a_link_to_the_references(root, tmp_path):
    give_python(root)
    (tmp_path / "other/submission").mkdir(parents=True)
    (tmp_path / "other/submission/file.jff").symlink_to(root / "source/set/file1.jff")
    call(root, "source/run_autograder", AUTOGRADER_ROOT=str(tmp_path / "other"))
    assert results(tmp_path / "other")["score"] == 0


def test_a_failure_is_told_to_the_student_without_its_details(root):
    give_python(root)
    write(root, {"source/set/set.toml": f"reference = {SECRET}", "submission/a.txt": "a"})
    assert SECRET in call(root, "run_autograder")
    assert "not final" in results(root)["output"]
    assert SECRET not in json.dumps(results(root))


def test_setup_installs_a_python_beside_an_old_one(root):
    """The old python3 and uv are stand-ins, so nothing is fetched."""
    scripts = {
        "bin/python3": '[ "$1" = -m ] || exit 1\n[ "$3" = install ] || exit 0\n'
        f'mkdir -p "$5/bin"; cp "{root.parent}/uv" "$5/bin"',
        "uv": 'mkdir -p "$UV_PYTHON_INSTALL_DIR/new/bin"\n'
        f'ln -s "{os.path.realpath(sys.executable)}" "$UV_PYTHON_INSTALL_DIR/new/bin/python3"',
    }
    for name, text in scripts.items():
        (write(root.parent, {name: f"#!/usr/bin/env bash\n{text}\n"}) / name).chmod(0o755)
    write(root, {"submission/file.txt": "a"})
    call(root, "source/setup.sh")
    call(root, "run_autograder")
    assert results(root)["score"] == 2.5
