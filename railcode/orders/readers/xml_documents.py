"""The reader of XML documents.

It knows the line items of UBL, cXML, IDoc, openTRANS and Order-X, with their quantities. In any
other XML, the elements that repeat are taken as the lines.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from railcode.messages import msg
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.readers.encodings import decode_base64_file
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.records import Record
from railcode.orders.readers.unreadable import UnreadableError, too_large
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, local_name, root_name
from railcode.support import limits

# Each standard's element for a line, and the label under which the line has its quantity.
_QUANTITY_OF = {
    "OrderLine": "LineItem/Quantity",
    "QuotationLine": "LineItem/Quantity",
    "RequestForQuotationLine": "LineItem/Quantity",
    "SubLineItem": "SubLineItem/Quantity",
    "InvoiceLine": "InvoiceLine/InvoicedQuantity",
    "SubInvoiceLine": "SubInvoiceLine/InvoicedQuantity",
    "CreditNoteLine": "CreditNoteLine/CreditedQuantity",
    "DespatchLine": "DespatchLine/DeliveredQuantity",
    "CatalogueLine": "",
    "ItemOut": "ItemOut/quantity",
    "ItemIn": "ItemIn/quantity",
    "E1EDP01": "E1EDP01/MENGE",
    "ORDER_ITEM": "ORDER_ITEM/QUANTITY",
    "RFQ_ITEM": "RFQ_ITEM/QUANTITY",
    "IncludedSupplyChainTradeLineItem": "SpecifiedLineTradeDelivery/RequestedQuantity",
}
_UNIT_LABELS = (
    "E1EDP01/MENEE",
    "ItemDetail/UnitOfMeasure",
    "ORDER_ITEM/ORDER_UNIT",
    "RFQ_ITEM/ORDER_UNIT",
)
_ATTACHMENTS = frozenset({"EmbeddedDocumentBinaryObject", "AttachmentBinaryObject", "MIME_DATA"})
_TECHNICAL_ATTRIBUTE = re.compile(r"xmlns\b|xsi:|xml:|SEGMENT$|BEGIN$")
_LONG_TEXT_LINE = "TDLINE"  # an IDoc's long text, cut into lines


def recognises(file: OrderFile) -> bool:
    """Return whether the text is XML.

    Plain text may start with a word in angle brackets, so without a declaration an element must
    also end.
    """
    opening = file.opening
    is_markup = root_name(opening) and re.search(r"</[^\W\d]|/>", opening)
    return opening.startswith("<?xml") or bool(is_markup)


def read(file: OrderFile) -> Lines:
    """Yield a record for each line item and for what is around them, then any attached files."""
    document = _RecordCollector()
    for _ in document.parse_in_chunks(file.open_text()):
        yield from document.done
        document.done.clear()
    for name, content in document.attached:
        yield from file.member(name, content)


@dataclass(slots=True)
class _Element:
    """An XML element, whose content is its text and its child elements in order."""

    name: str
    attributes: Attributes
    content: list["_Element | str"] = field(default_factory=list)

    @property
    def children(self) -> list["_Element"]:
        return [each for each in self.content if isinstance(each, _Element)]


class _RecordCollector(XmlHandler):
    """Turns elements into order lines. It holds only the elements that are not yet lines."""

    def __init__(self) -> None:
        super().__init__()
        self.done: list[OrderLine] = []
        self.attached: list[tuple[str, bytes]] = []
        self._path = [_Element("", {})]
        self._lines = self._elements = self._characters = 0

    def start(self, name: str, attributes: Attributes) -> None:
        if name in _QUANTITY_OF and not any(each in _QUANTITY_OF for each in self.open[:-1]):
            self._emit_header()
        self._elements += 1
        if self._elements > limits.XML_ELEMENTS:
            message = msg("is past the limit of {limit:,} XML elements", limit=limits.XML_ELEMENTS)
            raise UnreadableError("limit", message)
        given = {
            local_name(k): v
            for k, v in attributes.items()
            if v and not _TECHNICAL_ATTRIBUTE.match(k)
        }
        self._path.append(_Element(name, given))
        self._path[-2].content.append(self._path[-1])

    def text(self, text: str) -> None:
        self._characters += len(text)
        if self._characters > limits.UNPACKED_BYTES:
            raise too_large()
        self._path[-1].content.append(text)

    def end(self, name: str) -> None:
        element, parent = self._path.pop(), self._path[-1]
        if not element.children:
            self._detach_file(element)
        if name in _QUANTITY_OF and not any(each.name == name for each in element.children):
            parent.content.pop()
            self._emit_items(_to_records(element, parent.name, is_line=True), _QUANTITY_OF[name])
        elif len(self._path) == 1 and self._lines:
            self._emit_header()
        elif len(self._path) == 1:
            self._emit_items(_to_records(element, "", is_line=False))

    def comment(self, text: str) -> None:
        """Keep an XML comment as a marked line, since it may be an item that was taken out."""
        if text.strip():
            record = Record(["comment"], [text.strip()[: limits.CELL_CHARACTERS]])
            line = record.to_order_line(self._lines + 1)
            self.done.append(line._replace(marks={0: Mark(aside="comment")}))

    def _detach_file(self, element: _Element) -> None:
        """Move the element's content to `attached`, if it is a file in base64."""
        text = "".join(map(str, element.content))
        name = next((v for k, v in element.attributes.items() if k.lower() == "filename"), None)
        content = decode_base64_file(text, is_announced=element.name in _ATTACHMENTS or bool(name))
        element.content = [] if content else [text]
        if content:
            self.attached.append((name or element.name, content))
            element.attributes = {}

    def _emit_items(self, records: Iterator[Record], quantity_label: str = "") -> None:
        """Emit the records as numbered line items, with their quantity and unit."""
        for record in records:
            self._lines += 1
            record.quantity = record.cell(quantity_label)
            own_unit = f"{quantity_label.rpartition('/')[2]}/unitCode"
            if record.quantity:
                record.unit = next(filter(None, map(record.cell, (own_unit, *_UNIT_LABELS))), None)
            record.is_deleted = record.cell("E1EDP01/ACTION") == "003"
            self.done.append(record.to_order_line(self._lines))

    def _emit_header(self) -> None:
        """Emit what stands outside the items. It takes no number, so that item 1 is row 1."""
        for root in self._path[0].children:
            self.done += [
                each.to_order_line(self._lines + 1) for each in _to_records(root, "", is_line=False)
            ]
        for element, child in zip(self._path, [*self._path[1:], None], strict=True):
            element.attributes, element.content = {}, [child] if child else []
        self._elements = self._characters = 0


def _to_records(element: _Element, parent: str, *, is_line: bool) -> Iterator[Record]:
    """Yield the records that are nested in an element, and then the element's own."""
    record = Record()
    yield from _gather_fields(element, parent, record, is_line)
    if record.cells:
        yield record


def _gather_fields(
    element: _Element, parent: str, record: Record, is_line: bool
) -> Iterator[Record]:
    """Add an element's text, attributes and children to `record`.

    Outside a standard's line item, children that repeat are yielded as records of their own.
    """
    label, children = f"{parent}/{element.name}".lstrip("/"), element.children
    is_mixed = children and any(isinstance(e, str) and e.strip() for e in element.content)
    if is_mixed or not children:
        record.add(label, _all_text(element).strip(), continues=element.name == _LONG_TEXT_LINE)
    for name, value in element.attributes.items():
        record.add(f"{element.name}/{name}", value)
    counts = Counter(child.name for child in children)
    for child in children:
        if is_mixed:
            child = _without_text(child)  # noqa: PLW2901
        is_group = len(counts) == 1 or child.children or len(child.attributes) > 1
        if counts[child.name] > 1 and is_group and not is_line:
            yield from _to_records(child, element.name, is_line=False)
        else:
            yield from _gather_fields(child, element.name, record, is_line)


def _all_text(element: _Element) -> str:
    """Return all the text in an element. An empty child, such as <br/>, breaks the line."""
    return "".join(
        each if isinstance(each, str) else _all_text(each) or "\n" for each in element.content
    )


def _without_text(element: _Element) -> _Element:
    """Return a copy of the element and its children that has only their attributes."""
    return _Element(element.name, element.attributes, [*map(_without_text, element.children)])
