"""The shape of a block: its steel body, the plates and seals at its ends, and its grease fitting.

A block is centred on x = 0, at the height that it has on its rail.
"""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal

from railcode.geometry.rail import build_rail_profile, trace_rail_side
from railcode.geometry.shapes import (
    Body,
    BodyName,
    Bore,
    Cylinder,
    Hole,
    Point2,
    Point3,
    Prism,
    Profile,
    ShapeDimension,
    X,
    Y,
    Z,
    index_by_symbol,
    parse_thread_diameter,
)
from railcode.spec.models import BlockSpec, LubricationSpec, Spec

# Which way a grease fitting points: toward lower or higher x, or y for a side fitting.
Facing = Literal[-1, 1]

# Proportions that are assumed where the catalog prints no figure.
_HEAD_PER_THREAD = 1.6  # the head's diameter; it encloses the corners of the usual hexagon
_THREAD_PER_RAIL_WIDTH = 0.3  # for a port that names no thread
_REACH_PER_HEAD = 2  # for a fitting with no printed length

_GAP_PER_RAIL_HEIGHT = 0.02  # a gap around the rail, so that collision checks find no contact
# The catalog prints only the sum of end plate and seal. This is the seal's assumed share of it.
_SEAL_SHARE = 0.22
_CONTAINER_IN_SEALS = 3  # a container with no printed thickness is as thick as this many seals


@dataclass(frozen=True)
class FittingShape:
    """A grease fitting, simplified to a cylinder that encloses it.

    `cylinder` points toward lower x or y. It stands out `reach` beyond the block's L or W.
    """

    cylinder: Cylinder
    reach: float
    dimensions: tuple[ShapeDimension, ...]

    @property
    def axis(self) -> int:
        """The axis that the fitting points along: X at the front, or Y at the side."""
        return self.cylinder.axis

    def point_toward(self, facing: Facing) -> Cylinder:
        """Return the fitting's cylinder, on the end or side of the block that `facing` names."""
        if facing < 0:
            return self.cylinder
        x, y, z = self.cylinder.base
        length = self.cylinder.length
        base: Point3 = (-x - length, y, z) if self.axis == X else (x, -y - length, z)
        return self.cylinder._replace(base=base)


def _build_fitting(
    block: BlockSpec, lubrication: LubricationSpec, end_width: float
) -> FittingShape | None:
    """Build the block's grease fitting, or return None if it has none."""
    if lubrication.fitting_position is None:
        return None
    is_side = lubrication.fitting_position == "side"
    threads = [each.thread for each in lubrication.fittings]
    threads = threads or [(block.side_port if is_side else block.front_port) or ""]
    thread = max(parse_thread_diameter(each) or 0 for each in threads)
    head = _HEAD_PER_THREAD * (thread or _THREAD_PER_RAIL_WIDTH * block.rail_width_mm)
    reach = lubrication.fitting_reach_mm or round(_REACH_PER_HEAD * head)
    return (
        _build_side_fitting(block, head, reach, end_width)
        if is_side
        else _build_front_fitting(block, head, reach)
    )


def _guess_port_drop(block: BlockSpec) -> float:
    """Return a port's assumed distance below the block's top: halfway down to the rail."""
    return (block.height_mm - block.rail_height_mm) / 2


def _find_front_port_drop(block: BlockSpec) -> float | None:
    """Return T1, the front grease port's distance below the block's top.

    Return None if T1 is not printed, or if it would put the port into the rail, as a misprint can.
    """
    drop, radius = block.front_port_height_mm, (parse_thread_diameter(block.front_port) or 0) / 2
    return drop if drop and block.height_mm - drop - radius > block.rail_height_mm else None


def _build_front_fitting(block: BlockSpec, head: float, reach: float) -> FittingShape:
    """Build a fitting on the block's end face. `head` is the diameter of its head."""
    top, face = block.height_mm, -block.overall_length_mm / 2
    drop = _find_front_port_drop(block) or _guess_port_drop(block)
    z = top - drop
    # The real head clears both the table and the rail.
    diameter = min(head, 2 * drop, 2 * (z - block.rail_height_mm))
    cylinder = Cylinder("grease fitting", (face - reach, 0, z), X, reach, diameter, "simplified")
    symbol = "N1" if reach == block.front_fitting_length_mm else "Nmax"
    dimension = ShapeDimension(symbol, cylinder.base, (face, 0, z), X)
    return FittingShape(cylinder, reach, (dimension,))


def _build_side_fitting(
    block: BlockSpec, head: float, reach: float, end_width: float
) -> FittingShape:
    """Build a fitting on the block's side. `head` is the diameter of its head.

    On a flange block it includes the connector that brings it out from beside the flange.
    """
    top, side, body_end = block.height_mm, -block.width_mm / 2, -block.body_length_mm / 2
    room = (block.overall_length_mm - block.body_length_mm) / 2
    drop = block.side_port_height_mm or _find_front_port_drop(block) or _guess_port_drop(block)
    plain_room = min(room, (block.length_mm - block.body_length_mm) / 2)
    is_offset_printed = 0 < (block.side_port_offset_mm or 0) < room
    offset = (block.side_port_offset_mm if is_offset_printed else None) or plain_room / 2
    tip = (body_end - offset, side - reach, top - drop)
    diameter = min(head, 2 * drop, 2 * offset, 2 * (room - offset))
    length = -end_width / 2 - tip[Y]
    dimensions = [ShapeDimension("Nmax", (body_end, side, tip[Z]), tip, Y)]
    if block.side_port_height_mm:
        dimensions.append(ShapeDimension("T2", (body_end, side, top), tip, Z))
    if is_offset_printed:
        dimensions.append(ShapeDimension("N2", tip, (body_end, -side, tip[Z]), X))
    cylinder = Cylinder("grease fitting", tip, Y, length, diameter, "simplified")
    return FittingShape(cylinder, reach, tuple(dimensions))


@dataclass(frozen=True)
class BlockShape:
    """The solids of one block, with its dimensions by the catalog's symbols."""

    body: Prism
    ends: tuple[Prism, ...]  # from the body outward, at the end toward +x
    fitting: FittingShape | None
    front_port: tuple[float, float] | None  # its height and diameter
    rail_profile: Profile
    dimensions: dict[str, ShapeDimension]
    through_bolt: str | None

    @property
    def length(self) -> float:
        """The overall length L as ordered, without the grease fitting."""
        return self.dimensions["L"].value

    @property
    def width(self) -> float:
        """The width W, without the grease fitting."""
        return self.dimensions["W"].value

    @property
    def prisms(self) -> list[Prism]:
        """The steel body and the layers at both of its ends, in order of rising x."""
        near = (end._replace(start=-end.end, end=-end.start) for end in reversed(self.ends))
        return [*near, self.body, *self.ends]

    def measure_reach(self, axis: int) -> float:
        """Return how far the grease fitting stands out along `axis`, or 0 if it does not."""
        return self.fitting.reach if self.fitting and self.fitting.axis == axis else 0

    def list_bodies(self, facing: Facing | None = -1) -> list[Body]:
        """Return all the block's solids, with the grease fitting pointing toward `facing`.

        If `facing` is None, the fitting is left off.
        """
        fittings = [self.fitting.point_toward(facing)] if self.fitting and facing else []
        return [*self.prisms, *fittings]


def build_block_shape(spec: Spec) -> BlockShape:
    """Build the shape of the spec's block, with the options that were ordered."""
    block = spec.block
    assert block and spec.lubrication
    half, end_width = block.body_length_mm / 2, _find_width_below_flange(block)
    profile = _build_profile(block, _trace_body_side(block, end_width))
    body = Prism("body", profile, -half, half, "printed", _build_mounting_holes(block))
    fitting = _build_fitting(block, spec.lubrication, end_width)
    dimensions = [*_list_dimensions(block, end_width), *(fitting.dimensions if fitting else ())]
    front_port = None
    if (drop := _find_front_port_drop(block)) and spec.lubrication.fitting_position != "side":
        z = block.height_mm - drop
        front_port = z, parse_thread_diameter(block.front_port) or drop / 2
        dimensions.append(
            ShapeDimension("T1", (0, -block.width_mm / 2, block.height_mm), (0, 0, z), Z)
        )
    return BlockShape(
        body,
        tuple(_build_end_prisms(spec, block, end_width)),
        fitting,
        front_port,
        build_rail_profile(block.rail_width_mm, block.rail_height_mm),
        index_by_symbol(*dimensions),
        block.through_bolt,
    )


def _find_width_below_flange(block: BlockSpec) -> float:
    """Return the body's width under the flange: the most that lets a bolt pass from below.

    A slim block has no flange, so it keeps its full width. End plates and seals get this width too,
    because flange and slim blocks share them and no slim block is wider.
    """
    bolt = parse_thread_diameter(block.through_bolt)
    if block.style == "slim" or not (bolt and block.flange_thickness_mm):
        return block.width_mm
    container = block.container.width_mm if block.container else 0
    width = max(block.hole_spacing_across_mm - bolt, container)
    return width if block.rail_width_mm * 1.2 < width < block.width_mm else block.width_mm


def _trace_plain_side(block: BlockSpec, width: float) -> list[Point2]:
    """Return the (y, z) points of a straight +y side, from the bottom up."""
    return [(width / 2, block.clearance_mm), (width / 2, block.height_mm)]


def _trace_body_side(block: BlockSpec, lower_width: float) -> list[Point2]:
    """Return the (y, z) points of the steel body's +y side, from the bottom up.

    A flange is T thick at its edge, and thickens inward at 45°.
    """
    half, lower, bottom = block.width_mm / 2, lower_width / 2, block.clearance_mm
    edge = block.height_mm - (block.flange_thickness_mm or 0)
    if lower == half or edge <= bottom:
        return _trace_plain_side(block, block.width_mm)
    root = edge - (half - lower)
    wall = [(lower, bottom), (lower, root)] if root > bottom else [(lower, bottom)]
    return [*wall, (half, edge), (half, block.height_mm)]


def _build_profile(block: BlockSpec, side: list[Point2]) -> Profile:
    """Build a cross-section from `side`, its mirror image and a channel for the rail."""
    gap, bottom = block.rail_height_mm * _GAP_PER_RAIL_HEIGHT, block.clearance_mm
    *flank, (half, top) = trace_rail_side(block.rail_width_mm, block.rail_height_mm)
    groove = flank[1:] if flank[1][1] > bottom else []
    channel = [(half, top + gap), *reversed(groove), (half, bottom)] if bottom < top else []
    return Profile.mirrored([*((y + gap, z) for y, z in channel), *side], "simplified")


def _build_mounting_holes(block: BlockSpec) -> tuple[Hole, ...]:
    """Build the tapped holes by which the table is bolted to the block."""
    top, diameter = block.height_mm, parse_thread_diameter(block.thread)
    bottom = top - block.thread_depth_mm if block.thread_depth_mm else block.clearance_mm
    bore = Bore(diameter or block.rail_width_mm / 4, bottom, top)
    along, across = (block.hole_spacing_along_mm or 0) / 2, block.hole_spacing_across_mm / 2
    return tuple(
        Hole(x, y, (bore,), block.thread, "printed" if diameter else "simplified")
        for x in sorted({along, -along})
        for y in (-across, across)
    )


def _build_end_prisms(spec: Spec, block: BlockSpec, width: float) -> Iterator[Prism]:
    """Yield a solid for each layer at the block's +x end, from the steel body outward."""
    start = block.body_length_mm / 2
    for name, thickness in _list_end_layers(spec, block):
        own_width = width
        if name == "container" and block.container:
            own_width = min(block.container.width_mm, width)
        if (end := round(start + thickness, 6)) > start:
            yield Prism(
                name,
                _build_profile(block, _trace_plain_side(block, own_width)),
                start,
                end,
                "simplified",
            )
            start = end


def _list_end_layers(spec: Spec, block: BlockSpec) -> list[tuple[BodyName, float]]:
    """List the name and thickness of each layer at one end, from the steel body outward.

    The body and the layers at both ends add up to the ordered length.
    """
    whole = (block.overall_length_mm - block.body_length_mm) / 2
    extras: list[BodyName] = ["seal" for _ in range(block.end_seals - 1)]
    if block.scraper:
        extras.append("scraper")
    has_container = any(segment.field == "container" for segment in spec.segments)
    plain = min((block.length_mm - block.body_length_mm) / 2, whole)
    container = 0.0
    if has_container and not extras:
        container = whole - plain
    elif has_container:
        share = _CONTAINER_IN_SEALS / (_CONTAINER_IN_SEALS + len(extras))
        printed = block.container.thickness_mm if block.container else None
        container = min(printed or (whole - plain) * share, whole - plain)
    elif not extras:
        plain = whole
    plate = min(block.end_plate_length_mm or round(plain * (1 - _SEAL_SHARE), 1), plain)
    return [
        ("end plate", plate),
        ("container", container),
        ("seal", plain - plate),
        *((name, (whole - plain - container) / len(extras)) for name in extras),
    ]


def _list_dimensions(block: BlockSpec, end_width: float) -> list[ShapeDimension]:
    """List the block's main dimensions, each with the two points that it measures between."""
    top, half, rail = block.height_mm, block.width_mm / 2, block.rail_width_mm / 2
    along, across = (block.hole_spacing_along_mm or 0) / 2, block.hole_spacing_across_mm / 2
    body, end, lower = block.body_length_mm / 2, block.overall_length_mm / 2, end_width / 2
    side_bottom = _trace_body_side(block, end_width)[-2][1]
    return [
        ShapeDimension("H", (0, half, top), (0, rail, 0), Z),
        ShapeDimension("E", (0, -lower, block.clearance_mm), (0, -rail, 0), Z),
        ShapeDimension("W", (0, half, top), (0, -half, top), Y),
        ShapeDimension("W1", (0, rail, 0), (0, -rail, 0), Y),
        ShapeDimension("W2", (0, half, side_bottom), (0, rail, 0), Y),
        ShapeDimension("B", (along, across, top), (along, -across, top), Y),
        ShapeDimension("J", (-along, across, top), (along, across, top), X),
        ShapeDimension("L1", (-body, -half, top), (body, -half, top), X),
        ShapeDimension("L", (-end, -lower, top), (end, -lower, top), X),
    ]
