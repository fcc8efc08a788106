"""Excel's binary workbook. The survey follows the records of [MS-XLSB]."""

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.packages import Package, main_part
from railcode.orders.readers.runs import Runs
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, too_wide
from railcode.orders.readers.workbooks.number_formats import BUILT_IN, GENERAL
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
from railcode.orders.readers.workbooks.xlsx_parts import survey_drawings
from railcode.support import limits

_ROW, _SHARED_CELL, _SHARED_TEXT, _FONT, _FORMAT, _STYLE, _COLUMNS = 0, 7, 19, 43, 44, 47, 60
_RICH_CELL, _SHEET, _CELL_STYLES, _COMMENT, _COMMENT_TEXT = 62, 156, 617, 635, 637
_CELLS = frozenset({*range(2, 12), _RICH_CELL})
_SHORT_CELLS = range(13, 19)  # with no column of their own; calamine passes them by
_STRUCK_FONT, _HIDDEN_ROW, _HIDDEN_COLUMN = 0x08, 0x1000, 0x01


class _Shared(NamedTuple):
    struck_fonts: set[int]
    looks: dict[int, Look]
    texts: Sequence[bytes]

    def text_of(self, cell: bytes) -> bytes:
        """Return the record of the shared string that a cell's record refers to."""
        index = int.from_bytes(cell[8:12], "little")
        if index >= len(self.texts):
            raise DamagedError
        return self.texts[index]


def recognises(file: OrderFile) -> bool:
    return main_part(file).endswith(".bin")


def read(file: OrderFile) -> Lines:
    with damaged_if_it_fails(DAMAGED):
        package, main = Package.within_budget(file), main_part(file)
        shared, relations = _shared(package), package.relations(main)
        values = opened_book(file.rewound())
        for data in (data for kind, data in _records(package, main) if kind == _SHEET):
            relation, end = _text(data, 8)
            survey = Survey(_text(data, end)[0], is_hidden=any(data[:4]))
            if relation not in relations:
                raise DamagedError
            kind, part = relations[relation]
            try:
                with damaged_if_it_fails(DAMAGED):
                    _survey_cells(_records(package, package.name_of(part)), shared, survey)
                    _survey_comments(package, part, shared, survey)
                    survey_drawings(package, part, survey)
            except InputError as error:
                survey.failure = error
            rows = () if kind == "chartsheet" else calamine_rows(values, survey.name)
            yield from sheet_lines(survey, rows)
            yield from package.embedded(part, file)


def _records(package: Package, part: str) -> Iterator[tuple[int, bytes]]:
    content, at = package.content(part) if package.has(part) else b"", 0
    while at < len(content):
        kind, at = _number(content, at)
        size, at = _number(content, at)
        if at + size > len(content):
            raise DamagedError
        yield kind, content[at : at + size]
        at += size


def _number(content: bytes, at: int) -> tuple[int, int]:
    """Seven bits a byte, for as long as the eighth is set."""
    value = 0
    for index in range(4):
        if at + index >= len(content):
            raise DamagedError
        value |= (content[at + index] & 0x7F) << 7 * index
        if content[at + index] < 0x80:
            break
    return value, at + index + 1


def _text(data: bytes, at: int) -> tuple[str, int]:
    end = at + 4 + 2 * int.from_bytes(data[at : at + 4], "little")
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _rich_text(data: bytes, shared: _Shared, is_struck: bool = False) -> Runs:
    text, end = _text(data, 1)
    count = int.from_bytes(data[end : end + 4], "little") if byte_at(data, 0) & 1 else 0
    changes = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
    return runs_by_font(text, changes, shared.struck_fonts, is_struck)


def _shared(package: Package) -> _Shared:
    texts = [
        data for kind, data in _records(package, "xl/sharedStrings.bin") if kind == _SHARED_TEXT
    ]
    formats, fonts, styles = dict(BUILT_IN), [], []
    for kind, data in _records(package, "xl/styles.bin"):
        if kind == _FONT:
            fonts.append(byte_at(data, 2) & _STRUCK_FONT)
        elif kind == _FORMAT:
            formats[int.from_bytes(data[:2], "little")] = _text(data, 2)[0]
        elif kind == _STYLE:
            styles.append(struct.unpack_from("<HH", data, 2))
        elif kind == _CELL_STYLES:
            styles.clear()  # those so far are the named styles
    struck = {index for index, is_struck in enumerate(fonts) if is_struck}
    looks = (Look(formats.get(number, GENERAL), font in struck) for number, font in styles)
    return _Shared(struck, {i: look for i, look in enumerate(looks) if look != PLAIN}, texts)


def _survey_cells(records: Iterator[tuple[int, bytes]], shared: _Shared, survey: Survey) -> None:
    row = height = width = filled = characters = 0
    for kind, data in records:
        if kind == _ROW:
            row, _, _, flags = struct.unpack_from("<IIHH", data)
            survey.hidden_rows.update([row] if flags & _HIDDEN_ROW else ())
        elif kind == _COLUMNS and byte_at(data, 16) & _HIDDEN_COLUMN:
            survey.hide_columns(*struct.unpack_from("<II", data))
        elif kind in _SHORT_CELLS and not survey.unread:
            message = msg("has cells in a form that is not read; save it as .xlsx")
            survey.unread.append(Unread(None, "unknown-format", message))
        elif kind in _CELLS:
            column = int.from_bytes(data[:4], "little")
            if column >= limits.COLUMNS:
                raise too_wide()
            look = shared.looks.get(int.from_bytes(data[4:7], "little"), PLAIN)
            text = shared.text_of(data) if kind == _SHARED_CELL else b""
            if kind == _RICH_CELL or (text and text[0] & 1):
                look = Look(
                    look.number_format, runs=_rich_text(text or data[8:], shared, look.is_struck)
                )
            if look is not PLAIN:
                survey.looks[row][column] = look
            height, width = max(height, row + 1), max(width, column + 1)
            filled, characters = filled + 1, characters + len(text)
    check_size(height * width, filled, characters)


def _survey_comments(package: Package, part: str, shared: _Shared, survey: Survey) -> None:
    row = column = 0
    for comments in package.related(part, "comments"):
        for kind, data in _records(package, comments):
            if kind == _COMMENT:
                row, _, column = struct.unpack_from("<III", data, 4)
            elif kind == _COMMENT_TEXT:
                survey.asides.append(Aside(row, column, _rich_text(data, shared), "comment"))
