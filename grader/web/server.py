"""The routes. Requests are checked here, and all work on a student's text is left to workers."""

import json
import logging
import os
from base64 import b64decode
from collections.abc import AsyncIterator
from contextlib import asynccontextmanager, suppress
from importlib.resources import files
from typing import Any

from anyio import create_task_group
from starlette.applications import Starlette
from starlette.exceptions import HTTPException
from starlette.requests import Request
from starlette.responses import JSONResponse, Response
from starlette.routing import Route

from grader.problems import Problem, ProblemSet
from grader.report.asking import intro_html, with_pictures_within
from grader.report.handout import notation_guide
from grader.web import jobs
from grader.web.responses import HEADERS, fixed, read_json, refuse, static_routes, text_in
from grader.web.views import Json, problem_view
from grader.web.workers import Busy, Failed, Job, Lane

MAX_REQUEST = 256 * 1024
MAX_TEXT = 50_000
MAX_WORD = 500

_READERS = 2


def create_app(problem_set: ProblemSet, workers: int | None = None) -> Starlette:
    """Make the page's server.

    `workers` processes mark answers. Others read them, so that typing never waits for marking.
    """
    bare = with_pictures_within(problem_set, 0)  # every job takes its problem to a worker

    @asynccontextmanager
    async def lifespan(_: Starlette) -> AsyncIterator[dict[str, Any]]:
        markers = workers or min(max(os.cpu_count() or 1, 3), 8)
        lanes = {"marking": Lane(markers), "reading": Lane(_READERS)}
        async with create_task_group() as group:
            # Start a worker for each lane now, so that the first student need not wait for it.
            for lane in lanes.values():
                group.start_soon(_warm_up, lane, bare.problems[0])
            yield {"problem_set": bare, **lanes}

    about = {
        "title": problem_set.title,
        "intro_html": intro_html(problem_set),
        "problems": list(map(problem_view, problem_set.problems)),
    }
    routes = [
        Route("/api/set", fixed(json.dumps(about), "application/json")),
        Route("/api/read", _read, methods=["POST"]),
        Route("/api/check", _check, methods=["POST"]),
        Route("/api/open", _open, methods=["POST"]),
    ]
    shared = files("grader.report").joinpath("templates", "prompt.css")
    page = files("grader.web").joinpath("static")
    routes += static_routes([*page.iterdir(), shared], HEADERS, guide=notation_guide(problem_set))
    return Starlette(routes=routes, lifespan=lifespan, exception_handlers={HTTPException: refuse})


async def _warm_up(lane: Lane, problem: Problem) -> None:
    with suppress(Failed):
        await lane.do(jobs.check_answer, problem, "")


async def _read(request: Request) -> Response:
    problem, body = await _body(request)
    text = text_in(body, "text", MAX_TEXT)
    word = None if body.get("word") is None else text_in(body, "word", MAX_WORD)
    return await _do(request.state.reading, jobs.preview_answer, problem, text, word)


async def _check(request: Request) -> Response:
    problem, body = await _body(request)
    text = text_in(body, "text", MAX_TEXT)
    return await _do(request.state.marking, jobs.check_answer, problem, text)


async def _open(request: Request) -> Response:
    problem, body = await _body(request)
    try:
        data = b64decode(text_in(body, "file", MAX_REQUEST), validate=True)
    except ValueError:
        raise HTTPException(400, '"file" must be in base64.') from None
    return await _do(
        request.state.marking, jobs.open_file, request.state.problem_set, problem, data
    )


async def _body(request: Request) -> tuple[Problem, Json]:
    """Read a request's JSON object, and find the problem that it names."""
    body = await read_json(request, MAX_REQUEST)
    problem = request.state.problem_set.find(text_in(body, "problem", 100))
    if problem is None:
        raise HTTPException(404, "This set has no such problem. Reload the page.")
    return problem, body


async def _do(lane: Lane, job: Job, *arguments: object) -> Response:
    try:
        return JSONResponse(await lane.do(job, *arguments), headers=HEADERS)
    except Busy:
        message = "The server is busy. Try again in a moment."
        raise HTTPException(503, message, {"Retry-After": "5"}) from None
    except Failed as error:
        logging.getLogger(__name__).error("error: %s.", error)
        raise HTTPException(
            500, "The grader failed on this answer. Tell your instructor."
        ) from None
