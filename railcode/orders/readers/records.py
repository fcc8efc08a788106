"""Gathering the labelled fields of XML and EDI into records, each of which is one order line.

A `Record` holds what a reader found. The `Document` that it belongs to converts it to an order
line, and judges by its standard whether that is a new order for pieces.
"""

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from railcode.messages import Message, msg
from railcode.messages.formatting import make_printable
from railcode.orders.lines import NO_COUNT, Mark, OrderLine, Role
from railcode.orders.readers.standards import Standard, find_role

Code = tuple[str, str]  # a label and its value

_NUMBER = re.compile(r"[-+]?[0-9]{0,40}[.,]?[0-9]{1,40}")
_LONGEST_QUOTE = 50  # characters of the file's own text in a doubt

# A unit's code in UN/ECE's list, X12's or SAP's. Any but a piece is a measure or a pack.
_UNIT_CODE = re.compile(r"[A-Z0-9]{1,3}")
_PIECE_UNITS = re.compile(r"PC[ES]?|EA|C62|H87|NAR|NMB|XPP|UNT?|STK?|SET|SZT|KS|KPL|PZA?|DB")


class Quantity(NamedTuple):
    """A quantity as a message states it."""

    figure: str
    unit: str = ""

    @property
    def is_a_count(self) -> bool:
        """Whether its unit is not the code of a measure or a pack."""
        unit = self.unit.strip()
        return bool(_PIECE_UNITS.fullmatch(unit) or not _UNIT_CODE.fullmatch(unit))


@dataclass
class Record:
    """The fields of one line item, or of the text around the items, as they are gathered."""

    labels: list[str] = field(default_factory=list)
    cells: list[str] = field(default_factory=list)
    paths: list[str] = field(default_factory=list)  # of each cell; they decide the roles
    codes: list[Code] = field(default_factory=list)  # judged in place of cells of the same label
    quantities: list[Quantity] = field(default_factory=list)  # of the whole line, the best first
    # Each way in which the quantity is split into deliveries, such as by date or by place.
    schedules: dict[str, list[Quantity]] = field(default_factory=dict)
    doubts: list[Message] = field(default_factory=list)

    def add(self, label: str, text: str, path: str = "", *, continues: bool = False) -> None:
        """Add a field, unless its text is blank. Its path is its label, if none is given.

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
            self.paths.append(path or label)

    def add_delivery(self, schedule: str, quantity: Quantity) -> None:
        """Add one delivery to the schedule of this name."""
        self.schedules.setdefault(schedule, []).append(quantity)

    def cell(self, label: str) -> str:
        """Return the text of the first field with this label, or an empty string."""
        return self.cells[self.labels.index(label)] if label in self.labels else ""

    def list_values(self) -> list[Code]:
        """Return the codes, and the fields with other labels, that are not blank."""
        coded, fields = dict(self.codes), zip(self.labels, self.cells, strict=True)
        pairs = (*self.codes, *(each for each in fields if each[0] not in coded))
        return [(label, value.strip()) for label, value in pairs if value.strip()]

    def read_quantity(self) -> str | None:
        """Return the line's own quantity, or else the sum of its deliveries."""
        parts = self.quantities[:1] or next(iter(self.schedules.values()), [])
        if not all(each.is_a_count for each in parts):
            return NO_COUNT
        total = _add_up(parts)
        return None if total is None else f"{total:f}"


@dataclass
class Document:
    """One message in a file, with what its header has said. Plain XML has no `standard`."""

    standard: Standard | None = None
    table: int = 0
    _doubts: list[Message] = field(default_factory=list)
    _is_cancelled: bool = False
    _stated: set[str] = field(default_factory=set)  # the labels of the header

    def convert_header(self, record: Record, number: int) -> OrderLine:
        """Convert a record outside the items. What it says holds for the items that follow."""
        if self.standard:
            values = record.list_values()
            self._stated.update(label for label, _ in values)
            self._is_cancelled |= _is_cancelled(self.standard, values)
            # The first doubt is enough, and every line of the message repeats it.
            self._doubts = self._doubts or list(_doubt_status(self.standard, values))[:1]
        return self._to_order_line(record, number, self._doubts, self._is_cancelled)

    def convert_item(self, record: Record, number: int) -> OrderLine:
        """Convert a line item, with its own doubts and those of the whole message."""
        if not self.standard:
            return self._to_order_line(record, number, (), is_struck=False)
        values = record.list_values()
        doubts = [
            *(self._doubts or self._doubt_type(self.standard)),
            *_doubt_status(self.standard, values),
            *_doubt_item(self.standard, record, values),
            *_doubt_quantity(record),
            *record.doubts,
        ]
        is_struck = self._is_cancelled or _is_cancelled(self.standard, values)
        return self._to_order_line(record, number, doubts, is_struck)

    def _doubt_type(self, standard: Standard) -> Iterator[Message]:
        missing = [labels[0] for labels in standard.required if self._stated.isdisjoint(labels)]
        if missing:
            yield msg(
                "the message has no {element}, so it is not known to be a new order",
                element=missing[0],
            )

    def _to_order_line(
        self, record: Record, number: int, doubts: Sequence[Message], is_struck: bool
    ) -> OrderLine:
        struck = ((i, Mark(struck=((0, len(cell)),))) for i, cell in enumerate(record.cells))
        return OrderLine(
            number,
            record.cells,
            labels=record.labels,
            layout="record",
            table=self.table,
            quantity=record.read_quantity(),
            marks=dict(struck) if is_struck else None,
            roles=list_roles(self.standard, record) if self.standard else (),
            doubts=tuple(doubts),
            paths=() if self.standard else record.paths,
        )


def list_roles(standard: Standard, record: Record) -> list[Role]:
    """Return the role that a standard gives to each cell of a record."""
    return [find_role(standard, path) for path in record.paths]


def parse_number(figure: str) -> Decimal | None:
    """Return a figure with a decimal point or comma as a number, or None if it is not one."""
    figure = figure.strip()
    return Decimal(figure.replace(",", ".")) if _NUMBER.fullmatch(figure) else None


def quote(text: str) -> str:
    """Return a text from the file in a form that is fit to stand in a doubt."""
    return make_printable(text[:_LONGEST_QUOTE])


def describe_sub_line(element: str) -> Message:
    """Build the doubt for a line that is a component of another."""
    return msg("{element} makes it a part of another line", element=element)


def describe_pack(element: str, value: str) -> Message:
    """Build the doubt for a line whose unit may hold several pieces."""
    return msg(
        "{element} is {value}, so one unit may be several pieces",
        element=element,
        value=quote(value),
    )


def _add_up(parts: Sequence[Quantity]) -> Decimal | None:
    """Return the sum of the quantities, or None if there is none or one is not a number."""
    numbers = [number for each in parts if (number := parse_number(each.figure)) is not None]
    return sum(numbers, Decimal()) if numbers and len(numbers) == len(parts) else None


def _is_cancelled(standard: Standard, values: Sequence[Code]) -> bool:
    return any(value in standard.cancelled.get(label, ()) for label, value in values)


def _doubt_status(standard: Standard, values: Sequence[Code]) -> Iterator[Message]:
    """Yield a doubt for each value that cancels, and then for each not known to be good."""
    others = []
    for label, value in dict.fromkeys(values):
        if value in standard.cancelled.get(label, ()):
            yield msg("{element} is {value}, which cancels it", element=label, value=value)
        elif label in standard.new_order and value not in standard.new_order[label]:
            others.append((label, value))
    for label, value in others:
        yield msg(
            "{element} is {value}, which is not known to mean a new order for pieces",
            element=label,
            value=quote(value),
        )


def _doubt_item(standard: Standard, record: Record, values: Sequence[Code]) -> Iterator[Message]:
    """Yield a doubt if the item comes in packs, is a part of another, or names another."""
    for label, value in values:
        if label in standard.pack_sizes and parse_number(value) != 1:
            yield describe_pack(label, value)
        elif label in standard.parents and value.strip("0"):
            yield describe_sub_line(label)
    if "status" in (roles := list_roles(standard, record)):
        yield msg(
            "{element} names another item, such as a substitute",
            element=quote(record.labels[roles.index("status")]),
        )


def _doubt_quantity(record: Record) -> Iterator[Message]:
    """Yield a doubt if the line has several quantities, or its deliveries do not add up."""
    if record.quantities[1:]:
        first, second = (quote(each.figure) for each in record.quantities[:2])
        yield msg("it has two quantities, {first} and {second}", first=first, second=second)
    ordered = record.quantities[:1] or next(iter(record.schedules.values()), [])
    total = _add_up(ordered)
    for name, deliveries in record.schedules.items():
        units = {each.unit for each in (*ordered, *deliveries) if each.unit}
        if total is None or _add_up(deliveries) != total or len(units) > 1:
            yield msg("the deliveries in {element} do not add up to its quantity", element=name)
