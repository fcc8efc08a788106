"""The errors for a file that cannot be read, and how to tell a damaged file from a bug."""

from collections.abc import Iterator
from contextlib import contextmanager
from itertools import takewhile
from traceback import walk_tb

from railcode.diagnostics import InputError, RailcodeError
from railcode.messages import Text, msg
from railcode.orders.lines import Unread
from railcode.support import limits

# The libraries that are handed a file's bytes.
_FILE_PARSERS = frozenset(
    {"email", "html", "struct", "zipfile", "zlib"}
    | {"PIL", "olefile", "pdfminer", "pyo3_runtime", "python_calamine", "xlrd"}
)
_NEVER_DAMAGE = (RailcodeError, ImportError, MemoryError, KeyboardInterrupt, SystemExit)
_LARGEST_FIELD = 10**18  # larger numbers overflow as a length or an index


class UnreadableError(InputError):
    """A file, or a part of one, cannot be read.

    The message is worded to follow a file's name and a colon. `cause` is an id, as in `Unread`.
    """

    def __init__(self, cause: str, message: Text) -> None:
        super().__init__(message)
        self.cause, self.message = cause, message


class DamagedError(UnreadableError):
    """Our own parsing found data that the format does not allow.

    The `damaged_if_it_fails` block around it replaces the message with one that names the format.
    """

    def __init__(self) -> None:
        super().__init__("damaged", msg("is damaged"))


def as_unread(error: InputError, part: str | None = None, sheet: str | None = None) -> Unread:
    """Convert an error to an `Unread` entry, so that reading can go on with the next part."""
    if isinstance(error, UnreadableError):
        return Unread(part, error.cause, error.message, sheet)
    return Unread(part, "limit", str(error), sheet)


def encrypted() -> UnreadableError:
    """Return the error for a file that needs a password or a key."""
    # Translators: this and the texts like it follow a file's name and a colon.
    return UnreadableError("encrypted", msg("is encrypted; ask for a copy with no password"))


def too_large() -> UnreadableError:
    """Return the error for a file that unpacks to more bytes than the limit."""
    limit = limits.UNPACKED_BYTES // limits.MIB
    return UnreadableError("limit", msg("unpacks past the limit of {limit:,} MiB", limit=limit))


def too_deep() -> UnreadableError:
    """Return the error for elements, tables or groups that are nested past the limit."""
    message = msg("is past the limit of {limit:,} levels of nesting", limit=limits.NESTING)
    return UnreadableError("limit", message)


def too_long() -> UnreadableError:
    """Return the error for a single tag or value that is longer than the limit."""
    message = msg(
        "has a tag or a value past the limit of {limit:,} characters", limit=limits.LINE_CHARACTERS
    )
    return UnreadableError("limit", message)


def too_wide() -> UnreadableError:
    """Return the error for a row with more columns than the limit."""
    message = msg("has a row past the limit of {limit:,} columns", limit=limits.COLUMNS)
    return UnreadableError("limit", message)


def nested_too_deeply() -> Unread:
    """Return the `Unread` entry for a file that lies inside too many other files."""
    limit = limits.CONTAINER_NESTING
    message = msg("is past the limit of {limit:,} files within one another", limit=limit)
    return Unread(None, "limit", message)


def cut_off() -> Unread:
    """Return the `Unread` entry for a file whose end is missing."""
    return Unread(None, "damaged", msg("is cut off before its end"))


def parse_int(field: str | bytes | int) -> int:
    """Convert a field of a file to an integer, or raise `DamagedError` if it is no usable one."""
    try:
        number = int(field)
    except ValueError as error:
        raise DamagedError from error
    if abs(number) > _LARGEST_FIELD:
        raise DamagedError
    return number


def is_caused_by_damage(error: BaseException) -> bool:
    """Return whether an error comes from a damaged file, and not from a bug in railcode.

    The libraries that parse files raise errors of any type for a damaged one, so the type says
    little. What counts is whether such a library raised the error.
    """
    if isinstance(error, DamagedError | UnicodeError):
        return True
    if isinstance(error, _NEVER_DAMAGE):
        return False
    if _package_of(type(error).__module__) in _FILE_PARSERS:  # compiled code leaves no frame
        return True
    packages = [
        _package_of(frame.f_globals.get("__name__", ""))
        for frame, _ in walk_tb(error.__traceback__)
    ]
    called_by_railcode = takewhile(lambda package: package != "railcode", reversed(packages))
    return not _FILE_PARSERS.isdisjoint(called_by_railcode)


def _package_of(module: str) -> str:
    return module.partition(".")[0]


@contextmanager
def damaged_if_it_fails(message: Text, *, also: tuple[type[Exception], ...] = ()) -> Iterator[None]:
    """Turn an error that a damaged file causes in the block into an `UnreadableError`.

    A bug in railcode passes through unchanged. Where our own code finds damage, it must therefore
    raise `DamagedError`, and not just let an index or a conversion fail.

    Args:
        message: What to tell the user about the file.
        also: Types of error that count as damage wherever they are raised. They can hide a bug,
            so keep such a block small.
    """
    try:
        yield
    except BaseException as error:  # a panic in Rust is no Exception
        is_expected = isinstance(error, also) and not isinstance(error, RailcodeError)
        if is_expected or is_caused_by_damage(error):
            raise UnreadableError("damaged", message) from error
        raise
