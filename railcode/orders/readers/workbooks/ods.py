"""The reader of OpenDocument spreadsheets (.ods)."""

import posixpath
import re
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import product

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import Unread
from railcode.orders.readers.office_packages import OfficePackage
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import is_logo_sized, unread_picture
from railcode.orders.readers.rich_text import TextRuns
from railcode.orders.readers.unreadable import (
    DamagedError,
    damaged_if_it_fails,
    encrypted,
    parse_int,
)
from railcode.orders.readers.workbooks.cell_values import adds_part_number_text
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED_WORKBOOK,
    Annotation,
    AnnotationKind,
    CellStyle,
    SheetMetadata,
    SheetRow,
    check_sheet_size,
    open_with_calamine,
    read_calamine_rows,
    to_sheet_lines,
)
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, by_local_name
from railcode.support import limits

_CONTENT, _MANIFEST = "content.xml", "META-INF/manifest.xml"
_CELLS = ("table-cell", "covered-table-cell")
_SHAPES = ("annotation", "frame", "custom-shape", "rect", "ellipse", "caption")
_BLANKS = {"s": " ", "tab": "\t", "line-break": "\n"}
_DURATION = re.compile(r"PT([0-9]{1,7})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")
_MM_PER_UNIT = {"mm": 1, "cm": 10, "in": MM_PER_INCH, "pt": MM_PER_INCH / 72}


def recognises(file: OrderFile) -> bool:
    """Return whether the file is a zip archive with OpenDocument content."""
    if file.archive is None or not (package := OfficePackage(file.archive)).has(_CONTENT):
        return False
    if package.has("mimetype"):
        return True
    with damaged_if_it_fails(DAMAGED_WORKBOOK), package.open(_CONTENT) as content:
        return bool(re.search(rb"<(?:office|table):", content.read(1000)))


def read(file: OrderFile) -> Lines:
    """Yield the lines of each sheet, and then those of the embedded files."""
    with damaged_if_it_fails(DAMAGED_WORKBOOK):
        package = OfficePackage.within_budget(file)
        if package.has(_MANIFEST) and b"encryption-data" in package.content(_MANIFEST):
            raise encrypted()
        content = package.parse_part(_CONTENT, package.parse_part("styles.xml", _ContentParser()))
        values = open_with_calamine(file.rewind())
        for metadata in content.sheets_metadata:
            yield from to_sheet_lines(
                metadata, map(_parse_durations, read_calamine_rows(values, metadata.name))
            )
        for name in content.objects:
            inner = f"{name}/{_CONTENT}"
            if package.has(name):
                yield from file.member(name, package.content(name))
            elif not (package.has(inner) and b"<office:chart" in package.content(inner)):
                yield Unread(
                    name, "unknown-format", msg("is an embedded object of an unknown kind")
                )


def _parse_durations(row: SheetRow) -> SheetRow:
    """Convert a row's durations of a day or more, which calamine gives as ISO 8601 text."""
    index, values = row
    found = (type(value) is str and _DURATION.fullmatch(value) for value in values)
    return index, [
        timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
        if match
        else value
        for value, match in zip(values, found, strict=True)
    ]


@dataclass
class _OpenText:
    """The text of a cell, or of a comment or shape in it, while it is parsed."""

    attributes: Attributes
    strikes: list[bool]  # of it and of each span that is open
    runs: TextRuns = field(default_factory=TextRuns)


class _ContentParser(XmlHandler):
    """Parses styles.xml and content.xml, for each sheet's metadata and the embedded objects."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets_metadata: list[SheetMetadata] = []
        self.objects: list[str] = []
        self._style = ""
        self._strikes: dict[str, bool] = {}  # by style
        self._hiding_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._texts: list[_OpenText] = []
        self._column = self._width = self._area = self._earlier_area = self._characters = 0
        self._rows = range(0)
        self._row_attributes: Attributes = {}

    @property
    def _metadata(self) -> SheetMetadata:
        if not self.sheets_metadata:  # a row or a cell outside any sheet
            raise DamagedError
        return self.sheets_metadata[-1]

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if name in _CELLS or name in _SHAPES:
            style = given.get("style-name") or (self._default_style() if name in _CELLS else "")
            self._texts.append(_OpenText(given, [self._strikes.get(style, False)]))
        elif self._texts:
            self._start_in_text(name, given, self._texts[-1])
        elif name.startswith("table") and name != "table-properties":
            self._start_in_table(name, given)
        elif name == "style":
            self._style = given.get("name", "")
            self._strikes[self._style] = self._strikes.get(
                given.get("parent-style-name", ""), False
            )
        elif line := given.get("text-line-through-style") or given.get("text-line-through-type"):
            self._strikes[self._style] = line != "none"
        elif given.get("display") == "false":
            self._hiding_styles.add(self._style)

    def _default_style(self) -> str:
        of_column = self._column_styles[self._column : self._column + 1]
        return self._row_attributes.get("default-cell-style-name") or "".join(of_column)

    def _start_in_table(self, name: str, given: Attributes) -> None:
        if name == "table":
            is_hidden = given.get("style-name") in self._hiding_styles
            self.sheets_metadata.append(SheetMetadata(given.get("name", ""), is_hidden))
            self._earlier_area += self._area
            self._rows, self._column_styles = range(0), []
            self._column = self._width = self._area = 0
        elif name == "table-column":
            first, count = len(self._column_styles), _repeat_count(given, "columns")
            count = min(count, limits.COLUMNS - first)
            self._column_styles += [given.get("default-cell-style-name", "")] * count
            if given.get("visibility", "visible") != "visible":
                self._metadata.hide_columns(first, first + count - 1)
        elif name == "table-row":
            self._rows = range(self._rows.stop, self._rows.stop + _repeat_count(given, "rows"))
            self._column, self._row_attributes = 0, given

    def _start_in_text(self, name: str, given: Attributes, text: _OpenText) -> None:
        if name in ("p", "span"):
            text.runs.add("\n" if name == "p" and text.runs.length else "")
            text.strikes.append(
                text.strikes[-1] or self._strikes.get(given.get("style-name", ""), False)
            )
        elif name in _BLANKS:
            text.runs.add(
                _BLANKS[name] * min(parse_int(given.get("c", 1)), limits.LINE_CHARACTERS + 1)
            )
        elif name in ("object", "object-ole"):
            self.objects.append(posixpath.normpath(given.get("href", "")))
        elif name == "image" and "ObjectReplacements" not in given.get("href", ""):
            size = (_parse_length_mm(text.attributes.get(side, "")) for side in ("width", "height"))
            if not is_logo_sized(*size):
                self._metadata.unread.append(
                    unread_picture(posixpath.basename(given.get("href", "")))
                )

    def text(self, text: str) -> None:
        if self._texts and self._texts[-1].strikes[1:]:
            self._texts[-1].runs.add(text, struck=self._texts[-1].strikes[-1])

    def end(self, name: str) -> None:
        if name in _CELLS:
            self._end_cell(self._texts.pop())
        elif name in _SHAPES:
            runs = self._texts.pop().runs
            if self.sheets_metadata:
                kind: AnnotationKind = "comment" if name == "annotation" else "text box"
                self._metadata.annotations.append(
                    Annotation(self._rows.start, self._column, runs, kind)
                )
        elif name in ("p", "span") and self._texts:
            self._texts[-1].strikes.pop()

    def _end_cell(self, cell: _OpenText) -> None:
        """Record a cell's style or unsaved formula, wherever the cell is repeated."""
        given, runs = cell.attributes, cell.runs
        columns = range(self._column, self._column + _repeat_count(given, "columns"))
        self._column = columns.stop
        has_value = runs.length or any(key.endswith(("value", "value-type")) for key in given)
        if not (has_value or "formula" in given) or "tracked-changes" in self.open:
            return
        self._width = max(self._width, columns.stop)
        self._area = self._rows.stop * self._width
        self._characters += (
            (runs.length + len(given.get("string-value", ""))) * len(self._rows) * len(columns)
        )
        check_sheet_size(self._earlier_area + self._area, 0, self._characters)
        metadata, style = self._metadata, _cell_style(cell)
        if self._row_attributes.get("visibility", "visible") != "visible":
            metadata.hidden_rows.update(self._rows)
        for row, column in product(self._rows, columns) if style or not has_value else ():
            if style:
                metadata.styles[row][column] = style
            else:
                metadata.add_unsaved_formula(row, column)


def _cell_style(cell: _OpenText) -> CellStyle | None:
    """Return how a cell is shown, or None if its value says it all.

    An ods file also holds each value as it is shown, so the number formats need not be read.
    """
    text, value = cell.runs.text, cell.attributes.get("value", "")
    if adds_part_number_text(text, value):
        return CellStyle(runs=cell.runs, is_from_format=True)
    if value and text.startswith("0") and text[1:].isdigit():
        return CellStyle("0" * len(text), bool(cell.runs.struck))
    if value or "date-value" in cell.attributes or "time-value" in cell.attributes:
        return CellStyle(is_struck=True) if cell.runs.struck else None
    # Calamine gives nothing for an error, or for text with no type.
    is_untyped = text and cell.attributes.get("value-type", "error") == "error"
    return CellStyle(runs=cell.runs) if cell.runs.struck or is_untyped else None


def _repeat_count(given: Attributes, what: str) -> int:
    """Return how many "rows" or "columns" an element stands for."""
    return max(parse_int(given.get(f"number-{what}-repeated", 1)), 1)


def _parse_length_mm(length: str) -> float:
    """Convert a length such as 2.5cm to millimetres. An unknown unit gives 0."""
    number, unit = length[:-2], length[-2:]
    try:
        return float(number) * _MM_PER_UNIT[unit] if unit in _MM_PER_UNIT else 0
    except ValueError as error:
        raise DamagedError from error
