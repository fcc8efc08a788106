"""What is painted on a page: glyphs, lines, fills and pictures, in the order of painting.

pdfminer's own layouts keep neither that order nor whether text is invisible, and both matter. The
order tells the cells of a table apart, and invisible text is usually OCR of a scan.
"""

import math
from collections.abc import Sequence
from itertools import chain, pairwise
from typing import Any, NamedTuple

from pdfminer.pdfdevice import PDFTextDevice
from pdfminer.pdffont import PDFFont, PDFUnicodeNotDefined
from pdfminer.pdfinterp import PDFGraphicState, PDFPageInterpreter, PDFResourceManager
from pdfminer.pdfpage import PDFPage
from pdfminer.utils import Matrix, apply_matrix_pt

from railcode.messages import msg
from railcode.orders.readers.unreadable import DamagedError, UnreadableError
from railcode.support import limits

Point = tuple[float, float]
LineSegment = tuple[Point, Point]

UNMAPPED = "\ufffd"
_INVISIBLE_MODES = (3, 7)
_THICKEST_RULE = 2.5  # points
_LARGEST_COORDINATE = 1e100  # the product of two still fits in a float


class Glyph(NamedTuple):
    """One painted character.

    `x` and `y` are the start of its baseline, with the page turned by `angle` so that the text
    reads from left to right.
    """

    text: str
    x: float
    y: float
    width: float
    size: float
    angle: int
    order: int
    is_invisible: bool
    is_white: bool


class Area(NamedTuple):
    """The bounding box of a fill or a picture, with its place in the order of painting."""

    left: float
    bottom: float
    right: float
    top: float
    order: int
    is_white: bool = False

    def contains(self, point: Point) -> bool:
        """Return whether the point lies inside the box or on its edge."""
        return self.left <= point[0] <= self.right and self.bottom <= point[1] <= self.top


def rotate_point(point: Point, angle: int) -> Point:
    """Rotate a point clockwise around the origin, by an angle in degrees."""
    if not angle:
        return point
    cos, sin = math.cos(math.radians(angle)), math.sin(math.radians(angle))
    return point[0] * cos + point[1] * sin, point[1] * cos - point[0] * sin


def paint_page(page: PDFPage, resources: PDFResourceManager) -> "Canvas":
    """Run a page's drawing commands, and return the canvas that recorded them."""
    canvas = Canvas(resources)
    PDFPageInterpreter(resources, canvas).process_page(page)
    return canvas


class Canvas(PDFTextDevice):
    """A pdfminer device that records what is painted on one page."""

    def __init__(self, resources: PDFResourceManager) -> None:
        super().__init__(resources)
        self.glyphs: list[Glyph] = []
        self.segments: list[LineSegment] = []
        self.fills: list[Area] = []
        self.white_fills: list[Area] = []
        self.pictures: list[Area] = []
        self.curves = 0  # filled shapes, which may be letters drawn as outlines
        self.width = self.height = 0.0
        self.page_matrix: Matrix = (1, 0, 0, 1, 0, 0)
        self._order = 0
        self._is_invisible = False
        self._outer_matrices: list[Matrix | None] = []

    def area(self, points: Sequence[Point], matrix: Matrix | None, is_white: bool = False) -> Area:
        """Return the bounding box of the points, transformed by `matrix` or by the page's own."""
        xs, ys = zip(*(apply_matrix_pt(matrix or self.page_matrix, p) for p in points), strict=True)
        return Area(min(xs), min(ys), max(xs), max(ys), self._next_order(), is_white)

    def check_coordinates(self) -> None:
        """Raise `DamagedError` if a position or a size is too large to calculate with, or NaN."""
        of_glyphs = ((glyph.x, glyph.y, glyph.width, glyph.size) for glyph in self.glyphs)
        of_segments = chain.from_iterable(self.segments)
        numbers = chain.from_iterable(chain([(self.width, self.height)], of_glyphs, of_segments))
        if not sum(map(abs, numbers)) < _LARGEST_COORDINATE:
            raise DamagedError

    def _next_order(self) -> int:
        """Count one more painted object, and return its number. Raises an error past the limit."""
        self._order += 1
        if self._order > limits.PDF_PAGE_OBJECTS:
            limit = limits.PDF_PAGE_OBJECTS
            message = msg("is past the limit of {limit:,} letters and shapes", limit=limit)
            raise UnreadableError("limit", message)
        return self._order

    def begin_page(self, page: PDFPage, ctm: Matrix) -> None:
        """Record the page's size and its transformation matrix."""
        self.page_matrix = ctm
        whole = self.area([page.mediabox[:2], page.mediabox[2:]], ctm)
        self.width, self.height = whole.right, whole.top

    def begin_figure(self, name: str, bbox: Any, matrix: Matrix) -> None:
        """Save the current matrix, as a nested drawing starts."""
        self._next_order()
        self._outer_matrices.append(self.ctm)

    def end_figure(self, name: str) -> None:
        """Restore the matrix that held before the nested drawing."""
        self.ctm = self._outer_matrices.pop()

    def render_image(self, name: str, stream: Any) -> None:
        """Record where a picture is shown. Its pixels are never unpacked."""
        self.pictures.append(self.area([(0, 0), (1, 1), (0, 1), (1, 0)], self.ctm))

    def paint_path(
        self, graphicstate: PDFGraphicState, stroke: bool, fill: bool, evenodd: bool, path: Any
    ) -> None:
        """Record a path's straight strokes as line segments, and its filled shapes as areas."""
        shapes: list[list[Any]] = []
        for step in path:
            if step[0] == "m" or not shapes:
                shapes.append([])
            shapes[-1].append(step)
        for shape in shapes:
            points = [step[-2:] for step in shape if step[0] != "h"]
            is_straight = all(step[0] in "mlh" for step in shape)
            if stroke and is_straight and points and not _is_white(graphicstate.scolor):
                closed = points + points[:1] if shape[-1][0] == "h" else points
                self._next_order()
                self.segments += pairwise(
                    apply_matrix_pt(self.ctm or self.page_matrix, p) for p in closed
                )
            if fill and points:
                self._fill(
                    self.area(points, self.ctm, _is_white(graphicstate.ncolor)),
                    is_straight and len(points) <= 5,
                )

    def _fill(self, area: Area, is_a_box: bool) -> None:
        """Record a filled shape. A thin box counts as a line segment."""
        left, bottom, right, top = area[:4]
        if not is_a_box:
            self.curves += 1
        elif top - bottom <= _THICKEST_RULE < right - left and not area.is_white:
            self.segments.append(((left, (bottom + top) / 2), (right, (bottom + top) / 2)))
        elif right - left <= _THICKEST_RULE < top - bottom and not area.is_white:
            self.segments.append((((left + right) / 2, bottom), ((left + right) / 2, top)))
        if min(right - left, top - bottom) > _THICKEST_RULE and (is_a_box or not area.is_white):
            (self.white_fills if area.is_white else self.fills).append(area)

    def render_string(self, textstate: Any, *others: Any) -> None:
        """Note whether a string is invisible, and then paint its characters."""
        self._is_invisible = textstate.render in _INVISIBLE_MODES
        super().render_string(textstate, *others)

    def render_char(
        self,
        matrix: Matrix,
        font: PDFFont,
        fontsize: float,
        scaling: float,
        rise: float,
        cid: int,
        ncs: Any,
        graphicstate: PDFGraphicState,
    ) -> float:
        """Record one glyph, and return how far it advances the text position."""
        try:
            text = font.to_unichr(cid)
        except PDFUnicodeNotDefined:
            text = UNMAPPED
        advance = font.char_width(cid) * fontsize * scaling
        a, b, c, d, x, y = matrix
        angle = round(math.degrees(math.atan2(b, a))) % 360 if b or a < 0 else 0
        x, y = rotate_point((x, y), angle)
        width, size = abs(advance) * math.hypot(a, b), abs(fontsize) * math.hypot(c, d)
        is_white = _is_white(graphicstate.ncolor)
        self.glyphs.append(
            Glyph(
                text,
                x,
                y,
                width,
                size or 1,
                angle,
                self._next_order(),
                self._is_invisible,
                is_white,
            )
        )
        return advance


def _is_white(colour: object) -> bool:
    return colour in (1, (1,), (1, 1, 1), (0, 0, 0, 0))
