"""Reading a user's small files, and writing any file whole or not at all."""

import codecs
import errno
import os
import stat
from collections.abc import Iterator
from contextlib import contextmanager, suppress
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
# Python words these in English whatever the system's language is.
_REASONS: dict[int | None, Message] = {
    errno.ENOENT: msg("no such file or directory"),
    errno.EACCES: msg("permission denied"),
    errno.EISDIR: msg("is a directory"),
    errno.ENOTDIR: msg("not a directory"),
    errno.EEXIST: msg("file exists"),
    errno.ENOSPC: msg("no space left on device"),
    errno.EROFS: msg("read-only file system"),
    errno.EADDRINUSE: msg("address already in use"),
}


def marked_encoding(head: bytes) -> str | None:
    """The encoding that a byte-order mark declares."""
    return next((name for mark, name in _BYTE_ORDER_MARKS if head.startswith(mark)), None)


def read_bytes(path: Path, limit: int) -> bytes:
    try:
        with path.open("rb") as file:
            data = file.read(limit + 1)
    except (OSError, ValueError) as error:
        raise InputError(
            msg("cannot read {path}: {cause}", path=path, cause=reason(error))
        ) from error
    return within_limit(data, limit, path)


def within_limit(content: bytes, limit: int, name: Path | str) -> bytes:
    if len(content) > limit:
        raise InputError(
            msg("{path} is larger than the limit of {limit} MiB", path=name, limit=limit // MIB)
        )
    return content


def read_text(path: Path, limit: int) -> str:
    return text_of(read_bytes(path, limit), path)


def text_of(content: bytes, name: Path | str) -> str:
    """As editors save it: UTF-8, anything with a byte-order mark, or Windows ANSI."""
    declared = marked_encoding(content)
    for encoding in [declared] if declared else ["utf-8", "cp1252"]:
        with suppress(UnicodeDecodeError):
            return content.decode(encoding).replace("\r\n", "\n").replace("\r", "\n")
    raise InputError(msg("{path} is not text in a known encoding; save it as UTF-8", path=name))


@contextmanager
def replacing(path: Path) -> Iterator[BinaryIO]:
    """Open a file that takes the place of `path` only once it is complete."""
    try:
        if path.exists() and not path.is_file():
            # A device or a pipe, such as /dev/stdout, must be written and not replaced.
            with path.open("wb") as file:
                yield file
        else:
            with _draft_of(path.resolve()) as file:
                yield file
    except BrokenPipeError:
        raise
    except OSError as error:
        raise InputError(_not_written(path, error)) from error


def _not_written(path: Path, error: OSError) -> Message:
    if isinstance(error, PermissionError) and error.filename2:  # the draft could not replace it
        return msg("cannot write {path}: it is read-only, or open in another program", path=path)
    return msg("cannot write {path}: {cause}", path=path, cause=reason(error))


@contextmanager
def _draft_of(path: Path) -> Iterator[BinaryIO]:
    draft = path.with_name(f".railcode-{os.urandom(8).hex()}.tmp")
    try:
        with draft.open("xb") as file:
            yield file
        if path.exists():
            draft.chmod(stat.S_IMODE(path.stat().st_mode))
        draft.replace(path)
    finally:
        if os.path.lexists(draft):
            with suppress(OSError):  # Windows deletes no file that is read-only
                draft.chmod(stat.S_IREAD | stat.S_IWRITE)
            draft.unlink()


def write_whole(path: Path, content: bytes) -> None:
    with replacing(path) as file:
        file.write(content)


def is_same_file(first: Path, second: Path) -> bool:
    """Some of Windows' network and cloud drives number every file 0, so there the names decide."""
    return first.samefile(second) if first.stat().st_ino else first.resolve() == second.resolve()


def reason(error: Exception) -> str:
    """An operating system's message without its error number."""
    if isinstance(error, OSError) and error.errno in _REASONS:
        return str(_REASONS[error.errno])
    text = getattr(error, "strerror", None) or str(error)
    return text[:1].lower() + text[1:]
