"""Checking an uploaded order file in a worker process, for the API and for the page's list tab."""

import io
import pickle
from collections import Counter
from collections.abc import Iterable, Iterator, Sequence
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from railcode.catalog import Catalog, per_catalog
from railcode.diagnostics import Frozen, InputError
from railcode.messages import msg
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.lines import OrderLine
from railcode.orders.results import CheckedRow, FoundCode, PassedOver, Status, Summary
from railcode.orders.totals import Total, TotalsBuilder
from railcode.orders.writers import write_marked
from railcode.support.limits import CODES_PER_UPLOAD

MOST_LISTED = 500
_CONTEXT_CHARACTERS = 90  # characters each side of a code
_WORST_FIRST: tuple[Status, ...] = ("invalid", "warning", "valid")


class ListedCode(NamedTuple):
    """A found code as the page shows it, with the text before and after it in its line."""

    code: FoundCode
    before: str
    after: str
    is_verbatim: bool  # if not, the code was joined from parts, and `before` is its whole line


class ListedRow(NamedTuple):
    """A row that has text but no code, as the page shows it."""

    part: str | None
    sheet: str | None
    row: int
    text: str
    passed_over: Sequence[PassedOver]


class Listing(NamedTuple):
    """What the page shows of a checked order: its codes, its totals, and the rows with no code."""

    summary: Summary
    tally: Counter[str]  # codes by status, whereas the summary counts rows
    codes: list[ListedCode]
    totals: tuple[Total, ...]
    other_rows: list[ListedRow]
    other_row_count: int  # without the blank ones

    @classmethod
    def from_rows(cls, rows: Iterable[CheckedRow], checker: OrderChecker) -> "Listing":
        """Read the checked rows to their end, and keep the first codes, invalid ones first."""
        by_status: dict[Status, list[ListedCode]] = {status: [] for status in _WORST_FIRST}
        tally: Counter[str] = Counter()
        totals_builder, others, other_count = TotalsBuilder(), [], 0
        for _, line, codes, passed_over, *_ in rows:
            text, position = _join_cells(line), 0
            for code in codes:
                totals_builder.add(code)
                tally[code.status] += 1
                typed = " ".join(code.input.split())
                start = text.find(typed, position)
                position = position if start < 0 else start + len(typed)
                if tally[code.status] <= MOST_LISTED:
                    by_status[code.status].append(_add_context(code, text, start, position))
            if text and not codes:
                other_count += 1
                if other_count <= MOST_LISTED:
                    shown = _truncate(text, 3 * _CONTEXT_CHARACTERS)
                    others.append(ListedRow(line.part, line.sheet, line.number, shown, passed_over))
        ranked = [each for status in _WORST_FIRST for each in by_status[status]][:MOST_LISTED]
        totals = totals_builder.build(checker)
        return cls(checker.summary, tally, ranked, totals, others, other_count)


def _join_cells(line: OrderLine) -> str:
    return " · ".join(" ".join(cell.split()) for cell in line.cells if cell.strip())


def _add_context(code: FoundCode, text: str, start: int, end: int) -> ListedCode:
    """Pair a code with the text around it. A negative `start` means that it is not in `text`."""
    if start < 0:
        return ListedCode(code, _truncate(text, 2 * _CONTEXT_CHARACTERS), "", is_verbatim=False)
    before = (
        text[:start]
        if start <= _CONTEXT_CHARACTERS
        else f"…{text[start - _CONTEXT_CHARACTERS : start]}"
    )
    after = _truncate(text[end : end + _CONTEXT_CHARACTERS + 1], _CONTEXT_CHARACTERS)
    return ListedCode(code, before, after, is_verbatim=True)


def _truncate(text: str, length: int) -> str:
    return text if len(text) <= length else f"{text[:length]}…"


class FileResults(Frozen):
    """Every code found in an order file, with the summary and the totals."""

    results: tuple[FoundCode, ...]
    summary: Summary
    totals: tuple[Total, ...]


@per_catalog
def pickle_catalog(catalog: Catalog) -> bytes:
    """Pickle a catalog once, so that every job sends the same bytes to the workers.

    A worker then unpickles it only once. Caches tell catalogs apart by identity, and would
    otherwise keep a new copy for every job.
    """
    return pickle.dumps(catalog)


@lru_cache
def unpickle_catalog(pickled_catalog: bytes) -> Catalog:
    """Return the catalog that `pickle_catalog` gave these bytes for."""
    catalog: Catalog = pickle.loads(pickled_catalog)  # noqa: S301 - the server pickled it
    return catalog


class UploadJob(NamedTuple):
    """An uploaded order file with its options, in a form that can be sent to a worker process."""

    content: bytes
    name: str
    pickled_catalog: bytes
    options: dict[str, Any]

    def build_results(self) -> FileResults:
        """Check the file and return its codes, summary and totals. Having no code is an error."""
        checker, totals_builder = self._create_checker(), TotalsBuilder()
        codes = tuple(code for row in self._check_rows(checker) for code in row.codes)
        for code in codes:
            totals_builder.add(code)
        totals = totals_builder.build(checker)
        return FileResults(results=codes, summary=checker.summary, totals=totals)

    def build_listing(self) -> Listing:
        """Check the file and return what the page shows. A file with no code is no error here."""
        checker = self._create_checker()

        def rows() -> Iterator[CheckedRow]:
            with suppress(NoCodeError):
                yield from self._check_rows(checker)

        return Listing.from_rows(rows(), checker)

    def build_response(self, file_format: Literal["json", "xlsx", "csv"]) -> bytes:
        """Check the file and return the response's bytes: results as JSON, or the marked copy."""
        if file_format == "json":
            return self.build_results().model_dump_json().encode()
        file = io.BytesIO()
        checker = self._create_checker()
        rows = checker.with_unread(self._check_rows(checker))
        write_marked(rows, file, file_format, {self.name: io.BytesIO(self.content)})
        return file.getvalue()

    def _create_checker(self) -> OrderChecker:
        return OrderChecker(unpickle_catalog(self.pickled_catalog), **self.options)

    def _check_rows(self, checker: OrderChecker) -> Iterator[CheckedRow]:
        """Yield the file's checked rows, and raise InputError if it holds too many codes."""
        codes = 0
        for row in checker.check_file(io.BytesIO(self.content), self.name):
            codes += len(row.codes)
            if codes > CODES_PER_UPLOAD:
                raise InputError(
                    msg("the upload is past the limit of {limit:,} codes", limit=CODES_PER_UPLOAD)
                )
            yield row
