"""Paragraphs and tables, as HTML and Word set them, turned into order lines."""

from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Literal

from railcode.orders.lines import Mark, OrderLine
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import too_deep, too_wide
from railcode.support import limits


@dataclass
class _Table:
    id: int
    row: int = 0
    cells: list[Runs] = field(default_factory=list)
    is_in_a_cell: bool = False
    is_wide: bool = False
    next_column: int = 0
    spanned_until: dict[int, int] = field(default_factory=dict)  # column: last row


class Flow:
    """The rows of an inner table come before the row that holds it."""

    def __init__(self) -> None:
        self._done: list[OrderLine] = []
        self._open = [_Table(1)]  # the first takes rows that are in no table
        self._loose = Runs()
        self._lines = 0
        self._tables = 1

    @property
    def runs(self) -> Runs:
        """Where text now goes."""
        table = self._open[-1]
        return table.cells[-1] if table.is_in_a_cell else self._loose

    def break_line(self) -> None:
        if not self._open[-1].is_in_a_cell:
            self._give_text(self._loose)
            self._loose = Runs()
        elif self.runs.last not in ("", "\n"):
            self.runs.add("\n")

    def start_table(self) -> None:
        self.break_line()
        if len(self._open) > limits.NESTING:
            raise too_deep()
        self._tables += 1
        self._open.append(_Table(self._tables))

    def end_table(self) -> None:
        self.end_row()
        if self._open[1:]:
            self._open.pop()

    def start_cell(self, columns: int = 1, rows: int = 1) -> None:
        self.end_cell()
        self.break_line()
        table = self._open[-1]
        column = table.next_column
        while table.spanned_until.get(column, -1) >= table.row:
            column += 1
        table.next_column, table.is_in_a_cell = column + columns, True
        if table.next_column > limits.COLUMNS:
            raise too_wide()
        table.cells += [Runs() for _ in range(column + 1 - len(table.cells))]
        if rows > 1:
            last = table.row + rows - 1
            table.spanned_until |= dict.fromkeys(range(column, table.next_column), last)

    def end_cell(self) -> None:
        self._open[-1].is_in_a_cell = False

    def end_row(self) -> None:
        self.end_cell()
        self.break_line()
        table = self._open[-1]
        if not table.cells:
            return
        cells = [each.stripped() for each in table.cells]
        table.is_wide = table.is_wide or len(cells) > 1
        if not table.is_wide and "\n" in cells[0].text:  # a table that only frames a letter
            self._give_text(cells[0])
        else:
            self._give(cells, "table", table.id)
        table.row, table.cells, table.next_column = table.row + 1, [], 0

    def close(self) -> None:
        for _ in range(len(self._open)):
            self.end_table()

    def taken(self) -> Iterator[OrderLine]:
        """The lines that have ended since the last call."""
        done, self._done = self._done, []
        return iter(done)

    def _give_text(self, text: Runs) -> None:
        for line in text.lines() if text.length else ():
            if (stripped := line.stripped()).length:
                self._give([stripped], "text", 0)

    def _give(self, cells: list[Runs], layout: Literal["table", "text"], table: int) -> None:
        self._lines += 1
        marks = {index: mark for index, each in enumerate(cells) if (mark := each.mark)}
        texts = [each.text for each in cells]
        self._done.append(
            OrderLine(self._lines, texts, layout=layout, table=table, marks=marks or None)
        )


def as_aside(line: OrderLine, kind: Literal["comment", "text box"]) -> OrderLine:
    marks = line.marks or {}
    filled = (index for index, cell in enumerate(line.cells) if cell)
    return line._replace(marks={i: marks.get(i, Mark())._replace(aside=kind) for i in filled})
