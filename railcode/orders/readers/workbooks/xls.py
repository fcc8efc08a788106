"""Excel's workbook from before 2007. The survey is xlrd's, and a few records that it passes by."""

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
from railcode.orders.readers.workbooks.number_formats import GENERAL
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED,
    PLAIN,
    Aside,
    Look,
    Survey,
    byte_at,
    calamine_rows,
    check_size,
    opened_book,
    runs_by_font,
    sheet_lines,
)

_FORMULA, _END, _PASSWORD, _MORE, _SHEET, _PICTURES = 0x06, 0x0A, 0x2F, 0x3C, 0x85, 0xEB
_SHARED_TEXTS, _TEXT_BOX, _CALCULATED_BY, _DIMENSIONS, _START = 0xFC, 0x1B6, 0x1C1, 0x200, 0x809
_NO_RESULTS = (bytes(8), b"\x03\0\0\0\0\0\xff\xff")  # a zero, and an empty text
_MOST_ROWS, _MOST_COLUMNS = 65_536, 256


def recognises(file: OrderFile) -> bool:
    return file.has_stream("Workbook", "Book")


def read(file: OrderFile) -> Lines:
    import xlrd  # noqa: PLC0415

    with damaged_if_it_fails(DAMAGED):
        stream = file.stream("Workbook") or file.stream("Book") or b""
        common = list(_records(stream, 0))
        if any(kind == _PASSWORD for kind, _ in common):
            raise encrypted()
        _check_counts(common)
        options = {"formatting_info": True, "ragged_rows": True, "on_demand": True}
        book = xlrd.open_workbook(file_contents=stream, logfile=io.StringIO(), **options)
        entries = [data for kind, data in common if kind == _SHEET]
        starts = [int.from_bytes(data[:4], "little") for data in entries]
        for start in starts:
            _check_counts(list(_records(stream, start)))
        worksheets = [
            start for start, data in zip(starts, entries, strict=True) if not byte_at(data, 5)
        ]
        is_calculated = any(kind == _CALCULATED_BY for kind, _ in common)
        surveys = _surveys(book)
        if len(surveys) != len(worksheets):
            raise DamagedError
        for survey, start in zip(surveys, worksheets, strict=True):
            _survey_records(list(_records(stream, start)), survey, is_calculated)
        values = opened_book(file.rewound())
        for survey in surveys:
            yield from sheet_lines(survey, calamine_rows(values, survey.name))
        yield from _unread_objects(file, common)


def _records(stream: bytes, at: int) -> Iterator[tuple[int, bytes]]:
    """Those of one sheet, or of the workbook as a whole. What continues one is joined to it."""
    depth = 0
    while True:
        kind, size = struct.unpack_from("<HH", stream, at)
        parts, at = [stream[at + 4 : at + 4 + size]], at + 4 + size
        while (
            kind != _TEXT_BOX
            and stream[at : at + 2] == _MORE.to_bytes(2, "little")
            and kind != _MORE
        ):
            size = int.from_bytes(stream[at + 2 : at + 4], "little")
            parts.append(stream[at + 4 : at + 4 + size])
            at += 4 + size
        yield kind, b"".join(parts)
        depth += (kind == _START) - (kind == _END)  # a chart has a start and an end of its own
        if depth <= 0:
            return


def _check_counts(records: list[tuple[int, bytes]]) -> None:
    """Calamine sets memory aside by these, and dies if it cannot."""
    for kind, data in records:
        if kind == _SHARED_TEXTS and int.from_bytes(data[4:8], "little") > len(data):
            raise DamagedError
        if kind == _DIMENSIONS:
            top, bottom, left, right = struct.unpack_from("<IIHH" if data[12:] else "<4H", data)
            if not (top <= bottom <= _MOST_ROWS and left <= right <= _MOST_COLUMNS + 1):
                raise DamagedError


def _surveys(book: Any) -> list[Survey]:
    import xlrd  # noqa: PLC0415

    struck = {index for index, font in enumerate(book.font_list) if font.struck_out}
    formats = {key: each.format_str or GENERAL for key, each in book.format_map.items()}
    looks = [
        Look(formats.get(xf.format_key, GENERAL), xf.font_index in struck) for xf in book.xf_list
    ]
    surveys, area, filled, characters = [], 0, 0, 0
    for index in range(book.nsheets):
        sheet = book.sheet_by_index(index)
        survey = Survey(sheet.name, bool(sheet.visibility))
        survey.hidden_rows = {row for row, each in sheet.rowinfo_map.items() if each.hidden}
        survey.hidden_columns = {c for c, each in sheet.colinfo_map.items() if each.hidden}
        for row, cells in enumerate(sheet.get_rows()):
            for column, cell in ((c, each) for c, each in enumerate(cells) if each.value != ""):
                look = looks[cell.xf_index] if cell.xf_index < len(looks) else PLAIN
                if changes := sheet.rich_text_runlist_map.get((row, column)):
                    runs = runs_by_font(str(cell.value), changes, struck, look.is_struck)
                    look = Look(look.number_format, runs=runs)
                if look != PLAIN:
                    survey.looks[row][column] = look
                if cell.ctype == xlrd.XL_CELL_ERROR:
                    survey.add_text(row, column, xlrd.error_text_from_code.get(cell.value, "#N/A"))
                filled, characters = filled + 1, characters + len(str(cell.value))
        for (row, column), note in sheet.cell_note_map.items():
            runs = runs_by_font(note.text, note.rich_text_runlist or (), struck, False)
            survey.asides.append(Aside(row, column, runs, "comment"))
        area += sheet.nrows * sheet.ncols
        check_size(area, filled, characters)
        book.unload_sheet(index)
        surveys.append(survey)
    return surveys


def _survey_records(records: list[tuple[int, bytes]], survey: Survey, is_calculated: bool) -> None:
    comments = {aside.runs.text for aside in survey.asides}
    for index in (index for index, (kind, _) in enumerate(records) if kind == _TEXT_BOX):
        length, text = int.from_bytes(records[index][1][10:12], "little"), ""
        while len(text) < length and records[index := index + 1][0] == _MORE:
            data = records[index][1]
            text += data[1:].decode(
                "utf-16-le" if byte_at(data, 0) & 1 else "latin-1", errors="replace"
            )
        if text not in comments:
            survey.asides.append(Aside(0, 0, runs_by_font(text, (), (), False), "text box"))
    formulas = [data for kind, data in records if kind == _FORMULA]
    if not is_calculated and all(data[6:14] in _NO_RESULTS for data in formulas):
        for data in formulas:
            survey.add_unsaved_formula(*struct.unpack_from("<HH", data))


def _unread_objects(file: OrderFile, common: list[tuple[int, bytes]]) -> Iterator[Unread]:
    pictures = b"".join(data for kind, data in common if kind == _PICTURES)
    starts = [
        match.start() for match in re.finditer(rb"\x89PNG\r\n|\xff\xd8\xff[\xe0\xe1\xdb]", pictures)
    ]
    ends = [*starts[1:], len(pictures)]
    if not all(is_logo(pictures[start:end]) for start, end in zip(starts, ends, strict=False)):
        yield unread_picture("picture")
    for name in sorted({path[0] for path in file.compound_paths if path[0].startswith("MBD")}):
        yield Unread(name, "unknown-format", msg("is an embedded object of an unknown kind"))
