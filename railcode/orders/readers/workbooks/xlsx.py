"""Excel's xlsx and xlsm, Transitional or Strict.

Calamine is handed a plain copy: only the values and styles, under the usual names, and with the
gaps of a sparse sheet closed up.
"""

import re
import tempfile
from bisect import bisect_right
from collections.abc import Iterator, Sequence
from typing import NamedTuple
from zipfile import ZipFile

from railcode.diagnostics import InputError
from railcode.orders.lines import column_index, column_letters
from railcode.orders.readers.order_file import Lines, OrderFile
from railcode.orders.readers.packages import Package, main_part
from railcode.orders.readers.unreadable import DamagedError, damaged_if_it_fails, parse_int
from railcode.orders.readers.workbooks import xlsx_parts
from railcode.orders.readers.workbooks.sheets import (
    DAMAGED,
    Row,
    Survey,
    calamine_rows,
    check_size,
    is_too_sparse,
    opened_book,
    sheet_lines,
)
from railcode.orders.readers.workbooks.xlsx_survey import Shared, SheetWalker

_ADDRESS = re.compile(rb"""(<(?:\w+:)?(?:row|c)\s(?:[^<>]*?\s)?r=["'])([A-Za-z]*)([0-9]+)""")
_HUGE = rb"v>\s*-?(?:[0-9]{9}|[0-9.]+[eE]\+?[0-9]|[iI][nN][fF])"
_STYLE_OF_A_HUGE_NUMBER = re.compile(
    rb"""\ss=["'][0-9]+["'](?=[^<>]*>(?:<[\w:]*f\b[^<>]*>(?:[^<]*</[\w:]+>)?)?<(?:\w+:)?%b)"""
    % _HUGE
)
_RELATIONS = "http://schemas.openxmlformats.org/officeDocument/2006/relationships"


class _Sheet(NamedTuple):
    survey: Survey
    part: str
    # Where gaps are closed up: the true row or column at each place in the copy.
    rows: Sequence[int] = ()
    columns: Sequence[int] = ()


def recognises(file: OrderFile) -> bool:
    return bool(re.fullmatch(r"(?:xl/.*|.*workbook.*)\.xml", main_part(file), re.IGNORECASE))


def read(file: OrderFile) -> Lines:
    with damaged_if_it_fails(DAMAGED), tempfile.TemporaryFile() as plain:
        package, main = Package.within_budget(file), main_part(file)
        book, relations = package.walked(main, xlsx_parts.Book()), package.relations(main)
        with ZipFile(plain, "w") as copy:
            shared = _copy_shared(package, main, book, copy)
            sheets = []
            for index, entry in enumerate(book.sheets):
                _, part = relations.get(entry.relation, ("", ""))
                survey = Survey(
                    entry.name, entry.is_hidden, verdicts_at=book.verdicts_at.get(index)
                )
                sheets.append(_copy_sheet(package, _Sheet(survey, part), shared, copy, index))
        plain.seek(0)
        values = opened_book(plain)
        for index, sheet in enumerate(sheets):
            yield from sheet_lines(sheet.survey, _spread(calamine_rows(values, str(index)), sheet))
        for sheet in sheets:
            yield from package.embedded(sheet.part, file)


def _copy_shared(package: Package, main: str, book: xlsx_parts.Book, copy: ZipFile) -> Shared:
    styles, strings = (
        next(filter(package.has, [*package.related(main, kind), f"xl/{kind}.xml"]), None)
        for kind in ("styles", "sharedStrings")
    )
    looks = package.walked(styles, xlsx_parts.Styles()).looks
    if styles:
        copy.writestr("xl/styles.xml", package.content(styles))
    texts = package.content(strings) if strings else b""
    if texts:
        copy.writestr(
            "xl/sharedStrings.xml", re.sub(rb"\suniqueCount=\S[0-9]*\S", b"", texts, count=1)
        )
    has_strikes = b"strike" in texts or any(look.is_struck for look in looks.values())
    rich = package.walked(strings if has_strikes else None, xlsx_parts.SharedStrings()).found
    lengths = list(map(len, re.split(rb"<(?:\w+:)?si[\s/>]", texts)[1:]))
    _write_book(book, copy)
    return Shared(looks, rich, lengths, book.is_calculated)


def _write_book(book: xlsx_parts.Book, copy: ZipFile) -> None:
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
    package: Package, sheet: _Sheet, shared: Shared, copy: ZipFile, index: int
) -> _Sheet:
    survey, name = sheet.survey, f"xl/worksheets/{index}.xml"
    try:
        with damaged_if_it_fails(DAMAGED):
            content, seen = package.content(sheet.part), SheetWalker(survey, shared)
            seen.survey(content)
            xlsx_parts.survey_comments(package, sheet.part, survey)
            xlsx_parts.survey_drawings(
                package, sheet.part, survey, seen.first_row if seen.filled else 0
            )
            area = (seen.last_row + 1) * (seen.last_column + 1)
            if is_too_sparse(area, seen.filled) or min(seen.rows, default=0) < 0:
                sheet = sheet._replace(rows=sorted(seen.rows), columns=sorted(seen.columns))
                area = bisect_right(sheet.rows, seen.last_row) * bisect_right(
                    sheet.columns, seen.last_column
                )
            check_size(area, seen.filled, seen.characters)
            if not seen.filled:  # such as a chart
                copy.writestr(name, "<worksheet><sheetData></sheetData></worksheet>")
            else:
                content = _without_impossible_dates(content)
                copy.writestr(name, _closed_up(content, sheet) if sheet.rows else content)
    except InputError as error:
        survey.failure = error
    return sheet


def _without_impossible_dates(content: bytes) -> bytes:
    """Calamine panics, or gives up the sheet, at a huge number that is styled as a time."""
    return _STYLE_OF_A_HUGE_NUMBER.sub(b"", content) if re.search(_HUGE, content) else content


def _closed_up(content: bytes, sheet: _Sheet) -> bytes:
    def moved(match: re.Match[bytes]) -> bytes:
        column = bisect_right(sheet.columns, column_index(match[2].decode())) - 1
        letters = column_letters(column) if match[2] else ""
        return match[1] + f"{letters}{bisect_right(sheet.rows, parse_int(match[3]) - 1)}".encode()

    return _ADDRESS.sub(moved, content)


def _spread(rows: Iterator[Row], sheet: _Sheet) -> Iterator[Row]:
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
