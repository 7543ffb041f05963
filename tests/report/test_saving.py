from concurrent.futures import ThreadPoolExecutor

import pytest
from helpers import write

from grader.report.saving import SaveError, save_files


def contents(folder):
    return {path.name: path.is_file() and path.read_bytes() for path in folder.rglob("*")}


def test_files_are_replaced_and_folders_made_with_nothing_left_over(tmp_path):
    write(tmp_path, {"a": "old"})
    save_files({tmp_path / "a": b"new", tmp_path / "deep/b": b""})
    assert contents(tmp_path) == {"a": b"new", "deep": False, "b": b""}


def test_one_file_that_cannot_be_written_replaces_none(tmp_path):
    write(tmp_path, {"a": "old", "plain": "file"})
    with pytest.raises(SaveError, match=r"plain.b: cannot be written"):
        save_files({tmp_path / "a": b"new", tmp_path / "plain/b": b"new"})
    assert contents(tmp_path) == {"a": b"old", "plain": b"file"}


def test_any_thread_can_save(tmp_path):
    with ThreadPoolExecutor(1) as pool:
        pool.submit(save_files, {tmp_path / "a": b"new"}).result()
    assert contents(tmp_path) == {"a": b"new"}
