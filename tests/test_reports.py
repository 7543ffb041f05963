import csv
import errno
import re
from pathlib import Path
from urllib.parse import unquote

from helpers import SET, run, write

RIGHT = "[q1]\n(b*a)^+\n[q2]\nb*"
CLASS = {"ada.txt": RIGHT, "ben.txt": "[q1]\na\n[q2]\nb*"}
HARD = SET + '[[problem]]\nid = "q3"\nbudget = 500\nreference = "(a+b)*a(a+b)^9"'


def grades(tmp_path):
    with (tmp_path / "out/grades.csv").open(encoding="utf-8", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def files(folder):
    paths = (path for path in folder.rglob("*") if path.is_file())
    return {path.relative_to(folder).as_posix(): path.read_bytes() for path in paths}


def test_the_shape_of_results_and_grades(graded, tmp_path):
    results = graded(CLASS)
    assert (results["format"], results["title"]) == (1, "Test")
    assert results["results"][2] == {
        "student": "ben",
        "problem": "q1",
        "status": "incorrect",
        "score": 0,
        "points": 10,
        "wrongly_accepted": None,
        "wrongly_rejected": "aa",
        "feedback": [
            {"kind": "counterexample", "text": 'Your answer rejects "aa", but should accept it.'}
        ],
        "flags": [],
        "origin": "ben.txt",
        "by_hand": False,
    }
    assert grades(tmp_path)["ben"] == {
        "student": "ben",
        "q1": "0",
        "q2": "10",
        "total": "10",
        "q1: status": "incorrect",
        "q2: status": "correct",
    }


def test_undecided_is_never_a_zero(graded, tmp_path):
    results = graded({"ada.txt": RIGHT + "\n[q3]\n(a*b*)*a(b+a)^9"}, problem_set=HARD)
    assert results["results"][2]["score"] is None
    assert (grades(tmp_path)["ada"]["q3"], grades(tmp_path)["ada"]["total"]) == ("", "")
    assert "Grade it by hand" in (tmp_path / "out/index.html").read_text(encoding="utf-8")


def test_a_students_page_shows_no_reference_and_nobody_else(graded, tmp_path):
    graded(CLASS | {"ada/notes.pdf": "%PDF-"})
    page = (tmp_path / "out/students/ben.html").read_text(encoding="utf-8")
    assert "should accept it" in page
    assert not re.search(r"\bada\b|\(a\+b\)\*a|\(b\*a\)|notes\.pdf|index\.html", page)


def test_users_text_stays_text(graded, tmp_path):
    markup = "<img src=x onerror=alert(1)>"
    students = [markup, "../../up", "=1+1", "ada", "Ada", "CON", "a#b?c%20", "x" * 300, ".."]
    sheet = "student,name,q1\n" + "".join(f"{name},@{name},{markup}\n" for name in students)
    graded({"all.csv": sheet}, problem_set=SET.replace("Test", markup))
    out = files(tmp_path / "out")
    pages = {name for name in out if name.startswith("students/")}
    assert len({name.casefold() for name in pages}) == len(students)
    assert set(files(tmp_path)) - {f"out/{name}" for name in out} == {"set.toml", "class/all.csv"}
    assert not any(b"<img" in out[name] for name in [*pages, "index.html"])
    links = re.findall(r'href="([^"#]*)', out["index.html"].decode())
    assert set(map(unquote, links)) == pages
    assert grades(tmp_path)["'=1+1"]["name"] == "'@=1+1"


def test_pages_need_no_network(graded, tmp_path):
    graded(CLASS)
    for content in files(tmp_path / "out").values():
        assert not re.search(rb"https?:|<link|src=|url\(", content)


def test_a_rerun_removes_stale_pages_and_nothing_else(graded, tmp_path):
    graded(CLASS)
    out = tmp_path / "out"
    own = {"notes.txt": b"mine", "students/copy.html": (out / "students/ben.html").read_bytes()}
    write(out, own)
    (tmp_path / "class/ben.txt").unlink()
    graded(tmp_path / "class")
    ours = {".grader-files.json", "results.json", "grades.csv"}
    assert set(files(out)) == {*ours, *own, "index.html", "students/ada.html"}
    graded(tmp_path / "class", "--verdicts-only")
    assert set(files(out)) == {*ours, *own}
    assert own.items() <= files(out).items()


def test_a_file_that_someone_else_wrote_or_changed_is_kept(graded, tmp_path):
    write(tmp_path, {"out/index.html": "my own page"})
    graded(CLASS)
    write(tmp_path, {"out/grades.csv": "edited by hand"})
    graded(CLASS)
    out = files(tmp_path / "out")
    assert out["index.html.kept-1"] == b"my own page"
    assert out["grades.csv.kept-1"] == b"edited by hand"
    assert grades(tmp_path)["ada"]["total"] == "20"


def test_a_full_disk_leaves_the_earlier_results_whole(graded, tmp_path, monkeypatch):
    graded(CLASS)
    before = files(tmp_path / "out")
    write(tmp_path, {"class/ben.txt": RIGHT})
    write_bytes = Path.write_bytes

    def fill_up(path, data):
        if data.startswith(b'{"format"'):
            raise OSError(errno.ENOSPC, "No space left on device")
        return write_bytes(path, data)

    monkeypatch.setattr(Path, "write_bytes", fill_up)
    done = run("grade", tmp_path / "set.toml", tmp_path / "class", "--out", tmp_path / "out")
    assert done.exit_code == 2
    assert "No space left" in done.stderr
    assert files(tmp_path / "out") == before


def test_reports_inside_the_submissions_are_not_graded(tmp_path):
    write(tmp_path, CLASS | {"set.toml": SET})
    outputs = []
    for _ in range(2):
        run("grade", tmp_path / "set.toml", tmp_path, "--out", tmp_path / "reports/hw")
        outputs.append(files(tmp_path / "reports/hw"))
    assert outputs[0] == outputs[1]
    assert b'"unmatched": []' in outputs[0]["results.json"]
