"""Draws a guide over its replacement, so that their differences can be seen.

The replacement is drawn with its full shape. For the original, makers' tables print only the outer
size and the holes, which are drawn as a red line. A dimension that differs reads original →
replacement.
"""

from collections.abc import Iterable

from railcode.documents.drawings.canvas import (
    Drawing,
    Overflow,
    align_in_row,
    choose_scale,
    format_scale,
)
from railcode.documents.drawings.viewport import ROW_MM, Viewport
from railcode.geometry.block import BlockShape
from railcode.geometry.projection import FROM_ABOVE, FROM_THE_END, Circle
from railcode.geometry.shapes import Prism, ShapeDimension, Z, parse_thread_diameter
from railcode.messages import current_locale, joined, msg
from railcode.messages.quantities import Length, Number
from railcode.spec.original import GuideFigures

_END_WIDTH, _PLAN_WIDTH = 78, 100
_MAX_LENGTH, _MAX_WIDTH, _MAX_HEIGHT = 80, 41, 32  # on paper
_RAIL_STUB_MM = 3
_ORIGINAL_PEN = "joint"  # the red pen


def draw_overlays(old: GuideFigures, new: GuideFigures, shape: BlockShape) -> list[Drawing]:
    """Draw the two guides from the end and from above, to stand side by side at one scale.

    `shape` is the shape of the new block.
    """
    scale = choose_scale(
        min(
            _MAX_LENGTH / max(old.length_mm, new.length_mm),
            _MAX_WIDTH / max(old.width_mm, new.width_mm),
            _MAX_HEIGHT / max(old.height_mm, new.height_mm),
        )
    )
    return align_in_row(
        _draw_from_the_end(old, new, shape, scale), _draw_from_above(old, new, shape, scale)
    )


def _draw_from_the_end(
    old: GuideFigures, new: GuideFigures, shape: BlockShape, scale: float
) -> Drawing:
    """Draw both blocks and rails from the end, and compare their widths and heights."""
    drawing = Drawing(_END_WIDTH, 0, msg("From the end"), format_scale(scale))
    viewport, sizes = Viewport(drawing, FROM_THE_END, scale, (0, 0)), shape.dimensions
    viewport.draw_body(shape.body)
    viewport.draw_shape("rail", viewport.view.project_profile(shape.rail_profile))

    # No table gives the original's underside, so its outline is left open there.
    half, top, open_at = old.width_mm / 2, old.height_mm, sizes["E"].value
    corners = [(-half, open_at), (-half, top), (half, top), (half, open_at)]
    drawing.line(_ORIGINAL_PEN, *map(viewport.to_paper, corners))
    half, top = old.rail_width_mm / 2, old.rail_height_mm
    viewport.draw_shape(_ORIGINAL_PEN, [(-half, 0), (-half, top), (half, top), (half, 0)])

    box, side = drawing.bounds, -new.rail_width_mm / 2
    rail_height = ShapeDimension("H1", (0, side, new.rail_height_mm), (0, side, 0), Z)
    _draw_compared_dimension(viewport, sizes["W"], old.width_mm, box.top - ROW_MM)
    _draw_compared_dimension(viewport, sizes["H"], old.height_mm, box.left - ROW_MM, "after")
    _draw_compared_dimension(
        viewport, sizes["W1"], old.rail_width_mm, box.bottom + ROW_MM + 1, "after"
    )
    _draw_compared_dimension(viewport, rail_height, old.rail_height_mm, box.right + ROW_MM + 1)
    return drawing


def _draw_from_above(
    old: GuideFigures, new: GuideFigures, shape: BlockShape, scale: float
) -> Drawing:
    """Draw both blocks from above, and compare their lengths and hole spacings."""
    drawing = Drawing(_PLAN_WIDTH, 0, msg("From above"), format_scale(scale))
    viewport, sizes = Viewport(drawing, FROM_ABOVE, scale, (0, 0)), shape.dimensions
    stub = max(old.length_mm, new.length_mm) / 2 + _RAIL_STUB_MM / scale
    viewport.draw_body(Prism("rail", shape.rail_profile, -stub, stub, "simplified"))
    for body in shape.prisms:
        viewport.draw_body(body)
    for hole in shape.body.holes:
        viewport.draw_shape("hole", Circle((hole.x, hole.y), hole.diameter / 2))

    x, y = old.length_mm / 2, old.width_mm / 2
    viewport.draw_shape(_ORIGINAL_PEN, [(-x, -y), (-x, y), (x, y), (x, -y)])
    # Where a block has more than its corner holes, no table says where they are.
    x, y = (old.hole_spacing_along_mm or 0) / 2, (old.hole_spacing_across_mm or 0) / 2
    radius = (parse_thread_diameter(old.thread or old.through_bolt) or 0) / 2
    for centre in dict.fromkeys([(-x, -y), (-x, y), (x, y), (x, -y)]):
        viewport.draw_shape(_ORIGINAL_PEN, Circle(centre, radius))

    box = drawing.bounds
    _draw_compared_dimension(viewport, sizes["L"], old.length_mm, box.bottom + ROW_MM + 1)
    _draw_compared_dimension(
        viewport, sizes.get("J"), old.hole_spacing_along_mm, box.top - ROW_MM + 1
    )
    _draw_compared_dimension(
        viewport, sizes["B"], old.hole_spacing_across_mm, box.right + ROW_MM, "after"
    )
    return drawing


def _draw_compared_dimension(
    viewport: Viewport,
    dimension: ShapeDimension | None,
    old: float | None,
    at: float,
    overflow: Overflow = "before",
) -> None:
    """Draw a dimension of the replacement. If `old` differs, label it in red with both figures."""
    if dimension is None:
        return
    new = round(dimension.value, 3)
    sizes, labels = [new] if old == new else [old, new], viewport.drawing.labels
    figures, below = _join_with_arrow(Number(size) if size else None for size in sizes), ""
    if current_locale().units == "inch":  # both units on one line would be too wide
        inches = (size and Length(size).in_customary_units(has_unit=False) for size in sizes)
        figures, below = _join_with_arrow(inches), f"({figures})"
    first = len(labels)
    viewport.draw_dimension(
        dimension, at, overflow, text=f"{dimension.symbol} = {figures}", below=below
    )
    if old != new:
        labels[first:] = [label._replace(pen=_ORIGINAL_PEN) for label in labels[first:]]


def _join_with_arrow(figures: Iterable[object]) -> str:
    """Join figures as `48 → 47`, with a dash for one that is missing."""
    return str(joined((each or "–" for each in figures), " → "))
