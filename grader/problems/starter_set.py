"""The small working set that a new course starts from."""

from importlib import resources
from pathlib import Path

from grader.problems.errors import ProblemSetError

_FILES = ("set.toml", "submissions/ada.txt", "submissions/ben.txt")


def write_starter(folder: Path) -> None:
    """Write set.toml and two invented students' answers. Never replaces a file."""
    for name in _FILES:
        if (folder / name).exists():
            raise ProblemSetError(f"{folder / name} is already there. Choose another folder.")
    starter = resources.files("grader.problems") / "starter"
    for name in _FILES:
        (folder / name).parent.mkdir(parents=True, exist_ok=True)
        (folder / name).write_bytes(starter.joinpath(name).read_bytes())
