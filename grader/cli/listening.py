"""Runs a page's server."""

import socket

import uvicorn
from starlette.types import ASGIApp

from grader.cli.terminal import fail


def listen(host: str, port: int, options: str = "--port or --host") -> socket.socket:
    """Open the socket here, so that a taken port gets a plain message and port 0 a number."""
    family = socket.AF_INET6 if ":" in host else socket.AF_INET
    try:
        listener = socket.create_server((host, port), family=family)
    except (OSError, TypeError) as error:
        cause = (getattr(error, "strerror", None) or str(error)).partition(" (while")[0]
        fail(f"cannot listen on {host}, port {port}: {cause}. Try another {options}.")
    # Connections inherit this. Without it a reply's body can wait 40 ms behind its headers.
    listener.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
    return listener


def run_server(app: ASGIApp, listener: socket.socket) -> None:
    """Serve until the process is told to stop."""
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
