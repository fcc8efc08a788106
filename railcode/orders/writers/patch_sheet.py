"""Adding the verdict columns to one worksheet's XML, and widening its Excel tables over them.

No cell moves if anything could refer to it. Tables and filters must include the verdicts, so that
sorting keeps each verdict beside its row.
"""

import re
from collections.abc import Iterator, Mapping, Sequence
from itertools import count
from xml.sax.saxutils import escape

from railcode.orders.lines import column_letters
from railcode.orders.readers.workbooks.xlsx_parts import parse_cell_address
from railcode.orders.writers import markup
from railcode.orders.writers.marked_sheets import MarkedSheet
from railcode.orders.writers.markup import CannotPatchError
from railcode.orders.writers.ranges import CellRange, ExcelTable, find_ranges, set_last_column
from railcode.orders.writers.verdicts import (
    HEADER_VERDICT,
    HIDDEN_COLUMN,
    VERDICT_WIDTHS,
    RowVerdict,
    combine_verdicts,
)
from railcode.support import limits

_RESULT_STATUSES = ("valid", "warning", "invalid", "unread")
_EXCEL_ROWS = 1_048_576
_FARTHEST_MERGE = 50  # columns past the last value; a banner may be merged across the whole sheet
_NOT_IN_XML = re.compile(
    "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
)
_ROW_NUMBER = re.compile(r"""(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'][A-Z]*)([0-9]+)""")
_UNNUMBERED = re.compile(r"<(?:\w+:)?row\b(?![^<>]*\sr=)")
_REFERS_TO_A_CELL = re.compile(r"ref=|ref>|<(?:\w+:)?brk\b")
_FORMULA_RANGE = re.compile(r"""\sref=["'][A-Z0-9:]+["'](?=[^<>]*>)""")
_BEFORE_A_FILTER = ("sheetCalcPr", "sheetProtection", "protectedRanges", "scenarios")


class SheetPatch:
    """The verdicts for one worksheet by row number, and the edits that add them to its XML."""

    def __init__(self, sheet: MarkedSheet, styles: Mapping[str, int]) -> None:
        self.below: list[RowVerdict] = []  # verdicts with no row of their own, added at the end
        self.filtered: CellRange | None = None  # the range of the filter, once applied
        self.columns: dict[str, int] = {}  # the index of each added column, once applied
        self._sheet = sheet
        self._headers: dict[int, dict[int, str]] = {}  # of tables' added columns, by row
        self._styles, self._earlier = styles, sheet.earlier.columns
        self._verdicts: dict[int, RowVerdict] = {}
        self._last_row = 0
        self._free, self._last_column, self._prefix = 0, 0, ""
        for row in sheet.rows():
            known = self._verdicts.get(row.number or 0)
            if row.is_annotation and row.verdict.status == "not a rail code":
                continue
            if row.number is None or known == HEADER_VERDICT:
                self.below += [] if row.verdict == HEADER_VERDICT else [row.verdict]
            elif any(row.verdict):
                self._verdicts[row.number] = (
                    combine_verdicts([known, row.verdict]) if known else row.verdict
                )
            self._last_row = (
                max(self._last_row, row.number or 0) if any(row.cells) else self._last_row
            )
        first = min(self._verdicts, default=1)
        if HEADER_VERDICT not in self._verdicts.values() and first > 1:
            self._verdicts[first - 1] = HEADER_VERDICT

    def apply(self, xml: str, tables: Sequence[ExcelTable], *, may_move: bool) -> str:
        """Return the sheet's XML with its verdicts.

        The `tables` are widened in place. `may_move` says that nothing elsewhere in the workbook
        refers to a cell, so the rows may move down to make room for a header.
        """
        data = markup.element_pattern("sheetData").search(xml)
        if data is None:
            raise CannotPatchError
        before, content, after = xml[: data.start()], data["content"] or "", xml[data.end() :]
        self._prefix = data["prefix"]
        self._choose_columns(self._first_free_column(content, after, tables))
        self._widen_tables(tables, after)
        has_no_headers = self._verdicts and HEADER_VERDICT not in self._verdicts.values()
        is_fixed = _REFERS_TO_A_CELL.search(after) or _UNNUMBERED.search(content)
        if has_no_headers and may_move and not is_fixed:
            content = self._shift_rows_down(content)
        end = max(self._last_row, *self._verdicts, 0)
        self._verdicts |= dict(enumerate(self.below, start=end + 2))
        last = max(self._verdicts, default=1)
        rows = markup.format_element(
            self._prefix, "sheetData", data["attributes"], "".join(self._patch_rows(content))
        )
        if self._last_column >= limits.COLUMNS or last > _EXCEL_ROWS:
            raise CannotPatchError
        before = self._patch_column_widths(self._patch_dimension(before, last))
        return before + rows + self._patch_filter(after, end, tables)

    def _choose_columns(self, first_free: int) -> None:
        """Keep an earlier check's columns where they are, and put the others right of all else."""
        free = count(max(first_free, max(self._earlier.values(), default=-1) + 1))
        self.columns = {
            key: self._earlier[key] if key in self._earlier else next(free)
            for key in VERDICT_WIDTHS
        }
        self._free, self._last_column = next(free), max(self.columns.values())

    def _place(self, verdict: RowVerdict) -> dict[int, str | int]:
        """Return the values of a verdict's cells by their columns."""
        return dict(zip(self.columns.values(), verdict.to_workbook_cells(), strict=True))

    def _shift_rows_down(self, content: str) -> str:
        """Move all rows and their verdicts down by one, to make room for the headers."""
        self._verdicts = {1: HEADER_VERDICT} | {n + 1: each for n, each in self._verdicts.items()}
        self._last_row += 1
        return _ROW_NUMBER.sub(lambda found: f"{found[1]}{int(found[2]) + 1}", content)

    def _widen_tables(self, tables: Sequence[ExcelTable], after: str) -> None:
        """Widen each table over the verdicts, across empty columns but never across content."""
        obstacles = [
            *find_ranges(after, "mergeCell"),
            *find_ranges(after, "autoFilter")[:1],
            *(table.area for table in tables),
        ]
        headers = {column: str(text) for column, text in self._place(HEADER_VERDICT).items()}
        for table in tables:
            top, left, bottom, right = table.area
            between = set(range(right + 1, max(headers))).difference(headers)
            # The sheet's rows lack the columns of an earlier check.
            indexes = [c - sum(each < c for each in self._earlier.values()) for c in between]
            rows = (row for row in self._sheet.rows() if top < (row.number or 0) <= bottom + 1)
            is_clear = not any(any(row.cells[i : i + 1]) for row in rows for i in indexes)
            last = (
                max(headers) if is_clear and table.can_widen_to(max(headers), obstacles) else right
            )
            if covered := {c: text for c, text in headers.items() if left <= c <= last}:
                names = table.set_headers(covered)
                if table.has_a_header:
                    self._set_table_headers(top + 1, names)

    def _set_table_headers(self, number: int, headers: dict[int, str]) -> None:
        """Put headers in a table's first row. A verdict that was there moves below the last row."""
        if (displaced := self._verdicts.get(number, HEADER_VERDICT)).status in _RESULT_STATUSES:
            self.below.append(displaced)
        self._verdicts[number], self._headers[number] = HEADER_VERDICT, headers

    def _first_free_column(self, content: str, after: str, tables: Sequence[ExcelTable]) -> int:
        """Return the first column to the right of all values, merged cells and tables."""
        rows = (row["content"] or "" for row in markup.element_pattern("row").finditer(content))
        last = max(
            (
                column
                for row in rows
                for column, cell in _cells_with_columns(row)
                if cell["content"]
            ),
            default=-1,
        )
        areas = (*find_ranges(after, "mergeCell"), *(table.area for table in tables))
        ends = (area.right for area in areas)
        return max([last, *(end for end in ends if end <= last + _FARTHEST_MERGE)]) + 1

    def _patch_rows(self, content: str) -> Iterator[str]:
        """Yield the XML of the rows with their verdicts, and add rows that the sheet lacks."""
        pending = sorted(self._verdicts, reverse=True)
        number = position = 0
        for row in markup.element_pattern("row").finditer(content):
            stated = int(markup.get_attribute(row["attributes"], "r") or number + 1)
            if stated <= number:
                raise CannotPatchError
            number = stated
            yield content[position : row.start()]
            position = row.end()
            while pending and pending[-1] <= number:
                if (missing := pending.pop()) < number:
                    yield self._patch_row(missing, f' r="{missing}"', "")
            is_touched = number in self._verdicts or self._earlier
            yield (
                self._patch_row(number, row["attributes"], row["content"] or "")
                if is_touched
                else row[0]
            )
        yield from (
            self._patch_row(missing, f' r="{missing}"', "") for missing in reversed(pending)
        )
        yield content[position:]

    def _patch_row(self, number: int, attributes: str, content: str) -> str:
        """Return one row with its verdict. A formula typed over an earlier one moves to its end."""
        cells: dict[int, str] = {}
        for column, cell in _cells_with_columns(content):
            if column not in self.columns.values():
                cells.setdefault(column, _address_cell(cell, column, number))
            elif markup.element_pattern("f").search(cell[0]):
                distance = self._free - min(self.columns.values())
                cells[column + distance] = _move_formula(cell, column, number, distance)
                self._last_column = max(self._last_column, column + distance)
        if number in self._verdicts:
            cells |= self._verdict_cells(number, self._verdicts[number])
            attributes = markup.set_attribute(attributes, "spans", None)
        return markup.format_element(
            self._prefix, "row", attributes, "".join(cells[column] for column in sorted(cells))
        )

    def _verdict_cells(self, number: int, verdict: RowVerdict) -> Iterator[tuple[int, str]]:
        """Yield the XML of each added cell in one row, with its column."""
        style = self._styles.get(verdict.colour)
        for column, value in {**self._place(verdict), **self._headers.get(number, {})}.items():
            place = f'r="{column_letters(column)}{number}"' + (f' s="{style}"' if style else "")
            if isinstance(value, int):
                cell = f"<c {place}><v>{value}</v></c>"
            elif value:
                safe = escape(_NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", value))
                cell = f'<c {place} t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'
            else:
                cell = f"<c {place}/>"
            yield column, markup.add_prefix(cell, self._prefix)

    def _patch_dimension(self, before: str, last_row: int) -> str:
        """Extend the sheet's stated range over the added cells."""
        found = markup.element_pattern("dimension").search(before)
        if found is None:
            return before
        _, _, row, column = CellRange.from_attributes(found["attributes"])
        corner = f"{column_letters(max(column, self._last_column))}{max(row + 1, last_row)}"
        return markup.replace_match(
            before, found, markup.format_element(self._prefix, "dimension", f' ref="A1:{corner}"')
        )

    def _patch_column_widths(self, before: str) -> str:
        """Set the widths of the added columns. A range of columns that overlaps them is split."""
        added = {self.columns[key] + 1: key for key in VERDICT_WIDTHS if key not in self._earlier}
        if not added:
            return before
        first, last = min(added), max(added)
        ranges = []
        for number, key in added.items():
            size = f' min="{number}" max="{number}" width="{VERDICT_WIDTHS[key]}" customWidth="1"'
            ranges.append((number, f'{size} hidden="1"' if key == HIDDEN_COLUMN else size))
        found = markup.element_pattern("cols").search(before)
        for column in markup.element_pattern("col").finditer(
            found["content"] or "" if found else ""
        ):
            low, high = (
                int(markup.get_attribute(column["attributes"], side) or 0)
                for side in ("min", "max")
            )
            for start, end in ((low, min(high, first - 1)), (max(low, last + 1), high)):
                if start <= end:
                    cut = markup.set_attribute(column["attributes"], "min", start)
                    ranges.append((start, markup.set_attribute(cut, "max", end)))
        columns = "".join(
            markup.format_element(self._prefix, "col", each) for _, each in sorted(ranges)
        )
        new = markup.format_element(self._prefix, "cols", "", columns)
        return markup.replace_match(before, found, new) if found else before + new

    def _patch_filter(self, after: str, last_row: int, tables: Sequence[ExcelTable]) -> str:
        """Widen the sheet's filter over the verdicts, or add a filter if it has none.

        Excel calls a file damaged if the filter overlaps a table, so it ends before any table.
        """
        column = max(self.columns.values())
        if found := markup.element_pattern("autoFilter").search(after):
            area = CellRange.from_attributes(found["attributes"])
            widened = area._replace(right=max(area.right, column))
            in_the_way = [table.area.left for table in tables if table.area.overlaps(widened)]
            right = min(area.right, min(in_the_way) - 1) if in_the_way else widened.right
            if right < area.left:
                return markup.replace_match(after, found, "")
            self.filtered = area._replace(right=right)
            return set_last_column(set_last_column(after, "autoFilter", right), "sortState", right)
        header = next(
            (n for n, verdict in self._verdicts.items() if verdict == HEADER_VERDICT), None
        )
        if tables or header is None or header >= last_row:
            return after
        at = max(
            (
                each.end()
                for name in _BEFORE_A_FILTER
                if (each := markup.element_pattern(name).search(after))
            ),
            default=0,
        )
        self.filtered = CellRange(header - 1, 0, last_row - 1, column)
        new = markup.format_element(self._prefix, "autoFilter", f' ref="{self.filtered}"')
        return after[:at] + new + after[at:]


def _cells_with_columns(row: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Yield each cell in a row's XML, with its column from 0."""
    column = -1
    for cell in markup.element_pattern("c").finditer(row):
        address = markup.get_attribute(cell["attributes"], "r")
        column = parse_cell_address(address)[1] if address else column + 1
        yield column, cell


def _address_cell(cell: re.Match[str], column: int, row: int) -> str:
    """Return a cell's XML with its address, which it needs if a cell before it is taken out."""
    start, end = cell.span("attributes")
    attributes = markup.set_attribute(cell["attributes"], "r", f"{column_letters(column)}{row}")
    return cell.string[cell.start() : start] + attributes + cell.string[end : cell.end()]


def _move_formula(cell: re.Match[str], column: int, row: int, distance: int) -> str:
    """Return a formula's cell moved to the right, with the range of the cells that share it."""

    def move_range(found: re.Match[str]) -> str:
        area = CellRange.from_attributes(found[0])
        return f' ref="{area._replace(left=area.left + distance, right=area.right + distance)}"'

    return _FORMULA_RANGE.sub(move_range, _address_cell(cell, column + distance, row), count=1)
