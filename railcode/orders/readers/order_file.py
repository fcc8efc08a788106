"""What a reader is handed: a file, the ways to look at it, and a way to read its members."""

import io
import zipfile
from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property
from typing import TYPE_CHECKING, BinaryIO, TextIO

from railcode.messages import msg
from railcode.messages.formatting import printable
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers.encodings import SAMPLE_BYTES, encoding_of
from railcode.orders.readers.unreadable import (
    DamagedError,
    UnreadableError,
    damaged_if_it_fails,
    too_large,
)
from railcode.support import limits

if TYPE_CHECKING:
    from olefile import OleFileIO

Lines = Iterator[OrderLine | Unread]

_DAMAGED_COMPOUND = msg("is a damaged Office or Outlook file")
_LONGEST_NAME = 200
_ZIP_STARTS = (b"PK\x03\x04", b"PK\x05\x06", b"PK\x07\x08")
_COMPOUND_START = b"\xd0\xcf\x11\xe0"


@dataclass
class Budget:
    """What one input may still unpack. It is shared by all of its members, however deep."""

    size: int = field(default_factory=lambda: limits.UNPACKED_BYTES)
    members: int = field(default_factory=lambda: limits.MEMBERS)

    def spend(self, size: int) -> None:
        if size > self.size:
            raise too_large()
        self.size -= size

    def count_member(self) -> None:
        self.members -= 1
        if self.members < 0:
            message = msg("is past the limit of {limit:,} files within it", limit=limits.MEMBERS)
            raise UnreadableError("limit", message)


@dataclass
class OrderFile:
    content: BinaryIO
    name: str
    read_member: Callable[["OrderFile"], Lines]
    chosen_encoding: str | None = None  # by the user
    declared_encoding: str | None = None  # by the mail that the file came in
    budget: Budget = field(default_factory=Budget)
    depth: int = 0

    def member(self, name: str, content: bytes, encoding: str | None = None) -> Lines:
        """The lines of a file within this one, or why it was not read."""
        self.budget.count_member()
        inner = replace(
            self,
            content=io.BytesIO(content),
            name=name,
            declared_encoding=encoding,
            depth=self.depth + 1,
        )
        return within(name, self.read_member(inner))

    def rewound(self) -> BinaryIO:
        self.content.seek(0)
        return self.content

    def whole(self) -> bytes:
        """For the formats that cannot be read as a stream."""
        if self.content.seek(0, io.SEEK_END) > limits.UNPACKED_BYTES:
            raise too_large()
        return self.rewound().read()

    @cached_property
    def head(self) -> bytes:
        return self.rewound().read(SAMPLE_BYTES)

    @cached_property
    def encoding(self) -> str | None:
        """None if the file is not text."""
        return encoding_of(self.rewound(), self.chosen_encoding, self.declared_encoding)

    @cached_property
    def opening(self) -> str:
        """The first of the text, from its first character that is not blank."""
        text = self.head.decode(self.encoding, errors="replace") if self.encoding else ""
        return text.lstrip().lstrip("\ufeff")

    def text(self) -> TextIO:
        """From the start. A byte that cannot be decoded becomes U+FFFD, never a letter."""
        return _BorrowedText(self.rewound(), self.encoding or "utf-8", errors="replace")

    @cached_property
    def archive(self) -> zipfile.ZipFile | None:
        if not self.head.startswith(_ZIP_STARTS):
            return None
        with damaged_if_it_fails(msg("is a damaged workbook, Word document or zip file")):
            return zipfile.ZipFile(self.content)

    @cached_property
    def compound(self) -> "OleFileIO[str] | None":
        """The container of Outlook's messages, and of Office's files from before 2007."""
        if not self.head.startswith(_COMPOUND_START):
            return None
        import olefile  # noqa: PLC0415 - every library here loads when it is first needed

        with damaged_if_it_fails(_DAMAGED_COMPOUND):
            return olefile.OleFileIO(self.rewound())

    @cached_property
    def compound_paths(self) -> list[list[str]]:
        """Of all its streams and storages."""
        with damaged_if_it_fails(_DAMAGED_COMPOUND):
            return self.compound.listdir(storages=True) if self.compound else []

    def has_stream(self, *names: str) -> bool:
        return self.compound is not None and any(map(self.compound.exists, names))

    def stream(self, *path: str) -> bytes | None:
        """A stream of a compound file."""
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


def within(name: str, lines: Iterable[OrderLine | Unread]) -> Lines:
    """The lines, as those of a part with this name."""
    name = printable(name[-_LONGEST_NAME:])
    return (line._replace(part=f"{name}/{line.part}" if line.part else name) for line in lines)


class _BorrowedText(io.TextIOWrapper):
    def close(self) -> None:
        """The file stays open for whoever opened it."""
