"""Worker processes, for work that threads cannot share out."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, TypeVar

Output = TypeVar("Output")

_MOST_WORKERS_ON_WINDOWS = 61  # it cannot wait on more processes at once


def usable_cores() -> int:
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Pool(ProcessPoolExecutor):
    def submit(self, job: Callable[..., Output], /, *args: Any, **kwargs: Any) -> Future[Output]:
        """Workers start here. They inherit a block on Ctrl-C, until they can ignore it."""
        if not hasattr(signal, "pthread_sigmask"):
            return super().submit(job, *args, **kwargs)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(job, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def worker_pool(workers: int, prepare: Callable[[], object] | None = None) -> ProcessPoolExecutor:
    if sys.platform == "win32":
        workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
    # Spawned, since forking a process that has threads or Pango's caches is not safe.
    context = multiprocessing.get_context("spawn")
    return _Pool(workers, context, initializer=_start, initargs=(prepare,))


def _start(prepare: Callable[[], object] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_end_with_parent, daemon=True).start()
    if prepare:
        prepare()


def _end_with_parent() -> None:
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
