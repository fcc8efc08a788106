"""A DXF document in millimetres, with its layers and dimension style, and a view placed on it."""

import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ezdxf.document import Drawing
from ezdxf.enums import MTextEntityAlignment
from ezdxf.lldxf.const import BYLAYER

from railcode.cad_files.dxf_file import blank_document
from railcode.geometry.projection import Circle, View
from railcode.geometry.shapes import Dimension, Point2, Point3
from railcode.messages import Text, current_locale, msg
from railcode.messages.formatting import printable
from railcode.messages.quantities import Number
from railcode.spec.digits import drawn_length

Layer = Literal["OUTLINE", "HIDDEN", "CENTER", "DIMENSIONS", "TEXT", "DRILL_BED", "DRILL_TABLE"]

_STYLE = "RAILCODE"
# Colour number, line type, and weight in hundredths of a millimetre.
_LAYERS: dict[Layer, tuple[int, str, int]] = {
    "OUTLINE": (7, "Continuous", 50),
    "HIDDEN": (8, "HIDDEN", 25),
    "CENTER": (1, "CENTER", 18),
    "DIMENSIONS": (5, "Continuous", 18),
    "TEXT": (7, "Continuous", 25),
    "DRILL_BED": (3, "Continuous", 35),
    "DRILL_TABLE": (6, "Continuous", 35),
}
_DASHES = {"HIDDEN": (0.6, -0.3), "CENTER": (3, -0.4, 0.4, -0.4)}  # in heights of text
_MTEXT_ESCAPES = str.maketrans({"\\": "\\\\", "{": "\\{", "}": "\\}", "^": "^ "})
_WITHOUT_TRAILING_ZEROS = 8


def new_document(text_height: float) -> Drawing:
    document = blank_document()
    document.styles.add(_STYLE, font=_font())
    for name, dashes in _DASHES.items():
        pattern = [dash * text_height for dash in dashes]
        document.linetypes.add(name, [sum(map(abs, pattern)), *pattern])
    for name, (colour, line_type, weight) in _LAYERS.items():
        document.layers.add(name, color=colour, linetype=line_type, lineweight=weight)
    style = {
        "dimtxsty": _STYLE,
        "dimtxt": text_height,
        "dimasz": text_height * 0.7,
        "dimexe": text_height / 2,
        "dimexo": text_height / 4,
        "dimgap": text_height / 4,
        "dimtad": 1,  # the text stands above its line
        "dimtih": 0,  # and along it
        "dimtoh": 0,
        "dimlfac": 1,
        **dict.fromkeys(("dimclrd", "dimclre", "dimclrt"), BYLAYER),
        "dimdec": 3,
        "dimdsep": ord(Number.decimal_mark()),
        "dimzin": _WITHOUT_TRAILING_ZEROS,
    }
    document.dimstyles.add(_STYLE, dxfattribs=style)
    return document


def _font() -> str:
    """A DXF only names its font. Both come with Windows, and Arial has no Hangul."""
    letters = (unicodedata.name(letter, "") for letter in str(msg("Top view")))
    return "malgun.ttf" if any(name.startswith("HANGUL") for name in letters) else "arial.ttf"


def _dimension_text(dimension: Dimension) -> str:
    """<> is what the CAD program measures, which is in millimetres for every reader."""
    prefix = f"{dimension.symbol} = " if dimension.symbol else ""
    if current_locale().units == "mm":
        return f"{prefix}<>"
    inches = drawn_length(dimension.symbol, dimension.value).in_customary_units(has_unit=False)
    return f"{prefix}{inches} (<>)"


def as_plain_mtext(text: Text) -> str:
    """So that nothing in it is read as formatting."""
    escaped = printable(str(text)).translate(_MTEXT_ESCAPES)
    return escaped.replace("%%", "%{}%").replace("%%", "%{}%")


@dataclass(frozen=True)
class Pane:
    """One view at 1:1. `origin` is where its (0, 0) lies in model space."""

    document: Drawing
    view: View
    origin: Point2
    text_height: float

    @property
    def row(self) -> float:
        """The distance between dimension lines."""
        return 2.6 * self.text_height

    def place(self, point: Point2) -> Point2:
        return round(self.origin[0] + point[0], 6), round(self.origin[1] + point[1], 6)

    def shape(self, layer: Layer, outline: Iterable[Point2] | Circle) -> None:
        space, attributes = self.document.modelspace(), {"layer": layer}
        if isinstance(outline, Circle):
            space.add_circle(self.place(outline.centre), outline.radius, dxfattribs=attributes)
        else:
            space.add_lwpolyline(map(self.place, outline), close=True, dxfattribs=attributes)

    def line(self, layer: Layer, start: Point2, end: Point2) -> None:
        self.document.modelspace().add_line(self.place(start), self.place(end), {"layer": layer})

    def centre_line(self, start: Point3, end: Point3) -> None:
        """Level or upright, and a little longer than from start to end."""
        (x1, y1), (x2, y2) = sorted((self.view.of(start), self.view.of(end)))
        across, up = (0, self.text_height / 2) if x1 == x2 else (self.text_height / 2, 0)
        self.line("CENTER", (x1 - across, y1 - up), (x2 + across, y2 + up))

    def dimension(self, dimension: Dimension | None, at: float, *, before: bool = False) -> None:
        """On a line at the view's y = `at`, or at its x = `at` if it measures upward.

        A text that does not fit stands beyond the higher end or, with `before`, the lower.
        """
        if dimension is None:
            return
        is_upright = dimension.axis == self.view.up
        along = 1 if is_upright else 0
        ends = self.view.of(dimension.start), self.view.of(dimension.end)
        start, end = sorted(ends, key=lambda point: point[along])
        text = _dimension_text(dimension)
        width = 0.75 * self.text_height * len(text.replace("<>", f"{dimension.value:g}"))
        entity = self.document.modelspace().add_linear_dim(
            base=self.place((at, 0) if is_upright else (0, at)),
            p1=self.place(start),
            p2=self.place(end),
            angle=90 if is_upright else 0,
            text=text,
            dimstyle=_STYLE,
            dxfattribs={"layer": "DIMENSIONS"},
        )
        if width > dimension.value:
            beyond = ((dimension.value + width) / 2 + self.text_height) * (-1 if before else 1)
            lift = 0.75 * self.text_height
            entity.set_location((-lift, beyond) if is_upright else (beyond, lift), relative=True)
        entity.render()
        for part in entity.dimension.get_geometry_block() or ():
            if part.dxf.layer == "0":  # where ezdxf leaves the lines, in the outlines' colour
                part.dxf.layer = "DIMENSIONS"

    def callout(self, text: Text, point: Point2, knee: Point2) -> None:
        """An arrow to `point` from the text, which stands to the right of `knee`."""
        vertices = [self.place(point), self.place(knee)]
        attributes = {"layer": "DIMENSIONS"}
        self.document.modelspace().add_leader(vertices, _STYLE, dxfattribs=attributes)
        self.write(text, (knee[0] + self.text_height / 4, knee[1]))

    def datum(self, on: Point2) -> None:
        """A filled triangle that stands on an upright face, or its extension line, to the left."""
        (x, y), size = self.place(on), 0.8 * self.text_height
        corners = [(x, y - 0.58 * size), (x, y + 0.58 * size), (x - size, y)]
        self.document.modelspace().add_solid(corners, {"layer": "DIMENSIONS"})

    def write(self, text: Text, at: Point2, size: float = 1) -> None:
        """One line that stands on `at`."""
        attributes = {"layer": "TEXT", "style": _STYLE, "char_height": self.text_height * size}
        entity = self.document.modelspace().add_mtext(as_plain_mtext(text), attributes)
        entity.set_location(self.place(at), attachment_point=MTextEntityAlignment.BOTTOM_LEFT)
