"""Read a table that the seller keeps, such as a price list, in whatever form it was saved.

The order readers take care of separators, encodings and workbooks. Unlike an order, such a table
has fixed column names, and a row that cannot be used is refused with its line number.
"""

import os
import re
from collections.abc import Iterator, Sequence, Set
from decimal import Decimal
from typing import Any, NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import Text, all_of, any_of, msg
from railcode.messages.formatting import quote_input
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.readers import Source, read_order
from railcode.words import fold

_ROWS_ABOVE_A_HEADER = 20
_WORKBOOK_DIGITS = 15  # a spreadsheet keeps no more, so the rest of a float is noise
_NUMBER = re.compile(
    r"(?P<whole>[0-9]{1,15}|[1-9][0-9]{0,2}(?P<group>[\s'’.,])[0-9]{3}(?:(?P=group)[0-9]{3}){0,3})"
    r"(?:(?P<mark>[.,])(?P<decimals>[0-9]{1,12}))?"
)
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")


class TableRow(NamedTuple):
    """One filled row of a table, by the names of its columns."""

    place: str  # such as prices.csv:7
    cells: dict[str, str]
    typed: dict[str, tuple[Any, str]]  # a workbook's own value and number format

    def refuse(self, cause: Text, column: str = "") -> InputError:
        """Build the error for this row, or for one of its cells."""
        return InputError(
            f"{self.place}: {column}: {cause}" if column else f"{self.place}: {cause}"
        )

    def read_number(
        self, column: str, text: str | None = None, *, is_whole: bool = False
    ) -> Decimal:
        """Read a cell, or `text` in its place, as a number with any decimal mark.

        `1.200` is refused, as it is 1.2 or 1200 by country, unless the number `is_whole` anyway.
        """
        value, number_format = self.typed.get(column, (None, ""))
        if isinstance(value, int | float) and not isinstance(value, bool) and 0 <= value < 1e15:
            return Decimal(f"{value * (100 if '%' in number_format else 1):.{_WORKBOOK_DIGITS}g}")
        text = self.cells[column] if text is None else text
        if _EITHER_WAY.fullmatch(text):
            if is_whole:
                return Decimal(re.sub("[.,]", "", text))
            cause = msg(
                "{given} may be {small} or {large}; write {large}, or add a zero at the end",
                given=text,
                small=text.replace(",", ".").rstrip("0").rstrip("."),
                large=re.sub("[.,]", "", text),
            )
            raise self.refuse(cause, column)
        found = _NUMBER.fullmatch(text)
        if found is None or (found["mark"] and found["mark"] == found["group"]):
            cause = msg("should be a number of 0 or more, not {given}", given=quote_input(text))
            raise self.refuse(cause, column)
        whole = re.sub(r"\D", "", found["whole"])
        return Decimal(f"{whole}.{found['decimals']}" if found["mark"] else whole)

    def read_count(self, column: str) -> int | None:
        """Read a cell as a whole number. An empty cell gives None."""
        if not self.cells.get(column):
            return None
        number = self.read_number(column)
        if number != int(number):
            given = quote_input(self.cells[column])
            raise self.refuse(msg("should be a whole number, not {given}", given=given), column)
        return int(number)


def read_table(
    source: Source,
    required: Sequence[str],
    optional: Sequence[str],
    most_rows: int,
    telling_words: Set[str] = frozenset(),
) -> Iterator[TableRow]:
    """Yield the filled rows under the header that names the required columns, on every sheet.

    Other columns are ignored, unless their name has one of the `telling_words`. Raises InputError
    for such a column, if there is no header, if a part of the file cannot be read, or if a row is
    struck out or has more cells than the header.
    """
    is_path = isinstance(source, str | os.PathLike)
    name = (
        str(source if is_path else getattr(source, "name", "-")).encode(errors="replace").decode()
    )
    headers: dict[str | None, list[str]] = {}
    count = 0
    for line in read_order(source, name):
        place = ":".join(filter(None, (name, line.sheet, str(_get_row_number(line) or ""))))
        if isinstance(line, Unread):
            raise InputError(msg("{place}: not read: {cause}", place=place, cause=line.message))
        names = [re.sub(r"[\s-]+", "_", cell.strip().lower()) for cell in line.cells]
        if set(required) <= set(names) and (
            line.sheet in headers or line.number <= _ROWS_ABOVE_A_HEADER
        ):
            headers[line.sheet] = _check_header(names, (*required, *optional), place)
            for cell, name_used in zip(line.cells, headers[line.sheet], strict=True):
                if not name_used and telling_words & set(re.split(r"[\W_]+", fold(cell))):
                    cause = msg(
                        "this column would be ignored; name it {columns}, or remove it",
                        columns=any_of(optional),
                    )
                    raise TableRow(place, {}, {}).refuse(cause, quote_input(cell))
        elif line.sheet in headers and (row := _build_row(line, headers[line.sheet], place)):
            if (count := count + 1) > most_rows:
                raise row.refuse(
                    msg("the file is past the limit of {limit:,} rows", limit=most_rows)
                )
            yield row
    if not headers:
        raise InputError(
            msg("{file}: no header has the columns {columns}", file=name, columns=all_of(required))
        )


def _get_row_number(line: OrderLine | Unread) -> int | None:
    return line.row if isinstance(line, Unread) else line.number


def _check_header(names: list[str], known: Sequence[str], place: str) -> list[str]:
    """Return the name of each known column, and an empty string for each of the others."""
    if twice := next((each for each in known if names.count(each) > 1), None):
        raise TableRow(place, {}, {}).refuse(msg("this column is given twice"), twice)
    return [each if each in known else "" for each in names]


def _build_row(line: OrderLine, header: list[str], place: str) -> TableRow | None:
    """Name a line's cells. Return None for an empty line, and for a cell's comment."""
    marks = line.marks or {}
    if any(mark.aside in ("comment", "text box") for mark in marks.values()):
        return None
    texts = [cell.strip() for cell in line.cells]
    cells = {name: text for name, text in zip(header, texts, strict=False) if name}
    row = TableRow(
        place,
        dict.fromkeys(filter(None, header), "") | cells,
        dict(zip(header, line.typed, strict=False)),
    )
    if not any(cells.values()):
        return None
    if line.delimiter and any(texts[len(header) :]):
        raise row.refuse(msg("has more cells than the header; put quotes around a decimal comma"))
    if any(mark.struck for index, mark in marks.items() if "".join(header[index : index + 1])):
        raise row.refuse(msg("is struck out; delete the row, or remove the line through it"))
    return row
