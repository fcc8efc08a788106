"""Check every code in an order file, with its quantity, and write the rows back with verdicts.

A file goes through three steps. `readers` turns any format into the same `OrderLine`s, `search`
finds the items in those lines, and `writers` makes the marked copy. `checker.py` joins the first
two and is the file to read first.
"""

import os
from collections import deque
from collections.abc import Generator
from contextlib import closing, suppress
from typing import Self

from railcode.catalog import CatalogLike, resolve_catalog
from railcode.diagnostics import InputError
from railcode.languages import localized
from railcode.messages import current_locale, msg, use_locale
from railcode.orders.checker import NoCodeError, OrderChecker
from railcode.orders.readers import Source
from railcode.orders.results import CheckedRow, FoundCode, Summary
from railcode.orders.totals import Total, TotalsBuilder
from railcode.support.missing_packages import explain_missing_packages

__all__ = ["FoundCode", "OrderCheck", "check_file", "check_text"]


class OrderCheck:
    """The codes of one file, found as you iterate, in the language and units of the call.

    The file is closed at its end. If you may stop earlier, use a `with` block or call `close`.
    """

    def __init__(self, checker: OrderChecker, rows: Generator[CheckedRow, None, None]) -> None:
        self._checker = checker
        self._locale = current_locale()
        self._totals = TotalsBuilder()
        self._is_complete = False
        self._failure: Exception | None = None
        self._codes = self._list_codes(rows)

    def _list_codes(
        self, rows: Generator[CheckedRow, None, None]
    ) -> Generator[FoundCode, None, None]:
        try:
            with closing(rows), suppress(NoCodeError), explain_missing_packages():
                for row in rows:
                    for code in row.codes:
                        self._totals.add(code)
                        yield code
        except Exception as error:
            self._failure = error
            raise
        self._is_complete = True

    def __iter__(self) -> "OrderCheck":
        return self

    def __next__(self) -> FoundCode:
        with use_locale(self._locale):  # not in the generator, where it would outlast each yield
            return next(self._codes)

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_error: object) -> None:
        self.close()

    def close(self) -> None:
        """Stop reading, and close the file if railcode opened it."""
        self._codes.close()

    @property
    def summary(self) -> Summary:
        """The counts of the rows that have been read so far."""
        with use_locale(self._locale):
            return self._checker.summary

    @property
    def totals(self) -> tuple[Total, ...]:
        """The whole order by canonical code. This reads to the end of the file.

        If the reading failed or was stopped before the end, this raises an error, because the
        totals would be short.
        """
        with use_locale(self._locale):
            deque(self._codes, maxlen=0)
            if not self._is_complete:
                raise self._failure or InputError(
                    msg("the order was not read to its end, so it has no totals")
                )
            return self._totals.build(self._checker)


def check_file(
    source: Source,
    catalog: CatalogLike = "sbc",
    *,
    column: str | int | None = None,
    sheet: str | None = None,
    field_width: int | None = None,
    encoding: str | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> OrderCheck:
    r"""Find and check every code in an order file.

    The format is told from the content: text, CSV, a workbook, PDF, Word, saved mail, HTML, JSON,
    XML, EDIFACT, X12 or a zip of these. The file is read as you iterate.

    Args:
        source: A path, or a file that is open in binary mode.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        column: Search only this column: its header, its letter, or its number from 1.
        sheet: Search only the workbook's sheet of this name.
        field_width: Warn of a code that fills a field this wide, as it may have been cut.
        encoding: A text file's encoding, if the guess is wrong.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        An iterator of the codes found, each with its verdict, `location` and `quantity`. A file
        with no code gives none. Its `summary` counts the rows that have been read so far, and
        lists what was `unread`: unless that is empty, the order is not wholly checked. Its
        `totals` sum the order by canonical code.

    Raises:
        CatalogError: The catalog cannot be found or is broken.
        InputError: While iterating, if the file cannot be read, is past a limit, or lacks
            the column or the sheet.
        TypeError: `source` is neither a path nor a file.

    Example:
        >>> import io, railcode
        >>> order = io.BytesIO(b"item;quantity\nsbg25fl-k1;4\nSBG15FL-K3;2\n")
        >>> found = railcode.check_file(order)
        >>> [(code.location.row, code.input, code.valid) for code in found]
        [(2, 'sbg25fl-k1', True), (3, 'SBG15FL-K3', False)]
        >>> found.summary.invalid
        1
    """
    if not (isinstance(source, str | os.PathLike) or hasattr(source, "read")):
        given = type(source).__name__
        raise TypeError(f"an order is a path or a binary file, such as io.BytesIO, not {given}")
    with localized(language, units, catalog):
        checker = OrderChecker(
            resolve_catalog(catalog),
            allow_joints=allow_joints,
            column=None if column is None else str(column),
            sheet=sheet,
            field_width=field_width,
            encoding=encoding,
        )
        name = (
            os.fspath(source)
            if isinstance(source, str | os.PathLike)
            else getattr(source, "name", "-")
        )
        return OrderCheck(checker, checker.check_file(source, str(name)))


def check_text(
    text: str,
    catalog: CatalogLike = "sbc",
    *,
    column: str | int | None = None,
    field_width: int | None = None,
    allow_joints: bool = False,
    language: str | None = None,
    units: str | None = None,
) -> OrderCheck:
    r"""Find and check every code in a text, such as an e-mail or cells pasted from a spreadsheet.

    This is `check_file` for a string. Each `location.file` is `-`, as for standard input.

    Args:
        text: The order.
        catalog: A catalog's name or path, or what `load_catalog` returned.
        column: Search only this column: its header, its letter, or its number from 1.
        field_width: Warn of a code that fills a field this wide, as it may have been cut.
        allow_joints: Accept a rail that is too long to be made in one piece.
        language: The texts' language, such as `"de"`. Keys, ids and numbers never change.
        units: `"mm"` or `"inch"`, for the figures inside those texts.

    Returns:
        An iterator of the codes found, with a `summary` and `totals`, as from `check_file`.

    Raises:
        CatalogError: The catalog cannot be found or is broken.
        TypeError: `text` is not a string.
        InputError: While iterating, if the text is past a limit or lacks the column.

    Example:
        >>> import railcode
        >>> found = railcode.check_text("Please send 2 x SBG25FL-K1,\nand sbg 25fl-k1 (4 pcs).")
        >>> [(code.canonical, code.quantity) for code in found]
        [('SBG25FL-K1', 2), ('SBG25FL-K1', 4)]
        >>> [(total.canonical, total.quantity, total.certain) for total in found.totals]
        [('SBG25FL-K1', 6, True)]
    """
    with localized(language, units, catalog):
        if not isinstance(text, str):
            raise TypeError(f"an order's text is a string, not {type(text).__name__}")
        checker = OrderChecker(
            resolve_catalog(catalog),
            allow_joints=allow_joints,
            column=None if column is None else str(column),
            field_width=field_width,
        )
        return OrderCheck(checker, checker.check_text(text, "-"))
