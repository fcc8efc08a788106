"""The report on a long table, with its stretches shared between this process and others.

A worker gives back text, since sending it results would cost as much as finding them.
"""

import gc
import io
import sys
from collections import deque
from collections.abc import Callable, Iterable
from concurrent.futures import BrokenExecutor, Executor, Future
from contextlib import redirect_stdout, suppress
from dataclasses import replace
from functools import partial
from typing import NamedTuple

from railcode.cli import progress
from railcode.messages import Locale, Message, current_locale, plural, using
from railcode.orders.checker import OrderChecker
from railcode.orders.results import CheckedRow
from railcode.orders.search.stretches import RowStretch
from railcode.orders.tally import Tally

Writer = Callable[[Iterable[CheckedRow]], None]  # to standard output

_STRETCHES_ALONE = 8  # a shorter table is done before a worker has started
_MOST_WORKERS = 3  # one process reads for them all
_QUEUED_EACH = 3
_MOST_WAITING = 24


def rows_so_far(checker: OrderChecker) -> Message:
    return plural("{count:,} row", "{count:,} rows", checker.tally.rows)


class _Reported(NamedTuple):
    text: str
    tally: Tally


class _Reporter(NamedTuple):
    checker: OrderChecker
    write: Writer
    locale: Locale

    def __call__(self, stretch: RowStretch, name: str) -> _Reported:
        tally = Tally()
        with using(self.locale), redirect_stdout(io.StringIO()) as text:
            self.write(map(tally.count, self.checker.rows_of_stretch(stretch, name)))
        return _Reported(text.getvalue(), tally)


_workers_reporter: _Reporter


def _prepare(reporter: _Reporter, gc_threshold: int) -> None:
    global _workers_reporter  # noqa: PLW0603 - the catalog is sent to a worker once
    _workers_reporter = reporter
    gc.set_threshold(gc_threshold)


def _report(stretch: RowStretch, name: str) -> _Reported:
    return _workers_reporter(stretch, name)


class _Turn(NamedTuple):
    stretch: RowStretch
    future: Future[_Reported]


class SharedReport:
    """Stays with one checker, and must be closed."""

    def __init__(self, checker: OrderChecker, write: Writer) -> None:
        self._checker = checker
        self._reporter = _Reporter(checker, write, current_locale())
        self._pool: Executor | None = None
        self._room = 0  # for stretches at the workers

    def __call__(self, stretches: Iterable[RowStretch], name: str) -> RowStretch:
        """Writes and counts all the stretches in order, but for the last, which it gives back."""
        waiting: deque[_Turn] = deque()
        shown = progress.counting(stretches, lambda _: rows_so_far(self._checker))
        for count, stretch in enumerate(shown):
            if count == _STRETCHES_ALONE and self._pool is None:
                self._start()
            if stretch.ahead:
                waiting.append(self._begun(stretch, name, waiting))
            most = _MOST_WAITING if stretch.ahead else 0
            while waiting and (len(waiting) > most or waiting[0].future.done()):
                self._write(waiting.popleft(), name)
        return stretch

    def close(self) -> None:
        if self._pool:
            self._pool.shutdown(cancel_futures=True)

    def _start(self) -> None:
        from railcode.support.processes import usable_cores, worker_pool  # noqa: PLC0415 - slow to load

        workers = min(usable_cores() - 1, _MOST_WORKERS)
        reporter = self._reporter._replace(checker=replace(self._checker, share=None))
        with suppress(OSError, NotImplementedError):  # where processes cannot be had
            if workers:
                self._pool = worker_pool(
                    workers, partial(_prepare, reporter, gc.get_threshold()[0])
                )
                self._room = workers * _QUEUED_EACH

    def _begun(self, stretch: RowStretch, name: str, waiting: Iterable[_Turn]) -> _Turn:
        """By a worker if one has room, and else done here."""
        if self._pool and sum(not each.future.done() for each in waiting) < self._room:
            with suppress(BrokenExecutor, OSError):
                return _Turn(stretch, self._pool.submit(_report, stretch, name))
        done: Future[_Reported] = Future()
        done.set_result(self._reporter(stretch, name))
        return _Turn(stretch, done)

    def _write(self, turn: _Turn, name: str) -> None:
        try:
            reported = turn.future.result()
        except BrokenExecutor:
            reported = self._reporter(turn.stretch, name)
        sys.stdout.write(reported.text)
        self._checker.tally.add(reported.tally)
