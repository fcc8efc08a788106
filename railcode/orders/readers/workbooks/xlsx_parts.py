"""The parts of an xlsx around its sheets: the list of sheets, styles, rich text and drawings."""

import re
from typing import NamedTuple

from railcode.orders.lines import column_index
from railcode.orders.marked_columns import RANGE_NAME
from railcode.orders.readers.packages import Package, Picture, size_mm
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import parse_int
from railcode.orders.readers.workbooks.number_formats import BUILT_IN, GENERAL
from railcode.orders.readers.workbooks.sheets import PLAIN, Aside, Look, Survey
from railcode.orders.readers.xml_stream import Attributes, Walker, by_local_name

RichText = list[tuple[str, bool | None]]  # each run, and whether it is struck; None is as its cell

TRUE = ("1", "true")
_ADDRESS = re.compile(r"\$?([A-Za-z]{1,3})\$?([0-9]{1,9})")


def place_of(address: str) -> tuple[int, int]:
    """Row and column from 0. That of A1, if it is no address."""
    match = _ADDRESS.match(address)
    return (parse_int(match[2]) - 1, column_index(match[1])) if match else (0, 0)


def runs_of(rich: RichText, is_cell_struck: bool = False) -> Runs:
    runs = Runs()
    for text, is_struck in rich:
        unescaped = re.sub(r"_x(00[0-9A-F]{2})_", lambda match: chr(int(match[1], 16)), text)
        runs.add(unescaped, struck=is_cell_struck if is_struck is None else is_struck)
    return runs


class SheetEntry(NamedTuple):
    name: str
    relation: str
    is_hidden: bool


class Book(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[SheetEntry] = []
        self.is_calculated = True
        self.counts_from_1904 = False
        self.verdicts_at: dict[int, int] = {}  # by sheet
        self._marked_sheet: int | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        self._marked_sheet = None
        if name == "sheet":
            is_hidden = given.get("state", "visible") != "visible"
            self.sheets.append(SheetEntry(given.get("name", ""), given.get("id", ""), is_hidden))
        elif name == "calcPr":
            self.is_calculated = given.get("fullCalcOnLoad") not in TRUE
        elif name == "workbookPr":
            self.counts_from_1904 |= given.get("date1904") in TRUE
        elif name == "definedName" and given.get("name") == RANGE_NAME:
            self._marked_sheet = parse_int(given.get("localSheetId", 0))

    def text(self, text: str) -> None:
        if self._marked_sheet is not None and (found := re.search(r"!\$([A-Z]{1,3})[$:]", text)):
            self.verdicts_at[self._marked_sheet] = column_index(found[1])


class Styles(Walker):
    """`looks` holds those that are not plain, under the number by which cells name them."""

    def __init__(self) -> None:
        super().__init__()
        self.looks: dict[str, Look] = {}
        self._formats = {str(number): text for number, text in BUILT_IN.items()}
        self._struck_fonts: set[str] = set()
        self._fonts = self._styles = 0

    def start(self, name: str, attributes: Attributes) -> None:
        section = self.open[1] if self.open[1:] else ""
        if (section, name) == ("numFmts", "numFmt"):
            self._formats[attributes.get("numFmtId", "")] = attributes.get("formatCode", GENERAL)
        elif section == "fonts" and len(self.open) == 3:
            self._fonts += 1
        elif (section, name) == ("fonts", "strike") and attributes.get("val", "1") in TRUE:
            self._struck_fonts.add(str(self._fonts - 1))
        elif section == "cellXfs" and len(self.open) == 3:
            number_format = self._formats.get(attributes.get("numFmtId", ""), GENERAL)
            look = Look(number_format, attributes.get("fontId", "0") in self._struck_fonts)
            if look != PLAIN:
                self.looks[str(self._styles)] = look
            self._styles += 1


class RichTexts(Walker):
    """Gathers `rich` from the runs that it meets."""

    def __init__(self) -> None:
        super().__init__()
        self.rich: RichText = []
        self._is_struck: bool | None = None

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "rPr":  # a drawing has it as an attribute
            self._is_struck = attributes.get("strike", "noStrike") != "noStrike"
        elif name == "strike":
            self._is_struck = attributes.get("val", "1") in TRUE

    def end(self, name: str) -> None:
        if name == "r":
            self._is_struck = None

    def text(self, text: str) -> None:
        if self.open[-1] == "t" and "rPh" not in self.open:
            self.rich.append((text, self._is_struck))


class SharedStrings(RichTexts):
    def __init__(self) -> None:
        super().__init__()
        self.found: dict[int, RichText] = {}
        self._count = 0

    def end(self, name: str) -> None:
        super().end(name)
        if name == "si":
            if any(is_struck is not None for _, is_struck in self.rich):
                self.found[self._count] = self.rich
            self._count, self.rich = self._count + 1, []


class _Comments(RichTexts):
    def __init__(self, asides: list[Aside]) -> None:
        super().__init__()
        self._asides, self._place = asides, (0, 0)

    def start(self, name: str, attributes: Attributes) -> None:
        super().start(name, attributes)
        if name in ("comment", "threadedComment"):
            self._place, self.rich = place_of(attributes.get("ref", "")), []

    def text(self, text: str) -> None:
        super().text(text)
        if self.open[-2:] == ["threadedComment", "text"]:
            self.rich.append((text, None))

    def end(self, name: str) -> None:
        super().end(name)
        if name in ("comment", "threadedComment"):
            self._asides.append(Aside(*self._place, runs_of(self.rich), "comment"))


class _Drawing(RichTexts):
    def __init__(self, asides: list[Aside], first_row: int) -> None:
        super().__init__()
        self.pictures: list[Picture] = []
        self._first_row = first_row
        self._asides, self._anchor = asides, {"row": 0, "col": 0}

    def start(self, name: str, attributes: Attributes) -> None:
        super().start(name, attributes)
        if name == "blip":
            relation = by_local_name(attributes).get("embed", "")
            self.pictures.append(Picture(relation, None, self._anchor["row"] < self._first_row))
        elif name == "ext" and "pic" in self.open and "xfrm" in self.open and self.pictures:
            self.pictures[-1] = self.pictures[-1]._replace(size_mm=size_mm(attributes))

    def text(self, text: str) -> None:
        super().text(text)
        if self.open[-2:-1] == ["from"] and text.isdecimal():
            self._anchor[self.open[-1]] = parse_int(text)

    def end(self, name: str) -> None:
        super().end(name)
        if name in ("p", "br"):
            self.rich.append(("\n", None))
        elif name == "txBody":
            runs, self.rich = runs_of(self.rich).stripped(), []
            if "Fallback" not in self.open:
                self._asides.append(
                    Aside(self._anchor["row"], self._anchor["col"], runs, "text box")
                )


def survey_comments(package: Package, part: str, survey: Survey) -> None:
    """A threaded comment is saved once more as a note, for older programs."""
    threads: list[Aside] = []
    notes: list[Aside] = []
    for kind, found in (("threadedComment", threads), ("comments", notes)):
        for each in package.related(part, kind):
            package.walked(each, _Comments(found))
    places = {(each.row, each.column) for each in threads}
    survey.asides += [*threads, *(each for each in notes if (each.row, each.column) not in places)]


def survey_drawings(package: Package, part: str, survey: Survey, first_row: int = 0) -> None:
    """`first_row` is the first that holds anything."""
    for each in package.related(part, "drawing"):
        drawing = package.walked(each, _Drawing(survey.asides, first_row))
        survey.unread += package.large_pictures(each, drawing.pictures)
