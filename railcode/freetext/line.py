"""A line of text or a row of cells as one string, and the items that are found in it."""

import re
from bisect import bisect_right
from collections.abc import Iterable, Sequence
from dataclasses import dataclass, field
from typing import TYPE_CHECKING, Literal

from railcode.checking import Examination
from railcode.diagnostics import Diagnostic, ReviewReason, Span
from railcode.fields import OrderCode
from railcode.support.properties import cached_property
from railcode.syntax.spelling import (
    list_typed_indexes,
    normalize_character,
    normalize_text,
    to_typed_span,
)
from railcode.words import ITEM, Quantity, Token, tokenize

if TYPE_CHECKING:
    from railcode.freetext.descriptions import Description

SkipReason = Literal["link", "file-name", "drop-down", "repeat", "something-else"]

_PADDED_COLUMN = re.compile(r"[^\s|]+(?:(?: | *\r?\n *)[^\s|]+)*")


class Line:
    """The cells of a line, joined by tabs. Every position is an index into `text`.

    `text` is normalized and in capitals. `cased` has the same positions, but keeps the small
    letters. A line of one cell may still have columns, which are made with spaces, tabs or bars.
    It is then called padded, unless `may_be_padded` is false.
    """

    def __init__(self, cells: Sequence[str], *, may_be_padded: bool = True) -> None:
        self.cells = cells
        self.typed = "\t".join(cells)
        self.text = normalize_text(self.typed)
        self.is_padded = may_be_padded and len(cells) == 1
        self.cased = self.typed
        if not self.typed.isascii():
            self.cased = "".join([c if c.isascii() else normalize_character(c) for c in self.typed])

    @cached_property
    def columns(self) -> list[Span]:
        """The span of each column. They are the cells, unless the line is padded."""
        padded = _PADDED_COLUMN.finditer(self.text) if self.is_padded else ()
        return [each.span() for each in padded] or self.cell_spans

    @cached_property
    def cell_spans(self) -> list[Span]:
        """The span of each cell."""
        spans, start = [], 0
        for cell in self.cells if self.typed.isascii() else map(normalize_text, self.cells):
            spans.append((start, end := start + len(cell)))
            start = end + 1
        return spans

    def cell_at(self, position: int) -> int:
        """Return the index of the cell that holds a position."""
        return bisect_right(self.cell_spans, (position, len(self.text))) - 1

    def column_at(self, position: int) -> int:
        """Return the index of the column that holds a position."""
        return max(bisect_right(self.columns, (position, len(self.text))) - 1, 0)

    def get_column(self, index: int) -> str:
        """Return the text of a column, with its small letters and without outer spaces."""
        start, end = self.columns[index]
        return self.cased[start:end].strip()

    def get_typed(self, start: int, end: int) -> str:
        """Return a span's text exactly as it was typed."""
        return self.typed[slice(*self.to_typed_span(start, end))]

    def to_typed_span(self, start: int, end: int) -> Span:
        """Convert a span of `text` to one of `typed`. They differ only outside ASCII."""
        if self.typed.isascii() or start >= end:
            return start, end
        return to_typed_span((start, end), self._typed_indexes)

    @cached_property
    def _typed_indexes(self) -> list[int]:
        return list_typed_indexes(self.typed)

    def tokenize(self, span: Span | None = None, masked: Iterable[Span] = ()) -> list[Token]:
        """Tokenize the line or a span of it. Each masked span becomes one `item` token."""
        start, end = span or (0, len(self.text))
        pieces, position = [], start
        for first, last in sorted(masked):
            first, last = max(first, position), min(last, end)  # noqa: PLW2901
            if first < last:
                pieces += [self.cased[position:first], ITEM * (last - first)]
                position = last
        tokens = tokenize("".join([*pieces, self.cased[position:end]]))
        if not start:
            return tokens
        return [each._replace(start=each.start + start, end=each.end + start) for each in tokens]


@dataclass(slots=True, eq=False)
class Item:
    """Something in a line that may be ordered, or that only looks so and is `skipped`.

    A code or another maker's number has been `checked`. A guide in words, or a text that is only
    faintly like a code, has not: one of its `remarks` is an error instead.
    """

    span: Span
    text: str  # as typed, or as it was put together from several pieces
    checked: Examination | None = None
    remarks: list[Diagnostic] = field(default_factory=list)  # on how it stands in its line
    skipped: SkipReason | None = None
    description: "Description | None" = None
    quantity: Quantity | None = None
    unit: str = ""  # folded, and empty if none is written
    has_quantity: bool = False  # one is written for it, though perhaps not a clear one
    likely_quantity: Quantity | None = None  # a bare number beside it, which proves nothing
    review: list[ReviewReason] = field(default_factory=list)

    @property
    def is_valid(self) -> bool:
        """Whether this is a valid SBC code."""
        return self.checked is not None and self.checked.valid

    @property
    def code(self) -> OrderCode | None:
        """The fields of the SBC code, valid or not, if they could be read."""
        return self.checked.code if self.checked else None
