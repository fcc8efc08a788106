"""Detecting what a page shows but its text lacks: a scan, a screenshot, or an undecodable font."""

import re

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import Unread
from railcode.orders.readers.pdf.canvas import UNMAPPED, Area, Canvas, rotate_point
from railcode.orders.readers.pictures import is_logo_sized

_MM_PER_POINT = MM_PER_INCH / 72
_LETTERHEAD = 0.2  # of the page's height, at its top and at its foot
_TOUCHING = 1.5  # points
_LETTERS_ON_A_BACKGROUND = 200
_MOST_OF_A_PAGE = 0.4
_FEWEST_OUTLINED_LETTERS = 100
# One undecodable character alone is a bullet or a tick, unless it touches a word.
_UNDECODABLE = f"[{UNMAPPED}\0-\x08\x0e-\x1f\ue000-\uf8ff]"
_UNMAPPED_TEXT = re.compile(rf"{_UNDECODABLE}{{2}}|[A-Z0-9]{_UNDECODABLE}[A-Z0-9]")


class UnreadContentDetector:
    """Checks each page in turn for content that cannot be read as text.

    A picture in the top or bottom margin is a letterhead only if the first page has one there.
    """

    def __init__(self) -> None:
        self._letterhead: set[str] | None = None  # the margins in which page 1 has a picture

    def check_page(self, canvas: Canvas) -> Unread | None:
        """Return an `Unread` entry if the next page shows more than its text, or else None."""
        pictures = _merge_tiles(canvas.pictures)
        if self._letterhead is None:
            self._letterhead = {_margin_of(each, canvas.height) for each in pictures} - {""}
        return _find_unread_content(canvas, pictures, self._letterhead)


def _merge_tiles(pictures: list[Area]) -> list[Area]:
    """Merge pictures that touch, since scanners and printers cut one into strips or tiles."""
    whole: list[Area] = []
    for picture in pictures:
        whole.append(picture)
        while whole[1:] and _adjoin(*whole[-2:]):
            both = whole.pop(), whole.pop()
            lefts, bottoms, rights, tops = zip(*(each[:4] for each in both), strict=True)
            whole.append(Area(min(lefts), min(bottoms), max(rights), max(tops), picture.order))
    return whole


def _adjoin(first: Area, second: Area) -> bool:
    """Return whether two boxes share a whole side."""

    def meet(*pairs: tuple[float, float]) -> int:
        return sum(abs(a - b) < _TOUCHING for a, b in pairs)

    left, bottom, right, top = first[:4]
    is_stacked = meet((left, second.left), (right, second.right)) == 2
    is_level = meet((bottom, second.bottom), (top, second.top)) == 2
    return bool(
        (is_stacked and meet((bottom, second.top), (top, second.bottom)))
        or (is_level and meet((left, second.right), (right, second.left)))
    )


def _find_unread_content(
    canvas: Canvas, pictures: list[Area], letterhead: set[str]
) -> Unread | None:
    letters = [glyph for glyph in canvas.glyphs if glyph.text.strip()]
    if not letters:
        is_blank = not (canvas.pictures or canvas.curves or canvas.segments)
        return None if is_blank else Unread(None, "no-text", msg("has no text, and may be a scan"))
    if _UNMAPPED_TEXT.search("".join(glyph.text for glyph in canvas.glyphs)):
        return Unread(None, "no-text", msg("has a font whose letters cannot be identified"))
    seen = [(rotate_point((g.x, g.y), -g.angle), g.order) for g in letters if not g.is_invisible]
    pictures = [each for each in pictures if not _is_background(each, seen)]
    covered = sum((each.right - each.left) * (each.top - each.bottom) for each in pictures)
    is_outlined = canvas.curves > max(len(letters), _FEWEST_OUTLINED_LETTERS)
    if covered > _MOST_OF_A_PAGE * canvas.width * canvas.height or is_outlined:
        return Unread(None, "no-text", msg("is mainly a picture, and pictures are not read"))
    if any(not _is_small(p) and _margin_of(p, canvas.height) not in letterhead for p in pictures):
        return Unread(None, "no-text", msg("has a large picture, and pictures are not read"))
    return None


def _is_background(picture: Area, letters: list[tuple[tuple[float, float], int]]) -> bool:
    """Return whether a picture has the order printed over it. A scan has at most a stamp."""
    if _is_small(picture):
        return False
    over = sum(order > picture.order and picture.contains(place) for place, order in letters)
    return over >= _LETTERS_ON_A_BACKGROUND


def _margin_of(picture: Area, height: float) -> str:
    """Return "top" or "foot" if the picture lies in that margin of the page, or else ""."""
    if picture.bottom > (1 - _LETTERHEAD) * height:
        return "top"
    return "foot" if picture.top < _LETTERHEAD * height else ""


def _is_small(picture: Area) -> bool:
    width, height = picture.right - picture.left, picture.top - picture.bottom
    return is_logo_sized(width * _MM_PER_POINT, height * _MM_PER_POINT)
