"""One view of an axis: how it is turned on the paper, and the keys that say which way is which."""

import math
from collections.abc import Iterable
from typing import NamedTuple

from railcode.documents.drawings.canvas import Box, Drawing, Label, Point, add_label_if_clear
from railcode.geometry.shapes import Point3, X, Y, Z

KEY_DROP = 15  # from a view's `bottom` to the middle of the strip that holds its keys
_SEEN_SHARE = 0.05  # a view shows the direction of gravity if this much of it lies in its plane


class Orientation(NamedTuple):
    """Which two coordinates a view shows, and by how many quarter turns anticlockwise it is turned.

    Before it is turned, `across` runs to the right and `up` upward.
    """

    across: int
    up: int
    turns: int = 0

    def flatten(self, vector: Point3) -> Point:
        """Return how far a vector reaches to the right and down the paper."""
        x, y = vector[self.across], -vector[self.up]
        for _ in range(self.turns):
            x, y = y, -x
        return x, y

    def turn_upright(self, down: Point3) -> "Orientation":
        """Return the orientation in which gravity points most nearly down the paper."""
        if math.hypot(*self.flatten(down)) < math.sqrt(0.5):
            return self
        turned = (self._replace(turns=turns) for turns in range(4))
        return max(turned, key=lambda each: round(each.flatten(down)[1], 9))

    def measure_depth(self, vector: Point3) -> float:
        """Return how far a vector reaches away from the viewer, who looks along −z, +y or −x."""
        hidden = X + Y + Z - self.across - self.up
        return vector[hidden] if hidden == Y else -vector[hidden]


class AxisView(NamedTuple):
    """One view of the axis: its drawing, and how points in space are placed on it."""

    drawing: Drawing
    seen: Orientation
    origin: Point
    scale: float
    bottom: float  # of the area in which the axis is drawn
    arrows: list[Box]  # small boxes that cover the loads' marks and arrows

    def project(self, place: Point3) -> Point:
        """Return where a point in space lies on the paper."""
        (x, y), (right, down) = self.origin, self.seen.flatten(place)
        return x + right * self.scale, y + down * self.scale

    def draw_box(self, pen: str, low: Point3, high: Point3) -> None:
        """Draw a box in space, given by two opposite corners, as a rectangle."""
        self.drawing.rectangle(pen, *self.project(low), *self.project(high))

    def add_label(self, choices: Iterable[Label]) -> None:
        """Add the first of these labels that touches no arrow and no other label, if any."""
        for label in choices:
            if not any(map(label.box.overlaps, self.arrows)) and add_label_if_clear(
                self.drawing, label
            ):
                return


def draw_wall(view: AxisView, start: Point3, end: Point3) -> None:
    """Draw the hatched wall or ceiling to which the rails are bolted."""
    (x, y), last = view.project(start), view.project(end)
    length = math.dist((x, y), last)
    along = (last[0] - x) / length, (last[1] - y) / length
    behind = view.seen.flatten((0, 0, -1))

    def place(run: float, depth: float) -> Point:
        return x + along[0] * run + behind[0] * depth, y + along[1] * run + behind[1] * depth

    view.drawing.line("dimension", place(-2, 0), place(length + 2, 0))
    for step in range(int((length + 2.5) / 1.5) + 1):
        view.drawing.line("dimension", place(1.5 * step - 0.5, 0), place(1.5 * step - 2, 1.5))


def draw_directions(view: AxisView, down: Point3) -> None:
    """Draw the view's two coordinate axes and the direction of gravity.

    Gravity is an arrow, or a cross or a dot if it points away from the viewer or toward them.
    """
    drawing, key = view.drawing, view.bottom + KEY_DROP
    units: tuple[Point3, ...] = ((7, 0, 0), (0, 7, 0), (0, 0, 7))
    arms = {"xyz"[each]: view.seen.flatten(units[each]) for each in view.seen[:2]}
    reach_x, reach_y = map(sum, zip(*arms.values(), strict=True))
    corner = (3 if reach_x > 0 else 11, key + 4 if reach_y < 0 else key - 3)
    for name, (dx, dy) in arms.items():
        tip = corner[0] + dx, corner[1] + dy
        drawing.line("dimension", corner, tip)
        drawing.arrowhead(tip, corner)
        at = (tip[0] + math.copysign(1.6, dx), tip[1] + 0.8) if dx else (tip[0] + 1.8, tip[1] + 1)
        drawing.labels.append(Label(*at, name))
    x, (dx, dy) = drawing.width - 11, view.seen.flatten(down)
    if (seen := math.hypot(dx, dy)) > _SEEN_SHARE:
        tail, neck, head = ((x + at * dx / seen, key + at * dy / seen) for at in (-4, 2, 4))
        drawing.line("curve", tail, neck)
        drawing.arrowhead(head, tail, size=3.2)
    else:
        drawing.circle("hole", x, key, 1.6)
        if view.seen.measure_depth(down) > 0:
            drawing.line("thin", (x - 1.1, key - 1.1), (x + 1.1, key + 1.1))
            drawing.line("thin", (x - 1.1, key + 1.1), (x + 1.1, key - 1.1))
        else:
            drawing.circle("dimension", x, key, 0.4)
    sideways = abs(dx) / seen if seen > _SEEN_SHARE else 0
    drawing.labels.append(Label(x + 3 + 3 * sideways, key + 0.6, "g"))


def draw_datum_key(view: AxisView, *, is_from_top: bool) -> None:
    """Sketch a block's cross-section that shows whether z = 0 is its top or its ball rows.

    It is not to scale, because in the view itself the two levels nearly meet.
    """
    drawing, key = view.drawing, view.bottom + KEY_DROP
    x, top, balls = 26, key - 4, key + 1
    drawing.rectangle("block", x - 6.5, top, x + 6.5, key + 3)
    drawing.rectangle("rail", x - 2.2, key - 1.2, x + 2.2, key + 4.5)
    for side in (-2.6, 2.6):
        for rise in (-0.9, 0.9):
            drawing.circle("hole", x + side, balls + rise, 0.75)
    level = top if is_from_top else balls
    drawing.line("joint", (x - 8, level), (x + 9, level))
    drawing.labels.append(Label(x + 9.8, level + 0.9, "z = 0", "start", pen="joint"))
