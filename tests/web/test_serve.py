"""The server behind the self-check page."""

import asyncio
import base64
import json
import os
import re
import signal
import socket
import subprocess
import sys

import httpx
import pytest
from helpers import ROOT, run, write
from serving import divide, serving, wait_for_word

from grader.web.workers import Failed, Lane

SET = """\
alphabet = "ab"

[[problem]]
id = "open"
reference = "babba(a+b)*  # a secret"

[[problem]]
id = "hushed"
hints = "none"
answer = "fa"
reference = "babba(a+b)*"
"""


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write(tmp_path_factory.mktemp("served"), {"set.toml": SET})


@pytest.fixture(scope="module")
def client(folder):
    with serving(folder) as server, httpx.Client(base_url=server.url, trust_env=False) as client:
        client.timeout = 60
        yield client
    assert server.log == ""
    assert [path.name for path in folder.iterdir()] == ["set.toml"]


def post(client, route, problem="open", **body):
    response = client.post(f"/api/{route}", json={"problem": problem, **body})
    assert response.status_code == 200, response.text
    return response.json()


def test_the_page_is_locked_down_and_holds_no_reference(client):
    for path in ("/", "/api/set", "/static/main.js", "/static/%2e%2e/server.py", "/set.toml"):
        response = client.get(path)
        assert response.status_code == (404 if path.endswith(("py", "toml")) else 200)
        assert "default-src 'none'" in response.headers["content-security-policy"]
        assert "set-cookie" not in response.headers
        assert not re.search("babba|secret", response.text)


def test_the_hints_level_holds(client):
    assert "babba" in json.dumps(post(client, "check", text="aabaa"))
    for text in ("aa(b)aa", "start: p\nfinal: q\np -aab-> r\nr -aa-> q"):
        verdict = post(client, "check", "hushed", text=text)
        assert (verdict["status"], verdict["score"]) == ("incorrect", None)
        replies = json.dumps([verdict, post(client, "read", "hushed", text=text)])
        assert not re.search("babba|aabaa", replies)


def test_a_word_is_run_on_the_students_answer_alone(client):
    text = "start: p\nfinal: r\np -Λ-> q\nq -ab-> r\nq -a(b+a)*-> q"
    found = post(client, "read", text=text, word="ab")["run"]
    assert found["accepted"]
    assert [step["states"] for step in found["steps"]] == [["p", "q"], ["q"], ["q", "r"]]
    assert sorted(found["steps"][2]["edges"]) == [["q", "q"], ["q", "r"]]
    assert not post(client, "read", text="a", word="babba")["run"]["accepted"]
    assert post(client, "read", text="", word="babba")["run"] is None
    assert "not in the alphabet" in post(client, "read", text="a", word="c")["run"]["error"]


def test_a_regex_is_drawn_only_where_a_regex_is_allowed(client):
    assert len(post(client, "read", text="a*")["machine"]["states"]) == 2
    assert post(client, "read", "hushed", text="a*")["machine"] is None
    huge = post(client, "read", text="(a+b)*a(a+b)^30", word="a" * 31)
    assert (huge["machine"], huge["run"]["accepted"]) == (None, True)


@pytest.mark.parametrize(
    ("data", "says"),
    [
        (b"%PDF-1.4", "a PDF"),
        (b"", '"answers": []'),
        (b"PK\x03\x04 cut short", "damaged archive"),
        (b"<structure><type>pda</type></structure>", "pushdown"),
        ("[open]\nΛ+a\n[q9]\nb".encode("utf-16"), "line 4 belongs to no problem"),
    ],
)
def test_opening_a_file_says_what_is_wrong_with_it(client, data, says):
    assert says in json.dumps(post(client, "open", file=base64.b64encode(data).decode()))


@pytest.mark.parametrize(
    ("route", "body", "status"),
    [
        ("check", "{", 400),
        ("check", "[" * 100_000, 400),
        ("check", '{"problem": "open", "text": 7}', 400),
        ("check", '{"problem": "q9", "text": "a"}', 404),
        ("check", '{"problem": "open", "text": "a\\ud800"}', 200),
        ("check", json.dumps({"problem": "open", "text": "a" * 50_001}), 413),
        ("check", " " * 300_000, 413),
        ("read", json.dumps({"problem": "open", "text": "a", "word": "a" * 501}), 413),
        ("open", '{"problem": "open", "file": "é"}', 400),
    ],
    ids=range(9),
)
def test_bad_requests(client, route, body, status):
    headers = {"content-type": "application/json"}
    assert client.post(f"/api/{route}", content=body, headers=headers).status_code == status


def test_a_form_from_another_site_is_refused(client):
    assert client.post("/api/check", content='{"problem": "open", "text": ""}').status_code == 415


def test_a_taken_port_gets_a_message(folder):
    with socket.create_server(("127.0.0.1", 0)) as taken:
        done = run("serve", folder, "--port", taken.getsockname()[1])
    assert done.exit_code == 2
    assert "Try another --port" in done.stderr


def test_a_heavy_failing_or_killed_job_harms_no_other():
    async def use(lane, gate):
        heavy = asyncio.create_task(lane.do(wait_for_word, gate.getsockname()[1]))
        connection, _ = await asyncio.to_thread(gate.accept)
        assert (await lane.do(divide, 1))["one"] == 1
        with pytest.raises(Failed, match="ZeroDivisionError"):
            await lane.do(divide, 0)
        with pytest.raises(Failed, match="died"):
            await lane.do(os._exit, 1)
        idle = await lane.do(divide, 1)
        os.kill(idle["worker"], signal.SIGTERM)
        assert (await lane.do(divide, 1))["one"] == 1
        with connection:
            connection.send(b"done")
        assert await heavy == {"word": b"done"}

    with socket.create_server(("127.0.0.1", 0)) as gate:
        gate.settimeout(60)
        asyncio.run(use(Lane(2), gate))


@pytest.mark.parametrize("command", [["serve", "--port", "0"], ["grade", "class", "--jobs", "2"]])
def test_a_worker_never_imports_a_file_from_the_current_folder(folder, tmp_path, command):
    files = {"signal.py": "open('ran', 'w')", "class/ada.txt": "[open]\na\n[hushed]\nb"}
    script = "import sys; del sys.path[0]; from grader.cli import main; main()"
    call = [sys.executable, "-c", script, command[0], folder, *command[1:]]
    with subprocess.Popen(call, cwd=write(tmp_path, files), stdout=subprocess.PIPE) as process:
        if address := re.search(rb"http://\S+", process.stdout.readline()):
            body = {"problem": "open", "text": "a"}
            url = f"{address[0].decode()}api/check"
            status = httpx.post(url, json=body, trust_env=False, timeout=60).status_code
            process.terminate()
            assert status == 200
        else:
            process.communicate()
            assert process.returncode == 0
    assert not (tmp_path / "ran").exists()


def test_fifty_clients_at_once_get_no_errors():
    command = [sys.executable, ROOT / "benchmarks/serve_latency.py", "--rounds", "1"]
    assert b"50 clients, 150 requests, 0 errors" in subprocess.check_output(command, timeout=300)
