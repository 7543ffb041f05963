"""Measures kleene-grader beside automata-lib, and prints the tables of docs/performance.md.

    python benchmarks/run.py [--real-class FOLDER] [PART ...]

Each figure is the fastest of five runs, each in a new process so that no cache is warm. The run
stops if the two graders disagree on any counterexample.
"""

import argparse
import compileall
import gc
import json
import multiprocessing
import os
import platform
import random
import statistics
import subprocess
import sys
import tempfile
import time
from importlib.metadata import version
from pathlib import Path

import peer
import workload

import grader
from grader import mark
from grader.automata import Budget, compare, to_nfa

ROUNDS = 5
PEER_PATIENCE = 14  # the largest k that automata-lib is given


def fresh(job, *arguments):
    """The fewest seconds, and what the job found."""
    runs = []
    for _ in range(ROUNDS):
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            runs.append(pool.apply(job, arguments))
    return min(seconds for seconds, _ in runs), runs[0][1]


def start_clock():
    """The time now, after collecting the set-up's garbage, which neither side should pay for."""
    gc.collect()
    return time.perf_counter()


def our_loop(set_path, answers):
    problems = grader.load_problem_set(set_path).problems
    texts = [(problems[number], str(answer)) for number, answer in answers]
    began = start_clock()
    verdicts = [mark(problem, text, verdicts_only=True) for problem, text in texts]
    return time.perf_counter() - began, [(v.wrongly_accepted, v.wrongly_rejected) for v in verdicts]


def peer_loop(answers, references=None):
    references = references or [(workload.written(tree), "ab") for tree in workload.REFERENCES]
    ready = [peer.machine(reference, letters, minify=True) for reference, letters in references]
    began = start_clock()
    found = [
        peer.counterexamples(ready[number], peer.machine(answer, references[number][1]))
        for number, answer in answers
    ]
    return time.perf_counter() - began, found


def agree(ours, theirs):
    if ours != theirs:
        sys.exit("The two graders disagree.")


def whole_process(folder, *options, rounds=ROUNDS):
    """The fewest seconds of `grader grade`, the most memory of any one process in MB, the words."""
    runs = []
    for number in range(rounds):
        out = folder / f"out{number}"
        command = [sys.executable, "-m", "grader", "grade", folder, folder / "class.csv"]
        began = time.perf_counter()
        with tempfile.TemporaryFile() as said:
            process = subprocess.Popen([*command, "--out", out, *options], stdout=said, stderr=said)
            _, status, usage = os.wait4(process.pid, 0)
            if status:
                said.seek(0)
                sys.exit(f"grader grade failed with status {status}:\n{said.read().decode()}")
        runs.append((time.perf_counter() - began, usage.ru_maxrss / 1024))
    return min(run[0] for run in runs), max(run[1] for run in runs), out


def words_in(out):
    rows = json.loads((out / "results.json").read_text(encoding="utf-8"))["results"]
    return [(row["wrongly_accepted"], row["wrongly_rejected"]) for row in rows]


def row(*cells):
    print("| " + " | ".join(map(str, cells)) + " |", flush=True)


def ratio(ours, theirs):
    return f"{theirs / ours:.1f}× as fast" if ours < theirs else f"{ours / theirs:.1f}× as long"


def pairs(folder):
    workload.write_class(folder, [])
    for name, answers in (
        ("student-like", workload.distinct_pairs(4000)),
        ("unrelated", workload.unrelated_pairs(4000)),
    ):
        (ours, found), (theirs, expected) = (
            fresh(our_loop, folder, answers),
            fresh(peer_loop, answers),
        )
        agree(found, expected)
        length = statistics.mean(len(text) for _, text in answers)
        title = f"4,000 distinct {name} regexes of {length:.0f} characters, each"
        row(title, f"{ours / 4:.3f} ms", f"{theirs / 4:.3f} ms", ratio(ours, theirs))


def verdicts(folder):
    distinct = workload.distinct_pairs(4000)
    workload.write_class(folder, distinct + random.Random(4).choices(distinct, k=4000))
    ours, theirs = whole_process(folder, "--verdicts-only")[0], fresh(peer_loop, distinct)[0]
    title = "`grade --verdicts-only`, 8,000 answers, half distinct"
    row(title, f"{ours:.2f} s", f"{theirs:.2f} s", ratio(ours, theirs))


def feedback(folder):
    for name, tables in (("all regexes", 0), ("half of them FAs", 5)):
        answers = workload.class_answers(300, tables)
        workload.write_class(folder, answers)
        (ours, _, out), (theirs, expected) = whole_process(folder), fresh(peer_loop, answers)
        agree(words_in(out), expected)
        title = f"`grade` with feedback and pages, 300 × 10, {name}"
        row(title, f"{ours:.2f} s", f"{theirs:.2f} s", ratio(ours, theirs))


def our_pair(reference, answer):
    grader.compare("a", "a|a", syntax="posix")  # imports are left out, as automata-lib's are
    began = start_clock()
    comparison = grader.compare(reference, answer, syntax="posix", alphabet="ab")
    seconds = time.perf_counter() - began
    return seconds, [(comparison.wrongly_accepted, comparison.wrongly_rejected)]


def blowup(_):
    for k in (10, PEER_PATIENCE, 30, 100, 300):
        reference = f"(a|b)*a(a|b){{{k}}}"
        for name, count in (("equivalent", k), ("near miss", k - 1)):
            answer = f"(a*b*)*a(b|a){{{count}}}"
            (ours, found), theirs = fresh(our_pair, reference, answer), "not run"
            if k <= PEER_PATIENCE:
                seconds, expected = fresh(peer_loop, [(0, answer)], [(reference, "ab")])
                agree(found, expected)
                theirs = f"{1000 * seconds:,.0f} ms"
            row(f"k = {k}, {name}", f"{1000 * ours:,.0f} ms", theirs)


def scale(folder):
    for students in (100, 1000, 10_000):
        workload.write_class(folder, workload.class_answers(students, tables=5))
        seconds, memory, out = whole_process(folder, rounds=2)
        size = (out / "index.html").stat().st_size / 1e6
        row(f"{10 * students:,}", f"{seconds:.1f} s", f"{memory:.0f} MB", f"{size:.1f} MB")


def startup(folder):
    root = Path(__file__).parent.parent
    example, answers = root / "problem_sets/classics.toml", root / "submissions_example"
    us = [sys.executable, "-m", "grader"]
    subprocess.run([*us, "publish", example, "--out", folder], check=True, capture_output=True)
    commands = {
        '`python -c "import lark"`': [sys.executable, "-c", "import lark"],
        "`check`, sealed pack, nothing filled in": [*us, "check", folder, folder / "answers.txt"],
        "`check`, set, ten right answers": [*us, "check", example, answers / "ada.txt"],
        "`check`, set, five wrong with hints": [*us, "check", example, answers / "bruno.txt"],
        "`check`, sealed pack, ten right answers": [*us, "check", folder, answers / "ada.txt"],
    }
    runs = {name: [] for name in commands}
    for _ in range(4 * ROUNDS):
        for name, command in commands.items():
            began = time.perf_counter()
            if subprocess.run(command, capture_output=True, check=False).returncode > 1:
                sys.exit("grader check failed.")
            runs[name].append(time.perf_counter() - began)
    fastest = [min(seconds) for seconds in runs.values()]
    for name, seconds in zip(runs, fastest, strict=True):
        row(name, f"{1000 * seconds:.0f} ms", f"{seconds / fastest[0]:.1f}×")


def our_engine(set_path, answers):
    problems = grader.load_problem_set(set_path).problems
    began = start_clock()
    found = [
        compare(
            problems[n].task.reference, to_nfa(answer, problems[n].alphabet, Budget()), Budget()
        )
        for n, answer in answers
    ]
    return time.perf_counter() - began, [(c.wrongly_accepted, c.wrongly_rejected) for c in found]


def real_class(folder):
    problem_set = grader.load_problem_set(folder)
    book = grader.grade(problem_set, folder / "submissions")
    numbers = {problem.id: number for number, problem in enumerate(problem_set.problems)}
    texts = [
        (numbers[r.problem], (folder / "submissions" / r.student / r.origin).read_text("utf-8"))
        for r in book.results
        if r.verdict.status in ("correct", "incorrect")
    ]
    letters = [problem.alphabet for problem in problem_set.problems]
    parsed = [(n, grader.parse(text, alphabet=letters[n])) for n, text in texts]
    ready = [(n, peer.ready_made(answer, letters[n])) for n, answer in parsed]
    references = [(peer.from_compiled(p.task.reference), p.alphabet) for p in problem_set.problems]
    theirs, expected = fresh(peer_loop, ready, references)
    for name, job, answers in (("parsed", our_engine, parsed), ("as XML", our_loop, texts)):
        ours, found = fresh(job, folder, answers)
        agree(found, expected)
        each = [f"{1000 * seconds / len(texts):.2f} ms" for seconds in (ours, theirs)]
        row(f"{len(texts)} real JFLAP files, given to us {name}, each", *each, ratio(ours, theirs))


if __name__ == "__main__":
    parts = {part.__name__: part for part in (pairs, verdicts, feedback, blowup, scale, startup)}
    parser = argparse.ArgumentParser(description=__doc__.splitlines()[0])
    parser.add_argument("parts", nargs="*", metavar="PART", help=", ".join(parts))
    parser.add_argument("--real-class", type=Path, help="a folder with set.toml and submissions/")
    options = parser.parse_args()
    if unknown := set(options.parts) - set(parts):
        parser.error(f"there is no part {min(unknown)}")
    print(
        f"{os.cpu_count()} cores, {platform.machine()}, Python {platform.python_version()},", end=""
    )
    print(f" automata-lib {version('automata-lib')}")
    compileall.compile_dir(Path(grader.__file__).parent, quiet=1)  # as an installation does
    if options.real_class:
        real_class(options.real_class)
    for name in options.parts or parts:
        with tempfile.TemporaryDirectory() as scratch:
            parts[name](Path(scratch))
