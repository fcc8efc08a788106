"""One pass over a worksheet's XML, for all that calamine does not tell.

A call for each element would take ten times as long as calamine does. So the usual cells, which
hold a value and nothing else, are taken out and counted in bulk, and only the rest is walked.
"""

import io
import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from functools import lru_cache
from itertools import compress
from typing import NamedTuple

from railcode.orders.lines import column_index
from railcode.orders.readers.unreadable import DamagedError, parse_int, too_wide
from railcode.orders.readers.workbooks.formulas import constant_text, is_placeholder_zero
from railcode.orders.readers.workbooks.sheets import PLAIN, Aside, Look, Survey
from railcode.orders.readers.workbooks.xlsx_parts import (
    TRUE,
    RichText,
    RichTexts,
    runs_of,
)
from railcode.orders.readers.xml_stream import Attributes
from railcode.support import limits

_MARGINS = frozenset(
    {"oddHeader", "oddFooter", "firstHeader", "firstFooter", "evenHeader", "evenFooter"}
)
_USUAL_CELL = re.compile(
    rb'<c r="([A-Z]{1,2})([1-9][0-9]{0,6})"(?: s="([0-9]+)")?(?:(?: t="n")?(?: ?/>|></c>)'
    rb'| t="s"(?=><v>([0-9]+)<)|(?: t="(?:n|b|str|inlineStr)")?)'
    rb'(?:(?<=>)|(>)(?:<v>[^<]+</v>|<is><t(?: xml:space="preserve")?>[^<]+</t></is>)</c>)'
)
_EMPTIED_ROW = re.compile(
    rb'<row r="([1-9][0-9]{0,6})"(?: (?!hidden="[1t]|ht="0)[\w:]+="[^"<]*")*(?:/>|></row>)'
)
_PIECE_BYTES = 256 * 1024
_column_index = lru_cache(maxsize=limits.COLUMNS)(column_index)


class Shared(NamedTuple):
    """What all the sheets of a workbook refer to."""

    looks: Mapping[str, Look]
    rich_texts: Mapping[int, RichText]
    text_lengths: Sequence[int]
    is_calculated: bool

    def total_length(self, indexes: Iterable[str | bytes]) -> int:
        """Add up the lengths of the shared strings that cells refer to by these indexes."""
        try:
            return sum(map(self.text_lengths.__getitem__, map(int, indexes)))
        except (IndexError, ValueError) as error:
            raise DamagedError from error


class SheetWalker(RichTexts):
    def __init__(self, survey: Survey, shared: Shared) -> None:
        super().__init__()
        self.rows: set[int] = set()  # all that are named
        self.columns = {0}
        self.first_row = limits.ROWS
        self.last_row = self.last_column = self.filled = self.characters = 0
        self._survey, self._shared = survey, shared
        self._row = self._column = -1
        self._is_row_hidden = False
        self._cell: Attributes = {}
        self._value = ""
        self._formula: str | None = None
        self._formula_id: str | None = None
        self._shared_formulas: dict[str | None, str] = {}

    def survey(self, content: bytes) -> None:
        if _says_each_place(content) and not self._shared.rich_texts:
            content = b"".join(map(self._without_usual_cells, _pieces(content)))
        if content:
            self.walk_whole(io.BytesIO(content))

    def _without_usual_cells(self, piece: bytes) -> bytes:
        parts, step = _USUAL_CELL.split(piece), _USUAL_CELL.groups + 1
        between, letters, numbers, styles, texts, are_filled = (parts[n::step] for n in range(step))
        rest = _EMPTIED_ROW.split(b"".join(between))
        rows = {each: int(each) - 1 for each in {*numbers, *rest[1::2]}}
        columns = {each: _column_index(each.decode()) for each in set(letters)}
        self.rows.update(rows.values())
        self.columns.update(columns.values())
        if filled_rows := [rows[each] for each in set(compress(numbers, are_filled))]:
            last_column = max(columns[each] for each in set(compress(letters, are_filled)))
            self._count(len(are_filled) - are_filled.count(None), filled_rows, last_column)
        self.characters += self._shared.total_length(filter(None, texts))
        looks = {each: self._shared.looks.get((each or b"0").decode()) for each in set(styles)}
        cells = zip(letters, numbers, styles, are_filled, strict=True)
        for column, row, style, is_filled in compress(cells, map(looks.get, styles)):
            if is_filled:
                self._survey.looks[rows[row]][columns[column]] = looks[style] or PLAIN
        return b"".join(rest[0::2])

    def _count(self, filled: int, rows: Sequence[int], last_column: int) -> None:
        self.filled += filled
        self.first_row, self.last_row = min(self.first_row, *rows), max(self.last_row, *rows)
        self.last_column = max(self.last_column, last_column)

    def start(self, name: str, attributes: Attributes) -> None:
        if name == "c":
            self._start_cell(attributes)
        elif name == "row":
            self._row, self._column = parse_int(attributes.get("r", self._row + 2)) - 1, -1
            self.rows.add(self._row)
            self._is_row_hidden = _is_hidden(attributes, "ht")
            if self._is_row_hidden:
                self._survey.hidden_rows.add(self._row)
        elif name == "f":
            self._formula, self._formula_id = "", attributes.get("si")
        elif name == "col" and _is_hidden(attributes, "width"):
            first, last = (parse_int(attributes.get(end, "")) - 1 for end in ("min", "max"))
            self._survey.hide_columns(first, last)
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
        name = self.open[-1]
        if name == "v":
            self._value += text
        elif name == "f":
            self._formula = (self._formula or "") + text
        elif name in _MARGINS:
            words = re.sub(r'&(?:"[^"]*"|[0-9]+|K[0-9A-F]{6}|[A-Z])', "  ", text)
            self._survey.asides.append(Aside(0, 0, runs_of([(words, None)]).stripped(), "text box"))
        else:
            super().text(text)

    def end(self, name: str) -> None:
        if name == "r":
            super().end(name)
        elif name == "c" and (
            self._value or self.rich or self._formula is not None or "t" in self._cell
        ):
            self._end_cell()

    def _end_cell(self) -> None:
        survey, row, column, kind = self._survey, self._row, self._column, self._cell.get("t")
        self._count(1, [row], column)
        if self._is_row_hidden:
            survey.hidden_rows.add(row)
        look, rich = self._shared.looks.get(self._cell.get("s", "0"), PLAIN), self.rich
        if kind == "s" and self._value:
            self.characters += self._shared.total_length([self._value])
            rich = self._shared.rich_texts.get(parse_int(self._value), [])
        if rich and any(is_struck not in (None, look.is_struck) for _, is_struck in rich):
            look = Look(look.number_format, runs=runs_of(rich, look.is_struck))
        if look is not PLAIN:
            survey.looks[row][column] = look
        if kind == "e" and self._value:
            survey.add_text(row, column, self._value)
        elif self._formula is not None:
            self._judge_formula(self._formula, kind)

    def _judge_formula(self, formula: str, kind: str | None) -> None:
        if self._formula_id is not None:
            formula = self._shared_formulas.setdefault(self._formula_id, formula)
        is_calculated = self._shared.is_calculated
        is_blank = not (self._value or self.rich or (kind == "str" and is_calculated))
        is_zero = self._value in ("0", "0.0") and kind != "b"
        if is_blank or (is_zero and is_placeholder_zero(formula, is_calculated=is_calculated)):
            text = constant_text(formula)
            if text is None:
                self._survey.add_unsaved_formula(self._row, self._column)
            else:
                self._survey.add_text(self._row, self._column, text)


def _says_each_place(content: bytes) -> bool:
    """Otherwise a cell is placed by those before it, or what looks like one may be mere text."""
    return not any(each in content for each in (b"<c>", b"<row>", b"<!")) and all(
        content.count(tag) == content.count(tag + b'r="') for tag in (b"<c ", b"<row ")
    )


def _pieces(content: bytes) -> Iterator[bytes]:
    start = 0
    while (end := content.find(b"<row ", start + _PIECE_BYTES)) > 0:
        yield content[start:end]
        start = end
    yield content[start:]


def _is_hidden(attributes: Attributes, size: str) -> bool:
    return attributes.get("hidden") in TRUE or attributes.get(size) in ("0", "0.0")
