"""Converts pictures to the colours that PDF/A allows with an sRGB profile: 8-bit grey or RGB."""

import contextlib
import io

from PIL import Image, ImageCms, ImageOps

from railcode.support.limits import LOGO_PIXELS

_PLAIN_MODES = ("1", "L", "LA", "P", "RGB", "RGBA")
_LEVELS = 2**16
JPEG_QUALITY = 92


def convert_to_plain_colours(image: Image.Image) -> Image.Image:
    """Return the image in 8-bit grey or RGB, converted through its colour profile if it has one."""
    if image.mode in _PLAIN_MODES:
        return image
    if image.mode.startswith("I"):
        return _reduce_16_bit_grey(image)
    if profile := image.info.get("icc_profile"):
        with contextlib.suppress(ImageCms.PyCMSError, OSError):  # a broken profile is ignored
            own, srgb = ImageCms.getOpenProfile(io.BytesIO(profile)), ImageCms.createProfile("sRGB")
            image = ImageCms.profileToProfile(image, own, srgb, outputMode="RGB") or image
    plain = image.convert("RGBA" if image.has_transparency_data else "RGB")
    plain.info.pop("icc_profile", None)
    return plain


def _reduce_16_bit_grey(image: Image.Image) -> Image.Image:
    """Convert 16-bit grey to 8-bit grey, keeping a transparent level transparent.

    Pillow's own conversion clips at 255, which turns nearly the whole picture white.
    """
    deep, clear = image.convert("I"), image.info.get("transparency")
    grey = deep.point([level >> 8 for level in range(_LEVELS)], "L")
    grey.info.clear()
    if clear is not None:
        grey.putalpha(deep.point([0 if level == clear else 255 for level in range(_LEVELS)], "L"))
    return grey


def convert_picture_file(data: bytes) -> tuple[str, bytes] | None:
    """Convert a picture file to 8-bit grey or RGB, and return its media type and bytes.

    Return None if it needs no conversion, or is not a PNG, JPEG or TIFF.
    """
    try:
        image = Image.open(io.BytesIO(data), formats=["PNG", "JPEG", "TIFF"])
    except OSError:
        return None
    with image:
        if image.mode in _PLAIN_MODES:
            return None
        if image.width * image.height > LOGO_PIXELS:
            raise Image.DecompressionBombError(f"more than {LOGO_PIXELS:,} pixels")
        kind = "JPEG" if image.format == "JPEG" else "PNG"
        encoded = io.BytesIO()
        convert_to_plain_colours(ImageOps.exif_transpose(image)).save(
            encoded, kind, quality=JPEG_QUALITY
        )
    return f"image/{kind.lower()}", encoded.getvalue()
