"""Reading users' small files within a size limit, and writing files atomically."""

import codecs
import errno
import os
import stat
from collections.abc import Iterator, Mapping
from contextlib import ExitStack, contextmanager, nullcontext, suppress
from pathlib import Path
from typing import BinaryIO

from railcode.diagnostics import InputError
from railcode.messages import Message, msg
from railcode.support.limits import MIB

_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)
# Python gives these in English whatever the system's language is, so they are translated here.
_OS_ERROR_MESSAGES: dict[int | None, Message] = {
    errno.ENOENT: msg("no such file or directory"),
    errno.EACCES: msg("permission denied"),
    errno.EISDIR: msg("is a directory"),
    errno.ENOTDIR: msg("not a directory"),
    errno.EEXIST: msg("file exists"),
    errno.ENOSPC: msg("no space left on device"),
    errno.EROFS: msg("read-only file system"),
    errno.EADDRINUSE: msg("address already in use"),
}


def encoding_from_bom(head: bytes) -> str | None:
    """Return the encoding that the byte-order mark at the start of `head` declares, or None."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None)


def read_bytes(source: Path | BinaryIO, limit: int, name: str | None = None) -> bytes:
    """Read a whole file. Raise InputError if it cannot be read or is larger than `limit` bytes.

    Give an open file a `name`, for those errors.
    """
    name = name or str(source)
    try:
        with source.open("rb") if isinstance(source, Path) else nullcontext(source) as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            msg("cannot read {path}: {cause}", path=name, cause=describe_os_error(error))
        ) from error
    return check_size(data, limit, name)


def check_size(content: bytes, limit: int, name: Path | str) -> bytes:
    """Return `content` unchanged, or raise InputError if it is larger than `limit` bytes."""
    if len(content) > limit:
        raise InputError(
            msg("{path} is larger than the limit of {limit} MiB", path=name, limit=limit // MIB)
        )
    return content


def read_text(path: Path, limit: int) -> str:
    """Read a text file of at most `limit` bytes, in any encoding that `decode_text` accepts."""
    return decode_text(read_bytes(path, limit), path)


def decode_text(content: bytes, name: Path | str) -> str:
    """Decode a text file's bytes, and turn every line ending into a line feed.

    It accepts what editors save: UTF-8, anything with a byte-order mark, or Windows ANSI. Anything
    else raises an InputError that calls the file `name`.
    """
    declared = encoding_from_bom(content)
    for encoding in [declared] if declared else ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(msg("{path} is not text in a known encoding; save it as UTF-8", path=name))


@contextmanager
def open_atomically(path: Path) -> Iterator[BinaryIO]:
    """Open a temporary file for writing, which replaces `path` once the block ends without error.

    A failure to write raises InputError, and leaves any existing file as it was.
    """
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe, such as /dev/stdout, must be written and not replaced.
            with path.open("wb") as file:
                yield file
        else:
            with _open_replacement(path.resolve()) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(_describe_write_error(path, error)) from error


def _describe_write_error(path: Path, error: OSError) -> Message:
    if isinstance(error, PermissionError) and error.filename2:  # the final rename failed
        return msg("cannot write {path}: it is read-only, or open in another program", path=path)
    return msg("cannot write {path}: {cause}", path=path, cause=describe_os_error(error))


@contextmanager
def _open_replacement(path: Path) -> Iterator[BinaryIO]:
    """Yield a temporary file beside `path`. Rename it to `path` on success, or else delete it."""
    temporary = path.with_name(f".railcode-{os.urandom(8).hex()}.tmp")
    try:
        with temporary.open("xb") as file:
            yield file
        if path.exists():
            temporary.chmod(stat.S_IMODE(path.stat().st_mode))
        temporary.replace(path)
    finally:
        if os.path.lexists(temporary):
            with suppress(OSError):  # Windows cannot delete a read-only file
                temporary.chmod(stat.S_IREAD | stat.S_IWRITE)
            temporary.unlink()


def write_together(contents: Mapping[Path, bytes]) -> None:
    """Write several files, and replace none of them until all are written."""
    with ExitStack() as stack:
        for path, content in contents.items():
            file = stack.enter_context(open_atomically(path))
            file.write(content)
            file.flush()


def write_atomically(path: Path, content: bytes) -> None:
    """Write `content` to `path`, so that the file is either complete or unchanged."""
    with open_atomically(path) as file:
        file.write(content)


def is_same_file(first: Path, second: Path) -> bool:
    """Return whether two paths lead to the same existing file.

    Some network and cloud drives on Windows give every file the inode 0. There the resolved paths
    are compared instead.
    """
    return first.samefile(second) if first.stat().st_ino else first.resolve() == second.resolve()


def describe_os_error(error: Exception) -> str:
    """Return an operating system error as a short lower-case phrase, without its error number."""
    if isinstance(error, OSError) and error.errno in _OS_ERROR_MESSAGES:
        return str(_OS_ERROR_MESSAGES[error.errno])
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]
