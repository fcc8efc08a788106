"""The reader of PDFs that have text. Scans are reported as unread.

A PDF has no lines or tables, only glyphs at positions. `canvas.py` records what a page paints.
`words.py` joins the glyphs into phrases and lines, `tables.py` finds the columns and rows, and
`page_breaks.py` continues them from page to page. Read `documents.py` first: it runs these steps.
"""

import logging
import re

from railcode.orders.readers.order_file import Lines, OrderFile

# pdfminer logs what it repairs in a file. With no handler, Python would print that.
logging.getLogger("pdfminer").addHandler(logging.NullHandler())

_START = re.compile(rb"%PDF|.{1,1024}?%PDF-[12]\.[0-9]\s.{0,200}?\bobj\b", re.DOTALL)


def recognises(file: OrderFile) -> bool:
    """Return whether the file has a PDF header at or near its start."""
    return bool(_START.match(file.head))


def read(file: OrderFile) -> Lines:
    """Yield the lines of the PDF. pdfminer is imported only now, because it is slow to load."""
    from railcode.orders.readers.pdf.documents import read_pdf  # noqa: PLC0415

    return read_pdf(file)
