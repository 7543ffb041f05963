"""Runs `grader serve` as a user does, on a free loopback port."""

import re
import subprocess
import sys
from contextlib import contextmanager


@contextmanager
def serving(path):
    """Yields the process, whose `url` is the page's. Afterwards `log` is all else it printed."""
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
