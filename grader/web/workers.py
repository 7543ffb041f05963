"""Worker processes for the server, each with a pipe of its own.

A process pool would not do: when one of its workers dies, every job in it fails. Here only that
worker's job does, and a worker ends by itself once the server has gone.
"""

import asyncio
import signal
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from multiprocessing import get_context
from queue import SimpleQueue
from typing import TYPE_CHECKING, Any

from grader.problems.pack import Pack

if TYPE_CHECKING:
    from multiprocessing.connection import Connection

Job = Callable[..., dict[str, Any]]

_MOST_WAITING = 200


class Busy(Exception):
    """Too many jobs are waiting already."""


class Failed(Exception):
    """The job raised an error, or its worker died. The text never holds a student's."""


class Lane:
    """Some workers and the queue for them. Use it from the event loop's thread only."""

    def __init__(self, pack: Pack, size: int) -> None:
        self._workers = [_Worker(pack) for _ in range(size)]
        self._idle: SimpleQueue[_Worker] = SimpleQueue()
        for worker in self._workers:
            self._idle.put(worker)
        self._threads = ThreadPoolExecutor(size)
        self._waiting = 0

    async def do(self, job: Job, *arguments: object) -> dict[str, Any]:
        """`job(pack, *arguments)`, in a worker."""
        if self._waiting >= _MOST_WAITING:
            raise Busy
        self._waiting += 1
        try:
            return await asyncio.wrap_future(self._threads.submit(self._do, job, arguments))
        finally:
            self._waiting -= 1

    def _do(self, job: Job, arguments: tuple[object, ...]) -> dict[str, Any]:
        worker = self._idle.get()
        try:
            return worker.do(job, arguments)
        finally:
            self._idle.put(worker)

    def close(self) -> None:
        self._threads.shutdown(wait=False, cancel_futures=True)
        for worker in self._workers:
            worker.close()


class _Worker:
    def __init__(self, pack: Pack) -> None:
        self._pack = pack
        self._closed = False
        self._start()

    def _start(self) -> None:
        context = get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._process = context.Process(target=_work, args=(theirs, self._pack), daemon=True)
        self._process.start()
        theirs.close()

    def do(self, job: Job, arguments: tuple[object, ...]) -> dict[str, Any]:
        # The second try is for a worker that died through no fault of this job.
        for _ in range(2):
            try:
                self._pipe.send((job, arguments))
                outcome: dict[str, Any] | Failed = self._pipe.recv()
            except (EOFError, OSError):
                if self._closed:
                    break
                self._stop()
                self._start()
                continue
            if isinstance(outcome, Failed):
                raise outcome
            return outcome
        raise Failed("a worker process died")

    def _stop(self) -> None:
        self._process.kill()
        self._process.join()

    def close(self) -> None:
        self._closed = True
        self._stop()


def _work(pipe: "Connection[Any, Any]", pack: Pack) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the server's to handle
    import grader.web.jobs  # noqa: F401  (now, so that the first student need not wait for it)

    with suppress(EOFError, OSError):
        while True:
            job, arguments = pipe.recv()
            try:
                outcome: object = job(pack, *arguments)
            except Exception as error:
                outcome = Failed(f"{job.__name__} raised {type(error).__name__}")
            pipe.send(outcome)
