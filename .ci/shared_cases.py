"""Holds the commands against a real class and the worked cases, kept outside the project."""

import json
import sys
import tempfile
from pathlib import Path

from typer.testing import CliRunner

from grader.cli import app

VERDICT = ("status", "wrongly_accepted", "wrongly_rejected")


def grader(*arguments):
    return CliRunner().invoke(app, list(map(str, arguments)), catch_exceptions=False)


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


def graded_class(folder):
    with tempfile.TemporaryDirectory() as out:
        done = grader("grade", folder / "set.toml", folder / "submissions", "--out", out)
        if done.exit_code:
            sys.exit(done.stderr)
        return load(Path(out, "results.json"))


def by_answer(run):
    return {(row["student"], row["problem"]): row for row in run["results"]}


def class_faults(folder):
    run = graded_class(folder)
    results = by_answer(run)
    expected = load(folder / "expected.json")
    for row in expected:
        result = results[row["student"], row["problem"]]
        if any(result[key] != row[key] for key in VERDICT):
            yield f"expected {row}, but got {result}"

    wrong = [row["feedback"] for row in run["results"] if row["status"] == "incorrect"]
    helped = sum(any(item["kind"] in ("repair", "description") for item in f) for f in wrong)
    print(f"{folder.name}: {helped} of {len(wrong)} incorrect get a repair or a description")
    if helped < 0.7 * len(wrong):
        yield "fewer than 70% of the incorrect answers get a repair or a description"

    files = sorted((path.parent.name, path.name) for path in folder.glob("submissions/*/*"))
    graded = [(row["student"], row["origin"]) for row in run["results"] if row["origin"]]
    listed = [(row["student"], row["file"]) for row in run["unmatched"]]
    if sorted(graded + listed) != files:
        yield "not every file is either graded or listed, exactly once"
    print(f"{folder.name}: {len(expected)} rows, {len(graded)} files graded, {len(listed)} listed")


def construction_faults(folder):
    results = by_answer(graded_class(folder))
    expected = load(folder / "expected.json")
    for row in expected:
        result = results[row["student"], row["problem"]]
        kinds = {None, *(item["kind"] for item in result["feedback"])}
        if (
            any(result[key] != row[key] for key in VERDICT)
            or row.get("feedback_kind") not in kinds
            or result["score"] < row.get("least_score", 0)
        ):
            yield f"expected {row}, but got {result}"
    print(f"{folder.name}: {len(expected)} rows")


def notation_faults(path):
    cases = load(path)
    for case in cases:
        options = ("--json", "--syntax", case["syntax"], "--alphabet", case["alphabet"])
        done = grader("equiv", *options, "--", case["reference"], case["answer"])
        words = {key: case[key] for key in VERDICT[1:]}
        same = all(word is None for word in words.values())
        expected = (0 if same else 1, {"equivalent": same, **words})
        if (done.exit_code, json.loads(done.stdout or "null")) != expected:
            yield f"{case['name']}: {done.stdout}{done.stderr}"
    print(f"{path.name}: {len(cases)} cases")


EXPECTED = {
    "correct": lambda row: row["status"] == "correct",
    "correct or flagged": lambda row: row["status"] == "correct" or row["flags"],
    "correct or by hand": lambda row: row["status"] == "correct" or row["by_hand"],
    "not correct": lambda row: row["status"] != "correct",
    "not correct, or flagged": lambda row: row["status"] != "correct" or row["flags"],
    "slip": lambda row: 5 <= row["score"] <= 9 and row["flags"] and not row["by_hand"],
    "by hand": lambda row: row["by_hand"],
    "zero": lambda row: row["score"] == 0 and not row["by_hand"],
}


def answer_faults(path):
    cases = load(path)
    for case in cases:
        keys = {"alphabet": list(case["alphabet"]), "syntax": case["syntax"], "points": 10}
        keys |= {"id": "q1", "reference": case["reference"], "answer": "any"}
        lines = (f"{key} = {json.dumps(value)}" for key, value in keys.items())
        with tempfile.TemporaryDirectory() as name:
            folder = Path(name)
            (folder / "set.toml").write_text("\n".join(["[[problem]]", *lines]), encoding="utf-8")
            (folder / "submissions/ada").mkdir(parents=True)
            (folder / "submissions/ada" / case["filename"]).write_bytes(case["answer"].encode())
            (row,) = graded_class(folder)["results"]
        if not EXPECTED[case["expect"]](row):
            yield f"{case['kind']}: expected {case['expect']}, but got {row}"
    print(f"{path.name}: {len(cases)} cases")


def step_faults(folder):
    cases = load(folder / "expected.json")
    for name, case in cases.items():
        options = ("--problem", case["problem"], "--json")
        run = json.loads(grader("check", folder / "set.toml", folder / name, *options).stdout)
        (row,) = (row for row in run["results"] if row["problem"] == case["problem"])
        said = " ".join(item["text"] for item in row["feedback"])
        least, most = case["score"]
        if (
            (row["status"], row["by_hand"]) != (case["status"], False)
            or not least <= row["score"] <= most
            or any(text in said for text in case.get("feedback_must_not_contain", ()))
        ):
            yield f"{name}: expected {case}, but got {row}"
    print(f"{folder.name}: {len(cases)} cases")


def sheet_faults(folder):
    results = by_answer(graded_class(folder))
    for student, cases in load(folder / "expected.json").items():
        for problem, case in cases.items():
            row = results[student, problem]
            wanted = case["status"], case.get("by_hand", False)
            least, most = case.get("score", (0, 10))
            if (row["status"], row["by_hand"]) != wanted or not (
                row["by_hand"] or least <= row["score"] <= most
            ):
                yield f"{student}, {problem}: expected {case}, but got {row}"
    print(f"{folder.name}: {len(results)} rows")


if __name__ == "__main__":
    shared = Path(sys.argv[1])
    faults = [
        *class_faults(shared / "class-2019"),
        *construction_faults(shared / "cases/constructions"),
        *notation_faults(shared / "cases/notation.json"),
        *answer_faults(shared / "cases/answers.json"),
        *step_faults(shared / "cases/steps"),
        *sheet_faults(shared / "cases/sheet"),
    ]
    sys.exit("\n".join(faults) or 0)
