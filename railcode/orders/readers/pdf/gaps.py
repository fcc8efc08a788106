"""What a page shows that its text does not tell: a scan, a screenshot, letters with no meaning."""

import re

from railcode.messages import msg
from railcode.messages.units import MM_PER_INCH
from railcode.orders.lines import Unread
from railcode.orders.readers.pdf.canvas import UNMAPPED, Area, Canvas, turned
from railcode.orders.readers.pictures import is_logo_sized

_MM_PER_POINT = MM_PER_INCH / 72
_LETTERHEAD = 0.2  # of the page's height, at its top and at its foot
_TOUCHING = 1.5  # points
_LETTERS_ON_STATIONERY = 200
_MOST_OF_A_PAGE = 0.4
_FEWEST_OUTLINED_LETTERS = 100
# One alone is a bullet or a tick from a font of symbols, unless it touches a word.
_NO_MEANING = f"[{UNMAPPED}\0-\x08\x0e-\x1f\ue000-\uf8ff]"
_UNMAPPED_TEXT = re.compile(rf"{_NO_MEANING}{{2}}|[A-Z0-9]{_NO_MEANING}[A-Z0-9]")


class Gaps:
    """Is shown each page in turn. Only the first can bring in a letterhead."""

    def __init__(self) -> None:
        self._letterhead: set[str] | None = None  # the margins that it is in

    def of_next(self, canvas: Canvas) -> Unread | None:
        pictures = _put_together(canvas.pictures)
        if self._letterhead is None:
            self._letterhead = {_margin_of(each, canvas.height) for each in pictures} - {""}
        return _what_is_not_text(canvas, pictures, self._letterhead)


def _put_together(pictures: list[Area]) -> list[Area]:
    """Scanners and printer drivers cut a picture into strips or tiles."""
    whole: list[Area] = []
    for picture in pictures:
        whole.append(picture)
        while whole[1:] and _adjoin(*whole[-2:]):
            both = whole.pop(), whole.pop()
            lefts, bottoms, rights, tops = zip(*(each[:4] for each in both), strict=True)
            whole.append(Area(min(lefts), min(bottoms), max(rights), max(tops), picture.order))
    return whole


def _adjoin(first: Area, second: Area) -> bool:
    def meet(*pairs: tuple[float, float]) -> int:
        return sum(abs(a - b) < _TOUCHING for a, b in pairs)

    left, bottom, right, top = first[:4]
    is_stacked = meet((left, second.left), (right, second.right)) == 2
    is_level = meet((bottom, second.bottom), (top, second.top)) == 2
    return bool(
        (is_stacked and meet((bottom, second.top), (top, second.bottom)))
        or (is_level and meet((left, second.right), (right, second.left)))
    )


def _what_is_not_text(canvas: Canvas, pictures: list[Area], letterhead: set[str]) -> Unread | None:
    letters = [glyph for glyph in canvas.glyphs if glyph.text.strip()]
    if not letters:
        is_blank = not (canvas.pictures or canvas.curves or canvas.segments)
        return None if is_blank else Unread(None, "no-text", msg("has no text, and may be a scan"))
    if _UNMAPPED_TEXT.search("".join(glyph.text for glyph in canvas.glyphs)):
        return Unread(None, "no-text", msg("has a font whose letters cannot be told"))
    seen = [(turned((g.x, g.y), -g.angle), g.order) for g in letters if not g.is_invisible]
    pictures = [each for each in pictures if not _is_stationery(each, seen)]
    covered = sum((each.right - each.left) * (each.top - each.bottom) for each in pictures)
    is_outlined = canvas.curves > max(len(letters), _FEWEST_OUTLINED_LETTERS)
    if covered > _MOST_OF_A_PAGE * canvas.width * canvas.height or is_outlined:
        return Unread(None, "no-text", msg("is mainly a picture, and pictures are not read"))
    if any(not _is_small(p) and _margin_of(p, canvas.height) not in letterhead for p in pictures):
        return Unread(None, "no-text", msg("has a large picture, and pictures are not read"))
    return None


def _is_stationery(picture: Area, letters: list[tuple[tuple[float, float], int]]) -> bool:
    """A background has the order printed over it. A scan has at most a stamp."""
    if _is_small(picture):
        return False
    over = sum(order > picture.order and picture.holds(place) for place, order in letters)
    return over >= _LETTERS_ON_STATIONERY


def _margin_of(picture: Area, height: float) -> str:
    if picture.bottom > (1 - _LETTERHEAD) * height:
        return "top"
    return "foot" if picture.top < _LETTERHEAD * height else ""


def _is_small(picture: Area) -> bool:
    width, height = picture.right - picture.left, picture.top - picture.bottom
    return is_logo_sized(width * _MM_PER_POINT, height * _MM_PER_POINT)
