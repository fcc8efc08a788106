"""The reader of XML documents.

It knows the line items of the standards in `standards.toml`: UBL, cXML, IDoc, openTRANS and
Order-X. In any other XML, the elements that repeat are taken as the lines.
"""

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field

from railcode.messages import msg
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.readers.encodings import decode_base64_file
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.records import (
    Document,
    Quantity,
    Record,
    describe_sub_line,
    list_roles,
)
from railcode.orders.readers.standards import Standard, load_standards
from railcode.orders.readers.unreadable import UnreadableError, too_large
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, local_name, root_name
from railcode.support import limits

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
    collector = _RecordCollector()
    for _ in collector.parse_in_chunks(file.open_text()):
        yield from collector.done
        collector.done.clear()
    for name, content in collector.attached:
        yield from file.member(name, content)


@dataclass(slots=True)
class _Element:
    """An XML element, whose content is its text and its child elements in order."""

    name: str
    attributes: Attributes
    content: list["_Element | str"] = field(default_factory=list)
    is_streamed: bool = False  # it holds a standard's lines, which are emitted as they end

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
        standards = load_standards().values()
        self._by_line = {name: each for each in standards for name in each.lines}
        self._by_root = {name: each for each in standards for name in each.roots}
        self._document = Document()
        self._document_element: _Element | None = None
        # The header waits for the first line, which shows whether it follows a standard.
        self._header: list[Record] = []

    def start(self, name: str, attributes: Attributes) -> None:
        if name in self._by_line and not self._is_in_a_line():
            self._start_line(self._by_line[name])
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
        if name in self._by_line:
            parent.content.pop()
            self._emit_line(element, parent.name)
        elif element.is_streamed:
            if element is self._document_element or len(self._path) == 1:
                self._take_header()
                self._emit_header()
        elif name in self._by_root and not self._is_in_a_line():
            parent.content.pop()
            self._start_document(element)
            self._document.standard = self._by_root[name]
            self._emit_without_lines(element)
        elif len(self._path) == 1:
            self._emit_without_lines(element)

    def comment(self, text: str) -> None:
        """Keep an XML comment as a marked line, since it may be an item that was taken out."""
        if text.strip():
            line = OrderLine(
                self._lines + 1,
                [text.strip()[: limits.CELL_CHARACTERS]],
                labels=["comment"],
                layout="record",
                table=self._document.table,
                marks={0: Mark(aside="comment")},
                roles=["remark"],
            )
            self.done.append(line)

    def _detach_file(self, element: _Element) -> None:
        """Move the element's content to `attached`, if it is a file in base64."""
        text = "".join(map(str, element.content))
        name = next((v for k, v in element.attributes.items() if k.lower() == "filename"), None)
        content = decode_base64_file(text, is_announced=element.name in _ATTACHMENTS or bool(name))
        element.content = [] if content else [text]
        if content:
            self.attached.append((name or element.name, content))
            element.attributes = {}

    def _is_in_a_line(self) -> bool:
        return any(each in self._by_line for each in self.open[:-1])

    def _start_line(self, standard: Standard) -> None:
        """Put aside what stands before a line item, and note which document the item is in."""
        element = self._path[max(len(self._path) - standard.depth, 0)]
        if element is not self._document_element:
            self._start_document(element)
        self._take_header()

    def _start_document(self, element: _Element) -> None:
        for each in self._path:
            each.is_streamed = True
        self._document, self._document_element = Document(table=self._document.table + 1), element
        self._header.append(Record(codes=[("document", element.name)]))

    def _emit_line(self, element: _Element, parent: str) -> None:
        """Emit a line item. It is read as plain XML if it only has the name of a standard's."""
        standard = self._by_line[element.name]
        record = next(_to_records(element, parent, is_line=True), Record())
        roles = list_roles(standard, record)
        label = standard.lines[element.name]
        has_its_fields = label in record.labels or "item" in roles or "position" in roles
        if has_its_fields or any(each in standard.roots for each in self.open):
            self._document.standard = standard
        if self._document.standard:
            unit = record.cells[roles.index("unit")] if "unit" in roles else ""
            _add_quantities(record, label, standard.deliveries, unit)
        if self._is_in_a_line():
            record.doubts.append(describe_sub_line(element.name))
        self._emit_header()
        if record.cells:
            self._lines += 1
            self.done.append(self._document.convert_item(record, self._lines))

    def _emit_without_lines(self, element: _Element) -> None:
        """Emit a document that has no standard's line items. All of its records are numbered."""
        if self._document.standard:  # the root's own fields come last, but hold for all
            for record in (*self._header, *_to_records(element, "")):
                self._document.convert_header(record, self._lines)
            self._header = []
        for record in _to_records(element, ""):
            self._lines += 1
            self.done.append(self._document.convert_header(record, self._lines))

    def _take_header(self) -> None:
        """Move what stands outside the items from the open elements to `_header`."""
        for root in self._path[0].children:
            self._header += _to_records(root, "")
        for element, child in zip(self._path, [*self._path[1:], None], strict=True):
            element.attributes, element.content = {}, [child] if child else []
        self._elements = self._characters = 0

    def _emit_header(self) -> None:
        """Emit the waiting header. It takes no number, so that item 1 is row 1."""
        lines = [self._document.convert_header(each, self._lines + 1) for each in self._header]
        self.done += [line for line in lines if line.cells]
        self._header = []


def _add_quantities(record: Record, label: str, deliveries: str, unit: str) -> None:
    """Copy a line's quantity and those of its deliveries from the cells with these labels."""
    for index, (own_label, cell) in enumerate(zip(record.labels, record.cells, strict=True)):
        if own_label == label:
            record.quantities.append(Quantity(cell, unit))
        elif own_label == deliveries:
            has_a_unit = record.labels[index + 1 : index + 2] == ["Quantity/unitCode"]
            own_unit = record.cells[index + 1] if has_a_unit else unit
            record.add_delivery(deliveries, Quantity(cell, own_unit))


def _to_records(element: _Element, above: str, *, is_line: bool = False) -> Iterator[Record]:
    """Yield the records that are nested in an element, and then the element's own."""
    record = Record()
    yield from _gather_fields(element, above, record, is_line)
    if record.cells:
        yield record


def _gather_fields(
    element: _Element, above: str, record: Record, is_line: bool
) -> Iterator[Record]:
    """Add an element's text, attributes and children to `record`. `above` is its parent's path.

    Outside a standard's line item, children that repeat are yielded as records of their own.
    """
    label = f"{above.rpartition('/')[2]}/{element.name}".lstrip("/")
    path, children = f"{above}/{element.name}", element.children
    is_mixed = children and any(isinstance(e, str) and e.strip() for e in element.content)
    if is_mixed or not children:
        text = _all_text(element).strip()
        record.add(label, text, path, continues=element.name == _LONG_TEXT_LINE)
    for name, value in element.attributes.items():
        record.add(f"{element.name}/{name}", value, f"{path}/@{name}")
    counts = Counter(child.name for child in children)
    for child in children:
        if is_mixed:
            child = _without_text(child)  # noqa: PLW2901
        is_group = len(counts) == 1 or child.children or len(child.attributes) > 1
        if counts[child.name] > 1 and is_group and not is_line:
            yield from _to_records(child, path)
        else:
            yield from _gather_fields(child, path, record, is_line)


def _all_text(element: _Element) -> str:
    """Return all the text in an element. An empty child, such as <br/>, breaks the line."""
    return "".join(
        each if isinstance(each, str) else _all_text(each) or "\n" for each in element.content
    )


def _without_text(element: _Element) -> _Element:
    """Return a copy of the element and its children that has only their attributes."""
    return _Element(element.name, element.attributes, [*map(_without_text, element.children)])
