"""Define what every reader gives: order lines, and the parts that it could not read."""

from collections.abc import Mapping, Sequence
from typing import Any, Literal, NamedTuple

from railcode.diagnostics import InputError, Span
from railcode.messages import Text, msg
from railcode.support import limits

NO_COUNT = "no count"  # as a line's quantity: it is in metres, dozens or boxes

SUBJECT_TABLE = -1  # as a line's table: it is a mail's subject

_LETTERS = 26

Role = Literal[
    "item",
    "description",
    "segment",  # a part of a code, such as its preload
    "length",
    "quantity",
    "unit",
    "position",
    "price",
    "amount",
    "adjustment",  # a discount or a tax
    "date",
    "maker",
    "reference",  # a drawing, an account or an address
    "remark",
    "status",
    "unknown",
]


class Mark(NamedTuple):
    """How a cell is set apart, so that it cannot be taken at face value."""

    hidden: Literal["cell", "sheet"] | None = None  # "cell" is also a hidden row, column or run
    struck: tuple[Span, ...] = ()  # the parts of its text that are struck out or marked as deleted
    aside: Literal["comment", "text box", "number format"] | None = None
    # Where the reader took out a line break that may or may not have been a mere wrap.
    unsure_joins: tuple[int, ...] = ()


class OrderLine(NamedTuple):
    """A table's row, a line or paragraph of text, or a record with keys.

    A line break in a cell is kept as a newline, for the search to judge. A sheet's comments and
    text boxes follow its last row, each with the number of the row that it is attached to.
    """

    number: int  # from 1, as a spreadsheet shows it
    cells: Sequence[str]
    sheet: str | None = None
    labels: Sequence[str] = ()  # of each cell, where the format has keys and no columns
    typed: Sequence[tuple[Any, str]] = ()  # each workbook cell's value and number format
    delimiter: str | None = None
    part: str | None = None  # an attachment's name or a page; parts within parts are joined by /
    layout: Literal["table", "text", "record"] = "table"  # only text runs on into the next line
    table: int = 0  # changes where a new table starts, so that the last header no longer holds
    quantity: str | None = None  # with a decimal point, where the format itself says what it is
    marks: Mapping[int, Mark] | None = None  # by cell
    verdicts_at: int | None = None  # the first added column, in a file that was checked before
    is_quoted: bool = False  # it is in an earlier mail that this one quotes
    roles: Sequence[Role] = ()  # of each cell, where a standard says what it holds
    doubts: Sequence[Text] = ()  # why a standard's line may be no new order for pieces
    paths: Sequence[str] = ()  # the keys that lead to each cell, joined by /, outside a standard
    sender: str = ""  # on a mail's subject: the name and address that the mail is from

    def column(self, index: int) -> str:
        """Return a cell's key, or else its column's letters."""
        return self.labels[index] if self.labels else column_letters(index)


class Unread(NamedTuple):
    """A part of a file that could hold an order, and was not read."""

    part: str | None
    cause: str  # a stable id, such as no-text, encrypted, unknown-format or formula
    message: Text
    sheet: str | None = None
    row: int | None = None
    column: str | None = None


def column_index(letters: str) -> int:
    """Convert a column's letters to its index from 0: A is 0, and AA is 26."""
    index = 0
    for letter in letters.upper():
        index = index * _LETTERS + ord(letter) - ord("A") + 1
    return index - 1


def column_letters(index: int) -> str:
    """Convert a column's index from 0 to its letters."""
    before = column_letters(index // _LETTERS - 1) if index >= _LETTERS else ""
    return before + chr(ord("A") + index % _LETTERS)


def too_many_rows() -> InputError:
    """Build the error for a file with more rows than the limit."""
    return InputError(msg("the file is past the limit of {limit:,} rows", limit=limits.ROWS))


def within_limits(row: OrderLine) -> OrderLine:
    """Return the row, or raise InputError if it is past a limit on rows, columns or cells."""
    if row.number > limits.ROWS:
        raise too_many_rows()
    if len(row.cells) > limits.COLUMNS:
        raise InputError(
            msg(
                "row {row} is past the limit of {limit:,} columns",
                row=row.number,
                limit=limits.COLUMNS,
            )
        )
    if row.cells and max(map(len, row.cells)) > limits.CELL_CHARACTERS:
        raise InputError(
            msg(
                "a cell in row {row} is past the limit of {limit:,} characters",
                row=row.number,
                limit=limits.CELL_CHARACTERS,
            )
        )
    return row
