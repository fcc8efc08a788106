"""Writing verdicts as CSV. No text is ever written so that a spreadsheet would run it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import BinaryIO, TextIO

from railcode.orders.marked_columns import VERDICT_HEADERS
from railcode.orders.results import CheckedRow, UnreadPart
from railcode.orders.writers.marked_sheets import MarkedSheet, RowVerdict, verdict_for_code

_STARTS_A_FORMULA = re.compile(r"\s*[-+=@]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)*")


def write_code_list(rows: Iterable[CheckedRow | UnreadPart], text: TextIO) -> None:
    """Write a CSV with one line for each code, and one for each part that was not read."""
    writer = csv.writer(text, lineterminator="\n")
    writer.writerow(
        ["file", "sheet", "row", "column", "input", *VERDICT_HEADERS, "quantity", "part"]
    )
    for row in rows:
        if isinstance(row, UnreadPart):
            verdict = RowVerdict("unread", problem=row.message)
            place = (row.file, row.sheet, row.row, row.column)
            writer.writerow(map(escape_formula, (*place, None, *verdict, None, row.part)))
            continue
        for code in row.codes:
            at = code.location
            cells = (at.file, at.sheet, at.row, at.column, code.input, *verdict_for_code(code))
            writer.writerow(map(escape_formula, (*cells, code.quantity, at.part)))


def write_marked_csv(sheets: Sequence[MarkedSheet], file: BinaryIO) -> None:
    """Write the marked copy as CSV, with semicolons if the input had them, or else commas.

    It starts with a byte-order mark, so that Excel reads it as UTF-8.
    """
    text = io.TextIOWrapper(file, "utf-8-sig", errors="replace", newline="")
    delimiter = next((sheet.delimiter for sheet in sheets if sheet.delimiter), None)
    writer = csv.writer(text, delimiter=";" if delimiter == ";" else ",")
    try:
        for sheet in sheets:
            for row in sheet.rows():
                padding = [""] * (len(sheet.widths) - len(row.cells))
                writer.writerow(map(escape_formula, (*row.cells, *padding, *row.verdict)))
    finally:
        text.detach()


def escape_formula(value: object) -> str:
    """Return a value as a cell's text, with an apostrophe before what could run as a formula.

    A negative number needs none.
    """
    cell = "" if value is None else str(value)
    is_formula = _STARTS_A_FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
