"""Lets in only requests from the review page itself."""

import secrets

from starlette.datastructures import Headers
from starlette.responses import PlainTextResponse
from starlette.types import ASGIApp, Receive, Scope, Send

from grader.web.responses import HEADERS

_LOOPBACK = ("127.0.0.1", "localhost")


class Guard:
    """Refuses a request whose path lacks the token, or that comes by way of another site."""

    def __init__(self, app: ASGIApp, token: str) -> None:
        self._app, self._token = app, token

    async def __call__(self, scope: Scope, receive: Receive, send: Send) -> None:
        why = None if scope["type"] == "lifespan" else self._refusal(scope)
        await (PlainTextResponse(why, 403, HEADERS) if why else self._app)(scope, receive, send)

    def _refusal(self, scope: Scope) -> str | None:
        headers = Headers(scope=scope)
        host = headers.get("host", "")
        # A site that points its own name at this machine still sends that name.
        name, _, port = host.partition(":")
        if name not in _LOOPBACK or (port and not port.isdigit()):
            return "The review page answers only at 127.0.0.1 or localhost."
        if headers.get("origin", f"http://{host}") != f"http://{host}":
            return "Only the review page itself may ask this."
        given = scope["path"].lstrip("/").partition("/")[0]
        if not secrets.compare_digest(given.encode(errors="replace"), self._token.encode()):
            return "Open the whole address that grader review printed. Each start has a new one."
        return None
