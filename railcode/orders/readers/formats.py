"""The table of the formats that are read, and of those that are refused or skipped.

A file's format is detected from its content, since its name often misleads.
"""

import re
from pathlib import PurePosixPath
from typing import Protocol

from railcode.diagnostics import InputError
from railcode.messages import Message, msg
from railcode.orders.lines import OrderLine, within_limits
from railcode.orders.readers import (
    delimited,
    docx,
    html_pages,
    json_records,
    ole_objects,
    pdf,
    plain_text,
    xml_documents,
    zip_archives,
)
from railcode.orders.readers.edi import edifact, idoc, x12
from railcode.orders.readers.mail import eml, outlook
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import PICTURE_START, unread_picture
from railcode.orders.readers.unreadable import (
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    encrypted,
    nested_too_deeply,
)
from railcode.orders.readers.workbooks import ods, spreadsheetml, xls, xlsb, xlsx
from railcode.support import limits

_XML_ROOT = rb"\A(?:\xef\xbb\xbf)?(?:\s*<[?!][^>]*>)*\s*<"

# Translators: each of these follows a file's name and a colon.
_REFUSED_BY_START: dict[bytes, Message] = {
    rb"(?:\xef\xbb\xbf)?\s*\{\\rtf": msg("is an RTF file; save it as .docx or PDF"),
    rb"7z\xbc\xaf": msg("is a 7z archive; unpack it first"),
    rb"Rar!\x1a": msg("is a RAR archive; unpack it first"),
    rb"\x1f\x8b": msg("is a gzip archive; unpack it first"),
    rb"BZh[1-9]1AY": msg("is a bzip2 archive; unpack it first"),
    rb"\xfd7zXZ": msg("is an xz archive; unpack it first"),
    rb".{257}ustar[\0 ]": msg("is a tar archive; unpack it first"),
    rb"\x78\x9f\x3e\x22": msg("is Outlook's winmail.dat; ask for the mail to be sent as HTML"),
    rb"!BDN": msg("is an Outlook mailbox; save the message as .msg"),
    rb"%!PS": msg("is a PostScript file; save it as PDF"),
    rb"SQLite format 3\0|.{4}Standard (?:Jet|ACE) DB": msg("is a database; export it as CSV"),
    rb"PAR1\x15": msg("is a Parquet file; export it as CSV"),
    rb"MZ.{0,62}\0|\x7fELF": msg("is a program"),
    _XML_ROOT + rb"(?:w:wordDocument|pkg:package)\b": msg("is Word's XML; save it as .docx"),
    _XML_ROOT + rb"office:document\b": msg("is flat OpenDocument XML; save it as .ods or .docx"),
}
_POWERPOINT = msg("is a PowerPoint presentation; save it as PDF")
_HANGUL = msg("is a Hangul document; save it as PDF")
_REFUSED_BY_STREAM: dict[str, Message] = {
    "WordDocument": msg("is an old Word document (.doc); save it as .docx or PDF"),
    "PowerPoint Document": _POWERPOINT,
    "\x05HwpSummaryInformation": _HANGUL,
}
_REFUSED_BY_MEMBER: dict[str, Message] = {
    "ppt/presentation.xml": _POWERPOINT,
    "visio/document.xml": msg("is a Visio drawing; save it as PDF"),
    "Index/Document.iwa": msg("is a Numbers or Pages file; export it as .xlsx or PDF"),
    "FixedDocSeq.fdseq": msg("is an XPS document; print it to PDF"),
    "FixedDocumentSequence.fdseq": msg("is an XPS document; print it to PDF"),
    "Contents/section0.xml": _HANGUL,
}
_OPEN_DOCUMENT = re.compile(rb"application/vnd\.oasis\.opendocument\.(?!spreadsheet)")
_ENCRYPTED = re.compile(
    rb"\s*-----BEGIN PGP MESSAGE|\x30.{1,5}\x06\x09\x2a\x86\x48\x86\xf7\x0d\x01\x07\x03", re.DOTALL
)

# A business card, a key, a signature, the Finder's notes, and STEP, DWG, DXF, STL and Parasolid.
_NO_ORDER = re.compile(
    rb"(?:\xef\xbb\xbf)?\s*(?:BEGIN:VCARD|-----BEGIN (?:PGP (?:SIGNATURE|PUBLIC)|CERTIFICATE)"
    rb"|\0\x05\x16\x07|\0\0\0\x01Bud1"
    rb"|ISO-10303-21;|AC10\d\d\0|(?:999\s.*\s+)?0\s+SECTION\s|solid\b.*\s+facet|\*\*ABCDEFG"
    rb"|.{72}S[ 0]{6}1\s)"
)
_NO_ORDER_SUFFIXES = frozenset(
    {".sldprt", ".sldasm", ".ipt", ".iam", ".catpart", ".catproduct", ".prt", ".par", ".jt"}
    | {".x_b", ".stl", ".3dm", ".f3d", ".p7s"}
)


class Format(Protocol):
    """What the module of each format provides."""

    def recognises(self, file: OrderFile) -> bool:
        """Return whether the file's content is in this format."""

    def read(self, file: OrderFile) -> Lines:
        """Yield the file's order lines, and the parts that could not be read."""


# The first that recognises a file reads it, so specific formats come before general ones.
FORMATS: tuple[Format, ...] = (
    xlsx,
    xlsb,
    ods,
    docx,
    zip_archives,
    xls,
    outlook,
    ole_objects,
    eml,
    pdf,
    edifact,
    x12,
    idoc,
    spreadsheetml,
    json_records,
    html_pages,
    xml_documents,
    delimited,
    plain_text,
)


def read_file(file: OrderFile) -> Lines:
    """Detect a file's format and yield its lines. Raises InputError if it cannot be read."""
    if refusal := _find_refusal(file):
        raise refusal
    reader = next((each for each in FORMATS if each.recognises(file)), None)
    if reader is None:
        message = msg("is not text, and not in any format that orders are read from")
        raise UnreadableError("unknown-format", message)
    for line in reader.read(file):
        yield within_limits(line) if isinstance(line, OrderLine) else line


def read_member(file: OrderFile) -> Lines:
    """Yield the lines of an attachment, or of a file in an archive.

    If it cannot be read, yield an `Unread` entry, so that the files after it are still read.
    """
    try:
        if file.depth > limits.CONTAINER_NESTING:
            yield nested_too_deeply()
        elif not _cannot_hold_an_order(file):
            yield from read_file(file)
    except InputError as error:
        yield as_unread(error)


def _find_refusal(file: OrderFile) -> UnreadableError | None:
    """Return an error that names the file's format, if it is a known one that we do not read."""
    if PICTURE_START.match(file.head):
        unread = unread_picture(None)
        return UnreadableError(unread.cause, unread.message)
    if _ENCRYPTED.match(file.head) or file.has_stream("EncryptedPackage"):
        return encrypted()
    members = set(file.archive.namelist()) if file.archive else set()
    found = [
        *(
            name
            for start, name in _REFUSED_BY_START.items()
            if re.match(start, file.head, re.DOTALL)
        ),
        *(name for stream, name in _REFUSED_BY_STREAM.items() if file.has_stream(stream)),
        *(name for member, name in _REFUSED_BY_MEMBER.items() if member in members),
    ]
    if "mimetype" in members and _OPEN_DOCUMENT.match(_read_media_type(file)):
        found.append(msg("is an OpenDocument text or drawing; save it as .docx or PDF"))
    return UnreadableError("unknown-format", found[0]) if found else None


def _read_media_type(file: OrderFile) -> bytes:
    """Return the start of the `mimetype` member of an OpenDocument archive."""
    assert file.archive
    with damaged_if_it_fails(msg("is damaged")), file.archive.open("mimetype") as entry:
        return entry.read(100)


def _cannot_hold_an_order(file: OrderFile) -> bool:
    """Return whether a file inside another can be skipped, such as a CAD model or a signature.

    A file that the user names is never skipped: it is read or refused.
    """
    if not file.head or _NO_ORDER.match(file.head[:1000]):
        return True
    path = PurePosixPath(file.name.lower())
    if path.suffix not in _NO_ORDER_SUFFIXES and path.name != "thumbs.db":
        return False
    is_document = file.head.startswith((b"PK", b"%PDF")) or PICTURE_START.match(file.head)
    return file.encoding is None and not is_document
