"""Draws an axis in three views, with its loads. Each view is turned so that gravity points down."""

import math
from itertools import pairwise
from typing import NamedTuple, Self

from railcode.documents.drawings.axis_view import (
    KEY_DROP,
    AxisView,
    Orientation,
    draw_datum_key,
    draw_directions,
    draw_wall,
)
from railcode.documents.drawings.canvas import (
    Anchor,
    Box,
    Drawing,
    Label,
    Overflow,
    Point,
    choose_scale,
    estimate_text_width,
    format_scale,
)
from railcode.geometry.shapes import Point3, X, Y, Z
from railcode.messages import Message, current_locale, msg
from railcode.messages.quantities import Travel
from railcode.sizing.axis import Axis
from railcode.sizing.models import Life

_TOP, _BOTTOM = 6.5, 39  # the edges of the area in which the axis is drawn
_UPRIGHT_BOTTOM = 53  # an upright axis needs a higher area
_ARROW_MM = 5
# Where a load's tag may go, relative to its mark, in order of preference.
_LABEL_SPOTS = tuple(
    (side * dx, dy)
    for dx, rows in ((1.6, (-1.4, 3.3, 0.9)), (1.6, (-4.2, 6.1)), (6.5, (0.9, -1.4, 3.3)))
    for side in (1, -1)
    for dy in rows
)
_NEAR_SPOTS = 6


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


def draw_axis_views(scene: AxisScene) -> list[Drawing]:
    """Draw an axis as seen from its table, from its side and from its end, in that order."""
    is_from_top = scene.axis.heights_from == "block-top"
    datum = msg("z = 0 at the block's top") if is_from_top else msg("z = 0 at the ball rows")
    size_notes = [] if scene.size.length else [msg("the blocks' size is not given")]
    face = _start_view(scene, Orientation(X, Y), 67, 14, msg("Front view"), size_notes)
    side = _start_view(scene, Orientation(X, Z), 63, 5, msg("Side view"), [datum])
    end = _start_view(scene, Orientation(Y, Z), 49, 5, msg("End view"), [])
    views = (face, side, end)
    for view in views:
        _draw_drive(view, scene)
    spots = [_draw_loads(view, scene) for view in views]
    _dimension_layout(face, scene)
    _number_blocks(face, scene)
    draw_datum_key(side, is_from_top=is_from_top)
    for view, tags in zip(views, spots, strict=True):
        draw_directions(view, scene.axis.down)
        _label_loads(view, tags)
        _label_drive(view, scene)
    return [view.drawing for view in views]


def _find_extent(scene: AxisScene) -> tuple[Point3, Point3]:
    """Return the lowest and the highest corner of a box around the rails and blocks."""
    (first_x, first_y), (last_x, last_y) = scene.blocks[0], scene.blocks[-1]
    low = (first_x - scene.length, first_y - scene.width / 2, scene.top - scene.height)
    return low, (last_x + scene.length, last_y + scene.width / 2, scene.top)


def _start_view(
    scene: AxisScene,
    seen: Orientation,
    width: float,
    left: float,
    title: Message,
    notes: list[Message],
) -> AxisView:
    """Start a view at the largest scale that fits, and draw the rails and blocks in it.

    `width` and the margin `left` are in mm of paper. `title` is for a view that looks sideways.
    """
    down = scene.axis.down
    seen = seen.turn_upright(down)
    if abs(depth := seen.measure_depth(down)) > math.sqrt(0.5):
        title = msg("Plan") if depth > 0 else msg("View from below")
    low, high = _find_extent(scene)
    places = [low, high, (low[X], *scene.drive), *(place for _, place, _ in scene.marks)]
    xs, ys = zip(*map(seen.flatten, places), strict=True)
    right = width - 5.5
    bottom = _UPRIGHT_BOTTOM if abs(down[X]) > math.sqrt(0.5) else _BOTTOM
    fits = (right - left) / (max(xs) - min(xs)), (bottom - _TOP) / (max(ys) - min(ys))
    scale = choose_scale(min(fits))
    origin = (
        (left + right - (max(xs) + min(xs)) * scale) / 2,
        (_TOP + bottom - (max(ys) + min(ys)) * scale) / 2,
    )
    drawing = Drawing(width, bottom + KEY_DROP + 6, title, format_scale(scale), notes)
    view = AxisView(drawing, seen, origin, scale, bottom, [])
    _draw_guide(view, scene)
    return view


def _draw_guide(view: AxisView, scene: AxisScene) -> None:
    """Draw the rails and blocks and, in a view that shows heights, the line z = 0."""
    (low, high), length, width = _find_extent(scene), scene.length, scene.width
    base, top = low[Z], high[Z]

    def draw_rails() -> None:
        for y in sorted({y for _, y in scene.blocks}):
            rail_top = base + scene.height * 0.6
            view.draw_box("rail", (low[X], y - width / 6, base), (high[X], y + width / 6, rail_top))

    if view.seen.across == X:
        draw_rails()
    underside = base + scene.height * 0.18
    for number, (x, y) in enumerate(scene.blocks, start=1):
        pen = "limiting" if number == scene.limiting and view.seen.up == Y else "block"
        view.draw_box(
            pen, (x - length / 2, y - width / 2, underside), (x + length / 2, y + width / 2, top)
        )
    if view.seen.across == Y:
        draw_rails()
    if view.seen.up == Z:
        x, y = view.project((0, 0, 0))
        if view.seen.turns % 2:
            view.drawing.line("hidden", (x, _TOP - 4), (x, view.bottom + 4))
        else:
            view.drawing.line("hidden", (1, y), (view.drawing.width - 1, y))
        if view.seen.turns:
            draw_wall(view, low, (high[X], high[Y], base))


def _number_blocks(face: AxisView, scene: AxisScene) -> None:
    """Write each block's number on it, or beside it if it is too small or a load is in the way."""
    size = face.seen.flatten((scene.length * face.scale, scene.width * face.scale, 0))
    width, height = map(abs, size)
    for number, place in enumerate(scene.blocks, start=1):
        (x, y), text = face.project((*place, 0)), str(number)
        inside = (
            [Label(x, y + 0.95, text)] if height > 3 and width > estimate_text_width(text) else []
        )
        beside = [Label(x, y - height / 2 - 0.9, text), Label(x, y + height / 2 + 2.8, text)]
        if face.seen.turns % 2:  # the rail runs above and below the block
            gap = width / 2 + 0.6
            beside = [
                Label(x + gap, y + 0.95, text, "start"),
                Label(x - gap, y + 0.95, text, "end"),
            ]
        face.add_label([*inside, *beside])


def _dimension_layout(face: AxisView, scene: AxisScene) -> None:
    """Add the block spacing and the rail spacing, below and to the left of all that is drawn."""
    spacings = [_describe_spacing(list(places)) for places in zip(*scene.blocks, strict=True)]
    level, upright = reversed(spacings) if face.seen.turns % 2 else spacings
    xs, ys = zip(*(face.project((*place, 0)) for place in scene.blocks), strict=True)
    x, last_x, y, last_y = min(xs), max(xs), max(ys), min(ys)
    drawn = face.drawing.bounds
    if level:
        overflow: Overflow = "after" if x < face.drawing.width / 2 else "before"
        below = min(drawn.bottom + 6, face.bottom + 8.7)
        face.drawing.dimension(level, (x, y + 1), (last_x, y + 1), below, overflow=overflow)
    if upright:
        overflow = "after" if y < (_TOP + face.bottom) / 2 else "before"
        face.drawing.dimension(
            upright, (x - 2, y), (x - 2, last_y), drawn.left - 3, vertical=True, overflow=overflow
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


def _find_drive_ends(view: AxisView, scene: AxisScene) -> tuple[Point, Point]:
    """Return the ends of the line along which the drive pushes. In the end view they coincide."""
    low, high = _find_extent(scene)
    overhang = 2 / view.scale
    return (
        view.project((low[X] - overhang, *scene.drive)),
        view.project((high[X] + overhang, *scene.drive)),
    )


def _draw_drive(view: AxisView, scene: AxisScene) -> None:
    """Draw the line along which the drive pushes."""
    start, end = _find_drive_ends(view, scene)
    if view.seen.across == X:
        view.drawing.line("centre", start, end)
    else:
        view.drawing.circle("thin", *start, 1.2)


def _label_drive(view: AxisView, scene: AxisScene) -> None:
    """Label the drive's line, if there is room beside it."""
    start, end = _find_drive_ends(view, scene)
    x, y = (start[0] + end[0]) / 2, (start[1] + end[1]) / 2
    # Translators: labels the line along which the screw or belt pushes.
    text = str(msg("drive"))
    if view.seen.up == Y:
        if all(abs(rail - scene.drive[0]) > scene.width / 2 for _, rail in scene.blocks):
            right, top = max(start[0], end[0]), min(start[1], end[1])
            view.add_label(
                [Label(right, top - 0.8, text, "middle" if view.seen.turns % 2 else "end")]
            )
        return
    # Put it behind the rails, clear of the guide and of any wall, or else just behind the drive.
    behind_x, behind_y = view.seen.flatten((0, 0, -1))
    depth = (scene.drive[1] - _find_extent(scene)[0][Z]) * view.scale
    is_in_guide = -2 < depth < scene.height * view.scale + 4
    gap = depth + (2.4 if view.seen.turns else 1.2) if is_in_guide else 2.4
    if behind_x:
        anchor: Anchor = "start" if behind_x > 0 else "end"
        view.add_label([Label(x + behind_x * gap, y + 0.9, text, anchor)])
    else:
        view.add_label([Label(x, y + behind_y * (gap + 1) + 1, text)])


def _draw_loads(view: AxisView, scene: AxisScene) -> dict[Point, list[str]]:
    """Mark each mass, force and point, and return the tags that belong at each mark."""
    drawing = view.drawing
    spots: dict[Point, list[str]] = {}
    for tag, place, force in scene.marks:
        x, y = point = view.project(place)
        if view.seen.up == Z:
            drawing.line("grid", point, view.project((place[X], place[Y], 0)))
        dx, dy = view.seen.flatten(force or (0, 0, 0))
        shaft = [point]
        if size := math.hypot(dx, dy):
            shaft = [(x + at * dx / size, y + at * dy / size) for at in range(_ARROW_MM + 1)]
            drawing.line("load", point, shaft[-1])
            drawing.arrowhead(shaft[-1], point, "load")
        view.arrows.extend(Box(x - 0.7, y - 0.7, x + 0.7, y + 0.7) for x, y in shaft)
        spot = next((other for other in spots if math.dist(other, point) < 1), point)
        spots.setdefault(spot, []).append(tag)
    for spot, tags in spots.items():
        drawing.circle("hole" if _are_points(tags) else "load", *spot, 0.7)
    return spots


def _are_points(tags: list[str]) -> bool:
    return all(tag.startswith("P") for tag in tags)


def _label_loads(view: AxisView, spots: dict[Point, list[str]]) -> None:
    """Write the tags beside their marks, where they cover the least of the guide and the drive.

    A tag that finds no room is left out; the table of loads still gives its position.
    """
    parts = [shape.box for shape in view.drawing.shapes if shape.is_closed or shape.pen == "centre"]
    for (x, y), tags in spots.items():
        text = ", ".join(tags[:3]) + (" …" if len(tags) > 3 else "")
        pen = "text" if _are_points(tags) else "load"
        labels = [
            Label(x + dx, y + dy, text, "start" if dx > 0 else "end", pen=pen)
            for dx, dy in _LABEL_SPOTS
        ]
        # Further off, a tag could be taken for another mark's, so that is the last resort.
        near = sorted(labels[:_NEAR_SPOTS], key=lambda each: any(map(each.box.overlaps, parts)))
        view.add_label([*near, *labels[_NEAR_SPOTS:]])
