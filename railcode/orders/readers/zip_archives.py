"""The reader of zip archives, whose files are read in turn."""

import zipfile

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.messages.formatting import make_printable
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import PICTURE_START, is_logo, is_named_a_logo
from railcode.orders.readers.unreadable import (
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    encrypted,
)

_ENCRYPTED_FLAG = 1
# The other methods, bzip2 and LZMA, are refused: Python unpacks them with no bound on memory.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def recognises(file: OrderFile) -> bool:
    """Return whether the file is a zip archive, and not an Office document.

    An unknown Office format must be refused: its text lies in pieces across its parts.
    """
    return file.archive is not None and "[Content_Types].xml" not in file.archive.namelist()


def read(file: OrderFile) -> Lines:
    """Yield the lines of each file in the archive. Logos are skipped."""
    assert file.archive
    for entry in file.archive.infolist():
        name = entry.filename
        if name.endswith("/") or name.startswith("__MACOSX/"):
            continue
        try:
            check_can_unpack(entry)
            file.budget.spend(entry.file_size)
            with damaged_if_it_fails(msg("is damaged")), file.archive.open(entry) as member:
                content = member.read(entry.file_size + 1)
        except InputError as error:
            file.budget.count_member()
            yield as_unread(error, make_printable(name))
            continue
        if not (PICTURE_START.match(content) and is_named_a_logo(name) and is_logo(content, name)):
            yield from file.member(name, content)


def check_can_unpack(entry: zipfile.ZipInfo) -> None:
    """Raise an error if a zip entry is encrypted, or compressed by a method that is not safe."""
    if entry.flag_bits & _ENCRYPTED_FLAG:
        raise encrypted()
    if entry.compress_type not in _METHODS:
        message = msg("is packed by a method other than Deflate; unpack it first")
        raise UnreadableError("unknown-format", message)
