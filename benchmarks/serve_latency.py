"""The latency of `grader serve` with a class of clients at once, on loopback.

It starts a server of its own and stops it. In each round, each client has a seeded, wrong answer
read, checks it, and runs a word on it, with no pause. Exits with 1 if any request fails.
"""

import argparse
import json
import random
import re
import statistics
import subprocess
import sys
import time
from concurrent.futures import ThreadPoolExecutor
from http.client import HTTPConnection, HTTPException
from pathlib import Path
from threading import Barrier

SET = Path(__file__).parent.parent / "problem_sets/classics.toml"


def answer(rng):
    """A problem's id, and a regex or a four-state FA for it."""
    if rng.random() < 0.5:
        parts = rng.choices(["a", "b", "aa", "ab", "a*", "b*", "(a+b)*", "(a+bb)"], k=4)
        return rng.choice(["q1", "q2", "q10"]), "".join(parts)
    marks = ["±", *rng.choices(["", "+"], k=3)]
    rows = [f"{marks[n]}q{n} q{rng.randrange(4)} q{rng.randrange(4)}" for n in range(4)]
    return rng.choice(["q4", "q6"]), "\n".join(["state a b", *rows])


def client(port, seed, rounds, together):
    """Each request's route, and its seconds or None if it failed."""
    rng = random.Random(seed)
    connection = HTTPConnection("127.0.0.1", port, timeout=120)
    timings = []
    together.wait()
    for _ in range(rounds):
        problem, text = answer(rng)
        for route, word in (("read", None), ("check", None), ("read", "abba")):
            body = json.dumps({"problem": problem, "text": text, "word": word}).encode()
            began = time.perf_counter()
            try:
                connection.request(
                    "POST", f"/api/{route}", body, {"Content-Type": "application/json"}
                )
                response = connection.getresponse()
                fine = json.load(response) and response.status == 200
            except (OSError, HTTPException, ValueError):
                connection.close()
                fine = False
            timings.append((route, time.perf_counter() - began if fine else None))
    connection.close()
    return timings


def crowd(port, clients, rounds, first_seed):
    together = Barrier(clients)
    with ThreadPoolExecutor(clients) as pool:
        seeds = range(first_seed, first_seed + clients)
        runs = pool.map(lambda seed: client(port, seed, rounds, together), seeds)
        return [timing for timings in runs for timing in timings]


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--clients", type=int, default=50, choices=range(2, 201), metavar="2..200")
    parser.add_argument("--rounds", type=int, default=10, choices=range(1, 101), metavar="1..100")
    options = parser.parse_args()
    command = [sys.executable, "-m", "grader", "serve", SET, "--port", "0"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            port = int(re.search(r"127\.0\.0\.1:(\d+)", server.stdout.readline())[1])
            crowd(port, 8, 1, first_seed=1000)  # until every worker has started
            began = time.perf_counter()
            timings = crowd(port, options.clients, options.rounds, first_seed=0)
            elapsed = time.perf_counter() - began
        finally:
            server.terminate()
    errors = sum(seconds is None for _, seconds in timings)
    print(f"{options.clients} clients, {len(timings)} requests, {errors} errors, {elapsed:.1f} s")
    if errors:
        sys.exit(1)
    for route in ("read", "check"):
        times = [1000 * seconds for name, seconds in timings if name == route]
        high = statistics.quantiles(times, n=20, method="inclusive")[-1]
        median = statistics.median(times)
        print(
            f"{route:6} median {median:.0f} ms, 95% within {high:.0f} ms, most {max(times):.0f} ms"
        )


if __name__ == "__main__":
    main()
