"""Writing the marked copy as a new workbook, for any input that cannot be patched as an xlsx."""

import datetime
import math
import re
import tempfile
from collections.abc import Callable, Iterable, Sequence
from functools import cache
from itertools import pairwise
from pathlib import PurePath
from typing import Any, BinaryIO

from railcode.diagnostics import InputError, Span
from railcode.messages import msg
from railcode.orders.lines import Mark
from railcode.orders.readers.workbooks.cell_values import GENERAL
from railcode.orders.writers.marked_sheets import MarkedRow, MarkedSheet
from railcode.orders.writers.verdicts import (
    HIDDEN_COLUMN,
    LONGEST_CELL,
    STATUS_COLOURS,
    VERDICT_WIDTHS,
)

_MakeFormat = Callable[..., Any]  # returns XlsxWriter's format with the given properties

_EXCEL_ROWS, _EXCEL_COLUMNS, _EXCEL_NAME, _EXCEL_FIRST_YEAR = 1_048_576, 16_384, 31, 1900
_MOST_STREAMED_SHEETS = 50  # each holds a file open
_DATE_FORMATS = {
    datetime.datetime: "yyyy-mm-dd hh:mm",
    datetime.date: "yyyy-mm-dd",
    datetime.time: "hh:mm:ss",
    datetime.timedelta: "[h]:mm:ss",
}
# No leading zero, no more digits than Excel keeps, and no 1.000, which may be a thousand.
_NUMBER = re.compile(r"-?(?:0|[1-9][0-9]{0,10})(?:[.,](?P<decimals>[0-9]{1,2}|[0-9]{4}))?")


def write_new_workbook(sheets: Sequence[MarkedSheet], file: BinaryIO) -> None:
    """Write the sheets as a new xlsx, keeping number types, strike-outs and what is hidden.

    Raises InputError if a sheet or a cell is larger than Excel allows.
    """
    import xlsxwriter  # noqa: PLC0415 - slow, and rarely needed

    for sheet in sheets:
        if sheet.length >= _EXCEL_ROWS or len(sheet.widths) + len(VERDICT_WIDTHS) > _EXCEL_COLUMNS:
            raise InputError(
                msg(
                    "Excel holds {rows:,} rows of {columns:,} columns; use .csv",
                    rows=_EXCEL_ROWS,
                    columns=_EXCEL_COLUMNS,
                )
            )
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        options = {"constant_memory": len(sheets) <= _MOST_STREAMED_SHEETS, "tmpdir": scratch}
        book = xlsxwriter.Workbook(file, options | {"remove_timezone": True, "use_zip64": True})
        style = cache(lambda **properties: book.add_format(properties))
        first_in_view = next((sheet for sheet in sheets if not sheet.is_hidden), None)
        for sheet in sheets:
            worksheet = book.add_worksheet(_unique_sheet_name(sheet, book.sheetnames))
            _write_sheet(worksheet, sheet, style)
            if sheet is first_in_view:
                worksheet.activate()
            elif sheet.is_hidden and first_in_view:
                worksheet.hide()
        try:
            book.close()
        except xlsxwriter.exceptions.FileCreateError as error:
            raise error.args[0] from error


def _unique_sheet_name(sheet: MarkedSheet, taken: Iterable[str]) -> str:
    """Return a name for the sheet that Excel allows and that is not yet taken."""
    wanted = sheet.name or PurePath(sheet.document or sheet.file or "codes").stem
    base = re.sub(r"[\[\]:*?/\\\x00-\x1f]", "_", wanted)[:_EXCEL_NAME].strip("'") or "Sheet"
    used = {name.lower() for name in taken}
    titles = (f"{base[: _EXCEL_NAME - 7]} ({n})" for n in range(2, len(used) + 3))
    return next(title for title in (base, *titles) if title.lower() not in used)


def _write_sheet(worksheet: Any, sheet: MarkedSheet, style: _MakeFormat) -> None:
    """Write a sheet's rows and verdicts, and set its widths, filter and frozen header."""
    width, header = len(sheet.widths), sheet.header_index or 0
    hidden_columns, shown_columns = set[int](), set[int]()
    for number, row in enumerate(sheet.rows()):
        marks = row.marks or {}
        if row.typed:  # elsewhere than in a workbook, only a few words of a cell may be hidden
            filled = {index for index, cell in enumerate(row.cells) if cell}
            concealed = {index for index, mark in marks.items() if mark.hidden == "cell"}
            if filled and filled <= concealed:
                worksheet.set_row(number, None, None, {"hidden": True})
            else:
                hidden_columns |= concealed
                shown_columns |= filled - concealed
        _write_cells(worksheet, number, row, style)
        cell_format = style(**_status_format(row.verdict.colour))
        for index, value in enumerate(row.verdict.to_workbook_cells(), start=width):
            if isinstance(value, str):
                _write_text(worksheet, (number, index), value, cell_format)
            else:
                worksheet.write_number(number, index, value, cell_format)
    hidden_columns.add(width + list(VERDICT_WIDTHS).index(HIDDEN_COLUMN))
    for index, characters in enumerate(
        [*(min(max(w + 3, 9), 50) for w in sheet.widths), *VERDICT_WIDTHS.values()]
    ):
        is_concealed = index in hidden_columns and index not in shown_columns
        worksheet.set_column(index, index, characters, None, {"hidden": is_concealed})
    worksheet.autofilter(header, 0, number, width + len(VERDICT_WIDTHS) - 1)
    worksheet.freeze_panes(header + 1, 0)


def _status_format(status: str) -> dict[str, Any]:
    """Return XlsxWriter's format properties for the verdicts of this status."""
    if status not in STATUS_COLOURS:
        return {}
    text, fill, is_bold = STATUS_COLOURS[status]
    properties = {"font_color": f"#{text}", "bold": is_bold, "text_wrap": True, "align": "left"}
    return properties | ({"bg_color": f"#{fill}"} if fill else {})


def _write_cells(worksheet: Any, number: int, row: MarkedRow, style: _MakeFormat) -> None:
    values = row.typed or list(map(_infer_type, row.cells))
    for index, ((value, number_format), text) in enumerate(zip(values, row.cells, strict=True)):
        place, mark = (number, index), (row.marks or {}).get(index, Mark())
        font: dict[str, Any] = {"font_strikeout": True} if mark.struck else {}
        if mark.aside in ("comment", "text box") or (mark.hidden and not row.typed):
            font |= {"italic": True, "font_color": "#666666"}
        if mark.struck and mark.struck != ((0, len(text)),):
            _write_partly_struck(worksheet, place, text, mark.struck, style)
        elif isinstance(value, bool):
            worksheet.write_boolean(*place, value, style(**font))
        elif isinstance(value, int | float) and math.isfinite(value):
            worksheet.write_number(*place, value, style(num_format=number_format, **font))
        elif type(value) in _DATE_FORMATS and getattr(value, "year", math.inf) >= _EXCEL_FIRST_YEAR:
            shown = _DATE_FORMATS[type(value)] if number_format == GENERAL else number_format
            worksheet.write_datetime(*place, value, style(num_format=shown, **font))
        elif text:
            shown = ";;;" if number_format == ";;;" else "@"
            _write_text(
                worksheet, place, text, style(num_format=shown, text_wrap="\n" in text, **font)
            )


def _infer_type(text: str) -> tuple[Any, str]:
    """Return a text's value and number format. Only an unambiguous number becomes one."""
    number = _NUMBER.fullmatch(text)
    if number is None:
        return text, GENERAL
    decimals = number["decimals"]
    return float(text.replace(",", ".")), f"0.{'0' * len(decimals)}" if decimals else GENERAL


def _write_partly_struck(
    worksheet: Any, place: tuple[int, int], text: str, struck: Iterable[Span], style: _MakeFormat
) -> None:
    _check_length(text, place[0])
    runs: list[Any] = []
    edges = [0, *(edge for span in struck for edge in span), len(text)]
    for index, (start, end) in enumerate(pairwise(edges)):
        if start < end:
            runs += [style(font_strikeout=index % 2 == 1), text[start:end]]
    worksheet.write_rich_string(*place, *runs)


def _write_text(worksheet: Any, place: tuple[int, int], text: str, cell_format: Any) -> None:
    _check_length(text, place[0])
    if not text:
        worksheet.write_blank(*place, None, cell_format)
    elif text.startswith("<r>") and text.endswith("</r>"):  # XlsxWriter would take it for XML
        worksheet.write_rich_string(*place, text[:1], text[1:2], text[2:], cell_format)
    else:
        worksheet.write_string(*place, text, cell_format)


def _check_length(text: str, row: int) -> None:
    if len(text) > LONGEST_CELL:
        raise InputError(
            msg(
                "row {row} has a cell longer than Excel's {limit:,}; use .csv",
                row=row + 1,
                limit=LONGEST_CELL,
            )
        )
