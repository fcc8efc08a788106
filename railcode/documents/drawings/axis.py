"""Draws an axis in plan, from the side and from its end, with its loads and gravity."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

from railcode.documents.drawings.canvas import (
    Box,
    Drawing,
    Label,
    Overflow,
    Point,
    add_label_if_clear,
    choose_scale,
    estimate_text_width,
    format_scale,
)
from railcode.geometry.shapes import Point3, X, Y, Z
from railcode.messages import Message, Text, current_locale, msg
from railcode.messages.quantities import Travel
from railcode.sizing.axis import Axis
from railcode.sizing.models import Life

_HEIGHT = 60
_TOP, _BOTTOM = 6.5, 39  # the edges of the area in which the axis is drawn
_KEY = 54  # the middle of the strip below it, which holds the directions and the datum
# Where a load's tag may go, relative to its mark, in order of preference.
_LABEL_SPOTS = ((1.6, -1.4), (1.6, 3.3), (-1.6, -1.4), (-1.6, 3.3), (1.6, -4.2), (-1.6, 6.1))


class BlockSize(NamedTuple):
    """A block's size in mm. A size that is None is drawn in a usual proportion to the others."""

    length: float | None = None
    width: float | None = None
    height: float | None = None
    ball_depth: float | None = None


class LoadMark(NamedTuple):
    """A mass, a force or a named point to mark on the drawings, with a tag such as M1."""

    tag: str
    place: Point3
    force: Point3 | None = None


class AxisScene(NamedTuple):
    """What the drawings of an axis show: its blocks, loads and drive, in the loads' coordinates.

    It comes from a finished life calculation, or from an axis that is still being typed. `limiting`
    is the number of the block with the shortest life.
    """

    axis: Axis
    blocks: list[tuple[float, float]]
    size: BlockSize
    marks: list[LoadMark]
    limiting: int | None = None

    @classmethod
    def from_life(cls, life: Life) -> Self:
        """Build the scene of a finished life calculation."""
        guide = life.guide
        size = BlockSize(guide.length_mm, guide.width_mm, guide.height_mm, guide.ball_depth_mm)
        blocks = [(block.x_mm, block.y_mm) for block in life.blocks]
        return cls(life.axis, blocks, size, _list_load_marks(life.axis), life.limiting_block)

    @property
    def length(self) -> float:
        """The length at which a block is drawn."""
        (first_x, _), (last_x, last_y) = self.blocks[0], self.blocks[-1]
        return self.size.length or max((last_x - first_x) / 2, last_y, 100) / 4

    @property
    def width(self) -> float:
        """The width at which a block is drawn."""
        return self.size.width or self.length * 0.7

    @property
    def ball_depth(self) -> float:
        """The distance from a block's top down to its ball rows."""
        known = self.size.ball_depth
        return (self.size.height or self.width / 2) * 0.6 if known is None else known

    @property
    def height(self) -> float:
        """The height at which a block on its rail is drawn."""
        return self.size.height or max(self.width / 2, self.ball_depth / 0.6)

    @property
    def top(self) -> float:
        """The z of the blocks' tops."""
        return 0 if self.axis.heights_from == "block-top" else self.ball_depth

    @property
    def drive(self) -> tuple[float, float]:
        """The (y, z) of the line along which the screw or belt pushes."""
        return self.axis.drive_at_mm or (0, self.top - self.ball_depth)


def _list_load_marks(axis: Axis) -> list[LoadMark]:
    return [
        *(LoadMark(f"M{i}", mass.at_mm) for i, mass in enumerate(axis.mass, start=1)),
        *(LoadMark(f"F{i}", force.at_mm, force.n) for i, force in enumerate(axis.force, start=1)),
        *(LoadMark(f"P{i}", point.at_mm) for i, point in enumerate(axis.point, start=1)),
    ]


class _AxisView(NamedTuple):
    """One view of the axis: its drawing, and how points in space are placed on it."""

    drawing: Drawing
    across: int  # the coordinates that run to the right and upward
    up: int
    origin: Point
    scale: float

    def project(self, place: Point3) -> Point:
        """Return where a point in space lies on the paper."""
        x, y = self.origin
        return x + place[self.across] * self.scale, y - place[self.up] * self.scale

    def draw_box(self, pen: str, low: Point3, high: Point3) -> None:
        """Draw a box in space, given by two opposite corners, as a rectangle."""
        self.drawing.rectangle(pen, *self.project(low), *self.project(high))


def draw_axis_views(scene: AxisScene) -> list[Drawing]:
    """Draw the plan, the side view and the end view of an axis, in that order."""
    is_from_top = scene.axis.heights_from == "block-top"
    datum = msg("z = 0 at the block's top") if is_from_top else msg("z = 0 at the ball rows")
    size_notes = [] if scene.size.length else [msg("the blocks' size is not given")]
    plan = _start_view(scene, (X, Y), 67, 14, msg("Plan"), size_notes)
    side = _start_view(scene, (X, Z), 63, 5, msg("Side view"), [datum])
    end = _start_view(scene, (Y, Z), 49, 5, msg("End view"), [])
    _number_blocks(plan, scene)
    _dimension_layout(plan, scene)
    _draw_datum_key(side.drawing, is_from_top=is_from_top)
    for view in (plan, side, end):
        _draw_directions(view, scene)
        _mark_loads(view, scene)
        _mark_drive(view, scene)
    return [plan.drawing, side.drawing, end.drawing]


def _find_extent(scene: AxisScene) -> tuple[Point3, Point3]:
    """Return the lowest and the highest corner of a box around the rails and blocks."""
    (first_x, first_y), (last_x, last_y) = scene.blocks[0], scene.blocks[-1]
    low = (first_x - scene.length, first_y - scene.width / 2, scene.top - scene.height)
    return low, (last_x + scene.length, last_y + scene.width / 2, scene.top)


def _start_view(
    scene: AxisScene,
    seen: tuple[int, int],
    width: float,
    left: float,
    title: Text,
    notes: list[Message],
) -> _AxisView:
    """Start a view at the largest scale that fits, and draw the rails and blocks in it.

    `seen` are the axes that point right and up. `width` and the margin `left` are in mm of paper.
    """
    low, high = _find_extent(scene)
    places = [low, high, (low[X], *scene.drive), *(place for _, place, _ in scene.marks)]
    xs, ys = ([place[coordinate] for place in places] for coordinate in seen)
    right = width - 5.5
    fits = (right - left) / (max(xs) - min(xs)), (_BOTTOM - _TOP) / (max(ys) - min(ys))
    scale = choose_scale(min(fits))
    origin = (
        (left + right - (max(xs) + min(xs)) * scale) / 2,
        (_TOP + _BOTTOM + (max(ys) + min(ys)) * scale) / 2,
    )
    view = _AxisView(
        Drawing(width, _HEIGHT, title, format_scale(scale), notes), *seen, origin, scale
    )
    _draw_guide(view, scene)
    return view


def _draw_guide(view: _AxisView, scene: AxisScene) -> None:
    """Draw the rails and blocks and, in a view that shows heights, the line z = 0."""
    (low, high), length, width = _find_extent(scene), scene.length, scene.width
    base, top = low[Z], high[Z]

    def draw_rails() -> None:
        for y in sorted({y for _, y in scene.blocks}):
            rail_top = base + scene.height * 0.6
            view.draw_box("rail", (low[X], y - width / 6, base), (high[X], y + width / 6, rail_top))

    if view.across == X:
        draw_rails()
    underside = base + scene.height * 0.18
    for number, (x, y) in enumerate(scene.blocks, start=1):
        pen = "limiting" if number == scene.limiting and view.up == Y else "block"
        view.draw_box(
            pen, (x - length / 2, y - width / 2, underside), (x + length / 2, y + width / 2, top)
        )
    if view.across == Y:
        draw_rails()
    if view.up == Z:
        level = view.project((0, 0, 0))[1]
        view.drawing.line("hidden", (1, level), (view.drawing.width - 1, level))


def _number_blocks(plan: _AxisView, scene: AxisScene) -> None:
    """Write each block's number on it, or above it if it is too small."""
    width, length = scene.width * plan.scale, scene.length * plan.scale
    for number, place in enumerate(scene.blocks, start=1):
        x, y = plan.project((*place, 0))
        is_roomy = width > 3 and length > estimate_text_width(str(number))
        baseline = y + 0.95 if is_roomy else y - width / 2 - 0.9
        add_label_if_clear(plan.drawing, Label(x, baseline, str(number)))


def _dimension_layout(plan: _AxisView, scene: AxisScene) -> None:
    """Add the block spacing and the rail spacing to the plan."""
    (x, y), (last_x, last_y) = (plan.project((*scene.blocks[i], 0)) for i in (0, -1))
    low = _find_extent(scene)[0]
    if text := _describe_spacing([x for x, _ in scene.blocks]):
        overflow: Overflow = "after" if x < plan.drawing.width / 2 else "before"
        below = min(plan.project(low)[1] + 7, _BOTTOM + 7)
        plan.drawing.dimension(text, (x, y + 1), (last_x, y + 1), below, overflow=overflow)
    if text := _describe_spacing([y for _, y in scene.blocks]):
        overflow = "after" if y < (_TOP + _BOTTOM) / 2 else "before"
        beside = plan.project(low)[0] - 5
        plan.drawing.dimension(
            text, (x - 2, y), (x - 2, last_y), beside, vertical=True, overflow=overflow
        )


def _describe_spacing(coordinates: list[float]) -> str:
    """Return a label such as `3 × 200` for evenly spaced positions, or else their whole span."""
    places = sorted(set(coordinates))
    gaps = [after - before for before, after in pairwise(places)]
    if len(gaps) > 1 and math.isclose(min(gaps), max(gaps)):
        return f"{len(gaps)} × {_format_spacing(gaps[0])}"
    return str(_format_spacing(sum(gaps))) if gaps else ""


def _format_spacing(millimetres: float) -> Message:
    """Format a distance for a drawing, where millimetres need no unit but inches do."""
    spacing = Travel(millimetres, places=1)
    return spacing if current_locale().units == "inch" else spacing.bare()


def _draw_directions(view: _AxisView, scene: AxisScene) -> None:
    """Draw the view's two coordinate axes and the direction of gravity.

    Gravity is an arrow, or a cross or a dot if it points away from the viewer or toward them.
    """
    drawing, corner = view.drawing, (3, _KEY + 4)
    for coordinate, tip, (dx, dy) in (
        (view.across, (10, _KEY + 4), (0.8, 0.8)),
        (view.up, (3, _KEY - 3), (1, 1)),
    ):
        drawing.line("dimension", corner, tip)
        drawing.arrowhead(tip, corner)
        drawing.labels.append(Label(tip[0] + dx, tip[1] + dy, "xyz"[coordinate], "start"))
    gravity, x = scene.axis.down, drawing.width - 11
    dx, dy = gravity[view.across], -gravity[view.up]
    if (seen := math.hypot(dx, dy)) > 0.05:
        tail, neck, head = ((x + at * dx / seen, _KEY + at * dy / seen) for at in (-4, 2, 4))
        drawing.line("curve", tail, neck)
        drawing.arrowhead(head, tail, size=3.2)
    else:
        drawing.circle("hole", x, _KEY, 1.6)
        # The plan looks along −z, the side view along +y and the end view along −x.
        if gravity[Y] - gravity[Z] - gravity[X] > 0:
            drawing.line("thin", (x - 1.1, _KEY - 1.1), (x + 1.1, _KEY + 1.1))
            drawing.line("thin", (x - 1.1, _KEY + 1.1), (x + 1.1, _KEY - 1.1))
        else:
            drawing.circle("dimension", x, _KEY, 0.4)
    is_level = abs(dx) > 2 * abs(dy) and seen > 0.05
    at = (x, _KEY - 2.5) if is_level else (x + 3 + 2 * abs(dx), _KEY + 0.6)
    drawing.labels.append(Label(*at, "g"))


def _draw_datum_key(drawing: Drawing, *, is_from_top: bool) -> None:
    """Sketch a block's cross-section that shows whether z = 0 is its top or its ball rows.

    It is not to scale, because in the view itself the two levels nearly meet.
    """
    x, top, balls = 26, _KEY - 4, _KEY + 1
    drawing.rectangle("block", x - 6.5, top, x + 6.5, _KEY + 3)
    drawing.rectangle("rail", x - 2.2, _KEY - 1.2, x + 2.2, _KEY + 4.5)
    for side in (-2.6, 2.6):
        for rise in (-0.9, 0.9):
            drawing.circle("hole", x + side, balls + rise, 0.75)
    level = top if is_from_top else balls
    drawing.line("joint", (x - 8, level), (x + 9, level))
    drawing.labels.append(Label(x + 9.8, level + 0.9, "z = 0", "start", pen="joint"))


def _mark_drive(view: _AxisView, scene: AxisScene) -> None:
    """Draw the line along which the drive pushes, and label it if there is room."""
    low, high = _find_extent(scene)
    start, end = view.project((low[X], *scene.drive)), view.project((high[X], *scene.drive))
    if view.across == X:
        view.drawing.line("centre", (start[0] - 2, start[1]), (end[0] + 2, end[1]))
    else:
        view.drawing.circle("thin", *start, 1.2)
    # Translators: labels the line along which the screw or belt pushes.
    text = str(msg("drive"))
    if view.up == Z:
        base = view.project(low)[1]
        is_in_guide = view.project(high)[1] - 4 < end[1] < base
        baseline = base + 3.2 if is_in_guide else end[1] + 4.4
        add_label_if_clear(view.drawing, Label((start[0] + end[0]) / 2, baseline, text))
    elif all(abs(y - scene.drive[0]) > scene.width / 2 for _, y in scene.blocks):
        add_label_if_clear(view.drawing, Label(end[0] + 2, end[1] - 0.8, text, "end"))


def _mark_loads(view: _AxisView, scene: AxisScene) -> None:
    """Mark each mass, force and point with its tag. Those at the same spot share a mark.

    A tag that finds no room is left out; the table of loads still gives its position.
    """
    drawing = view.drawing
    parts = [shape.box for shape in drawing.shapes if shape.is_closed]
    spots: dict[Point, list[str]] = {}
    arrow_points: list[Point] = []
    for tag, place, force in scene.marks:
        point = view.project(place)
        if view.up == Z:
            drawing.line("grid", point, (point[0], view.project((0, 0, 0))[1]))
        if force and (size := math.hypot(force[view.across], force[view.up])):
            tip = point[0] + 5 * force[view.across] / size, point[1] - 5 * force[view.up] / size
            drawing.line("load", point, tip)
            drawing.arrowhead(tip, point, "load")
            arrow_points += [tip, ((point[0] + tip[0]) / 2, (point[1] + tip[1]) / 2)]
        spot = next((other for other in spots if math.dist(other, point) < 1), point)
        spots.setdefault(spot, []).append(tag)
    taken = [*parts, *(Box(x - 0.7, y - 0.7, x + 0.7, y + 0.7) for x, y in (*spots, *arrow_points))]
    for (x, y), tags in spots.items():
        is_point = all(tag.startswith("P") for tag in tags)
        drawing.circle("hole" if is_point else "load", x, y, 0.7)
        text = ", ".join(tags[:3]) + (" …" if len(tags) > 3 else "")
        pen = "text" if is_point else "load"
        labels = [
            Label(x + dx, y + dy, text, "start" if dx > 0 else "end", pen=pen)
            for dx, dy in _LABEL_SPOTS
        ]
        for label in sorted(labels, key=lambda each: sum(map(each.box.overlaps, taken))):
            if add_label_if_clear(drawing, label):
                break
