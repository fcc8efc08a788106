"""The content of a marked copy: the user's rows with their verdicts, sheet by sheet."""

import io
import pickle
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple

from railcode.orders.lines import Mark, OrderLine
from railcode.orders.marked_columns import VerdictColumns, VerdictColumnTracker, is_annotation
from railcode.orders.results import CheckedRow, UnreadPart
from railcode.orders.search.cell_filter import ROWS_ABOVE_A_HEADER
from railcode.orders.search.rows import get_document
from railcode.orders.writers.verdicts import (
    HEADER_VERDICT,
    RowVerdict,
    combine_verdicts,
    join_notes,
    verdict_for_row,
    verdict_for_unread,
)

_NUMBER = re.compile(r"\s*[-+]?[0-9][0-9 .,]*\s*")
_YEAR = re.compile(r"20[0-9]{2}")


class MarkedRow(NamedTuple):
    """One row of the marked copy: the user's cells and their verdict."""

    verdict: RowVerdict
    cells: Sequence[str] = ()
    typed: Sequence[tuple[Any, str]] = ()
    marks: Mapping[int, Mark] | None = None
    number: int | None = None  # in its sheet; None for a row that the copy adds
    is_annotation: bool = False  # a comment or a text box, attached to the row of that number


@dataclass
class MarkedSheet:
    """One sheet of the marked copy.

    Its rows are held in a temporary file, since its width is known only once all are read.
    """

    file: str | None
    document: str  # the attachment that it is in
    name: str | None
    spool: IO[bytes]
    start: int  # the offset of its first row in the spool
    delimiter: str | None = None
    earlier: VerdictColumnTracker = field(default_factory=VerdictColumnTracker)
    is_hidden: bool = False
    length: int = 0
    widths: list[int] = field(default_factory=list)  # of each column, in characters
    _labels: dict[tuple[str, int], int] = field(default_factory=dict)
    _above: list[Sequence[str]] = field(default_factory=list)
    _first_line: Sequence[str] | None = None
    _earlier_header: int | None = None
    _filled_width: int = 0  # of the rows above an earlier check's header
    _unread_parts: list[RowVerdict] = field(default_factory=list)
    _unread_cells: defaultdict[int, list[RowVerdict]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def add(self, checked: CheckedRow) -> None:
        """Append a checked row, without the verdict columns of any earlier check."""
        line = checked.row
        is_aside = is_annotation(line)
        verdict = verdict_for_row(checked, names_each_code=is_aside)
        if line.labels:
            line = self._labels_to_columns(line)
        elif not is_aside:
            line, verdict = self._take_out_earlier_verdict(line, verdict)
        cells, self.delimiter = line.cells, self.delimiter or line.delimiter
        self.widths += [0] * (len(cells) - len(self.widths))
        if self.length < ROWS_ABOVE_A_HEADER and not is_aside:
            for index, cell in enumerate(cells if cells[1:] or checked.codes else ()):
                self.widths[index] = max(self.widths[index], len(cell))
            if self._first_line is None and not checked.codes:
                self._above.append(cells)
        if self._first_line is None and checked.codes:
            self._first_line = cells
        self.is_hidden |= any(mark.hidden == "sheet" for mark in (line.marks or {}).values())
        self.length += 1
        pickle.dump(
            (tuple(verdict), cells, line.typed, line.marks, line.number, is_aside), self.spool
        )

    def add_unread(self, unread: UnreadPart) -> None:
        """Record a part that was not read, to be shown in its own row or below the last."""
        if unread.row and unread.sheet == self.name:
            self._unread_cells[unread.row].append(verdict_for_unread(unread))
        else:
            self._unread_parts.append(verdict_for_unread(unread))

    def _take_out_earlier_verdict(
        self, line: OrderLine, verdict: RowVerdict
    ) -> tuple[OrderLine, RowVerdict]:
        """Remove any earlier check's columns from a row, and move its notes to the new verdict."""
        is_header, columns = self.earlier.see(line), self.earlier.columns
        if not columns:
            while any(line.cells[self._filled_width :]):
                self._filled_width += 1
            return line, verdict
        if not is_header:
            notes = {key: line.cells[at] for key, at in columns.items() if at < len(line.cells)}
            return _remove_columns(line, columns), verdict._replace(notes=join_notes(notes))
        if self._earlier_header is None:
            self._earlier_header = self.length
            if line.delimiter:  # the rows above were padded with empty verdicts
                del self.widths[self._filled_width :]
        return _remove_columns(line, columns), HEADER_VERDICT

    def _labels_to_columns(self, line: OrderLine) -> OrderLine:
        """Spread a record's labelled cells over columns, with one column for each label."""
        seen: Counter[str] = Counter()
        places = []
        for label in line.labels:
            seen[label] += 1
            places.append(self._labels.setdefault((label, seen[label]), len(self._labels)))
        cells = [""] * (max(places) + 1)
        for place, cell in zip(places, line.cells, strict=True):
            cells[place] = cell
        marks = {places[index]: mark for index, mark in (line.marks or {}).items()}
        return line._replace(cells=cells, marks=marks)

    @property
    def header_index(self) -> int | None:
        """The index of the sheet's header row, or None if it has none.

        In any language, that is a row of words above the first code, about as full as that code's
        row.
        """
        if self._earlier_header is not None or self._labels:
            return self._earlier_header
        line = self._first_line or ()
        least = min(_count_filled(line), 2) or 1
        headers = [
            (abs(_count_filled(cells) - len(line)), index if least > 1 else -index, index)
            for index, cells in enumerate(self._above)
            if _count_filled(cells) >= least and _could_be_header(cells)
        ]
        return min(headers)[2] if headers else None

    def rows(self) -> Iterator[MarkedRow]:
        """Yield the rows with their verdicts, then the unread parts. A missing header is added."""
        header, unread = self.header_index, dict(self._unread_cells)
        if header is None:
            yield MarkedRow(HEADER_VERDICT, [label for label, _ in self._labels])
        self.spool.seek(self.start)
        for index in range(self.length):
            texts, *others = pickle.load(self.spool)  # noqa: S301 - our own unnamed file
            row = MarkedRow(RowVerdict(*texts), *others)
            row = row._replace(cells=row.cells[: len(self.widths)])
            if index == header:
                row = row._replace(verdict=HEADER_VERDICT)
            elif row.number in unread and not row.is_annotation and row.verdict != HEADER_VERDICT:
                row = row._replace(verdict=combine_verdicts([row.verdict, *unread.pop(row.number)]))
            elif header is not None and index < header and row.verdict.status == "not a rail code":
                row = row._replace(verdict=RowVerdict(notes=row.verdict.notes))
            yield row
        for number, cells in unread.items():
            yield MarkedRow(combine_verdicts(cells), number=number, is_annotation=True)
        yield from map(MarkedRow, self._unread_parts)


def group_into_sheets(
    rows: Iterable[CheckedRow | UnreadPart], spool: IO[bytes]
) -> list[MarkedSheet]:
    """Group checked rows into sheets, storing the rows in the temporary file `spool`.

    A part that was not read is listed under the last visible sheet of its file.
    """
    sheets: list[MarkedSheet] = []

    def sheet_for(*place: Any) -> MarkedSheet:
        if not sheets or (sheets[-1].file, sheets[-1].document, sheets[-1].name) != place:
            file, document, name = place
            sheets.append(MarkedSheet(file, document, name, spool, spool.seek(0, io.SEEK_END)))
        return sheets[-1]

    for row in rows:
        if isinstance(row, CheckedRow):
            sheet_for(row.file, get_document(row.row), row.row.sheet).add(row)
            continue
        if row.row:
            sheet_for(row.file, row.part or "", row.sheet)
        in_view = (
            each for each in reversed(sheets) if each.file == row.file and not each.is_hidden
        )
        (next(in_view, None) or sheet_for(row.file, "", None)).add_unread(row)
    return sheets


def _remove_columns(line: OrderLine, columns: VerdictColumns) -> OrderLine:
    """Return the row without the columns that an earlier check added."""
    kept = sorted(set(range(len(line.cells))).difference(columns.values()))
    marks = line.marks or {}
    return line._replace(
        cells=[line.cells[index] for index in kept],
        typed=[line.typed[index] for index in kept] if line.typed else (),
        marks={place: marks[index] for place, index in enumerate(kept) if index in marks},
    )


def _count_filled(cells: Sequence[str]) -> int:
    return sum(bool(re.search(r"\w", cell)) for cell in cells)


def _could_be_header(cells: Sequence[str]) -> bool:
    """Return whether the cells are mostly words. Years and names like `Level 2` are allowed."""
    figures = [cell for cell in cells if re.search("[0-9]", cell) and not _YEAR.fullmatch(cell)]
    is_numbered = len(cells) > 2 and all(
        re.fullmatch(r"\D+[0-9]{1,2}\D?", cell) for cell in figures
    )
    most = len(cells) - 2 if is_numbered else len(cells) / 4
    return len(figures) <= most and not any(map(_NUMBER.fullmatch, figures))
