"""Finding the tables on a page, with or without borders: first their columns, then their rows.

A cell may wrap, so a row may have several lines. Each row has one anchor: the line with its
numbers, such as position, quantity and price. The lines between two anchors are divided at a drawn
line, else by the order of painting, else at the widest gap, else by whether the table puts its
numbers on a row's first line or its last.
"""

import re
from collections import Counter
from dataclasses import dataclass, field
from itertools import pairwise, starmap

from railcode.orders.lines import OrderLine
from railcode.orders.readers.pdf.words import Phrase, TextLine
from railcode.orders.readers.rich_text import TextRuns
from railcode.words import word_lists, words_in

_NEAR = 3.0  # ems between the baselines of lines that can belong together
_NEXT_LINE = 1.45  # ems; a closer baseline is the next line of the same paragraph
_STAGGERED = 0.9  # ems; closer baselines overlap
_NUMBER = re.compile(r"[-+€$£₩]? ?[0-9][0-9.,' ]*(?: ?(?:[^\W\d]{1,6}\.?|[€%]))?")
_ENDS_IN_MONEY = re.compile(r"[0-9][.,][0-9]{2}(?: ?[A-Z€]{1,3})?$")
_MOSTLY = 0.7  # the share of a column's phrases that makes it a number column
_MOST_COLUMNS = 100

_DISTINCT_GAP = 0.04  # ems by which one gap must be wider than another
_WIDEST_LINE_SPACING = 1.7
_PART_NUMBER = re.compile(r"[A-Z]{2,4} ?[0-9]{2}")


def is_number(phrase: Phrase) -> bool:
    """Return whether a phrase is a position, a quantity or a price, which an item has only once."""
    return bool(_NUMBER.fullmatch(phrase.runs.text))


def _is_heading(line: TextLine) -> bool:
    """Return whether a line could be a table's header: several phrases, and no digit."""
    return len(line.phrases) > 1 and not any(re.search(r"\d", p.runs.text) for p in line.phrases)


@dataclass
class PageTable:
    """A table on a page: its lines of several phrases, and the left and right of each column."""

    id: int = 0
    lines: list[TextLine] = field(default_factory=list)
    columns: list[tuple[float, float]] = field(default_factory=list)
    number_columns: set[int] = field(default_factory=set)
    has_numbers: bool = False

    @property
    def has_a_header(self) -> bool:
        """Whether the table's first line is a header."""
        return _is_heading(self.lines[0])

    def overlapped_columns(self, phrase: Phrase) -> list[int]:
        """Return the indexes of the columns that a phrase overlaps."""
        left, right = phrase.span
        return [i for i, (start, end) in enumerate(self.columns) if start < right and left < end]

    def column_of(self, phrase: Phrase) -> int:
        """Return the first column that a phrase overlaps, or else the nearest one."""
        left, right = phrase.span
        distances = [max(start - right, left - end, 0) for start, end in self.columns]
        return distances.index(min(distances))

    def aligns_with(self, line: TextLine) -> bool:
        """Return whether most of a line's phrases lie in a column, and none spans two."""
        overlapped = [self.overlapped_columns(phrase) for phrase in line.phrases]
        hit = {each[0] for each in overlapped if each}
        return all(len(each) <= 1 for each in overlapped) and len(hit) >= max(
            min(len(overlapped), 2), 0.6 * len(overlapped)
        )

    def is_continued_by(self, line: TextLine, above: TextLine) -> bool:
        """Return whether `line` belongs to this table. `above` is the line just above it."""
        distance, size = (above.y - line.y) / line.size, len(line.phrases)
        is_next_line = distance < _NEXT_LINE and not line.is_under_a_rule
        if _is_heading(line) and not (
            is_next_line and (size <= len(self.columns) or not self.has_numbers)
        ):
            is_wrapped_row = (
                self.has_numbers and size < len(self.columns) and self.aligns_with(line)
            )
            return is_wrapped_row or (
                self.has_a_header
                and size == len(self.columns)
                and not self.has_numbers
                and self.aligns_with(line)
            )
        spanning = sum(len(self.overlapped_columns(phrase)) > 1 for phrase in line.phrases)
        return self.aligns_with(line) or (
            distance < _NEAR and spanning < size / 2 and len(self.columns) < _MOST_COLUMNS
        )

    def add(self, line: TextLine) -> None:
        """Add a line, and widen or add columns for each phrase that does not span two."""
        self.lines.append(line)
        self.has_numbers = self.has_numbers or any(map(is_number, line.phrases))
        for phrase in line.phrases:
            overlapped = self.overlapped_columns(phrase)
            if not overlapped:
                self.columns = sorted([*self.columns, phrase.span])
            elif not overlapped[1:]:
                start, end = self.columns[overlapped[0]]
                self.columns[overlapped[0]] = (min(start, phrase.span[0]), max(end, phrase.span[1]))

    def finish_columns(self) -> None:
        """Match the headings to their columns, and find the columns that hold mostly numbers."""
        if self.has_a_header:
            self._merge_heading_columns()
        body = [p for line in self.lines if not _is_heading(line) for p in line.phrases]
        counts = Counter(map(self.column_of, body))
        numbers = Counter(self.column_of(phrase) for phrase in body if is_number(phrase))
        self.number_columns = {i for i, count in counts.items() if numbers[i] >= _MOSTLY * count}

    def _merge_heading_columns(self) -> None:
        """Merge a column that has only a heading with its neighbour that has none.

        A centred heading may not overlap the short entries that are aligned left or right under it.
        """
        headed = {self.column_of(phrase) for phrase in self.lines[0].phrases}
        filled = {self.column_of(p) for line in self.lines[1:] for p in line.phrases}
        only_heading, no_heading = headed - filled, filled - headed
        pairs = [
            (a, b)
            for a, b in pairwise(range(len(self.columns)))
            if {a, b} & only_heading and {a, b} & no_heading
        ]
        if len(only_heading) != len(no_heading):
            pairs.sort(key=lambda pair: self.columns[pair[1]][0] - self.columns[pair[0]][1])
        merged: dict[int, int] = {}
        for a, b in pairs:
            if not {a, b} & {*merged, *merged.values()}:
                merged[a] = b
        self.columns = [
            (start, self.columns[merged.get(index, index)][1])
            for index, (start, _) in enumerate(self.columns)
            if index not in merged.values()
        ]


def _are_staggered(upper: TextLine, lower: TextLine) -> bool:
    """Return whether two lines overlap in height, as where cells are centred in their row."""
    return upper.y - lower.y < _STAGGERED * min(upper.size, lower.size)


def find_tables(lines: list[TextLine]) -> list[PageTable]:
    """Group a page's lines into tables. A line of a single phrase usually joins none."""
    tables: list[PageTable] = []
    staggered = {id(line) for pair in pairwise(lines) if _are_staggered(*pair) for line in pair}
    for above, line in pairwise([*lines[:1], *lines]):
        if len(line.phrases) > 1 or id(line) in staggered:
            if not (tables and tables[-1].is_continued_by(line, above)):
                tables.append(PageTable())
            tables[-1].add(line)
    for table in tables:
        table.finish_columns()
    return tables


@dataclass
class PageRow:
    """The lines that make up one row of a table, or a single line of text outside any table."""

    table: PageTable | None  # None for a line of text
    lines: list[TextLine] = field(default_factory=list)

    def to_order_line(self, number: int) -> OrderLine:
        """Convert the row to an order line. A wrapped cell keeps its line breaks."""
        cells = [TextRuns() for _ in (self.table.columns if self.table else [None])]
        for line in self.lines:
            before = None
            for phrase in line.phrases:
                column = self.table.column_of(phrase) if self.table else 0
                cells[column].extend(phrase.runs, "  " if column == before else "\n")
                before = column
        return OrderLine(
            number,
            [cell.text for cell in cells],
            layout="table" if self.table else "text",
            table=self.table.id if self.table else 0,
            marks={index: mark for index, cell in enumerate(cells) if (mark := cell.mark)} or None,
        )


def is_anchor(line: TextLine, table: PageTable) -> bool:
    """Return whether a line holds an item's numbers: in the first number column, or in two.

    A single number in a later column may be a date or a discount, on a row's second line.
    """
    found = {table.column_of(p) for p in line.phrases if is_number(p)} & table.number_columns
    return len(found) > 1 or (bool(found) and min(table.number_columns) in found)


def _find_anchors(table: PageTable) -> list[TextLine]:
    """Return one line for each row of the table, its header included."""
    if table.number_columns:
        first = [table.lines[0]] if table.has_a_header else []
        return [*first, *(line for line in table.lines if is_anchor(line, table))]
    # With no numbers to go by, a full line starts a row unless it is closer than the rows are.
    anchors, gaps = table.lines[:1], list(starmap(_line_gap, pairwise(table.lines)))
    widest = max(gaps, default=0)
    for line, gap in zip(table.lines[1:], gaps, strict=True):
        is_apart = gap >= min(widest - _DISTINCT_GAP, _WIDEST_LINE_SPACING)
        is_full = len(line.phrases) >= len(anchors[-1].phrases)
        if is_apart and is_full and not _is_painted_within(line, anchors[-1]):
            anchors.append(line)
    return anchors


def build_rows(lines: list[TextLine], tables: list[PageTable]) -> list[PageRow]:
    """Group all the lines of a page into rows, from the top down."""
    table_of = {id(line): table for table in tables for line in table.lines}
    anchors = {id(line) for table in tables for line in _find_anchors(table)}
    bottom_aligned = {id(table) for table in tables if _is_bottom_aligned(table, lines)}
    rows: list[PageRow] = []
    above: PageRow | None = None
    between: list[TextLine] = []
    for line in [*lines, None]:
        if line and id(line) not in anchors:
            between.append(line)
            continue
        below = PageRow(table_of[id(line)], [line]) if line else None
        anchor = above.lines[-1] if above else None
        left_over = _divide_lines(
            above, between, below, bool(below and id(below.table) in bottom_aligned)
        )
        rows += _split_off_items(above, anchor) if above and anchor else []
        rows += _rows_without_anchor(left_over, table_of)
        rows += [below] if below else []
        above, between = below, []
    return rows


def _is_bottom_aligned(table: PageTable, page: list[TextLine]) -> bool:
    """Return whether the numbers are on each row's last line, as in a printed spreadsheet."""
    anchors = [line for line in _find_anchors(table) if is_anchor(line, table)]
    if any(starmap(_are_interleaved, pairwise(anchors))):
        return False
    items = {id(line) for line in anchors}
    in_favour = against = 0
    for upper, lower in pairwise(page):
        if id(upper) in items and id(lower) not in items:
            against += _is_painted_within(lower, upper)
        elif id(lower) in items and id(upper) not in items:
            in_favour += _is_painted_within(upper, lower) or (
                upper.is_under_a_rule and not lower.is_under_a_rule and not _is_heading(upper)
            )
    return in_favour > 0 and not against


def _split_off_items(row: PageRow, anchor: TextLine) -> list[PageRow]:
    """Cut further items with no numbers off a row, and return them as rows.

    Such an item has a part number at the same position and with the same first letter as the row's.
    """
    rows, lines, row.lines = [row], row.lines, []
    starts: set[tuple[int, str]] = set()
    for line in lines:
        numbers = (each for each in line.phrases if _PART_NUMBER.match(each.runs.text))
        own = {(round(each.left), each.runs.text[0]) for each in numbers}
        if own & starts and line.y < anchor.y and not _is_painted_within(line, anchor):
            rows.append(PageRow(row.table))
        rows[-1].lines.append(line)
        starts |= own
    return rows[1:]


def _rows_without_anchor(lines: list[TextLine], table_of: dict[int, PageTable]) -> list[PageRow]:
    """Make rows of left-over lines. Close lines that fit a table are one row, the rest are text."""
    blocks: list[list[TextLine]] = []
    for line in lines:
        if blocks and _line_gap(blocks[-1][-1], line) <= _WIDEST_LINE_SPACING:
            blocks[-1].append(line)
        else:
            blocks.append([line])
    rows = []
    for block in blocks:
        table = next((table_of[id(line)] for line in block if id(line) in table_of), None)
        if table and all(
            _fits_a_cell(each, table, line) for line in block for each in line.phrases
        ):
            rows.append(PageRow(table, block))
        else:
            rows += [PageRow(None, [line]) for line in block]
    return rows


def _divide_lines(
    above: PageRow | None, between: list[TextLine], below: PageRow | None, is_bottom_aligned: bool
) -> list[TextLine]:
    """Add the lines between two rows to the row that each belongs to. Return the others."""
    chain = [above.lines[-1] if above else None, *between, below.lines[0] if below else None]
    gaps = [_line_gap(upper, lower) for upper, lower in pairwise(chain)]
    down = _count_wrapped_lines(above, between, gaps, _NEAR)
    is_wrapped_above = is_bottom_aligned or any(
        _is_painted_within(line, chain[-1]) for line in between
    )
    up = _count_wrapped_lines(
        below, between[::-1], gaps[::-1], _NEAR if is_wrapped_above else _WIDEST_LINE_SPACING
    )
    first, last = len(between) - up, down  # the row below can start anywhere from first to last
    if first <= last:
        cuts = range(first, last + 1)  # of those with equal scores, the first that is tried wins
        down = max(
            cuts if is_bottom_aligned else cuts[::-1], key=lambda cut: _score_cut(cut, chain, gaps)
        )
        up = len(between) - down
    elif up and not is_wrapped_above and gaps[first] < max(gaps[first + 1 :]) + _DISTINCT_GAP:
        up = 0  # an even run of lines that merely ends at the row
    if above:
        above.lines += between[:down]
    if below:
        below.lines[:0] = between[len(between) - up :]
    return between[down : len(between) - up]


def _line_gap(upper: TextLine | None, lower: TextLine | None) -> float:
    """Return the distance between two baselines in ems. It is infinite across a drawn line."""
    if not (upper and lower) or lower.is_under_a_rule:
        return float("inf")
    return (upper.y - lower.y) / max(upper.size, lower.size)


def _count_wrapped_lines(
    row: PageRow | None, lines: list[TextLine], gaps: list[float], widest: float
) -> int:
    """Count the lines next to a row that could be further lines of its cells."""
    is_header = (
        row and _is_heading(row.lines[0]) and row.table and row.lines[0] is row.table.lines[0]
    )
    for count, (line, gap) in enumerate(zip(lines, gaps, strict=False)):
        if is_header and any(re.search(r"\d", phrase.runs.text) for phrase in line.phrases):
            return count
        if (
            not (row and row.table)
            or gap > widest
            or _is_total(line)
            or not all(_fits_a_cell(p, row.table, line) for p in line.phrases)
        ):
            return count
    return len(lines)


def _is_total(line: TextLine) -> bool:
    """Return whether a line is a word such as "Total" with its sum, and so a row of its own."""
    label, amount = line.phrases[0], line.phrases[-1]
    if _ENDS_IN_MONEY.search(amount.runs.text) and not is_number(amount):
        label = amount  # one phrase has both
    elif not is_number(amount):
        return False
    return not word_lists().totals.isdisjoint(words_in(label.runs.text))


def _fits_a_cell(phrase: Phrase, table: PageTable, line: TextLine) -> bool:
    """Return whether a phrase could be part of a cell.

    Prose across the whole table could not, nor could words that stand alone under a number.
    """
    column, is_alone = table.column_of(phrase), len(line.phrases) == 1
    is_across = len(table.overlapped_columns(phrase)) > 1 and column == 0
    is_outside = (
        is_alone
        and column in table.number_columns
        and (not table.overlapped_columns(phrase) or phrase.runs.text.count(" ") > 1)
    )
    return not (is_across or is_outside)


def _score_cut(cut: int, chain: list[TextLine | None], gaps: list[float]) -> tuple[int, int, int]:
    """Score starting the lower row after `cut` of the lines between. Higher is better."""
    above, *between, below = chain
    upper, lower = between[:cut], between[cut:]
    by_painting = sum(_is_painted_within(line, above) for line in upper)
    by_painting += sum(_is_painted_within(line, below) for line in lower)
    if above and below and _are_interleaved(above, below):
        by_painting = 0
    is_widest = gaps[cut] > max(gaps) - _DISTINCT_GAP or gaps[cut] == max(gaps)
    ending = chain[cut]
    is_whole = not (ending and any(phrase.runs.last_character == "-" for phrase in ending.phrases))
    return by_painting, is_widest, is_whole


def _are_interleaved(upper: TextLine, lower: TextLine) -> bool:
    """Return whether two lines were painted in a mixed order, so that the order tells nothing.

    LibreOffice Calc, for one, paints wrapped cells last.
    """
    return max(each.order for each in upper.phrases) > min(each.order for each in lower.phrases)


def _is_painted_within(line: TextLine | None, anchor: TextLine | None) -> bool:
    """Return whether a line was painted between the anchor's first and last cell.

    Programs paint a table cell by cell, so such a line is a wrapped part of the anchor's row.
    """
    if not (line and anchor):
        return False
    orders = [phrase.order for phrase in anchor.phrases]
    return any(min(orders) < phrase.order < max(orders) for phrase in line.phrases)
