"""Formatted text, and how the paragraphs and tables of a document become order lines.

A run is a stretch of text with one formatting. All that matters here is whether it is struck out or
hidden, since the customer may then not mean to order it.
"""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from railcode.diagnostics import Span
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.readers.unreadable import too_deep, too_long, too_wide
from railcode.support import limits


@dataclass(slots=True)
class TextRuns:
    """A text that is built from runs, and knows which parts are struck out or hidden."""

    parts: list[str] = field(default_factory=list)
    length: int = 0
    struck: list[Span] = field(default_factory=list)
    is_hidden: bool = False  # true if any run is hidden
    is_quoted: bool = False  # true if any run is from an earlier mail

    def add(
        self, text: str, *, struck: bool = False, hidden: bool = False, quoted: bool = False
    ) -> None:
        """Append one run of text."""
        if not text:
            return
        start, self.length = self.length, self.length + len(text)
        if self.length > limits.LINE_CHARACTERS:
            raise too_long()
        self.parts.append(text)
        self.is_hidden = self.is_hidden or (hidden and not text.isspace())
        self.is_quoted = self.is_quoted or (quoted and not text.isspace())
        if struck and self.struck and self.struck[-1][1] == start:
            self.struck[-1] = (self.struck[-1][0], self.length)
        elif struck:
            self.struck.append((start, self.length))

    def extend(self, other: "TextRuns", between: str) -> None:
        """Append another text with its marks, after `between` unless this one is empty."""
        self.add(between if self.length else "")
        self.struck += [(start + self.length, end + self.length) for start, end in other.struck]
        self.add(other.text)
        self.is_hidden = self.is_hidden or other.is_hidden
        self.is_quoted = self.is_quoted or other.is_quoted

    @property
    def text(self) -> str:
        """The whole text, without its formatting."""
        return "".join(self.parts)

    @property
    def last_character(self) -> str:
        """The last character, or an empty string."""
        return self.parts[-1][-1] if self.parts else ""

    def cut(self, start: int, end: int) -> "TextRuns":
        """Return the characters from `start` to `end`, with their marks."""
        text = self.text[start:end]
        spans = ((max(first, start) - start, min(last, end) - start) for first, last in self.struck)
        struck = [(first, last) for first, last in spans if first < last]
        return TextRuns([text] if text else [], len(text), struck, self.is_hidden, self.is_quoted)

    def stripped(self) -> "TextRuns":
        """Return a copy without leading and trailing white space."""
        text = self.text
        return self.cut(len(text) - len(text.lstrip()), len(text.rstrip()))

    def split_lines(self) -> list["TextRuns"]:
        """Split the text at its line breaks, keeping the marks of each line."""
        found, start = [], 0
        self.parts = [self.text]
        for line in self.text.split("\n"):
            found.append(self.cut(start, start + len(line)))
            start += len(line) + 1
        return found

    @property
    def mark(self) -> Mark | None:
        """The `Mark` for a cell with this text, or None if nothing is struck out or hidden."""
        if not (self.is_hidden or self.struck):
            return None
        return Mark(hidden="cell" if self.is_hidden else None, struck=tuple(self.struck))


@dataclass
class _OpenTable:
    """A table that has not ended, with the cells of its current row."""

    id: int
    row: int = 0
    cells: list[TextRuns] = field(default_factory=list)
    is_in_a_cell: bool = False
    is_wide: bool = False
    next_column: int = 0
    spanned_until: dict[int, int] = field(default_factory=dict)  # column: last row


class DocumentFlow:
    """Builds order lines from the paragraphs and tables of an HTML or Word document.

    The parser adds text to `runs`, and reports where lines, cells, rows and tables start and end.
    The rows of an inner table come before the row that holds it.
    """

    def __init__(self) -> None:
        self._done: list[OrderLine] = []
        self._open = [_OpenTable(1)]  # this first one takes rows that are in no table
        self._loose = TextRuns()
        self._lines = 0
        self._tables = 1

    @property
    def runs(self) -> TextRuns:
        """The cell or the paragraph that text is now added to."""
        table = self._open[-1]
        return table.cells[-1] if table.is_in_a_cell else self._loose

    def break_line(self) -> None:
        """End the current paragraph, or start a new line within the current cell."""
        if not self._open[-1].is_in_a_cell:
            self._emit_text(self._loose)
            self._loose = TextRuns()
        elif self.runs.last_character not in ("", "\n"):
            self.runs.add("\n")

    def start_table(self) -> None:
        """Open a table, which may be inside a cell of another."""
        self.break_line()
        if len(self._open) > limits.NESTING:
            raise too_deep()
        self._tables += 1
        self._open.append(_OpenTable(self._tables))

    def end_table(self) -> None:
        """Close the innermost table, and its last row."""
        self.end_row()
        if self._open[1:]:
            self._open.pop()

    def start_cell(self, columns: int = 1, rows: int = 1) -> None:
        """Open the next cell, which spans this many columns and rows."""
        self.end_cell()
        self.break_line()
        table = self._open[-1]
        column = table.next_column
        while table.spanned_until.get(column, -1) >= table.row:
            column += 1
        table.next_column, table.is_in_a_cell = column + columns, True
        if table.next_column > limits.COLUMNS:
            raise too_wide()
        table.cells += [TextRuns() for _ in range(column + 1 - len(table.cells))]
        if rows > 1:
            last = table.row + rows - 1
            table.spanned_until |= dict.fromkeys(range(column, table.next_column), last)

    def end_cell(self) -> None:
        """Close the current cell. Text that follows belongs to no cell."""
        self._open[-1].is_in_a_cell = False

    def end_row(self) -> None:
        """Turn the current row into an order line, and start the next row."""
        self.end_cell()
        self.break_line()
        table = self._open[-1]
        if not table.cells:
            return
        cells = [each.stripped() for each in table.cells]
        table.is_wide = table.is_wide or len(cells) > 1
        if not table.is_wide and "\n" in cells[0].text:  # a one-column table, used for layout
            self._emit_text(cells[0])
        else:
            self._emit(cells, "table", table.id)
        table.row, table.cells, table.next_column = table.row + 1, [], 0

    def close(self) -> None:
        """End everything that is still open, at the end of the document."""
        for _ in range(len(self._open)):
            self.end_table()

    def take_lines(self) -> Iterator[OrderLine]:
        """Return the lines that have ended since the last call."""
        done, self._done = self._done, []
        return iter(done)

    def _emit_text(self, text: TextRuns) -> None:
        for line in text.split_lines() if text.length else ():
            if (stripped := line.stripped()).length:
                self._emit([stripped], "text", 0)

    def _emit(self, cells: list[TextRuns], layout: Literal["table", "text"], table: int) -> None:
        self._lines += 1
        marks = {index: mark for index, each in enumerate(cells) if (mark := each.mark)}
        texts = [each.text for each in cells]
        line = OrderLine(self._lines, texts, layout=layout, table=table, marks=marks or None)
        is_quoted = any(each.is_quoted for each in cells)
        self._done.append(line._replace(is_quoted=True) if is_quoted else line)


def mark_as_annotation(line: OrderLine, kind: Literal["comment", "text box"]) -> OrderLine:
    """Mark each filled cell of the line as coming from a comment or a text box."""
    marks = line.marks or {}
    filled = (index for index, cell in enumerate(line.cells) if cell)
    return line._replace(marks={i: marks.get(i, Mark())._replace(aside=kind) for i in filled})
