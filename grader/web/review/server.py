"""The review page's routes. They all lie below a secret token, and are the page's alone."""

import re
from collections.abc import AsyncIterator, Callable
from contextlib import asynccontextmanager
from dataclasses import asdict
from importlib.resources import files
from typing import Any

from anyio import to_thread
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Mount, Route
from starlette.types import ASGIApp

from grader.gradebook import OverridesError
from grader.gradebook.queue import Piece
from grader.intake.files import Unreadable
from grader.notation import MAX_CHARACTERS
from grader.notation.decoding import clean
from grader.notation.validation import BadValue, list_of, read_record, text
from grader.report.originals import inert_name
from grader.report.saving import SaveError
from grader.web import responses
from grader.web.responses import read_json, refuse, static_routes, text_in
from grader.web.review import work
from grader.web.review.decisions import Decisions, Snapshot
from grader.web.review.edits import Conflict, Edit
from grader.web.review.guard import Guard
from grader.web.review.lists import Json, class_lists
from grader.web.review.reports import Reports
from grader.web.review.views import Views
from grader.web.workers import Busy, Failed, Job, Lane

_MAX_REQUEST = 8 << 20
_LONGEST_NAME = 10_000
_SECONDS_FOR_A_FILE = 60
_POLICY = "Content-Security-Policy"
# A diagram carries its width in a style attribute.
_HEADERS = responses.HEADERS | {
    _POLICY: f"{responses.HEADERS[_POLICY]}; style-src-attr 'unsafe-inline'",
    "Cross-Origin-Resource-Policy": "same-origin",
}
_FILE_HEADERS = _HEADERS | {_POLICY: "default-src 'none'; sandbox"}
_PIECE = {"student": text, "problems": list_of(text), "files": list_of(text)}
_CONFLICT = "This was changed in another tab or by hand meanwhile, so your change was not saved."


def create_app(decisions: Decisions, reports: Reports, token: str) -> ASGIApp:
    """Make the server for one graded class."""
    review = _Review(decisions, reports)

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[dict[str, Any]]:
        reports.start()
        yield {"lane": Lane(2, _SECONDS_FOR_A_FILE)}
        await to_thread.run_sync(reports.stop)

    calls = (review.status, review.show, review.change, review.question, review.trial)
    routes = [Route(f"/{call.__name__}", _answering(call), methods=["POST"]) for call in calls]
    routes += [Route(f"/{c.__name__}", c) for c in (review.file, review.page, review.download)]
    styles = files("grader.report").joinpath("templates")
    shared = [styles.joinpath(name) for name in ("style.css", "prompt.css", "student.css")]
    shared += [files("grader.web").joinpath("static", name) for name in ("dom.js", "icon.svg")]
    own = files("grader.web.review").joinpath("static").iterdir()
    routes += static_routes([*own, *shared], _HEADERS)
    app = Starlette(
        routes=[Mount(f"/{token}", routes=routes)],
        lifespan=lifespan,
        exception_handlers={HTTPException: refuse},
    )
    return Guard(app, token)


def _answering(call: Callable[[Json], Json]) -> Callable[[Request], Any]:
    """Make a route that gives a request's JSON to `call`, and turns its errors into messages."""

    async def respond(request: Request) -> Response:
        body = await read_json(request, _MAX_REQUEST)
        try:
            return JSONResponse(await to_thread.run_sync(call, body), headers=_HEADERS)
        except BadValue as error:
            raise HTTPException(400, str(error)) from None
        except KeyError:
            raise HTTPException(404, "This is not in the class any more.") from None
        except Conflict:
            raise HTTPException(409, _CONFLICT) from None
        except OverridesError as error:
            # The line is one of a file that was never saved.
            causes = (re.sub(r"^.*?, (line \d+|\[late\]): ", "", fault) for fault in error.faults)
            raise HTTPException(422, f"Not saved: {next(causes)}") from None
        except SaveError as error:
            raise HTTPException(507, f"Not saved: {error}") from None

    return respond


class _Review:
    """A method for each route."""

    def __init__(self, decisions: Decisions, reports: Reports) -> None:
        self._decisions, self._reports, self._views = decisions, reports, Views(decisions)

    def status(self, _: Json) -> Json:
        """Say which version of the file stands, and whether the reports follow it yet."""
        return self._status(self._decisions.current())

    def _status(self, now: Snapshot) -> Json:
        return {
            "version": now.source.digest,
            "file": str(self._decisions.path),
            "folder": str(self._reports.folder),
            "fault": now.fault,
            "reports_fault": self._reports.fault,
            "reports_are_current": self._reports.are_current(now),
        }

    def show(self, body: Json) -> Json:
        """Describe any `subject`, and the lists unless the page has this `version` of them."""
        now, subject = self._decisions.current(), body.get("subject")
        is_known = body.get("version") == now.source.digest
        return {
            "status": self._status(now),
            "lists": None if is_known else class_lists(self._decisions, now),
            "view": self._view(now, subject) if isinstance(subject, dict) else None,
        }

    def _view(self, now: Snapshot, subject: Json) -> Json:
        if "group" in subject:
            return self._views.group(now, text_in(subject, "group", _LONGEST_NAME))
        if "problem" in subject:
            return self._views.problem(now, text_in(subject, "problem", _LONGEST_NAME))
        return self._views.piece(now, Piece(**read_record(subject, _PIECE)))

    def change(self, body: Json) -> Json:
        """Save some `edits`, and give those that undo them."""
        edits = read_record(body, {"edits": list_of(Edit.read)})["edits"]
        return {"undo": [asdict(edit) for edit in self._decisions.change(list(edits))]}

    def question(self, body: Json) -> Json:
        return self._views.question(text_in(body, "problem", _LONGEST_NAME))

    def trial(self, body: Json) -> Json:
        student, problem = (text_in(body, key, _LONGEST_NAME) for key in ("student", "problem"))
        return self._views.trial(student, problem, clean(text_in(body, "text", MAX_CHARACTERS)))

    async def file(self, request: Request) -> Response:
        """Describe an original."""
        try:
            label, data = await self._original(request)
            shown = await _in_worker(request, work.describe_file, data, label)
        except HTTPException as error:
            shown = {"fault": error.detail}
        return JSONResponse(shown, headers=_FILE_HEADERS)

    async def page(self, request: Request) -> Response:
        """Draw one page or picture of an original."""
        number, turns = (request.query_params.get(key, "0") for key in ("number", "turns"))
        if not re.fullmatch("[0-9]{1,3} [0-3]", f"{number} {turns}"):
            raise HTTPException(400, '"number" counts pages from 0, and "turns" up to 3 quarters.')
        _, data = await self._original(request)
        drawn = await _in_worker(request, work.draw_page, data, int(number), int(turns))
        if "fault" in drawn:
            raise HTTPException(422, drawn["fault"])
        return Response(drawn["jpeg"], headers=_FILE_HEADERS, media_type="image/jpeg")

    async def download(self, request: Request) -> Response:
        """Send an original as a file to save, which a browser never shows."""
        label, data = await self._original(request)
        saving = {"Content-Disposition": f'attachment; filename="{inert_name(label)}"'}
        return Response(data, headers=_FILE_HEADERS | saving, media_type="application/octet-stream")

    async def _original(self, request: Request) -> tuple[str, bytes]:
        student, label = (request.query_params.get(key, "") for key in ("student", "label"))
        try:
            read = self._decisions.graded.originals.read
            return label, await to_thread.run_sync(read, student, label)
        except Unreadable as error:
            raise HTTPException(404, str(error)) from None


async def _in_worker(request: Request, job: Job, *arguments: object) -> Json:
    try:
        lane: Lane = request.state.lane
        return await lane.do(job, *arguments)
    except (Busy, Failed):
        raise HTTPException(500, "this file could not be shown.") from None
