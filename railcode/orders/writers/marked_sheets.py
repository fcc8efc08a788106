"""The content of a marked copy: the user's rows with their verdicts, sheet by sheet."""

import io
import pickle
import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from typing import IO, Any, NamedTuple

from railcode.messages import msg
from railcode.orders.lines import Mark, OrderLine
from railcode.orders.marked_columns import STATUSES, VERDICT_HEADERS, find_verdict_columns
from railcode.orders.results import CheckedRow, FoundCode, UnreadPart
from railcode.orders.search.cell_filter import ROWS_ABOVE_A_HEADER
from railcode.orders.search.rows import get_document

VERDICT_WIDTHS = (15, 36, 70, 36)  # in characters
LONGEST_CELL = 32_767  # in Excel

_BETWEEN_CODES = " | "
_WORST_FIRST = ("invalid", "unread", "warning", "valid", "not a rail code", "")

_NUMBER = re.compile(r"\s*[-+]?[0-9][0-9 .,]*\s*")
_YEAR = re.compile(r"20[0-9]{2}")


class RowVerdict(NamedTuple):
    """The texts of the four added columns in one row. The status is its English id."""

    status: str = ""
    canonical: str = ""
    problem: str = ""
    suggestion: str = ""

    def translated(self) -> list[str]:
        """Return the four texts as a workbook shows them, in the current language."""
        if self == HEADER_VERDICT:
            return [str(header) for header in VERDICT_HEADERS.values()]
        return [str(STATUSES.get(self.status, "")), *(text[:LONGEST_CELL] for text in self[1:])]


class Colours(NamedTuple):
    """How a workbook shows the verdicts of one status. Colours are RGB in hexadecimal."""

    text: str
    fill: str | None = None
    is_bold: bool = False


HEADER_VERDICT = RowVerdict(*VERDICT_HEADERS)
STATUS_COLOURS = {
    HEADER_VERDICT.status: Colours("000000", is_bold=True),
    "valid": Colours("14532D", "DFF2E3"),
    "warning": Colours("6B4400", "FFF0C7"),
    "invalid": Colours("8C1710", "FBD9D6"),
    "unread": Colours("3B2A80", "E4DFF7"),
    "not a rail code": Colours("666666"),
}


def verdict_for_code(code: FoundCode) -> RowVerdict:
    """Return a code's verdict, with its errors and warnings and the first suggestion."""
    serious = [each for each in code.diagnostics if each.severity != "note"]
    problem = "; ".join(each.message for each in serious)
    suggestion = next((each.suggestions[0] for each in serious if each.suggestions), "")
    return RowVerdict(code.status, code.canonical or "", problem, suggestion)


def _verdict_for_row(checked: CheckedRow, *, names_each_code: bool = False) -> RowVerdict:
    """Return one verdict for all the codes in a row. With several, each problem names its code."""
    if not checked.codes:
        return RowVerdict(checked.status if any(map(str.strip, checked.row.cells)) else "")
    verdicts = []
    for code in checked.codes:
        verdict = verdict_for_code(code)
        if verdict.problem and (names_each_code or checked.codes[1:]):
            verdict = verdict._replace(problem=f"{code.input}: {verdict.problem}")
        verdicts.append(verdict)
    return combine_verdicts(verdicts)


def _verdict_for_unread(unread: UnreadPart) -> RowVerdict:
    """Return the verdict that says which part was not read, and why."""
    cell = f"{unread.column or ''}{unread.row or ''}"
    place = ":".join(filter(None, (unread.part, unread.sheet, cell))) or unread.file
    return RowVerdict(
        "unread", problem=str(msg("{place}: {cause}", place=place, cause=unread.message))
    )


def combine_verdicts(verdicts: Iterable[RowVerdict]) -> RowVerdict:
    """Merge verdicts into one, which has the worst status and all their texts."""
    statuses, *columns = zip(*verdicts, strict=True)
    texts = (_BETWEEN_CODES.join(filter(None, column)) for column in columns)
    return RowVerdict(min(statuses, key=_WORST_FIRST.index), *texts)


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
    verdicts_at: int | None = None  # the first column that an earlier check added
    typed_over: set[int] = field(default_factory=set)  # rows with other text in those columns
    is_hidden: bool = False
    length: int = 0
    widths: list[int] = field(default_factory=list)  # of each column, in characters
    _labels: dict[tuple[str, int], int] = field(default_factory=dict)
    _above: list[Sequence[str]] = field(default_factory=list)
    _first_line: Sequence[str] | None = None
    _earlier_header: int | None = None
    _unread_parts: list[RowVerdict] = field(default_factory=list)
    _unread_cells: defaultdict[int, list[RowVerdict]] = field(
        default_factory=lambda: defaultdict(list)
    )

    def add(self, checked: CheckedRow) -> None:
        """Append a checked row, without the verdict columns of any earlier check."""
        line = checked.row
        is_annotation = line.sheet is not None and any(
            mark.aside in ("comment", "text box") for mark in (line.marks or {}).values()
        )
        verdict = _verdict_for_row(checked, names_each_code=is_annotation)
        if line.labels:
            line = self._labels_to_columns(line)
        elif line.verdicts_at is not None and not is_annotation:
            verdict = self._track_earlier_verdicts(line, verdict)
            line = _remove_verdict_columns(
                line, line.verdicts_at, keeps_text=verdict != HEADER_VERDICT
            )
        cells, self.delimiter = line.cells, self.delimiter or line.delimiter
        self.widths += [0] * (len(cells) - len(self.widths))
        if self.length < ROWS_ABOVE_A_HEADER and not is_annotation:
            for index, cell in enumerate(cells if cells[1:] or checked.codes else ()):
                self.widths[index] = max(self.widths[index], len(cell))
            if self._first_line is None and not checked.codes:
                self._above.append(cells)
        if self._first_line is None and checked.codes:
            self._first_line = cells
        self.is_hidden |= any(mark.hidden == "sheet" for mark in (line.marks or {}).values())
        self.length += 1
        pickle.dump(
            (tuple(verdict), cells, line.typed, line.marks, line.number, is_annotation), self.spool
        )

    def add_unread(self, unread: UnreadPart) -> None:
        """Record a part that was not read, to be shown in its own row or below the last."""
        if unread.row and unread.sheet == self.name:
            self._unread_cells[unread.row].append(_verdict_for_unread(unread))
        else:
            self._unread_parts.append(_verdict_for_unread(unread))

    def _track_earlier_verdicts(self, line: OrderLine, verdict: RowVerdict) -> RowVerdict:
        """Record if a row is an earlier check's header or was typed over. Return its verdict."""
        self.verdicts_at = line.verdicts_at
        if find_verdict_columns(line.cells) is None:
            if any(line.cells[line.verdicts_at :][: len(VERDICT_HEADERS)]):
                self.typed_over.add(line.number)
            return verdict
        if self._earlier_header is None:
            self._earlier_header = self.length
        return HEADER_VERDICT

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
            if index == header:
                row = row._replace(verdict=HEADER_VERDICT)
            elif row.number in unread and not row.is_annotation and row.verdict != HEADER_VERDICT:
                row = row._replace(verdict=combine_verdicts([row.verdict, *unread.pop(row.number)]))
            elif header is not None and index < header and row.verdict.status == "not a rail code":
                row = row._replace(verdict=RowVerdict())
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


def _remove_verdict_columns(line: OrderLine, start: int, *, keeps_text: bool) -> OrderLine:
    """Remove an earlier check's columns. What the user typed over them moves to the row's end."""
    added = range(start, min(start + len(VERDICT_HEADERS), len(line.cells)))
    kept = [index for index in range(len(line.cells)) if index not in added]
    kept += [index for index in added if keeps_text and line.cells[index]]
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
