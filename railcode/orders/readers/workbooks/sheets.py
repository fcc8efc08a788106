"""What all workbook formats share: combining a sheet's values and metadata into order lines."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from itertools import repeat
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import Message, msg
from railcode.orders.lines import Mark, OrderLine, Unread, column_letters, too_many_rows
from railcode.orders.readers.order_file import Lines
from railcode.orders.readers.rich_text import TextRuns
from railcode.orders.readers.unreadable import (
    DamagedError,
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    encrypted,
    too_large,
)
from railcode.orders.readers.workbooks.cell_values import (
    GENERAL,
    apply_number_format,
    hides_value,
    is_cosmetic,
    value_to_text,
)
from railcode.support import limits

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

SheetRow = tuple[int, Sequence[Any]]  # its index from 0, and its values
AnnotationKind = Literal["comment", "text box"]

DAMAGED_WORKBOOK: Message = msg("is a damaged workbook")
# Calamine is compiled, so the built-in errors that it raises look as if our own code raised them.
_CALAMINE_ERRORS = (OSError, OverflowError, ValueError)
_DENSE_ENOUGH = 4  # a grid may have this many cells for each filled one


class CellStyle(NamedTuple):
    """How a cell is shown, where that differs from its bare value."""

    number_format: str = GENERAL
    is_struck: bool = False
    runs: TextRuns | None = None  # in place of the value's own text
    is_from_format: bool = False  # true if the number format added words to `runs`


PLAIN_STYLE = CellStyle()


class Annotation(NamedTuple):
    """A comment or a text box, with the row and column (from 0) that it is attached to."""

    row: int
    column: int
    runs: TextRuns
    kind: AnnotationKind


@dataclass
class SheetMetadata:
    """Everything about a sheet that calamine does not report. Rows and columns count from 0."""

    name: str
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    styles: defaultdict[int, dict[int, CellStyle]] = field(
        default_factory=lambda: defaultdict(dict)
    )
    annotations: list[Annotation] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    verdicts_at: int | None = None  # the first column that an earlier check added
    failure: InputError | None = None  # why the sheet cannot be read

    def hide_columns(self, first: int, last: int) -> None:
        """Mark the columns from `first` to `last`, both included, as hidden."""
        self.hidden_columns.update(range(first, min(last + 1, limits.COLUMNS)))

    def override_text(self, row: int, column: int, text: str) -> None:
        """Make a cell show this text, in place of the value that calamine reads."""
        runs = TextRuns()
        runs.add(text)
        self.styles[row][column] = self.styles[row].get(column, PLAIN_STYLE)._replace(runs=runs)

    def add_unsaved_formula(self, row: int, column: int) -> None:
        """Report a formula that has no saved result as unread, and empty its cell."""
        message = msg("a formula was saved without its result; open and save the workbook")
        self.unread.append(
            Unread(None, "formula", message, self.name, row + 1, column_letters(column))
        )
        self.override_text(row, column, "")


def byte_at(record: bytes, offset: int) -> int:
    """Return one byte of a binary record, or raise `DamagedError` if the record is too short."""
    if offset >= len(record):
        raise DamagedError
    return record[offset]


def runs_by_font(
    text: str, changes: Iterable[tuple[int, int]], struck_fonts: Container[int], is_struck: bool
) -> TextRuns:
    """Split a text into runs at its font changes, to find what is struck out.

    `changes` holds (position, font), as xls and xlsb list them. `is_struck` is for the cell's own
    font, which holds until the first change.
    """
    runs = TextRuns()
    for start, font in changes:
        runs.add(text[runs.length : start], struck=is_struck)
        is_struck = font in struck_fonts
    runs.add(text[runs.length :], struck=is_struck)
    return runs


def check_sheet_size(area: int, filled: int, characters: int) -> None:
    """Raise an error if a sheet is too large to hand to calamine.

    Calamine holds a sheet as a full grid of copied texts, and aborts if memory runs out.
    """
    if is_too_sparse(area, filled):
        message = msg("is past the limit of {limit:,} cells", limit=limits.LOADED_WORKBOOK_CELLS)
        raise UnreadableError("limit", message)
    if characters > limits.UNPACKED_BYTES:
        raise too_large()


def is_too_sparse(area: int, filled: int) -> bool:
    """Return whether a grid of `area` cells is both very large and mostly empty."""
    return area > max(limits.LOADED_WORKBOOK_CELLS, _DENSE_ENOUGH * filled)


def open_with_calamine(content: BinaryIO) -> "CalamineWorkbook":
    """Open a workbook for its values. Raises UnreadableError if it is encrypted or damaged."""
    from python_calamine import CalamineWorkbook, PasswordError  # noqa: PLC0415

    with damaged_if_it_fails(DAMAGED_WORKBOOK, also=_CALAMINE_ERRORS):
        try:
            return CalamineWorkbook.from_filelike(content)
        except PasswordError as error:
            raise encrypted() from error


def read_calamine_rows(book: "CalamineWorkbook", name: str) -> Iterator[SheetRow]:
    """Yield the index and the values of each row of a sheet, starting at column A."""
    with damaged_if_it_fails(DAMAGED_WORKBOOK, also=_CALAMINE_ERRORS):
        sheet = book.get_sheet_by_name(name)
        if sheet.start is not None:
            margin, rows = [""] * sheet.start[1], sheet.iter_rows()
            yield from enumerate(map(margin.__add__, rows) if margin else rows)


def to_sheet_lines(metadata: SheetMetadata, rows: Iterable[SheetRow]) -> Lines:
    """Yield a sheet's rows as order lines, then its annotations and what was not read.

    Blank rows at the end are left out. A sheet that cannot be read becomes an `Unread` entry, so
    that the other sheets are still read.
    """
    try:
        if metadata.failure:
            raise metadata.failure
        with damaged_if_it_fails(DAMAGED_WORKBOOK):
            last_number = 0
            for index, values in _add_missing_rows(rows, metadata):
                if index >= limits.ROWS:
                    raise too_many_rows()
                if line := _row_to_line(metadata, index, list(values)):
                    for blank in range(last_number + 1, line.number):
                        yield line._replace(number=blank, cells=(), typed=(), marks=None)
                    yield line
                    last_number = line.number
    except InputError as error:
        yield as_unread(error, sheet=metadata.name)
    yield from (
        _annotation_to_line(metadata, annotation)
        for annotation in metadata.annotations
        if annotation.runs.text.strip()
    )
    yield from (each._replace(sheet=metadata.name) for each in metadata.unread)


def _add_missing_rows(rows: Iterable[SheetRow], metadata: SheetMetadata) -> Iterator[SheetRow]:
    """Yield the rows in order, with those that only the metadata has, such as a row of errors."""
    pending = sorted(metadata.styles, reverse=True)
    for index, values in rows:
        while pending and pending[-1] <= index:
            if (earlier := pending.pop()) < index:
                yield earlier, ()
        yield index, values
    yield from ((index, ()) for index in reversed(pending))


def _row_to_line(metadata: SheetMetadata, index: int, values: list[Any]) -> OrderLine | None:
    """Build the order line for one row, or return None if the row is empty."""
    styles = metadata.styles.get(index, {})
    for column, style in styles.items():
        if style.runs is not None:
            values += [""] * (column + 1 - len(values))
            values[column] = values[column] if style.is_from_format else style.runs.text
    while values and values[-1] == "":
        values.pop()
    if not values:
        return None
    cells = [value if type(value) is str else value_to_text(value) for value in values]
    typed = list(zip(values, repeat(GENERAL)))
    marks: dict[int, Mark] = {}
    is_row_hidden = index in metadata.hidden_rows
    is_any_hidden = is_row_hidden or metadata.is_hidden or metadata.hidden_columns
    for column in range(len(values)) if is_any_hidden else sorted(styles):
        if column >= len(values):
            break
        style = styles.get(column, PLAIN_STYLE)
        typed[column] = (values[column], style.number_format)
        is_hidden = is_row_hidden or column in metadata.hidden_columns
        needs_a_mark = is_hidden or metadata.is_hidden or style.is_struck or style.runs is not None
        if needs_a_mark or not is_cosmetic(style.number_format):
            cells[column], mark = _text_and_mark(
                values[column], style, is_hidden, metadata.is_hidden
            )
            marks |= {column: mark} if cells[column] and any(mark) else {}
    return OrderLine(
        max(index + 1, 1),
        cells,
        metadata.name,
        typed=typed,
        marks=marks or None,
        verdicts_at=metadata.verdicts_at,
    )


def _text_and_mark(
    value: Any, style: CellStyle, is_hidden: bool, is_sheet_hidden: bool
) -> tuple[str, Mark]:
    """Return a cell's text as it is shown, and how it is hidden, struck out or formatted."""
    if style.runs is None:
        text, is_from_format = apply_number_format(value, style.number_format)
    else:
        text, is_from_format = style.runs.text, style.is_from_format
    struck = (
        ((0, len(text)),) if style.is_struck else tuple(style.runs.struck if style.runs else ())
    )
    is_hidden = is_hidden or hides_value(style.number_format)
    return text, Mark(
        hidden="sheet" if is_sheet_hidden else "cell" if is_hidden else None,
        struck=struck,
        aside="number format" if is_from_format else None,
    )


def _annotation_to_line(metadata: SheetMetadata, annotation: Annotation) -> OrderLine:
    column, runs = min(max(annotation.column, 0), limits.COLUMNS - 1), annotation.runs
    mark = Mark("sheet" if metadata.is_hidden else None, tuple(runs.struck), annotation.kind)
    cells = [*[""] * column, runs.text]
    return OrderLine(
        max(annotation.row, 0) + 1, cells, metadata.name, table=1, marks={column: mark}
    )
