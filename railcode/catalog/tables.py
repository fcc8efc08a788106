"""Read one CSV table of a catalog, and merge it with the table that it inherits."""

import csv
import io
import re
from collections.abc import Iterator, Mapping
from pathlib import Path
from typing import Any

from railcode.catalog.manifest import TableSource
from railcode.catalog.model import Key, Table, TableEntry, key_of
from railcode.catalog.rows import Row
from railcode.diagnostics import wrong_key
from railcode.messages import all_of, msg, with_suggestion
from railcode.support.files import read_text
from railcode.support.limits import SETTINGS_FILE_BYTES
from railcode.support.settings import validate_settings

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
    """Read a CSV file, and return the inherited table with the file's rows added or merged in.

    A row with an inherited key overrides only the cells that it fills. `defaults` fill the columns
    that the file leaves out, in the rows that inherit nothing.
    """
    if source.replace:
        inherited = Table()
    entries = inherited.entries()
    base_rows = {_normalize_key(key): values for key, values in defaults.items()}
    base_rows |= {_normalize_key(key): vars(entry.row) for key, entry in entries.items()}
    seen: dict[Key, int] = {}
    for line, cells in _read_cells(path, row_type):
        place = f"{path}:{line}"
        _refuse_thousands_points(cells, place)
        if base_rows:
            named = _normalize_key(tuple(map(cells.get, row_type.KEY)))
            row = validate_settings(
                row_type, _merge_row(base_rows.get(named, {}), cells, row_type), place
            )
        else:
            row = validate_settings(row_type, cells, place)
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
        entries[key] = TableEntry(row, document, source.section, place)
    return Table(entries, {**inherited.derived, **source.derived})


def _merge_row(
    base_row: Mapping[str, Any], cells: Mapping[str, str], row_type: type[Row]
) -> dict[str, Any]:
    """Return the base row's values, overridden by the file's cells."""
    values = dict(base_row)
    if row_type.DESCRIPTION_VARIANTS and cells.get("description") not in (
        None,
        base_row.get("description"),
    ):
        values |= dict.fromkeys(row_type.DESCRIPTION_VARIANTS)
    return values | dict(cells)


def _refuse_thousands_points(cells: dict[str, str], place: str) -> None:
    """Raise an error for a figure such as 3.000, which could mean either 3 or 3000."""
    if not _THREE_DECIMALS.search(" ".join(cells.values())):
        return
    for column, cell in cells.items():
        if column.endswith(("_n", "_nm", "_mm")) and _THOUSANDS.search(cell):
            whole = cell.replace(".", "")
            cause = msg("{cell} may mean {whole}; write that, or {cell}0", cell=cell, whole=whole)
            raise wrong_key(column, cause, place)


def _normalize_key(key: Key) -> tuple[str, ...]:
    """Convert a key to strings that compare equal for a cell and its parsed value: 09 and 9."""
    return tuple(str(part or "").lstrip("0") for part in key)


def _read_cells(path: Path, row_type: type[Row]) -> Iterator[tuple[int, dict[str, str]]]:
    """Yield the line number and the non-empty cells of each row, by column."""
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
    """Raise an error for a column that is unknown or given twice."""
    known = row_type.model_fields
    for column in filter(None, header):
        if column not in known:
            cause = msg("unknown column {column}", column=repr(column))
            raise wrong_key("", with_suggestion(cause, column, known), place)
        if header.count(column) > 1:
            raise wrong_key(
                "", msg("the column {column} is given twice", column=repr(column)), place
            )
