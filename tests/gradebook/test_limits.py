"""Whole runs that meet hostile answers, a memory cap, a killed worker and Ctrl-C."""

import os
import signal
import subprocess
import sys
import time
import zipfile
from pathlib import Path

import fuzz
import pytest
from helpers import ROOT, SET, by_answer, read_results, write

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="uses Linux's limits and /proc")

ENTITIES = '<?xml version="1.0"?><!DOCTYPE s [<!ENTITY a "aaaa"><!ENTITY b "&a;&a;">]><structure>'
HOSTILE = {
    "brackets": ("(" * 100_000, "5,000 levels of nesting"),
    "powers": ("((a^1000)^1000)^1000", "20,000 symbols"),
    "large": ("ab" * 25_000_000, "1,000,000"),
    "junk": (bytes(range(256)) * 50, "not plain text"),
    "entities": (f"{ENTITIES}<type>re</type><expression>&b;</expression></structure>", "entit"),
    "states": ("start: 0\n" + "".join(f"{n} -a-> {n + 1}\n" for n in range(5001)), "5,000 states"),
}
HEAVY = "((Σ+Λ)^31 + Σ*aΣ^30aΣ* + Σ*bΣ^30bΣ* + aΣ^30bΣ* + bΣ^30aΣ*) a"


def start(folder, *options, **keywords):
    command = [sys.executable, "-m", "grader", "grade", folder, folder / "class"]
    return subprocess.Popen(
        [*command, "--out", folder / "out", *options],
        stdout=subprocess.DEVNULL,
        stderr=subprocess.PIPE,
        encoding="utf-8",
        **keywords,
    )


def cap_memory():
    import resource

    resource.setrlimit(resource.RLIMIT_DATA, (600 << 20, 600 << 20))


def test_hostile_answers_cost_only_themselves_under_a_memory_cap(tmp_path):
    files = {f"class/{student}/q1.txt": text for student, (text, _) in HOSTILE.items()}
    files |= {"class/heavy/q1.txt": HEAVY, "class/ada/q1.txt": "Σ*a", "secret.txt": "Σ*a"}
    write(tmp_path, {"set.toml": SET, **files, "class/link/q2.txt": "b*"})
    (tmp_path / "class/link/q1.txt").symlink_to(tmp_path / "secret.txt")
    with zipfile.ZipFile(tmp_path / "class/bomb.zip", "w", zipfile.ZIP_DEFLATED, 1) as archive:
        archive.writestr("../q2.txt", "b*")
        with archive.open("q1.txt", "w") as entry:
            for _ in range(700):
                entry.write(b"a" * 2**20)

    process = start(tmp_path, "--jobs", "1", preexec_fn=cap_memory)
    assert "Traceback" not in process.communicate()[1]
    assert process.returncode == 0
    results = read_results(tmp_path / "out")
    status, feedback = by_answer(results), by_answer(results, "feedback")
    for student, (_, says) in HOSTILE.items():
        assert status[student, "q1"] == "invalid"
        assert says in feedback[student, "q1"][0]["text"]
    assert (status["ada", "q1"], status["heavy", "q1"]) == ("correct", "undecided")
    assert "5,000,000 steps" in feedback["heavy", "q1"][0]["text"]
    assert status["link", "q1"] != "correct"
    assert {item["student"] for item in results["unmatched"]} >= {"bomb", "link"}


def busy_worker(process):
    """Waits until a worker has left Ctrl-C to the system, as it does once it has started."""
    while process.poll() is None:
        for child in Path(f"/proc/{process.pid}/task/{process.pid}/children").read_text().split():
            lines = Path(f"/proc/{child}/status").read_text().splitlines()
            status = dict(line.split(":", 1) for line in lines)
            caught = int(status["SigCgt"], 16) >> signal.SIGINT - 1 & 1
            started = b"spawn_main" in Path(f"/proc/{child}/cmdline").read_bytes()
            if started and not caught and int(status["VmRSS"].split()[0]) > 15_000:
                return int(child)
        time.sleep(0.02)
    raise AssertionError("the run ended before it could be disturbed")


@pytest.mark.parametrize(("how", "code", "says"), [("kill", 2, "died"), ("ctrl-c", 130, "interr")])
def test_a_killed_worker_or_ctrl_c_leaves_the_earlier_results_whole(tmp_path, how, code, says):
    write(tmp_path, {"set.toml": SET, "class/ada.txt": "[q1]\nΣ*a"})
    start(tmp_path, "--verdicts-only").communicate()
    before = (tmp_path / "out/results.json").read_bytes()
    write(tmp_path, {f"class/s{n}.txt": f"[q1]\n{HEAVY} + a^{n + 1}" for n in range(40)})

    process = start(tmp_path, "--jobs", "2", start_new_session=True)
    worker = busy_worker(process)
    if how == "kill":
        os.kill(worker, signal.SIGKILL)
    else:
        os.killpg(process.pid, signal.SIGINT)
    message = process.communicate()[1]
    assert (process.returncode, says in message, message.count("\n")) == (code, True, 1), message
    assert (tmp_path / "out/results.json").read_bytes() == before


@pytest.mark.parametrize(
    "path", sorted(ROOT.glob("tests/cases/fuzz/*")), ids=lambda path: path.name
)
def test_what_fuzzing_found_stays_mended(path, tmp_path):
    verdict = fuzz.TARGETS[path.name.partition("-")[0]](path.read_bytes(), tmp_path)
    assert verdict.status in ("incorrect", "invalid")


def test_a_student_with_only_a_pdf_gets_one_warning(tmp_path):
    write(tmp_path, {"set.toml": SET, "class/cy.pdf": b"%PDF-1.4", "class/ada.txt": "[q1]\na"})
    (warning,) = start(tmp_path, "--verdicts-only").communicate()[1].splitlines()
    assert warning.startswith("warning: cy, q1, q2: ")
