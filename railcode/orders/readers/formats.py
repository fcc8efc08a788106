"""The formats that are read. A file's content tells which it is, since its name often misleads."""

from typing import Protocol

from railcode.diagnostics import InputError
from railcode.messages import msg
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
from railcode.orders.readers.other_formats import cannot_hold_an_order, refusal_of
from railcode.orders.readers.unreadable import UnreadableError, as_unread, nested_too_deeply
from railcode.orders.readers.workbooks import ods, spreadsheetml, xls, xlsb, xlsx
from railcode.support import limits


class Format(Protocol):
    def recognises(self, file: OrderFile) -> bool: ...

    def read(self, file: OrderFile) -> Lines: ...


# The first that recognises a file reads it, so the particular come before the general.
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


def read_whole(file: OrderFile) -> Lines:
    """Raises InputError if the file cannot be read."""
    if refusal := refusal_of(file):
        raise refusal
    reader = next((each for each in FORMATS if each.recognises(file)), None)
    if reader is None:
        message = msg("is not text, and not in any format that orders are read from")
        raise UnreadableError("unknown-format", message)
    for line in reader.read(file):
        yield within_limits(line) if isinstance(line, OrderLine) else line


def read_member(file: OrderFile) -> Lines:
    """An attachment, or a file in an archive. Trouble with it does not stop the rest."""
    try:
        if file.depth > limits.CONTAINER_NESTING:
            yield nested_too_deeply()
        elif not cannot_hold_an_order(file):
            yield from read_whole(file)
    except InputError as error:
        yield as_unread(error)
