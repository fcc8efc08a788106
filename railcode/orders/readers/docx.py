"""The reader of Word's .docx: paragraphs, tables, headers, notes, comments and text boxes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.office_packages import (
    OfficePackage,
    PlacedPicture,
    main_part,
    parse_size_mm,
)
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.rich_text import DocumentFlow, mark_as_annotation
from railcode.orders.readers.unreadable import damaged_if_it_fails, parse_int
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, by_local_name

_STRIKES, _HIDES = frozenset({"strike", "dstrike"}), frozenset({"vanish"})
_DELETIONS = frozenset({"del", "moveFrom"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-", "sym": "\ufffd"}
_OFF = ("0", "false", "off")
_MOST_BASE_STYLES = 20  # styles may be based on one another in a loop


def recognises(file: OrderFile) -> bool:
    """Return whether the file is an Office package whose main part is a Word document."""
    return main_part(file).startswith("word/")


def read(file: OrderFile) -> Lines:
    """Yield the lines of the body, headers, notes and comments, then those of embedded files."""
    with damaged_if_it_fails(msg("is a damaged Word document")):
        package, main = OfficePackage.within_budget(file), main_part(file)
        styles = package.parse_part(next(iter(package.related(main, "styles")), None), _Styles())
        body = _TextPartParser(styles)
        others = package.related(main, "header", "footer", "footnotes", "endnotes")
        parsers = [(main, body), *((part, _TextPartParser(styles)) for part in others)]
        parsers += [
            (part, _TextPartParser(styles, True)) for part in package.related(main, "comments")
        ]
        lines = (line for part, parser in parsers for line in parser.read_part(package, part))
        for number, line in enumerate(lines, start=1):
            yield line._replace(number=number)
        yield from package.large_pictures(main, body.pictures)
        yield from package.read_embedded(main, file)


class _Styles(XmlHandler):
    """Parses styles.xml, for the named styles that strike out or hide text."""

    def __init__(self) -> None:
        super().__init__()
        self._own: dict[str, set[str]] = {}
        self._parents: dict[str, str] = {}
        self._id = ""

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if name == "style":
            self._id = given.get("styleId", "")
        elif name == "basedOn":
            self._parents[self._id] = given.get("val", "")
        elif name in _STRIKES | _HIDES and given.get("val") not in _OFF:
            self._own.setdefault(self._id, set()).add(name)

    def properties(self, style: str) -> set[str]:
        """Return the properties that a style switches on, with those that it inherits."""
        found: set[str] = set()
        for _ in range(_MOST_BASE_STYLES):
            found |= self._own.get(style, set())
            style = self._parents.get(style, style)
        return found


@dataclass
class _Frame:
    """The state of the main text, or of a text box in it, while it is parsed."""

    flow: DocumentFlow = field(default_factory=DocumentFlow)
    paragraph_properties: set[str] = field(default_factory=set)
    run_properties: set[str] = field(default_factory=set)
    is_row_deleted: bool = False
    columns: int = 0  # the span of a cell that has not been started yet


class _TextPartParser(XmlHandler):
    """Parses one part of a Word document that holds text, such as the body or a header."""

    def __init__(self, styles: _Styles, is_comment: bool = False) -> None:
        super().__init__()
        self.pictures: list[PlacedPicture] = []
        self._styles, self._is_comment = styles, is_comment
        self._frames = [_Frame()]
        self._boxes: list[OrderLine] = []
        self._has_text = False
        self._size: tuple[float, float] | None = None

    def read_part(self, package: OfficePackage, part: str) -> Iterator[OrderLine]:
        """Yield the order lines of the part. Those of its text boxes come last."""
        flow = self._frames[0].flow
        with package.open(part) as content:
            for _ in self.parse_in_chunks(content):
                for line in flow.take_lines():
                    yield mark_as_annotation(line, "comment") if self._is_comment else line
        yield from (mark_as_annotation(line, "text box") for line in self._boxes)

    def start(self, name: str, attributes: Attributes) -> None:
        frame, parent = self._frames[-1], self.open[-2] if self.open[1:] else ""
        if "Fallback" in self.open:  # a second copy of the content, for older programs
            return
        if parent.endswith("Pr"):
            self._set_property(name, by_local_name(attributes).get("val", ""), parent)
        elif name in ("p", "tbl"):
            self._start_block(name)
        elif name == "r":
            frame.run_properties = set(frame.paragraph_properties)
        elif name == "tc":
            frame.columns = 1
        elif name == "txbxContent":
            self._frames.append(_Frame())
        elif parent == "r" and name in ("br", "cr"):
            frame.flow.break_line()
        elif parent == "r" and name in _CHARACTERS:
            self._add_text(_CHARACTERS[name])
        else:
            self._record_picture(name, attributes)

    def _start_block(self, name: str) -> None:
        frame = self._frames[-1]
        if frame.columns:
            frame.flow.start_cell(frame.columns)
        frame.paragraph_properties, frame.columns = set(), 0
        if name == "tbl":
            frame.flow.start_table()

    def _set_property(self, name: str, value: str, parent: str) -> None:
        """Apply one formatting property to the current run, paragraph, cell or row."""
        frame = self._frames[-1]
        if self.open[-3:-1] == ["r", "rPr"]:
            if name == "rStyle":
                frame.run_properties |= self._styles.properties(value)
            elif value in _OFF:
                frame.run_properties.discard(name)
            else:
                frame.run_properties.add(name)
        elif name == "pStyle" and "pPrChange" not in self.open:
            frame.paragraph_properties = self._styles.properties(value)
        elif name == "gridSpan" and value.isdecimal():
            frame.columns = max(parse_int(value), 1)
        elif name == "gridBefore" and value.isdecimal() and parse_int(value):
            frame.flow.start_cell(parse_int(value))
        elif (parent, name) == ("trPr", "del"):
            frame.is_row_deleted = True

    def _record_picture(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if name == "extent":
            self._size = parse_size_mm(given)
        elif name == "blip":
            self.pictures.append(PlacedPicture(given.get("embed", ""), self._size))
        elif name == "imagedata" and "object" not in self.open:  # not an embedded file's preview
            self.pictures.append(PlacedPicture(given.get("id", ""), None))

    def text(self, text: str) -> None:
        if self.open[-1] in ("t", "delText") and "Fallback" not in self.open:
            if not self._has_text and text.strip():
                self._has_text = True
                self.pictures[:1] = [p._replace(is_above_the_text=True) for p in self.pictures[:1]]
            self._add_text(text)

    def _add_text(self, text: str) -> None:
        frame = self._frames[-1]
        is_deleted = frame.is_row_deleted or not _DELETIONS.isdisjoint(self.open)
        is_struck = is_deleted or not _STRIKES.isdisjoint(frame.run_properties)
        frame.flow.runs.add(text, struck=is_struck, hidden=bool(_HIDES & frame.run_properties))

    def end(self, name: str) -> None:
        frame = self._frames[-1]
        if "Fallback" in self.open:
            return
        if name == "p":
            frame.flow.break_line()
        elif name == "tr":
            frame.flow.end_row()
            frame.is_row_deleted = False
        elif name == "tbl":
            frame.flow.end_table()
        elif name == "txbxContent" and self._frames[1:]:
            self._frames.pop().flow.close()
            self._boxes += frame.flow.take_lines()
        elif len(self.open) == 1:
            frame.flow.close()
