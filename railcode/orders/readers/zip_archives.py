"""A zip archive, whose files are read in turn."""

import zipfile

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.messages.formatting import printable
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import PICTURE, is_logo, is_named_a_logo
from railcode.orders.readers.unreadable import (
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    encrypted,
)

_ENCRYPTED_FLAG = 1
# Python unpacks the others, bzip2 and LZMA, with no bound on the memory that it takes.
_METHODS = (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED)


def recognises(file: OrderFile) -> bool:
    """An Office package that no other reader knew is no mere archive: its text lies in pieces."""
    return file.archive is not None and "[Content_Types].xml" not in file.archive.namelist()


def read(file: OrderFile) -> Lines:
    assert file.archive
    for entry in file.archive.infolist():
        name = entry.filename
        if name.endswith("/") or name.startswith("__MACOSX/"):
            continue
        try:
            check_entry(entry)
            file.budget.spend(entry.file_size)
            with damaged_if_it_fails(msg("is damaged")), file.archive.open(entry) as member:
                content = member.read(entry.file_size + 1)
        except InputError as error:
            file.budget.count_member()
            yield as_unread(error, printable(name))
            continue
        if not (PICTURE.match(content) and is_named_a_logo(name) and is_logo(content, name)):
            yield from file.member(name, content)


def check_entry(entry: zipfile.ZipInfo) -> None:
    if entry.flag_bits & _ENCRYPTED_FLAG:
        raise encrypted()
    if entry.compress_type not in _METHODS:
        message = msg("is packed by a method other than Deflate; unpack it first")
        raise UnreadableError("unknown-format", message)
