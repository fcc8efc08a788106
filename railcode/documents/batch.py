"""Many files at once, on every core."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice

from railcode.diagnostics import RailcodeError
from railcode.documents.document import Document
from railcode.messages import Locale, current_locale, msg, using
from railcode.support.processes import usable_cores, worker_pool

_QUEUED_PER_WORKER = 2
_FEWEST_FOR_A_POOL = 4  # below this, starting the workers takes longer than they save


def rendered(documents: Iterable[Document], jobs: int | None = None) -> Iterator[bytes]:
    """Each document as a PDF, in order."""
    return in_parallel((document.pdf for document in documents), jobs)


def _written(write: Callable[[], bytes], locale: Locale) -> bytes:
    """A worker process does not inherit the locale."""
    with using(locale):
        return write()


def in_parallel(writers: Iterable[Callable[[], bytes]], jobs: int | None = None) -> Iterator[bytes]:
    """What each one writes, in order. Only a few are in memory at a time."""
    workers = jobs or usable_cores()
    waiting = iter(writers)
    first = list(islice(waiting, max(_FEWEST_FOR_A_POOL, workers)))
    if workers == 1 or len(first) < _FEWEST_FOR_A_POOL:
        yield from (write() for write in chain(first, waiting))
        return
    pool = worker_pool(min(workers, len(first)))
    running: deque[Future[bytes]] = deque()
    try:
        for write in chain(first, waiting):
            running.append(pool.submit(_written, write, current_locale()))
            if len(running) >= workers * _QUEUED_PER_WORKER:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenProcessPool as error:
        raise RailcodeError(msg("a rendering process died; try again, or use --jobs 1")) from error
    finally:
        pool.shutdown(cancel_futures=True)
