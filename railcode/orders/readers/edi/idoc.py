"""The reader of SAP IDocs as flat files: one segment a line, in fields of fixed width."""

import re

from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.plain_text import read_bounded_lines
from railcode.orders.readers.records import EdiItems, FreeTextJoiner, Record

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
_DELETED = "003"


def recognises(file: OrderFile) -> bool:
    """Return whether the text starts with an IDoc's control record or one of its segments."""
    opening = file.opening
    return opening.startswith("EDI_DC") or bool(
        re.match("E[12]", opening) and _SEGMENT.match(opening)
    )


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item, and for the segments before and after the items."""
    items, text, parent = EdiItems(), FreeTextJoiner(), None
    for line in read_bounded_lines(file.open_text()):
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


def _add_segment(kind: str, data: str, record: Record) -> None:
    """Add a segment's fields to the record. Data of unknown layout is split at runs of spaces."""
    for name, width in _FIELDS.get(kind, {}).items():
        if name not in _QUALIFIERS:
            record.add(f"E1{kind}/{name}", data[:width].strip())
        data = data[width:]
    for words in re.split("  +", data.strip()):
        record.add(f"E1{kind}" if kind else "text", words)
    if kind == "EDP01":
        record.quantity = record.cell("E1EDP01/MENGE")
        record.unit = record.cell("E1EDP01/MENEE")
        record.is_deleted = record.cell("E1EDP01/ACTION") == _DELETED
