"""Writes a layout as a DXF drawing at 1:1: three views, with the drilling patterns below them.

The views are in third-angle projection. The top view lies at the model's own x and y, and the side
view and the drilling patterns share its x.
"""

import math
from collections.abc import Iterator
from dataclasses import replace
from itertools import pairwise

from ezdxf import zoom

from railcode.cad_files.dxf_sheet import Layer, Pane, create_dxf_document, encode_dxf
from railcode.cad_files.formats import list_cad_notes
from railcode.geometry.accessory import AccessoryShape
from railcode.geometry.block import BlockShape, Facing
from railcode.geometry.drilling import (
    DrillingPattern,
    describe_hole,
    plan_bed_drilling,
    plan_table_drilling,
)
from railcode.geometry.layout import TOUCHING_MM, GuideLayout
from railcode.geometry.projection import FROM_ABOVE, FROM_THE_END, FROM_THE_SIDE, Circle
from railcode.geometry.rail import RailShape
from railcode.geometry.shapes import Extent, Hole, Prism, ShapeDimension, X, Y, Z
from railcode.messages import Text, current_locale, joined, msg

_TEXT_HEIGHTS_MM = (0.5, 1, 1.8, 2.5, 3.5, 5, 7)  # ISO 3098's, and smaller ones for miniatures
# The text is sized so that a guide is this many text heights wide. Labels in inches give
# millimetres too, so they are twice as long.
_GUIDE_IN_TEXT_HEIGHTS = {"mm": 18, "inch": 36}
_ROWS_BETWEEN_VIEWS = 9
_LINE_SPACING = 1.8


def write(layout: GuideLayout) -> bytes:
    """Return the DXF file of a layout, with its views, drilling patterns, title and notes."""
    extent = layout.extent
    wanted = (extent.size(Y) - layout.rail_ys[-1]) / _GUIDE_IN_TEXT_HEIGHTS[current_locale().units]
    text_height = min(_TEXT_HEIGHTS_MM, key=lambda height: abs(height - wanted))
    above = Pane(create_dxf_document(text_height), FROM_ABOVE, (0, 0), text_height)
    gap = _ROWS_BETWEEN_VIEWS * above.row_spacing
    ground = round(extent.low[Y] - gap - extent.high[Z])
    side = replace(above, view=FROM_THE_SIDE, origin=(0, ground))
    beside = round(extent.low[X] - gap + extent.low[Y])
    end = replace(above, view=FROM_THE_END, origin=(beside, ground))

    _draw_views(layout, extent, above, side, end)
    bottom = ground - 3 * above.row_spacing
    patterns: list[tuple[Layer, Text, DrillingPattern | None]] = [
        ("DRILL_BED", msg("Drilling pattern of the bed"), plan_bed_drilling(layout)),
        ("DRILL_TABLE", _make_table_title(layout), plan_table_drilling(layout)),
    ]
    for layer, title, drilling in patterns:
        if drilling:
            pane = replace(above, origin=(0, round(bottom - gap / 2 - extent.high[Y])))
            _draw_drilling_pattern(pane, layer, drilling, layout)
            heading = joined([title, drilling.instruction], ": ")
            pane.write_text(heading, (extent.low[X], extent.high[Y] + above.row_spacing))
            bottom = pane.origin[1] + extent.low[Y] - 3 * above.row_spacing

    corner = (extent.low[X], bottom - 2 * above.row_spacing)
    above.write_text(layout.spec.code, corner, size=1.4)
    notes = [*list_cad_notes(layout), msg("Scale 1:1, third-angle projection.")]
    if not layout.accessory:
        notes.append(msg("Triangles mark the reference faces."))
    for note in notes:
        corner = (corner[0], corner[1] - _LINE_SPACING * text_height)
        above.write_text(note, corner)
    low = (beside - extent.high[Y] - gap / 2, corner[1] - above.row_spacing)
    high = (max(extent.high[X] + gap, corner[0] + 5 * gap), extent.high[Y] + gap)
    zoom.window(above.document.modelspace(), low, high)
    above.document.modelspace().reset_extents((*low, 0), (*high, 0))
    return encode_dxf(above.document, layout.spec.code)


def _draw_views(layout: GuideLayout, extent: Extent, above: Pane, side: Pane, end: Pane) -> None:
    """Draw the top, side and end views, each under its heading."""
    if layout.accessory:
        _draw_accessory(layout.accessory, extent, above, side, end)
    else:
        _draw_top_view(above, layout, extent)
        _draw_side_view(side, layout, extent)
        _draw_end_view(end, layout, extent)
    clear = 4 * above.row_spacing
    above.write_text(msg("Top view"), (extent.low[X], extent.high[Y] + clear))
    side.write_text(msg("Side view"), (extent.low[X], extent.high[Z] + clear))
    end.write_text(msg("End view"), (-extent.high[Y], extent.high[Z] + clear))


def _draw_accessory(
    shape: AccessoryShape, extent: Extent, above: Pane, side: Pane, end: Pane
) -> None:
    """Draw a cap or a tape in all three views, with its dimensions."""
    for pane in (above, side, end):
        pane.draw_shape("OUTLINE", pane.view.project_body(shape.body))
    for dimension in shape.dimensions.values():
        if dimension.axis == Z:
            side.draw_dimension(dimension, extent.high[X] + side.row_spacing)
        else:
            (side if dimension.axis == X else end).draw_dimension(dimension, -side.row_spacing)


def _make_table_title(layout: GuideLayout) -> Text:
    if len(layout.placements) > 1 and not layout.is_spacing_given:
        return msg("Drilling pattern of the table, at an assumed block spacing")
    return msg("Drilling pattern of the table")


def _draw_drilling_pattern(
    pane: Pane, layer: Layer, drilling: DrillingPattern, layout: GuideLayout
) -> None:
    """Draw the holes of a drilling pattern, with the dimensions that locate them all."""
    for centre in drilling.centres:
        pane.draw_shape(layer, Circle(centre, drilling.diameter / 2))
        _draw_centre_mark(pane, centre, drilling.diameter)
    xs, ys = (sorted(set(column)) for column in zip(*drilling.centres, strict=True))
    below, left = (
        ys[0] - drilling.diameter - pane.row_spacing,
        xs[0] - drilling.diameter - pane.row_spacing,
    )
    if layer == "DRILL_BED" and layout.rail:
        sizes = layout.rail.dimensions
        along, spacings = [sizes.get("F"), sizes.get("span")], []
        pane.draw_dimension(sizes["G1"], below, before=True)
        across = sizes.get("W3")
    else:
        assert layout.block
        sizes, first = layout.block.dimensions, layout.placements[0]
        corner = (xs[0], ys[0], 0)
        along = [sizes["J"]._replace(start=corner, end=(xs[1], ys[0], 0))] if "J" in sizes else []
        starts = [x + xs[0] - first.x for x in layout.block_xs]
        spacings = [
            ShapeDimension("", (a, ys[0], 0), (b, ys[0], 0), X) for a, b in pairwise(starts)
        ]
        across = sizes["B"]._replace(start=corner, end=(xs[0], ys[1], 0))
    for row, dimension in enumerate(along):
        pane.draw_dimension(dimension, below - row * pane.row_spacing)
    for dimension in spacings:
        pane.draw_dimension(dimension, below - pane.row_spacing)
    pane.draw_dimension(across, left)
    for low, high in pairwise(layout.rail_ys):
        between = ShapeDimension("", (xs[0], ys[0] + low, 0), (xs[0], ys[0] + high, 0), Y)
        pane.draw_dimension(between, left - pane.row_spacing)


def _split_by_visibility(
    layout: GuideLayout, rail: RailShape
) -> Iterator[tuple[Layer, float, float]]:
    """Split the rail into (layer, start, end): hidden under blocks, and visible between them."""
    at = 0.0
    half = layout.block.length / 2 if layout.block else 0
    for x in layout.block_xs:
        if x - half - at > TOUCHING_MM:
            yield "OUTLINE", at, x - half
        yield "HIDDEN", x - half, x + half
        at = x + half
    if rail.length - at > TOUCHING_MM:
        yield "OUTLINE", at, rail.length


def _choose_layer(layout: GuideLayout, x: float) -> Layer:
    """Return the layer for a feature of the rail at `x`: hidden if a block covers it."""
    half = layout.block.length / 2 if layout.block else 0
    is_covered = any(abs(x - centre) < half for centre in layout.block_xs)
    return "HIDDEN" if is_covered else "OUTLINE"


def _locate_block_dimension(layout: GuideLayout, symbol: str) -> ShapeDimension | None:
    """Return the block's dimension `symbol`, moved to the first block. None if there is none."""
    dimension = layout.block.dimensions.get(symbol) if layout.block else None
    return dimension and dimension.moved(*layout.placements[0][:2])


def _draw_top_view(pane: Pane, layout: GuideLayout, extent: Extent) -> None:
    """Draw the rails and blocks from above, with their dimensions and hole callouts."""
    if layout.rail:
        _draw_rails_from_above(pane, layout, layout.rail)
    for y in layout.rail_ys:
        pane.draw_centre_line((extent.low[X], y, 0), (extent.high[X], y, 0))
    if block := layout.block:
        for x, y, facing in layout.placements:
            for body in block.list_bodies(facing):
                pane.draw_shape("OUTLINE", pane.view.project_body(body, x, y))
            for hole in block.body.holes:
                pane.draw_shape("OUTLINE", Circle((hole.x + x, hole.y + y), hole.diameter / 2))
                _draw_centre_mark(pane, (hole.x + x, hole.y + y), hole.diameter)

    rail = layout.rail.dimensions if layout.rail else {}
    top, bottom = extent.high[Y] - layout.rail_ys[-1], extent.low[Y]  # of the first rail
    pane.draw_dimension(_locate_block_dimension(layout, "J"), top + pane.row_spacing)
    pane.draw_dimension(_locate_block_dimension(layout, "N2"), top + pane.row_spacing, before=True)
    if layout.block and (rows := rail.get("W3")):  # without a block, the end view has it
        pane.draw_dimension(rows, extent.low[X] - pane.row_spacing)
    pane.draw_dimension(rail.get("F"), bottom - pane.row_spacing)
    pane.draw_dimension(rail.get("G1"), bottom - pane.row_spacing, before=True)
    pane.draw_dimension(rail.get("span"), bottom - 2 * pane.row_spacing)
    pane.draw_dimension(rail.get("G2"), bottom - pane.row_spacing)
    pane.draw_dimension(rail.get("LR"), bottom - 3 * pane.row_spacing)
    _call_out_holes(pane, layout, extent.high[Y])


def _call_out_holes(pane: Pane, layout: GuideLayout, top: float) -> None:
    """Add a callout to the last rail's first hole, and one to the last block's last hole."""
    parts: list[tuple[Prism, Hole, int, float]] = []
    if rail := layout.rail:
        holes = rail.holes
        first = max(holes, key=lambda hole: (-hole.x, hole.y)).moved(y=layout.rail_ys[-1])
        parts.append((rail.pieces[0], first, len(holes), 2.4))
    if block := layout.block:
        last = block.body.holes[-1].moved(*layout.placements[-1][:2])
        parts.append((block.body, last, len(block.body.holes), 1.6))
    for part, hole, count, rows in parts:
        text = joined([count, joined(describe_hole(hole, part), "; ")], " × ")
        rim = hole.diameter / 2 * math.sqrt(0.5)
        knee = (hole.x + rim + pane.row_spacing, top + rows * pane.row_spacing)
        pane.draw_callout(text, (hole.x + rim, hole.y + rim), knee)


def _draw_centre_mark(pane: Pane, centre: tuple[float, float], diameter: float) -> None:
    """Draw two crossing centre lines over a hole."""
    (x, y), radius = centre, diameter / 2
    pane.draw_centre_line((x - radius, y, 0), (x + radius, y, 0))
    pane.draw_centre_line((x, y - radius, 0), (x, y + radius, 0))


def _draw_rails_from_above(pane: Pane, layout: GuideLayout, rail: RailShape) -> None:
    half, top = rail.dimensions["W1"].value / 2, rail.dimensions["H1"].value
    holes = [
        (hole, _choose_layer(layout, hole.x) if hole.bores[-1].top == top else "HIDDEN")
        for hole in rail.holes
    ]
    for y in layout.rail_ys:
        for layer, start, end in _split_by_visibility(layout, rail):
            for edge in (y - half, y + half):
                pane.draw_line(layer, (start, edge), (end, edge))
        for x in (0, *rail.joints, rail.length):
            pane.draw_line(_choose_layer(layout, x), (x, y - half), (x, y + half))
        for hole, layer in holes:
            for bore in hole.bores:
                pane.draw_shape(layer, Circle((hole.x, hole.y + y), bore.diameter / 2))


def _draw_hidden_holes(pane: Pane, holes: list[Hole]) -> None:
    """Draw holes in hidden lines. Holes that lie behind one another are drawn once."""
    for hole in {pane.view.project((hole.x, hole.y, 0)): hole for hole in holes}.values():
        pane.draw_shape("HIDDEN", pane.view.project_hole(hole))
        pane.draw_centre_line(
            (hole.x, hole.y, hole.bores[0].bottom), (hole.x, hole.y, hole.bores[-1].top)
        )


def _draw_side_view(pane: Pane, layout: GuideLayout, extent: Extent) -> None:
    """Draw the first rail and its blocks from the side. The other rails are behind it."""
    if rail := layout.rail:
        base, *heights = sorted({z for _, z in rail.profile.points})
        pane.draw_line("OUTLINE", (0, base), (rail.length, base))
        for layer, start, end in _split_by_visibility(layout, rail):
            for z in heights if layer == "OUTLINE" else heights[-1:]:
                pane.draw_line(layer, (start, z), (end, z))
        for x in (0, *rail.joints, rail.length):
            pane.draw_line(_choose_layer(layout, x), (x, base), (x, heights[-1]))
        _draw_hidden_holes(pane, rail.holes)
        for piece in rail.pieces if rail.joints else ():
            ends = (piece.start, 0, 0), (piece.end, 0, 0)
            pane.draw_dimension(ShapeDimension("", *ends, X), -pane.row_spacing)
    if block := layout.block:
        for x, _, facing in layout.placements[: len(layout.block_xs)]:
            for body in block.list_bodies(facing):
                pane.draw_shape("OUTLINE", pane.view.project_body(body, x))
            for z in _find_flange_edges(block):
                pane.draw_line("OUTLINE", (x + block.body.start, z), (x + block.body.end, z))
            _draw_hidden_holes(pane, [hole.moved(x) for hole in block.body.holes])
        top = extent.high[Z]
        pane.draw_dimension(_locate_block_dimension(layout, "L1"), top + pane.row_spacing)
        pane.draw_dimension(_locate_block_dimension(layout, "L"), top + 2 * pane.row_spacing)
        if block.measure_reach(X):
            reach = _locate_block_dimension(layout, "N1") or _locate_block_dimension(layout, "Nmax")
            pane.draw_dimension(reach, top + 2 * pane.row_spacing, before=True)


def _find_flange_edges(block: BlockShape) -> list[float]:
    """Return the heights at which the side of the block's body changes direction."""
    low, high = block.body.extent
    narrowest = block.ends[0].extent.high[Y] if block.ends else high[Y]
    return sorted({z for y, z in block.body.profile.points if y >= narrowest} - {low[Z], high[Z]})


def _draw_end_view(pane: Pane, layout: GuideLayout, extent: Extent) -> None:
    """Draw every rail and its first block from the end, and dimension the first rail."""
    rail, block = layout.rail, layout.block
    for y in layout.rail_ys:
        pane.draw_centre_line((0, y, 0), (0, y, extent.high[Z]))
        if rail:
            pane.draw_shape("OUTLINE", pane.view.project_profile(rail.profile, y))
            _draw_hidden_holes(pane, [hole.moved(y=y) for hole in rail.pieces[0].holes])
    if block:
        for _, y, facing in layout.placements[:: len(layout.block_xs)]:
            _draw_block_from_the_end(pane, block, y, facing)

    sizes = {**(block.dimensions if block else {}), **(rail.dimensions if rail else {})}
    top, right = extent.high[Z], -extent.low[Y]
    left = layout.rail_ys[-1] - extent.high[Y]  # of the first rail, which is the one on the right
    pane.draw_dimension(sizes.get("B") or sizes.get("W3"), top + pane.row_spacing)
    pane.draw_dimension(sizes.get("W"), top + 2 * pane.row_spacing)
    if block and block.measure_reach(Y):
        pane.draw_dimension(sizes["Nmax"], top + 3 * pane.row_spacing, before=True)
    pane.draw_dimension(
        sizes.get("H1") or sizes.get("H"), left - pane.row_spacing, before=bool(block)
    )
    pane.draw_dimension(sizes.get("T1") or sizes.get("T2"), right + pane.row_spacing)
    # E stands a row farther out, clear of a long label of W1.
    pane.draw_dimension(sizes.get("E"), right + 2 * pane.row_spacing, before=True)
    pane.draw_dimension(sizes["W1"], -1.3 * pane.row_spacing)
    pane.draw_dimension(sizes.get("W2"), -2.3 * pane.row_spacing)
    pane.draw_datum((pane.view.project(sizes["W1"].start)[0], -0.5 * pane.row_spacing))
    if block:
        side, bottom = pane.view.project(sizes["W2"].start)
        pane.draw_datum((side, (bottom + top) / 2))
    if block and rail:
        pane.draw_dimension(sizes["H"], left - 2 * pane.row_spacing)


def _draw_block_from_the_end(
    pane: Pane, block: BlockShape, y: float, facing: Facing | None
) -> None:
    for profile in dict.fromkeys(prism.profile for prism in (block.body, *block.ends[-1:])):
        pane.draw_shape("OUTLINE", pane.view.project_profile(profile, y))
    if block.fitting and facing:
        pane.draw_shape("OUTLINE", pane.view.project_body(block.fitting.point_toward(facing), 0, y))
    elif block.front_port:
        pane.draw_shape("OUTLINE", Circle((-y, block.front_port[0]), block.front_port[1] / 2))
    for hole in {hole.y: hole for hole in block.body.holes}.values():
        section = pane.view.project_hole(hole, block.body.profile)
        pane.draw_shape("HIDDEN", [(across - y, z) for across, z in section])
        lowest = min(z for _, z in section)
        pane.draw_centre_line((0, hole.y + y, lowest), (0, hole.y + y, hole.bores[-1].top))
