"""Slow jobs in other processes, behind a bounded queue, so that checks stay quick meanwhile."""

import asyncio
import contextlib
import os
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor
from concurrent.futures.process import BrokenProcessPool
from importlib import import_module
from typing import Any, TypeVar

from railcode.diagnostics import RailcodeError
from railcode.messages import Locale, current_locale, msg, using
from railcode.support.processes import worker_pool

Output = TypeVar("Output")

_ATTEMPTS = 2
_NICENESS = 10


class BusyError(RailcodeError):
    """The job cannot be done now, but may be later."""


def _prepare() -> None:
    if hasattr(os, "nice"):
        os.nice(_NICENESS)
    with contextlib.suppress(RailcodeError):  # with no Pango, uploads still work
        import_module("railcode.documents.pdf")


def _run_in(locale: Locale, job: Callable[..., Output], *arguments: Any) -> Output:
    """Another process knows nothing of the request's locale."""
    with using(locale):
        return job(*arguments)


class Workers:
    """Used from the event loop only, so it needs no lock."""

    def __init__(self, processes: int, queue: int) -> None:
        self._processes, self._room = processes, processes + queue
        self._pool: ProcessPoolExecutor | None = None

    async def run(self, job: Callable[..., Output], *arguments: Any) -> Output:
        if self._room == 0:
            raise BusyError(msg("the queue for documents and uploads is full"))
        self._room -= 1
        try:
            for _ in range(_ATTEMPTS):
                pool = self._pool = self._pool or worker_pool(self._processes, _prepare)
                try:
                    running = pool.submit(_run_in, current_locale(), job, *arguments)
                    return await asyncio.wrap_future(running)
                except BrokenProcessPool:
                    if self._pool is pool:
                        self.close()
        finally:
            self._room += 1
        raise BusyError(msg("a worker process died twice on this job"))

    def close(self, *, wait: bool = False) -> None:
        if self._pool:
            self._pool.shutdown(wait=wait, cancel_futures=True)
        self._pool = None
