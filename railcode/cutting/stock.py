"""Read and write the seller's stock of drilled bars and remnants."""

import csv
import io
import os
from collections.abc import Iterable, Mapping
from typing import Annotated, Any

from pydantic import Field, StrictInt

from railcode.catalog import Catalog
from railcode.checking import examine
from railcode.diagnostics import wrong_key
from railcode.fields import OrderCode
from railcode.messages import msg
from railcode.messages.formatting import format_number, quote_input
from railcode.messages.quantities import Length
from railcode.orders.own_tables import TableRow, read_table
from railcode.orders.readers import Source
from railcode.spec.models import RailSpec
from railcode.support import limits
from railcode.support.settings import StrictModel, validate_settings
from railcode.syntax.spelling import normalize_text

_COLUMNS = ("rail", "length_mm", "first_hole_mm", "count")


class StockBar(StrictModel):
    """Bars of one rail, length and first hole. `count` is None if there is any number of them.

    `rail` is a model such as `SBG20`, or `SBG20-B` for one that is bolted from below.
    `first_hole_mm` is the distance from the bar's first end to the centre of its first hole.
    """

    rail: Annotated[str, Field(max_length=limits.CODE_CHARACTERS)]
    length_mm: Annotated[float, Field(gt=0, le=limits.LONGEST_BAR_MM)]
    first_hole_mm: Annotated[float, Field(ge=0)]
    count: Annotated[StrictInt, Field(ge=0, le=limits.LARGEST_QUANTITY)] | None = None


StockSource = Source | Iterable[StockBar | Mapping[str, Any]]


def name_rail(code: OrderCode, rail: RailSpec) -> str:
    """Return the name of the bars that a code's rail is cut from, such as `SBG20-B`."""
    return f"{rail.model}-{code.rail_mounting}" if code.rail_mounting else rail.model


def list_standard_bars(catalog: Catalog) -> list[StockBar]:
    """List any number of each rail at its longest, with the standard end distance."""
    bars: list[StockBar] = []
    for rail in catalog.rails:
        lengths = {rail.model: rail.max_length_mm}
        if bottom := catalog.bottom_rails.get(rail.series, rail.size):
            mountings = catalog.symbols_of("rail_mounting")
            lengths |= {f"{rail.model}-{symbol}": bottom.max_length_mm for symbol in mountings}
        bars += (
            StockBar(rail=name, length_mm=length, first_hole_mm=rail.end_distance_mm)
            for name, length in lengths.items()
        )
    return bars


def load_stock(source: StockSource, catalog: Catalog) -> list[StockBar]:
    """Read a stock file, or check a list of bars. An error names the line or the list's item."""
    checker = _StockChecker(catalog)
    if isinstance(source, str | os.PathLike) or hasattr(source, "read"):
        rows = read_table(source, _COLUMNS, (), limits.STOCK_ROWS)  # type: ignore[arg-type]
        return [checker.check(_read_keys(row), row.place) for row in rows]
    bars = list(source)
    if len(bars) > limits.STOCK_ROWS:
        raise wrong_key(
            "stock", msg("the file is past the limit of {limit:,} rows", limit=limits.STOCK_ROWS)
        )
    return [checker.check(dict(each), f"stock[{number}]") for number, each in enumerate(bars)]


def _read_keys(row: TableRow) -> dict[str, Any]:
    keys: dict[str, Any] = {"rail": row.cells["rail"], "count": row.read_count("count")}
    for column in ("length_mm", "first_hole_mm"):
        if row.cells[column]:  # no bar is 4 mm long, so 4.000 is four thousand
            keys[column] = float(row.read_number(column, is_whole=column == "length_mm"))
    return keys


class _StockChecker:
    def __init__(self, catalog: Catalog) -> None:
        self._catalog = catalog
        self._names = {bar.rail for bar in list_standard_bars(catalog)}

    def check(self, keys: Mapping[str, Any], place: str) -> StockBar:
        """Return a bar with its rail's own name, so that SBS20 becomes SBG20."""
        bar = validate_settings(StockBar, keys, place)
        text = normalize_text(bar.rail).strip()
        mounting = next(
            (s for s in self._catalog.symbols_of("rail_mounting") if text.endswith(s)), ""
        )
        checked = examine(text.removesuffix(mounting).rstrip("- "), self._catalog)
        code = None if checked.reading.faults else checked.code
        is_rail = code is not None and code.kind == "model" and not code.block_type
        rail = checked.rulebook.get_model_data(code).rail if code and is_rail else None
        name = f"{rail.model}-{mounting}".rstrip("-") if rail else ""
        if rail is None or name not in self._names:
            cause = msg(
                "should be a rail such as SBG20 or SBG20-B, not {given}",
                given=quote_input(bar.rail),
            )
            raise wrong_key("rail", cause, place)
        if bar.first_hole_mm > min(rail.pitch_mm, bar.length_mm):
            most = Length(min(rail.pitch_mm, bar.length_mm))
            cause = msg("should be at most {most}: the pitch, or the bar's length", most=most)
            raise wrong_key("first_hole_mm", cause, place)
        return bar.model_copy(update={"rail": name})


def dump_stock(bars: Iterable[StockBar]) -> str:
    """Return the text of a stock file with these bars."""
    text = io.StringIO()
    writer = csv.writer(text)
    writer.writerow(_COLUMNS)
    for bar in bars:
        # Three decimals could be taken for thousands, so no number is written with three.
        length, hole = (format_number(each, 2) for each in (bar.length_mm, bar.first_hole_mm))
        writer.writerow((bar.rail, length, hole, "" if bar.count is None else bar.count))
    return text.getvalue()
