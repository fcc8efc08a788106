"""The reader of ANSI X12 messages.

The ISA segment shows the separators, and the text may be folded into lines at any place.
"""

import re
from collections.abc import Iterator

from railcode.messages import msg
from railcode.orders.readers.edi.segments import EdiItems, FreeTextJoiner, field_at, is_qualifier
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.records import (
    Quantity,
    Record,
    describe_pack,
    describe_sub_line,
    parse_number,
    quote,
)
from railcode.orders.readers.unreadable import cut_off

_SEPARATOR = r"[^\w \r\n]"  # Python counts the usual control characters as white space
_START = re.compile(rf"(?:ISA({_SEPARATOR})0[0-6]\1|GS(\*)[A-Z]{2}\*|ST(\*)8[0-9][0-9]\*)")
# ISA has sixteen elements. The last is the component separator, and the terminator follows it.
_HEADER = re.compile(rf"ISA({_SEPARATOR})" r"(?:(?:(?!\1).){0,40}\1){15}[\r\n]*.(.)", re.DOTALL)
# The segments that start an item, with the place of the first qualifier of a product's number.
_PRODUCTS_AT = {"PO1": 6, "POC": 8, "IT1": 6, "SLN": 9, "LIN": 2}
_QUANTITY_AND_UNIT_AT = {"PO1": (2, 3), "POC": (3, 5), "IT1": (2, 3), "SLN": (4, 5)}
_ENDS_THE_ITEMS = ("CTT", "TDS", "SE")
_SET = "ST"  # the same code is a piece to SAP
_FREE_TEXT = {"PID": (5, (80,)), "MSG": (1, (264,)), "NTE": (2, (60, 80))}  # element and widths


def recognises(file: OrderFile) -> bool:
    """Return whether the file starts with an X12 header segment.

    The raw bytes are tried too: with control characters as separators, it is not seen as text.
    """
    return bool(_START.match(file.opening or file.head.decode("latin-1")))


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item, and for the segments before and after the items."""
    items, text, is_open = EdiItems("x12"), FreeTextJoiner(), False
    for segment in _parse_segments(
        file.read_bytes().decode(file.encoding or "utf-8", errors="replace")
    ):
        tag = segment[0]
        codes = [(f"{tag}{index:02}", value) for index, value in enumerate(segment[1:], start=1)]
        if tag == "ISA":
            items.envelope = codes
        if tag in ("ISA", "ST"):
            yield from items.start_message()
        elif tag in _PRODUCTS_AT or tag in _ENDS_THE_ITEMS:
            yield from items.close(opens_an_item=tag in _PRODUCTS_AT)
        if tag in ("ST", "SE"):
            is_open = tag == "ST"
        items.check_tag(tag)
        items.record.codes += codes
        if tag in _QUANTITY_AND_UNIT_AT:
            _add_quantity(segment, items)
        elif items.is_in_an_item:
            _add_deliveries(segment, items)
        _add_segment(segment, items.record, text)
    yield from items.close()
    if is_open:
        yield cut_off()


def _add_segment(segment: list[str], record: Record, text: FreeTextJoiner) -> None:
    """Add a segment's values to the record, without its qualifiers."""
    tag = segment[0]
    place, widths = _FREE_TEXT.get(tag, (None, ()))
    if place is None:
        text.end()
    products = range(_PRODUCTS_AT.get(tag, len(segment)) + 1, len(segment), 2)
    for index, value in enumerate(segment):
        if index == place:
            text.add(record, f"{tag}/Description", [value], widths)
        elif not is_qualifier(value):
            path = f"product/{segment[index - 1]}" if index in products else f"{tag}/{index:02}"
            record.add(f"{tag}{index:02}" if index else "text", value, path)


def _add_quantity(segment: list[str], items: EdiItems) -> None:
    """Add the quantity and the unit of the segment that starts an item."""
    tag, record = segment[0], items.record
    figure_at, unit_at = _QUANTITY_AND_UNIT_AT[tag]
    figure = _read_change(segment, record) if tag == "POC" else field_at(segment, figure_at)
    # A composite unit goes on with an exponent, a multiplier and further units.
    composite = field_at(segment, unit_at).strip()
    unit, *factors = re.split(r"[^A-Za-z0-9.-]", composite)
    if unit == _SET or any(each and parse_number(each) != 1 for each in factors):
        record.doubts.append(describe_pack(f"{tag}{unit_at:02}", composite))
    number, multiplier = parse_number(figure), parse_number(field_at(factors, 1))
    if number and multiplier:
        figure = f"{number * multiplier:f}"
    if figure.strip():
        record.quantities.append(Quantity(figure, unit))
    items.set_unit(unit)
    if tag == "SLN":
        record.doubts.append(describe_sub_line(tag))


def _read_change(segment: list[str], record: Record) -> str:
    """Return the quantity that a POC segment leaves on order.

    POC03 is the quantity ordered and POC04 what is left to receive, but partners differ on which
    of them shows the change. POC04 counts if it differs from POC03 in the way that POC02 says.
    """
    change, ordered, left = (field_at(segment, index) for index in (2, 3, 4))
    before, after = parse_number(ordered), parse_number(left)
    if before is None or after is None or before == after:
        return ordered or left
    record.doubts.append(
        msg(
            "POC03 is {ordered} and POC04 is {left}, and senders differ on what they mean",
            ordered=quote(ordered),
            left=quote(left),
        )
    )
    return left if change == ("QD" if after < before else "QI") else ordered


def _add_deliveries(segment: list[str], items: EdiItems) -> None:
    """Add the parts of an item's quantity, if the segment splits it by date or by place."""
    if segment[0] == "SCH":
        figures, unit = segment[1:2], field_at(segment, 2)
    elif segment[0] == "SDQ":
        figures, unit = segment[4:23:2], field_at(segment, 1)  # up to ten places
    else:
        return
    for figure in filter(None, figures):
        items.record.add_delivery(segment[0], Quantity(figure, unit))
    if not items.record.quantities:
        items.set_unit(unit)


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
