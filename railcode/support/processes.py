"""Pools of worker processes, for CPU-bound work that threads cannot speed up."""

import multiprocessing
import os
import signal
import sys
import threading
from collections.abc import Callable
from concurrent.futures import Future, ProcessPoolExecutor
from typing import Any, TypeVar

from railcode.messages import Locale, use_locale

Output = TypeVar("Output")

_MOST_WORKERS_ON_WINDOWS = 61  # it cannot wait on more processes at once


def count_usable_cores() -> int:
    """Return the number of CPU cores that this process is allowed to run on."""
    if hasattr(os, "sched_getaffinity"):
        return len(os.sched_getaffinity(0))
    return os.cpu_count() or 1


class _Pool(ProcessPoolExecutor):
    """A process pool whose workers cannot be interrupted by Ctrl-C while they start."""

    def submit(self, job: Callable[..., Output], /, *args: Any, **kwargs: Any) -> Future[Output]:
        """Submit a job with SIGINT blocked, because this call may start a worker.

        The worker inherits the block, which protects it until it has set SIGINT to be ignored.
        """
        if not hasattr(signal, "pthread_sigmask"):
            return super().submit(job, *args, **kwargs)
        before = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
        try:
            return super().submit(job, *args, **kwargs)
        finally:
            signal.pthread_sigmask(signal.SIG_SETMASK, before)


def create_worker_pool(
    workers: int, prepare: Callable[[], object] | None = None
) -> ProcessPoolExecutor:
    """Create a pool of processes that ignore Ctrl-C and exit when their parent does.

    `prepare` is called once in each worker as it starts.
    """
    if sys.platform == "win32":
        workers = min(workers, _MOST_WORKERS_ON_WINDOWS)
    # Spawned, since forking a process that has threads or Pango's caches is not safe.
    context = multiprocessing.get_context("spawn")
    return _Pool(workers, context, initializer=_initialize_worker, initargs=(prepare,))


def run_in_locale(locale: Locale, job: Callable[..., Output], *arguments: Any) -> Output:
    """Run a job in the caller's locale, which a worker process does not inherit."""
    with use_locale(locale):
        return job(*arguments)


def _initialize_worker(prepare: Callable[[], object] | None) -> None:
    signal.signal(signal.SIGINT, signal.SIG_IGN)  # Ctrl-C is the parent's to handle
    threading.Thread(target=_exit_with_parent, daemon=True).start()
    if prepare:
        prepare()


def _exit_with_parent() -> None:
    """Wait until the parent process has ended, and then end this worker."""
    if parent := multiprocessing.parent_process():
        parent.join()
        os._exit(1)
