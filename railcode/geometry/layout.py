"""Places the rails and blocks of an order code, and lists what had to be assumed to do so."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from itertools import pairwise
from typing import NamedTuple

from railcode.diagnostics import InputError
from railcode.geometry.accessory import AccessoryShape, build_accessory_shape
from railcode.geometry.block import BlockShape, Facing, build_block_shape
from railcode.geometry.rail import RailShape, build_rail_shape
from railcode.geometry.shapes import Body, Extent, Point2, X, move_point
from railcode.messages import Text, msg, plural
from railcode.messages.quantities import Length
from railcode.spec import Spec

TOUCHING_MM = 1e-6  # a smaller overlap is only a rounding error
_GAP_IN_BLOCKS = 0.5  # the assumed gap between two blocks, in block lengths

# The spec's figures that affect a part's shape. A footnote on one is repeated as an assumption.
_SHAPING_FIGURES = (
    *("block.length_mm", "block.overall_length_mm", "block.thread", "block.clearance_mm"),
    *("block.front_port_height_mm", "block.side_port_height_mm", "lubrication.fitting_reach_mm"),
    *("rail.end_distances_mm", "rail.pieces", "rail.counterbore_depth_mm"),
)


class BlockPlacement(NamedTuple):
    """The centre of one block, and which way its grease fitting points.

    `facing` is None where the fitting has no room.
    """

    x: float
    y: float
    facing: Facing | None


def _place_blocks(
    block: BlockShape, xs: Sequence[float], ys: Sequence[float] = (0,)
) -> list[BlockPlacement]:
    """Place a block at each x on a rail at each y. Both must be in rising order."""
    if block.fitting and block.fitting.axis != X:
        by_rail = _choose_facings(ys, block.width, block.fitting.reach)
        return [BlockPlacement(x, y, way) for y, way in zip(ys, by_rail, strict=True) for x in xs]
    by_block = _choose_facings(xs, block.length, block.measure_reach(X))
    return [BlockPlacement(x, y, way) for y in ys for x, way in zip(xs, by_block, strict=True)]


def _choose_facings(centres: Sequence[float], size: float, reach: float) -> list[Facing | None]:
    """Choose which way each grease fitting in a row points, so that none hits a neighbour.

    The first and the last point outward. Each other one points into a gap that has room, or is
    None.
    """
    gaps = [high - low - size + TOUCHING_MM for low, high in pairwise(centres)]
    facings: list[Facing | None] = [-1]
    for before, after in pairwise(gaps):
        needed = 2 * reach if facings[-1] == 1 else reach
        facings.append(-1 if before >= needed else 1 if after >= reach else None)
    return [*facings, 1] if gaps else facings


def spread_blocks(
    block: BlockShape, count: int, rail_length: float, start: float | None = None
) -> list[float]:
    """Return the x of each block's centre, for blocks whose spacing nobody gave.

    They stand at mid-rail or, if `start` is given, as near that distance from the rail's first end
    as fits.
    """
    length, reach = block.length, block.measure_reach(X)
    free = max(rail_length - count * length, 0)
    spacing = min(math.ceil(length * (1 + _GAP_IN_BLOCKS)), length + free / (count + 1))
    spacing = max(math.floor(spacing), min(math.ceil(length), spacing))  # whole, if there is room
    if count > 2:  # the inner blocks' fittings need the gaps more than the rail's ends do
        spacing = max(spacing, min(math.ceil(length + reach), length + free / (count - 1)))
    spare = rail_length - length - spacing * (count - 1)
    first = length / 2 + (spare / 2 if start is None else min(start, spare))
    return [first + index * spacing for index in range(count)]


@dataclass(frozen=True)
class GuideLayout:
    """All the parts that an order code stands for, each in its place.

    The first rail lies on y = 0, and the others toward +y. `rail_ys` are their centre lines.
    """

    spec: Spec
    rail: RailShape | None = None
    block: BlockShape | None = None
    accessory: AccessoryShape | None = None
    rail_ys: tuple[float, ...] = (0,)
    placements: tuple[BlockPlacement, ...] = ()
    is_spacing_given: bool = False
    assumptions: tuple[Text, ...] = ()

    @cached_property
    def block_xs(self) -> list[float]:
        """The x of the blocks' centres, which is the same on every rail."""
        return [placement.x for placement in self.placements if placement.y == self.rail_ys[0]]

    def list_bodies(self) -> Iterator[tuple[Body, float, float]]:
        """Yield every solid of the layout, with the x and y by which it must be moved."""
        if self.accessory:
            yield self.accessory.body, 0, 0
        if self.rail:
            yield from ((piece, 0, y) for y in self.rail_ys for piece in self.rail.pieces)
        if self.block:
            for x, y, facing in self.placements:
                yield from ((body, x, y) for body in self.block.list_bodies(facing))

    @cached_property
    def extent(self) -> Extent:
        """The bounding box of the whole layout."""
        corners = (
            move_point(corner, x, y) for body, x, y in self.list_bodies() for corner in body.extent
        )
        xs, ys, zs = zip(*corners, strict=True)
        return Extent((min(xs), min(ys), min(zs)), (max(xs), max(ys), max(zs)))


def lay_out_guide(spec: Spec, places: Sequence[Point2] | None = None) -> GuideLayout:
    """Build the parts of a spec and put them in place.

    `places` are the centres of an axis's blocks, from any origin. Without them there is one rail,
    with its blocks at mid-rail.

    Raises InputError for a part with no printed shape, and for places that do not fit.
    """
    if spec.accessory:
        if shape := build_accessory_shape(spec.accessory):
            return GuideLayout(spec, accessory=shape)
        raise InputError(
            msg(
                "the catalog prints no shape for {code}; ask the maker for its drawing",
                code=spec.code,
            )
        )
    rail = build_rail_shape(spec.rail) if spec.rail else None
    block = build_block_shape(spec) if spec.block else None
    xs: list[float] = [0]
    ys: list[float] = [0]
    if places:
        xs, ys = _fit_places_to_rails(places, rail, block)
    elif rail and block:
        xs = spread_blocks(block, spec.blocks_per_rail or 1, rail.length)
    placed_blocks = tuple(_place_blocks(block, xs, ys)) if block else ()
    layout = GuideLayout(spec, rail, block, None, tuple(ys), placed_blocks, bool(places))
    return replace(layout, assumptions=tuple(_list_assumptions(layout)))


def _fit_places_to_rails(
    places: Sequence[Point2], rail: RailShape | None, block: BlockShape | None
) -> tuple[list[float], list[float]]:
    """Return the blocks' x, centred on the rail, and the rails' y, starting at 0.

    Raises InputError if the rails or the blocks overlap, or if the rail is too short.
    """
    xs, ys = (sorted(set(column)) for column in zip(*places, strict=True))
    widest = block or rail
    assert widest
    width = widest.dimensions["W" if block else "W1"].value
    if (closest := _find_smallest_step(ys)) < width - TOUCHING_MM:
        raise InputError(
            msg(
                "the axis has its rails {spacing} apart, but each guide is {width} wide",
                spacing=Length(closest),
                width=Length(width),
            )
        )
    if block and (closest := _find_smallest_step(xs)) < block.length - TOUCHING_MM:
        raise InputError(
            msg(
                "the axis has its blocks {spacing} apart, but each is {length} long",
                spacing=Length(closest),
                length=Length(block.length),
            )
        )
    if block and rail and (span := xs[-1] - xs[0] + block.length) > rail.length + TOUCHING_MM:
        raise InputError(
            msg(
                "at the axis's spacing the blocks take up {span}, but the rail is {length} long",
                span=Length(span),
                length=Length(rail.length),
            )
        )
    shift = (rail.length / 2 if rail else 0) - (xs[0] + xs[-1]) / 2
    return [x + shift for x in xs], [y - ys[0] for y in ys]


def _find_smallest_step(places: Sequence[float]) -> float:
    """Return the smallest distance between sorted positions, or infinity if there is only one."""
    return min((high - low for low, high in pairwise(places)), default=float("inf"))


def _list_assumptions(layout: GuideLayout) -> Iterator[Text]:
    """Yield a sentence for each thing in the layout that was assumed, left off or is disputed."""
    spec, block = layout.spec, layout.block
    if (rails := spec.rails_per_axis or 1) > len(layout.rail_ys):
        yield plural(
            "One of the {count} rail is shown, since no axis gives the rail spacing.",
            "One of the {count} rails is shown, since no axis gives the rail spacing.",
            rails,
        )
    if len(layout.placements) > 1 and not layout.is_spacing_given:
        yield msg(
            "The blocks stand at mid-rail, {spacing} apart, since no axis gives their spacing.",
            spacing=Length(layout.placements[1].x - layout.placements[0].x),
        )
    if left_off := sum(placement.facing is None for placement in layout.placements):
        yield plural(
            "{count} grease fitting is left off, since it has no room between the blocks.",
            "{count} grease fittings are left off, since they have no room between the blocks.",
            left_off,
        )
    if block and block.fitting:
        is_at_front = block.fitting.axis == X
        if not is_at_front:
            yield msg(
                "The code does not say which side the grease fitting is on: state it in the order."
            )
        if not ({"T1"} if is_at_front else {"T2", "N2"}) <= block.dimensions.keys():
            yield msg(
                "The catalog gives no usable place for the grease fitting, so it is approximate."
            )
    for note in spec.footnotes:
        if note.kind in ("assumed", "disputed") and set(note.figures) & _list_shaping_figures(
            layout
        ):
            yield note.text


def _list_shaping_figures(layout: GuideLayout) -> set[str]:
    """Return the spec paths of the figures that affect this layout's shapes.

    The height of a grease port that the block does not use affects nothing.
    """
    used = layout.block.dimensions if layout.block else {}
    ports = {"T1": "block.front_port_height_mm", "T2": "block.side_port_height_mm"}
    return set(_SHAPING_FIGURES) - {path for symbol, path in ports.items() if symbol not in used}
