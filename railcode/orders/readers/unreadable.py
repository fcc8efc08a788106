"""Why a file, or a part of one, cannot be read."""

from collections.abc import Iterator
from contextlib import contextmanager

from railcode.diagnostics import InputError, RailcodeError
from railcode.messages import Text, msg
from railcode.orders.lines import Unread
from railcode.support import limits


class UnreadableError(InputError):
    """Its message follows a file's name and a colon. `cause` is as in `Unread`."""

    def __init__(self, cause: str, message: Text) -> None:
        super().__init__(message)
        self.cause, self.message = cause, message


def as_unread(error: InputError, part: str | None = None, sheet: str | None = None) -> Unread:
    if isinstance(error, UnreadableError):
        return Unread(part, error.cause, error.message, sheet)
    return Unread(part, "limit", str(error), sheet)


def encrypted() -> UnreadableError:
    # Translators: this and the texts like it follow a file's name and a colon.
    return UnreadableError("encrypted", msg("is encrypted; ask for a copy with no password"))


def too_large() -> UnreadableError:
    limit = limits.UNPACKED_BYTES // limits.MIB
    return UnreadableError("limit", msg("unpacks past the limit of {limit:,} MiB", limit=limit))


def too_deep() -> UnreadableError:
    message = msg("is past the limit of {limit:,} levels of nesting", limit=limits.NESTING)
    return UnreadableError("limit", message)


def too_long() -> UnreadableError:
    message = msg(
        "has a tag or a value past the limit of {limit:,} characters", limit=limits.LINE_CHARACTERS
    )
    return UnreadableError("limit", message)


def too_wide() -> UnreadableError:
    message = msg("has a row past the limit of {limit:,} columns", limit=limits.COLUMNS)
    return UnreadableError("limit", message)


def nested_too_deeply() -> Unread:
    limit = limits.CONTAINER_NESTING
    message = msg("is past the limit of {limit:,} files within one another", limit=limit)
    return Unread(None, "limit", message)


def cut_off() -> Unread:
    return Unread(None, "damaged", msg("is cut off before its end"))


@contextmanager
def damaged_if_it_fails(message: Text) -> Iterator[None]:
    """Libraries raise anything at all for a damaged file, and a panic in Rust is no Exception."""
    try:
        yield
    except (RailcodeError, MemoryError):
        raise
    except BaseException as error:
        if isinstance(error, Exception) or type(error).__name__ == "PanicException":
            raise UnreadableError("damaged", message) from error
        raise
