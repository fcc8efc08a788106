"""Gathering the labelled fields of XML and EDI into records, each of which is one order line."""

import re
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass, field

from railcode.orders.lines import NO_COUNT, Mark, OrderLine

_NUMBER = re.compile(r"[-+]?[0-9]*[.,]?[0-9]+")

# A unit's code in UN/ECE's list, X12's or SAP's. Any but a piece is a measure or a pack.
_UNIT_CODE = re.compile(r"[A-Z0-9]{1,3}")
_PIECE_UNITS = re.compile(r"PC[ES]?|EA|C62|H87|NAR|NMB|UNT?|STK?|SET|SZT|KS|KPL|PZA?|DB")


@dataclass
class Record:
    """The fields of one line item, or of the text around the items, as they are gathered."""

    labels: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    quantity: str | None = None
    unit: str | None = None
    is_deleted: bool = False  # true if a change to the order cancels the item

    def add(self, label: str, text: str, *, continues: bool = False) -> None:
        """Add a field, unless its text is blank.

        With `continues`, the text becomes a further line of a recent field with the same label.
        """
        if not text.strip():
            return
        recent = self.labels[-3:]
        if continues and label in recent:
            self.cells[-1 - recent[::-1].index(label)] += f"\n{text}"
        else:
            self.labels.append(label)
            self.cells.append(text)

    def cell(self, label: str) -> str | None:
        """Return the text of the first field with this label, or None."""
        return self.cells[self.labels.index(label)] if label in self.labels else None

    def to_order_line(self, number: int) -> OrderLine:
        """Convert the record to an order line. A deleted item has all its cells struck out."""
        unit = (self.unit or "").strip()
        is_a_count = _PIECE_UNITS.fullmatch(unit) or not _UNIT_CODE.fullmatch(unit)
        stated = (self.quantity or "").strip()
        struck = ((i, Mark(struck=((0, len(cell)),))) for i, cell in enumerate(self.cells))
        return OrderLine(
            number,
            self.cells,
            labels=self.labels,
            layout="record",
            quantity=_normalize_number(stated) if is_a_count else NO_COUNT,
            marks=dict(struck) if self.is_deleted else None,
        )


def _normalize_number(stated: str) -> str | None:
    """Return the number with a decimal point, or None if the text is not a number."""
    return stated.replace(",", ".") if _NUMBER.fullmatch(stated) else None


@dataclass
class EdiItems:
    """Collects the segments of an EDI message into one record after another.

    Text outside the line items takes no number of its own, so that item 1 is row 1.
    """

    record: Record = field(default_factory=Record)
    is_in_an_item: bool = False
    _count: int = 0

    def close(self, *, opens_an_item: bool = False) -> Iterator[OrderLine]:
        """Yield the current record, if it has any fields, and start a new one."""
        if self.record.cells:
            yield self.record.to_order_line(self._count + 1)
        self._count += self.is_in_an_item
        self.record, self.is_in_an_item = Record(), opens_an_item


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
