"""Continuing a table, or a single row, from one page to the next."""

from collections import deque
from collections.abc import Iterator
from itertools import takewhile

from railcode.orders.readers.pdf.tables import (
    PageRow,
    PageTable,
    build_rows,
    find_tables,
    is_anchor,
    is_number,
)
from railcode.orders.readers.pdf.words import TextLine

_FOOT_OF_A_PAGE = 0.3
_TABLES_REMEMBERED = 8


class PageLayout:
    """Lays out the pages in order, and remembers the tables that the next page may continue."""

    def __init__(self) -> None:
        self._count = 0
        self._headers: deque[PageRow] = deque(maxlen=_TABLES_REMEMBERED)
        self._latest = 0  # the id of the table that the latest row was in
        self._last: PageRow | None = None  # the item that the previous page ended with, if any

    def lay_out_page(self, directions: list[list[TextLine]], height: float) -> list[PageRow]:
        """Return the rows of the next page, given its lines in each direction of writing.

        Lines that end the previous page's last row are added to that row, and are not returned.
        """
        rows: list[PageRow] = []
        for lines in directions[:1]:
            rows += self._continue_last_row(
                build_rows(lines, self._assign_table_ids(find_tables(lines)))
            )
        items = [row for row in rows if _is_item(row)]
        is_at_the_foot = items and items[-1].lines[-1].y % (height or 1) < _FOOT_OF_A_PAGE * height
        self._last = items[-1] if is_at_the_foot else None
        for lines in directions[1:]:
            rows += build_rows(lines, self._assign_table_ids(find_tables(lines)))
        return list(self._repeat_headers(rows))

    def _assign_table_ids(self, tables: list[PageTable]) -> list[PageTable]:
        """Give each table an id. One with no header continues the last that had one, if it fits."""
        for table in tables:
            headed = (row.table for row in reversed(self._headers) if row.table)
            earlier = next((each for each in headed if _continues(table, each)), None)
            if earlier and not table.has_a_header:
                table.id, table.columns = earlier.id, earlier.columns
                table.finish_columns()
                continue
            self._count += 1
            table.id = self._count
            if table.has_a_header:
                self._headers.append(PageRow(table, table.lines[:1]))
        return tables

    def _repeat_headers(self, rows: list[PageRow]) -> Iterator[PageRow]:
        """Yield the rows, and repeat a table's header after another table, such as a footer."""
        for row in rows:
            if row.table and row.table.id != self._latest:
                self._latest = row.table.id
                for header in self._headers:
                    if (
                        header.table
                        and header.table is not row.table
                        and header.table.id == self._latest
                    ):
                        yield header
            yield row

    def _continue_last_row(self, rows: list[PageRow]) -> list[PageRow]:
        """Move lines above the first item to the previous page's last row, if they fit its cells.

        Returns the rows that stay on this page.
        """
        last, kept = self._last, []
        if last:
            _reclaim_wrapped_lines(last, [row for row in rows if _is_item(row)])
        for row in rows:
            if last and last.table and row.table and _is_item(row):
                is_a_letterhead = row.table.id != last.table.id and len(row.table.columns) <= 2
                last = last if is_a_letterhead else None
            is_header = (
                row.table
                and row.table.has_a_header
                and row.table.has_numbers
                and row.table.lines[0] in row.lines
            )
            if (
                last
                and not (is_header or _is_item(row))
                and all(_fits_under(line, last) for line in row.lines)
            ):
                last.lines += row.lines
            else:
                kept.append(row)
        return kept


def _reclaim_wrapped_lines(last: PageRow, items: list[PageRow]) -> None:
    """Move the first item's leading lines to the previous page's last row, if they are its end.

    They are taken to be so only if no other item starts with such lines.
    """
    if items and not any(map(_lines_before_anchor, [last, *items[1:]])):
        early = _lines_before_anchor(items[0])
        # A first column that is bottom-aligned is painted before the numbers too.
        is_first_column = all(line.phrases[0].left <= _left_edge(items[0]) for line in early)
        if all(_fits_under(line, last) for line in early) and (
            not is_first_column or _wraps_down(last, items)
        ):
            last.lines += early
            del items[0].lines[: len(early)]


def _left_edge(row: PageRow) -> float:
    return min(line.phrases[0].left for line in row.lines) + 1


def _wraps_down(last: PageRow, items: list[PageRow]) -> bool:
    """Return whether any of the rows has its numbers on its first line, and more lines below."""
    return any(
        row.table and row.lines[1:] and is_anchor(row.lines[0], row.table) for row in (last, *items)
    )


def _lines_before_anchor(row: PageRow) -> list[TextLine]:
    """Return a row's lines that are above its numbers and were painted before them."""
    assert row.table
    anchor = next(line for line in row.lines if is_anchor(line, row.table))
    start = min(phrase.order for phrase in anchor.phrases)
    above = takewhile(lambda line: line is not anchor, row.lines)
    return list(takewhile(lambda line: line.phrases[0].order < start, above))


def _continues(table: PageTable, earlier: PageTable) -> bool:
    """Return whether most of a table's lines align with the columns of an earlier table."""
    return sum(map(earlier.aligns_with, table.lines)) > len(table.lines) / 2


def _is_item(row: PageRow) -> bool:
    """Return whether a row is in a table and has an item's numbers."""
    return any(is_anchor(line, row.table) for line in row.lines) if row.table else False


def _fits_under(line: TextLine, row: PageRow) -> bool:
    """Return whether each phrase of a line starts at a text column of the row and stays in it."""
    table = row.table
    assert table
    lines = (*row.lines, *table.lines[1:])
    starts = [phrase.left for each in lines for phrase in each.phrases if not is_number(phrase)]
    return all(
        len(table.overlapped_columns(phrase)) == 1 and any(abs(phrase.left - x) < 1 for x in starts)
        for phrase in line.phrases
    )
