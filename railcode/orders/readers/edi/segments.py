"""What the EDI readers share: gathering segments into messages, line items and texts."""

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.records import Code, Document, Record, quote
from railcode.orders.readers.standards import find_role, load_standards


class EdiItems:
    """Collects the segments of an EDI file into one record after another.

    Text outside the line items takes no number of its own, so that item 1 is row 1.
    """

    def __init__(self, standard: str) -> None:
        self.record = Record()
        self.is_in_an_item = False
        self.envelope: list[Code] = []  # what the interchange says of every message in it
        self._standard = load_standards()[standard]
        self._document = Document(self._standard)
        self._count = 0
        self._unit_at: int | None = None  # the cell of the record that holds its unit

    def close(self, *, opens_an_item: bool = False) -> Iterator[OrderLine]:
        """Yield the current record, if it has any fields, and start a new one."""
        document = self._document
        convert = document.convert_item if self.is_in_an_item else document.convert_header
        line = convert(self.record, self._count + 1)
        if line.cells:
            yield line
        self._count += self.is_in_an_item
        self.record, self.is_in_an_item, self._unit_at = Record(), opens_an_item, None

    def start_message(self) -> Iterator[OrderLine]:
        """Yield the last record of the current message, and start the next message."""
        yield from self.close()
        self._document = Document(self._standard, self._document.table + 1)
        self.record.codes += self.envelope

    def check_tag(self, tag: str) -> None:
        """Add a doubt for an unknown segment, whose codes may be too short to become cells."""
        if find_role(self._standard, tag) == "unknown":
            doubt = msg("it has a segment {tag}, whose meaning is not known", tag=quote(tag))
            self.record.doubts.append(doubt)

    def set_unit(self, unit: str) -> None:
        """Put the unit of the ordered quantity in a cell, in place of any earlier one."""
        if not unit.strip():
            return
        if self._unit_at is None:
            self._unit_at = len(self.record.cells)
            self.record.add("unit", unit)
        else:
            self.record.cells[self._unit_at] = unit


@dataclass
class FreeTextJoiner:
    """Joins an EDI text that is cut into fields, within a segment and from one to the next."""

    _label: str | None = None
    _was_full: bool = False

    def add(self, record: Record, label: str, parts: Iterable[str], widths: Sequence[int]) -> None:
        """Add the next parts of a text to the record.

        A part that fills one of the field `widths` was cut wherever it ended, so the next part
        follows directly. A shorter part ended a line.
        """
        for part in filter(str.strip, parts):
            if label == self._label and record.labels[-1:] == [label]:
                record.cells[-1] += part if self._was_full else f"\n{part}"
            else:
                record.add(label, part)
            self._label, self._was_full = label, len(part) in widths

    def end(self) -> None:
        """End the current text, so that the next part starts a new field."""
        self._label = None


def field_at(fields: Sequence[str], index: int) -> str:
    """Return the field at an index, or an empty string if the segment is shorter."""
    return fields[index] if index < len(fields) else ""


def is_qualifier(value: str) -> bool:
    """Return whether an EDI value is a short code, such as N or 2, and not data.

    Qualifiers are left out: in the cell after a rail code, they would look like more of it.
    """
    return len(value) <= 3
