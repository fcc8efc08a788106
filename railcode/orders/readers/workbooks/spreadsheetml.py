"""Excel's XML of 2003, which ERPs still export under the name .xls."""

import datetime
from contextlib import suppress
from typing import Any

from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import (
    DamagedError,
    damaged_if_it_fails,
    parse_int,
    too_wide,
)
from railcode.orders.readers.workbooks.formulas import is_placeholder_zero
from railcode.orders.readers.workbooks.number_formats import GENERAL
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED,
    PLAIN,
    Aside,
    Look,
    Survey,
    sheet_lines,
)
from railcode.orders.readers.xml_stream import Attributes, Walker, by_local_name, root_of
from railcode.support import limits

_NAMED_FORMATS = {"Fixed": "0.00", "Standard": "#,##0.00", "Percent": "0.00%"}


def recognises(file: OrderFile) -> bool:
    return root_of(file.opening) == "Workbook" and "office:spreadsheet" in file.opening


def read(file: OrderFile) -> Lines:
    book = _Book()
    with damaged_if_it_fails(DAMAGED):
        book.walk_whole(file.text())
    for survey, rows in book.sheets:
        spread = (
            (index, [cells.get(column, "") for column in range(max(cells) + 1)])
            for index, cells in sorted(rows.items())
        )
        yield from sheet_lines(survey, spread)


class _Book(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.sheets: list[tuple[Survey, dict[int, dict[int, Any]]]] = []
        self._looks: dict[str, Look] = {}
        self._style = self._type = ""
        self._column_styles: dict[int, str] = {}
        self._row_attributes: Attributes = {}
        self._cell: Attributes = {}
        self._row = self._column = self._next_row = self._next_column = 0
        self._runs = Runs()

    @property
    def _survey(self) -> Survey:
        if not self.sheets:  # a row or a cell outside any sheet
            raise DamagedError
        return self.sheets[-1][0]

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if "Styles" in self.open:
            self._note_style(name, given)
        elif name == "Worksheet":
            self.sheets.append((Survey(given.get("Name", "")), {}))
            self._next_row, self._next_column, self._column_styles = 0, 0, {}
        elif name == "Row" and self.open[-2] == "Table":
            self._row = parse_int(given.get("Index", self._next_row + 1)) - 1
            self._next_row = self._row + 1 + parse_int(given.get("Span", 0))
            self._next_column, self._row_attributes = 0, given
            self._survey.hidden_rows.update([self._row] if given.get("Hidden") == "1" else ())
        elif name in ("Column", "Cell"):
            self._column = parse_int(given.get("Index", self._next_column + 1)) - 1
            self._next_column = (
                self._column + 1 + parse_int(given.get("Span") or given.get("MergeAcross", "0"))
            )
            if not 0 <= self._column < self._next_column <= limits.COLUMNS:
                raise too_wide()
            self._cell, self._type = given, ""
        elif name == "Data":
            self._runs = Runs()
            self._type = self._type if "Comment" in self.open else given.get("Type", "String")

    def _note_style(self, name: str, given: Attributes) -> None:
        look = self._looks.get(self._style, PLAIN)
        if name == "Style":
            self._style, look = given.get("ID", ""), self._looks.get(given.get("Parent", ""), PLAIN)
        elif name == "Font" and "StrikeThrough" in given:
            look = look._replace(is_struck=given["StrikeThrough"] == "1")
        elif name == "NumberFormat":
            written = given.get("Format", GENERAL)
            is_named = written.replace(" ", "").replace("/", "").isalpha() and written[0].isupper()
            look = look._replace(
                number_format=_NAMED_FORMATS.get(written, GENERAL) if is_named else written
            )
        self._looks[self._style] = look

    def text(self, text: str) -> None:
        if "Data" in self.open:
            self._runs.add(text, struck="S" in self.open)
        elif self.open[-2:] == ["WorksheetOptions", "Visible"]:
            self._survey.is_hidden = "Hidden" in text

    def end(self, name: str) -> None:
        if name == "Column":
            columns = range(self._column, self._next_column)
            self._column_styles |= dict.fromkeys(columns, self._cell.get("StyleID", ""))
            self._survey.hidden_columns.update(columns if self._cell.get("Hidden") == "1" else ())
        elif name == "Data" and "Comment" in self.open:
            self._survey.asides.append(Aside(self._row, self._column, self._runs, "comment"))
        elif name == "Data":
            self._add_value()
        elif name == "Cell" and "Formula" in self._cell and not self._type:
            self._survey.add_unsaved_formula(self._row, self._column)

    def _add_value(self) -> None:
        survey, rows = self._survey, self.sheets[-1][1]
        styles = (
            self._cell.get("StyleID"),
            self._row_attributes.get("StyleID"),
            self._column_styles.get(self._column),
        )
        look = self._looks.get(next(filter(None, styles), ""), PLAIN)
        if self._runs.struck:
            look = look._replace(runs=self._runs)
        if look != PLAIN:
            survey.looks[self._row][self._column] = look
        text = self._runs.text
        if text == "0" and is_placeholder_zero(
            self._cell.get("Formula", "").lstrip("="), is_calculated=True
        ):
            survey.add_unsaved_formula(self._row, self._column)
        rows.setdefault(self._row, {})[self._column] = _value(text, self._type)


def _value(text: str, kind: str) -> Any:
    with suppress(ValueError):
        if kind == "Number":
            return float(text)
        if kind == "DateTime":
            return datetime.datetime.fromisoformat(text)
    return text == "1" if kind == "Boolean" else text
