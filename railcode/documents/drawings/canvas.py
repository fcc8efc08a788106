"""`Drawing`, which holds shapes, labels and dimension lines in millimetres of paper.

x runs right and y runs down. A pen is the name of a line and fill style in the template
`drawing.svg`. Users' copies of that template read these classes, so their attributes must keep
their names.
"""

import math
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass, field, replace
from itertools import chain, count, groupby
from typing import Literal, NamedTuple

from railcode.messages import Text, joined
from railcode.messages.quantities import Number

Point = tuple[float, float]
Anchor = Literal["start", "middle", "end"]
# Where a dimension's text goes if it does not fit: before the lower point, or after the higher.
Overflow = Literal["before", "after"]

TEXT_MM = 2.7
_ARROW_MM = 1.8
_GAP_MM = 0.8
_LETTER_WIDTHS = {
    **dict.fromkeys(" .,:", 0.25),
    **dict.fromkeys("()", 0.32),
    "i": 0.3,
    **dict.fromkeys("MWm", 0.8),
}
_LARGE_SCALES = (2, 1, 1 / 2, 1 / 2.5, 1 / 5)
_SMALL_SCALE_STEPS = (10, 20, 50)  # and ten, a hundred, ... times each


class Box(NamedTuple):
    """A rectangle on the paper, used to check what overlaps."""

    left: float
    top: float
    right: float
    bottom: float

    def overlaps(self, other: "Box") -> bool:
        """Return whether the two boxes share any area. Boxes that only touch do not."""
        across = self.left < other.right and other.left < self.right
        return across and self.top < other.bottom and other.top < self.bottom


class Label(NamedTuple):
    """One line of text on a drawing. `anchor` says which part of the text lies at x and y."""

    x: float
    y: float  # of the baseline
    text: Text
    anchor: Anchor = "middle"
    upright: bool = False  # reads from bottom to top
    pen: str = "text"

    @property
    def box(self) -> Box:
        """The area that the text covers, by an estimate of its width."""
        width = estimate_text_width(self.text)
        before = {"start": 0, "middle": width / 2, "end": width}[self.anchor]
        rise, drop = TEXT_MM * 0.72, TEXT_MM * 0.1
        if self.upright:
            return Box(self.x - rise, self.y + before - width, self.x + drop, self.y + before)
        return Box(self.x - before, self.y - rise, self.x - before + width, self.y + drop)


class Shape(NamedTuple):
    """A line through `points` or, if it has a radius, a circle around its only point."""

    pen: str
    points: tuple[Point, ...]
    is_closed: bool = False
    radius: float = 0
    shade: float = 0  # how much darker than its pen it is filled, from 0 to 1

    @property
    def box(self) -> Box:
        """The shape's bounding box."""
        (xs, ys), radius = zip(*self.points, strict=True), self.radius
        return Box(min(xs) - radius, min(ys) - radius, max(xs) + radius, max(ys) + radius)

    @property
    def path_data(self) -> str:
        """The shape as the `d` attribute of an SVG path."""
        if self.radius:
            (x, y), radius = self.points[0], self.radius
            arc = f"a{radius:.2f} {radius:.2f} 0 1 0"
            return f"M{x - radius:.2f} {y:.2f}{arc} {2 * radius:.2f} 0{arc} {-2 * radius:.2f} 0Z"
        line = "M" + "L".join(f"{x:.2f} {y:.2f}" for x, y in self.points)
        return f"{line}Z" if self.is_closed else line


class Stroke(NamedTuple):
    """One SVG path, made of consecutive shapes that have the same pen and shade."""

    pen: str
    data: str
    shade: float

    def shaded(self, colour: str) -> str:
        """Return a fill colour, given as #rrggbb, darkened by this stroke's shade."""
        if not self.shade:
            return colour
        return "#" + bytes(round(c * (1 - self.shade)) for c in bytes.fromhex(colour[1:])).hex()


def estimate_text_width(text: Text) -> float:
    """Estimate the width in mm of a label in the documents' typeface, erring on the wide side."""
    return TEXT_MM * sum(map(_estimate_letter_width, str(text)))


def _estimate_letter_width(letter: str) -> float:
    """Estimate a letter's width, as a share of the text's height."""
    if unicodedata.east_asian_width(letter) in ("W", "F"):
        return 1
    return _LETTER_WIDTHS.get(letter, 0.55)


def choose_scale(most: float) -> float:
    """Return the largest standard drawing scale that is no more than `most`.

    The standard scales are those of ISO 5455 up to 2:1, and 1:2.5.
    """
    small = (1 / (step * 10**power) for power in count() for step in _SMALL_SCALE_STEPS)
    return next(scale for scale in chain(_LARGE_SCALES, small) if scale <= most)


def format_scale(scale: float) -> str:
    """Write a scale as a ratio: 0.2 becomes `1:5`, and 2 becomes `2:1`."""
    return f"{Number(scale)}:1" if scale >= 1 else f"1:{Number(1 / scale, places=2)}"


@dataclass
class Drawing:
    """A drawing or chart: its frame's size, its caption, and its shapes and labels.

    The methods add shapes, which are painted in the order in which they were added.
    """

    width: float
    height: float
    subject: Text = ""
    scale: Text = ""
    notes: Sequence[Text] = ()
    shapes: list[Shape] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    @property
    def title(self) -> str:
        """The caption on paper, such as "Rail from above, 1:5; holes tapped from below"."""
        scaled = joined([self.subject, self.scale]) if self.scale else self.subject
        return str(joined([scaled, *self.notes], "; "))

    @property
    def caption(self) -> str:
        """The caption on a screen. It leaves out the scale, which holds only on paper."""
        return str(joined([self.subject, *self.notes], "; "))

    @property
    def strokes(self) -> list[Stroke]:
        """The shapes, joined into as few SVG paths as their order allows."""
        # One path for each run of one pen renders several times faster than one for each shape.
        runs = groupby(self.shapes, lambda shape: (shape.pen, shape.shade))
        return [Stroke(pen, "".join(s.path_data for s in run), shade) for (pen, shade), run in runs]

    @property
    def paths(self) -> list[tuple[str, str]]:
        """The pen and path data of each stroke. Users' copies of older templates read this."""
        return [(stroke.pen, stroke.data) for stroke in self.strokes]

    @property
    def bounds(self) -> Box:
        """The bounding box of all the shapes and labels."""
        boxes = [label.box for label in self.labels] + [shape.box for shape in self.shapes]
        lefts, tops, rights, bottoms = zip(*boxes, strict=True)
        return Box(min(lefts), min(tops), max(rights), max(bottoms))

    def moved(self, right: float, down: float) -> "Drawing":
        """Return a copy with all shapes and labels moved within the same frame."""
        shapes = [
            shape._replace(points=tuple((x + right, y + down) for x, y in shape.points))
            for shape in self.shapes
        ]
        labels = [label._replace(x=label.x + right, y=label.y + down) for label in self.labels]
        return replace(self, shapes=shapes, labels=labels)

    def line(self, pen: str, *points: Point) -> None:
        """Add an open line through the points."""
        self.shapes.append(Shape(pen, points))

    def polygon(self, pen: str, points: Sequence[Point], shade: float = 0) -> None:
        """Add a closed outline through the points, with its fill darkened by `shade`."""
        self.shapes.append(Shape(pen, tuple(points), is_closed=True, shade=shade))

    def rectangle(self, pen: str, left: float, top: float, right: float, bottom: float) -> None:
        """Add a rectangle, given by its four edges."""
        self.polygon(pen, [(left, top), (right, top), (right, bottom), (left, bottom)])

    def circle(self, pen: str, x: float, y: float, radius: float) -> None:
        """Add a circle around the point (x, y)."""
        self.shapes.append(Shape(pen, ((x, y),), is_closed=True, radius=radius))

    def arrowhead(
        self, tip: Point, tail: Point, pen: str = "dimension", size: float = _ARROW_MM
    ) -> None:
        """Add an arrowhead at `tip` that points away from `tail`. It has no shaft."""
        length = math.dist(tip, tail) or 1
        dx, dy = (size * (tail[0] - tip[0]) / length, size * (tail[1] - tip[1]) / length)
        base = (tip[0] + dx, tip[1] + dy)
        wings = [(base[0] + side * dy / 6, base[1] - side * dx / 6) for side in (1, -1)]
        self.polygon(pen, [tip, *wings])

    def dimension(
        self,
        text: Text,
        start: Point,
        end: Point,
        at: float,
        *,
        vertical: bool = False,
        overflow: Overflow = "after",
        clearance: float = 0,
        below: Text = "",
    ) -> None:
        """Add a dimension between two points, on a line at y = `at`, or at x = `at` if vertical.

        Text that does not fit between the points goes beyond the one that `overflow` names, and at
        least `clearance` from it. `below` is a second text, on the line's other side.
        """

        def place(along: float, across: float) -> Point:
            return (across, along) if vertical else (along, across)

        (low, low_from), (high, high_from) = sorted(place(*point) for point in (start, end))
        for along, origin in ((low, low_from), (high, high_from)):
            side = math.copysign(1, at - origin)
            self.line("dimension", place(along, origin + side * _GAP_MM), place(along, at + side))

        width = max(estimate_text_width(text), estimate_text_width(below))
        arrows_fit = high - low >= 2.5 * _ARROW_MM
        overhang = 0 if arrows_fit else _ARROW_MM + _GAP_MM
        first, last, middle = low - overhang, high + overhang, (low + high) / 2
        if high - low < width + 2 * _GAP_MM:
            extra = max(clearance - overhang, 0)
            if overflow == "before":
                first -= extra
                middle = first - _GAP_MM - width / 2
                first -= _GAP_MM + width
            else:
                last += extra
                middle = last + _GAP_MM + width / 2
                last += _GAP_MM + width
        self.line("dimension", place(first, at), place(last, at))
        inward = 1 if arrows_fit else -1
        self.arrowhead(place(low, at), place(low + inward, at))
        self.arrowhead(place(high, at), place(high - inward, at))
        self.labels.append(Label(*place(middle, at - _GAP_MM), str(text), upright=vertical))
        if below:
            self.labels.append(Label(*place(middle, at + TEXT_MM), str(below), upright=vertical))

    def callout(self, text: Text, target: Point, knee: Point) -> None:
        """Add an arrow from `knee` to `target`, with the text on a line to the right of `knee`."""
        self.line("dimension", target, knee)
        self.line("dimension", knee, (knee[0] + estimate_text_width(text) + _GAP_MM, knee[1]))
        self.arrowhead(target, knee)
        self.labels.append(Label(knee[0] + _GAP_MM, knee[1] - _GAP_MM, str(text), "start"))


def align_in_row(*drawings: Drawing) -> list[Drawing]:
    """Return the drawings, each centred in a frame of the same height, so their captions line up.

    A view can therefore be drawn around any origin, with labels of whatever length a language
    gives.
    """
    boxes = [drawing.bounds for drawing in drawings]
    height = max(box.bottom - box.top for box in boxes) + 2 * _GAP_MM
    return [
        replace(drawing, height=height).moved(
            (drawing.width - box.left - box.right) / 2, (height - box.top - box.bottom) / 2
        )
        for drawing, box in zip(drawings, boxes, strict=True)
    ]


def add_label_if_clear(drawing: Drawing, label: Label, gap: float = 0) -> bool:
    """Add a label if it fits in the frame and overlaps no other. Return whether it was added.

    `gap` is the room that it needs to its left and right.
    """
    box = label.box
    is_inside = min(box) >= 0 and box.right <= drawing.width and box.bottom <= drawing.height
    padded = box._replace(left=box.left - gap, right=box.right + gap)
    is_clear = is_inside and not any(padded.overlaps(other.box) for other in drawing.labels)
    if is_clear:
        drawing.labels.append(label)
    return is_clear
