"""Draws a rail: from above with its holes, blocks and joints, and in section through a hole.

A rail that is too long to read at one scale is shortened with breaks.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from itertools import pairwise

from railcode.documents.drawings.canvas import (
    Drawing,
    Label,
    Point,
    choose_scale,
    estimate_text_width,
    format_scale,
)
from railcode.documents.drawings.viewport import (
    ROW_MM,
    Viewport,
    draw_datum,
    draw_datum_legend,
    measure_overflow,
)
from railcode.geometry.block import BlockShape
from railcode.geometry.drilling import describe_hole
from railcode.geometry.layout import spread_blocks
from railcode.geometry.projection import FROM_ABOVE, FROM_THE_END, Circle
from railcode.geometry.rail import RailShape
from railcode.geometry.shapes import Hole, Point2, ShapeDimension, X
from railcode.messages import Message, Text, msg, msg_in, plural
from railcode.messages.quantities import Length

Interval = tuple[float, float]

_BREAK_MM = 3.0
_TALLEST_MM = 18
_MIN_PITCH_MM = 8  # on paper; a rail that would be drawn smaller is drawn with breaks
_MIN_SCALE = 1 / 10
_BLOCKS_AND_JOINTS = ((4, 2), (2, 2), (1, 2), (1, 1))  # how many to show, tried in turn

_MARGIN_MM = 4

_MAX_SECTION_WIDTH, _MAX_SECTION_HEIGHT = 26, 24  # on paper
_LINE_MM = 3.3


@dataclass(frozen=True)
class _RailExcerpt:
    """The parts of a rail that its drawing shows, and the scale at which it shows them.

    `intervals` are the parts, in mm from the rail's first end. A break is drawn between them.
    """

    intervals: list[Interval]
    scale: float
    blocks: list[float]  # the centres of those shown
    joints: list[float]

    @property
    def width(self) -> float:
        """The width of the drawn rail in mm of paper, with its breaks."""
        shown = sum(end - start for start, end in self.intervals) * self.scale
        return shown + _BREAK_MM * (len(self.intervals) - 1)

    def to_paper(self, at: float) -> float:
        """Convert a distance from the rail's first end to a distance on the paper."""
        x = 0.0
        for start, end in self.intervals:
            if at <= end:
                return x + (at - start) * self.scale
            x += (end - start) * self.scale + _BREAK_MM
        return x - _BREAK_MM

    def shows(self, at: float, margin: float) -> bool:
        """Return whether the position `at` is drawn, with `margin` to spare on both sides."""
        return any(start + margin <= at <= end - margin for start, end in self.intervals)


def _choose_excerpt(
    rail: RailShape, block: BlockShape | None, count: int, room: float
) -> _RailExcerpt:
    """Choose what to show of a rail with `count` blocks, in `room` mm of paper.

    That is the whole rail if it stays readable. Otherwise it is the ends, the first blocks, and the
    first and last joint.
    """
    pitch = rail.pitch
    largest = _TALLEST_MM / (block.width if block else rail.dimensions["W1"].value * 1.3)
    scale = choose_scale(min(room / rail.length, largest))
    if scale >= _MIN_SCALE and (pitch * scale >= _MIN_PITCH_MM or scale == choose_scale(largest)):
        blocks = spread_blocks(block, count, rail.length) if block else []
        return _RailExcerpt([(0, rail.length)], scale, blocks, rail.joints)

    clear_of_pitch = rail.dimensions["G1"].value + 1.4 * pitch
    centres = spread_blocks(block, count, rail.length, start=clear_of_pitch) if block else []
    for most_blocks, most_joints in _BLOCKS_AND_JOINTS:
        blocks = centres[:most_blocks]
        joints = sorted({*rail.joints[:1], *rail.joints[-1:]})[:most_joints]
        half = block.length / 2 if block else 0
        intervals = _list_needed_intervals(rail, [(x - half, x + half) for x in blocks], joints)
        spare = room - _BREAK_MM * (len(intervals) - 1)
        shown = sum(end - start for start, end in intervals)
        scale = choose_scale(min(spare / shown, largest))
        if scale >= _MIN_SCALE and pitch * scale >= _MIN_PITCH_MM / 2:
            break
    return _RailExcerpt(
        _extend_last_interval(intervals, spare / scale - shown, pitch), scale, blocks, joints
    )


def _list_needed_intervals(
    rail: RailShape, blocks: list[Interval], joints: list[float]
) -> list[Interval]:
    """List the parts of the rail around its ends, its end holes, and these blocks and joints.

    Parts that nearly touch are merged.
    """
    pitch, length = rail.pitch, rail.length
    first, last = rail.pieces[0].holes[0].x, rail.pieces[-1].holes[-1].x
    wanted = [
        *((0, pitch / 2), (first - pitch / 2, first + 1.5 * pitch)),
        *((start - pitch / 2, end + pitch / 2) for start, end in blocks),
        *((joint - pitch, joint + pitch) for joint in joints),
        *((last - pitch / 2, last + pitch / 2), (length - pitch / 2, length)),
    ]
    merged: list[Interval] = []
    for start, end in sorted((max(start, 0), min(end, length)) for start, end in wanted):
        if merged and start - merged[-1][1] < pitch / 2:
            merged[-1] = (merged[-1][0], max(end, merged[-1][1]))
        else:
            merged.append((start, end))
    return merged


def _extend_last_interval(intervals: list[Interval], spare: float, pitch: float) -> list[Interval]:
    """Show up to `spare` mm more of the rail's far end, in whole pitches so that no hole is cut."""
    if len(intervals) == 1:
        return intervals
    *others, before, (start, end) = intervals
    start -= spare // pitch * pitch
    if start - pitch / 2 < before[1]:
        return [*others, (before[0], end)]
    return [*others, before, (start, end)]


@dataclass(frozen=True)
class _ShortenedViewport(Viewport):
    """A viewport that shows only the excerpt's parts of the rail, with breaks between them."""

    excerpt: _RailExcerpt

    def to_paper(self, point: Point2) -> Point:
        x, y = self.origin
        return x + self.excerpt.to_paper(point[0]), y - point[1] * self.scale


def draw_rail_plan(rail: RailShape, block: BlockShape | None, count: int, width: float) -> Drawing:
    """Draw a rail from above with `count` blocks, in a frame that is `width` mm wide."""
    excerpt = _choose_excerpt(rail, block, count, width - 2 * _MARGIN_MM)
    half = (block.width if block else rail.dimensions["W1"].value) * excerpt.scale / 2
    middle = (3 if excerpt.joints else 2) * ROW_MM + 3 + half
    scale: Text = format_scale(excerpt.scale)
    if len(excerpt.intervals) > 1:
        # Translators: a stretch of the rail is left out of its drawing.
        scale = msg("{scale}, shortened", scale=scale)
    notes = list(_list_caption_notes(rail, count, excerpt))
    drawing = Drawing(width, middle + half + 2 * ROW_MM + 2, msg("Rail from above"), scale, notes)
    origin = ((width - excerpt.width) / 2, middle)
    viewport = _ShortenedViewport(drawing, FROM_ABOVE, excerpt.scale, origin, excerpt)

    _draw_rail(viewport, rail)
    holes = [hole for hole in rail.holes if excerpt.shows(hole.x, hole.diameter / 2)]
    is_blind = holes[0].bores[-1].top < rail.dimensions["H1"].value if holes else False
    _draw_holes(viewport, holes, "hidden" if is_blind else "hole")
    if block:
        ends = block.ends[-1]._replace(start=-block.length / 2)
        for pen, prism in (("plate", ends), ("block", block.body)):
            for x in excerpt.blocks:
                viewport.draw_shape(pen, viewport.view.project_body(prism, x))
        covered = [h for h in holes if any(abs(h.x - x) < block.length / 2 for x in excerpt.blocks)]
        _draw_holes(viewport, covered, "hidden")
    viewport.draw_centre_line((0, 0, 0), (rail.length, 0, 0))
    _dimension_rail(viewport, rail, half)
    _mark_joints(viewport, rail, half)
    return drawing


def _list_caption_notes(rail: RailShape, blocks: int, excerpt: _RailExcerpt) -> Iterator[Message]:
    """Yield the caption's notes: which blocks or joints are left out, and if holes are hidden."""
    if len(excerpt.blocks) < blocks:
        yield plural(
            "{shown} of {count} block shown",
            "{shown} of {count} blocks shown",
            count=blocks,
            shown=len(excerpt.blocks),
        )
    if len(excerpt.joints) < len(rail.joints):
        yield plural(
            "{shown} of {count} joint shown",
            "{shown} of {count} joints shown",
            count=len(rail.joints),
            shown=len(excerpt.joints),
        )
    if rail.is_bolted_from_below:
        yield msg("holes tapped from below")


def _draw_rail(viewport: _ShortenedViewport, rail: RailShape) -> None:
    """Draw each shown part of the rail, with a zigzag edge at each break."""
    half = rail.dimensions["W1"].value * viewport.scale / 2

    def trace_edge(at: float) -> list[Point]:
        x, y = viewport.to_paper((at, 0))
        tear = 0.7 if 0 < at < rail.length else 0
        steps = ((0, -1), (tear, -0.35), (-tear, 0.35), (0, 1))
        return [(x + dx, y + dy * half) for dx, dy in steps]

    for start, end in viewport.excerpt.intervals:
        viewport.drawing.polygon("rail", [*trace_edge(start), *reversed(trace_edge(end))])


def _draw_holes(viewport: Viewport, holes: list[Hole], pen: str) -> None:
    for hole in holes:
        for bore in hole.bores[-1:] if pen == "hidden" else reversed(hole.bores):
            viewport.draw_shape(pen, Circle((hole.x, hole.y), bore.diameter / 2))


def _dimension_rail(viewport: _ShortenedViewport, rail: RailShape, half: float) -> None:
    """Add the pitch, the holes' span, the end distances and the length.

    `half` is half the width on paper of the block, or of the rail if it has no block.
    """
    sizes, (left, middle) = rail.dimensions, viewport.origin
    if "F" in sizes and not (viewport.excerpt.joints and _would_cross_joint(viewport, sizes["F"])):
        viewport.draw_dimension(sizes["F"], middle - half - ROW_MM + 1)
    if span := sizes.get("span"):
        pitch = rail.pitch
        text = f"{round(span.value / pitch)} × {Length(pitch):bare} = {Length(span.value):bare}"
        if estimate_text_width(text) + 2 < _measure_on_paper(viewport, span):
            rows = 3 if viewport.excerpt.joints else 2
            viewport.draw_dimension(span, middle - half - rows * ROW_MM + 1, text=text)
    row = middle + half + ROW_MM
    fits_outside = all(measure_overflow(sizes[end], viewport.scale) < left for end in ("G1", "G2"))
    viewport.draw_dimension(sizes["G1"], row, "before" if fits_outside else "after")
    viewport.draw_dimension(sizes["G2"], row, "after" if fits_outside else "before")
    viewport.draw_dimension(sizes["LR"], row + ROW_MM)


def _would_cross_joint(viewport: _ShortenedViewport, pitch: ShapeDimension) -> bool:
    """Return whether the pitch's label would cross the lines of the first joint.

    It can then be left out, because the label of the holes' span gives the pitch too.
    """
    reach = viewport.project(pitch.end)[0] + measure_overflow(pitch, viewport.scale)
    return reach > viewport.to_paper((viewport.excerpt.joints[0], 0))[0]


def _measure_on_paper(viewport: Viewport, dimension: ShapeDimension) -> float:
    """Return the horizontal distance on the paper between a dimension's two points."""
    return abs(viewport.project(dimension.end)[0] - viewport.project(dimension.start)[0])


def _mark_joints(viewport: _ShortenedViewport, rail: RailShape, half: float) -> None:
    """Mark each joint that is shown, and add the lengths of the pieces between them."""
    joints, middle = viewport.excerpt.joints, viewport.origin[1]
    edge = rail.dimensions["W1"].value / 2
    for joint in joints:
        x, y = viewport.to_paper((joint, -edge))
        viewport.drawing.line("joint", (x, y), (x, middle - half - 1.5))
        text = str(msg_in("of a rail", "joint"))
        viewport.drawing.labels.append(
            Label(x + 0.8, middle - half - 1.5, text, "start", pen="joint")
        )
    # The lines of the holes' span come up through the first and the last piece.
    margin = max(
        ROW_MM, *(_measure_on_paper(viewport, rail.dimensions[end]) + 0.5 for end in ("G1", "G2"))
    )
    for low, high in pairwise([0, *joints, rail.length]) if joints else ():
        pieces = 1 + sum(low < joint < high for joint in rail.joints)
        length = Length(high - low).bare()
        label = length if pieces == 1 else plural("{count} piece", "{count} pieces", pieces)
        between = ShapeDimension("", (low, edge, 0), (high, edge, 0), X)
        # A length that does not fit is left out, since the table lists the pieces too.
        if estimate_text_width(label) + 2 * margin < _measure_on_paper(viewport, between):
            viewport.draw_dimension(between, middle - half - 2 * ROW_MM + 1, text=label)


def draw_rail_section(rail: RailShape, width: float) -> Drawing:
    """Draw a rail cut through a bolt hole, in a frame that is `width` mm wide."""
    sizes = rail.dimensions
    height = sizes["H1"].value
    scale = choose_scale(min(_MAX_SECTION_WIDTH / sizes["W1"].value, _MAX_SECTION_HEIGHT / height))
    holes = list({hole.y: hole for hole in rail.pieces[0].holes}.values())
    top, ground = 0, height * scale
    drawing = Drawing(width, 0, msg("Section through a hole"), format_scale(scale))
    viewport = Viewport(drawing, FROM_THE_END, scale, (0, ground))

    viewport.draw_shape("rail", viewport.view.project_profile(rail.profile))
    for hole in holes:
        viewport.draw_shape("hole", viewport.view.project_hole(hole))
    for hole in holes:
        viewport.draw_centre_line((0, hole.y, 0), (0, hole.y, height))
    left = viewport.project(sizes["W1"].start)[0]
    viewport.draw_dimension(sizes["W1"], ground + ROW_MM + 1)
    viewport.draw_dimension(sizes["H1"], left - 5, "before")
    viewport.draw_dimension(sizes.get("W3"), top - ROW_MM + 1)
    lowest = top - 3 - (ROW_MM if "W3" in sizes else 0)
    for line, note in enumerate(reversed(describe_hole(holes[0], rail.pieces[0]))):
        drawing.labels.append(Label(left - 2, lowest - line * _LINE_MM, str(note), "start"))
    draw_datum(drawing, left, ground + 2.8)
    draw_datum_legend(drawing, 0, ground + ROW_MM + 5.5)
    return drawing
