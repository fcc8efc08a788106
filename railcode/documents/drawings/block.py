"""Draws a block on its rail with its dimensions, in cross-section and from above."""

from railcode.documents.drawings.canvas import (
    Drawing,
    align_in_row,
    choose_scale,
    estimate_text_width,
    format_scale,
)
from railcode.documents.drawings.viewport import (
    ROW_MM,
    Viewport,
    draw_datum,
    draw_datum_legend,
    is_label_too_long,
    measure_overflow,
)
from railcode.geometry.block import BlockShape
from railcode.geometry.projection import FROM_ABOVE, FROM_THE_END, Circle
from railcode.geometry.shapes import Prism, X, Y
from railcode.messages import Text, msg
from railcode.messages.quantities import Length

_SECTION_WIDTH, _PLAN_WIDTH = 76, 103
_MAX_LENGTH, _MAX_WIDTH, _MAX_HEIGHT = 80, 48, 32  # on paper, with the fitting
_RAIL_STUB_MM = 4


def draw_block_views(block: BlockShape) -> list[Drawing]:
    """Draw a block's cross-section and its plan, at one scale and height to stand side by side."""
    scale = choose_scale(
        min(
            _MAX_LENGTH / (block.length + block.measure_reach(X)),
            _MAX_WIDTH / (block.width + block.measure_reach(Y)),
            _MAX_HEIGHT / block.dimensions["H"].value,
        )
    )
    plan = _draw_plan(block, scale)
    if (bounds := plan.bounds).right - bounds.left > _PLAN_WIDTH:  # as with labels in inches
        scale = choose_scale(scale * 0.99)  # the next smaller standard scale
        plan = _draw_plan(block, scale)
    return align_in_row(_draw_cross_section(block, scale), plan)


def _draw_cross_section(block: BlockShape, scale: float) -> Drawing:
    """Draw the block and its rail from the end, with their dimensions and reference faces."""
    sizes = block.dimensions
    port_height = sizes.get("T1") or sizes.get("T2")
    top, ground = 0, sizes["H"].value * scale
    drawing = Drawing(_SECTION_WIDTH, 0, msg("Cross-section"), format_scale(scale))
    viewport = Viewport(drawing, FROM_THE_END, scale, (0, ground))

    if block.measure_reach(Y) and block.fitting:
        viewport.draw_body(block.fitting.cylinder)
    viewport.draw_body(block.body)
    viewport.draw_shape("rail", viewport.view.project_profile(block.rail_profile))
    if block.measure_reach(X) and block.fitting:
        viewport.draw_body(block.fitting.cylinder)
    elif block.front_port:
        viewport.draw_shape("hole", Circle((0, block.front_port[0]), block.front_port[1] / 2))
    holes = {hole.y: hole for hole in block.body.holes}.values()
    sections = [viewport.view.project_hole(hole, block.body.profile) for hole in holes]
    for section in sections:
        viewport.draw_shape("hidden", section)
    height = sizes["H"].value
    for hole, section in zip(holes, sections, strict=True):
        viewport.draw_centre_line((0, hole.y, min(z for _, z in section)), (0, hole.y, height))
    viewport.draw_centre_line((0, 0, 0), (0, 0, height))

    left = viewport.project(sizes["W"].start)[0]
    right = viewport.project(sizes["W"].end)[0] + block.measure_reach(Y) * scale
    right = max(
        right + 6.5, viewport.project(sizes["W1"].end)[0] + measure_overflow(sizes["W1"], scale) + 3
    )
    viewport.draw_dimension(
        sizes["B"], top - ROW_MM, "before", clearance=viewport.project(sizes["B"].start)[0] - left
    )
    viewport.draw_dimension(sizes["W"], top - 2 * ROW_MM, "before")
    viewport.draw_dimension(sizes["H"], left - 6.5)
    viewport.draw_dimension(port_height, right, "before")
    viewport.draw_dimension(sizes["E"], right)
    viewport.draw_dimension(sizes["W1"], ground + ROW_MM + 1)
    viewport.draw_dimension(sizes["W2"], ground + 2 * ROW_MM + 1)
    side_bottom = viewport.project(sizes["W2"].start)[1]
    draw_datum(drawing, left, (top + side_bottom) / 2)
    draw_datum(drawing, viewport.project(sizes["W1"].start)[0], ground + 2.8)
    draw_datum_legend(drawing, 0, ground + 2 * ROW_MM + 5.5)
    return drawing


def _draw_plan(block: BlockShape, scale: float) -> Drawing:
    """Draw the block from above on a short piece of rail, with its dimensions."""
    drawing = Drawing(_PLAN_WIDTH, 0, msg("Block from above"), format_scale(scale))
    viewport = Viewport(drawing, FROM_ABOVE, scale, (0, 0))
    stub = block.length / 2 + _RAIL_STUB_MM / scale
    viewport.draw_body(Prism("rail", block.rail_profile, -stub, stub, "simplified"))
    # Sorting puts bodies with the same pen together, which gives fewer SVG paths.
    for body in sorted(block.list_bodies(), key=lambda body: body.name):
        viewport.draw_body(body)
    _draw_tapped_holes(viewport, block)
    viewport.draw_centre_line(
        (min(-stub, -block.length / 2 - block.measure_reach(X)), 0, 0), (stub, 0, 0)
    )

    sizes, below = block.dimensions, (block.width / 2 + block.measure_reach(Y)) * scale
    if not is_label_too_long(sizes["B"], scale):  # the cross-section has it too
        viewport.draw_dimension(sizes["B"], stub * scale + 6)
    end = (block.length / 2 - block.body.end) * scale
    viewport.draw_dimension(sizes["L1"], below + ROW_MM, clearance=end)
    viewport.draw_dimension(sizes["L"], below + 2 * ROW_MM)
    reach = sizes.get("N1") or sizes.get("Nmax")
    if block.measure_reach(Y):
        fits_beside = measure_overflow(reach, scale) < block.width * scale
        viewport.draw_dimension(reach, -stub * scale - 3, "before" if fits_beside else "after")
    else:
        viewport.draw_dimension(reach, below + 3 * ROW_MM)
    _dimension_above(viewport, block)
    return drawing


def _dimension_above(viewport: Viewport, block: BlockShape) -> None:
    """Add the labels above the plan: the side port's offset, the hole spacing and the thread.

    A label that finds no room goes up one row.
    """
    sizes, hole = block.dimensions, block.body.holes[-1]
    row = -block.width / 2 * viewport.scale - ROW_MM + 0.5
    is_crowded = "N2" in sizes and "J" in sizes and is_label_too_long(sizes["J"], viewport.scale)
    viewport.draw_dimension(sizes.get("N2"), row, "before")
    viewport.draw_dimension(sizes.get("J"), row - ROW_MM if is_crowded else row, "before")

    threads: Text = f"{len(block.body.holes)} × {hole.thread}"
    if hole.bores[0].bottom > sizes["E"].value:  # a blind hole
        depth = Length(hole.bores[0].top - hole.bores[0].bottom)
        threads = msg("{thread}, {depth} deep", thread=str(threads), depth=depth.bare())
    rim = viewport.to_paper((hole.x + hole.diameter * 0.35, hole.y + hole.diameter * 0.35))
    last_knee = viewport.drawing.bounds.left + _PLAN_WIDTH - estimate_text_width(threads) - 2
    knee = (rim[0] + 5, row) if rim[0] + 5 <= last_knee else (last_knee, row - ROW_MM)
    viewport.drawing.callout(threads, rim, knee)


def _draw_tapped_holes(viewport: Viewport, block: BlockShape) -> None:
    """Draw each tapped hole as two circles, for its core and its thread, and a centre mark."""
    holes = block.body.holes
    for pen, share in (("hole", 0.8), ("thin", 1)):
        for hole in holes:
            viewport.draw_shape(pen, Circle((hole.x, hole.y), hole.diameter / 2 * share))
    for hole in holes:
        x, y = viewport.to_paper((hole.x, hole.y))
        reach = hole.diameter / 2 * viewport.scale + 0.8
        viewport.drawing.line("thin", (x - reach, y), (x + reach, y))
        viewport.drawing.line("thin", (x, y - reach), (x, y + reach))
