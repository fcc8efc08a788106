"""The reader of ANSI X12 messages.

The ISA segment shows the separators, and the text may be folded into lines at any place.
"""

import re
from collections.abc import Iterator

from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.records import EdiItems, FreeTextJoiner, field_at, is_qualifier
from railcode.orders.readers.unreadable import cut_off

_SEPARATOR = r"[^\w \r\n]"  # Python counts the usual control characters as white space
_START = re.compile(rf"(?:ISA({_SEPARATOR})0[0-6]\1|GS(\*)[A-Z]{2}\*|ST(\*)8[0-9][0-9]\*)")
# ISA has sixteen elements. The last is the component separator, and the terminator follows it.
_HEADER = re.compile(rf"ISA({_SEPARATOR})" r"(?:(?:(?!\1).){0,40}\1){15}[\r\n]*.(.)", re.DOTALL)
_QUANTITY_AT = {"PO1": 2, "POC": 3, "IT1": 2, "SLN": 4, "LIN": None}  # these start an item
_UNIT_AT = {"PO1": 3, "POC": 5, "IT1": 3, "SLN": 5}
_ENDS_THE_ITEMS = ("CTT", "TDS", "SE", "ST")
_DELETED = "DI"
_FREE_TEXT = {"PID": (5, (80,)), "MSG": (1, (264,)), "NTE": (2, (60, 80))}  # element and widths


def recognises(file: OrderFile) -> bool:
    """Return whether the file starts with an X12 header segment.

    The raw bytes are tried too: with control characters as separators, it is not seen as text.
    """
    return bool(_START.match(file.opening or file.head.decode("latin-1")))


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item, and for the segments before and after the items."""
    items, text, is_open = EdiItems(), FreeTextJoiner(), False
    for segment in _parse_segments(
        file.read_bytes().decode(file.encoding or "utf-8", errors="replace")
    ):
        tag = segment[0]
        if tag in _QUANTITY_AT or tag in _ENDS_THE_ITEMS:
            yield from items.close(opens_an_item=tag in _QUANTITY_AT)
        if tag in ("ST", "SE"):
            is_open = tag == "ST"
        if place := _QUANTITY_AT.get(tag):
            items.record.quantity = field_at(segment, place)
            items.record.unit = field_at(segment, _UNIT_AT[tag])
            items.record.add("unit", items.record.unit)
            items.record.is_deleted = tag == "POC" and field_at(segment, 2) == _DELETED
        place, widths = _FREE_TEXT.get(tag, (None, ()))
        if place is None:
            text.end()
        for index, value in enumerate(segment):
            if index == place:
                text.add(items.record, f"{tag}/Description", [value], widths)
            elif not is_qualifier(value):
                items.record.add(f"{tag}{index:02}" if index else "text", value)
    yield from items.close()
    if is_open:
        yield cut_off()


def _parse_segments(text: str) -> Iterator[list[str]]:
    """Yield each segment as its elements. Each interchange may have separators of its own."""
    for interchange in re.split(
        rf"(?<![A-Z0-9])(?=ISA{_SEPARATOR}0[0-6]{_SEPARATOR})", text.strip("\ufeff\x1a\0")
    ):
        element, terminator = _detect_separators(interchange)
        ends_lines = terminator in "\r\n"
        unfolded = interchange if ends_lines else re.sub("[\r\n]", "", interchange)
        for segment in re.split("[\r\n]+" if ends_lines else re.escape(terminator), unfolded):
            if segment.strip():
                yield segment.lstrip().split(element)


def _detect_separators(interchange: str) -> tuple[str, str]:
    """Return an interchange's element separator and segment terminator."""
    header = _HEADER.match(interchange)
    if header is None:
        return "*", "~" if "~" in interchange else "\n"
    after = interchange[header.start(2) :][:3].lstrip("\r\n")[:1]
    return header[1], after if after and not after.isalnum() and after != " " else "\n"
