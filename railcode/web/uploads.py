"""Checking an uploaded order file. These run in a worker process."""

import io
import pickle
from collections.abc import Iterator
from contextlib import suppress
from functools import lru_cache
from typing import Any, Literal, NamedTuple

from railcode.catalog import Catalog
from railcode.diagnostics import Frozen, InputError
from railcode.messages import msg
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.results import CheckedRow, FoundCode, Summary
from railcode.orders.totals import Adder, Total
from railcode.orders.writers import write_marked
from railcode.support.limits import CODES_PER_UPLOAD
from railcode.web.listing import Listing


class FileResults(Frozen):
    results: tuple[FoundCode, ...]
    summary: Summary
    totals: tuple[Total, ...]


@lru_cache
def packed(catalog: Catalog) -> bytes:
    """The same bytes for every job, so that a worker knows a catalog that it has had before.

    Caches tell catalogs apart by identity, and would each keep a copy that came with every job.
    """
    return pickle.dumps(catalog)


@lru_cache
def _unpacked(packed_catalog: bytes) -> Catalog:
    catalog: Catalog = pickle.loads(packed_catalog)  # noqa: S301 - the server's own
    return catalog


class UploadJob(NamedTuple):
    content: bytes
    name: str
    packed_catalog: bytes
    options: dict[str, Any]

    def results(self) -> FileResults:
        checker, adder = self._checker(), Adder()
        codes = tuple(code for row in self._rows(checker) for code in row.codes)
        for code in codes:
            adder.add(code)
        totals = adder.totals(has_unread=bool(checker.unread))
        return FileResults(results=codes, summary=checker.summary, totals=totals)

    def listing(self) -> Listing:
        """For the page, which shows a file with no code too."""
        checker = self._checker()

        def rows() -> Iterator[CheckedRow]:
            with suppress(NoCodeError):
                yield from self._rows(checker)

        return Listing.of(rows(), checker)

    def written(self, form: Literal["json", "xlsx", "csv"]) -> bytes:
        if form == "json":
            return self.results().model_dump_json().encode()
        file = io.BytesIO()
        checker = self._checker()
        rows = checker.with_unread(self._rows(checker))
        write_marked(rows, file, form, {self.name: io.BytesIO(self.content)})
        return file.getvalue()

    def _checker(self) -> OrderChecker:
        return OrderChecker(_unpacked(self.packed_catalog), **self.options)

    def _rows(self, checker: OrderChecker) -> Iterator[CheckedRow]:
        codes = 0
        for row in checker.rows_of_file(io.BytesIO(self.content), self.name):
            codes += len(row.codes)
            if codes > CODES_PER_UPLOAD:
                raise InputError(
                    msg("the upload is past the limit of {limit:,} codes", limit=CODES_PER_UPLOAD)
                )
            yield row
