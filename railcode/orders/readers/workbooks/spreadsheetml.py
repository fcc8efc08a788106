"""The reader of Excel's XML of 2003 (SpreadsheetML), which ERPs still export as ".xls"."""

import datetime
from contextlib import suppress
from typing import Any

from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.rich_text import TextRuns
from railcode.orders.readers.unreadable import (
    DamagedError,
    damaged_if_it_fails,
    parse_int,
    too_wide,
)
from railcode.orders.readers.workbooks.cell_values import GENERAL, is_placeholder_zero
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED_WORKBOOK,
    PLAIN_STYLE,
    Annotation,
    CellStyle,
    SheetMetadata,
    to_sheet_lines,
)
from railcode.orders.readers.xml_stream import Attributes, XmlHandler, by_local_name, root_name
from railcode.support import limits

_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "#,##0.00", "Percent": "0.00%"}


def recognises(file: OrderFile) -> bool:
    """Return whether the text is XML with a Workbook in Microsoft's spreadsheet namespace."""
    return root_name(file.opening) == "Workbook" and "office:spreadsheet" in file.opening


def read(file: OrderFile) -> Lines:
    """Yield the lines of each sheet."""
    book = _SpreadsheetParser()
    with damaged_if_it_fails(DAMAGED_WORKBOOK):
        book.parse(file.open_text())
    for metadata, rows in book.sheets:
        spread = (
            (index, [cells.get(column, "") for column in range(max(cells) + 1)])
            for index, cells in sorted(rows.items())
        )
        yield from to_sheet_lines(metadata, spread)


class _SpreadsheetParser(XmlHandler):
    """Parses the whole file into each sheet's metadata and its values by row and column."""

    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[tuple[SheetMetadata, dict[int, dict[int, Any]]]] = []
        self._styles: dict[str, CellStyle] = {}
        self._style_id = self._type = ""
        self._column_styles: dict[int, str] = {}
        self._row_attributes: Attributes = {}
        self._cell: Attributes = {}
        self._row = self._column = self._next_row = self._next_column = 0
        self._runs = TextRuns()

    @property
    def _metadata(self) -> SheetMetadata:
        if not self.sheets:  # a row or a cell outside any sheet
            raise DamagedError
        return self.sheets[-1][0]

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if "Styles" in self.open:
            self._record_style(name, given)
        elif name == "Worksheet":
            self.sheets.append((SheetMetadata(given.get("Name", "")), {}))
            self._next_row, self._next_column, self._column_styles = 0, 0, {}
        elif name == "Row" and self.open[-2] == "Table":
            self._row = parse_int(given.get("Index", self._next_row + 1)) - 1
            self._next_row = self._row + 1 + parse_int(given.get("Span", 0))
            self._next_column, self._row_attributes = 0, given
            self._metadata.hidden_rows.update([self._row] if given.get("Hidden") == "1" else ())
        elif name in ("Column", "Cell"):
            self._column = parse_int(given.get("Index", self._next_column + 1)) - 1
            self._next_column = (
                self._column + 1 + parse_int(given.get("Span") or given.get("MergeAcross", "0"))
            )
            if not 0 <= self._column < self._next_column <= limits.COLUMNS:
                raise too_wide()
            self._cell, self._type = given, ""
        elif name == "Data":
            self._runs = TextRuns()
            self._type = self._type if "Comment" in self.open else given.get("Type", "String")

    def _record_style(self, name: str, given: Attributes) -> None:
        style = self._styles.get(self._style_id, PLAIN_STYLE)
        if name == "Style":
            self._style_id, style = (
                given.get("ID", ""),
                self._styles.get(given.get("Parent", ""), PLAIN_STYLE),
            )
        elif name == "Font" and "StrikeThrough" in given:
            style = style._replace(is_struck=given["StrikeThrough"] == "1")
        elif name == "NumberFormat":
            written = given.get("Format", GENERAL)
            is_named = written.replace(" ", "").replace("/", "").isalpha() and written[0].isupper()
            style = style._replace(
                number_format=_NAMED_FORMATS.get(written, GENERAL) if is_named else written
            )
        self._styles[self._style_id] = style

    def text(self, text: str) -> None:
        if "Data" in self.open:
            self._runs.add(text, struck="S" in self.open)
        elif self.open[-2:] == ["WorksheetOptions", "Visible"]:
            self._metadata.is_hidden = "Hidden" in text

    def end(self, name: str) -> None:
        if name == "Column":
            columns = range(self._column, self._next_column)
            self._column_styles |= dict.fromkeys(columns, self._cell.get("StyleID", ""))
            self._metadata.hidden_columns.update(columns if self._cell.get("Hidden") == "1" else ())
        elif name == "Data" and "Comment" in self.open:
            self._metadata.annotations.append(
                Annotation(self._row, self._column, self._runs, "comment")
            )
        elif name == "Data":
            self._add_value()
        elif name == "Cell" and "Formula" in self._cell and not self._type:
            self._metadata.add_unsaved_formula(self._row, self._column)

    def _add_value(self) -> None:
        metadata, rows = self._metadata, self.sheets[-1][1]
        style_ids = (
            self._cell.get("StyleID"),
            self._row_attributes.get("StyleID"),
            self._column_styles.get(self._column),
        )
        style = self._styles.get(next(filter(None, style_ids), ""), PLAIN_STYLE)
        if self._runs.struck:
            style = style._replace(runs=self._runs)
        if style != PLAIN_STYLE:
            metadata.styles[self._row][self._column] = style
        text = self._runs.text
        if text == "0" and is_placeholder_zero(
            self._cell.get("Formula", "").lstrip("="), is_calculated=True
        ):
            metadata.add_unsaved_formula(self._row, self._column)
        rows.setdefault(self._row, {})[self._column] = _parse_value(text, self._type)


def _parse_value(text: str, kind: str) -> Any:
    """Convert a cell's text to its declared type. Text that does not fit the type stays text."""
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            return datetime.datetime.fromisoformat(text)
    return text == "1" if kind == "Boolean" else text
