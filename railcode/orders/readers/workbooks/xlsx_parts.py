"""Parsers for the parts of an xlsx around its sheets: the sheet list, styles, text and drawings."""

import re
from typing import NamedTuple

from railcode.orders.lines import column_index
from railcode.orders.marked_columns import RANGE_NAME
from railcode.orders.readers.office_packages import OfficePackage, PlacedPicture, parse_size_mm
from railcode.orders.readers.rich_text import TextRuns
from railcode.orders.readers.unreadable import parse_int
from railcode.orders.readers.workbooks.cell_values import BUILT_IN_FORMATS, GENERAL
from railcode.orders.readers.workbooks.sheets import (
    PLAIN_STYLE,
    Annotation,
    CellStyle,
    SheetMetadata,
)
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, by_local_name

RawRuns = list[
    tuple[str, bool | None]
]  # each run, and whether it is struck; None means as its cell is

XML_TRUE = ("1", "true")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,9})")


def parse_cell_address(address: str) -> tuple[int, int]:
    """Return the row and column, from 0, of an address such as B3. A bad address gives (0, 0)."""
    match = _ADDRESS.match(address)
    return (parse_int(match[2]) - 1, column_index(match[1])) if match else (0, 0)


def to_text_runs(rich: RawRuns, is_cell_struck: bool = False) -> TextRuns:
    """Join a cell's raw runs into one text, and decode Excel's _x000A_ escapes."""
    runs = TextRuns()
    for text, is_struck in rich:
        unescaped = re.sub(r"_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text)
        runs.add(unescaped, struck=is_cell_struck if is_struck is None else is_struck)
    return runs


class SheetEntry(NamedTuple):
    """A sheet as the workbook lists it, with the id of the relationship to its part."""

    name: str
    relation: str
    is_hidden: bool


class WorkbookParser(XmlHandler):
    """Parses workbook.xml, for its sheets, its settings and the columns of an earlier check."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[SheetEntry] = []
        self.is_calculated = True
        self.counts_from_1904 = False
        self.verdicts_at: dict[int, int] = {}  # by sheet
        self._marked_sheet: int | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        """Record a sheet or a setting, or the start of the name that a marked copy defines."""
        given = by_local_name(attributes)
        self._marked_sheet = None
        if name == "sheet":
            is_hidden = given.get("state", "visible") != "visible"
            self.sheets.append(SheetEntry(given.get("name", ""), given.get("id", ""), is_hidden))
        elif name == "calcPr":
            self.is_calculated = given.get("fullCalcOnLoad") not in XML_TRUE
        elif name == "workbookPr":
            self.counts_from_1904 |= given.get("date1904") in XML_TRUE
        elif name == "definedName" and given.get("name") == RANGE_NAME:
            self._marked_sheet = parse_int(given.get("localSheetId", 0))

    def text(self, text: str) -> None:
        """Read the first verdict column from the range of that name."""
        if self._marked_sheet is not None and (found := re.search(r"!\$([A-Z]{1,3})[$:]", text)):
            self.verdicts_at[self._marked_sheet] = column_index(found[1])


class StylesParser(XmlHandler):
    """Parses styles.xml. `styles` holds those that are not plain, by the index that cells use."""

    def __init__(self) -> None:
        super().__init__()
        self.styles: dict[str, CellStyle] = {}
        self._formats = {str(number): text for number, text in BUILT_IN_FORMATS.items()}
        self._struck_fonts: set[str] = set()
        self._font_count = self._style_count = 0

    def start(self, name: str, attributes: Attributes) -> None:
        """Record a number format, a font or a cell style."""
        section = self.open[1] if self.open[1:] else ""
        if (section, name) == ("numFmts", "numFmt"):
            self._formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", GENERAL)
        elif section == "fonts" and len(self.open) == 3:
            self._font_count += 1
        elif (section, name) == ("fonts", "strike") and attributes.get("val", "1") in XML_TRUE:
            self._struck_fonts.add(str(self._font_count - 1))
        elif section == "cellXfs" and len(self.open) == 3:
            number_format = self._formats.get(attributes.get("numFmtId", ""), GENERAL)
            style = CellStyle(number_format, attributes.get("fontId", "0") in self._struck_fonts)
            if style != PLAIN_STYLE:
                self.styles[str(self._style_count)] = style
            self._style_count += 1


class RichTextParser(XmlHandler):
    """The base of the parsers for parts with formatted text. It gathers their runs in `rich`."""

    def __init__(self) -> None:
        super().__init__()
        self.rich: RawRuns = []
        self._is_struck: bool | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        """Record whether the run that starts here is struck out."""
        if name == "rPr":  # a drawing has it as an attribute
            self._is_struck = attributes.get("strike", "noStrike") != "noStrike"
        elif name == "strike":
            self._is_struck = attributes.get("val", "1") in XML_TRUE

    def end(self, name: str) -> None:
        """Forget the formatting at the end of a run."""
        if name == "r":
            self._is_struck = None

    def text(self, text: str) -> None:
        """Add a run's text to `rich`. Phonetic guides are left out."""
        if self.open[-1] == "t" and "rPh" not in self.open:
            self.rich.append((text, self._is_struck))


class SharedStringsParser(RichTextParser):
    """Parses sharedStrings.xml. `found` holds the strings with formatted runs, by their index."""

    def __init__(self) -> None:
        super().__init__()
        self.found: dict[int, RawRuns] = {}
        self._count = 0

    def end(self, name: str) -> None:
        """Store a string that has ended, if any of its runs has its own formatting."""
        super().end(name)
        if name == "si":
            if any(is_struck is not None for _, is_struck in self.rich):
                self.found[self._count] = self.rich
            self._count, self.rich = self._count + 1, []


class _CommentsParser(RichTextParser):
    """Parses a sheet's notes or threaded comments into annotations."""

    def __init__(self, annotations: list[Annotation]) -> None:
        super().__init__()
        self._annotations, self._place = annotations, (0, 0)

    def start(self, name: str, attributes: Attributes) -> None:
        super().start(name, attributes)
        if name in ("comment", "threadedComment"):
            self._place, self.rich = parse_cell_address(attributes.get("ref", "")), []

    def text(self, text: str) -> None:
        super().text(text)
        if self.open[-2:] == ["threadedComment", "text"]:
            self.rich.append((text, None))

    def end(self, name: str) -> None:
        super().end(name)
        if name in ("comment", "threadedComment"):
            self._annotations.append(Annotation(*self._place, to_text_runs(self.rich), "comment"))


class _DrawingParser(RichTextParser):
    """Parses a sheet's drawing, for its text boxes and pictures."""

    def __init__(self, annotations: list[Annotation], first_row: int) -> None:
        super().__init__()
        self.pictures: list[PlacedPicture] = []
        self._first_row = first_row
        self._annotations, self._anchor = annotations, {"row": 0, "col": 0}

    def start(self, name: str, attributes: Attributes) -> None:
        super().start(name, attributes)
        if name == "blip":
            relation = by_local_name(attributes).get("embed", "")
            self.pictures.append(
                PlacedPicture(relation, None, self._anchor["row"] < self._first_row)
            )
        elif name == "ext" and "pic" in self.open and "xfrm" in self.open and self.pictures:
            self.pictures[-1] = self.pictures[-1]._replace(size_mm=parse_size_mm(attributes))

    def text(self, text: str) -> None:
        super().text(text)
        if self.open[-2:-1] == ["from"] and text.isdecimal():
            self._anchor[self.open[-1]] = parse_int(text)

    def end(self, name: str) -> None:
        super().end(name)
        if name in ("p", "br"):
            self.rich.append(("\n", None))
        elif name == "txBody":
            runs, self.rich = to_text_runs(self.rich).stripped(), []
            if "Fallback" not in self.open:
                self._annotations.append(
                    Annotation(self._anchor["row"], self._anchor["col"], runs, "text box")
                )


def collect_comments(package: OfficePackage, part: str, metadata: SheetMetadata) -> None:
    """Add a sheet's comments to its metadata.

    Excel saves a threaded comment once more as a note, for older programs. That copy is dropped.
    """
    threads: list[Annotation] = []
    notes: list[Annotation] = []
    for kind, found in (("threadedComment", threads), ("comments", notes)):
        for each in package.related(part, kind):
            package.parse_part(each, _CommentsParser(found))
    places = {(each.row, each.column) for each in threads}
    metadata.annotations += [
        *threads,
        *(each for each in notes if (each.row, each.column) not in places),
    ]


def collect_drawings(
    package: OfficePackage, part: str, metadata: SheetMetadata, first_row: int = 0
) -> None:
    """Add a sheet's text boxes to its metadata, and report its large pictures as unread.

    `first_row` is the first row with a value. A picture above it may be a letterhead.
    """
    for each in package.related(part, "drawing"):
        drawing = package.parse_part(each, _DrawingParser(metadata.annotations, first_row))
        metadata.unread += package.large_pictures(each, drawing.pictures)
