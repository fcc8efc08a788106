"""The reader of Excel's xlsx and xlsm, Transitional or Strict.

Calamine is handed a simplified copy of the file: only the values and styles, under the usual names,
and without the empty rows and columns of a sparse sheet.
"""

import re
import tempfile
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from zipfile import ZipFile

from railcode.diagnostics import InputError
from railcode.orders.lines import column_index, column_letters
from railcode.orders.readers.office_packages import OfficePackage, main_part
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, parse_int
from railcode.orders.readers.workbooks import xlsx_parts
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED_WORKBOOK,
    SheetMetadata,
    SheetRow,
    check_sheet_size,
    is_too_sparse,
    open_with_calamine,
    read_calamine_rows,
    to_sheet_lines,
)
from railcode.orders.readers.workbooks.xlsx_scanner import SharedParts, SheetScanner

_ADDRESS = re.compile(rb"""(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'])([A-Za-z]*)([0-9]+)""")
_HUGE = rb"v>\s*+-?+(?:[0-9]{9}|[0-9.]++[eE]\+?[0-9]|[iI][nN][fF])"
_STYLE_OF_A_HUGE_NUMBER = re.compile(
    rb"""\ss=["'][0-9]+["'](?=[^<>]*>(?:<[\w:]*f\b[^<>]*>(?:[^<]*</[\w:]+>)?)?<(?:\w+:)?%b)"""
    % _HUGE
)
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class _Sheet(NamedTuple):
    """A worksheet's metadata, and the name of its part in the package."""

    metadata: SheetMetadata
    part: str
    # For a compacted sheet: the true row or column at each position in the copy.
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()


def recognises(file: OrderFile) -> bool:
    """Return whether the file is an Office package whose main part is an XML workbook."""
    return bool(re.fullmatch(r"(?:xl/.*|.*workbook.*)\.xml", main_part(file), re.IGNORECASE))


def read(file: OrderFile) -> Lines:
    """Yield the lines of each sheet, and then those of the embedded files."""
    with damaged_if_it_fails(DAMAGED_WORKBOOK), tempfile.TemporaryFile() as simplified:
        package, main = OfficePackage.within_budget(file), main_part(file)
        book, relations = (
            package.parse_part(main, xlsx_parts.WorkbookParser()),
            package.relations(main),
        )
        with ZipFile(simplified, "w") as copy:
            shared = _copy_shared(package, main, book, copy)
            sheets = []
            for index, entry in enumerate(book.sheets):
                _, part = relations.get(entry.relation, ("", ""))
                metadata = SheetMetadata(
                    entry.name, entry.is_hidden, verdicts_at=book.verdicts_at.get(index)
                )
                sheets.append(_copy_sheet(package, _Sheet(metadata, part), shared, copy, index))
        simplified.seek(0)
        values = open_with_calamine(simplified)
        for index, sheet in enumerate(sheets):
            yield from to_sheet_lines(
                sheet.metadata, _undo_compacting(read_calamine_rows(values, str(index)), sheet)
            )
        for sheet in sheets:
            yield from package.read_embedded(sheet.part, file)


def _copy_shared(
    package: OfficePackage, main: str, book: xlsx_parts.WorkbookParser, copy: ZipFile
) -> SharedParts:
    """Write the styles, shared strings and list of sheets to the copy. Return what they hold."""
    styles_part, strings = (
        next(filter(package.has, [*package.related(main, kind), f"xl/{kind}.xml"]), None)
        for kind in ("styles", "sharedStrings")
    )
    styles = package.parse_part(styles_part, xlsx_parts.StylesParser()).styles
    if styles_part:
        copy.writestr("xl/styles.xml", package.content(styles_part))
    texts = package.content(strings) if strings else b""
    if texts:
        copy.writestr(
            "xl/sharedStrings.xml", re.sub(rb"\suniqueCount=\S[0-9]*\S", b"", texts, count=1)
        )
    has_strikes = b"strike" in texts or any(style.is_struck for style in styles.values())
    rich = package.parse_part(
        strings if has_strikes else None, xlsx_parts.SharedStringsParser()
    ).found
    lengths = list(map(len, re.split(rb"<(?:\w+:)?si[\s/>]", texts)[1:]))
    _write_book(book, copy)
    return SharedParts(styles, rich, lengths, book.is_calculated)


def _write_book(book: xlsx_parts.WorkbookParser, copy: ZipFile) -> None:
    """Write a minimal workbook part to the copy, with the sheets named 0, 1, 2 and so on."""

    def listed(kind: str, targets: Sequence[str]) -> str:
        each = (
            f'<Relationship Id="r{n}" Type="{_RELATIONS}/{kind}" Target="{t}"/>'
            for n, t in enumerate(targets)
        )
        return f"<Relationships>{''.join(each)}</Relationships>"

    numbers = range(len(book.sheets))
    sheets = "".join(f'<sheet name="{n}" r:id="r{n}"/>' for n in numbers)
    settings = f'<workbookPr date1904="{int(book.counts_from_1904)}"/>'
    copy.writestr("_rels/.rels", listed("officeDocument", ["xl/workbook.xml"]))
    copy.writestr(
        "xl/_rels/workbook.xml.rels", listed("worksheet", [f"worksheets/{n}.xml" for n in numbers])
    )
    copy.writestr(
        "xl/workbook.xml",
        f'<workbook xmlns:r="{_RELATIONS}">{settings}<sheets>{sheets}</sheets></workbook>',
    )


def _copy_sheet(
    package: OfficePackage, sheet: _Sheet, shared: SharedParts, copy: ZipFile, index: int
) -> _Sheet:
    """Scan a sheet for its metadata, and write it to the copy. An error is kept in the metadata."""
    metadata, name = sheet.metadata, f"xl/worksheets/{index}.xml"
    try:
        with damaged_if_it_fails(DAMAGED_WORKBOOK):
            content, scanner = package.content(sheet.part), SheetScanner(metadata, shared)
            scanner.scan(content)
            xlsx_parts.collect_comments(package, sheet.part, metadata)
            xlsx_parts.collect_drawings(
                package, sheet.part, metadata, scanner.first_row if scanner.filled else 0
            )
            area = (scanner.last_row + 1) * (scanner.last_column + 1)
            if is_too_sparse(area, scanner.filled) or min(scanner.rows, default=0) < 0:
                sheet = sheet._replace(rows=sorted(scanner.rows), columns=sorted(scanner.columns))
                area = bisect_right(sheet.rows, scanner.last_row) * bisect_right(
                    sheet.columns, scanner.last_column
                )
            check_sheet_size(area, scanner.filled, scanner.characters)
            if not scanner.filled:  # such as a chart
                copy.writestr(name, "<worksheet><sheetData></sheetData></worksheet>")
            else:
                content = _unstyle_huge_numbers(content)
                copy.writestr(name, _compact(content, sheet) if sheet.rows else content)
    except InputError as error:
        metadata.failure = error
    return sheet


def _unstyle_huge_numbers(content: bytes) -> bytes:
    """Take the style off huge numbers, since calamine fails at one that is styled as a time."""
    return _STYLE_OF_A_HUGE_NUMBER.sub(b"", content) if re.search(_HUGE, content) else content


def _compact(content: bytes, sheet: _Sheet) -> bytes:
    """Renumber the cells in a sheet's XML so that its unused rows and columns disappear."""

    def moved(match: re.Match[bytes]) -> bytes:
        column = bisect_right(sheet.columns, column_index(match[2].decode())) - 1
        letters = column_letters(column) if match[2] else ""
        return match[1] + f"{letters}{bisect_right(sheet.rows, parse_int(match[3]) - 1)}".encode()

    return _ADDRESS.sub(moved, content)


def _undo_compacting(rows: Iterator[SheetRow], sheet: _Sheet) -> Iterator[SheetRow]:
    """Move the values of a compacted sheet back to their true rows and columns."""
    if not sheet.rows:
        yield from rows
        return
    for index, values in rows:
        if any(value != "" for value in values[len(sheet.columns) :]):
            raise DamagedError  # calamine found a cell where the scan found none
        filled = {sheet.columns[place]: value for place, value in enumerate(values) if value != ""}
        if filled and index >= len(sheet.rows):
            raise DamagedError
        if filled:
            yield sheet.rows[index], [filled.get(column, "") for column in range(max(filled) + 1)]
