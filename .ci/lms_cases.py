"""Holds the commands against the downloads and gradebooks in the shared folder's cases/lms."""

import csv
import io
import json
import sys
import tempfile
import zipfile
from contextlib import redirect_stdout
from pathlib import Path

from typer.testing import CliRunner

from grader.cli import app
from grader.lms.autograder.run import main as autograde

NAMES = ("Ada", "Ben", "Cy", "Dee", "Eli", "Fay", "Gil", "Hal")
HAND = "by hand"


class Case:
    """One folder of inputs, graded into `out`. Students go by their first names."""

    def __init__(self, folder, out):
        self.folder, self.out, self.cases = folder, out, folder.parent
        self.sheet = min(folder.glob("*.csv"), default=None)

    def grader(self, *arguments, code=0):
        done = CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)
        expect(done.exit_code, code, done.output)
        return done

    def grade(self):
        """Give each student's total, which is HAND if it waits for a person."""
        inputs = [self.sheet]
        if (download := self.folder / "submissions.zip").exists():
            inputs = [download, "--overrides", self.cases / "late.toml"]
            inputs += ["--roster", self.sheet] if self.sheet else []
        self.grader("grade", self.cases / "hw3", *inputs, "--out", self.out / "run")
        run = json.loads((self.out / "run/results.json").read_bytes())
        names = {row["student"]: first_name(row["name"]) for row in run["students"]}
        self.students = len(names)
        self.flagged = {names[row["student"]] for row in run["results"] if row["flags"]}
        totals = {names[row["student"]]: row["total"] for row in run["students"]}
        return totals | {names[row["student"]]: HAND for row in run["results"] if row["by_hand"]}

    def export(self, lms, name="up.csv", code=0):
        options = ("--gradebook", self.sheet, "--out", self.out / name)
        self.warnings = self.grader("export", lms, self.out / "run", *options, code=code).stderr

    def exported(self, lms, header):
        """Grade and export, and give each student's cell under the header that starts so."""
        self.grade()
        self.export(lms)
        return self.column(header)

    def column(self, header):
        text = (self.out / "up.csv").read_text(encoding="utf-8-sig")
        titles, *rows = csv.reader(io.StringIO(text))
        at = next((at for at, title in enumerate(titles) if title.startswith(header)), None)
        cells = {first_name(" ".join(row[:4])): "" if at is None else row[at] for row in rows}
        return {name: cell for name, cell in cells.items() if name in NAMES}

    def listed(self):
        """Give those whom the export lists as left out."""
        lines = self.warnings.partition("left out")[2].partition("\nwarning")[0].splitlines()
        return {first_name(line.partition(":")[0]) for line in lines if line.startswith("  ")}


def first_name(text):
    return next((name for name in NAMES if name.lower() in text.lower()), text)


def expect(found, wanted, context=""):
    if found != wanted:
        raise AssertionError(f"expected {wanted}, but got {found} {context}")


def moodle_status(case):
    grades = case.exported("moodle", "Grade")
    expect(grades, {"Ada": "10", "Ben": "5", "Cy": "10", "Gil": "0"})
    expect(case.flagged, {"Cy"})
    expect(case.listed(), {"Dee", "Eli", "Fay"})


def blackboard_needs_grading(case):
    expect(case.exported("blackboard", "Homework 3"), {"Ada": "10", "Ben": "10", "Fay": "0"})
    expect(case.listed(), {"Cy", "Dee", "Eli"})


def moodle_group_names(case):
    expect(case.exported("moodle", "Grade"), dict.fromkeys(NAMES, "10"))


def moodle_comment(case):
    comment = case.exported("moodle", "Feedback comments")["Ada"]
    for words in ("Ada, please see me about the extra credit.", "Automatic feedback", "q2:"):
        expect(comment.count(words), 1, comment)


def moodle_no_decimals(case):
    expect(case.exported("moodle", "Bewertung"), {"Ada": "10", "Ben": "10"})


def canvas_quiz_editor(case):
    totals = case.grade()
    expect(totals.pop("Eli") in (10, HAND), True, "for Eli")
    expect(totals, {"Ada": 10, "Ben": 10} | dict.fromkeys(("Cy", "Dee", "Fay", "Gil"), HAND))


def moodle_quiz_editor(case):
    totals = case.grade()
    expect([totals[name] for name in NAMES[:5]], [10, 10, 10, HAND, HAND])
    expect(totals["Fay"] in (10, HAND), True, "for Fay")
    expect({"Ben", "Cy"} - case.flagged, set(), "without a flag")


def both_get_ten(case):
    expect((case.grade(), case.students), ({"Ada": 10, "Ben": 10}, 2))


def brightspace_number_in_name(case):
    expect(case.exported("brightspace", "Homework 3"), {"Ada": "10", "Ben": "10", "Cy": "0"})


def brightspace_groups(case):
    expect(case.exported("brightspace", "Homework 3"), {"Ada": "10", "Ben": "10"})
    expect(case.listed(), {"Cy"})


def blackboard_comments(case):
    expect(case.exported("blackboard", "Homework 3"), {"Ada": "10"})
    expect("q1: correct" in case.column("Feedback to")["Ada"], True, "for the comment")


def canvas_journey(case):
    case.grade()
    case.export("canvas", "up.xlsx", code=2)
    expect(("CSV" in case.warnings, (case.out / "up.xlsx").exists()), (True, False))


def gradescope_hidden(case):
    options = ("--out", case.out / "a.zip", "--visibility", "hidden")
    case.grader("gradescope", case.cases / "hw3", *options)
    with zipfile.ZipFile(case.out / "a.zip") as archive:
        archive.extractall(case.out, [n for n in archive.namelist() if not n.startswith("lib/")])
    (case.out / "submission").mkdir()
    for file in (case.folder / "submission").iterdir():
        (case.out / "submission" / file.name).write_bytes(file.read_bytes())
    with redirect_stdout(io.StringIO()):
        autograde(case.out, case.out)
    tests = json.loads((case.out / "results/results.json").read_bytes())["tests"]
    visible = [test["output"] for test in tests if test["visibility"] == "visible"]
    expect(len(visible), 1, "visible tests")
    for words in ("q1: not found", "q2: not found", "answers.txt"):
        expect(words in visible[0], True, visible[0])


CHECKS = {
    "moodle-status": moodle_status,
    "blackboard-needs-grading": blackboard_needs_grading,
    "moodle-group-names": moodle_group_names,
    "moodle-comment": moodle_comment,
    "moodle-no-decimals": moodle_no_decimals,
    "canvas-quiz-editor": canvas_quiz_editor,
    "moodle-quiz-editor": moodle_quiz_editor,
    "moodle-quiz-apostrophe": both_get_ten,
    "canvas-new-quizzes": both_get_ten,
    "canvas-quiz-groups": both_get_ten,
    "canvas-quiz-uploads": both_get_ten,
    "brightspace-number-in-name": brightspace_number_in_name,
    "brightspace-groups": brightspace_groups,
    "blackboard-feedback-to-user": blackboard_comments,
    "blackboard-british": blackboard_comments,
    "roster-first-last": both_get_ten,
    "canvas-journey": canvas_journey,
    "gradescope-hidden": gradescope_hidden,
}


def faults(cases):
    for name, check in CHECKS.items():
        with tempfile.TemporaryDirectory() as out:
            try:
                check(Case(cases / name, Path(out)))
            except (AssertionError, KeyError) as fault:
                yield f"{name}: {fault!r}"


if __name__ == "__main__":
    found = list(faults(Path(sys.argv[1], "cases/lms")))
    print(*found, f"{len(CHECKS) - len(found)} of {len(CHECKS)} LMS cases hold.", sep="\n")
    sys.exit(bool(found))
