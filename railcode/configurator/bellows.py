"""Bellows for a stroke, and the rail that they need."""

import math
from typing import NamedTuple

from railcode.catalog import Catalog, rows
from railcode.checking.nearest_valid import NearestValid
from railcode.fields import OrderCode
from railcode.rules.holes import EPSILON_MM
from railcode.rules.lengths import bellows_lengths
from railcode.rules.rulebook import accessory_name

PER_RAIL = 2  # one each side of the table


class Room(NamedTuple):
    """What bellows take of a rail, with blocks that together are `blocks_mm` long."""

    bellows: rows.Bellows
    blocks_mm: float

    def rail_length_mm(self, stroke_mm: int) -> float:
        """At the end of the stroke, one is collapsed and the other extended."""
        return round(sum(bellows_lengths(stroke_mm, self.bellows)) + self.blocks_mm, 3)

    def longest_stroke_mm(self, rail_length_mm: int) -> int:
        ratio = self.bellows.max_ratio
        stroke = int(max(rail_length_mm - self.blocks_mm, 0) * (ratio - 1) / (ratio + 1))
        while stroke and self.rail_length_mm(stroke) > rail_length_mm + EPSILON_MM:
            stroke -= 1  # the collapsed length is rounded up
        return stroke


def made_for(rail: rows.Rail, catalog: Catalog) -> list[rows.Bellows]:
    return [row for row in catalog.bellows if (row.series, row.size) == (rail.series, rail.size)]


def is_listed_for(bellows: rows.Bellows, block_type: str | None, catalog: Catalog) -> bool:
    """The catalog's mounting dimensions for FL hold for FLL too, and so on."""
    listed = (
        r.block.partition("-")[2] for r in catalog.bellows_mounting if r.model == bellows.model
    )
    return any((block_type or "").startswith(each) for each in listed)


def code_of(bellows: rows.Bellows, stroke_mm: int) -> OrderCode:
    collapsed, extended = bellows_lengths(stroke_mm, bellows)
    name = accessory_name(bellows.model)
    return OrderCode("accessory", *name, collapsed_mm=collapsed, length_mm=extended)


def suited(
    code: OrderCode, needed_mm: float, has_side_fitting: bool, nearest: NearestValid
) -> OrderCode | None:
    """The code with a side fitting and a rail that is long enough, if that is another valid one."""
    catalog, subject = nearest.rulebook.catalog, nearest.rulebook.subject_of(code)
    changed = code
    if not has_side_fitting:
        sides = (r.symbol for r in catalog.symbols if r.field == "fitting" and r.position == "side")
        changed = changed._replace(fitting=next(sides, None))
    if subject.rail and code.length_mm and code.length_mm < needed_mm:
        # End distances that were ordered stay, since the holes in the bed go by them.
        given, pitch = code.end_distances_mm, subject.rail.pitch_mm
        ends = sum(given) if given else 2 * subject.rail.end_distance_mm
        on_pitch = math.ceil(ends + math.ceil((needed_mm - ends) / pitch) * pitch)
        standard = () if given else subject.standard_lengths_mm
        length = next((n for n in standard if n >= needed_mm), on_pitch)
        changed = changed._replace(length_mm=length)
    return changed if changed != code and not nearest.errors(changed) else None
