"""How long `grader review` takes over a change, with 300 students and ten problems.

It starts a server of its own on loopback and stops it. A pause before some changes lets them meet
the reports as those are being written.
"""

import json
import random
import re
import statistics
import subprocess
import sys
import tempfile
import time
from contextlib import closing
from http.client import HTTPConnection
from pathlib import Path

import workload

STUDENTS, CHANGES = 300, 60
ENTRY = '[[override]]\nstudent = "{}"\nproblem = "{}"\nscore = 1\ncomment = "Look again."\n\n'


def timed_changes(port, token, answers):
    """The seconds until each change is saved, and until the page has all that it shows."""
    dice = random.Random(1)
    with closing(HTTPConnection("127.0.0.1", port, timeout=120)) as connection:

        def post(route, **body):
            headers = {"Content-Type": "application/json"}
            connection.request("POST", f"/{token}/{route}", json.dumps(body), headers)
            reply = connection.getresponse()
            text = reply.read()
            if reply.status != 200:
                sys.exit(text.decode())

        post("show")
        for student, problem in dice.sample(answers, CHANGES):
            time.sleep(dice.choice([0, 0.3, 1.2, 2]))
            whom = {"student": student, "problem": problem}
            began = time.perf_counter()
            post(
                "change", edits=[{"table": "override", "whom": whom, "to": {"score": 0}, "was": {}}]
            )
            saved = time.perf_counter()
            post("show", subject={"student": student, "problems": [problem], "files": []})
            yield saved - began, time.perf_counter() - began


def measure(folder, answers, entries):
    path = folder / "overrides.toml"
    path.write_text("".join(ENTRY.format(*answer) for answer in answers[:entries]), "utf-8")
    command = [sys.executable, "-m", "grader", "review", "set.toml", "class.csv", "--out", "out"]
    command += ["--overrides", path, "--port", "0"]
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.DEVNULL, "encoding": "utf-8"}
    with subprocess.Popen(command, cwd=folder, **pipes) as server:
        try:
            addresses = (re.search(r"127\.0\.0\.1:(\d+)/(\w+)", line) for line in server.stdout)
            address = next(filter(None, addresses))
            timings = list(timed_changes(int(address[1]), address[2], answers))
        finally:
            server.kill()
    for name, seconds in zip(("saved", "shown"), zip(*timings, strict=True), strict=True):
        median, most = 1000 * statistics.median(seconds), 1000 * max(seconds)
        print(f"{entries:5} overrides, {name}: median {median:.0f} ms, most {most:.0f} ms")


def main():
    with tempfile.TemporaryDirectory() as name:
        folder = Path(name)
        workload.write_class(folder, workload.class_answers(STUDENTS, tables=5))
        command = [sys.executable, "-m", "grader", "grade", "set.toml", "class.csv", "--out", "out"]
        subprocess.run(command, cwd=folder, capture_output=True, check=True)
        results = json.loads((folder / "out/results.json").read_bytes())["results"]
        for entries in (300, 3000):
            measure(folder, [(row["student"], row["problem"]) for row in results], entries)


if __name__ == "__main__":
    main()
