"""Files of any format to order lines. `formats` lists the formats, one module each."""

import io
import os
import shutil
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import BinaryIO

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers.earlier_verdicts import without_earlier_verdicts
from railcode.orders.readers.formats import read_member, read_whole
from railcode.orders.readers.order_file import OrderFile
from railcode.support.files import reason

__all__ = ["Source", "read_order", "read_text"]

Source = str | os.PathLike[str] | BinaryIO


def read_order(
    source: Source, name: str, encoding: str | None = None
) -> Iterator[OrderLine | Unread]:
    """Raises InputError, which starts with `name`, if the file as a whole cannot be read."""
    try:
        with _opened(source) as content:
            file = OrderFile(content, name, read_member, chosen_encoding=encoding)
            yield from without_earlier_verdicts(read_whole(file))
    except InputError as error:
        raise InputError(f"{name}: {error}") from error
    except (OSError, UnicodeError) as error:
        raise InputError(
            msg("cannot read {path}: {reason}", path=name, reason=reason(error))
        ) from error


def read_text(text: str) -> Iterator[OrderLine | Unread]:
    """As `read_order`, for text that is already decoded."""
    content = io.BytesIO(text.encode(errors="replace"))
    file = OrderFile(content, "", read_member, declared_encoding="utf-8")
    try:
        yield from without_earlier_verdicts(read_whole(file))
    except InputError as error:
        raise InputError(msg("the text: {problem}", problem=str(error))) from error


@contextmanager
def _opened(source: Source) -> Iterator[BinaryIO]:
    """The source as a file that can seek. A pipe is copied to disk."""
    if isinstance(source, str | os.PathLike):
        with Path(source).open("rb") as file:
            if file.seekable():
                yield file
            else:
                with _opened(file) as copy:
                    yield copy
        return
    with tempfile.TemporaryFile() as copy:
        shutil.copyfileobj(source, copy)
        copy.seek(0)
        yield copy
