"""The autograder's ZIP.

It carries this very grader and the pure-Python libraries that marking needs, so that Gradescope
installs no package and gives the same verdicts as the instructor's own machine.
"""

import json
from collections.abc import Iterator
from importlib import metadata, resources
from importlib.resources.abc import Traversable
from pathlib import Path
from typing import Any

from grader.lms.saving import zipped
from grader.problems.toml_file import read_toml

_LIBRARIES = ("lark", "defusedxml", "charset_normalizer")
_NOT_NEEDED = ("grader/cli", "grader/web", "grader/report")
_SCRIPTS = ("setup.sh", "run_autograder")
_FILE_KEYS = ("reference_file", "given_files", "given")


def set_files(set_path: Path) -> tuple[Path, dict[str, Any], dict[str, Path]]:
    """A set's file and data, and the files that it names, under the new names that `data` has."""
    path = set_path / "set.toml" if set_path.is_dir() else set_path
    data, files = read_toml(path).data, dict[str, Path]()

    def moved(entry: Any) -> Any:
        if isinstance(entry, list):
            return list(map(moved, entry))
        source = path.parent / entry.replace("\\", "/")
        if len(entry) > 250 or "\0" in entry or not source.suffix or not source.is_file():
            return entry
        name = f"file{len(files) + 1}{source.suffix}"
        files[name] = source
        return name

    for problem in data["problem"]:
        problem.update({key: moved(problem[key]) for key in _FILE_KEYS if key in problem})
    return path, data, files


def autograder_zip(set_path: Path, title: str, visibility: str) -> bytes:
    """For a set that loads."""
    _, data, named = set_files(set_path)
    here = resources.files("grader.lms.autograder")
    # A checkout on Windows may have given the scripts line ends that bash cannot read.
    files = {name: (here / name).read_bytes().replace(b"\r\n", b"\n") for name in _SCRIPTS}
    files["settings.json"] = json.dumps({"format": 1, "visibility": visibility}).encode()
    files["set/set.toml"] = _toml(data | {"title": title}).encode()
    files |= {f"set/{name}": source.read_bytes() for name, source in named.items()}
    for package in ("grader", *_LIBRARIES):
        files |= {f"lib/{name}": content for name, content in _package(package)}
    for library in _LIBRARIES:
        for file in metadata.files(library) or ():
            if file.name.upper().startswith("LICENSE"):
                files[f"lib/{library}/{file.name}"] = file.read_binary()
    return zipped(files, executable=_SCRIPTS)


def _package(name: str) -> Iterator[tuple[str, bytes]]:
    """Its files wherever it was installed, without what was compiled for this machine."""
    stack: list[tuple[str, Traversable]] = [(name, resources.files(name))]
    while stack:
        label, item = stack.pop()
        if item.name.startswith((".", "__pycache__")) or label in _NOT_NEEDED:
            continue
        if item.is_dir():
            children = sorted(item.iterdir(), key=lambda child: child.name, reverse=True)
            stack += [(f"{label}/{child.name}", child) for child in children]
        elif not label.endswith((".so", ".pyd", ".pyc", *_SCRIPTS)):
            yield label, item.read_bytes()


def _toml(data: dict[str, Any]) -> str:
    """A set holds only strings, numbers, truth values and lists, which JSON spells as TOML does."""

    def lines(table: dict[str, Any]) -> str:
        pairs = ((key, json.dumps(value, ensure_ascii=False)) for key, value in table.items())
        return "".join(f"{key} = {value}\n" for key, value in pairs).replace("\x7f", "\\u007f")

    top = {key: value for key, value in data.items() if key != "problem"}
    return "\n[[problem]]\n".join(map(lines, [top, *data["problem"]]))
