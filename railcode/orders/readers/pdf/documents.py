"""Reading a whole PDF: its pages, form fields and attachments, within the limits on size."""

import io
import re
import zlib
from collections import deque
from collections.abc import Iterator, Sequence
from itertools import islice
from typing import Any

from pdfminer import pdftypes
from pdfminer.lzw import LZWDecoder
from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdfparser import PDFParser
from pdfminer.pdftypes import PDFStream, resolve1

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import Mark, OrderLine, Unread
from railcode.orders.readers.order_file import Lines, OrderFile, UnpackBudget, label_with_part
from railcode.orders.readers.pdf import annotations
from railcode.orders.readers.pdf.canvas import paint_page
from railcode.orders.readers.pdf.page_breaks import PageLayout
from railcode.orders.readers.pdf.tables import PageRow
from railcode.orders.readers.pdf.unread_content import UnreadContentDetector
from railcode.orders.readers.pdf.words import lines_by_direction
from railcode.orders.readers.unreadable import (
    DamagedError,
    UnreadableError,
    as_unread,
    cut_off,
    damaged_if_it_fails,
    encrypted,
)
from railcode.support import limits

_DAMAGED = msg("is a damaged PDF")
_DAMAGED_PART = msg("is damaged")
# pdfminer passes a PDF's objects on unchecked, so a dictionary or a number may be anything else.
# These errors count as damage in the code that takes such objects, but not in the page layout.
_WRONG_OBJECT = (AttributeError, OverflowError, RecursionError, TypeError, ValueError)

_INFLATE_STEP = 4096  # packed bytes, which give at most 4 MiB
_LONGEST_RUN = 64  # bytes for each packed one
_CHECKSUM = 4  # bytes; some programs write a wrong one

_PART_NUMBER = re.compile(r"[A-Za-z]{2}[ -]?[0-9]|[0-9][A-Za-z]{2}")
_PLAIN_WORD = re.compile(r"\(?[^\W\d][a-zß-ÿ]{3}")
_ROWS_SEARCHED = 200  # from the last that matched; it keeps the work linear


def read_pdf(file: OrderFile) -> Lines:
    """Yield the lines of each page, then of the form fields, and then of the attached files."""
    with damaged_if_it_fails(_DAMAGED, also=_WRONG_OBJECT):
        try:
            document = PDFDocument(_BoundedParser(file))
        except PDFEncryptionError as error:
            raise encrypted() from error
        pages = list(islice(PDFPage.create_pages(document), limits.PDF_PAGES + 1))
    if len(pages) > limits.PDF_PAGES:
        message = msg("is past the limit of {limit:,} pages", limit=limits.PDF_PAGES)
        raise UnreadableError("limit", message)
    if not pages:
        raise UnreadableError("damaged", _DAMAGED)
    notes, printed = annotations.AnnotationReader(), _PrintedRows()
    yield from printed.remember(_read_pages(pages, notes, file.budget))
    with damaged_if_it_fails(_DAMAGED, also=_WRONG_OBJECT):
        yield from _read_document_level(document, len(pages), notes)
        attachments = list(notes.attachments(document.catalog))
    for name, stream in attachments:
        try:
            with damaged_if_it_fails(_DAMAGED_PART, also=_WRONG_OBJECT):
                content = stream.get_data()
        except InputError as error:
            yield from label_with_part(name, [as_unread(error)])
        else:
            with damaged_if_it_fails(_DAMAGED):
                yield from printed.without_repeats(file.member(name, content))


def _read_pages(
    pages: list[PDFPage], notes: annotations.AnnotationReader, budget: UnpackBudget
) -> Lines:
    """Yield the lines of each page. A page that cannot be read becomes an `Unread` entry."""
    layout, detector, resources = PageLayout(), UnreadContentDetector(), PDFResourceManager()
    held: Lines = iter(())  # held back, since its last row may continue on the next page
    for number, page in enumerate(pages, start=1):
        try:
            with damaged_if_it_fails(_DAMAGED_PART, also=_WRONG_OBJECT):
                _charge_page_content(page, budget)
                canvas = paint_page(page, resources)
                page_notes = notes.read_page(page, canvas)
                canvas.check_coordinates()
            found = layout.lay_out_page(lines_by_direction(canvas), canvas.height)
            lines = _number_lines(found, page_notes, detector.check_page(canvas))
        except InputError as error:
            lines = iter([as_unread(error)])
        yield from held
        held = label_with_part(f"page {number}", lines)
    yield from held


def _charge_page_content(page: PDFPage, budget: UnpackBudget) -> None:
    """Charge a page's content to the budget, since any number of pages may share one stream."""
    for stream in map(resolve1, page.contents):
        if not isinstance(stream, PDFStream):
            raise DamagedError  # pdfminer would take a missing stream for an empty one
        budget.spend(len(stream.get_data()))


def _number_lines(
    rows: list[PageRow], page_notes: list[annotations.PageNote], unread: Unread | None
) -> Lines:
    """Yield a page's rows and then its notes as numbered order lines, and last what is unread."""
    for number, row in enumerate(rows, start=1):
        yield row.to_order_line(number)
    for number, (text, kind) in enumerate(page_notes, start=len(rows) + 1):
        yield OrderLine(number, [text], table=-1, marks={0: Mark(aside=kind)})
    if unread:
        yield unread


def _read_document_level(
    document: PDFDocument, pages: int, notes: annotations.AnnotationReader
) -> Lines:
    """Report missing pages and an XFA form, and yield the form fields that no page showed."""
    catalog = document.catalog
    stated: Any = resolve1((resolve1(catalog.get("Pages")) or {}).get("Count"))
    if isinstance(stated, int) and stated > pages:
        yield cut_off()
    form = resolve1(catalog.get("AcroForm")) or {}
    if "XFA" in form and (
        resolve1(catalog.get("NeedsRendering")) or not resolve1(form.get("Fields"))
    ):
        yield Unread(None, "unknown-format", msg("is an XFA form; print it to a plain PDF"))
    yield from _number_lines([], notes.read_form(form), None)


class _BoundedParser(PDFParser):
    """A PDF parser that measures each stream against the budget before it is unpacked.

    pdfminer unpacks a stream whole, however large it is, and takes a broken one for empty.
    """

    def __init__(self, file: OrderFile) -> None:
        super().__init__(file.rewind())
        self._budget = file.budget

    def push(self, *entries: Any) -> None:
        """Put parsed objects on pdfminer's stack, with each stream replaced by a bounded one."""
        for position, value in entries:
            is_stream = isinstance(value, PDFStream)
            super().push((position, _BoundedStream(value, self._budget) if is_stream else value))


class _BoundedStream(PDFStream):
    """A stream that charges its unpacked size to the budget."""

    def __init__(self, stream: PDFStream, budget: UnpackBudget) -> None:
        super().__init__(stream.attrs, stream.rawdata or b"", stream.decipher)
        self._budget = budget

    def decode(self) -> None:
        data = self.rawdata or b""
        if self.decipher:
            data = self.decipher(self.objid or 0, self.genno or 0, data, self.attrs)
        for packing, settings in self.get_filters():
            for size in _unpacked_sizes(packing, data):
                self._budget.spend(size)
            data = PDFStream({"Filter": packing, "DecodeParms": settings}, data).get_data()
        self.data, self.rawdata = data, None


def _unpacked_sizes(packing: object, data: bytes) -> Iterator[int]:
    """Yield the sizes of the pieces that the data unpacks to, without keeping the pieces."""
    if packing in pdftypes.LITERALS_FLATE_DECODE:
        yield from _inflated_sizes(data)
    elif packing in pdftypes.LITERALS_LZW_DECODE:
        yield from map(len, LZWDecoder(io.BytesIO(data)).run())
    elif packing in pdftypes.LITERALS_RUNLENGTH_DECODE:
        yield _LONGEST_RUN * len(data)
    elif packing in pdftypes.LITERALS_CCITTFAX_DECODE:
        raise DamagedError  # only pictures are compressed as a fax, and no picture is unpacked


def _inflated_sizes(data: bytes) -> Iterator[int]:
    inflater, packed = zlib.decompressobj(), memoryview(data)[:-_CHECKSUM]
    for start in range(0, len(packed), _INFLATE_STEP):
        yield len(inflater.decompress(packed[start : start + _INFLATE_STEP]))
        if inflater.eof:
            return


class _PrintedRows:
    """The rows on a PDF's pages, kept to recognise the same items in its attached data.

    Order-X and its like hold an order twice. An item that differs from the pages at all is kept,
    since counting it twice is better than never. So is one with a doubt, which the pages lack.
    """

    def __init__(self) -> None:
        self._rows: deque[Sequence[str]] = deque()

    def remember(self, lines: Lines) -> Lines:
        """Pass the pages' lines through, and remember those with a part number."""
        for line in lines:
            if isinstance(line, OrderLine) and not line.marks and _part_numbers(line):
                self._rows.append(line.cells)
            yield line

    def without_repeats(self, lines: Lines) -> Lines:
        """Return an attachment's lines without the items that the pages have already shown."""
        return (
            line
            for line in lines
            if not (isinstance(line, OrderLine) and self._consume_match(line))
        )

    def _consume_match(self, item: OrderLine) -> bool:
        """Return whether a remembered row shows this item. If one does, forget that row."""
        numbers = _part_numbers(item)
        if item.quantity is None or item.marks or item.doubts or not numbers:
            return False
        for index, row in enumerate(islice(self._rows, _ROWS_SEARCHED)):
            if _shows_quantity(row, item.quantity) and all(
                any(_shows_whole(cell, number) for cell in row) for number in numbers
            ):
                self._rows.rotate(-index)
                self._rows.popleft()
                return True
        return False


def _part_numbers(line: OrderLine) -> list[str]:
    return [cell for cell in line.cells if _PART_NUMBER.search(cell)]


def _shows_quantity(row: Sequence[str], quantity: str) -> bool:
    firsts = (words[0].replace(",", ".") for cell in row if (words := cell.split()))
    return any(
        re.fullmatch(r"[0-9]+(?:\.[0-9]+)?", f) and float(f) == float(quantity) for f in firsts
    )


def _shows_whole(cell: str, text: str) -> bool:
    """Return whether a cell shows the text, wrapped or not, with no more of a code after it."""
    wanted, words = "".join(text.split()), cell.split()
    if wanted not in "".join(words):
        return False
    for start in range(len(words)):
        run, end = "", start
        while end < len(words) and wanted.startswith(run + words[end]):
            run, end = run + words[end], end + 1
        if run == wanted and (end == len(words) or _PLAIN_WORD.match(words[end])):
            return True
    return False
