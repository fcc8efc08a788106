"""The reader of OLE objects: the wrapper around a file that is embedded in an Office document."""

import re

from railcode.messages import msg
from railcode.orders.readers.encodings import decode_text
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import UnreadableError

_RAW_STREAMS = ("Package", "CONTENTS", "package_stream")
_NATIVE_STREAM = "\x01Ole10Native"
# A size and flags, the file's name, two of the paths that it had, and then its size.
_NATIVE_HEADER = re.compile(rb".{6}([^\0]*)\0[^\0]*\0.{8}[^\0]*\0(.{4})", re.DOTALL)


def recognises(file: OrderFile) -> bool:
    """Return whether the file is a compound file that wraps another file."""
    return file.has_stream(*_RAW_STREAMS, _NATIVE_STREAM)


def read(file: OrderFile) -> Lines:
    """Unwrap the embedded file and yield its lines."""
    for name in _RAW_STREAMS:
        if (content := file.read_stream(name)) is not None:
            return file.member(name, content)
    packaged = file.read_stream(_NATIVE_STREAM) or b""
    head = _NATIVE_HEADER.match(packaged)
    if head is None:
        raise UnreadableError("unknown-format", msg("is an embedded object of an unknown kind"))
    size = int.from_bytes(head[2], "little")
    return file.member(decode_text(head[1]) or "Package", packaged[head.end() :][:size])
