"""What drawings say about holes: callouts, and the drilling patterns of the bed and the table."""

from typing import NamedTuple

from railcode.geometry.layout import GuideLayout
from railcode.geometry.shapes import Hole, Point2, Prism, Z, parse_thread_diameter
from railcode.messages import Message, msg
from railcode.messages.quantities import Length


def describe_hole(hole: Hole, part: Prism) -> list[Message]:
    """Describe a hole in `part` for a drawing's callout, such as "M6, 8 deep".

    There is one line for its thread, or one for each of its bores from the top down.
    """
    low, high = part.extent
    is_through = hole.bores[0].bottom <= low[Z] and hole.bores[-1].top >= high[Z]
    lines = []
    for bore in reversed(hole.bores):
        size = hole.thread or msg("Ø{diameter:bare}", diameter=Length(bore.diameter))
        if is_through and bore is hole.bores[0]:
            lines.append(msg("{thread}, through", thread=size))
        else:
            depth = Length(bore.top - bore.bottom).bare()
            lines.append(msg("{thread}, {depth} deep", thread=size, depth=depth))
    return lines


class DrillingPattern(NamedTuple):
    """The holes to drill in the bed or the table, seen from above, and how to drill them.

    `diameter` is that of the bolt, because the clearance is the designer's choice.
    """

    centres: list[Point2]
    diameter: float
    instruction: Message


def plan_bed_drilling(layout: GuideLayout) -> DrillingPattern | None:
    """Return the holes that the rails need in the machine bed, or None if there is no rail."""
    if (rail := layout.rail) is None:
        return None
    holes = rail.holes
    centres = [(hole.x, hole.y + y) for y in layout.rail_ys for hole in holes]
    values = {"count": len(centres), "bolt": rail.bolt}
    instruction = (
        msg("{count} × clearance hole for {bolt}, bolted from below", **values)
        if rail.is_bolted_from_below
        else msg("{count} × {bolt}, tapped", **values)
    )
    return DrillingPattern(
        centres, parse_thread_diameter(rail.bolt) or holes[0].bores[0].diameter, instruction
    )


def plan_table_drilling(layout: GuideLayout) -> DrillingPattern | None:
    """Return the holes that the blocks need in the table, or None if there is no block.

    Blocks slide, so a table that is drilled to an assumed spacing fits too.
    """
    if (block := layout.block) is None:
        return None
    holes = block.body.holes
    centres = [(hole.x + at.x, hole.y + at.y) for at in layout.placements for hole in holes]
    values = {"count": len(centres), "bolt": holes[0].thread}
    instruction = (
        msg(
            "{count} × clearance hole for {bolt}, or tapped {smaller} for bolts from below",
            smaller=block.through_bolt,
            **values,
        )
        if block.through_bolt
        else msg("{count} × clearance hole for {bolt}", **values)
    )
    return DrillingPattern(centres, holes[0].diameter, instruction)
