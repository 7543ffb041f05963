"""What the servers of both pages share: headers, static files, and reading a request."""

import json
from collections.abc import Awaitable, Callable, Iterable, Mapping
from importlib.resources.abc import Traversable
from pathlib import PurePath
from typing import Any

from starlette.exceptions import HTTPException
from starlette.requests import ClientDisconnect, Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

HEADERS = {
    "Content-Security-Policy": (
        "default-src 'none'; script-src 'self'; style-src 'self'; img-src 'self' data:; "
        "connect-src 'self'; base-uri 'none'; form-action 'none'; frame-ancestors 'none'"
    ),
    "X-Content-Type-Options": "nosniff",
    "Referrer-Policy": "no-referrer",
    "Cache-Control": "no-store",
}
# Named here, since Windows may guess another type for .js, and modules then do not load.
_TYPES = {
    ".html": "text/html",
    ".js": "text/javascript",
    ".css": "text/css",
    ".svg": "image/svg+xml",
}


def static_routes(
    files: Iterable[Traversable], headers: Mapping[str, str], guide: str = ""
) -> list[Route]:
    """Serve index.html at the top, with the guide in its place, and the rest under /static/."""
    routes = []
    for file in files:
        if media_type := _TYPES.get(PurePath(file.name).suffix):
            text, path = file.read_text(encoding="utf-8"), f"/static/{file.name}"
            if file.name == "index.html":
                text, path = text.replace("<!-- guide -->", guide), "/"
            routes.append(Route(path, fixed(text, media_type, headers)))
    return routes


def fixed(
    text: str, media_type: str, headers: Mapping[str, str] = HEADERS
) -> Callable[[Request], Awaitable[Response]]:
    async def respond(_: Request) -> Response:
        return Response(text, headers=headers, media_type=media_type)

    return respond


async def refuse(_: Request, error: Exception) -> Response:
    assert isinstance(error, HTTPException)
    headers = {**HEADERS, **(error.headers or {})}
    return JSONResponse({"message": error.detail}, error.status_code, headers)


async def read_json(request: Request, most_bytes: int) -> dict[str, Any]:
    """Read a request's JSON object. Raises HTTPException."""
    # Another site's page cannot send this type without a preflight, which is never granted.
    if request.headers.get("content-type", "").partition(";")[0].strip() != "application/json":
        raise HTTPException(415, "Send application/json.")
    data = bytearray()
    try:
        async for chunk in request.stream():
            data += chunk
            if len(data) > most_bytes:
                raise HTTPException(413, f"This is past the limit of {most_bytes // 1024} KB.")
        body = json.loads(data)
    except (ValueError, RecursionError, ClientDisconnect):
        body = None
    if not isinstance(body, dict):
        raise HTTPException(400, "Send a JSON object.")
    return body


def text_in(body: Mapping[str, Any], key: str, most: int) -> str:
    """Give the text under a key of a request. Raises HTTPException."""
    text = body.get(key)
    if not isinstance(text, str):
        raise HTTPException(400, f'"{key}" must be a string.')
    if len(text) > most:
        raise HTTPException(413, f"This {key} is past the page's limit of {most:,} characters.")
    return text.encode("utf-8", "replace").decode()  # half a surrogate pair could not be sent back
