"""Shows what each cache saves while a class is graded: python benchmarks/caches.py [STUDENTS]

Each student has ten problems, half of them as tables, and gets feedback and a page, on one core. At
each hit the work is also done without the cache, and the difference is what was saved. So every
figure comes from one run, and a machine that is slow at times does not tilt the comparison.
"""

import contextlib
import importlib
import io
import pkgutil
import sys
import tempfile
import time
from pathlib import Path

import workload

import grader
from grader.cli import app


class Watched:
    """Stands in for a cached function, and times what its hits would have cost."""

    repeating = False  # the caches that a repeated call uses are not timed themselves

    def __init__(self, cached):
        self.cached, self.hits, self.saved, self.repeated = cached, 0, 0, 0

    def __call__(self, *arguments, **options):
        hits, began = self.cached.cache_info().hits, time.perf_counter()
        value = self.cached(*arguments, **options)
        found = time.perf_counter()
        if self.cached.cache_info().hits > hits and not Watched.repeating:
            Watched.repeating = True
            again = time.perf_counter()
            self.cached.__wrapped__(*arguments, **options)
            cost = time.perf_counter() - again
            Watched.repeating = False
            self.hits += 1
            self.saved += cost - (found - began)
            self.repeated += cost
        return value


def watch_every_cache():
    """Put a `Watched` in place of each cached function at the top level of a module."""
    for found in pkgutil.walk_packages(grader.__path__, "grader."):
        importlib.import_module(found.name)
    watched = {}
    for module in [module for name, module in sys.modules.items() if name.startswith("grader.")]:
        for attribute, value in list(vars(module).items()):
            if hasattr(value, "cache_info"):
                setattr(module, attribute, watched.setdefault(value, Watched(value)))
    return list(watched.values())


if __name__ == "__main__":
    students = int(sys.argv[1]) if sys.argv[1:] else 1000
    caches = watch_every_cache()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        workload.write_class(folder, workload.class_answers(students, tables=5))
        arguments = [folder, folder / "class.csv", "--out", folder / "out", "--jobs", 1]
        began = time.perf_counter()
        with contextlib.redirect_stdout(io.StringIO()), contextlib.redirect_stderr(io.StringIO()):
            app(["grade", *map(str, arguments)], standalone_mode=False)
        seconds = time.perf_counter() - began - sum(cache.repeated for cache in caches)
    print(f"With every cache, the run takes {seconds:.1f} s.")
    used = [cache for cache in caches if cache.hits]
    for cache in sorted(used, key=lambda cache: -cache.saved):
        name = f"{cache.cached.__module__}.{cache.cached.__name__}".removeprefix("grader.")
        print(f"| `{name}` | {cache.hits:,} | {cache.saved / seconds:.1%} |")
