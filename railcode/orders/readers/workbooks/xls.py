"""The reader of Excel's workbook from before 2007 (.xls).

The metadata comes from xlrd, and from a few records that xlrd skips.
"""

import io
import re
import struct
from collections.abc import Iterator
from typing import Any

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.pictures import is_logo, unread_picture
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, encrypted
from railcode.orders.readers.workbooks.cell_values import GENERAL
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED_WORKBOOK,
    PLAIN_STYLE,
    Annotation,
    CellStyle,
    SheetMetadata,
    byte_at,
    check_sheet_size,
    open_with_calamine,
    read_calamine_rows,
    runs_by_font,
    to_sheet_lines,
)

_FORMULA, _END, _PASSWORD, _CONTINUE, _SHEET, _PICTURES = 0x06, 0x0A, 0x2F, 0x3C, 0x85, 0xEB
_SHARED_TEXTS, _TEXT_BOX, _CALCULATED_BY, _DIMENSIONS, _START = 0xFC, 0x1B6, 0x1C1, 0x200, 0x809
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # a zero, and an empty text
_MOST_ROWS, _MOST_COLUMNS = 65_536, 256


def recognises(file: OrderFile) -> bool:
    """Return whether the file is a compound file with a workbook stream."""
    return file.has_stream("Workbook", "Book")


def read(file: OrderFile) -> Lines:
    """Yield the lines of each sheet, and then the pictures and objects that were not read."""
    import xlrd  # noqa: PLC0415

    with damaged_if_it_fails(DAMAGED_WORKBOOK):
        stream = file.read_stream("Workbook") or file.read_stream("Book") or b""
        common = list(_read_records(stream, 0))
        if any(kind == _PASSWORD for kind, _ in common):
            raise encrypted()
        _check_counts(common)
        options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
        book = xlrd.open_workbook(file_contents=stream, logfile=io.StringIO(), **options)
        entries = [data for kind, data in common if kind == _SHEET]
        starts = [int.from_bytes(data[:4], "little") for data in entries]
        for start in starts:
            _check_counts(list(_read_records(stream, start)))
        worksheets = [
            start for start, data in zip(starts, entries, strict=True) if not byte_at(data, 5)
        ]
        is_calculated = any(kind == _CALCULATED_BY for kind, _ in common)
        sheets_metadata = _collect_metadata(book)
        if len(sheets_metadata) != len(worksheets):
            raise DamagedError
        for metadata, start in zip(sheets_metadata, worksheets, strict=True):
            _scan_text_boxes_and_formulas(
                list(_read_records(stream, start)), metadata, is_calculated
            )
        values = open_with_calamine(file.rewind())
        for metadata in sheets_metadata:
            yield from to_sheet_lines(metadata, read_calamine_rows(values, metadata.name))
        yield from _unread_objects(file, common)


def _read_records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Yield the type and data of each record of the sheet, or the workbook, that starts at `at`.

    A CONTINUE record is joined to the one before it, except in a text box.
    """
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        parts, at = [stream[at + 4 : at + 4 + size]], at + 4 + size
        while (
            kind != _TEXT_BOX
            and stream[at : at + 2] == _CONTINUE.to_bytes(2, "little")
            and kind != _CONTINUE
        ):
            size = int.from_bytes(stream[at + 2 : at + 4], "little")
            parts.append(stream[at + 4 : at + 4 + size])
            at += 4 + size
        yield kind, b"".join(parts)
        depth += (kind == _START) - (kind == _END)  # a chart has a start and an end of its own
        if depth <= 0:
            return


def _check_counts(records: list[tuple[int, bytes]]) -> None:
    """Raise `DamagedError` if the stated number of strings, rows or columns is impossible.

    Calamine reserves memory by these numbers, and aborts if it cannot.
    """
    for kind, data in records:
        if kind == _SHARED_TEXTS and int.from_bytes(data[4:8], "little") > len(data):
            raise DamagedError
        if kind == _DIMENSIONS:
            top, bottom, left, right = struct.unpack_from("<IIHH" if data[12:] else "<4H", data)
            if not (top <= bottom <= _MOST_ROWS and left <= right <= _MOST_COLUMNS + 1):
                raise DamagedError


def _collect_metadata(book: Any) -> list[SheetMetadata]:
    """Return the metadata of each sheet in a workbook that xlrd has opened."""
    import xlrd  # noqa: PLC0415

    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    formats = {key: each.format_str or GENERAL for key, each in book.format_map.items()}
    styles = [
        CellStyle(formats.get(xf.format_key, GENERAL), xf.font_index in struck)
        for xf in book.xf_list
    ]
    sheets_metadata, area, filled, characters = [], 0, 0, 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        metadata = SheetMetadata(sheet.name, bool(sheet.visibility))
        metadata.hidden_rows = {row for row, each in sheet.rowinfo_map.items() if each.hidden}
        metadata.hidden_columns = {c for c, each in sheet.colinfo_map.items() if each.hidden}
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in ((c, each) for c, each in enumerate(cells) if each.value != ""):
                style = styles[cell.xf_index] if cell.xf_index < len(styles) else PLAIN_STYLE
                if changes := sheet.rich_text_runlist_map.get((row, column)):
                    runs = runs_by_font(str(cell.value), changes, struck, style.is_struck)
                    style = CellStyle(style.number_format, runs=runs)
                if style != PLAIN_STYLE:
                    metadata.styles[row][column] = style
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    metadata.override_text(
                        row, column, xlrd.error_text_from_code.get(cell.value, "#N/A")
                    )
                filled, characters = filled + 1, characters + len(str(cell.value))
        for (row, column), note in sheet.cell_note_map.items():
            runs = runs_by_font(note.text, note.rich_text_runlist or (), struck, False)
            metadata.annotations.append(Annotation(row, column, runs, "comment"))
        area += sheet.nrows * sheet.ncols
        check_sheet_size(area, filled, characters)
        book.unload_sheet(index)
        sheets_metadata.append(metadata)
    return sheets_metadata


def _scan_text_boxes_and_formulas(
    records: list[tuple[int, bytes]], metadata: SheetMetadata, is_calculated: bool
) -> None:
    """Add what xlrd skips to a sheet's metadata: text boxes, and formulas with no result."""
    comments = {annotation.runs.text for annotation in metadata.annotations}
    for index in (index for index, (kind, _) in enumerate(records) if kind == _TEXT_BOX):
        length, text = int.from_bytes(records[index][1][10:12], "little"), ""
        while len(text) < length and records[index := index + 1][0] == _CONTINUE:
            data = records[index][1]
            text += data[1:].decode(
                "utf-16-le" if byte_at(data, 0) & 1 else "latin-1", errors="replace"
            )
        if text not in comments:
            metadata.annotations.append(
                Annotation(0, 0, runs_by_font(text, (), (), False), "text box")
            )
    formulas = [data for kind, data in records if kind == _FORMULA]
    if not is_calculated and all(data[6:14] in _NO_RESULTS for data in formulas):
        for data in formulas:
            metadata.add_unsaved_formula(*struct.unpack_from("<HH", data))


def _unread_objects(file: OrderFile, common: list[tuple[int, bytes]]) -> Iterator[Unread]:
    """Yield an `Unread` entry for the large pictures, and one for each embedded object."""
    pictures = b"".join(data for kind, data in common if kind == _PICTURES)
    starts = [
        match.start() for match in re.finditer(rb"\x89PNG\r\n|\xff\xd8\xff[\xe0\xe1\xdb]", pictures)
    ]
    ends = [*starts[1:], len(pictures)]
    if not all(is_logo(pictures[start:end]) for start, end in zip(starts, ends, strict=False)):
        yield unread_picture("picture")
    for name in sorted({path[0] for path in file.compound_paths if path[0].startswith("MBD")}):
        yield Unread(name, "unknown-format", msg("is an embedded object of an unknown kind"))
