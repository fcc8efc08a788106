"""Draws a small shaded 3D picture of the first blocks on their rail.

Faces are painted from back to front, so the nearer ones hide those behind them.
"""

import math
from collections.abc import Iterator
from typing import NamedTuple

from railcode.documents.drawings.canvas import Drawing, Point
from railcode.documents.drawings.viewport import PENS
from railcode.geometry.block import BlockShape
from railcode.geometry.layout import spread_blocks
from railcode.geometry.rail import RailShape
from railcode.geometry.shapes import Cylinder, Hole, Point2, Point3, Prism, Profile, X, Y, Z
from railcode.messages import Text, msg, plural

# The eye is above the rail's first end, on its −y side.
_TURN, _TILT = math.radians(42), math.radians(33)
_RIGHT = (math.cos(_TURN), -math.sin(_TURN), 0)
_UP = (math.sin(_TURN) * math.sin(_TILT), math.cos(_TURN) * math.sin(_TILT), math.cos(_TILT))
_TOWARD_THE_EYE = (-math.cos(_TURN) * math.cos(_TILT), math.sin(_TILT))  # y and z
_TOP, _SIDE, _END, _INSIDE = 0.01, 0.14, 0.28, 0.6  # the shade of each kind of face
_MAX_BLOCKS = 2
_CIRCLE_STEPS = 12


class _Face(NamedTuple):
    """A flat face in space, with its pen and how much darker than the pen it is filled."""

    pen: str
    corners: list[Point3]
    shade: float


def draw_shaded_view(
    block: BlockShape, rail: RailShape | None, count: int, frame: tuple[float, float]
) -> Drawing:
    """Draw a block alone, or the first of `count` blocks on a short piece of their rail.

    `frame` is the picture's width and height in mm.
    """
    notes: list[Text] = []
    if rail:
        pitch, first_hole = rail.pitch, rail.dimensions["G1"].value
        lead = min(first_hole, pitch) + pitch / 2
        centres = spread_blocks(block, count, rail.length, start=lead)[:_MAX_BLOCKS]
        end = min(centres[-1] + block.length / 2 + 1.5 * pitch, rail.length)
        start = max(centres[0] - block.length / 2 - lead, 0)
        holes = tuple(h for h in rail.holes if start + h.diameter < h.x < end - h.diameter)
        track = Prism("rail", rail.profile, start, end, "printed", holes)
        faces = list(_list_assembly_faces(block, centres, track))
        if len(centres) < count:
            shown = len(centres)
            notes.append(
                plural(
                    "{shown} of {count} block shown",
                    "{shown} of {count} blocks shown",
                    count=count,
                    shown=shown,
                )
            )
        elif end - start < rail.length:
            notes.append(msg("rail shortened"))
    else:
        faces = [*_list_block_faces(block, 0), *_list_fitting_faces(block, 0)]
    drawing = Drawing(*frame, msg("Shaded view"), notes=[msg("not to scale"), *notes])
    _paint(drawing, faces)
    return drawing


def _list_assembly_faces(block: BlockShape, centres: list[float], rail: Prism) -> Iterator[_Face]:
    """Yield the faces of the rail and its blocks, from back to front.

    The rail is painted again in front of each block, where it comes out of the channel.
    """
    yield from _list_rail_faces(rail, rail.end)
    for index, x in reversed(list(enumerate(centres))):
        yield from _list_block_faces(block, x)
        yield from _list_rail_faces(rail, x - block.length / 2)
        gap = x - centres[index - 1] - block.length if index else math.inf
        if gap >= block.measure_reach(X):
            yield from _list_fitting_faces(block, x)


def _list_rail_faces(rail: Prism, end: float) -> Iterator[_Face]:
    """Yield the visible faces of the rail, from its start up to x = `end`."""
    yield from _list_wall_faces("rail", rail.profile.edges, rail.start, end)
    yield _make_end_face("rail", rail.profile, rail.start)
    top = rail.extent.high[Z]
    for hole in rail.holes:
        if hole.bores[-1].top == top and hole.x + hole.diameter / 2 < end:
            yield _make_hole_face(hole, 0)


def _list_block_faces(block: BlockShape, x: float) -> Iterator[_Face]:
    """Yield the visible faces of a block centred on `x`, without its grease fitting."""
    prisms = block.prisms
    channel = max(y for y, _ in block.rail_profile.points) * 1.15
    for prism, nearer in reversed(list(zip(prisms, [None, *prisms], strict=False))):
        pen = PENS[prism.name]
        outside = [edge for edge in prism.profile.edges if abs(edge[0][0]) > channel]
        yield from _list_wall_faces(pen, outside, x + prism.start, x + prism.end)
        if nearer is None or nearer.profile != prism.profile:
            yield _make_end_face(pen, prism.profile, x + prism.start)
        yield from (_make_hole_face(hole, x) for hole in prism.holes)


def _list_wall_faces(
    pen: str, edges: list[tuple[Point2, Point2]], start: float, end: float
) -> Iterator[_Face]:
    """Yield the faces that edges sweep from `start` to `end`: the visible ones, lowest first."""
    for (y1, z1), (y2, z2) in sorted(edges, key=lambda edge: edge[0][1] + edge[1][1]):
        outward = (z2 - z1, y1 - y2)
        if outward[0] * _TOWARD_THE_EYE[0] + outward[1] * _TOWARD_THE_EYE[1] > 0:
            corners = [(start, y1, z1), (end, y1, z1), (end, y2, z2), (start, y2, z2)]
            yield _Face(pen, corners, _TOP if z1 == z2 else _SIDE)


def _make_end_face(pen: str, profile: Profile, x: float) -> _Face:
    return _Face(pen, [(x, y, z) for y, z in profile.points], _END)


def _make_hole_face(hole: Hole, x: float) -> _Face:
    """Return a dark disc for the opening of a hole, moved along the rail by `x`."""
    centre = (hole.x + x, hole.y, hole.bores[-1].top)
    return _Face("plate", _approximate_circle(centre, Z, hole.diameter), _INSIDE)


def _list_fitting_faces(block: BlockShape, x: float) -> Iterator[_Face]:
    """Yield the grease fitting's far end, its wall as one flat band, and its near end."""
    if block.fitting is None:
        return
    cylinder: Cylinder = block.fitting.cylinder
    pen, axis = PENS[cylinder.name], cylinder.axis
    tip = (cylinder.base[X] + x, cylinder.base[Y], cylinder.base[Z])
    along = (cylinder.length, 0) if axis == X else (0, cylinder.length)
    near = _approximate_circle(tip, axis, cylinder.diameter)
    far = [(px + along[0], py + along[1], pz) for px, py, pz in near]
    run = _project((along[0], along[1], 0))
    sideways = [_project(point)[0] * run[1] - _project(point)[1] * run[0] for point in near]
    first, second = sideways.index(min(sideways)), sideways.index(max(sideways))
    yield _Face(pen, far, _TOP)
    yield _Face(pen, [near[first], far[first], far[second], near[second]], _TOP * 2)
    yield _Face(pen, near, _SIDE)


def _approximate_circle(centre: Point3, axis: int, diameter: float) -> list[Point3]:
    """Return the corners of a polygon that stands for a circle at right angles to `axis`."""
    points = []
    for step in range(_CIRCLE_STEPS):
        angle = math.tau * step / _CIRCLE_STEPS
        offset = [math.cos(angle) * diameter / 2, math.sin(angle) * diameter / 2]
        offset.insert(axis, 0)
        points.append((centre[X] + offset[X], centre[Y] + offset[Y], centre[Z] + offset[Z]))
    return points


def _project(point: Point3) -> Point:
    """Project a point in space onto the paper, where y runs down."""
    right, up = (sum(a * b for a, b in zip(point, way, strict=True)) for way in (_RIGHT, _UP))
    return right, -up


def _paint(drawing: Drawing, faces: list[_Face]) -> None:
    """Add the faces to the drawing in order, centred and as large as the frame allows."""
    outlines = [[_project(corner) for corner in face.corners] for face in faces]
    xs, ys = zip(*(point for outline in outlines for point in outline), strict=True)
    scale = min(
        (drawing.width - 2) / (max(xs) - min(xs)), (drawing.height - 2) / (max(ys) - min(ys))
    )
    left = (drawing.width - (max(xs) + min(xs)) * scale) / 2
    top = (drawing.height - (max(ys) + min(ys)) * scale) / 2
    for face, outline in zip(faces, outlines, strict=True):
        drawing.polygon(
            face.pen, [(left + x * scale, top + y * scale) for x, y in outline], face.shade
        )
