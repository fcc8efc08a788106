"""A line of progress on standard error, on a terminal only."""

import sys
import time
from collections.abc import Iterable, Iterator
from typing import TypeVar

Item = TypeVar("Item")

_SECONDS_BETWEEN = 0.1
_ERASE_LINE = "\r\x1b[K"


def erase() -> None:
    if sys.stderr.isatty():
        sys.stderr.write(_ERASE_LINE)
        sys.stderr.flush()


def counting(items: Iterable[Item], noun: str, total: int | None = None) -> Iterator[Item]:
    if not sys.stderr.isatty():
        yield from items
        return
    shown = time.monotonic()
    try:
        for count, item in enumerate(items, start=1):
            if time.monotonic() - shown > _SECONDS_BETWEEN:
                shown = time.monotonic()
                sys.stderr.write(
                    f"{_ERASE_LINE}{count:,}{f' of {total:,}' if total else ''} {noun}"
                )
                sys.stderr.flush()
            yield item
    finally:
        erase()
