import itertools
import json
import zipfile
from dataclasses import replace
from pathlib import Path

from typer.testing import CliRunner

from grader import compare, parse
from grader.cli import app

ROOT = Path(__file__).parent.parent

SET = """\
title = "Test"
alphabet = "ab"
points = 10

[[problem]]
id = "q1"
reference = "(a+b)*a"

[[problem]]
id = "q2"
reference = "b*+Λ"
"""


def run(*arguments):
    return CliRunner().invoke(
        app, [str(argument) for argument in arguments], catch_exceptions=False
    )


def write(folder, files):
    for name, content in files.items():
        path = folder / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content if isinstance(content, bytes) else content.encode())
    return folder


def write_zip(path, files):
    with zipfile.ZipFile(path, "w", zipfile.ZIP_DEFLATED) as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return path


def with_policy(problem, **changes):
    return replace(problem, policy=problem.policy._replace(**changes))


def by_answer(results, key="status"):
    return {(row["student"], row["problem"]): row[key] for row in results["results"]}


def read_results(folder):
    return json.loads((folder / "results.json").read_text(encoding="utf-8"))


def words(alphabet, longest):
    """Shortest first, and alphabetical among equals."""
    for length in range(longest + 1):
        yield from map("".join, itertools.product(sorted(alphabet), repeat=length))


def accepts(description, word, alphabet):
    only = parse(word or "Λ", alphabet=alphabet)
    return compare(description, only, alphabet=alphabet).wrongly_accepted is None


def jff(edges, starts=(0,), finals=(), wrapped=True):
    """A JFLAP machine from (source, label, target) triples."""
    numbers = sorted({*starts, *finals, *(end for edge in edges for end in edge[::2])})
    body = "".join(
        f'<state id="{n}" name="q{n}"><x>0</x><y>0</y>'
        f"{'<initial/>' * (n in starts)}{'<final/>' * (n in finals)}</state>\n"
        for n in numbers
    )
    for source, label, target in edges:
        read = f"<read>{label}</read>" if label else "<read/>"
        body += f"<transition><from>{source}</from><to>{target}</to>{read}</transition>\n"
    body = f"<automaton>\n{body}</automaton>" if wrapped else body
    return f'<?xml version="1.0" encoding="UTF-8"?><structure><type>fa</type>\n{body}</structure>'
