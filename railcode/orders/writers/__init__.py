"""Writing the results of a check: the marked copy of an order, and a list of its codes.

A marked copy is the user's own rows with verdict columns added. `verdicts.py` says what they hold,
and `marked_sheets.py` gathers the rows with their verdicts; read those first. An xlsx is then
patched by `patch_workbook.py`, so that all else in it stays as it was. Any other input is written
by `new_workbook.py` or `csv_files.py`.
"""

import tempfile
from collections.abc import Iterable, Mapping
from typing import BinaryIO, Literal

from railcode.orders.readers import Source
from railcode.orders.results import CheckedRow, UnreadPart
from railcode.orders.writers.csv_files import escape_formula, write_code_list, write_marked_csv
from railcode.orders.writers.marked_sheets import group_into_sheets
from railcode.orders.writers.new_workbook import write_new_workbook

__all__ = ["escape_formula", "write_code_list", "write_marked"]


def write_marked(
    rows: Iterable[CheckedRow | UnreadPart],
    file: BinaryIO,
    form: Literal["xlsx", "csv"],
    originals: Mapping[str, Source],
) -> None:
    """Write the marked copy of the inputs that gave `rows`.

    `rows` are all the lines that were read, in order, and the parts that were not. `originals`
    holds each input under its `CheckedRow.file`, as a path or a file that can seek.
    """
    with tempfile.TemporaryFile() as spool:
        sheets = group_into_sheets(rows, spool)
        inputs = {sheet.file for sheet in sheets}
        original = originals.get(inputs.pop() or "") if len(inputs) == 1 else None
        if form == "csv":
            write_marked_csv(sheets, file)
            return
        # Its XML library is slow to import, and most checks write no workbook.
        from railcode.orders.writers.patch_workbook import write_patched_workbook  # noqa: PLC0415

        if original is None or not write_patched_workbook(sheets, original, file):
            write_new_workbook(sheets, file)
