"""Word's .docx: paragraphs and tables, with headers, notes, comments and text boxes."""

from collections.abc import Iterator
from dataclasses import dataclass, field

from railcode.messages import msg
from railcode.orders.lines import OrderLine
from railcode.orders.readers.flow import Flow, as_aside
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.packages import Package, Picture, main_part, size_mm
from railcode.orders.readers.unreadable import damaged_if_it_fails, parse_int
from railcode.orders.readers.xml_stream import Attributes, Walker, by_local_name

_STRIKES, _HIDES = frozenset({"strike", "dstrike"}), frozenset({"vanish"})
_DELETIONS = frozenset({"del", "moveFrom"})
_CHARACTERS = {"tab": "\t", "ptab": "\t", "noBreakHyphen": "-", "sym": "\ufffd"}
_OFF = ("0", "false", "off")


def recognises(file: OrderFile) -> bool:
    return main_part(file).startswith("word/")


def read(file: OrderFile) -> Lines:
    with damaged_if_it_fails(msg("is a damaged Word document")):
        package, main = Package.within_budget(file), main_part(file)
        styles = package.walked(next(iter(package.related(main, "styles")), None), _Styles())
        body = _Story(styles)
        others = package.related(main, "header", "footer", "footnotes", "endnotes")
        stories = [(main, body), *((part, _Story(styles)) for part in others)]
        stories += [(part, _Story(styles, True)) for part in package.related(main, "comments")]
        lines = (line for part, story in stories for line in story.lines(package, part))
        for number, line in enumerate(lines, start=1):
            yield line._replace(number=number)
        yield from package.large_pictures(main, body.pictures)
        yield from package.embedded(main, file)


class _Styles(Walker):
    """The properties that each named style switches on."""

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
        found: set[str] = set()
        for _ in range(20):  # styles may be based on one another in a ring
            found |= self._own.get(style, set())
            style = self._parents.get(style, style)
        return found


@dataclass
class _Frame:
    """The main text, or a text box in it."""

    flow: Flow = field(default_factory=Flow)
    of_paragraph: set[str] = field(default_factory=set)
    of_run: set[str] = field(default_factory=set)
    is_row_deleted: bool = False
    columns: int = 0  # of a cell that is still to be started


class _Story(Walker):
    def __init__(self, styles: _Styles, is_comment: bool = False) -> None:
        super().__init__()
        self.pictures: list[Picture] = []
        self._styles, self._is_comment = styles, is_comment
        self._frames = [_Frame()]
        self._boxes: list[OrderLine] = []
        self._has_text = False
        self._size: tuple[float, float] | None = None

    def lines(self, package: Package, part: str) -> Iterator[OrderLine]:
        flow = self._frames[0].flow
        with package.open(part) as content:
            for _ in self.walk(content):
                for line in flow.taken():
                    yield as_aside(line, "comment") if self._is_comment else line
        yield from (as_aside(line, "text box") for line in self._boxes)

    def start(self, name: str, attributes: Attributes) -> None:
        frame, parent = self._frames[-1], self.open[-2] if self.open[1:] else ""
        if "Fallback" in self.open:  # the same again, for older programs
            return
        if parent.endswith("Pr"):
            self._set_property(name, by_local_name(attributes).get("val", ""), parent)
        elif name in ("p", "tbl"):
            self._start_block(name)
        elif name == "r":
            frame.of_run = set(frame.of_paragraph)
        elif name == "tc":
            frame.columns = 1
        elif name == "txbxContent":
            self._frames.append(_Frame())
        elif parent == "r" and name in ("br", "cr"):
            frame.flow.break_line()
        elif parent == "r" and name in _CHARACTERS:
            self._add(_CHARACTERS[name])
        else:
            self._note_picture(name, attributes)

    def _start_block(self, name: str) -> None:
        frame = self._frames[-1]
        if frame.columns:
            frame.flow.start_cell(frame.columns)
        frame.of_paragraph, frame.columns = set(), 0
        if name == "tbl":
            frame.flow.start_table()

    def _set_property(self, name: str, value: str, parent: str) -> None:
        frame = self._frames[-1]
        if self.open[-3:-1] == ["r", "rPr"]:
            if name == "rStyle":
                frame.of_run |= self._styles.properties(value)
            elif value in _OFF:
                frame.of_run.discard(name)
            else:
                frame.of_run.add(name)
        elif name == "pStyle" and "pPrChange" not in self.open:
            frame.of_paragraph = self._styles.properties(value)
        elif name == "gridSpan" and value.isdecimal():
            frame.columns = max(parse_int(value), 1)
        elif name == "gridBefore" and value.isdecimal() and parse_int(value):
            frame.flow.start_cell(parse_int(value))
        elif (parent, name) == ("trPr", "del"):
            frame.is_row_deleted = True

    def _note_picture(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if name == "extent":
            self._size = size_mm(given)
        elif name == "blip":
            self.pictures.append(Picture(given.get("embed", ""), self._size))
        elif name == "imagedata" and "object" not in self.open:  # not an embedded file's preview
            self.pictures.append(Picture(given.get("id", ""), None))

    def text(self, text: str) -> None:
        if self.open[-1] in ("t", "delText") and "Fallback" not in self.open:
            if not self._has_text and text.strip():
                self._has_text = True
                self.pictures[:1] = [p._replace(is_above_the_text=True) for p in self.pictures[:1]]
            self._add(text)

    def _add(self, text: str) -> None:
        frame = self._frames[-1]
        is_deleted = frame.is_row_deleted or not _DELETIONS.isdisjoint(self.open)
        is_struck = is_deleted or not _STRIKES.isdisjoint(frame.of_run)
        frame.flow.runs.add(text, struck=is_struck, hidden=bool(_HIDES & frame.of_run))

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
            self._boxes += frame.flow.taken()
        elif len(self.open) == 1:
            frame.flow.close()
