"""Holds the commands against a real class and the notation cases, kept outside the project."""

import json
import subprocess
import sys
import tempfile
from pathlib import Path

VERDICT = ("status", "wrongly_accepted", "wrongly_rejected")


def grader(*arguments):
    command = [sys.executable, "-m", "grader", *map(str, arguments)]
    return subprocess.run(command, capture_output=True, encoding="utf-8", check=False)


def load(path):
    return json.loads(path.read_text(encoding="utf-8"))


def class_faults(folder):
    with tempfile.TemporaryDirectory() as out:
        done = grader("grade", folder / "set.toml", folder / "submissions", "--out", out)
        if done.returncode:
            sys.exit(done.stderr)
        run = load(Path(out, "results.json"))
    results = {(row["student"], row["problem"]): row for row in run["results"]}
    expected = load(folder / "expected.json")
    for row in expected:
        result = results[row["student"], row["problem"]]
        if any(result[key] != row[key] for key in VERDICT):
            yield f"expected {row}, but got {result}"

    files = sorted((path.parent.name, path.name) for path in folder.glob("submissions/*/*"))
    graded = [(row["student"], row["origin"]) for row in run["results"] if row["origin"]]
    listed = [(row["student"], row["file"]) for row in run["unmatched"]]
    if sorted(graded + listed) != files:
        yield "not every file is either graded or listed, exactly once"
    print(f"{folder.name}: {len(expected)} rows, {len(graded)} files graded, {len(listed)} listed")


def notation_faults(path):
    cases = load(path)
    for case in cases:
        options = ("--json", "--syntax", case["syntax"], "--alphabet", case["alphabet"])
        done = grader("equiv", *options, "--", case["reference"], case["answer"])
        words = {key: case[key] for key in VERDICT[1:]}
        same = all(word is None for word in words.values())
        expected = (0 if same else 1, {"equivalent": same, **words})
        if (done.returncode, json.loads(done.stdout or "null")) != expected:
            yield f"{case['name']}: {done.stdout}{done.stderr}"
    print(f"{path.name}: {len(cases)} cases")


if __name__ == "__main__":
    shared = Path(sys.argv[1])
    faults = [
        *class_faults(shared / "class-2019"),
        *notation_faults(shared / "cases/notation.json"),
    ]
    sys.exit("\n".join(faults) or 0)
