"""An order line as one string, so that it is scanned once, with its columns and their roles."""

import re
from bisect import bisect_right
from collections.abc import Sequence

from railcode.diagnostics import Span
from railcode.orders.lines import OrderLine
from railcode.orders.search.headers import Header, Role, role_of_key
from railcode.syntax.spelling import (
    list_typed_indexes,
    normalize_character,
    normalize_text,
    to_typed_span,
)

_PADDED_COLUMN = re.compile(r"[^\s|]+(?:(?: | *\r?\n *)[^\s|]+)*")


class LineText:
    """`text` is the cells in plain spelling, with tabs between them. All positions index it.

    A line of one cell may still have columns, made with spaces, tabs or bars.
    """

    __slots__ = (
        "_cased",
        "_cells",
        "_columns",
        "_origins",
        "_roles",
        "has_keys",
        "header",
        "is_padded",
        "line",
        "taken",
        "text",
        "typed",
    )

    def __init__(self, line: OrderLine) -> None:
        self.line = line
        self.typed = "\t".join(line.cells)
        self.text = normalize_text(self.typed)
        # The labels of a JSON array's items are mere numbers, and its header is a row.
        self.has_keys = bool(line.labels) and not all(map(str.isdigit, line.labels))
        self.is_padded = len(line.cells) == 1 and not line.labels
        self.header: Header | None = None
        self.taken: Span | None = None  # by a code that began on a line above
        self._cased: str | None = None
        self._cells: list[Span] | None = None
        self._columns: list[Span] | None = None
        self._origins: list[int] | None = None
        self._roles: Sequence[Role | None] | None = None

    @property
    def cased(self) -> str:
        """As `text`, but with small letters left small."""
        if self._cased is None:
            typed = self.typed
            self._cased = (
                typed
                if typed.isascii()
                else "".join([c if c.isascii() else normalize_character(c) for c in typed])
            )
        return self._cased

    def as_typed(self, start: int, end: int) -> str:
        first, last = self._typed_span(start, end)
        return self.typed[first:last]

    def in_its_cell(self, cell: int, start: int, end: int) -> Span:
        """Where a span stands in a cell as it was typed."""
        first, last = self._typed_span(start, end)
        offset = sum(len(each) + 1 for each in self.line.cells[:cell])
        return max(first - offset, 0), min(last - offset, len(self.line.cells[cell]))

    def _typed_span(self, start: int, end: int) -> Span:
        if self.typed.isascii():
            return start, end
        if self._origins is None:
            self._origins = list_typed_indexes(self.typed)
        return to_typed_span((start, end), self._origins)

    @property
    def cells(self) -> list[Span]:
        if self._cells is None:
            self._cells, start = [], 0
            for cell in (
                self.line.cells if self.typed.isascii() else map(normalize_text, self.line.cells)
            ):
                self._cells.append((start, end := start + len(cell)))
                start = end + 1
        return self._cells

    @property
    def columns(self) -> list[Span]:
        if self._columns is None:
            padded = _PADDED_COLUMN.finditer(self.text) if self.is_padded else None
            self._columns = [each.span() for each in padded] if padded else self.cells
        return self._columns

    def cell_at(self, position: int) -> int:
        return bisect_right(self.cells, (position, len(self.text))) - 1

    def column_at(self, position: int) -> int:
        return max(bisect_right(self.columns, (position, len(self.text))) - 1, 0)

    def column_text(self, index: int) -> str:
        start, end = self.columns[index]
        return self.cased[start:end].strip()

    @property
    def roles(self) -> Sequence[Role | None]:
        """Of each column; None where it has no header."""
        if self._roles is None:
            self._roles = self._find_roles()
        return self._roles

    def _find_roles(self) -> Sequence[Role | None]:
        header, count = self.header, len(self.columns)
        if self.has_keys:
            return [role_of_key(label) for label in self.line.labels]
        if header is None or header.is_padded != self.is_padded:
            return [None] * count
        if count == len(header.roles):
            return header.roles
        if self.is_padded:
            above = (header.index_above(span) if count > 1 else None for span in self.columns)
            return [None if index is None else header.roles[index] for index in above]
        if self.line.delimiter and count > len(header.roles) and self._overflows(header):
            return [None] * count
        return (*header.roles, *[None] * (count - len(header.roles)))[:count]

    def _overflows(self, header: Header) -> bool:
        """A delimiter that was left unquoted has shifted the cells from under their names."""
        return any(cell.strip() for cell in self.line.cells[len(header.roles) :])

    def group_of(self, column: int) -> object:
        """A row may hold several order lines: tables side by side, or keys like lines.2.item."""
        if self.has_keys:
            steps = self.line.labels[column].split(".")[:-1]
            return tuple(step for step in steps if step.isdigit())
        blocks = self.header.blocks if self.header and not self.is_padded else ()
        return blocks[min(column, len(blocks) - 1)] if blocks else 0
