"""Write a cut plan as CSV. Column names and units are the same in every language."""

import csv
import io
from collections.abc import Iterator

from railcode.cutting import CutPlan
from railcode.documents.quotation_content import join_lines
from railcode.messages.formatting import format_number
from railcode.orders.writers.csv_files import escape_formula
from railcode.saw_sheets.cuts import BarGroup, group_bars

Row = dict[str, str | float | None]

# Programs may read the columns by position, so a new one goes at the end.
_COLUMNS = (
    *("bar", "rail", "bar_length_mm", "bar_first_hole_mm"),
    *("piece", "code", "quantity", "length_mm", "start_mm", "end_mm", "start_cut", "end_cut"),
    *("first_end_distance_mm", "last_end_distance_mm", "holes", "line", "asked"),
    *("remnant_length_mm", "remnant_first_hole_mm", "kerf_mm", "not_cut", "message"),
)


def write_csv(plan: CutPlan) -> bytes:
    """Write a row for each piece, and then one for each line that is not cut.

    The file starts with a byte-order mark, so that Excel reads it as UTF-8.
    """
    rows = [
        {"bar": number, "kerf_mm": plan.kerf_mm, **row}
        for group in group_bars(plan)
        for number in group.numbers
        for row in _list_piece_rows(group)
    ]
    rows += ({**each.model_dump(), "not_cut": each.reason} for each in plan.not_cut)
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    writer.writerows([_format_cell(row.get(name)) for name in _COLUMNS] for row in rows)
    return text.getvalue().encode("utf-8-sig")


def _list_piece_rows(group: BarGroup) -> Iterator[Row]:
    """Yield a row for each piece of a bar. The last one has the remnant."""
    bar = group.bar
    for step in group.steps:
        remnant = bar.remnant if step is group.steps[-1] else None
        yield {
            **step.piece.model_dump(),
            "rail": bar.rail,
            "bar_length_mm": bar.length_mm,
            "bar_first_hole_mm": bar.first_hole_mm,
            "piece": step.letter,
            "quantity": 1,
            "start_cut": step.start_cut,
            "end_cut": step.end_cut,
            "first_end_distance_mm": step.piece.end_distances_mm[0],
            "last_end_distance_mm": step.piece.end_distances_mm[1],
            "remnant_length_mm": remnant.length_mm if remnant else None,
            "remnant_first_hole_mm": remnant.first_hole_mm if remnant else None,
        }


def _format_cell(value: str | float | None) -> str:
    if isinstance(value, int | float):
        return format_number(value)
    return escape_formula(join_lines(value or ""))
