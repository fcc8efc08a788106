"""Draws the accessories whose main dimensions the catalog gives: bellows, tape and hole caps."""

from railcode.documents.drawings.canvas import (
    Drawing,
    Point,
    align_in_row,
    choose_scale,
    format_scale,
)
from railcode.documents.drawings.viewport import Viewport, format_dimension, format_named_length
from railcode.geometry.accessory import AccessoryShape, build_accessory_shape
from railcode.geometry.projection import FROM_ABOVE, FROM_THE_SIDE
from railcode.messages import msg
from railcode.messages.quantities import Length
from railcode.spec.models import AccessorySpec

_FRAME_WIDTH = 180
_FOLDS = 12
_NOT_TO_SCALE = msg("not to scale")


def draw_accessory(accessory: AccessorySpec) -> Drawing | None:
    """Draw an accessory with its dimensions, or return None if the catalog gives too few."""
    if accessory.type == "bellows":
        return _draw_bellows(accessory, *(each.value_mm for each in accessory.dimensions_mm[:2]))
    if shape := build_accessory_shape(accessory):
        return align_in_row(_draw_cap(shape) if accessory.type == "cap" else _draw_tape(shape))[0]
    return None


def _draw_bellows(accessory: AccessorySpec, width: float, height: float) -> Drawing:
    """Sketch bellows extended, collapsed and from the end. The catalog gives no exact shape."""
    extended, collapsed = accessory.length_mm or 1, accessory.collapsed_length_mm or 1
    subject = msg("Bellows from the side and from the end")
    drawing = Drawing(_FRAME_WIDTH, 62, subject, notes=[_NOT_TO_SCALE])
    left = 14
    states = (
        (4, extended, msg("{length:bare} extended", length=Length(extended))),
        (34, collapsed, msg("{length:bare} collapsed", length=Length(collapsed))),
    )
    for top, length, text in states:
        right = left + 105 * length / extended
        step = (right - left) / _FOLDS / 2
        ridge: list[Point] = [(left + i * step, top + 2 * (i % 2)) for i in range(2 * _FOLDS + 1)]
        drawing.polygon("block", [*ridge, (right, top + 17), (left, top + 17)])
        for x, y in ridge:
            drawing.line("thin", (x, y), (x, top + 17))
        drawing.dimension(text, (left, top + 17), (right, top + 17), top + 23)
    right, bottom = 168, 4 + 32 * height / width
    drawing.rectangle("block", right - 32, 4, right, bottom)
    drawing.dimension(
        format_named_length("W", width), (right - 32, bottom), (right, bottom), bottom + 6
    )
    drawing.dimension(
        format_named_length("H", height), (right, 4), (right, bottom), right + 6, vertical=True
    )
    return drawing


def _draw_tape(tape: AccessoryShape) -> Drawing:
    """Sketch a tape from above. It is too long and narrow to be drawn to scale."""
    drawing = Drawing(_FRAME_WIDTH, 28, msg("Tape from above"), notes=[_NOT_TO_SCALE])
    drawing.rectangle("rail", 20, 4, 155, 17)
    drawing.dimension(format_dimension(tape.dimensions["L"]), (20, 17), (155, 17), 24)
    drawing.dimension(
        format_dimension(tape.dimensions["W"]), (155, 4), (155, 17), 162, vertical=True
    )
    return drawing


def _draw_cap(cap: AccessoryShape) -> Drawing:
    """Draw a hole cap to scale, from above and from the side."""
    diameter, height = cap.dimensions["D"], cap.dimensions["H"]
    scale = choose_scale(32 / diameter.value)
    drawing = Drawing(
        _FRAME_WIDTH, 44, msg("Cap from above and from the side"), format_scale(scale)
    )
    Viewport(drawing, FROM_ABOVE, scale, (60, 24)).draw_body(cap.body)
    base = 24 + height.value * scale / 2
    side = Viewport(drawing, FROM_THE_SIDE, scale, (110, base))
    side.draw_body(cap.body)
    side.draw_dimension(diameter, base + 7, text=f"D Ø{Length(diameter.value):bare}")
    side.draw_dimension(height, side.project(height.start)[0] + 7, "before")
    return drawing
