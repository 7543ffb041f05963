import os
import shutil

import pytest
from helpers import SET, read_results, run, write
from hypothesis import settings
from playwright.sync_api import expect, sync_playwright

import grader

QUIET = ["--disable-background-networking", "--disable-component-update", "--disable-sync"]

settings.register_profile("seeded", derandomize=True, deadline=None, max_examples=150)
settings.load_profile("seeded")


@pytest.fixture
def problem(tmp_path):
    """Makes one problem over {a, b} from its keys."""

    def make(reference, keys=""):
        text = f"[[problem]]\nid='q'\npoints=10\nreference='''{reference}'''\n{keys}"
        write(tmp_path, {"one.toml": f"alphabet='ab'\n{text}"})
        return grader.load_problem_set(tmp_path / "one.toml")["q"]

    return make


@pytest.fixture
def graded(tmp_path):
    """Runs `grader grade` on a path, or on a folder made of some files, into tmp_path/out."""

    def grade(submissions, *options, problem_set=SET):
        if isinstance(submissions, dict):
            submissions = write(tmp_path / "class", submissions)
        write(tmp_path, {"set.toml": problem_set})
        done = run("grade", tmp_path / "set.toml", submissions, "--out", tmp_path / "out", *options)
        assert done.exit_code == 0, done.output
        return read_results(tmp_path / "out")

    return grade


@pytest.fixture(scope="module")
def browser():
    with sync_playwright() as playwright:
        names = ("chromium", "chromium-browser", "google-chrome")
        paths = [*map(shutil.which, names), playwright.chromium.executable_path]
        path = next((path for path in paths if path and os.path.exists(path)), None)
        if path is None:
            stop = pytest.fail if os.environ.get("CI") else pytest.skip
            stop("No Chromium was found. Install it, or run: playwright install chromium")
        expect.set_options(timeout=30_000)
        yield playwright.chromium.launch(executable_path=path, args=QUIET)
