"""Grades a small class once, and exports it into invented gradebooks."""

import csv
import io
import json

from helpers import SET, read_results, run, write

WHEN = "Monday, 3 March 2031, 8:15 AM"
WORKSHEET = (
    "Identifier,Full name,Status,Group,Grade,Maximum grade,Grade can be changed,"
    "Last modified (submission),Last modified (grade),Feedback comments"
)


def sheet(header, *rows):
    text = io.StringIO()
    csv.writer(text).writerows([header.split(","), *rows])
    return text.getvalue()


def participant(number, name, status="Submitted for grading", when=WHEN, group="", comment=""):
    return [f"Participant {number}", name, status, group, "", "20", "Yes", when, "-", comment]


class Course:
    """A run in `folder`, graded without pages unless `options` are given."""

    def __init__(self, folder, files, roster=None, options=("--verdicts-only",)):
        self.folder, self.roster = folder, roster
        write(folder, {"set.toml": SET, "roster.csv": roster or ""})
        inputs = (folder / "set.toml", write(folder / "class", files), "--out", folder / "out")
        listed = ("--roster", folder / "roster.csv") if roster else ()
        self.graded = run("grade", *inputs, *listed, *options)
        assert self.graded.exit_code == 0, self.graded.output
        self.results = read_results(folder / "out")

    def save(self):
        write(self.folder, {"out/results.json": json.dumps(self.results)})

    def export(self, lms, gradebook=None, *options, out="up.csv"):
        """Export into a gradebook, by default the roster. `rows` are those below the header."""
        write(self.folder, {"book.csv": gradebook or self.roster})
        target = self.folder / out
        target.unlink(missing_ok=True)
        files = ("--gradebook", self.folder / "book.csv", "--out", target)
        done = run("export", lms, self.folder / "out", *files, *options)
        text = target.read_text("utf-8-sig") if target.exists() and out.endswith("csv") else ""
        done.rows = list(csv.reader(io.StringIO(text)))[1:]
        return done


def cells(done, name, value):
    """Give one column of an export by another."""
    return {row[name]: row[value] for row in done.rows}
