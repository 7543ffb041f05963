"""What the tests of grader review share: an invented class, and its server."""

import io
import re
import subprocess
import sys
import time
import tomllib
from contextlib import contextmanager

import httpx
import pillow_heif
from helpers import jff, write, write_zip
from PIL import Image, ImageDraw, ImageFont

pillow_heif.register_heif_opener()

SET = """\
title = "Homework 3"
alphabet = "ab"
points = 10

[[problem]]
id = "q1"
prompt = "The words that end in a."
reference = "(a+b)*a"

[[problem]]
id = "q2"
prompt = "The words of even length."
reference = "((a+b)(a+b))*"

[[problem]]
id = "q3"
kind = "manual"
prompt = "Prove that the palindromes are not regular."
rubric = [{points = 4, text = "Chooses a word"}, {points = 6, text = "Covers every split"}]
"""
GRADEBOOK = """\
Student,ID,SIS Login ID,Section,Homework 3 (5501)
    Points Possible,,,,30
"Quill, Ada",4101,aquill,A,
"Rowe, Ben",4102,browe,A,
"Sato, Cy",4103,csato,A,
"Tan, Dee",4104,dtan,A,
"Udo, Eli",4105,eudo,A,
"""
PROOF = "Take the word a^p b a^p. Every split pumps only the first a's, so it is no palindrome."
EVEN = jff([(0, "a", 1), (0, "b", 1), (1, "a", 0), (1, "b", 0)], finals=[0])


def scan(text, kind="JPEG", size=(850, 1100)):
    """A page with some text on it, as a picture or a PDF."""
    page, file = Image.new("RGB", size, "#fdfbf3"), io.BytesIO()
    ImageDraw.Draw(page).text((60, 60), text, "navy", ImageFont.load_default(34), spacing=24)
    page.save(file, kind)
    return file.getvalue()


def canvas_class(folder):
    """Writes a set, a Canvas ZIP and its gradebook, and gives the arguments that grade them."""
    files = {
        "quillada_4101_11_hw3.pdf": scan("1. (a+b)*a\n2. (aa+bb)*\n3. Pump a^p b a^p.", "PDF"),
        "roweben_4102_21_q1.jpg": scan("b*a(b*a)*", size=(900, 400)),
        "roweben_4102_22_q2.txt": "(aa+bb)*",
        "roweben_4102_23_q3.txt": PROOF,
        "satocy_LATE_4103_31_q1.txt": "(a+b)*a",
        "satocy_LATE_4103_32_machine.jff": EVEN,
        "tandee_4104_41_answers.txt": f"[q1]\n(a+b*a\n[q2]\n(bb+aa)*\n[q3]\n{PROOF}",
    }
    write(folder, {"set.toml": SET, "gradebook.csv": GRADEBOOK})
    write_zip(folder / "submissions.zip", files)
    places = (folder / "set.toml", folder / "submissions.zip", "--out", folder / "out")
    return [*places, "--roster", folder / "gradebook.csv"]


def stored(path):
    return tomllib.loads(path.read_text(encoding="utf-8"))


def edit(whom, table="override", was=None, **to):
    return {"table": table, "whom": whom, "to": to, "was": was or {}}


class Server(subprocess.Popen):
    """A running grader review. `url` is its page's."""

    url = ""

    def post(self, route, **body):
        return self.client.post(self.url + route, json=body)

    def get(self, route, **query):
        return self.client.get(self.url + route, params=query)

    def change(self, *edits):
        """Saves some edits, and gives those that undo them."""
        reply = self.post("change", edits=edits)
        assert reply.status_code == 200, reply.text
        return reply.json()["undo"]

    def lists(self):
        return self.post("show").json()["lists"]

    def settled(self):
        """Waits until the reports are written or cannot be, and gives the status."""
        for _ in range(1200):
            status = self.post("status").json()
            if status["reports_are_current"] or status["reports_fault"]:
                return status
            time.sleep(0.1)
        raise AssertionError("the reports were never written")


@contextmanager
def reviewing(*arguments):
    """Runs `grader review` on a free loopback port, and kills it afterwards."""
    command = [sys.executable, "-m", "grader", "review", *map(str, arguments), "--port", "0"]
    server = Server(command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8")
    try:
        server.said = ""
        for line in server.stdout:
            server.said += line
            if address := re.search(r"http://127\.0\.0\.1:\d+/\w+/", line):
                server.url = address[0]
                break
        assert server.url, server.said
        with httpx.Client(trust_env=False, timeout=60) as server.client:
            yield server
    finally:
        server.kill()
        server.wait()
        server.stdout.close()
