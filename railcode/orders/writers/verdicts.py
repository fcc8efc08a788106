"""What the added columns of a marked copy hold for one row, and how a workbook shows them."""

import re
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from railcode.messages import msg
from railcode.orders.marked_columns import ENGLISH_HEADERS, STATUSES, VERDICT_HEADERS
from railcode.orders.marked_notes import compute_checksum
from railcode.orders.results import CheckedRow, FoundCode, UnreadPart

# In characters, for each of VERDICT_HEADERS in its order. Longer texts wrap.
VERDICT_WIDTHS = {
    "status": 17,
    "canonical": 32,
    "problem": 48,
    "suggestion": 32,
    "quantity": 20,
    "review": 48,
    "checksum": 60,  # it must not wrap, since even a hidden cell makes its row taller
    "notes": 32,
}
HIDDEN_COLUMN = "checksum"  # it is not the last, so that a range selected for sorting includes it
LONGEST_CELL = 32_767  # in Excel

_BETWEEN_CODES = " | "
_WORST_FIRST = ("invalid", "unread", "warning", "valid", "not a rail code", "")
_WHOLE_NUMBER = re.compile("[1-9][0-9]{0,10}")  # Excel shows a longer one with an exponent


class RowVerdict(NamedTuple):
    """The texts that are added to one row. The status is its English id."""

    status: str = ""
    canonical: str = ""
    problem: str = ""
    suggestion: str = ""
    quantity: str = ""
    review: str = ""
    notes: str = ""  # what a person typed into the columns of an earlier check

    @property
    def colour(self) -> str:
        """The status whose colours it gets. A line to review is never green."""
        return "warning" if self.review and self.status == "valid" else self.status

    def to_csv_cells(self) -> list[str]:
        """Return the text of each added column, with English headers and statuses."""
        if self == HEADER_VERDICT:
            return list(ENGLISH_HEADERS.values())
        texts = {key: text[:LONGEST_CELL] for key, text in self._asdict().items()}
        texts |= {"checksum": compute_checksum(texts), "notes": self.notes}
        return [texts[key] for key in VERDICT_HEADERS]

    def to_workbook_cells(self) -> list[str | int]:
        """Return the value of each added column, in the current language."""
        if self == HEADER_VERDICT:
            return [str(header) for header in VERDICT_HEADERS.values()]
        values: dict[str, str | int] = dict(zip(VERDICT_HEADERS, self.to_csv_cells(), strict=True))
        values["status"] = str(STATUSES.get(self.status, ""))
        values["notes"] = self.notes[:LONGEST_CELL]
        if _WHOLE_NUMBER.fullmatch(self.quantity):
            values["quantity"] = int(self.quantity)
        return list(values.values())


class Colours(NamedTuple):
    """How a workbook shows the verdicts of one status. Colours are RGB in hexadecimal."""

    text: str
    fill: str | None = None
    is_bold: bool = False


HEADER_VERDICT = RowVerdict(*RowVerdict._fields)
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
    return RowVerdict(
        status=code.status,
        canonical=code.canonical or "",
        problem="; ".join(each.message for each in serious),
        suggestion=next((each.suggestions[0] for each in serious if each.suggestions), ""),
        quantity="" if code.quantity is None else str(code.quantity),
        review="; ".join(code.shown_review),
    )


def verdict_for_row(checked: CheckedRow, *, names_each_code: bool = False) -> RowVerdict:
    """Return one verdict for all the codes in a row.

    With several, each problem and review names its code, and ? stands for a missing quantity.
    """
    if not checked.codes:
        return RowVerdict(checked.status if any(map(str.strip, checked.row.cells)) else "")
    if not (names_each_code or checked.codes[1:]):
        return verdict_for_code(checked.codes[0])
    missing = "?" if any(code.quantity is not None for code in checked.codes) else ""
    return combine_verdicts(
        verdict._replace(
            problem=verdict.problem and f"{code.input}: {verdict.problem}",
            quantity=verdict.quantity or missing,
            review=verdict.review and f"{code.input}: {verdict.review}",
        )
        for code, verdict in zip(checked.codes, map(verdict_for_code, checked.codes), strict=True)
    )


def verdict_for_unread(unread: UnreadPart) -> RowVerdict:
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


def join_notes(typed: Mapping[str, str]) -> str:
    """Join what a person typed into each added column, after the notes that the row had."""
    notes = {"notes": "", **typed}
    if quantity := notes.get("quantity", "").strip():  # a figure alone would lose its meaning
        notes["quantity"] = str(msg("quantity {quantity}", quantity=quantity))
    return _BETWEEN_CODES.join(filter(str.strip, notes.values()))
