"""One pass over a worksheet's XML, to find all that calamine does not report.

A Python call for each element would take ten times as long as calamine does. So the simple cells,
which hold a value and nothing else, are cut out and counted in bulk, and only the rest is parsed.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from railcode.orders.lines import column_index
from railcode.orders.readers.unreadable import DamagedError, parse_int, too_wide
from railcode.orders.readers.workbooks.cell_values import constant_text, is_placeholder_zero
from railcode.orders.readers.workbooks.sheets import (
    PLAIN_STYLE,
    Annotation,
    CellStyle,
    SheetMetadata,
)
from railcode.orders.readers.workbooks.xlsx_parts import (
    XML_TRUE,
    RawRuns,
    RichTextParser,
    to_text_runs,
)
from railcode.orders.readers.xml_stream import Attributes
from railcode.support import limits

_HEADERS_AND_FOOTERS = frozenset(
    {"oddHeader", "oddFooter", "firstHeader", "firstFooter", "evenHeader", "evenFooter"}
)
_SIMPLE_CELL = re.compile(
    rb'<c r="([A-Z]{1,2})([1-9][0-9]{0,6})"(?: s="([0-9]+)")?(?:(?: t="n")?(?: ?/>|></c>)'
    rb'| t="s"(?=><v>([0-9]+)<)|(?: t="(?:n|b|str|inlineStr)")?)'
    rb'(?:(?<=>)|(>)(?:<v>[^<]+</v>|<is><t(?: xml:space="preserve")?>[^<]+</t></is>)</c>)'
)
_EMPTIED_ROW = re.compile(
    rb'<row r="([1-9][0-9]{0,6})"(?: (?!hidden="[1t]|ht="0)[\w:]+="[^"<]*")*(?:/>|></row>)'
)
_WITHOUT_AN_ADDRESS = re.compile(rb'<(?:!|(?:c|row)(?:>| (?!r=")))')
_CHUNK_BYTES = 256 * 1024
_column_index = lru_cache(maxsize=limits.COLUMNS)(column_index)


class SharedParts(NamedTuple):
    """What all the sheets of a workbook refer to: the styles and the shared strings."""

    styles: Mapping[str, CellStyle]
    rich_texts: Mapping[int, RawRuns]
    text_lengths: Sequence[int]
    is_calculated: bool

    def total_length(self, indexes: Iterable[str | bytes]) -> int:
        """Add up the lengths of the shared strings that cells refer to by these indexes."""
        try:
            return sum(map(self.text_lengths.__getitem__, map(int, indexes)))
        except (IndexError, ValueError) as error:
            raise DamagedError from error


class SheetScanner(RichTextParser):
    """Fills in one sheet's metadata, and measures the rows, columns and cells that it uses."""

    def __init__(self, metadata: SheetMetadata, shared: SharedParts) -> None:
        super().__init__()
        self.rows: set[int] = set()  # every row that the XML mentions, filled or not
        self.columns = {0}
        self.first_row = limits.ROWS
        self.last_row = self.last_column = self.filled = self.characters = 0
        self._metadata, self._shared = metadata, shared
        self._row = self._column = -1
        self._is_row_hidden = False
        self._cell: Attributes = {}
        self._value = ""
        self._formula: str | None = None
        self._formula_id: str | None = None
        self._shared_formulas: dict[str | None, str] = {}

    def scan(self, content: bytes) -> None:
        """Scan the XML of the sheet."""
        if _every_cell_has_an_address(content) and not self._shared.rich_texts:
            content = b"".join(map(self._strip_simple_cells, _split_at_rows(content)))
        if content:
            self.parse(io.BytesIO(content))

    def _strip_simple_cells(self, chunk: bytes) -> bytes:
        """Count the simple cells in a chunk and record their styles. Return the other XML."""
        parts, step = _SIMPLE_CELL.split(chunk), _SIMPLE_CELL.groups + 1
        between, letters, numbers, style_ids, texts, are_filled = (
            parts[n::step] for n in range(step)
        )
        rest = _EMPTIED_ROW.split(b"".join(between))
        rows = {each: int(each) - 1 for each in {*numbers, *rest[1::2]}}
        columns = {each: _column_index(each.decode()) for each in set(letters)}
        self.rows.update(rows.values())
        self.columns.update(columns.values())
        if filled_rows := [rows[each] for each in set(compress(numbers, are_filled))]:
            last_column = max(columns[each] for each in set(compress(letters, are_filled)))
            self._count_filled(len(are_filled) - are_filled.count(None), filled_rows, last_column)
        self.characters += self._shared.total_length(filter(None, texts))
        styles = {each: self._shared.styles.get((each or b"0").decode()) for each in set(style_ids)}
        cells = zip(letters, numbers, style_ids, are_filled, strict=True)
        styled = compress(cells, map(styles.get, style_ids)) if any(styles.values()) else ()
        for column, row, style_id, is_filled in styled:
            if is_filled:
                self._metadata.styles[rows[row]][columns[column]] = styles[style_id] or PLAIN_STYLE
        return b"".join(rest[0::2])

    def _count_filled(self, filled: int, rows: Sequence[int], last_column: int) -> None:
        self.filled += filled
        self.first_row, self.last_row = min(self.first_row, *rows), max(self.last_row, *rows)
        self.last_column = max(self.last_column, last_column)

    def start(self, name: str, attributes: Attributes) -> None:
        """Start a cell, a row or a formula, or record hidden columns."""
        if name == "c":
            self._start_cell(attributes)
        elif name == "row":
            self._row, self._column = parse_int(attributes.get("r", self._row + 2)) - 1, -1
            self.rows.add(self._row)
            self._is_row_hidden = _is_hidden(attributes, "ht")
            if self._is_row_hidden:
                self._metadata.hidden_rows.add(self._row)
        elif name == "f":
            self._formula, self._formula_id = "", attributes.get("si")
        elif name == "col" and _is_hidden(attributes, "width"):
            first, last = (parse_int(attributes.get(end, "")) - 1 for end in ("min", "max"))
            self._metadata.hide_columns(first, last)
        elif name != "v":
            super().start(name, attributes)

    def _start_cell(self, attributes: Attributes) -> None:
        self._cell, self._value, self._formula, self.rich = attributes, "", None, []
        if address := attributes.get("r"):
            letters = address.rstrip("0123456789")
            self._row, self._column = parse_int(address[len(letters) :]) - 1, _column_index(letters)
        else:
            self._column += 1
        if not 0 <= self._column < limits.COLUMNS:
            raise too_wide()
        self.rows.add(self._row)
        self.columns.add(self._column)

    def text(self, text: str) -> None:
        """Collect a cell's value or formula, or the text of a page header or footer."""
        name = self.open[-1]
        if name == "v":
            self._value += text
        elif name == "f":
            self._formula = (self._formula or "") + text
        elif name in _HEADERS_AND_FOOTERS:
            words = re.sub(r'&(?:"[^"]*"|[0-9]+|K[0-9A-F]{6}|[A-Z])', "  ", text)
            self._metadata.annotations.append(
                Annotation(0, 0, to_text_runs([(words, None)]).stripped(), "text box")
            )
        else:
            super().text(text)

    def end(self, name: str) -> None:
        """Finish a cell that has any content."""
        if name == "r":
            super().end(name)
        elif name == "c" and (
            self._value or self.rich or self._formula is not None or "t" in self._cell
        ):
            self._end_cell()

    def _end_cell(self) -> None:
        metadata, row, column, kind = self._metadata, self._row, self._column, self._cell.get("t")
        self._count_filled(1, [row], column)
        if self._is_row_hidden:
            metadata.hidden_rows.add(row)
        style, rich = self._shared.styles.get(self._cell.get("s", "0"), PLAIN_STYLE), self.rich
        if kind == "s" and self._value:
            self.characters += self._shared.total_length([self._value])
            rich = self._shared.rich_texts.get(parse_int(self._value), [])
        if rich and any(is_struck not in (None, style.is_struck) for _, is_struck in rich):
            style = CellStyle(style.number_format, runs=to_text_runs(rich, style.is_struck))
        if style is not PLAIN_STYLE:
            metadata.styles[row][column] = style
        if kind == "e" and self._value:
            metadata.override_text(row, column, self._value)
        elif self._formula is not None:
            self._check_formula_result(self._formula, kind)

    def _check_formula_result(self, formula: str, kind: str | None) -> None:
        """If a formula has no saved result, work out its constant text or report it as unread."""
        if self._formula_id is not None:
            formula = self._shared_formulas.setdefault(self._formula_id, formula)
        is_calculated = self._shared.is_calculated
        is_blank = not (self._value or self.rich or (kind == "str" and is_calculated))
        is_zero = self._value in ("0", "0.0") and kind != "b"
        if is_blank or (is_zero and is_placeholder_zero(formula, is_calculated=is_calculated)):
            text = constant_text(formula)
            if text is None:
                self._metadata.add_unsaved_formula(self._row, self._column)
            else:
                self._metadata.override_text(self._row, self._column, text)


def _every_cell_has_an_address(content: bytes) -> bool:
    """Return whether it is safe to cut cells out of the XML with a regular expression.

    A cell with no address is placed by those before it. In a comment or CDATA, what looks like a
    cell is only text.
    """
    return not _WITHOUT_AN_ADDRESS.search(content)


def _split_at_rows(content: bytes) -> Iterator[bytes]:
    """Yield the XML in chunks of whole rows, which bounds the memory that is used."""
    start = 0
    while (end := content.find(b"<row ", start + _CHUNK_BYTES)) > 0:
        yield content[start:end]
        start = end
    yield content[start:]


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in XML_TRUE or attributes.get(size) in ("0", "0.0")
