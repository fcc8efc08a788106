"""Reading one CSV table, over the table that it inherits."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from railcode.catalog.manifest import TableSource
from railcode.catalog.model import Entry, Key, Table, key_of
from railcode.catalog.rows import Row
from railcode.diagnostics import wrong_key
from railcode.messages import all_of, msg, with_suggestion
from railcode.support.files import read_text
from railcode.support.limits import SETTINGS_FILE_BYTES
from railcode.support.settings import validated

_THREE_DECIMALS = re.compile(r"\.[0-9]{3}")
_THOUSANDS = re.compile(r"\b[1-9][0-9]{0,2}\.[0-9]{3}\b")


def read_table(
    path: Path,
    row_type: type[Row],
    source: TableSource,
    document: str,
    inherited: Table[Any],
    defaults: Mapping[Key, Mapping[str, Any]],
) -> Table[Any]:
    """`defaults` are for the rows that inherit nothing, in the columns that the file leaves out."""
    if source.replace:
        inherited = Table()
    entries = inherited.entries()
    rows_below = {_as_text(key): values for key, values in defaults.items()}
    rows_below |= {_as_text(key): vars(entry.row) for key, entry in entries.items()}
    seen: dict[Key, int] = {}
    for line, cells in _records(path, row_type):
        place = f"{path}:{line}"
        _refuse_thousands_points(cells, place)
        if rows_below:
            named = _as_text(tuple(map(cells.get, row_type.KEY)))
            row = validated(row_type, _laid_over(rows_below.get(named, {}), cells, row_type), place)
        else:
            row = validated(row_type, cells, place)
        key = key_of(row)
        if key in seen:
            raise wrong_key(
                "",
                msg(
                    "repeats the {columns} of line {line}", columns=all_of(row.KEY), line=seen[key]
                ),
                place,
            )
        seen[key] = line
        entries[key] = Entry(row, document, source.section, place)
    return Table(entries, {**inherited.derived, **source.derived})


def _laid_over(
    below: Mapping[str, Any], cells: Mapping[str, str], row_type: type[Row]
) -> dict[str, Any]:
    values = dict(below)
    if row_type.REWORDINGS and cells.get("description") not in (None, below.get("description")):
        values |= dict.fromkeys(row_type.REWORDINGS)
    return values | dict(cells)


def _refuse_thousands_points(cells: dict[str, str], place: str) -> None:
    if not _THREE_DECIMALS.search(" ".join(cells.values())):
        return
    for column, cell in cells.items():
        if column.endswith(("_n", "_nm", "_mm")) and _THOUSANDS.search(cell):
            whole = cell.replace(".", "")
            cause = msg("{cell} may mean {whole}; write that, or {cell}0", cell=cell, whole=whole)
            raise wrong_key(column, cause, place)


def _as_text(key: Key) -> tuple[str, ...]:
    return tuple(str(part or "").lstrip("0") for part in key)


def _records(path: Path, row_type: type[Row]) -> Iterator[tuple[int, dict[str, str]]]:
    """Each row's line and its filled cells: an empty one changes nothing."""
    text = read_text(path, SETTINGS_FILE_BYTES)
    first_line = text.lstrip().partition("\n")[0]
    reader = csv.reader(io.StringIO(text), delimiter=max(",;\t", key=first_line.count))
    header: list[str] = []
    try:
        for raw in reader:
            cells = list(map(str.strip, raw))
            if not any(cells):
                continue
            if not header:
                header = cells
                _check_header(header, row_type, f"{path}:{reader.line_num}")
            elif len(cells) < len(header) or any(cells[len(header) :]):
                # A stray comma would otherwise shift every figure after it to the wrong column.
                cause = msg(
                    "{cells} cells under {columns} columns", cells=len(cells), columns=len(header)
                )
                raise wrong_key("", cause, f"{path}:{reader.line_num}")
            else:
                named = zip(header, cells, strict=False)
                yield reader.line_num, {column: cell for column, cell in named if column and cell}
    except csv.Error as error:
        raise wrong_key("", str(error), f"{path}:{reader.line_num}") from error


def _check_header(header: list[str], row_type: type[Row], place: str) -> None:
    known = row_type.model_fields
    for column in filter(None, header):
        if column not in known:
            cause = msg("unknown column {column}", column=repr(column))
            raise wrong_key("", with_suggestion(cause, column, known), place)
        if header.count(column) > 1:
            raise wrong_key(
                "", msg("the column {column} is given twice", column=repr(column)), place
            )
