"""Search one input line by line, and hand each line to the judge of tables or of prose.

Rows are held back for a while, because a later sentence or attachment can put an earlier item in
doubt. So memory stays bounded, and an ordinary order is still judged as a whole.
"""

from collections import deque
from collections.abc import Container, Iterable, Iterator, Sequence
from functools import partial

from railcode.diagnostics import Diagnostic, InputError
from railcode.freetext import Item, LineReader
from railcode.freetext.remarks import build_warning
from railcode.messages import msg, plural
from railcode.messages.quantities import Number
from railcode.orders import review, rule_ids
from railcode.orders.lines import OrderLine
from railcode.orders.search import marks
from railcode.orders.search.columns import MAY_HOLD_CODE, HeaderTracker
from railcode.orders.search.context import OrderContext
from railcode.orders.search.continuations import LINES_AHEAD, Joiner
from railcode.orders.search.entries import EntryGatherer
from railcode.orders.search.plain_rows import PlainTable
from railcode.orders.search.positions import PositionTracker
from railcode.orders.search.prose import judge_paragraph
from railcode.orders.search.rows import Row
from railcode.syntax.spelling import normalize_text

ROWS_HELD_BACK = 1_000

_ROWS_IN_A_BATCH = 2_000
_LONGEST_PARAGRAPH = 100  # lines
_MAY_DESCRIBE_GUIDE = MAY_HOLD_CODE - {"remark"}

Wanted = Container[int] | None  # the cells to search, if not all


class Searcher:
    """Searches the lines of one input. Use a new one for each."""

    def __init__(self, reader: LineReader, field_width: int | None = None) -> None:
        self._reader, self._joiner, self._field_width = reader, Joiner(reader), field_width
        self._held: deque[Row] = deque()
        self.context = OrderContext(reader.catalog, self._held)
        self._entries, self._positions = EntryGatherer(reader.catalog), PositionTracker()
        self._trackers: dict[bool, tuple[object, HeaderTracker]] = {}  # for text, and for cells
        self._paragraph: list[Row] = []
        self._paragraphs = 0
        self._plain_table: PlainTable | None = None

    def search(self, lines: Iterable[tuple[OrderLine, Wanted]]) -> Iterator[list[Row]]:
        """Yield a row for each line, with its items judged. A read error is raised after them.

        The rows come in batches: one step for many rows is faster than all steps for each row.
        """
        waiting: list[Row] = []
        failure = None
        try:
            for line, wanted in lines:
                left = marks.remove_struck_text(line, self._reader) if line.marks else line
                waiting.append(Row(line, left, wanted))
                if len(waiting) == _ROWS_IN_A_BATCH + LINES_AHEAD:
                    self._take_rows(waiting, _ROWS_IN_A_BATCH)
                    del waiting[:_ROWS_IN_A_BATCH]
                    yield [self._release() for _ in range(len(self._held) - ROWS_HELD_BACK)]
        except InputError as error:
            failure = error
        self._take_rows(waiting, len(waiting))
        self._finish_paragraph()
        self._entries.finish()
        yield [self._release() for _ in range(len(self._held))]
        if failure:
            raise failure

    def _take_rows(self, rows: list[Row], count: int) -> None:
        """Take so many of the rows. The others are there to be looked ahead to."""
        run_end = 0
        for index, row in enumerate(rows[:count]):
            if row.is_plain:
                self._take_plain(row)
                continue
            self._take(row, rows[index + 1 : index + 1 + LINES_AHEAD])
            if index >= run_end and (table := self._get_plain_table(row)):
                run_end = index + table.read_run(rows[index:count])

    def _get_plain_table(self, row: Row) -> PlainTable | None:
        """Return the reader of the plain rows under a row, if it is in a table that has such."""
        header, roles = row.header, row.header.roles if row.header else ()
        if not header or header.groups or header.lower_roles or row.wanted is not None:
            return None
        is_apart = row.is_padded or header.is_padded or row.is_quoted or row.taken
        has_columns = roles.count("quantity") == 1 and "item" in roles and "segment" not in roles
        if is_apart or row.source.marks or not has_columns:
            return None
        if self._plain_table is None or self._plain_table.roles != roles:
            self._plain_table = PlainTable(roles, self._reader, self._joiner)
        return self._plain_table

    def _take_plain(self, row: Row) -> None:
        """Take note of a row that needs no search."""
        row.is_in_table = True
        if row.header and "position" not in row.header.roles:
            self._note_position(row)  # a plain number in its own column has no parent
        if row.items:
            row.is_attached = True
            self.context.see_items(row)
            self.context.see_entry(row)
        self._held.append(row)

    def _note_position(self, row: Row) -> None:
        for item in row.ordered if self._positions.see(row) else ():
            item.review.append(review.build_reason("part-of-assembly"))

    def _take(self, row: Row, ahead: Sequence[Row]) -> None:
        """Find a row's items, and add it to its table or its paragraph."""
        self._find_items(row, ahead)
        self._note_position(row)
        if row.is_unused:
            self._entries.finish()
        elif row.is_in_table and not row.is_header:
            self._finish_paragraph()
            self.context.see_row(row, ahead)
            if self._entries.add(row):
                for text in row.list_free_texts():
                    self.context.read_sentences(row, text)
            else:
                self.context.see_entry(row)
        elif row.items and self._entries.add_line_with_code(row):
            self.context.see_row(row, ahead)
        else:
            self._take_prose(row, ahead)
        self._held.append(row)

    def _find_items(self, row: Row, ahead: Sequence[Row]) -> None:
        reader, source = self._reader, row.source
        mention, may_be_foreign = starts = reader.find_starts(row)
        has_mention = bool(row.taken or may_be_foreign or (mention and mention.kind != "front"))
        self._find_header(row, has_mention=has_mention)
        items: list[Item] = []
        if mention or may_be_foreign:
            below = [each for each in ahead if each.source.sheet == source.sheet]
            complete = partial(self._joiner.complete, row, below)
            items = reader.find_codes(row, complete, row.taken, starts)
        if items:
            may_describe_guide = row.is_padded or not all(item.is_valid for item in items)
        else:
            may_describe_guide = reader.names_guide(row.text)
        if may_describe_guide and not row.is_header:
            columns = zip(row.columns, row.roles, strict=True)
            unread = [span for span, role in columns if role not in _MAY_DESCRIBE_GUIDE]
            items = reader.add_descriptions(row, items, [*unread, *filter(None, [row.taken])])
        if row.wanted is not None:
            items = [item for item in items if row.cell_at(item.span[0]) in row.wanted]
        row.items = items or self._find_short_name(row)
        for item in row.ordered if source.marks else ():
            marks.warn_of_marks(item, row, reader)

    def _find_header(self, row: Row, *, has_mention: bool) -> None:
        """Set a row's header. Text between a table's rows, such as a footer, has its own."""
        source = row.source
        row.section = place = (source.sheet, row.document, source.table)
        if row.has_keys:
            return
        is_text = source.layout == "text"
        if is_text not in self._trackers or self._trackers[is_text][0] != place:
            self._trackers[is_text] = place, HeaderTracker()
        tracker = self._trackers[is_text][1]
        row.is_header = tracker.see(row, source, has_mention=has_mention)
        row.set_header(tracker.header)
        row.section = (place, tracker.count)

    def _find_short_name(self, row: Row) -> Sequence[Item]:
        """Find a fitting such as 4N, which could be anything unless its cell alone is searched."""
        if row.wanted is None and len(row.cells) > 1:
            return ()
        searched = [i for i in range(len(row.cells)) if row.wanted is None or i in row.wanted]
        name = row.cells[searched[0]].strip() if len(searched) == 1 else ""
        if normalize_text(name) not in self._reader.rulebook.accessories:
            return ()
        return [Item(row.cell_spans[searched[0]], name, self._reader.examine(name))]

    def _take_prose(self, row: Row, ahead: Sequence[Row]) -> None:
        """Add a line to its paragraph, which a blank line or a quoted mail ends."""
        source, is_blank = row.source, not row.text.strip("> \t")
        last = self._paragraph[-1].source if self._paragraph else source
        is_apart = (last.part, last.sheet, last.table) != (source.part, source.sheet, source.table)
        self._paragraphs += is_blank or is_apart
        row.section = (source.part, self._paragraphs)
        self.context.see_row(row, ahead)
        is_full = len(self._paragraph) >= _LONGEST_PARAGRAPH
        changes_quoting = bool(self._paragraph) and self._paragraph[-1].is_quoted != row.is_quoted
        if is_blank or is_apart or is_full or changes_quoting:
            self._finish_paragraph()
        if is_blank or row.is_header or len(self._paragraph) >= LINES_AHEAD:
            self._entries.finish()
        elif not (self._paragraph or row.items) and self._entries.add_line_below(row):
            return
        if not (is_blank or (row.is_header and row.header and row.header.has_quantity)):
            self._paragraph.append(row)

    def _finish_paragraph(self) -> None:
        if self._paragraph:
            rows, self._paragraph = self._paragraph, []
            judge_paragraph(rows, self._reader.catalog, self.context)

    def _release(self) -> Row:
        """Give out the oldest row, with all that the rest of the input says about its items."""
        row = self._held.popleft()
        if row.items:
            if self._entries.is_gathering(row):  # only blank rows or text have followed its entry
                self._entries.finish()
            self.context.judge_items(row)
            for item in row.ordered:
                self._warn_of_quantity_and_width(item, row)
                review.add_plain_reasons(item, has_quantities=self.context.has_quantities)
        return row

    def _warn_of_quantity_and_width(self, item: Item, row: Row) -> None:
        if item.checked and item.checked.foreign and not item.has_quantity:
            item.quantity = item.checked.foreign.quantity  # as in "2x HGR20/800 + 4x HGH20CA"
        if item.quantity is not None and not (item.quantity > 0 and isinstance(item.quantity, int)):
            message = msg("its quantity is {quantity}", quantity=Number(item.quantity))
            item.remarks.append(build_warning(rule_ids.ODD_QUANTITY, message, item.text))
        if self._field_width is not None:
            cell = row.cell_at(item.span[0])
            start, end = row.cell_spans[cell]
            ends_cell = item.span[1] == start + len(row.text[start:end].rstrip())
            if self._field_width in (len(row.cells[cell].strip()) * ends_cell, len(item.text)):
                item.remarks.append(warn_of_field_width(item.text, self._field_width))


def warn_of_field_width(code: str, width: int) -> Diagnostic:
    """Warn that a code fills its field, so that its end may have been cut off."""
    message = plural(
        "it fills a field of {count} character, so it may have been cut",
        "it fills a field of {count} characters, so it may have been cut",
        width,
    )
    return build_warning(rule_ids.MAY_BE_CUT, message, code, is_on_end=True)
