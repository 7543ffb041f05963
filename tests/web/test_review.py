"""grader review, through its server: the overrides file, the reports, and who may ask."""

import io
import random
import tomllib
import zipfile

import pytest
from helpers import by_answer, read_results, run, write
from PIL import Image
from reviewing import EVEN, SET, canvas_class, edit, reviewing, scan, stored

ADA_Q1, BEN_Q2 = {"student": "ada", "problem": "q1"}, {"student": "ben", "problem": "q2"}
SCRIPT = "<script>alert(1)</script>"
BY_HAND = """\
# Regrades, from office hours
format = 1  # do not touch

[[override]]  # she came on Tuesday
student = "ADA"
problem = "Q1"
score = 3  # generous
comment = '''
[q1]
[[override]]
# not a comment'''

# Ben's is below.
[[override]]
student = "ben"
late = true
"""


def zipped(files):
    data = io.BytesIO()
    with zipfile.ZipFile(data, "w") as archive:
        for name, content in files.items():
            archive.writestr(name, content)
    return data.getvalue()


@pytest.fixture(scope="module")
def running(tmp_path_factory):
    folder = tmp_path_factory.mktemp("review")
    files = {
        "ada/answers.txt": "[q1]\n(a+b)*b\n[q2]\nidk",
        "ben/q1.txt": "(a+b)*b",
        "ben/q2.html": f"<html><body>{SCRIPT}<p>(aa</p></body></html>",
        "cy/work.zip": zipped({"scans/all.pdf": scan("1. a*", "PDF"), "me.png": b"\x89PNG?"}),
        "dee/q1.heic": scan("a*", "HEIF", (64, 48)),
        "dee/q2.svg": f'<svg xmlns="http://www.w3.org/2000/svg">{SCRIPT}</svg>',
        "stray.jff": EVEN,
    }
    write(folder, {"set.toml": SET} | {f"class/{name}": data for name, data in files.items()})
    with reviewing(folder / "set.toml", folder / "class", "--out", folder / "out") as server:
        server.folder, server.file = folder, folder / "out/overrides.toml"
        yield server


@pytest.fixture
def server(running):
    running.file.unlink(missing_ok=True)
    return running


def test_the_queue_has_one_piece_for_a_pdf_and_one_for_each_other_matter(server):
    queue = [(p["student"], p["problems"], p["why"]) for p in server.lists()["queue"]]
    assert queue == [
        ("ada", ["q2"], "unreadable"),
        ("ben", ["q2"], "flagged"),
        ("cy", ["q1", "q2", "q3"], "file"),
        ("dee", ["q1"], "file"),
        ("dee", ["q2"], "file"),
        ("", [], "unplaced file"),
    ]


@pytest.mark.parametrize("saved", ["utf-8", "crlf", "utf-16"])
def test_a_change_keeps_comments_order_and_spelling_and_undoing_it_restores_them(server, saved):
    text = BY_HAND.replace("\n", "\r\n") if saved == "crlf" else BY_HAND
    server.file.write_bytes(text.encode(saved.replace("crlf", "utf-8")))
    undo = server.change(edit(ADA_Q1, score=7, was={"score": 3}), edit(BEN_Q2, score=1))
    added = '\n[[override]]\nstudent = "ben"\nproblem = "q2"\nscore = 1\n'
    assert server.file.read_text(encoding="utf-8") == BY_HAND.replace("= 3", "= 7") + added
    server.change(*undo)
    assert server.file.read_bytes() == text.encode()


def test_a_file_in_a_guessed_encoding_is_kept_as_it_was(server):
    old = BY_HAND.replace("generous", "généreux").encode("cp1252")
    server.file.write_bytes(old)
    server.change(edit(BEN_Q2, score=1))
    assert "généreux" in server.file.read_text(encoding="utf-8")
    assert server.file.with_suffix(".toml.kept").read_bytes() == old


def test_an_entry_that_goes_leaves_its_comments(server):
    server.file.write_text(BY_HAND, encoding="utf-8")
    server.change(edit(ADA_Q1, score=None, comment=None))
    text = server.file.read_text(encoding="utf-8")
    assert stored(server.file)["override"] == [{"student": "ben", "late": True}]
    for comment in ("# she came on Tuesday", "# generous", "# Ben's is below.", "# do not touch"):
        assert comment in text


def test_random_changes_leave_what_tomllib_reads_as_them_and_can_all_be_undone(server):
    dice, pieces = random.Random(5), ['"', "'", '"""', "\\", "\n", "[late]", "#", "é", "\t", "x"]
    server.file.write_text(BY_HAND.replace("ADA", "ada").replace("Q1", "q1"), encoding="utf-8")

    def entries():
        tables = stored(server.file)["override"]
        return {(table.pop("student"), table.pop("problem", None)): table for table in tables}

    before, expected, undos = entries(), entries(), []
    for _ in range(60):
        whom = dice.choice(["ada", "ben", "cy"]), dice.choice(["q1", "q2"])
        key = dice.choice(["score", "comment", "answer"])
        text = "".join(dice.choices(pieces, k=5)) + dice.choice(["a", '"'])
        value = dice.choice([None, dice.randrange(20) / 2 if key == "score" else text])
        undos.append(server.change(edit(dict(zip(ADA_Q1, whom, strict=True)), **{key: value})))
        table = expected.pop(whom, {}) | {key: value}
        if table := {key: value for key, value in table.items() if value is not None}:
            expected[whom] = table
        assert entries() == expected
    for undo in reversed(undos):
        server.change(*undo)
    assert entries() == before


def test_two_tabs_and_an_edit_by_hand_lose_nothing(server):
    first = server.change(edit(ADA_Q1, score=4, was={"score": None}))
    with server.file.open("a", encoding="utf-8") as file:
        file.write("\n[late]\npenalty = 0.5  # by hand\n")
    server.change(edit(ADA_Q1, comment="From another tab", was={"comment": None}))
    assert (
        server.post("change", edits=[edit(ADA_Q1, score=9, was={"score": None})]).status_code == 409
    )
    server.change(*first)
    assert stored(server.file)["override"] == [ADA_Q1 | {"comment": "From another tab"}]
    assert stored(server.file)["late"] == {"penalty": 0.5}


@pytest.mark.parametrize(
    ("text", "cause"),
    [("[[override]\n", "line 1"), ('override = [{student = "ben", late = true}]', "[[override]]")],
)
def test_a_file_that_cannot_be_added_to_is_left_alone(server, text, cause):
    server.file.write_text(text, encoding="utf-8")
    reply = server.post("change", edits=[edit(ADA_Q1, score=4)])
    assert (reply.status_code, server.file.read_text(encoding="utf-8")) == (422, text)
    assert cause in reply.json()["message"]


def test_a_score_out_of_range_is_refused_with_all_that_came_with_it(server):
    reply = server.post("change", edits=[edit(BEN_Q2, score=1), edit(ADA_Q1, score=11)])
    assert reply.json() == {"message": "Not saved: the score is 11, but q1 is out of 10."}
    assert not server.file.exists()


def test_the_reports_follow_the_file_and_equal_those_of_grade(server):
    item = {"id": 1, "problem": "q1"}
    server.change(
        edit(item, "item", text="Ends wrongly", points=-2),
        edit(ADA_Q1, score=10, items=[1]),
        edit({"student": "ben", "problem": "q1"}, score=6, items=[1]),
        edit({"student": "cy"}, total=12),
        edit({"student": "ada", "problem": "q2"}, file="stray.jff"),
    )
    server.change(edit(item, "item", points=-3))
    assert server.settled()["reports_fault"] is None
    out, again = server.folder / "out", server.folder / "again"
    scores = by_answer(read_results(out), "score")
    assert (scores["ada", "q1"], scores["ben", "q1"], scores["ada", "q2"]) == (7, 3, 10)
    places = (server.folder / "set.toml", server.folder / "class")
    run("grade", *places, "--out", again, "--overrides", server.file)
    for name in ("results.json", "grades.csv", "students/ada.html"):
        assert (out / name).read_bytes() == (again / name).read_bytes()


def test_a_trial_gives_the_verdict_and_saves_nothing(server):
    trial = server.post("trial", student="cy", problem="q1", text="(a+b)*aa").json()
    assert trial["standing"]["words"] == "incorrect"
    assert "rejects &#34;a&#34;" in trial["html"]
    assert not server.file.exists()


@pytest.mark.parametrize(
    ("student", "label"), [("cy", "work.zip/scans/all.pdf"), ("dee", "q1.heic")]
)
def test_a_pdf_inside_a_zip_and_a_phone_photo_are_drawn(server, student, label):
    assert server.get("file", student=student, label=label).json()["pages"] == 1
    upright, turned = (
        Image.open(io.BytesIO(server.get("page", student=student, label=label, turns=n).content))
        for n in (0, 1)
    )
    assert (upright.format, upright.size) == ("JPEG", turned.size[::-1])


def test_a_damaged_picture_gets_a_message(server):
    shown = server.get("file", student="cy", label="work.zip/me.png").json()
    assert shown["pages"] == 0
    assert "picture" in shown["fault"]


@pytest.mark.parametrize(("student", "label"), [("ben", "q2.html"), ("dee", "q2.svg")])
def test_a_file_with_a_script_is_only_ever_sent_to_be_saved(server, student, label):
    reply = server.get("download", student=student, label=label)
    assert SCRIPT in reply.text
    assert reply.headers["content-type"] == "application/octet-stream"
    assert reply.headers["content-disposition"] == f'attachment; filename="{label}.txt"'
    assert "sandbox" in reply.headers["content-security-policy"]
    assert server.get("page", student=student, label=label).status_code == 422


def test_only_files_that_were_handed_in_can_be_fetched(server):
    for label in ("../set.toml", str(server.folder / "set.toml"), "q1.txt"):
        assert server.get("download", student="ada", label=label).status_code == 404


def test_a_request_needs_the_token_and_this_host_and_origin(server):
    top = server.url.rsplit("/", 2)[0]
    body = {"edits": [edit(ADA_Q1, score=0)]}
    refused = [
        (f"{top}/change", {}),
        (f"{top}/{'0' * 32}/change", {}),
        (f"{server.url}change", {"Host": "grades.example"}),
        (f"{server.url}change", {"Origin": "http://grades.example"}),
        (f"{server.url}change", {"Origin": "null"}),
    ]
    for url, headers in refused:
        assert server.client.post(url, json=body, headers=headers).status_code == 403
    assert server.client.get(top).status_code == 403
    assert server.client.post(f"{server.url}change", content="{}").status_code == 415
    assert not server.file.exists()


def test_no_export_is_made_from_results_that_a_killed_review_left_behind(tmp_path):
    arguments = canvas_class(tmp_path)
    with reviewing(*arguments):
        pass
    write(tmp_path, {"out/overrides.toml": '[[override]]\nstudent = "4101"\ntotal = 20\nbonus = 1'})
    export = ("export", "canvas", tmp_path / "out", "--gradebook", tmp_path / "gradebook.csv")
    export += ("--out", tmp_path / "up.csv")
    assert run(*export).exit_code == 2
    run("grade", *arguments)
    assert run(*export).exit_code == 0
    assert "4101,aquill,A,21" in (tmp_path / "up.csv").read_text(encoding="utf-8")


def test_a_review_never_overwrites_the_results_of_a_later_download(tmp_path):
    arguments = canvas_class(tmp_path)
    with reviewing(*arguments) as server:
        later = write(tmp_path / "later", {"eudo/q1.txt": "a"})
        run("grade", arguments[0], later, *arguments[2:])
        results = read_results(tmp_path / "out")
        server.change(edit({"student": "4101"}, total=20))
        assert "Another run" in server.settled()["reports_fault"]
    assert read_results(tmp_path / "out") == results
    assert tomllib.loads((tmp_path / "out/overrides.toml").read_text("utf-8"))["override"]
