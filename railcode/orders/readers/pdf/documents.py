"""A PDF's pages in turn, each read or listed as unread, and then its attachments."""

from itertools import islice
from typing import Any

from pdfminer.pdfdocument import PDFDocument, PDFEncryptionError
from pdfminer.pdfinterp import PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.pdftypes import PDFStream, resolve1

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import Mark, OrderLine, Unread
from railcode.orders.readers.order_file import Budget, Lines, OrderFile, within
from railcode.orders.readers.pdf import annotations
from railcode.orders.readers.pdf.canvas import painted
from railcode.orders.readers.pdf.gaps import Gaps
from railcode.orders.readers.pdf.own_data import PrintedRows
from railcode.orders.readers.pdf.page_breaks import Pages
from railcode.orders.readers.pdf.rows import Row
from railcode.orders.readers.pdf.streams import BoundedParser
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


def document_lines(file: OrderFile) -> Lines:
    with damaged_if_it_fails(_DAMAGED, also=_WRONG_OBJECT):
        try:
            document = PDFDocument(BoundedParser(file))
        except PDFEncryptionError as error:
            raise encrypted() from error
        pages = list(islice(PDFPage.create_pages(document), limits.PDF_PAGES + 1))
    if len(pages) > limits.PDF_PAGES:
        message = msg("is past the limit of {limit:,} pages", limit=limits.PDF_PAGES)
        raise UnreadableError("limit", message)
    if not pages:
        raise UnreadableError("damaged", _DAMAGED)
    notes, printed = annotations.Notes(), PrintedRows()
    yield from printed.noted(_page_lines(pages, notes, file.budget))
    with damaged_if_it_fails(_DAMAGED, also=_WRONG_OBJECT):
        yield from _beyond_the_pages(document, len(pages), notes)
        attachments = list(notes.attachments(document.catalog))
    for name, stream in attachments:
        try:
            with damaged_if_it_fails(_DAMAGED_PART, also=_WRONG_OBJECT):
                content = stream.get_data()
        except InputError as error:
            yield from within(name, [as_unread(error)])
        else:
            with damaged_if_it_fails(_DAMAGED):
                yield from printed.without_repeats(file.member(name, content))


def _page_lines(pages: list[PDFPage], notes: annotations.Notes, budget: Budget) -> Lines:
    layout, gaps, resources = Pages(), Gaps(), PDFResourceManager()
    held: Lines = iter(())  # a row may go on at the top of the next page
    for number, page in enumerate(pages, start=1):
        try:
            with damaged_if_it_fails(_DAMAGED_PART, also=_WRONG_OBJECT):
                _check_content(page, budget)
                canvas = painted(page, resources)
                asides = notes.on_page(page, canvas)
                canvas.check_coordinates()
            found = layout.rows_of_next(lines_by_direction(canvas), canvas.height)
            lines = _numbered(found, asides, gaps.of_next(canvas))
        except InputError as error:
            lines = iter([as_unread(error)])
        yield from held
        held = within(f"page {number}", lines)
    yield from held


def _check_content(page: PDFPage, budget: Budget) -> None:
    """Each page pays for its content, since any number of them may share one stream."""
    for stream in map(resolve1, page.contents):
        if not isinstance(stream, PDFStream):
            raise DamagedError  # pdfminer would take a missing stream for an empty one
        budget.spend(len(stream.get_data()))


def _numbered(rows: list[Row], asides: list[annotations.Note], unread: Unread | None) -> Lines:
    for number, row in enumerate(rows, start=1):
        yield row.line(number)
    for number, (text, kind) in enumerate(asides, start=len(rows) + 1):
        yield OrderLine(number, [text], table=-1, marks={0: Mark(aside=kind)})
    if unread:
        yield unread


def _beyond_the_pages(document: PDFDocument, pages: int, notes: annotations.Notes) -> Lines:
    catalog = document.catalog
    stated: Any = resolve1((resolve1(catalog.get("Pages")) or {}).get("Count"))
    if isinstance(stated, int) and stated > pages:
        yield cut_off()
    form = resolve1(catalog.get("AcroForm")) or {}
    if "XFA" in form and (
        resolve1(catalog.get("NeedsRendering")) or not resolve1(form.get("Fields"))
    ):
        yield Unread(None, "unknown-format", msg("is an XFA form; print it to a plain PDF"))
    yield from _numbered([], notes.of_form(form), None)
