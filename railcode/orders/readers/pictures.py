"""Telling a logo from a picture that could show an order, such as a scan or a screenshot.

No picture is read. A logo is skipped in silence, and any other picture is reported as unread.
"""

import io
import re
import warnings
from typing import TYPE_CHECKING

from railcode.messages import msg
from railcode.orders.lines import Unread
from railcode.orders.readers.unreadable import is_caused_by_damage

if TYPE_CHECKING:
    from PIL.Image import Image

# PNG, JPEG, GIF, TIFF, BMP, WebP, HEIC and AVIF, JPEG 2000, EMF, WMF and SVG.
PICTURE_START = re.compile(
    rb"\x89PNG|\xff\xd8\xff|GIF8[79]a|II\*\0|MM\0\*|BM.{4}\0{4}|RIFF.{4}WEBP"
    rb"|.{4}ftyp(?:hei|mif1|avif)|\0\0\0\x0cjP  |\x01\0\0\0.{36} EMF|\xd7\xcd\xc6\x9a"
    rb"|(?:\s*<[?!][^>]*>)*\s*<svg\b",
    re.DOTALL,
)

_NAMED_A_LOGO = re.compile(r"(?<!cata)logo|signatur|(?<!sil)icon|banner", re.IGNORECASE)
_NAMED_A_SCREENSHOT = re.compile(
    r"screen.?shot|bildschirm|skärm|capture|snip|scan|스크린샷|캡처", re.IGNORECASE
)
_LOGO_PIXELS = ((640, 200), (800, 100), (320, 320))  # banners, and a badge
_SHOWN_LOGO_PIXELS = (320, 200)
_NAMED_LOGO_PIXELS = 1_000_000  # a scan of a signed page has more
_MOST_PIXELS = 4_000_000
_LETTERHEAD_MM = 50
_FEWEST_RULE_EDGES = 4  # in each direction, inside the frame
_LOGO_BYTES = 20_000
_LOGO_MM = ((80, 60), (50, 100), (300, 5))  # the last is a stripe, too low for a line of text


def unread_picture(part: str | None) -> Unread:
    """Return the `Unread` entry for a picture that could show an order."""
    return Unread(part, "no-text", msg("is a picture, and pictures are not read"))


def is_named_a_logo(name: str) -> bool:
    """Return whether a file's name suggests a logo, a signature, an icon or a banner."""
    return bool(_NAMED_A_LOGO.search(name))


def is_logo(content: bytes, name: str = "", shown: tuple[float, float] | None = None) -> bool:
    """Return whether a picture that stands among text is only decoration.

    It is judged by its name and its size in pixels, or by the size that it is `shown` at.
    """
    from PIL import Image  # noqa: PLC0415

    if _NAMED_A_SCREENSHOT.search(name):
        return False
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(io.BytesIO(content)) as picture:
            width, height = picture.size
            if width * height > _MOST_PIXELS:
                return False
            if is_named_a_logo(name) and (
                width * height <= _NAMED_LOGO_PIXELS or width > 2 * height
            ):
                return True
            is_small = any(_fits(picture.size, most) for most in _LOGO_PIXELS) or (
                shown is not None and _fits(shown, _SHOWN_LOGO_PIXELS)
            )
            return is_small and not _has_grid_lines(picture)
    except Image.DecompressionBombError:
        return False
    except Exception as error:  # Pillow raises any type of error for a format that it half knows
        if not is_caused_by_damage(error):
            raise
        return len(content) <= _LOGO_BYTES


def _fits(size: tuple[float, float], most: tuple[float, float]) -> bool:
    return size[0] <= most[0] and size[1] <= most[1]


def _has_grid_lines(picture: "Image") -> bool:
    """Return whether the picture has lines across and down, as a piece of a spreadsheet does.

    A screenshot of a few rows is as small as a logo.
    """
    from PIL.Image import Transpose  # noqa: PLC0415

    if picture.format not in ("PNG", "JPEG", "GIF", "BMP"):
        return False
    try:
        grey = picture.convert("L")
    except OSError:  # cut off, so only its size is known
        return False
    return all(
        _FEWEST_RULE_EDGES <= _count_horizontal_edges(each) < each.height / 3
        for each in (grey, grey.transpose(Transpose.TRANSPOSE))
    )


def _count_horizontal_edges(grey: "Image") -> int:
    """Count the rows of pixels that differ from the row above, nearly from side to side."""
    from PIL import Image, ImageChops  # noqa: PLC0415

    steps = ImageChops.difference(grey, ImageChops.offset(grey, 0, 1))
    changed = steps.point(lambda step: 255 if step > 12 else 0)
    shares = changed.resize((1, grey.height), Image.Resampling.BOX).tobytes()
    return sum(share > 0.8 * 255 for share in shares)


def is_letterhead_sized(height_mm: float) -> bool:
    """Return whether a picture above all the text is low enough to be a letterhead."""
    return height_mm <= _LETTERHEAD_MM


def is_logo_sized(width_mm: float, height_mm: float) -> bool:
    """Return whether a picture is shown so small on a page that it is taken for a logo."""
    return any(_fits((width_mm, height_mm), most) for most in _LOGO_MM)
