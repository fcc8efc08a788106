"""A sheet's values and its survey, put together as order lines."""

from collections import defaultdict
from collections.abc import Container, Iterable, Iterator, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Any, BinaryIO, Literal, NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import Message, msg
from railcode.orders.lines import Mark, OrderLine, Unread, column_letters, too_many_rows
from railcode.orders.readers.order_file import Lines
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import (
    DamagedError,
    UnreadableError,
    as_unread,
    damaged_if_it_fails,
    encrypted,
    too_large,
)
from railcode.orders.readers.workbooks.number_formats import (
    GENERAL,
    hides,
    only_adorns,
    plain,
    shown,
)
from railcode.support import limits

if TYPE_CHECKING:
    from python_calamine import CalamineWorkbook

Row = tuple[int, Sequence[Any]]  # its index from 0, and its values
AsideKind = Literal["comment", "text box"]

DAMAGED: Message = msg("is a damaged workbook")
# Calamine is compiled, so the built-in errors that it raises look as if our own code raised them.
_CALAMINE_ERRORS = (OSError, OverflowError, ValueError)
_DENSE_ENOUGH = 4  # cells of area for each that is filled


class Look(NamedTuple):
    """What sets a cell apart from its bare value."""

    number_format: str = GENERAL
    is_struck: bool = False
    runs: Runs | None = None  # in place of the value's own text
    is_from_format: bool = False


PLAIN = Look()


class Aside(NamedTuple):
    row: int
    column: int
    runs: Runs
    kind: AsideKind


@dataclass
class Survey:
    """What calamine does not tell of a sheet. Rows and columns count from 0."""

    name: str
    is_hidden: bool = False
    hidden_rows: set[int] = field(default_factory=set)
    hidden_columns: set[int] = field(default_factory=set)
    looks: defaultdict[int, dict[int, Look]] = field(default_factory=lambda: defaultdict(dict))
    asides: list[Aside] = field(default_factory=list)
    unread: list[Unread] = field(default_factory=list)
    verdicts_at: int | None = None
    failure: InputError | None = None

    def hide_columns(self, first: int, last: int) -> None:
        self.hidden_columns.update(range(first, min(last + 1, limits.COLUMNS)))

    def add_text(self, row: int, column: int, text: str) -> None:
        runs = Runs()
        runs.add(text)
        self.looks[row][column] = self.looks[row].get(column, PLAIN)._replace(runs=runs)

    def add_unsaved_formula(self, row: int, column: int) -> None:
        message = msg("a formula was saved without its result; open and save the workbook")
        self.unread.append(
            Unread(None, "formula", message, self.name, row + 1, column_letters(column))
        )
        self.add_text(row, column, "")


def byte_at(record: bytes, offset: int) -> int:
    """Return one byte of a binary record, or raise `DamagedError` if the record is too short."""
    if offset >= len(record):
        raise DamagedError
    return record[offset]


def runs_by_font(
    text: str, changes: Iterable[tuple[int, int]], struck_fonts: Container[int], is_struck: bool
) -> Runs:
    """The binary formats list where in a text each font takes over from the cell's own."""
    runs = Runs()
    for start, font in changes:
        runs.add(text[runs.length : start], struck=is_struck)
        is_struck = font in struck_fonts
    runs.add(text[runs.length :], struck=is_struck)
    return runs


def check_size(area: int, filled: int, characters: int) -> None:
    """Calamine holds a sheet as a full grid of copied texts, and dies if it cannot."""
    if is_too_sparse(area, filled):
        message = msg("is past the limit of {limit:,} cells", limit=limits.LOADED_WORKBOOK_CELLS)
        raise UnreadableError("limit", message)
    if characters > limits.UNPACKED_BYTES:
        raise too_large()


def is_too_sparse(area: int, filled: int) -> bool:
    return area > max(limits.LOADED_WORKBOOK_CELLS, _DENSE_ENOUGH * filled)


def opened_book(content: BinaryIO) -> "CalamineWorkbook":
    from python_calamine import CalamineWorkbook, PasswordError  # noqa: PLC0415

    with damaged_if_it_fails(DAMAGED, also=_CALAMINE_ERRORS):
        try:
            return CalamineWorkbook.from_filelike(content)
        except PasswordError as error:
            raise encrypted() from error


def calamine_rows(book: "CalamineWorkbook", name: str) -> Iterator[Row]:
    with damaged_if_it_fails(DAMAGED, also=_CALAMINE_ERRORS):
        sheet = book.get_sheet_by_name(name)
        if sheet.start is not None:
            margin = [""] * sheet.start[1]
            for index, values in enumerate(sheet.iter_rows()):
                yield index, margin + values


def sheet_lines(survey: Survey, rows: Iterable[Row]) -> Lines:
    """Up to the last row that holds anything. Trouble with one sheet does not stop the rest."""
    try:
        if survey.failure:
            raise survey.failure
        with damaged_if_it_fails(DAMAGED):
            given = 0
            for index, values in _with_rows_of_looks(rows, survey):
                if index >= limits.ROWS:
                    raise too_many_rows()
                if line := _line(survey, index, list(values)):
                    for blank in range(given + 1, line.number):
                        yield line._replace(number=blank, cells=(), typed=(), marks=None)
                    yield line
                    given = line.number
    except InputError as error:
        yield as_unread(error, sheet=survey.name)
    yield from (_aside_line(survey, aside) for aside in survey.asides if aside.runs.text.strip())
    yield from (each._replace(sheet=survey.name) for each in survey.unread)


def _with_rows_of_looks(rows: Iterable[Row], survey: Survey) -> Iterator[Row]:
    """A row may hold only what the survey found, such as an error or a formula's text."""
    pending = sorted(survey.looks, reverse=True)
    for index, values in rows:
        while pending and pending[-1] <= index:
            if (earlier := pending.pop()) < index:
                yield earlier, ()
        yield index, values
    yield from ((index, ()) for index in reversed(pending))


def _line(survey: Survey, index: int, values: list[Any]) -> OrderLine | None:
    looks = survey.looks.get(index, {})
    for column, look in looks.items():
        if look.runs is not None:
            values += [""] * (column + 1 - len(values))
            values[column] = values[column] if look.is_from_format else look.runs.text
    while values and values[-1] == "":
        values.pop()
    if not values:
        return None
    cells = [value if type(value) is str else plain(value) for value in values]
    typed, marks = [(value, GENERAL) for value in values], dict[int, Mark]()
    is_row_hidden = index in survey.hidden_rows
    is_any_hidden = is_row_hidden or survey.is_hidden or survey.hidden_columns
    for column in range(len(values)) if is_any_hidden else sorted(looks):
        if column >= len(values):
            break
        look = looks.get(column, PLAIN)
        typed[column] = (values[column], look.number_format)
        is_hidden = is_row_hidden or column in survey.hidden_columns
        is_set_apart = is_hidden or survey.is_hidden or look.is_struck or look.runs is not None
        if is_set_apart or not only_adorns(look.number_format):
            cells[column], mark = _text_and_mark(values[column], look, is_hidden, survey.is_hidden)
            marks |= {column: mark} if cells[column] and any(mark) else {}
    return OrderLine(
        max(index + 1, 1),
        cells,
        survey.name,
        typed=typed,
        marks=marks or None,
        verdicts_at=survey.verdicts_at,
    )


def _text_and_mark(
    value: Any, look: Look, is_hidden: bool, is_sheet_hidden: bool
) -> tuple[str, Mark]:
    if look.runs is None:
        text, is_from_format = shown(value, look.number_format)
    else:
        text, is_from_format = look.runs.text, look.is_from_format
    struck = ((0, len(text)),) if look.is_struck else tuple(look.runs.struck if look.runs else ())
    is_hidden = is_hidden or hides(look.number_format)
    return text, Mark(
        hidden="sheet" if is_sheet_hidden else "cell" if is_hidden else None,
        struck=struck,
        aside="number format" if is_from_format else None,
    )


def _aside_line(survey: Survey, aside: Aside) -> OrderLine:
    column, runs = min(max(aside.column, 0), limits.COLUMNS - 1), aside.runs
    mark = Mark("sheet" if survey.is_hidden else None, tuple(runs.struck), aside.kind)
    cells = [*[""] * column, runs.text]
    return OrderLine(max(aside.row, 0) + 1, cells, survey.name, table=1, marks={column: mark})
