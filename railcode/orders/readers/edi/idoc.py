"""The reader of SAP IDocs as flat files: one segment a line, in fields of fixed width."""

import re

from railcode.orders.readers.edi.segments import EdiItems, FreeTextJoiner
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.plain_text import read_bounded_lines
from railcode.orders.readers.records import Quantity, Record

# The segment's name, then the client, the document, its own number, its parent's and its level.
_SEGMENT = re.compile(
    r"(?=[A-Z/][\w/]+ *[ 0-9]{20})(?P<name>.{30})[ 0-9]{25}(?P<parent>[ 0-9]{6})[ 0-9]{2}"
)
_FIELDS = {
    "EDP01": {"POSEX": 6, "ACTION": 3, "PSTYP": 1, "KZABS": 1, "MENGE": 15, "MENEE": 3},
    "EDP19": {"QUALF": 3, "IDTNR": 35, "KTEXT": 70},
}
_QUALIFIERS = ("QUALF", "PSTYP", "KZABS")
_LONG_TEXT, _LONG_TEXT_WIDTH = ("EDPT2", "EDKT2"), 70
_CONTROL_RECORD = "EDI_DC40"
# Where the codes stand that are not among the fields above.
_CODES = {
    _CONTROL_RECORD: {"TEST": slice(38, 39), "MESTYP": slice(99, 129)},
    "E1EDK01": {"ACTION": slice(0, 3)},
    "E1EDP01": {"PSTYP": slice(9, 10), "UEPOS": slice(184, 190), "ABGRU": slice(212, 214)},
    "E1EDP19": {"QUALF": slice(0, 3)},
}
_DELIVERY_QUANTITY = slice(0, 15)  # WMENG, in E1EDP20


def recognises(file: OrderFile) -> bool:
    """Return whether the text starts with an IDoc's control record or one of its segments."""
    opening = file.opening
    return opening.startswith("EDI_DC") or bool(
        re.match("E[12]", opening) and _SEGMENT.match(opening)
    )


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item, and for the segments before and after the items."""
    items, text, parent = EdiItems("idoc"), FreeTextJoiner(), None
    for line in read_bounded_lines(file.open_text()):
        if line.startswith("EDI_DC"):
            yield from items.start_message()
            _add_control_record(line, items.record)
            text.end()
            parent = None
            continue
        segment = _SEGMENT.match(line)
        kind = segment["name"][2:7] if segment else ""
        data = line[segment.end() if segment else 0 :].rstrip("\n")
        if kind == "EDP01" or (items.is_in_an_item and kind.startswith(("EDS", "EDK"))):
            yield from items.close(opens_an_item=kind == "EDP01")
        elif segment and kind == "EDP19" and parent not in (None, segment["parent"]):
            yield from items.close(opens_an_item=True)
        if segment and kind in ("EDP01", "EDP19"):
            parent = segment["parent"] if kind == "EDP19" else None
            items.is_in_an_item = True
        if kind in _LONG_TEXT:
            words, data = data[:_LONG_TEXT_WIDTH].rstrip(), data[_LONG_TEXT_WIDTH + 2 :]
            text.add(items.record, f"E1{kind}/TDLINE", [words], [_LONG_TEXT_WIDTH])
        else:
            text.end()
        _add_segment(kind, data, items.record)
    yield from items.close()


def _add_control_record(line: str, record: Record) -> None:
    """Add the record that starts an IDoc. Only its layout since SAP's release 4.0 is known."""
    if line.startswith(_CONTROL_RECORD):
        _add_codes(_CONTROL_RECORD, line, record)
    for words in re.split("  +", line.strip()):
        record.add("text", words, _CONTROL_RECORD)


def _add_codes(segment: str, data: str, record: Record) -> None:
    record.codes += [
        (f"{segment}/{name}", data[at]) for name, at in _CODES.get(segment, {}).items()
    ]


def _add_segment(kind: str, data: str, record: Record) -> None:
    """Add a segment's fields to the record. Data of unknown layout is split at runs of spaces."""
    _add_codes(f"E1{kind}", data, record)
    if kind == "EDP20" and (figure := data[_DELIVERY_QUANTITY].strip()):
        record.add_delivery("E1EDP20/WMENG", Quantity(figure, record.cell("E1EDP01/MENEE")))
    for name, width in _FIELDS.get(kind, {}).items():
        if name not in _QUALIFIERS:
            record.add(f"E1{kind}/{name}", data[:width].strip())
        data = data[width:]
    for words in re.split("  +", data.strip()):
        record.add(f"E1{kind}" if kind else "text", words, f"E1{kind}/data")
    if kind == "EDP01" and (figure := record.cell("E1EDP01/MENGE")):
        record.quantities.append(Quantity(figure, record.cell("E1EDP01/MENEE")))
