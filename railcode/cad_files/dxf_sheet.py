"""The DXF document with its layers and styles, and `Pane`, which draws one view on it."""

import datetime
import io
import unicodedata
import uuid
from collections.abc import Iterable
from dataclasses import dataclass
from typing import Literal

from ezdxf import units
from ezdxf.document import CREATED_BY_EZDXF, WRITTEN_BY_EZDXF, Drawing
from ezdxf.enums import MTextEntityAlignment
from ezdxf.lldxf.const import BYLAYER
from ezdxf.tools.juliandate import juliandate
from ezdxf.version import __version__

from railcode.geometry.projection import Circle, View
from railcode.geometry.shapes import Point2, Point3, ShapeDimension
from railcode.messages import Text, current_locale, msg
from railcode.messages.formatting import make_printable
from railcode.messages.quantities import Length, Number
from railcode.support.dates import get_document_date

_METRIC = 1  # the header's $MEASUREMENT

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


class _ReproducibleDrawing(Drawing):
    """An ezdxf drawing that gives the same bytes for the same input on the same day."""

    def update_all(self) -> None:
        """Replace the time and the random id that ezdxf stamps on a file just before it writes."""
        super().update_all()
        day = datetime.datetime.combine(get_document_date(), datetime.time())
        self.header["$TDCREATE"] = self.header["$TDUPDATE"] = juliandate(day)
        self.header["$VERSIONGUID"] = self.header["$FINGERPRINTGUID"]
        for key in (CREATED_BY_EZDXF, WRITTEN_BY_EZDXF):
            self.ezdxf_metadata()[key] = __version__


def _create_blank_document() -> Drawing:
    document = _ReproducibleDrawing.new("R2010")
    document.units = units.MM
    document.header["$MEASUREMENT"] = _METRIC
    return document


def encode_dxf(document: Drawing, name: str) -> bytes:
    """Return the document as the bytes of a DXF file, whose id is derived from `name`."""
    identity = uuid.uuid5(uuid.NAMESPACE_OID, name)
    document.header["$FINGERPRINTGUID"] = f"{{{identity}}}".upper()
    for kind in sorted(document.entitydb.dxf_types_in_use()):  # ezdxf's own order varies
        document.classes.add_class(kind)
    text = io.StringIO()
    document.write(text)
    return document.encode(text.getvalue())


def create_dxf_document(text_height: float) -> Drawing:
    """Create an empty DXF document in millimetres, with our layers, font and dimension style."""
    document = _create_blank_document()
    document.styles.add(_STYLE, font=_choose_font())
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
    # LibreCAD draws dimensions from the header's values, and not from their style.
    document.dimstyles.add(_STYLE, dxfattribs=style).copy_to_header(document)
    return document


def _choose_font() -> str:
    """Return the name of a font that has the current language's letters.

    A DXF file only names its font. Both of these come with Windows, and Arial has no Hangul.
    """
    letters = (unicodedata.name(letter, "") for letter in str(msg("Top view")))
    return "malgun.ttf" if any(name.startswith("HANGUL") for name in letters) else "arial.ttf"


def _format_dimension(dimension: ShapeDimension) -> str:
    """Return a dimension's label, such as `W = <>`.

    The CAD program replaces `<>` with the distance that it measures, which is always in
    millimetres.
    """
    prefix = f"{dimension.symbol} = " if dimension.symbol else ""
    if current_locale().units == "mm":
        return f"{prefix}<>"
    inches = Length(dimension.value).in_customary_units(has_unit=True)
    return f"{prefix}{inches} (<>)"


def _estimate_width(label: str) -> float:
    """Estimate the width of a dimension's label in Arial, in heights of text."""
    return sum(0.45 if letter in " .,()i" else 0.8 for letter in label)


def _escape_mtext(text: Text) -> str:
    """Escape text for a DXF MTEXT entity, so that nothing in it is read as formatting."""
    escaped = make_printable(str(text)).translate(_MTEXT_ESCAPES)
    return escaped.replace("%%", "%{}%").replace("%%", "%{}%")


@dataclass(frozen=True)
class Pane:
    """Draws one view on a DXF document at 1:1.

    `origin` is where the view's (0, 0) lies in model space. Points are in the view's own
    coordinates.
    """

    document: Drawing
    view: View
    origin: Point2
    text_height: float

    @property
    def row_spacing(self) -> float:
        """The distance between two parallel dimension lines."""
        return 2.6 * self.text_height

    def to_model_space(self, point: Point2) -> Point2:
        """Convert a point of the view to the document's model space."""
        return round(self.origin[0] + point[0], 6), round(self.origin[1] + point[1], 6)

    def draw_shape(self, layer: Layer, outline: Iterable[Point2] | Circle) -> None:
        """Draw a circle, or a closed outline through the points."""
        space, attributes = self.document.modelspace(), {"layer": layer}
        if isinstance(outline, Circle):
            space.add_circle(
                self.to_model_space(outline.centre), outline.radius, dxfattribs=attributes
            )
        else:
            space.add_lwpolyline(
                map(self.to_model_space, outline), close=True, dxfattribs=attributes
            )

    def draw_line(self, layer: Layer, start: Point2, end: Point2) -> None:
        """Draw a straight line between two points of the view."""
        self.document.modelspace().add_line(
            self.to_model_space(start), self.to_model_space(end), {"layer": layer}
        )

    def draw_centre_line(self, start: Point3, end: Point3) -> None:
        """Draw a horizontal or vertical centre line that runs a little past both points."""
        (x1, y1), (x2, y2) = sorted((self.view.project(start), self.view.project(end)))
        across, up = (0, self.text_height / 2) if x1 == x2 else (self.text_height / 2, 0)
        self.draw_line("CENTER", (x1 - across, y1 - up), (x2 + across, y2 + up))

    def draw_dimension(
        self, dimension: ShapeDimension | None, at: float, *, before: bool = False
    ) -> None:
        """Draw a dimension on a line at the view's y = `at`, or at x = `at` if it is vertical.

        A label that does not fit goes beyond the higher end or, with `before`, the lower. If
        `dimension` is None, nothing is drawn.
        """
        if dimension is None:
            return
        is_vertical = dimension.axis == self.view.up
        along = 1 if is_vertical else 0
        ends = self.view.project(dimension.start), self.view.project(dimension.end)
        start, end = sorted(ends, key=lambda point: point[along])
        text = _format_dimension(dimension)
        width = self.text_height * _estimate_width(text.replace("<>", f"{dimension.value:g}"))
        entity = self.document.modelspace().add_linear_dim(
            base=self.to_model_space((at, 0) if is_vertical else (0, at)),
            p1=self.to_model_space(start),
            p2=self.to_model_space(end),
            angle=90 if is_vertical else 0,
            text=text,
            dimstyle=_STYLE,
            dxfattribs={"layer": "DIMENSIONS"},
        )
        if width > dimension.value:
            beyond = ((dimension.value + width) / 2 + self.text_height) * (-1 if before else 1)
            lift = 0.75 * self.text_height
            entity.set_location((-lift, beyond) if is_vertical else (beyond, lift), relative=True)
        entity.render()
        for part in entity.dimension.get_geometry_block() or ():
            if part.dxf.layer == "0":  # where ezdxf leaves the lines, in the outlines' colour
                part.dxf.layer = "DIMENSIONS"

    def draw_callout(self, text: Text, point: Point2, knee: Point2) -> None:
        """Draw an arrow from `knee` to `point`, with the text to the right of `knee`."""
        vertices = [self.to_model_space(point), self.to_model_space(knee)]
        attributes = {"layer": "DIMENSIONS"}
        self.document.modelspace().add_leader(vertices, _STYLE, dxfattribs=attributes)
        self.write_text(text, (knee[0] + self.text_height / 4, knee[1]))

    def draw_datum(self, on: Point2) -> None:
        """Mark a reference face with a filled triangle that points left from `on`."""
        (x, y), size = self.to_model_space(on), 0.8 * self.text_height
        corners = [(x, y - 0.58 * size), (x, y + 0.58 * size), (x - size, y)]
        self.document.modelspace().add_solid(corners, {"layer": "DIMENSIONS"})

    def write_text(self, text: Text, at: Point2, size: float = 1) -> None:
        """Write one line of text with its lower left corner at `at`.

        `size` is a multiple of the usual text height.
        """
        attributes = {"layer": "TEXT", "style": _STYLE, "char_height": self.text_height * size}
        entity = self.document.modelspace().add_mtext(_escape_mtext(text), attributes)
        entity.set_location(
            self.to_model_space(at), attachment_point=MTextEntityAlignment.BOTTOM_LEFT
        )
