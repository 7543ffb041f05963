import subprocess
import sys

from helpers import ROOT

HEAVY = ("grader.lms", "pandas", "jinja2", "openpyxl", "yaml")


def test_reading_and_grading_one_student_loads_nothing_heavy():
    code = f"import sys, grader.intake, grader.gradebook; print(*sys.modules.keys() & {HEAVY})"
    done = subprocess.run([sys.executable, "-c", code], cwd=ROOT, capture_output=True, check=True)
    assert not done.stdout.strip()
