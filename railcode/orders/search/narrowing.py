"""Which cells of a file are searched for codes."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice, repeat
from operator import attrgetter

from railcode.diagnostics import InputError
from railcode.messages import all_of, msg
from railcode.messages.formatting import make_printable
from railcode.orders.lines import OrderLine, column_index
from railcode.orders.search.tables import document_of
from railcode.support.limits import COLUMNS

ROWS_ABOVE_A_HEADER = 100


Narrowed = tuple[OrderLine, Sequence[int] | None]  # with its cells to search, if not all


def sheets_of(
    rows: Iterable[OrderLine], name: str, column: str | None, sheet: str | None
) -> Iterator[Iterator[Narrowed]]:
    """The lines of each chosen sheet. Each must be read to its end before the next."""
    sheets: list[str | None] = []
    has_sheet = has_column = False

    def narrowed(lines: Iterable[OrderLine]) -> Iterator[Narrowed]:
        nonlocal has_column
        if column is None:
            yield from zip(lines, repeat(None))
            return
        for _, document in groupby(lines, key=document_of):
            head = list(islice(document, ROWS_ABOVE_A_HEADER))
            index = _index_of(column, head)
            for line in chain(head, document):
                indexes = _indexes(line, column, index)
                has_column = has_column or bool(indexes)
                yield line, indexes

    for title, group in groupby(rows, key=attrgetter("sheet")):
        sheets.append(title)
        if is_chosen(title, sheet):
            has_sheet = True
            yield narrowed(group)
    if sheet is not None and not has_sheet:
        titles = [make_printable(title) for title in sheets if title]
        told = {"file": name, "sheet": repr(sheet)}
        raise InputError(
            msg("{file}: no sheet {sheet}; it has {sheets}", sheets=all_of(titles), **told)
            if titles
            else msg("{file}: no sheet {sheet}; it has no sheets", **told)
        )
    if column is not None and not has_column:
        raise InputError(
            msg(
                "{file}: no column {column}; give its header, its letter or its number",
                file=name,
                column=repr(column),
            )
        )


def is_chosen(title: str | None, sheet: str | None) -> bool:
    return sheet is None or _folded(sheet) == _folded(title or "")


def _indexes(row: OrderLine, column: str, index: int | None) -> Sequence[int]:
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


def _index_of(column: str, head: list[OrderLine]) -> int | None:
    """A header's name comes first, since SKU could also be read as letters."""
    wanted = _folded(column)
    if wanted.isdecimal():
        return int(wanted) - 1 if len(wanted) < len(str(COLUMNS)) + 1 and int(wanted) else None
    is_letters = wanted.isascii() and wanted.isalpha() and len(wanted) <= len("XFD")
    rows = ([_folded(cell) for cell in row.cells] for row in head)
    headers = [names for names in rows if wanted in names and (len(wanted) > 1 or not is_letters)]
    if headers:  # a title block may have the same word, but in a row with figures or gaps
        return max(headers, key=lambda names: sum(map(str.isalpha, names))).index(wanted)
    return column_index(wanted) if is_letters else None
