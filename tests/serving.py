"""What the tests of packs, the server and the page share."""

import os
import re
import socket
import subprocess
import sys
from contextlib import contextmanager

CONSTRUCTIONS = """\
title = "Steps"
alphabet = "ab"

[[problem]]
id = "union"
construction = "union"
given = ["state a b\\n-p q p\\n+q q p", "state a b\\n±r r s\\ns s s"]

[[problem]]
id = "eliminate"
construction = "eliminate"
given = "start: p\\nfinal: p\\np -ab-> p"

[[problem]]
id = "rijk"
construction = "rijk"
given = "start: 1\\nfinal: 1\\n1 -a-> 1"

[[problem]]
id = "closure"
construction = "lambda-closure"
given = "final: q\\nq -a-> p\\np -Λ-> q\\nstart: p"

[[problem]]
id = "stages"
construction = "regex-to-fa"
given = "a*"
"""
WORK = {
    "union": """\
state         a   b
±z1 = p or r  z2  z3
+z2 = q or r  z2  z3
 z3 = p or s  z4  z3
+z4 = q or s  z4  z3""",
    "eliminate": """\
start: s
final: f
s -Λ-> p
p -ab-> p
p -Λ-> f
remove p:
s -(ab)*-> f
answer: (ab)*""",
    "rijk": "R(1,1,0) = a+Λ\nR(1,1,1) = a*\nanswer: a*",
    "closure": "closure(p) = {p, q}\nclosure(q) = {q}",
    "stages": "for a:\nstate a b\n-p q d\n+q d d\nd d d\nfor a*:\nstate a b\n±s s t\nt t t",
}


def wait_for_word(port):
    """A job for a worker, which is heavy for as long as the test likes."""
    with socket.create_connection(("127.0.0.1", port)) as connection:
        return {"word": connection.recv(4)}


def divide(divisor):
    return {"one": 1 // divisor, "worker": os.getpid()}


@contextmanager
def serving(path):
    """Runs `grader serve` on a free loopback port.

    Yields the process, whose `url` is the page's. Afterwards `log` is all else it printed.
    """
    command = [sys.executable, "-m", "grader", "serve", str(path), "--port", "0"]
    server = subprocess.Popen(
        command, stdout=subprocess.PIPE, stderr=subprocess.STDOUT, encoding="utf-8"
    )
    try:
        line = server.stdout.readline()
        address = re.search(r"http://127\.0\.0\.1:\d+/", line)
        assert address, line
        server.url = address[0]
        yield server
    finally:
        server.terminate()
        server.log = server.communicate(timeout=60)[0]
