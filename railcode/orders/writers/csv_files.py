"""Writing verdicts as CSV. No text is ever written so that a spreadsheet would run it."""

import csv
import io
import re
from collections.abc import Iterable, Sequence
from typing import BinaryIO, TextIO

from railcode.orders.results import CheckedRow, UnreadPart
from railcode.orders.writers.marked_sheets import MarkedSheet
from railcode.orders.writers.verdicts import verdict_for_code

# Programs read these by position, so a new column goes at the end.
_LIST_COLUMNS = (
    *("file", "sheet", "row", "column", "input"),
    *("status", "canonical", "problem", "suggestion", "quantity", "part", "review"),
)
_STARTS_A_FORMULA = re.compile(r"\s*[-+=@]|[\t\r]")
_PLAIN_NUMBER = re.compile(r"-[0-9]+(?:[.,][0-9]+)*")


def write_code_list(rows: Iterable[CheckedRow | UnreadPart], text: TextIO) -> None:
    """Write a CSV with one line for each code, and one for each part that was not read."""
    writer = csv.writer(text, lineterminator="\n")

    def write_line(**values: object) -> None:
        writer.writerow(escape_formula(values.get(column)) for column in _LIST_COLUMNS)

    writer.writerow(_LIST_COLUMNS)
    for row in rows:
        if isinstance(row, UnreadPart):
            write_line(**dict(row), status="unread", problem=row.message)
            continue
        for code in row.codes:
            write_line(**dict(code.location), input=code.input, **verdict_for_code(code)._asdict())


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
                added = row.verdict.to_csv_cells()
                writer.writerow(map(escape_formula, (*row.cells, *padding, *added)))
    finally:
        text.detach()


def escape_formula(value: object) -> str:
    """Return a value as a cell's text, with an apostrophe before what could run as a formula.

    A negative number needs none.
    """
    cell = "" if value is None else str(value)
    is_formula = _STARTS_A_FORMULA.match(cell) and not _PLAIN_NUMBER.fullmatch(cell)
    return f"'{cell}" if is_formula else cell
