"""Choose the sheets and cells to search, as `--sheet` and `--column` ask."""

from collections.abc import Iterable, Iterator, Sequence
from itertools import chain, groupby, islice
from operator import attrgetter

from railcode.diagnostics import InputError
from railcode.messages import all_of, msg
from railcode.messages.formatting import make_printable
from railcode.orders.lines import OrderLine, column_index
from railcode.orders.search.rows import get_document
from railcode.support.limits import COLUMNS

ROWS_ABOVE_A_HEADER = 100

_MOST_COLUMN_LETTERS = 3  # XFD is a workbook's last column


def choose_cells(
    lines: Iterable[OrderLine], name: str, column: str | None, sheet: str | None
) -> Iterator[tuple[OrderLine, Sequence[int] | None]]:
    """Yield each line of the chosen sheet with its cells to search, or None for all of them.

    At the end, this raises InputError if the file `name` had no such sheet or column.
    """
    titles: list[str | None] = []
    has_sheet = has_column = False
    for title, group in groupby(lines, key=attrgetter("sheet")):
        titles.append(title)
        if not is_chosen(title, sheet):
            continue
        has_sheet = True
        if column is None:
            yield from ((line, None) for line in group)
            continue
        for _, document in groupby(group, key=get_document):
            head = list(islice(document, ROWS_ABOVE_A_HEADER))
            index = _find_column(column, head)
            for line in chain(head, document):
                indexes = _list_cells(line, column, index)
                has_column = has_column or bool(indexes)
                yield line, indexes
    if sheet is not None and not has_sheet:
        names = [make_printable(title) for title in titles if title]
        values = {"file": name, "sheet": repr(sheet)}
        raise InputError(
            msg("{file}: no sheet {sheet}; it has {sheets}", sheets=all_of(names), **values)
            if names
            else msg("{file}: no sheet {sheet}; it has no sheets", **values)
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
    """Return whether a sheet with this title is to be searched."""
    return sheet is None or _fold_name(sheet) == _fold_name(title or "")


def _list_cells(row: OrderLine, column: str, index: int | None) -> Sequence[int]:
    if row.labels:
        wanted = _fold_name(column)
        names = map(_fold_name, row.labels)
        return [
            i
            for i, n in enumerate(names)
            if n == wanted or n.endswith((f".{wanted}", f"/{wanted}"))
        ]
    return [index] if index is not None and index < len(row.cells) else []


def _fold_name(text: str) -> str:
    return " ".join(text.casefold().split())


def _find_column(column: str, head: list[OrderLine]) -> int | None:
    """Find a column by its number, header or letters. "SKU" is a header before it is letters."""
    wanted = _fold_name(column)
    if wanted.isdecimal():
        return int(wanted) - 1 if len(wanted) < len(str(COLUMNS)) + 1 and int(wanted) else None
    is_letters = wanted.isascii() and wanted.isalpha() and len(wanted) <= _MOST_COLUMN_LETTERS
    rows = ([_fold_name(cell) for cell in row.cells] for row in head)
    headers = [names for names in rows if wanted in names and (len(wanted) > 1 or not is_letters)]
    if headers:  # a title block may have the same word, but in a row with figures or gaps
        return max(headers, key=lambda names: sum(map(str.isalpha, names))).index(wanted)
    return column_index(wanted) if is_letters else None
