"""Which cells of a file are searched for codes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice

from railcode.diagnostics import InputError
from railcode.limits import COLUMNS
from railcode.orders.rows import Row
from railcode.wording import listed, printable

ADDED_COLUMNS = ("status", "canonical", "problem", "suggestion")

_ROWS_ABOVE_A_HEADER = 100
_LETTERS = 26


def searched(
    rows: Iterable[Row], name: str, column: str | None, sheet: str | None
) -> Iterator[tuple[Row, Sequence[int]]]:
    """Each row of the chosen sheets, with the indexes of its cells to search."""
    sheets: list[str | None] = []
    has_sheet = has_column = False
    for title, group in groupby(rows, key=lambda row: row.sheet):
        sheets.append(title)
        if sheet is not None and _folded(sheet) != _folded(title or ""):
            continue
        has_sheet = True
        head = list(islice(group, _ROWS_ABOVE_A_HEADER))
        index = None if column is None else _index_of(column, head)
        width = _width_before_earlier_verdicts(head)
        for whole in chain(head, group):
            row = (
                whole._replace(cells=whole.cells[:width], typed=whole.typed[:width])
                if width
                else whole
            )
            indexes = _indexes(row, column, index)
            has_column = has_column or bool(indexes)
            yield row, indexes
    if sheet is not None and not has_sheet:
        titles = printable(listed(filter(None, sheets), "and"))
        raise InputError(f"{name}: no sheet {sheet!r}; it has {titles or 'no sheets'}")
    if column is not None and not has_column:
        raise InputError(f"{name}: no column {column!r}; give its header, its letter or its number")


def _indexes(row: Row, column: str | None, index: int | None) -> Sequence[int]:
    if column is None:
        return range(len(row.cells))
    if row.labels:
        wanted = _folded(column)
        names = map(_folded, row.labels)
        return [
            i
            for i, n in enumerate(names)
            if n == wanted or n.endswith((f".{wanted}", f"/{wanted}"))
        ]
    return [index] if index is not None and index < len(row.cells) else []


def _folded(text: str) -> str:
    return " ".join(text.casefold().split())


def _index_of(column: str, head: list[Row]) -> int | None:
    """A header's name comes first, since SKU could also be read as letters."""
    wanted = _folded(column)
    if wanted.isdecimal():
        return int(wanted) - 1 if len(wanted) < len(str(COLUMNS)) + 1 and int(wanted) else None
    is_letters = wanted.isascii() and wanted.isalpha() and len(wanted) <= len("XFD")
    for row in head if len(wanted) > 1 or not is_letters else ():
        names = [_folded(cell) for cell in row.cells]
        if wanted in names:
            return names.index(wanted)
    if not is_letters:
        return None
    return sum((ord(c) - ord("a") + 1) * _LETTERS**i for i, c in enumerate(reversed(wanted))) - 1


def _width_before_earlier_verdicts(head: list[Row]) -> int | None:
    """A checked file can be checked again: its suggestions are not order lines."""
    count = len(ADDED_COLUMNS)
    headers = (row for row in head if tuple(row.cells[-count:]) == ADDED_COLUMNS)
    return next((len(row.cells) - count for row in headers), None)
