"""grader serve"""

import ipaddress
import socket
from contextlib import suppress
from typing import Annotated

import typer
import uvicorn

from grader.cli.arguments import PackArgument
from grader.cli.terminal import fail, load_set_or_pack, plain_errors, say, warn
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
    with _listen(host, port) as listener, suppress(KeyboardInterrupt):
        address, port = listener.getsockname()[:2]
        bound = ipaddress.ip_address(address)
        if not bound.is_loopback:
            warn("anyone who can reach this machine can use the page; it has no log-in or HTTPS.")
        name = socket.gethostname() if bound.is_unspecified else host
        url = f"http://{f'[{name}]' if ':' in name else name}:{port}/"
        say((problem_set.title, "bold"), " is at ", (url, "bold"), " (Ctrl-C stops it)")
        # Warnings and the access log would record who asked for what.
        config = uvicorn.Config(
            app,
            log_level="error",
            access_log=False,
            server_header=False,
            ws="none",
            lifespan="on",
            timeout_graceful_shutdown=5,
        )
        uvicorn.Server(config).run([listener])


def _listen(host: str, port: int) -> socket.socket:
    """Open the socket here, so that a taken port gets a plain message and port 0 a number."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).partition(" (while")[0]
        fail(f"cannot listen on {host}, port {port}: {cause}. Try another --port or --host.")
    # Connections inherit this. Without it a reply's body can wait 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener
