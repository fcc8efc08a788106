"""Adding the verdict columns to a worksheet's XML. No cell moves that anything refers to."""

import re
from collections.abc import Iterator, Mapping, Sequence
from xml.sax.saxutils import escape

from railcode.orders.lines import column_letters
from railcode.orders.readers.workbooks.xlsx_parts import place_of
from railcode.orders.writers import markup
from railcode.orders.writers.marked_sheets import MarkedSheet
from railcode.orders.writers.markup import CannotPatchError
from railcode.orders.writers.own_tables import CellRange, ExcelTable, widened
from railcode.orders.writers.verdicts import HEAD_ROW, WIDTHS, Verdict, combined
from railcode.support import limits

_OF_CODES = ("valid", "warning", "invalid", "unread")
_EXCEL_ROWS = 1_048_576
_FARTHEST_MERGE = 50  # columns past the last value; a banner may be merged across the whole sheet
_NOT_IN_XML = re.compile(
    "[\0-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4}_)"
)
_ROW_NUMBER = re.compile(r"""(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'][A-Z]*)([0-9]+)""")
_UNNUMBERED = re.compile(r"<(?:\w+:)?row\b(?![^<>]*\sr=)")
_NAMES_A_PLACE = re.compile(r"ref=|ref>|<(?:\w+:)?brk\b")
_BEFORE_A_FILTER = ("sheetCalcPr", "sheetProtection", "protectedRanges", "scenarios")


class SheetPatch:
    def __init__(self, sheet: MarkedSheet, styles: Mapping[str, int]) -> None:
        self.below: list[Verdict] = []  # those with no row of their own
        self.filtered: CellRange | None = None
        self._sheet = sheet
        self._heads: dict[int, dict[int, str]] = {}  # of the tables' added columns, by row
        self._styles, self._earlier_start = styles, sheet.verdicts_at
        self._verdicts: dict[int, Verdict] = {}
        self._typed_over = sheet.typed_over
        self._last_row = 0
        self._start, self._free, self._prefix = 0, 0, ""
        for row in sheet.rows():
            known = self._verdicts.get(row.number or 0)
            if row.is_aside and row.verdict.status == "not a rail code":
                continue
            if row.number is None or known == HEAD_ROW:
                self.below += [] if row.verdict == HEAD_ROW else [row.verdict]
            elif row.verdict.status:
                self._verdicts[row.number] = (
                    combined([known, row.verdict]) if known else row.verdict
                )
            self._last_row = (
                max(self._last_row, row.number or 0) if any(row.cells) else self._last_row
            )
        first = min(self._verdicts, default=1)
        if HEAD_ROW not in self._verdicts.values() and first > 1:
            self._verdicts[first - 1] = HEAD_ROW

    def applied(self, xml: str, tables: Sequence[ExcelTable], *, may_move: bool) -> tuple[str, int]:
        """The sheet with its verdicts, and the column where they start. Tables are widened.

        `may_move` says that nothing elsewhere in the workbook refers to a cell.
        """
        data = markup.element("sheetData").search(xml)
        if data is None:
            raise CannotPatchError
        before, content, after = xml[: data.start()], data["content"] or "", xml[data.end() :]
        self._prefix = data["prefix"]
        self._free = self._first_free(content, after, tables)
        self._start = self._free if self._earlier_start is None else self._earlier_start
        self._widen(tables, after)
        has_no_heads = self._verdicts and HEAD_ROW not in self._verdicts.values()
        is_fixed = self._typed_over or _NAMES_A_PLACE.search(after) or _UNNUMBERED.search(content)
        if has_no_heads and may_move and not is_fixed:
            content = self._moved_down(content)
        end = max(self._last_row, *self._verdicts, 0)
        self._verdicts |= dict(enumerate(self.below, start=end + 2))
        last = max(self._verdicts, default=1)
        if self._start + len(WIDTHS) > limits.COLUMNS or last > _EXCEL_ROWS:
            raise CannotPatchError
        rows = markup.written(
            self._prefix, "sheetData", data["attributes"], "".join(self._rows(content))
        )
        before = self._with_widths(self._with_dimension(before, last))
        return before + rows + self._with_filter(after, 0 if tables else end), self._start

    def _moved_down(self, content: str) -> str:
        """By one row, to make room for the heads."""
        self._verdicts = {1: HEAD_ROW} | {n + 1: each for n, each in self._verdicts.items()}
        self._last_row += 1
        return _ROW_NUMBER.sub(lambda found: f"{found[1]}{int(found[2]) + 1}", content)

    def _widen(self, tables: Sequence[ExcelTable], after: str) -> None:
        """Across empty columns too, but never across anything that sorting would then scramble."""
        obstacles = [*_merged(after), *(table.area for table in tables)]
        for table in tables:
            top, _, bottom, right = table.area
            first = min(right + 1, self._start)
            rows = (row for row in self._sheet.rows() if top < (row.number or 0) <= bottom + 1)
            is_clear = not any(any(row.cells[first : self._start]) for row in rows)
            if is_clear and table.can_reach(self._start + len(WIDTHS) - 1, obstacles):
                between = map(column_letters, range(first, self._start))
                names = table.widen(first, [*between, *HEAD_ROW.shown()])
                if table.has_a_header:
                    self._give_heads(top + 1, dict(enumerate(names, start=first)))

    def _give_heads(self, number: int, heads: dict[int, str]) -> None:
        if (displaced := self._verdicts.get(number, HEAD_ROW)).status in _OF_CODES:
            self.below.append(displaced)
        self._verdicts[number], self._heads[number] = HEAD_ROW, heads

    def _first_free(self, content: str, after: str, tables: Sequence[ExcelTable]) -> int:
        rows = (row["content"] or "" for row in markup.element("row").finditer(content))
        last = max(
            (column for row in rows for column, cell in _cells(row) if cell["content"]), default=-1
        )
        ends = (area.right for area in (*_merged(after), *(table.area for table in tables)))
        return max([last, *(end for end in ends if end <= last + _FARTHEST_MERGE)]) + 1

    def _rows(self, content: str) -> Iterator[str]:
        pending = sorted(self._verdicts, reverse=True)
        number = position = 0
        for row in markup.element("row").finditer(content):
            stated = int(markup.attribute(row["attributes"], "r") or number + 1)
            if stated <= number:
                raise CannotPatchError
            number = stated
            yield content[position : row.start()]
            position = row.end()
            while pending and pending[-1] <= number:
                if (missing := pending.pop()) < number:
                    yield self._row(missing, f' r="{missing}"', "")
            is_touched = number in self._verdicts or self._earlier_start is not None
            yield (
                self._row(number, row["attributes"], row["content"] or "") if is_touched else row[0]
            )
        yield from (self._row(missing, f' r="{missing}"', "") for missing in reversed(pending))
        yield content[position:]

    def _row(self, number: int, attributes: str, content: str) -> str:
        """What the user typed over an earlier verdict moves to the end of the row."""
        left, end = [], self._start + len(WIDTHS)
        right: dict[int, re.Match[str]] = {}
        first = min(self._heads.get(number, [self._start]))
        for column, cell in _cells(content):
            if column < first:
                left.append((column, cell[0]))
            elif column >= end:
                right.setdefault(column, cell)
            elif number in self._typed_over and column >= self._start and cell["content"]:
                right[max(self._free, end) + column - self._start] = cell
        added = self._added(number, self._verdicts[number]) if number in self._verdicts else ()
        moved = (_at(f"{column_letters(c)}{number}", right[c]) for c in sorted(right))
        attributes = markup.with_attribute(attributes, "spans", None) if added else attributes
        kept = (cell for _, cell in sorted(left, key=lambda each: each[0]))
        return markup.written(self._prefix, "row", attributes, "".join((*kept, *added, *moved)))

    def _added(self, number: int, verdict: Verdict) -> Iterator[str]:
        style = self._styles.get(verdict.status)
        texts = self._heads.get(number) or dict(enumerate(verdict.shown(), start=self._start))
        for column, text in texts.items():
            place = f'r="{column_letters(column)}{number}"' + (f' s="{style}"' if style else "")
            safe = escape(_NOT_IN_XML.sub(lambda match: f"_x{ord(match[0]):04X}_", text))
            filled = f'<c {place} t="inlineStr"><is><t xml:space="preserve">{safe}</t></is></c>'
            yield markup.prefixed(filled if text else f"<c {place}/>", self._prefix)

    def _with_dimension(self, before: str, last_row: int) -> str:
        found = markup.element("dimension").search(before)
        if found is None:
            return before
        _, _, row, column = CellRange.of(found["attributes"])
        widest = (
            (max(self._free, self._start + len(WIDTHS)) if self._typed_over else self._start)
            + len(WIDTHS)
            - 1
        )
        corner = f"{column_letters(max(column, widest))}{max(row + 1, last_row)}"
        return markup.replaced(
            before, found, markup.written(self._prefix, "dimension", f' ref="A1:{corner}"')
        )

    def _with_widths(self, before: str) -> str:
        """A range of columns that reaches into the added ones is cut around them."""
        if self._earlier_start is not None:
            return before
        first, last = self._start + 1, self._start + len(WIDTHS)
        ranges = [
            (n, f' min="{n}" max="{n}" width="{width}" customWidth="1"')
            for n, width in enumerate(WIDTHS, first)
        ]
        found = markup.element("cols").search(before)
        for column in markup.element("col").finditer(found["content"] or "" if found else ""):
            low, high = (
                int(markup.attribute(column["attributes"], side) or 0) for side in ("min", "max")
            )
            for start, end in ((low, min(high, first - 1)), (max(low, last + 1), high)):
                if start <= end:
                    cut = markup.with_attribute(column["attributes"], "min", start)
                    ranges.append((start, markup.with_attribute(cut, "max", end)))
        columns = "".join(markup.written(self._prefix, "col", each) for _, each in sorted(ranges))
        new = markup.written(self._prefix, "cols", "", columns)
        return markup.replaced(before, found, new) if found else before + new

    def _with_filter(self, after: str, last_row: int) -> str:
        """A filter must take in the verdicts, or sorting would part them from their rows."""
        column = self._start + len(WIDTHS) - 1
        if found := markup.element("autoFilter").search(after):
            area = CellRange.of(found["attributes"])
            self.filtered = area._replace(right=max(area.right, column))
            return widened(widened(after, "autoFilter", column), "sortState", column)
        header = next((n for n, verdict in self._verdicts.items() if verdict == HEAD_ROW), None)
        if header is None or header >= last_row:
            return after
        at = max(
            (
                each.end()
                for name in _BEFORE_A_FILTER
                if (each := markup.element(name).search(after))
            ),
            default=0,
        )
        self.filtered = CellRange(header - 1, 0, last_row - 1, column)
        new = markup.written(self._prefix, "autoFilter", f' ref="{self.filtered}"')
        return after[:at] + new + after[at:]


def _merged(after: str) -> list[CellRange]:
    return [
        CellRange.of(each["attributes"]) for each in markup.element("mergeCell").finditer(after)
    ]


def _cells(row: str) -> Iterator[tuple[int, re.Match[str]]]:
    column = -1
    for cell in markup.element("c").finditer(row):
        address = markup.attribute(cell["attributes"], "r")
        column = place_of(address)[1] if address else column + 1
        yield column, cell


def _at(address: str, cell: re.Match[str]) -> str:
    attributes = markup.with_attribute(cell["attributes"], "r", address)
    return markup.written(cell["prefix"], "c", attributes, cell["content"] or "")
