"""Puts real-size shapes on a drawing: seen from one side, at a scale, with their dimensions."""

from collections.abc import Iterable
from dataclasses import dataclass

from railcode.documents.drawings.canvas import Drawing, Label, Overflow, Point, estimate_text_width
from railcode.geometry.projection import Circle, View
from railcode.geometry.shapes import Body, BodyName, Point2, Point3, ShapeDimension
from railcode.messages import Message, Text, joined, msg
from railcode.messages.quantities import Length

ROW_MM = 5.5  # between dimension lines
PENS: dict[BodyName, str] = {
    "rail": "rail",
    "body": "block",
    "end plate": "plate",
    "container": "container",
    "seal": "seal",
    "scraper": "scraper",
    "grease fitting": "scraper",
    "cap": "plate",
    "tape": "rail",
}
_DATUM_MM = 2.0
_ARROWS_OUTSIDE_MM = 5  # what a dimension's line and arrow add to a text that stands beyond it


def format_named_length(symbol: str, length_mm: float) -> Message:
    """Return a label such as `W = 70` for a length in mm."""
    return joined([symbol, Length(length_mm).bare()], " = ")


def format_dimension(dimension: ShapeDimension) -> Message:
    """Return a dimension's label, such as `W = 70`."""
    return format_named_length(dimension.symbol, dimension.value)


def is_label_too_long(dimension: ShapeDimension, scale: float) -> bool:
    """Return whether a dimension's label is too long to fit between its arrows at this scale."""
    return dimension.value * scale < estimate_text_width(format_dimension(dimension)) + 1.6


def measure_overflow(dimension: ShapeDimension | None, scale: float) -> float:
    """Return the mm of paper that a dimension's label takes outside its arrows, or 0 if it fits."""
    if dimension is None or not is_label_too_long(dimension, scale):
        return 0
    return estimate_text_width(format_dimension(dimension)) + _ARROWS_OUTSIDE_MM


@dataclass(frozen=True)
class Viewport:
    """Draws shapes in real millimetres on a drawing, in one view and at one scale.

    `origin` is where the view's (0, 0) lies on the paper.
    """

    drawing: Drawing
    view: View
    scale: float
    origin: Point

    def to_paper(self, point: Point2) -> Point:
        """Convert a flat point of the view, in real millimetres, to a point on the paper."""
        return self.origin[0] + point[0] * self.scale, self.origin[1] - point[1] * self.scale

    def project(self, point: Point3) -> Point:
        """Return where a point in space lies on the paper."""
        return self.to_paper(self.view.project(point))

    def draw_shape(self, pen: str, outline: Iterable[Point2] | Circle) -> None:
        """Draw a circle or a closed outline that is already projected into the view."""
        if isinstance(outline, Circle):
            self.drawing.circle(pen, *self.to_paper(outline.centre), outline.radius * self.scale)
        else:
            self.drawing.polygon(pen, [self.to_paper(point) for point in outline])

    def draw_body(self, body: Body) -> None:
        """Draw a solid's outline, with the pen for its kind of part."""
        self.draw_shape(PENS[body.name], self.view.project_body(body))

    def draw_centre_line(self, start: Point3, end: Point3) -> None:
        """Draw a horizontal or vertical centre line that runs a little past both points."""
        (x1, y1), (x2, y2) = sorted((self.project(start), self.project(end)))
        across, down = (0, 1) if x1 == x2 else (1, 0)
        self.drawing.line("centre", (x1 - across, y1 - down), (x2 + across, y2 + down))

    def draw_dimension(
        self,
        dimension: ShapeDimension | None,
        at: float,
        overflow: Overflow = "after",
        text: Text = "",
        clearance: float = 0,
        below: Text = "",
    ) -> None:
        """Draw a dimension on a line at the paper's y = `at`, or at x = `at` if it is vertical.

        `text` replaces its usual label, and the other arguments are those of `Drawing.dimension`.
        If `dimension` is None, nothing is drawn.
        """
        if dimension:
            ends = self.project(dimension.start), self.project(dimension.end)
            vertical = dimension.axis == self.view.up
            label = text or format_dimension(dimension)
            self.drawing.dimension(
                label,
                *ends,
                at,
                vertical=vertical,
                overflow=overflow,
                clearance=clearance,
                below=below,
            )


def draw_datum(drawing: Drawing, x: float, y: float) -> None:
    """Mark a reference face with a filled triangle that points left from (x, y)."""
    half = _DATUM_MM * 0.58
    drawing.polygon("limit", [(x, y - half), (x, y + half), (x - _DATUM_MM, y)])


def draw_datum_legend(drawing: Drawing, middle: float, y: float) -> None:
    """Draw the key that explains the datum triangle, centred on x = `middle`."""
    # Translators: it explains the triangle that marks the faces to be set against a shoulder.
    text = str(msg("reference face"))
    x = middle - (estimate_text_width(text) - _DATUM_MM) / 2
    draw_datum(drawing, x, y - 0.9)
    drawing.labels.append(Label(x + 1.2, y, text, "start"))
