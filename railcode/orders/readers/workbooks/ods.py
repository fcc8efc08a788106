"""OpenDocument's spreadsheet."""

import posixpath
import re
from dataclasses import dataclass, field
from datetime import timedelta
from itertools import product

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import Unread
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.packages import Package
from railcode.orders.readers.pictures import is_logo_sized, unread_picture
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import (
    DamagedError,
    damaged_if_it_fails,
    encrypted,
    parse_int,
)
from railcode.orders.readers.workbooks.number_formats import has_item_words
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED,
    Aside,
    AsideKind,
    Look,
    Row,
    Survey,
    calamine_rows,
    check_size,
    opened_book,
    sheet_lines,
)
from railcode.orders.readers.xml_stream import Attributes, Walker, by_local_name
from railcode.support import limits

_CONTENT, _MANIFEST = "content.xml", "META-INF/manifest.xml"
_CELLS = ("table-cell", "covered-table-cell")
_SHAPES = ("annotation", "frame", "custom-shape", "rect", "ellipse", "caption")
_BLANKS = {"s": " ", "tab": "\t", "line-break": "\n"}
_DURATION = re.compile(r"PT([0-9]{1,7})H([0-9]{2})M([0-9]{2}(?:\.[0-9]+)?)S")
_MM_IN = {"mm": 1, "cm": 10, "in": MM_PER_INCH, "pt": MM_PER_INCH / 72}


def recognises(file: OrderFile) -> bool:
    if file.archive is None or not (package := Package(file.archive)).has(_CONTENT):
        return False
    if package.has("mimetype"):
        return True
    with damaged_if_it_fails(DAMAGED), package.open(_CONTENT) as content:
        return bool(re.search(rb"<(?:office|table):", content.read(1000)))


def read(file: OrderFile) -> Lines:
    with damaged_if_it_fails(DAMAGED):
        package = Package.within_budget(file)
        if package.has(_MANIFEST) and b"encryption-data" in package.content(_MANIFEST):
            raise encrypted()
        content = package.walked(_CONTENT, package.walked("styles.xml", _Content()))
        values = opened_book(file.rewound())
        for survey in content.surveys:
            yield from sheet_lines(survey, map(_with_durations, calamine_rows(values, survey.name)))
        for name in content.objects:
            inner = f"{name}/{_CONTENT}"
            if package.has(name):
                yield from file.member(name, package.content(name))
            elif not (package.has(inner) and b"<office:chart" in package.content(inner)):
                yield Unread(
                    name, "unknown-format", msg("is an embedded object of an unknown kind")
                )


def _with_durations(row: Row) -> Row:
    """Calamine gives one of a day or more as the text that it is saved as."""
    index, values = row
    found = (type(value) is str and _DURATION.fullmatch(value) for value in values)
    return index, [
        timedelta(hours=int(match[1]), minutes=int(match[2]), seconds=float(match[3]))
        if match
        else value
        for value, match in zip(values, found, strict=True)
    ]


@dataclass
class _Text:
    """Of a cell, or of a comment or shape in it."""

    attributes: Attributes
    strikes: list[bool]  # of it and of each span that is open
    runs: Runs = field(default_factory=Runs)


class _Content(Walker):
    def __init__(self) -> None:
        super().__init__()
        self.surveys: list[Survey] = []
        self.objects: list[str] = []
        self._style = ""
        self._strikes: dict[str, bool] = {}  # by style
        self._hiding_styles: set[str] = set()
        self._column_styles: list[str] = []
        self._texts: list[_Text] = []
        self._column = self._width = self._area = self._earlier_area = self._characters = 0
        self._rows = range(0)
        self._row_attributes: Attributes = {}

    @property
    def _survey(self) -> Survey:
        if not self.surveys:  # a row or a cell outside any sheet
            raise DamagedError
        return self.surveys[-1]

    def start(self, name: str, attributes: Attributes) -> None:
        given = by_local_name(attributes)
        if name in _CELLS or name in _SHAPES:
            style = given.get("style-name") or (self._default_style() if name in _CELLS else "")
            self._texts.append(_Text(given, [self._strikes.get(style, False)]))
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
            self.surveys.append(Survey(given.get("name", ""), is_hidden))
            self._earlier_area += self._area
            self._rows, self._column_styles = range(0), []
            self._column = self._width = self._area = 0
        elif name == "table-column":
            first, count = len(self._column_styles), _repeats(given, "columns")
            count = min(count, limits.COLUMNS - first)
            self._column_styles += [given.get("default-cell-style-name", "")] * count
            if given.get("visibility", "visible") != "visible":
                self._survey.hide_columns(first, first + count - 1)
        elif name == "table-row":
            self._rows = range(self._rows.stop, self._rows.stop + _repeats(given, "rows"))
            self._column, self._row_attributes = 0, given

    def _start_in_text(self, name: str, given: Attributes, text: _Text) -> None:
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
            size = (_millimetres(text.attributes.get(side, "")) for side in ("width", "height"))
            if not is_logo_sized(*size):
                self._survey.unread.append(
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
            if self.surveys:
                kind: AsideKind = "comment" if name == "annotation" else "text box"
                self._survey.asides.append(Aside(self._rows.start, self._column, runs, kind))
        elif name in ("p", "span") and self._texts:
            self._texts[-1].strikes.pop()

    def _end_cell(self, cell: _Text) -> None:
        given, runs = cell.attributes, cell.runs
        columns = range(self._column, self._column + _repeats(given, "columns"))
        self._column = columns.stop
        has_value = runs.length or any(key.endswith(("value", "value-type")) for key in given)
        if not (has_value or "formula" in given) or "tracked-changes" in self.open:
            return
        self._width = max(self._width, columns.stop)
        self._area = self._rows.stop * self._width
        self._characters += (
            (runs.length + len(given.get("string-value", ""))) * len(self._rows) * len(columns)
        )
        check_size(self._earlier_area + self._area, 0, self._characters)
        survey, look = self._survey, _look(cell)
        if self._row_attributes.get("visibility", "visible") != "visible":
            survey.hidden_rows.update(self._rows)
        for row, column in product(self._rows, columns) if look or not has_value else ():
            if look:
                survey.looks[row][column] = look
            else:
                survey.add_unsaved_formula(row, column)


def _look(cell: _Text) -> Look | None:
    """A file has each value as it is shown, so the number formats need not be read."""
    text, value = cell.runs.text, cell.attributes.get("value", "")
    if has_item_words(text, value):
        return Look(runs=cell.runs, is_from_format=True)
    if value and text.startswith("0") and text[1:].isdigit():
        return Look("0" * len(text), bool(cell.runs.struck))
    if value or "date-value" in cell.attributes or "time-value" in cell.attributes:
        return Look(is_struck=True) if cell.runs.struck else None
    # Calamine gives nothing for an error, or for text with no type.
    is_untyped = text and cell.attributes.get("value-type", "error") == "error"
    return Look(runs=cell.runs) if cell.runs.struck or is_untyped else None


def _repeats(given: Attributes, what: str) -> int:
    return max(parse_int(given.get(f"number-{what}-repeated", 1)), 1)


def _millimetres(length: str) -> float:
    number, unit = length[:-2], length[-2:]
    try:
        return float(number) * _MM_IN[unit] if unit in _MM_IN else 0
    except ValueError as error:
        raise DamagedError from error
