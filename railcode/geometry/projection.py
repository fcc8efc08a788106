"""Projects solids to flat outlines, as seen along one axis.

The outlines are in real millimetres.
"""

from typing import NamedTuple

from railcode.geometry.shapes import (
    Body,
    Cylinder,
    Hole,
    Point2,
    Point3,
    Profile,
    X,
    Y,
    Z,
    move_point,
)


class Circle(NamedTuple):
    """A round outline, such as a hole seen from above."""

    centre: Point2
    radius: float


class View(NamedTuple):
    """A direction of view, given by the axes that point right, up and away from the viewer."""

    right: int
    up: int
    away: int
    sign: int = 1  # −1 where the axis called `right` points left

    def project(self, point: Point3) -> Point2:
        """Return where a point in space lies in this view, as (right, up)."""
        return self.sign * point[self.right], point[self.up]

    def project_body(self, body: Body, x: float = 0, y: float = 0) -> list[Point2] | Circle:
        """Return the outline of a solid in this view, after moving it by x and y."""
        if isinstance(body, Cylinder) and body.axis == self.away:
            return Circle(self.project(move_point(body.base, x, y)), body.diameter / 2)
        if not isinstance(body, Cylinder) and self.away == X:
            return self.project_profile(body.profile, y)
        (left, bottom), (right, top) = (
            self.project(move_point(corner, x, y)) for corner in body.extent
        )
        return [(left, bottom), (right, bottom), (right, top), (left, top)]

    def project_profile(self, profile: Profile, y: float = 0) -> list[Point2]:
        """Return the points of a cross-section in this view, after moving it by y."""
        return [self.project((0, across + y, z)) for across, z in profile.points]

    def project_hole(self, hole: Hole, through: Profile | None = None) -> list[Point2]:
        """Return the outline of a vertical hole, cut through its middle.

        If `through` is given, the hole ends where it leaves the underside of that cross-section.
        """
        middle, _ = self.project((hole.x, hole.y, 0))

        def trace_wall(side: int) -> list[Point2]:
            points = []
            for diameter, bottom, top in hole.bores:
                offset = side * diameter / 2
                floor = through.find_underside(hole.y + self.sign * offset) if through else None
                points += [(middle + offset, max(bottom, floor or 0)), (middle + offset, top)]
            return points

        diameter, bottom, top = hole.bores[0]
        mouth = [
            self.project((0, y, z))
            for y, z in (through.points if through else ())
            if abs(y - hole.y) < diameter / 2 and bottom <= z < top
        ]
        return [*trace_wall(1), *reversed(trace_wall(-1)), *mouth[:: self.sign]]


FROM_ABOVE = View(X, Y, Z)
FROM_THE_SIDE = View(X, Z, Y)  # from −y
FROM_THE_END = View(Y, Z, X, sign=-1)  # from the first end, so the reference faces are on the left
