"""Office packages, such as .xlsx and .docx: zip archives of parts linked by relationships."""

import posixpath
from collections.abc import Iterator
from typing import IO, NamedTuple, TypeVar
from urllib.parse import unquote
from zipfile import ZipFile, ZipInfo

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import (
    is_letterhead_sized,
    is_logo,
    is_logo_sized,
    unread_picture,
)
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, parse_int
from railcode.orders.readers.xml_stream import Attributes, XmlHandler
from railcode.orders.readers.zip_archives import check_can_unpack

AnyHandler = TypeVar("AnyHandler", bound=XmlHandler)

EMU_PER_MM = 36_000
_EMBEDDED = ("oleObject", "package", "aFChunk")


class Relation(NamedTuple):
    """A link from one part of a package to another."""

    kind: str  # the last word of its type, which Strict and Transitional share
    part: str


class PlacedPicture(NamedTuple):
    """A picture on a sheet or a page: its relationship id, and the size that it is shown at."""

    relation: str
    size_mm: tuple[float, float] | None
    is_above_the_text: bool = False


class OfficePackage:
    """The parts of an Office file. A part's name may be in any case, with either kind of slash."""

    def __init__(self, archive: ZipFile) -> None:
        self.archive = archive
        self.entries = {_normalize_name(entry.filename): entry for entry in archive.infolist()}

    @classmethod
    def within_budget(cls, file: OrderFile) -> "OfficePackage":
        """Open the file as a package, and charge its unpacked size to the file's budget."""
        assert file.archive
        for entry in file.archive.infolist():
            check_can_unpack(entry)
        file.budget.spend(sum(entry.file_size for entry in file.archive.infolist()))
        return cls(file.archive)

    def has(self, part: str) -> bool:
        """Return whether the package has this part."""
        return _normalize_name(part) in self.entries

    def _entry(self, part: str) -> ZipInfo:
        if not self.has(part):
            raise DamagedError
        return self.entries[_normalize_name(part)]

    def name_of(self, part: str) -> str:
        """Return a part's name as the archive spells it."""
        return self._entry(part).filename

    def open(self, part: str) -> IO[bytes]:
        """Open a part as a binary stream."""
        return self.archive.open(self._entry(part))

    def content(self, part: str) -> bytes:
        """Return the bytes of a part."""
        with self.open(part) as file:
            return file.read(self._entry(part).file_size + 1)

    def parse_part(self, part: str | None, handler: AnyHandler) -> AnyHandler:
        """Parse an XML part with the handler, unless it is missing or empty. Return the handler."""
        if part and self.has(part) and self._entry(part).file_size:
            with self.open(part) as file:
                handler.parse(file)
        return handler

    def relations(self, part: str) -> dict[str, Relation]:
        """Return a part's relationships by their id. Links to other files are left out."""
        folder, name = posixpath.split(part)
        listed = posixpath.join(folder, "_rels", f"{name}.rels")
        return self.parse_part(listed, _RelationsParser(folder)).found

    def related(self, part: str, *kinds: str) -> list[str]:
        """Return the names of the existing parts that a part links to, of these kinds."""
        found = (each.part for each in self.relations(part).values() if each.kind in kinds)
        return [each for each in dict.fromkeys(found) if self.has(each)]

    def read_embedded(self, part: str, file: OrderFile) -> Lines:
        """Yield the lines of the files that are embedded in a part."""
        for each in self.related(part, *_EMBEDDED):
            yield from file.member(posixpath.basename(each), self.content(each))

    def large_pictures(self, part: str, pictures: list[PlacedPicture]) -> Iterator[Unread]:
        """Return an `Unread` entry for each of a part's pictures that could show an order."""
        relations = self.relations(part) if pictures else {}
        large = []
        for picture in pictures:
            shown = relations.get(picture.relation)
            if shown and self.has(shown.part) and not self._is_decoration(picture, shown.part):
                large.append(posixpath.basename(shown.part))
        return map(unread_picture, dict.fromkeys(large))

    def _is_decoration(self, picture: PlacedPicture, part: str) -> bool:
        if picture.size_mm is None:
            return is_logo(self.content(part))
        is_letterhead = picture.is_above_the_text and is_letterhead_sized(picture.size_mm[1])
        return is_letterhead or is_logo_sized(*picture.size_mm)


def main_part(file: OrderFile) -> str:
    """Return the name of a package's workbook or document part, or "" for any other file."""
    package = OfficePackage(file.archive) if file.archive else None
    if package is None or not (package.has("_rels/.rels") or package.has("[Content_Types].xml")):
        return ""
    usual = ("xl/workbook.xml", "xl/workbook.bin", "word/document.xml")
    if found := next(filter(package.has, usual), None):
        return found
    with damaged_if_it_fails(msg("is a damaged workbook, Word document or zip file")):
        return next(iter(package.related("", "officeDocument")), "")


def parse_size_mm(attributes: Attributes) -> tuple[float, float] | None:
    """Return the width and height in a drawing's `cx` and `cy`, or None if they are not usable."""
    width, height = (attributes.get(name, "") for name in ("cx", "cy"))
    if width.isdecimal() and height.isdecimal() and parse_int(width):
        return parse_int(width) / EMU_PER_MM, parse_int(height) / EMU_PER_MM
    return None


def _normalize_name(part: str) -> str:
    return unquote(part).replace("\\", "/").lstrip("/").lower()


class _RelationsParser(XmlHandler):
    def __init__(self, folder: str) -> None:
        super().__init__()
        self._folder = folder
        self.found: dict[str, Relation] = {}

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "Relationship" and attributes.get("TargetMode") != "External":
            target = attributes.get("Target", "").replace("\\", "/")
            part = posixpath.normpath(posixpath.join(self._folder, target)).lstrip("/")
            kind = attributes.get("Type", "").rpartition("/")[2]
            self.found[attributes.get("Id", "")] = Relation(kind, part)
