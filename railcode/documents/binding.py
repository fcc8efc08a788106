"""Joins several PDFs into one, each under a bookmark and with its attachments.

pypdf's own writer keeps every sheet in memory until the end. Here pypdf only reads, and each object
is written as soon as it has its new number, so memory hardly grows with the number of sheets.
"""

import hashlib
import io
from array import array
from collections.abc import Container, Iterable
from itertools import chain, count
from typing import Any, BinaryIO

from pypdf import PdfReader
from pypdf.generic import (
    ArrayObject,
    ByteStringObject,
    DecodedStreamObject,
    DictionaryObject,
    IndirectObject,
    NameObject,
    NumberObject,
    TextStringObject,
)

from railcode.documents import pdfa
from railcode.messages import msg

_KEYS_FROM_FIRST_PDF = ("/Lang", "/OutputIntents")


def _make_dictionary(**entries: Any) -> DictionaryObject:
    """Build a PDF dictionary from keyword arguments, leaving out those that are None."""
    return DictionaryObject({NameObject(f"/{k}"): v for k, v in entries.items() if v is not None})


class _StreamingWriter:
    """Writes a PDF file from front to back, and remembers only where each object starts."""

    def __init__(self, file: BinaryIO) -> None:
        self._file, self._length, self._digest = file, 0, hashlib.sha256()
        self._offsets = array("Q")
        self._write(b"%PDF-1.7\n%\xe2\xe3\xcf\xd3\n")

    def reserve(self) -> IndirectObject:
        """Return a reference to a new object, which `put` must write later."""
        self._offsets.append(0)
        return IndirectObject(len(self._offsets), 0, self)

    def put(self, place: IndirectObject, value: Any) -> None:
        """Write `value` as the object that `place` reserved."""
        self._offsets[place.idnum - 1] = self._length
        self._write(b"%d 0 obj\n%b\nendobj\n" % (place.idnum, _serialize(value)))

    def copy(self, value: Any, moved: dict[int, IndirectObject]) -> Any:
        """Write every object that `value` refers to, and return `value` with the new references.

        `moved` maps the source PDF's object numbers to their new references, so that each is
        written once.
        """
        if isinstance(value, IndirectObject) and value.pdf is not self:
            if value.idnum not in moved:
                place = moved[value.idnum] = self.reserve()
                self.put(place, self.copy(value.get_object(), moved))
            return moved[value.idnum]
        if isinstance(value, DictionaryObject | ArrayObject):
            for key, each in list(value.items()):
                value[key] = self.copy(each, moved)
        return value

    def finish(self, root: DictionaryObject, info: IndirectObject | None) -> None:
        """End the file with the root object, the cross-reference table and the trailer."""
        self.put(place := self.reserve(), root)
        start, size = self._length, len(self._offsets) + 1
        names = ArrayObject([ByteStringObject(self._digest.digest()[:16])] * 2)
        trailer = _make_dictionary(Size=NumberObject(size), Root=place, Info=info, ID=names)
        self._write(b"xref\n0 %d\n0000000000 65535 f \n" % size)
        self._write(b"".join(b"%010d 00000 n \n" % offset for offset in self._offsets))
        self._write(b"trailer\n%b\nstartxref\n%d\n%%%%EOF\n" % (_serialize(trailer), start))

    def _write(self, data: bytes) -> None:
        self._file.write(data)
        self._digest.update(data)
        self._length += len(data)


def _serialize(value: Any) -> bytes:
    buffer = io.BytesIO()
    value.write_to_stream(buffer)
    return buffer.getvalue()


def bind(pdfs: Iterable[tuple[str, bytes]], file: BinaryIO) -> None:
    """Write (bookmark title, PDF) pairs to `file` as one PDF.

    The PDFs must be railcode's own. The first one's colour profile and metadata are kept. The
    result is PDF/A if every one of them is; otherwise a warning is logged.
    """
    output = _StreamingWriter(file)
    tree, pages, info = output.reserve(), ArrayObject(), None
    root = _make_dictionary(
        Type=NameObject("/Catalog"), PageMode=NameObject("/UseOutlines"), Pages=tree
    )
    bookmarks: list[tuple[str, IndirectObject]] = []
    attached: dict[Any, IndirectObject] = {}
    metadata, first_plain = b"", None
    for title, pdf in pdfs:
        reader: Any = PdfReader(io.BytesIO(pdf))
        source = reader.root_object
        moved = {source.raw_get("/Pages").idnum: tree}
        own_metadata = source["/Metadata"].get_data()
        if first_plain is None and not pdfa.is_claimed_in(own_metadata):
            first_plain = title
        if not pages:
            metadata = own_metadata
            info = output.copy(reader.trailer.raw_get("/Info"), moved)
            root |= {
                NameObject(k): output.copy(source.raw_get(k), moved) for k in _KEYS_FROM_FIRST_PDF
            }
        own_pages = output.copy(source["/Pages"]["/Kids"], moved)
        pages += own_pages
        bookmarks.append((title, own_pages[0]))
        for name, attachment in _list_attachments(source):
            attached[_find_free_name(name, attached)] = output.copy(attachment, moved)

    output.put(
        tree,
        _make_dictionary(Type=NameObject("/Pages"), Kids=pages, Count=NumberObject(len(pages))),
    )
    listing = ArrayObject(chain.from_iterable(sorted(attached.items())))
    if first_plain is not None:
        metadata = pdfa.remove_claim(metadata)
        pdfa.warn(
            msg("The bound file is not PDF/A, since its sheet {code} is not.", code=first_plain)
        )
    root |= _make_dictionary(
        Metadata=_write_metadata(metadata, output),
        Outlines=_write_bookmarks(bookmarks, output),
        AF=ArrayObject(attached.values()),
        Names=_make_dictionary(EmbeddedFiles=_make_dictionary(Names=listing)),
    )
    output.finish(root, info)


def _list_attachments(root: Any) -> list[tuple[Any, IndirectObject]]:
    """Return the name of each file that is attached to a PDF, and the reference to it."""
    if "/Names" not in root or "/EmbeddedFiles" not in root["/Names"]:
        return []
    names = root["/Names"]["/EmbeddedFiles"]["/Names"]
    return list(zip(names[::2], names[1::2], strict=True))


def _find_free_name(name: Any, taken: Container[Any]) -> Any:
    """Return an attachment's name, numbered if it is taken, as when one code replaces two."""
    numbered = (TextStringObject(f"{number}-{name}") for number in count(2))
    return next(each for each in chain([name], numbered) if each not in taken)


def _write_metadata(xmp: bytes, output: _StreamingWriter) -> IndirectObject:
    """Write the XMP metadata as a stream, and return the reference to it."""
    stream = DecodedStreamObject()
    stream.set_data(xmp)
    stream.update(_make_dictionary(Type=NameObject("/Metadata"), Subtype=NameObject("/XML")))
    output.put(place := output.reserve(), stream)
    return place


def _write_bookmarks(
    bookmarks: list[tuple[str, IndirectObject]], output: _StreamingWriter
) -> IndirectObject:
    """Write a bookmark for each (title, page), and return the reference to their list."""
    outline, *places = (output.reserve() for _ in range(len(bookmarks) + 1))
    neighbours = zip([None, *places], places, [*places[1:], None], strict=False)
    for (title, page), (before, place, after) in zip(bookmarks, neighbours, strict=True):
        target = ArrayObject([page, NameObject("/Fit")])
        item = _make_dictionary(Title=TextStringObject(title), Dest=target, Parent=outline)
        item |= _make_dictionary(Prev=before, Next=after)
        output.put(place, item)
    output.put(
        outline, _make_dictionary(First=places[0], Last=places[-1], Count=NumberObject(len(places)))
    )
    return outline
