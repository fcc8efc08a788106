"""The shape of a rail: its pieces, their holes and its dimensions."""

from dataclasses import dataclass
from itertools import pairwise

from railcode.geometry.shapes import (
    Bore,
    Hole,
    Point2,
    Prism,
    Profile,
    ShapeDimension,
    X,
    Y,
    Z,
    index_by_symbol,
    parse_thread_diameter,
)
from railcode.spec.models import RailSpec

# The catalog prints no raceway, so a shallow groove suggests one. The groove is high up, where the
# blocks pass anyway, so it cannot hide a collision.
_GROOVE_HEIGHTS = (0.52, 0.86)  # as shares of the rail's height
_GROOVE_DEPTH = 0.1  # as a share of its width or height, whichever is less


@dataclass(frozen=True)
class RailShape:
    """The solids of one rail, with its dimensions. A jointed rail has several pieces."""

    pieces: tuple[Prism, ...]
    dimensions: dict[str, ShapeDimension]  # by symbol; "span" is from the first hole to the last
    bolt: str
    is_bolted_from_below: bool

    @property
    def profile(self) -> Profile:
        """The cross-section, which all the pieces share."""
        return self.pieces[0].profile

    @property
    def length(self) -> float:
        """The length of all the pieces together."""
        return self.pieces[-1].end

    @property
    def pitch(self) -> float:
        """The distance F between holes, or the rail's length if it has only one hole."""
        return self.dimensions["F"].value if "F" in self.dimensions else self.length

    @property
    def holes(self) -> list[Hole]:
        """The bolt holes of all the pieces, in order of rising x."""
        return [hole for piece in self.pieces for hole in piece.holes]

    @property
    def joints(self) -> list[float]:
        """The x of each place where two pieces meet."""
        return [piece.start for piece in self.pieces[1:]]


def trace_rail_side(width: float, height: float) -> list[Point2]:
    """Return the (y, z) points of a rail's +y side, from the base to the top."""
    half, depth = width / 2, min(width, height) * _GROOVE_DEPTH
    low, high = (height * share for share in _GROOVE_HEIGHTS)
    groove = [(half, low), (half - depth, low + depth), (half - depth, high - depth), (half, high)]
    return [(half, 0), *groove, (half, height)]


def build_rail_profile(width: float, height: float) -> Profile:
    """Build the simplified cross-section of a rail of this width and height."""
    return Profile.mirrored(trace_rail_side(width, height), "simplified")


def build_rail_shape(rail: RailSpec) -> RailShape:
    """Build the shape of a rail, cut into its pieces and drilled at its pitch."""
    profile, first = build_rail_profile(rail.width_mm, rail.height_mm), _build_first_hole(rail)
    rows = sorted({-first.y, first.y})
    places = [round(first.x + index * rail.pitch_mm, 6) for index in range(rail.holes)]
    pieces, drilled = [], 0
    ends = pairwise((0, *rail.joints_mm, rail.length_mm))
    for (start, end), piece in zip(ends, rail.pieces, strict=True):
        own = places[drilled : drilled + piece.holes]
        holes = tuple(first._replace(x=x, y=y) for x in own for y in rows)
        pieces.append(Prism("rail", profile, start, end, "printed", holes))
        drilled += piece.holes
    dimensions = _list_dimensions(rail, places, first.y)
    return RailShape(tuple(pieces), dimensions, rail.bolt, rail.mounted_from == "bottom")


def _build_first_hole(rail: RailSpec) -> Hole:
    """Build the hole nearest the rail's first end: tapped from below, or counterbored."""
    x, y, top = rail.end_distances_mm[0], (rail.hole_row_spacing_mm or 0) / 2, rail.height_mm
    if rail.thread:
        diameter = parse_thread_diameter(rail.thread)
        bore = Bore(diameter or rail.width_mm / 4, 0, min(rail.thread_depth_mm or top, top))
        return Hole(x, y, (bore,), rail.thread, "printed" if diameter else "simplified")
    assert rail.hole_diameter_mm and rail.counterbore_diameter_mm and rail.counterbore_depth_mm
    seat = round(max(top - rail.counterbore_depth_mm, 0), 6)
    bores = (Bore(rail.hole_diameter_mm, 0, seat), Bore(rail.counterbore_diameter_mm, seat, top))
    return Hole(x, y, tuple(bore for bore in bores if bore.top > bore.bottom), None, "printed")


def _list_dimensions(rail: RailSpec, places: list[float], row: float) -> dict[str, ShapeDimension]:
    """Return the rail's dimensions by symbol. `places` are the holes' x, and `row` their y."""
    half, top, length = rail.width_mm / 2, rail.height_mm, rail.length_mm
    first, second, last = places[0], places[:2][-1], places[-1]
    span = ShapeDimension(f"{len(places) - 1} × F", (first, row, top), (last, row, top), X)
    return ({"span": span} if len(places) > 2 else {}) | index_by_symbol(
        ShapeDimension("LR", (0, -half, top), (length, -half, top), X),
        ShapeDimension("G1", (0, -half, top), (first, -row, top), X),
        ShapeDimension("G2", (last, -row, top), (length, -half, top), X),
        ShapeDimension("F", (first, row, top), (second, row, top), X),
        ShapeDimension("W1", (0, half, 0), (0, -half, 0), Y),
        ShapeDimension("W3", (first, row, top), (first, -row, top), Y),
        ShapeDimension("H1", (0, half, top), (0, half, 0), Z),
    )
