"""`OrderFile`, which every reader is handed, and the limits on what one input may unpack."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, TextIO

from railcode.messages import msg
from railcode.messages.formatting import make_printable
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers.encodings import SAMPLE_BYTES, detect_encoding
from railcode.orders.readers.unreadable import (
    DamagedError,
    UnreadableError,
    damaged_if_it_fails,
    too_large,
)
from railcode.support import limits

if TYPE_CHECKING:
    from olefile import OleFileIO

Lines = Iterator[OrderLine | Unread]  # what every reader yields

_DAMAGED_COMPOUND = msg("is a damaged Office or Outlook file")
_LONGEST_NAME = 200
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_COMPOUND_START = b"\xd0\xcf\x11\xe0"


@dataclass
class UnpackBudget:
    """The bytes and the files that one input may still unpack.

    All the files inside the input share it, however deeply they are nested.
    """

    size: int = field(default_factory=lambda: limits.UNPACKED_BYTES)
    members: int = field(default_factory=lambda: limits.MEMBERS)

    def spend(self, size: int) -> None:
        """Take `size` bytes from the budget, or raise an error if too few are left."""
        if size > self.size:
            raise too_large()
        self.size -= size

    def count_member(self) -> None:
        """Count one more inner file, and raise an error if that is past the limit."""
        self.members -= 1
        if self.members < 0:
            message = msg("is past the limit of {limit:,} files within it", limit=limits.MEMBERS)
            raise UnreadableError("limit", message)


@dataclass
class OrderFile:
    """An open file, with views of it as bytes, text, a zip archive or an OLE compound file.

    The views are cached, because every format looks at the file in turn.
    """

    content: BinaryIO
    name: str
    read_member: Callable[["OrderFile"], Lines]
    chosen_encoding: str | None = None  # named by the user
    declared_encoding: str | None = None  # named by the mail that the file came in
    budget: UnpackBudget = field(default_factory=UnpackBudget)
    depth: int = 0  # how many files this one lies inside

    def member(self, name: str, content: bytes, encoding: str | None = None) -> Lines:
        """Read a file that lies inside this one, and label its lines with its name."""
        self.budget.count_member()
        inner = replace(
            self,
            content=io.BytesIO(content),
            name=name,
            declared_encoding=encoding,
            depth=self.depth + 1,
        )
        return label_with_part(name, self.read_member(inner))

    def rewind(self) -> BinaryIO:
        """Seek to the start of the content, and return it."""
        self.content.seek(0)
        return self.content

    def read_bytes(self) -> bytes:
        """Return the whole content, for the formats that cannot be read as a stream."""
        if self.content.seek(0, io.SEEK_END) > limits.UNPACKED_BYTES:
            raise too_large()
        return self.rewind().read()

    @cached_property
    def head(self) -> bytes:
        """The first bytes of the file, from which its format is detected."""
        return self.rewind().read(SAMPLE_BYTES)

    @cached_property
    def encoding(self) -> str | None:
        """The encoding of the text, or None if the file is not text."""
        return detect_encoding(self.rewind(), self.chosen_encoding, self.declared_encoding)

    @cached_property
    def opening(self) -> str:
        """The start of the text without leading blanks. It is empty if the file is not text."""
        text = self.head.decode(self.encoding, errors="replace") if self.encoding else ""
        return text.lstrip().lstrip("\ufeff")

    def open_text(self) -> TextIO:
        """Return the content as a text stream, from its start.

        A byte that cannot be decoded becomes U+FFFD, never a letter.
        """
        return _BorrowedText(self.rewind(), self.encoding or "utf-8", errors="replace")

    @cached_property
    def archive(self) -> zipfile.ZipFile | None:
        """The file as a zip archive, or None if it is not one."""
        if not self.head.startswith(_ZIP_STARTS):
            return None
        with damaged_if_it_fails(msg("is a damaged workbook, Word document or zip file")):
            return zipfile.ZipFile(self.content)

    @cached_property
    def compound(self) -> "OleFileIO[str] | None":
        """The file as an OLE compound file, or None if it is not one.

        That is the container of Outlook's messages, and of Office's files from before 2007.
        """
        if not self.head.startswith(_COMPOUND_START):
            return None
        import olefile  # noqa: PLC0415 - every library here loads when it is first needed

        with damaged_if_it_fails(_DAMAGED_COMPOUND):
            return olefile.OleFileIO(self.rewind())

    @cached_property
    def compound_paths(self) -> list[list[str]]:
        """The paths of all the streams and storages in a compound file."""
        with damaged_if_it_fails(_DAMAGED_COMPOUND):
            return self.compound.listdir(storages=True) if self.compound else []

    def has_stream(self, *names: str) -> bool:
        """Return whether this is a compound file that has any of these streams."""
        return self.compound is not None and any(map(self.compound.exists, names))

    def read_stream(self, *path: str) -> bytes | None:
        """Return a stream of a compound file, or None if there is no such stream."""
        if self.compound is None or not self.compound.exists(list(path)):
            return None
        with damaged_if_it_fails(_DAMAGED_COMPOUND):
            size = self.compound.get_size(list(path))
            if size > self.content.seek(0, io.SEEK_END):
                raise DamagedError
            self.budget.spend(size)
            data: bytes = self.compound.openstream(list(path)).read()
            if len(data) < size:
                raise DamagedError
        return data


def label_with_part(name: str, lines: Iterable[OrderLine | Unread]) -> Lines:
    """Put `name` in front of each line's `part`, to say which attachment or page it is from."""
    name = make_printable(name[-_LONGEST_NAME:])
    return (line._replace(part=f"{name}/{line.part}" if line.part else name) for line in lines)


class _BorrowedText(io.TextIOWrapper):
    """A text stream that never closes the file under it."""

    def close(self) -> None:
        """Leave the file open for whoever opened it."""
