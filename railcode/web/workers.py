"""Running slow jobs in other processes behind a bounded queue, so that requests stay quick."""

import asyncio
import contextlib
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from typing import Any, TypeVar

from railcode.diagnostics import RailcodeError
from railcode.messages import current_locale, msg
from railcode.support.processes import create_worker_pool, run_in_locale

Output = TypeVar("Output")

_ATTEMPTS = 2
_NICENESS = 10
# A process keeps memory that its jobs have freed, so it is replaced after about so many.
_JOBS_PER_WORKER = 100


class BusyError(RailcodeError):
    """The server cannot do the job now, but may be able to later."""


def _prepare_worker() -> None:
    """Lower a new worker's priority, and import the PDF libraries before a job waits for them."""
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with contextlib.suppress(RailcodeError, ModuleNotFoundError):  # uploads work without PDFs
        import_module("railcode.documents.pdf")


class WorkerQueue:
    """A pool of worker processes, started on first use, with a limit on the jobs that may wait.

    Only the event loop uses it, so it needs no lock.
    """

    def __init__(self, processes: int, queue: int) -> None:
        self._processes, self._free_slots = processes, processes + queue
        self._pool: ProcessPoolExecutor | None = None
        self._jobs_left = 0  # for this pool

    async def run(self, job: Callable[..., Output], *arguments: Any) -> Output:
        """Run `job(*arguments)` in a worker process, and return its result.

        If the worker dies, the job is tried once more in a new pool. BusyError is raised if it dies
        again, or if the queue is full.
        """
        if self._free_slots == 0:
            raise BusyError(msg("the queue for documents and uploads is full"))
        self._free_slots -= 1
        try:
            for _ in range(_ATTEMPTS):
                pool = self._take_pool()
                try:
                    running = pool.submit(run_in_locale, current_locale(), job, *arguments)
                    return await asyncio.wrap_future(running)
                except BrokenProcessPool:
                    if self._pool is pool:
                        self.close()
        finally:
            self._free_slots += 1
        raise BusyError(msg("a worker process died twice on this job"))

    def _take_pool(self) -> ProcessPoolExecutor:
        """Return the pool for one more job, after replacing it if it has had its share."""
        # The pool's own max_tasks_per_child can hang when jobs are waiting (CPython gh-115634).
        if self._pool and not self._jobs_left:
            self._pool.shutdown(wait=False)  # it still finishes the jobs that it has
            self._pool = None
        if not self._pool:
            self._pool = create_worker_pool(self._processes, _prepare_worker)
            self._jobs_left = self._processes * _JOBS_PER_WORKER
        self._jobs_left -= 1
        return self._pool

    def close(self, *, wait: bool = False) -> None:
        """Shut the pool down and cancel the waiting jobs. The next job starts a new pool."""
        if self._pool:
            self._pool.shutdown(wait=wait, cancel_futures=True)
        self._pool = None
