"""grader serve"""

import ipaddress
import socket
from contextlib import suppress
from typing import Annotated

import typer

from grader.cli.arguments import PackArgument
from grader.cli.listening import listen, run_server
from grader.cli.terminal import load_set_or_pack, plain_errors, say, warn
from grader.web.server import create_app


def serve(
    set_path: PackArgument,
    host: Annotated[
        str, typer.Option(metavar="H", help="The address to listen on; 0.0.0.0 for a class.")
    ] = "127.0.0.1",
    port: Annotated[
        int, typer.Option(min=0, max=65535, metavar="N", help="0 takes any free port.")
    ] = 8000,
) -> None:
    """Serve the page on which students draw and check their answers."""
    with plain_errors():
        problem_set = load_set_or_pack(set_path)
        app = create_app(problem_set)
    with listen(host, port) as listener, suppress(KeyboardInterrupt):
        address, port = listener.getsockname()[:2]
        bound = ipaddress.ip_address(address)
        if not bound.is_loopback:
            warn("anyone who can reach this machine can use the page; it has no log-in or HTTPS.")
        name = socket.gethostname() if bound.is_unspecified else host
        url = f"http://{f'[{name}]' if ':' in name else name}:{port}/"
        say((problem_set.title, "bold"), " is at ", (url, "bold"), " (Ctrl-C stops it)")
        run_server(app, listener)
