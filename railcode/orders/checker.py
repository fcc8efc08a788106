"""Checking every code in an order, row by row, and keeping the tally."""

from collections import Counter
from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from contextlib import closing
from dataclasses import dataclass, field
from functools import cached_property, lru_cache, partial

from railcode.catalog import Catalog
from railcode.checking import Result, check
from railcode.diagnostics import SEVERITY_ORDER, Diagnostic, InputError
from railcode.messages import joined, msg, plural
from railcode.orders import readers
from railcode.orders.lines import OrderLine, Unread
from railcode.orders.results import (
    CheckedRow,
    FoundCode,
    Location,
    PassedOver,
    Quantity,
    Reason,
    Status,
    Summary,
    UnreadPart,
)
from railcode.orders.search import remarks
from railcode.orders.search.fates import Checked, Hit, Kept, Passed
from railcode.orders.search.narrowing import is_chosen, sheets_of
from railcode.orders.search.sheets import Search
from railcode.orders.search.tables import Tables
from railcode.rules import get_rulebook

_REMEMBERED_CODES = 1024  # an order repeats the same few parts; each costs 5 KB in each process
_UNREAD_IN_AN_ERROR = 20
LISTED_AS_PASSED_OVER = 1_000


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
    _rows_before_unread: list[int] = field(default_factory=list, init=False)

    @cached_property
    def _check(self) -> Callable[[str], Result]:
        checked = partial(check, catalog=self.catalog, allow_joints=self.allow_joints)
        return lru_cache(maxsize=_REMEMBERED_CODES)(checked)

    @cached_property
    def _search(self) -> Search:
        return Search(get_rulebook(self.catalog), self._check, self.field_width)

    @property
    def summary(self) -> Summary:
        return self.tally.build_summary(self.unread)

    @property
    def has_unread(self) -> bool:
        """Whether a part of some input could not be read."""
        return bool(self.unread)

    def rows_of_codes(self, texts: Iterable[str]) -> Iterator[CheckedRow]:
        """Each text is taken whole as one code."""
        for number, text in enumerate(texts, start=1):
            result = self._check(text)
            width = self.field_width
            is_cut = width in (len(text.strip()), len(text))
            told = (remarks.may_be_cut(result.input, width),) if width and is_cut else ()
            location = Location(file=None, sheet=None, row=number, column=None)
            code = self._found(Checked((0, len(text)), result.input, result, told), location, None)
            yield self.tally.count(CheckedRow(None, OrderLine(number, [result.input]), [code]))

    def rows_of_file(self, source: readers.Source, name: str) -> Generator[CheckedRow, None, None]:
        """Raises InputError if the file cannot be read or, at its end, if it held no code."""
        name = name.encode(errors="replace").decode()
        codes, passed_over, unread = self.tally.codes, self.tally.passed_over, len(self.unread)
        with closing(readers.read_order(source, name, self.encoding)) as lines:
            yield from self.rows_of_lines(lines, name)
        if self.tally.codes == codes:
            raise _no_code(name, self.unread[unread:], self.tally.passed_over - passed_over)

    def rows_of_text(self, text: str, name: str) -> Generator[CheckedRow, None, None]:
        yield from self.rows_of_lines(readers.read_text(text), name)

    def with_unread(self, rows: Iterable[CheckedRow]) -> Iterator[CheckedRow | UnreadPart]:
        """All the rows that this checker gives, with each unread part in its place among them."""
        given = 0
        for count, row in enumerate(rows):
            while given < len(self.unread) and self._rows_before_unread[given] <= count:
                yield self.unread[given]
                given += 1
            yield row
        yield from self.unread[given:]

    def rows_of_lines(self, read: Iterable[OrderLine | Unread], name: str) -> Iterator[CheckedRow]:
        for lines in sheets_of(self._lines(read, name), name, self.column, self.sheet):
            for line, hits in self._search.of(lines, Tables()):
                row = self._row(line, hits, name) if hits else CheckedRow(name, line, ())
                yield self.tally.count(row)

    def _lines(self, read: Iterable[OrderLine | Unread], name: str) -> Iterator[OrderLine]:
        count = self.tally.rows
        for each in read:
            if isinstance(each, OrderLine):
                count += self.sheet is None or is_chosen(each.sheet, self.sheet)
                yield each
            elif each.sheet is None or is_chosen(each.sheet, self.sheet):
                self.unread.append(UnreadPart(file=name, **each._asdict()))
                self._rows_before_unread.append(count)

    def _row(self, line: OrderLine, hits: Sequence[Hit], name: str) -> CheckedRow:
        codes, passed_over = [], []
        for fate, cell, quantity, _ in hits:
            location = Location(
                file=name,
                sheet=line.sheet,
                row=line.number,
                column=line.column(cell),
                part=line.part,
            )
            if isinstance(fate, Passed):
                passed_over.append(
                    PassedOver(input=fate.text, reason=fate.reason, location=location)
                )
            else:
                codes.append(self._found(fate, location, quantity))
        return CheckedRow(name, line, codes, passed_over)

    def _found(self, fate: Kept, location: Location, quantity: Quantity | None) -> FoundCode:
        result = fate.result if isinstance(fate, Checked) else None
        diagnostics: tuple[Diagnostic, ...] = ()
        if result and not (self.is_brief and result.valid and not result.has("warning")):
            diagnostics = result.diagnostics
        if fate.remarks:
            diagnostics = tuple(
                sorted((*fate.remarks, *diagnostics), key=lambda d: SEVERITY_ORDER[d.severity])
            )
        return FoundCode(
            input=result.input if result else fate.text.encode(errors="replace").decode(),
            valid=result is not None and result.valid,
            canonical=result and result.canonical,
            kind=result and result.kind,
            catalog=self.catalog.name,
            printed=result.printed if result and not self.is_brief else None,
            diagnostics=diagnostics,
            location=location,
            quantity=quantity,
        )


def _no_code(name: str, unread: Sequence[UnreadPart], passed_over: int) -> NoCodeError:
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
