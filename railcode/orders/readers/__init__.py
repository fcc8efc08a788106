"""Reading an order file of any format as a stream of order lines.

Each format has a module with two functions, `recognises(file)` and `read(file)`. A reader is handed
an `OrderFile`. It yields an `OrderLine` for each row, paragraph or record, and an `Unread` for each
part that it cannot read. It knows nothing of rail codes. A container, such as a mail or a zip,
hands the files inside it to `OrderFile.member`.

Read `formats.py` first: it lists the formats and picks one. `plain_text.py` is the simplest reader,
and `unreadable.py` tells a damaged file from a bug.
"""

import io
import os
import shutil
import tempfile
from collections.abc import Generator, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.marked_columns import clear_earlier_verdicts
from railcode.orders.readers.formats import read_file, read_member
from railcode.orders.readers.order_file import OrderFile
from railcode.support.files import describe_os_error

__all__ = ["Source", "read_order", "read_text"]

Source = str | os.PathLike[str] | BinaryIO


def read_order(
    source: Source, name: str, encoding: str | None = None
) -> Generator[OrderLine | Unread, None, None]:
    """Yield the lines of an order file, and the parts of it that could not be read.

    Raises InputError, whose message has `name` in it, if the file as a whole cannot be read.
    """
    try:
        with _open_seekable(source) as content:
            file = OrderFile(content, name, read_member, chosen_encoding=encoding)
            yield from clear_earlier_verdicts(read_file(file))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except (OSError, UnicodeError) as error:
        raise InputError(
            msg("cannot read {path}: {reason}", path=name, reason=describe_os_error(error))
        ) from error


def read_text(text: str) -> Iterator[OrderLine | Unread]:
    """Yield the lines of an order that is given as a string, as `read_order` does for a file."""
    content = io.BytesIO(text.encode(errors="replace"))
    file = OrderFile(content, "", read_member, declared_encoding="utf-8")
    try:
        yield from clear_earlier_verdicts(read_file(file))
    except InputError as error:
        raise InputError(msg("the text: {problem}", problem=str(error))) from error


@contextmanager
def _open_seekable(source: Source) -> Iterator[BinaryIO]:
    """Open the source as a file that can seek. A pipe or a stream is first copied to disk."""
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            if file.seekable():
                yield file
            else:
                with _open_seekable(file) as copy:
                    yield copy
        return
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(source, copy)
        copy.seek(0)
        yield copy
