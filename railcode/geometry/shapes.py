"""The building blocks of every part: cross-sections, holes, solids and dimensions."""

import re
from itertools import pairwise
from typing import Final, Literal, NamedTuple

Point2 = tuple[float, float]
Point3 = tuple[float, float, float]
# Where a shape's sizes come from. A "printed" shape has the catalog's sizes. A "simplified" one is
# an estimate that is no smaller than the real part.
Basis = Literal["printed", "simplified"]
BodyName = Literal[
    "rail", "body", "end plate", "container", "seal", "scraper", "grease fitting", "cap", "tape"
]

# The axes, as indexes into a Point3.
X: Final = 0
Y: Final = 1
Z: Final = 2

_METRIC_OR_PLAIN = re.compile(r"[MØ]\s*(\d+(?:\.\d+)?)")
_PIPE = re.compile(r"(?:PT|Rc?|G)\s*(\d/\d+)")
_PIPE_DIAMETERS_MM = {"1/16": 7.723, "1/8": 9.728, "1/4": 13.157, "3/8": 16.662}  # ISO 7-1


def move_point(point: Point3, x: float = 0, y: float = 0) -> Point3:
    """Return the point moved by x and y, at the same height."""
    return point[X] + x, point[Y] + y, point[Z]


class Profile(NamedTuple):
    """A cross-section: a closed outline of (y, z) points, turning from +y toward +z."""

    points: tuple[Point2, ...]
    basis: Basis

    @classmethod
    def mirrored(cls, half: list[Point2], basis: Basis) -> "Profile":
        """Build a symmetric cross-section from the points of its +y half."""
        return cls((*half, *((-y, z) for y, z in reversed(half))), basis)

    @property
    def edges(self) -> list[tuple[Point2, Point2]]:
        """The two end points of each edge, all the way round."""
        return list(pairwise((*self.points, self.points[0])))

    def find_underside(self, y: float) -> float | None:
        """Return the lowest z of the outline at `y`, or None if `y` is outside it."""
        heights = (
            z1 + (z2 - z1) * (y - y1) / (y2 - y1)
            for (y1, z1), (y2, z2) in self.edges
            if y1 != y2 and min(y1, y2) <= y <= max(y1, y2)
        )
        return min(heights, default=None)


class Bore(NamedTuple):
    """One cylindrical step of a hole, from the height `bottom` to the height `top`."""

    diameter: float
    bottom: float
    top: float


class Hole(NamedTuple):
    """A vertical hole, with its bores from the bottom up.

    A tapped hole has its thread's nominal diameter.
    """

    x: float
    y: float
    bores: tuple[Bore, ...]
    thread: str | None
    basis: Basis

    @property
    def diameter(self) -> float:
        """The diameter of the widest bore."""
        return max(bore.diameter for bore in self.bores)

    def moved(self, x: float = 0, y: float = 0) -> "Hole":
        """Return a copy of the hole, moved by x and y."""
        return self._replace(x=round(self.x + x, 6), y=self.y + y)


class Extent(NamedTuple):
    """A bounding box, given by its lowest and its highest corner."""

    low: Point3
    high: Point3

    def size(self, axis: int) -> float:
        """Return the box's length along `axis`."""
        return round(self.high[axis] - self.low[axis], 6)


class Prism(NamedTuple):
    """A solid made by extruding a cross-section along x, from `start` to `end`.

    `basis` says whether its length, width and height are printed in the catalog.
    """

    name: BodyName
    profile: Profile
    start: float
    end: float
    basis: Basis
    holes: tuple[Hole, ...] = ()

    @property
    def extent(self) -> Extent:
        """The prism's bounding box."""
        ys, zs = zip(*self.profile.points, strict=True)
        return Extent((self.start, min(ys), min(zs)), (self.end, max(ys), max(zs)))


class Cylinder(NamedTuple):
    """A solid cylinder that starts at `base` and runs `length` along `axis`."""

    name: BodyName
    base: Point3
    axis: int
    length: float
    diameter: float
    basis: Basis

    @property
    def extent(self) -> Extent:
        """The cylinder's bounding box."""

        def corner(along: float, across: float) -> Point3:
            x, y, z = (at + (along if i == self.axis else across) for i, at in enumerate(self.base))
            return x, y, z

        return Extent(corner(0, -self.diameter / 2), corner(self.length, self.diameter / 2))


Body = Prism | Cylinder


class ShapeDimension(NamedTuple):
    """The distance along `axis` between two points of a shape, named by the catalog's symbol."""

    symbol: str
    start: Point3
    end: Point3
    axis: int

    @property
    def value(self) -> float:
        """The distance in millimetres."""
        return round(abs(self.end[self.axis] - self.start[self.axis]), 6)

    def moved(self, x: float = 0, y: float = 0) -> "ShapeDimension":
        """Return a copy of the dimension, with both points moved by x and y."""
        return self._replace(start=move_point(self.start, x, y), end=move_point(self.end, x, y))


def index_by_symbol(*dimensions: ShapeDimension) -> dict[str, ShapeDimension]:
    """Map each dimension's symbol to it, leaving out those whose value is 0."""
    return {each.symbol: each for each in dimensions if each.value}


def parse_thread_diameter(thread: str | None) -> float | None:
    """Return the nominal diameter in mm of a thread or hole such as `M6x0.75`, `Ø3.5` or `PT1/8`.

    Return None for a name of any other form.
    """
    if metric := _METRIC_OR_PLAIN.match(thread or ""):
        return float(metric[1]) or None
    pipe = _PIPE.match(thread or "")
    return _PIPE_DIAMETERS_MM.get(pipe[1]) if pipe else None
