"""Makes many files in parallel, in worker processes."""

from collections import deque
from collections.abc import Callable, Iterable, Iterator
from concurrent.futures import Future
from concurrent.futures.process import BrokenProcessPool
from itertools import chain, islice

from railcode.diagnostics import RailcodeError
from railcode.documents.document import Document
from railcode.messages import current_locale, msg
from railcode.support.processes import count_usable_cores, create_worker_pool, run_in_locale

_QUEUED_PER_WORKER = 2
_MIN_FILES_FOR_POOL = 4  # below this, starting the workers takes longer than they save


def render_pdfs(documents: Iterable[Document], jobs: int | None = None) -> Iterator[bytes]:
    """Render each document as a PDF, in `jobs` processes, and yield the PDFs in order."""
    return write_in_parallel((document.pdf for document in documents), jobs)


def write_in_parallel(
    writers: Iterable[Callable[[], bytes]], jobs: int | None = None
) -> Iterator[bytes]:
    """Call each writer in a pool of `jobs` processes, and yield the files' bytes in order.

    By default every core is used. Only a few files are in memory at a time, and a very small batch
    is made in this process.
    """
    workers = jobs or count_usable_cores()
    waiting = iter(writers)
    first = list(islice(waiting, max(_MIN_FILES_FOR_POOL, workers)))
    if workers == 1 or len(first) < _MIN_FILES_FOR_POOL:
        yield from (write() for write in chain(first, waiting))
        return
    pool = create_worker_pool(min(workers, len(first)))
    running: deque[Future[bytes]] = deque()
    try:
        for write in chain(first, waiting):
            running.append(pool.submit(run_in_locale, current_locale(), write))
            if len(running) >= workers * _QUEUED_PER_WORKER:
                yield running.popleft().result()
        while running:
            yield running.popleft().result()
    except BrokenProcessPool as error:
        raise RailcodeError(msg("a rendering process died; try again, or use --jobs 1")) from error
    finally:
        pool.shutdown(cancel_futures=True)
