"""Check every code in an order, row by row, and keep the tally."""

from collections import Counter
from collections.abc import Generator, Iterable, Iterator, Mapping, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, partial
from itertools import chain
from operator import attrgetter

from railcode.catalog import Catalog
from railcode.diagnostics import SEVERITY_ORDER, Diagnostic, InputError
from railcode.freetext import Item, LineReader
from railcode.messages import joined, msg, plural
from railcode.orders import readers
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.results import (
    CheckedRow,
    FoundCode,
    Location,
    PassedOver,
    Reason,
    Status,
    Summary,
    UnreadPart,
)
from railcode.orders.review import add_plain_reasons
from railcode.orders.search import Row, Searcher
from railcode.orders.search.cell_filter import choose_cells, is_chosen
from railcode.orders.search.searcher import warn_of_field_width

LISTED_AS_PASSED_OVER = 1_000

_UNREAD_IN_AN_ERROR = 20
_is_valid = attrgetter("is_valid")


class NoCodeError(InputError):
    """A file was read to its end, and nothing in it looks like a rail code."""


class Tally:
    """Counts an order's rows and codes as they go by."""

    def __init__(self) -> None:
        self._statuses: Counter[Status] = Counter()
        self._listed: list[PassedOver] = []
        self.codes = self.passed_over = 0
        self.passed_over_by_reason: Counter[Reason] = Counter()  # also of those past the list's end

    @property
    def rows(self) -> int:
        """The number of rows so far."""
        return self._statuses.total()

    def count(self, row: CheckedRow) -> CheckedRow:
        """Count a row, and return it."""
        self._statuses[row.status] += 1
        self.codes += len(row.codes)
        if row.passed_over:
            self.passed_over += len(row.passed_over)
            self.passed_over_by_reason.update(each.reason for each in row.passed_over)
            self._listed += row.passed_over[: LISTED_AS_PASSED_OVER - len(self._listed)]
        return row

    def build_summary(self, unread: Sequence[UnreadPart]) -> Summary:
        """Return the counts so far as a Summary."""
        return Summary(
            rows=self.rows,
            valid=self._statuses["valid"],
            with_warnings=self._statuses["warning"],
            invalid=self._statuses["invalid"],
            not_a_rail_code=self._statuses["not a rail code"],
            codes=self.codes,
            unread_formulas=sum(each.cause == "formula" for each in unread),
            unread=tuple(unread),
            passed_over=tuple(self._listed),
            passed_over_count=self.passed_over,
        )


@dataclass
class OrderChecker:
    """Checks any number of inputs with one set of options, and keeps their tally."""

    catalog: Catalog
    allow_joints: bool = False
    column: str | None = None
    sheet: str | None = None
    field_width: int | None = None
    encoding: str | None = None
    # For a report that shows neither: `printed` is left out, and so are a sound code's notes.
    is_brief: bool = False
    tally: Tally = field(default_factory=Tally, init=False)
    unread: list[UnreadPart] = field(default_factory=list, init=False)
    # A sentence or comment came too late to put in review the lines that it bears on.
    has_late_doubt: bool = field(default=False, init=False)
    _rows_before_unread: list[int] = field(default_factory=list, init=False)

    @cached_property
    def _reader(self) -> LineReader:
        return LineReader(self.catalog, allow_joints=self.allow_joints)

    @property
    def summary(self) -> Summary:
        """The counts of the rows so far."""
        return self.tally.build_summary(self.unread)

    def check_codes(self, texts: Iterable[str]) -> Iterator[CheckedRow]:
        """Yield a row for each text, which is taken whole as one code."""
        for number, text in enumerate(texts, start=1):
            checked = self._reader.examine(text)
            item = Item((0, len(text)), checked.input, checked)
            if self.field_width and self.field_width in (len(text.strip()), len(text)):
                item.remarks.append(warn_of_field_width(item.text, self.field_width))
            add_plain_reasons(item, has_quantities=False)
            location = Location(file=None, sheet=None, row=number, column=None)
            code = self._build_code(item, location, self._list_diagnostics(item))
            yield self.tally.count(CheckedRow(None, OrderLine(number, [item.text]), [code]))

    def check_file(self, source: readers.Source, name: str) -> Generator[CheckedRow, None, None]:
        """Yield the rows of a file. Raises InputError if it cannot be read, or holds no code."""
        name = name.encode(errors="replace").decode()
        codes, passed_over, unread = self.tally.codes, self.tally.passed_over, len(self.unread)
        with closing(readers.read_order(source, name, self.encoding)) as lines:
            yield from self.check_lines(lines, name)
        if self.tally.codes == codes:
            raise _report_no_code(name, self.unread[unread:], self.tally.passed_over - passed_over)

    def check_text(self, text: str, name: str) -> Generator[CheckedRow, None, None]:
        """Yield the rows of an order that is given as a string."""
        yield from self.check_lines(readers.read_text(text), name)

    def check_lines(self, read: Iterable[OrderLine | Unread], name: str) -> Iterator[CheckedRow]:
        """Give a row for each line that a reader gave, and note the parts it could not read."""
        batches = map(partial(self._build_rows, name), self.search_lines(read, name))
        return map(self.tally.count, chain.from_iterable(batches))

    def search_lines(self, read: Iterable[OrderLine | Unread], name: str) -> Iterator[list[Row]]:
        """Yield batches of the search's own rows, which say more than a CheckedRow, uncounted."""
        searcher = Searcher(self._reader, self.field_width)
        lines = self._set_aside_unread(read, name)
        yield from searcher.search(choose_cells(lines, name, self.column, self.sheet))
        self.has_late_doubt |= searcher.context.has_late_doubt

    def with_unread(self, rows: Iterable[CheckedRow]) -> Iterator[CheckedRow | UnreadPart]:
        """Yield all the rows of this checker, with each unread part in its place among them."""
        given = 0
        for count, row in enumerate(rows):
            while given < len(self.unread) and self._rows_before_unread[given] <= count:
                yield self.unread[given]
                given += 1
            yield row
        yield from self.unread[given:]

    def _set_aside_unread(
        self, read: Iterable[OrderLine | Unread], name: str
    ) -> Iterator[OrderLine]:
        count = self.tally.rows
        for each in read:
            if isinstance(each, OrderLine):
                count += self.sheet is None or is_chosen(each.sheet, self.sheet)
                yield each
            elif each.sheet is None or is_chosen(each.sheet, self.sheet):
                self.unread.append(UnreadPart(file=name, **each._asdict()))
                self._rows_before_unread.append(count)

    def _build_rows(self, name: str, batch: Sequence[Row]) -> list[CheckedRow]:
        # Like work is faster when it is done together, so the valid codes are kept apart.
        items = sorted((i for row in batch for i in row.items if not i.skipped), key=_is_valid)
        diagnostics = {item: self._list_diagnostics(item) for item in items}
        return [self._build_row(row, name, diagnostics) for row in batch]

    def _build_row(
        self, row: Row, name: str, diagnostics: Mapping[Item, tuple[Diagnostic, ...]]
    ) -> CheckedRow:
        if not row.items:
            return CheckedRow(name, row.as_read, ())
        line, codes, passed_over = row.as_read, [], []
        for item in row.items:
            column = line.column(row.cell_at(item.span[0]))
            location = Location(
                file=name, sheet=line.sheet, row=line.number, column=column, part=line.part
            )
            if item.skipped:
                text = _make_encodable(item.text)
                passed_over.append(PassedOver(input=text, reason=item.skipped, location=location))
            else:
                codes.append(self._build_code(item, location, diagnostics[item]))
        return CheckedRow(name, line, codes, passed_over)

    def _list_diagnostics(self, item: Item) -> tuple[Diagnostic, ...]:
        """List what is said of an item's code and of how it stands in the order, errors first."""
        checked = item.checked
        is_quiet = self.is_brief and checked and all(f.severity == "note" for f in checked.findings)
        own = checked.diagnostics if checked and not is_quiet else ()
        if not item.remarks:
            return own
        return tuple(sorted((*item.remarks, *own), key=lambda each: SEVERITY_ORDER[each.severity]))

    def _build_code(
        self, item: Item, location: Location, diagnostics: tuple[Diagnostic, ...]
    ) -> FoundCode:
        checked, code = item.checked, item.code
        return FoundCode(
            input=checked.input if checked else _make_encodable(item.text),
            valid=item.is_valid,
            canonical=checked.canonical if checked else None,
            kind=code.kind if code else None,
            catalog=self.catalog.name,
            printed=checked.printed if checked and not self.is_brief else None,
            diagnostics=diagnostics,
            location=location,
            quantity=item.quantity,
            review=tuple(item.review),
        )


def _make_encodable(text: str) -> str:
    """Replace the bytes that could not be decoded, which JSON cannot carry."""
    return text.encode(errors="replace").decode()


def _report_no_code(name: str, unread: Sequence[UnreadPart], passed_over: int) -> NoCodeError:
    if unread:
        head = plural(
            "{file}: no rail code found, but {count} part was not read",
            "{file}: no rail code found, but {count} parts were not read",
            len(unread),
            file=name,
        )
        return NoCodeError(joined([head, *unread[:_UNREAD_IN_AN_ERROR]], "\n"))
    passed = plural(
        "{file}: no rail code found; {count} look-alike, link or file name was passed over",
        "{file}: no rail code found; {count} look-alikes, links or file names were passed over",
        passed_over,
        file=name,
    )
    return NoCodeError(passed if passed_over else msg("{file}: no rail code found", file=name))
