"""Adding the verdict columns to one worksheet's XML, and widening its Excel tables over them.

No cell moves if anything could refer to it. Tables and filters must include the verdicts, so that
sorting keeps each verdict beside its row.
"""

import re
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple
from xml.sax.saxutils import escape, quoteattr

from railcode.orders.lines import column_letters
from railcode.orders.readers.workbooks.xlsx_parts import parse_cell_address
from railcode.orders.writers import markup
from railcode.orders.writers.marked_sheets import (
    HEADER_VERDICT,
    VERDICT_WIDTHS,
    MarkedSheet,
    RowVerdict,
    combine_verdicts,
)
from railcode.orders.writers.markup import CannotPatchError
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
_BEFORE_A_FILTER = ("sheetCalcPr", "sheetProtection", "protectedRanges", "scenarios")


class CellRange(NamedTuple):
    """A rectangle of cells. Rows and columns count from 0, and both ends are included."""

    top: int
    left: int
    bottom: int
    right: int

    @classmethod
    def from_attributes(cls, attributes: str) -> "CellRange":
        """Parse the `ref` attribute of an element, such as `ref="A1:C9"`."""
        corners = (markup.get_attribute(attributes, "ref") or "").split(":")
        return cls(*parse_cell_address(corners[0]), *parse_cell_address(corners[-1]))

    def overlaps(self, other: "CellRange") -> bool:
        """Return whether the two ranges share a cell."""
        shares_rows = self.top <= other.bottom and other.top <= self.bottom
        return shares_rows and self.left <= other.right and other.left <= self.right

    def __str__(self) -> str:
        first, last = column_letters(self.left), column_letters(self.right)
        return f"{first}{self.top + 1}:{last}{self.bottom + 1}"


class ExcelTable:
    """The XML of an Excel table, which can be widened over the verdict columns."""

    def __init__(self, xml: str) -> None:
        found = markup.element_pattern("table").search(xml)
        if found is None:
            raise CannotPatchError
        self.xml, self._attributes = xml, found["attributes"]
        self.area = CellRange.from_attributes(self._attributes)
        self._columns = list(markup.element_pattern("tableColumn").finditer(xml))

    @property
    def has_a_header(self) -> bool:
        """Whether the table's first row holds the names of its columns."""
        return markup.get_attribute(self._attributes, "headerRowCount") != "0"

    def can_widen_to(self, column: int, obstacles: Iterable[CellRange]) -> bool:
        """Return whether the table can be widened to this column.

        It cannot grow over a merged cell or another table, nor if a query sets its columns.
        """
        added = self.area._replace(left=self.area.right + 1, right=column)
        is_own = markup.get_attribute(self._attributes, "tableType") in (None, "worksheet")
        is_clear = added.left > added.right or not any(map(added.overlaps, obstacles))
        return is_own and is_clear and self.area.right <= column and bool(self._columns)

    def widen(self, start: int, headers: Sequence[str]) -> list[str]:
        """Replace or add the columns from `start`. Return the names that their cells must show."""
        kept = self._columns[: start - self.area.left]
        taken = {(markup.get_attribute(each["attributes"], "name") or "").lower() for each in kept}
        names = []
        for header in headers:
            name = header
            while name.lower() in taken:  # no two columns of a table have one name
                name += " "
            taken.add(name.lower())
            names.append(name)
        prefix = self._columns[0]["prefix"]
        last_id = max(
            (int(markup.get_attribute(c["attributes"], "id") or 0) for c in kept), default=0
        )
        columns = [each[0] for each in kept] + [
            markup.format_element(prefix, "tableColumn", f' id="{number}" name={quoteattr(name)}')
            for number, name in enumerate(names, start=last_id + 1)
        ]
        listed = markup.format_element(
            prefix, "tableColumns", f' count="{len(columns)}"', "".join(columns)
        )
        self.xml = markup.element_pattern("tableColumns").sub(lambda _: listed, self.xml, count=1)
        for name in ("table", "autoFilter", "sortState"):
            self.xml = _widen_range(self.xml, name, start + len(headers) - 1)
        return names


def _widen_range(xml: str, name: str, column: int) -> str:
    """Return the XML with the range of the first element of that name extended to the column."""
    found = markup.element_pattern(name).search(xml)
    if found is None or (area := CellRange.from_attributes(found["attributes"])).right >= column:
        return xml
    attributes = markup.set_attribute(found["attributes"], "ref", area._replace(right=column))
    return xml[: found.start("attributes")] + attributes + xml[found.end("attributes") :]


class SheetPatch:
    """The verdicts for one worksheet by row number, and the edits that add them to its XML."""

    def __init__(self, sheet: MarkedSheet, styles: Mapping[str, int]) -> None:
        self.below: list[RowVerdict] = []  # verdicts with no row of their own, added at the end
        self.filtered: CellRange | None = None  # the range of the filter, once applied
        self._sheet = sheet
        self._headers: dict[int, dict[int, str]] = {}  # of tables' added columns, by row
        self._styles, self._earlier_start = styles, sheet.verdicts_at
        self._verdicts: dict[int, RowVerdict] = {}
        self._typed_over = sheet.typed_over
        self._last_row = 0
        self._start, self._free, self._prefix = 0, 0, ""
        for row in sheet.rows():
            known = self._verdicts.get(row.number or 0)
            if row.is_annotation and row.verdict.status == "not a rail code":
                continue
            if row.number is None or known == HEADER_VERDICT:
                self.below += [] if row.verdict == HEADER_VERDICT else [row.verdict]
            elif row.verdict.status:
                self._verdicts[row.number] = (
                    combine_verdicts([known, row.verdict]) if known else row.verdict
                )
            self._last_row = (
                max(self._last_row, row.number or 0) if any(row.cells) else self._last_row
            )
        first = min(self._verdicts, default=1)
        if HEADER_VERDICT not in self._verdicts.values() and first > 1:
            self._verdicts[first - 1] = HEADER_VERDICT

    def apply(self, xml: str, tables: Sequence[ExcelTable], *, may_move: bool) -> tuple[str, int]:
        """Return the sheet's XML with its verdicts, and the column where they start.

        The `tables` are widened in place. `may_move` says that nothing elsewhere in the workbook
        refers to a cell, so the rows may move down to make room for a header.
        """
        data = markup.element_pattern("sheetData").search(xml)
        if data is None:
            raise CannotPatchError
        before, content, after = xml[: data.start()], data["content"] or "", xml[data.end() :]
        self._prefix = data["prefix"]
        self._free = self._first_free_column(content, after, tables)
        self._start = self._free if self._earlier_start is None else self._earlier_start
        self._widen_tables(tables, after)
        has_no_headers = self._verdicts and HEADER_VERDICT not in self._verdicts.values()
        is_fixed = (
            self._typed_over or _REFERS_TO_A_CELL.search(after) or _UNNUMBERED.search(content)
        )
        if has_no_headers and may_move and not is_fixed:
            content = self._shift_rows_down(content)
        end = max(self._last_row, *self._verdicts, 0)
        self._verdicts |= dict(enumerate(self.below, start=end + 2))
        last = max(self._verdicts, default=1)
        if self._start + len(VERDICT_WIDTHS) > limits.COLUMNS or last > _EXCEL_ROWS:
            raise CannotPatchError
        rows = markup.format_element(
            self._prefix, "sheetData", data["attributes"], "".join(self._patch_rows(content))
        )
        before = self._patch_column_widths(self._patch_dimension(before, last))
        return before + rows + self._patch_filter(after, 0 if tables else end), self._start

    def _shift_rows_down(self, content: str) -> str:
        """Move all rows and their verdicts down by one, to make room for the headers."""
        self._verdicts = {1: HEADER_VERDICT} | {n + 1: each for n, each in self._verdicts.items()}
        self._last_row += 1
        return _ROW_NUMBER.sub(lambda found: f"{found[1]}{int(found[2]) + 1}", content)

    def _widen_tables(self, tables: Sequence[ExcelTable], after: str) -> None:
        """Widen each table over the verdicts, across empty columns but never across content."""
        obstacles = [*_merged_ranges(after), *(table.area for table in tables)]
        for table in tables:
            top, _, bottom, right = table.area
            first = min(right + 1, self._start)
            rows = (row for row in self._sheet.rows() if top < (row.number or 0) <= bottom + 1)
            is_clear = not any(any(row.cells[first : self._start]) for row in rows)
            if is_clear and table.can_widen_to(self._start + len(VERDICT_WIDTHS) - 1, obstacles):
                between = map(column_letters, range(first, self._start))
                names = table.widen(first, [*between, *HEADER_VERDICT.translated()])
                if table.has_a_header:
                    self._set_table_headers(top + 1, dict(enumerate(names, start=first)))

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
        ends = (area.right for area in (*_merged_ranges(after), *(table.area for table in tables)))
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
            is_touched = number in self._verdicts or self._earlier_start is not None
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
        """Return one row with its verdict. Text typed over an earlier verdict moves to its end."""
        left, end = [], self._start + len(VERDICT_WIDTHS)
        right: dict[int, re.Match[str]] = {}
        first = min(self._headers.get(number, [self._start]))
        for column, cell in _cells_with_columns(content):
            if column < first:
                left.append((column, cell[0]))
            elif column >= end:
                right.setdefault(column, cell)
            elif number in self._typed_over and column >= self._start and cell["content"]:
                right[max(self._free, end) + column - self._start] = cell
        added = (
            self._verdict_cells(number, self._verdicts[number]) if number in self._verdicts else ()
        )
        moved = (_move_cell(f"{column_letters(c)}{number}", right[c]) for c in sorted(right))
        attributes = markup.set_attribute(attributes, "spans", None) if added else attributes
        kept = (cell for _, cell in sorted(left, key=lambda each: each[0]))
        return markup.format_element(
            self._prefix, "row", attributes, "".join((*kept, *added, *moved))
        )

    def _verdict_cells(self, number: int, verdict: RowVerdict) -> Iterator[str]:
        """Yield the XML of the added cells in one row."""
        style = self._styles.get(verdict.status)
        texts = self._headers.get(number) or dict(
            enumerate(verdict.translated(), start=self._start)
        )
        for column, text in texts.items():
            place = f'r="{column_letters(column)}{number}"' + (f' s="{style}"' if style else "")
            safe = escape(_NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
            filled = f'<c {place} t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'
            yield markup.add_prefix(filled if text else f"<c {place}/>", self._prefix)

    def _patch_dimension(self, before: str, last_row: int) -> str:
        """Extend the sheet's stated range over the added cells."""
        found = markup.element_pattern("dimension").search(before)
        if found is None:
            return before
        _, _, row, column = CellRange.from_attributes(found["attributes"])
        widest = (
            (
                max(self._free, self._start + len(VERDICT_WIDTHS))
                if self._typed_over
                else self._start
            )
            + len(VERDICT_WIDTHS)
            - 1
        )
        corner = f"{column_letters(max(column, widest))}{max(row + 1, last_row)}"
        return markup.replace_match(
            before, found, markup.format_element(self._prefix, "dimension", f' ref="A1:{corner}"')
        )

    def _patch_column_widths(self, before: str) -> str:
        """Set the widths of the added columns. A range of columns that overlaps them is split."""
        if self._earlier_start is not None:
            return before
        first, last = self._start + 1, self._start + len(VERDICT_WIDTHS)
        ranges = [
            (n, f' min="{n}" max="{n}" width="{width}" customWidth="1"')
            for n, width in enumerate(VERDICT_WIDTHS, first)
        ]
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

    def _patch_filter(self, after: str, last_row: int) -> str:
        """Widen the sheet's filter over the verdicts, or add a filter if it has none."""
        column = self._start + len(VERDICT_WIDTHS) - 1
        if found := markup.element_pattern("autoFilter").search(after):
            area = CellRange.from_attributes(found["attributes"])
            self.filtered = area._replace(right=max(area.right, column))
            return _widen_range(_widen_range(after, "autoFilter", column), "sortState", column)
        header = next(
            (n for n, verdict in self._verdicts.items() if verdict == HEADER_VERDICT), None
        )
        if header is None or header >= last_row:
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


def _merged_ranges(after: str) -> list[CellRange]:
    return [
        CellRange.from_attributes(each["attributes"])
        for each in markup.element_pattern("mergeCell").finditer(after)
    ]


def _cells_with_columns(row: str) -> Iterator[tuple[int, re.Match[str]]]:
    """Yield each cell in a row's XML, with its column from 0."""
    column = -1
    for cell in markup.element_pattern("c").finditer(row):
        address = markup.get_attribute(cell["attributes"], "r")
        column = parse_cell_address(address)[1] if address else column + 1
        yield column, cell


def _move_cell(address: str, cell: re.Match[str]) -> str:
    """Return a cell's XML with a new address."""
    attributes = markup.set_attribute(cell["attributes"], "r", address)
    return markup.format_element(cell["prefix"], "c", attributes, cell["content"] or "")
