"""Warn of struck-out and hidden content, and of comments. None of it is taken at face value."""

import re
from collections.abc import Iterable, Iterator

from railcode.diagnostics import Span
from railcode.freetext import Item, Line, LineReader
from railcode.freetext.remarks import build_warning
from railcode.messages import Message, msg
from railcode.orders import rule_ids as ids
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.search.continuations import warn_of_other_reading
from railcode.orders.search.rows import Row
from railcode.syntax.spelling import normalize_text

_ASIDE = {
    "comment": msg("it is in a comment"),
    "text box": msg("it is in a text box"),
    "number format": msg("it is shown by a cell's number format, and is not the cell's value"),
}
_HIDDEN = {
    "cell": msg("it is in a hidden row, column or text"),
    "sheet": msg("it is on a hidden sheet"),
}
_HAS_TEXT = re.compile(r"[^\W_]")


def remove_struck_text(line: OrderLine, reader: LineReader) -> OrderLine:
    """Return a line without its struck-out parts. An empty span marks where each one was.

    What would vanish without a trace stays: a whole cell, a whole code, or a code's only series.
    """

    def has_mention(text: str) -> bool:
        return reader.mentions.find(normalize_text(text)) is not None

    cells, marks = list(line.cells), dict(line.marks or {})
    for index, mark in marks.items():
        if not mark.struck or index >= len(cells):
            continue
        cell, left, spans, position = cells[index], "", [], 0
        for start, end in _merge(sorted(mark.struck)):
            left += cell[position:start]
            items = reader.find_codes(Line([cell[start:end]]))
            is_code = any(reader.edges.is_whole(normalize_text(item.text)) for item in items)
            kept = f" {cell[start:end]} " if is_code else ""
            if not kept and left.endswith("-") and cell[end : end + 1] in ("-", ""):
                left = left[:-1]
            spans.append((len(left), len(left) + len(kept)))
            left, position = left + kept, end
        left += cell[position:]
        if _HAS_TEXT.search(left) and (has_mention(left) or not has_mention(cell)):
            cells[index], marks[index] = left, mark._replace(struck=tuple(spans), unsure_joins=())
    return line._replace(cells=cells, marks=marks)


def _merge(spans: list[Span]) -> Iterator[Span]:
    first, last = spans[0]
    for start, end in spans[1:]:
        if start > last:
            yield first, last
            first = start
        last = max(last, end)
    yield first, last


def get_mark(row: Row, position: int) -> Mark:
    """Return the mark of the cell at a position, which is empty for a plain cell."""
    return (row.source.marks or {}).get(row.cell_at(position), Mark())


def is_wholly_struck(mark: Mark) -> bool:
    """Return whether struck-out text is still in a cell, because nothing stands in its place."""
    return any(start < end for start, end in mark.struck)


def warn_of_marks(item: Item, row: Row, reader: LineReader) -> None:
    """Warn of each mark on the cells of an item. A model on a hidden sheet is skipped instead."""
    start, end = row.to_typed_span(*item.span)
    for cell in range(row.cell_at(item.span[0]), row.cell_at(item.span[1] - 1) + 1):
        if (mark := (row.source.marks or {}).get(cell)) is None:
            continue
        if mark.hidden == "sheet" and item.code and item.code.kind == "model":
            item.skipped = "drop-down"
        offset, typed = sum(len(each) + 1 for each in row.cells[:cell]), row.cells[cell]
        first, last = max(start - offset, 0), min(end - offset, len(typed))
        add_warnings(item, _list_warnings_on_code(mark, (first + last) // 2))
        for front in (typed[first:at] for at in mark.unsure_joins if at < last):
            if reader.edges.is_whole(normalize_text(front)):
                item.remarks.append(warn_of_other_reading(item.text, front, reader))


def _list_warnings_on_code(mark: Mark, middle: int) -> Iterator[tuple[str, Message]]:
    if any(start <= middle < end for start, end in mark.struck):
        yield ids.STRUCK_OUT, msg("it is struck out")
    elif mark.struck:
        yield ids.STRUCK_OUT, msg("a part of its text is struck out; what is left was checked")
    if mark.hidden:
        yield ids.HIDDEN_CONTENT, _HIDDEN[mark.hidden]
    if mark.aside:
        yield ids.OUTSIDE_THE_LINES, _ASIDE[mark.aside]


def list_warnings_on_quantity(mark: Mark) -> Iterator[tuple[str, Message]]:
    """Yield the rule and message of each warning for a quantity in a cell with this mark."""
    if mark.struck:
        yield ids.STRUCK_OUT, msg("its quantity is struck out, wholly or in part")
    if mark.hidden:
        yield ids.HIDDEN_CONTENT, msg("its quantity is hidden")


def add_warnings(item: Item, warnings: Iterable[tuple[str, Message]]) -> None:
    """Add each warning whose rule the item does not have yet."""
    for rule, message in warnings:
        if all(each.rule != rule for each in item.remarks):
            item.remarks.append(build_warning(rule, message, item.text))
