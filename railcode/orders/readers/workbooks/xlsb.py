"""The reader of Excel's binary workbook (.xlsb), whose records [MS-XLSB] describes."""

import struct
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.office_packages import OfficePackage, main_part
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.rich_text import TextRuns
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, too_wide
from railcode.orders.readers.workbooks.cell_values import BUILT_IN_FORMATS, GENERAL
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
from railcode.orders.readers.workbooks.xlsx_parts import collect_drawings
from railcode.support import limits

_ROW, _SHARED_CELL, _SHARED_TEXT, _FONT, _FORMAT, _STYLE, _COLUMNS = 0, 7, 19, 43, 44, 47, 60
_RICH_CELL, _SHEET, _CELL_STYLES, _COMMENT, _COMMENT_TEXT = 62, 156, 617, 635, 637
_CELLS = frozenset({*range(2, 12), _RICH_CELL})
_SHORT_CELLS = range(13, 19)  # with no column of their own; calamine skips them
_STRUCK_FONT, _HIDDEN_ROW, _HIDDEN_COLUMN = 0x08, 0x1000, 0x01


class _SharedRecords(NamedTuple):
    """What all the sheets of a workbook refer to: fonts, styles and shared strings."""

    struck_fonts: set[int]
    styles: dict[int, CellStyle]
    texts: Sequence[bytes]

    def text_of(self, cell: bytes) -> bytes:
        """Return the record of the shared string that a cell's record refers to."""
        index = int.from_bytes(cell[8:12], "little")
        if index >= len(self.texts):
            raise DamagedError
        return self.texts[index]


def recognises(file: OrderFile) -> bool:
    """Return whether the file is an Office package whose main part is binary."""
    return main_part(file).endswith(".bin")


def read(file: OrderFile) -> Lines:
    """Yield the lines of each sheet, followed by those of the files embedded in it."""
    with damaged_if_it_fails(DAMAGED_WORKBOOK):
        package, main = OfficePackage.within_budget(file), main_part(file)
        shared, relations = _read_shared_records(package), package.relations(main)
        values = open_with_calamine(file.rewind())
        for data in (data for kind, data in _read_records(package, main) if kind == _SHEET):
            relation, end = _read_string(data, 8)
            metadata = SheetMetadata(_read_string(data, end)[0], is_hidden=any(data[:4]))
            if relation not in relations:
                raise DamagedError
            kind, part = relations[relation]
            try:
                with damaged_if_it_fails(DAMAGED_WORKBOOK):
                    _scan_cells(_read_records(package, package.name_of(part)), shared, metadata)
                    _scan_comments(package, part, shared, metadata)
                    collect_drawings(package, part, metadata)
            except InputError as error:
                metadata.failure = error
            rows = () if kind == "chartsheet" else read_calamine_rows(values, metadata.name)
            yield from to_sheet_lines(metadata, rows)
            yield from package.read_embedded(part, file)


def _read_records(package: OfficePackage, part: str) -> Iterator[tuple[int, bytes]]:
    """Yield the type and the data of each record in a part."""
    content, at = package.content(part) if package.has(part) else b"", 0
    while at < len(content):
        kind, at = _read_varint(content, at)
        size, at = _read_varint(content, at)
        if at + size > len(content):
            raise DamagedError
        yield kind, content[at : at + size]
        at += size


def _read_varint(content: bytes, at: int) -> tuple[int, int]:
    """Read an integer of seven bits a byte. Return it and the offset after it."""
    value = 0
    for index in range(4):
        if at + index >= len(content):
            raise DamagedError
        value |= (content[at + index] & 0x7F) << 7 * index
        if content[at + index] < 0x80:
            break
    return value, at + index + 1


def _read_string(data: bytes, at: int) -> tuple[str, int]:
    """Read a UTF-16 string that follows its length. Return it and the offset after it."""
    end = at + 4 + 2 * int.from_bytes(data[at : at + 4], "little")
    return data[at + 4 : end].decode("utf-16-le", errors="replace"), end


def _read_rich_string(data: bytes, shared: _SharedRecords, is_struck: bool = False) -> TextRuns:
    """Read a string with its font changes, to find what is struck out."""
    text, end = _read_string(data, 1)
    count = int.from_bytes(data[end : end + 4], "little") if byte_at(data, 0) & 1 else 0
    changes = struct.iter_unpack("<HH", data[end + 4 : end + 4 + 4 * count])
    return runs_by_font(text, changes, shared.struck_fonts, is_struck)


def _read_shared_records(package: OfficePackage) -> _SharedRecords:
    texts = [
        data
        for kind, data in _read_records(package, "xl/sharedStrings.bin")
        if kind == _SHARED_TEXT
    ]
    formats, fonts, xfs = dict(BUILT_IN_FORMATS), [], []
    for kind, data in _read_records(package, "xl/styles.bin"):
        if kind == _FONT:
            fonts.append(byte_at(data, 2) & _STRUCK_FONT)
        elif kind == _FORMAT:
            formats[int.from_bytes(data[:2], "little")] = _read_string(data, 2)[0]
        elif kind == _STYLE:
            xfs.append(struct.unpack_from("<HH", data, 2))
        elif kind == _CELL_STYLES:
            xfs.clear()  # those so far are the named styles
    struck = {index for index, is_struck in enumerate(fonts) if is_struck}
    styles = (CellStyle(formats.get(number, GENERAL), font in struck) for number, font in xfs)
    return _SharedRecords(
        struck, {i: style for i, style in enumerate(styles) if style != PLAIN_STYLE}, texts
    )


def _scan_cells(
    records: Iterator[tuple[int, bytes]], shared: _SharedRecords, metadata: SheetMetadata
) -> None:
    """Record a sheet's hidden rows and columns and its cell styles, and check its size."""
    row = height = width = filled = characters = 0
    for kind, data in records:
        if kind == _ROW:
            row, _, _, flags = struct.unpack_from("<IIHH", data)
            metadata.hidden_rows.update([row] if flags & _HIDDEN_ROW else ())
        elif kind == _COLUMNS and byte_at(data, 16) & _HIDDEN_COLUMN:
            metadata.hide_columns(*struct.unpack_from("<II", data))
        elif kind in _SHORT_CELLS and not metadata.unread:
            message = msg("has cells in a form that is not read; save it as .xlsx")
            metadata.unread.append(Unread(None, "unknown-format", message))
        elif kind in _CELLS:
            column = int.from_bytes(data[:4], "little")
            if column >= limits.COLUMNS:
                raise too_wide()
            style = shared.styles.get(int.from_bytes(data[4:7], "little"), PLAIN_STYLE)
            text = shared.text_of(data) if kind == _SHARED_CELL else b""
            if kind == _RICH_CELL or (text and text[0] & 1):
                style = CellStyle(
                    style.number_format,
                    runs=_read_rich_string(text or data[8:], shared, style.is_struck),
                )
            if style is not PLAIN_STYLE:
                metadata.styles[row][column] = style
            height, width = max(height, row + 1), max(width, column + 1)
            filled, characters = filled + 1, characters + len(text)
    check_sheet_size(height * width, filled, characters)


def _scan_comments(
    package: OfficePackage, part: str, shared: _SharedRecords, metadata: SheetMetadata
) -> None:
    row = column = 0
    for comments in package.related(part, "comments"):
        for kind, data in _read_records(package, comments):
            if kind == _COMMENT:
                row, _, column = struct.unpack_from("<III", data, 4)
            elif kind == _COMMENT_TEXT:
                metadata.annotations.append(
                    Annotation(row, column, _read_rich_string(data, shared), "comment")
                )
