"""Runs the work on a student's text in other processes, so that no answer can hold up the server.

anyio gives each worker a pipe of its own. So when one dies, only its job fails, and the workers end
by themselves once the server has gone.
"""

from collections.abc import Callable
from contextlib import suppress
from typing import Any

from anyio import BrokenWorkerProcess, CapacityLimiter, fail_after, to_process

Job = Callable[..., dict[str, Any]]

_MOST_WAITING = 200


class Busy(Exception):
    """Too many jobs are waiting already."""


class Failed(Exception):
    """The job raised an error, or its worker died. The text never holds a student's."""


class Lane:
    """A queue for jobs, of which `size` run at once. None may take more than `seconds`."""

    def __init__(self, size: int, seconds: float | None = None) -> None:
        self._seconds = seconds
        self._running = CapacityLimiter(size)
        self._waiting = 0

    async def do(self, job: Job, *arguments: object) -> dict[str, Any]:
        """Call `job(*arguments)` in a worker. Raises Busy or Failed."""
        if self._waiting >= _MOST_WAITING:
            raise Busy
        self._waiting += 1
        try:
            # The second try is for a worker that died through no fault of this job.
            for _ in range(2):
                with suppress(BrokenWorkerProcess), fail_after(self._seconds):
                    return await to_process.run_sync(
                        job, *arguments, cancellable=bool(self._seconds), limiter=self._running
                    )
        except (Exception, KeyboardInterrupt) as error:  # Ctrl-C reaches the workers too
            raise Failed(f"{job.__name__} raised {type(error).__name__}") from None
        finally:
            self._waiting -= 1
        raise Failed("a worker process died")
