"""Loads a seller's brand file: name, address, logo, accent colour, footer, language and units."""

import base64
import io
import os
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Annotated, Literal

from defusedxml import DefusedXmlException, ElementTree
from PIL import Image, ImageOps
from pydantic import BeforeValidator, Field, field_validator

from railcode.diagnostics import Frozen, InputError, SettingsError, WrongKey
from railcode.documents.pictures import JPEG_QUALITY, convert_to_plain_colours
from railcode.messages import Units, msg
from railcode.messages.formatting import quote_input
from railcode.support.files import read_bytes
from railcode.support.limits import LOGO_BYTES, LOGO_PIXELS
from railcode.support.settings import StrictModel, read_settings, validate_settings

DEFAULT_ACCENT = "#14507a"
_LOGO_BOX_PIXELS = (1400, 400)  # about 600 dpi at the size that it is printed
_MAX_ADDRESS_LINES = 5


def _split_address(address: object) -> object:
    """Split an address that is given as one text into its lines."""
    return address.strip().splitlines() if isinstance(address, str) else address


class BrandFile(StrictModel):
    """The keys of a brand file as the user writes them, with their limits."""

    format: Literal[1] = 1
    name: Annotated[str, Field(max_length=120)] = ""
    address: Annotated[
        tuple[Annotated[str, Field(max_length=160)], ...],
        BeforeValidator(_split_address),
        Field(max_length=_MAX_ADDRESS_LINES),
    ] = ()
    logo: str | None = None
    accent: str = DEFAULT_ACCENT
    footer: Annotated[str, Field(max_length=300)] = ""
    language: Annotated[str, Field(min_length=1, max_length=35)] | None = None
    units: Units | None = None

    @field_validator("accent")
    @classmethod
    def _normalize_accent(cls, accent: str) -> str:
        """Return the colour as #rrggbb. Raise InputError if it is not 3 or 6 hex digits."""
        digits = accent.removeprefix("#").lower()
        if len(digits) not in (3, 6) or digits.strip("0123456789abcdef"):
            raise InputError(
                msg(
                    "should be a colour such as {example}, not {given}",
                    example=DEFAULT_ACCENT,
                    given=quote_input(accent),
                )
            )
        return "#" + (digits if len(digits) > 3 else "".join(2 * digit for digit in digits))


class Brand(Frozen):
    """A loaded brand, with its logo embedded. Templates see it as `brand`."""

    name: str = ""
    address: tuple[str, ...] = ()
    logo_uri: str | None = None  # a data: URI, so that rendering needs no file
    accent: str = DEFAULT_ACCENT
    footer: str = ""
    language: str | None = None  # used when the caller names no language
    units: Units | None = None
    file: str = ""

    @contextmanager
    def blamed_for_its_language(self) -> Iterator[None]:
        """Name the brand file in any error about an unknown language inside the `with` block.

        A catalog may add languages, so the language cannot be checked while the file is being read.
        """
        try:
            yield
        except SettingsError as error:
            if any(key == "language" for key, _ in error.problems):
                raise SettingsError(error.problems, self.file) from error
            raise

    def mixed(self, white: float) -> str:
        """Return the accent colour mixed with a share of white, or of black if it is negative."""
        channels = bytes.fromhex(self.accent[1:])
        target = 255 if white > 0 else 0
        return "#" + bytes(round(c + (target - c) * abs(white)) for c in channels).hex()

    @property
    def ink(self) -> str:
        """The accent colour, darkened if necessary until it is readable as text on white."""
        red, green, blue = bytes.fromhex(self.accent[1:])
        brightness = (0.2126 * red**2 + 0.7152 * green**2 + 0.0722 * blue**2) ** 0.5
        return self.mixed(min(110 / max(brightness, 1) - 1, 0))


def load_brand(source: str | os.PathLike[str]) -> Brand:
    """Read and check a brand file and its logo. Raise InputError if either cannot be used."""
    path = Path(source)
    file = validate_settings(BrandFile, read_settings(path), path)
    try:
        logo = _load_logo(path.parent / file.logo) if file.logo else None
    except InputError as error:
        raise SettingsError([WrongKey("logo", str(error))], str(path)) from error
    return Brand(logo_uri=logo, file=str(path), **file.model_dump(exclude={"format", "logo"}))


def _load_logo(path: Path) -> str:
    """Read a PNG, JPEG or SVG logo, and return it as a data: URI."""
    data = read_bytes(path, LOGO_BYTES)
    is_picture = data.startswith((b"\x89PNG", b"\xff\xd8"))
    media_type, data = _reencode_picture(data, path) if is_picture else _check_svg(data, path)
    return f"data:{media_type};base64,{base64.b64encode(data).decode()}"


def _reencode_picture(data: bytes, path: Path) -> tuple[str, bytes]:
    """Return a PNG or JPEG logo's media type and bytes, encoded again for print.

    It is turned upright, converted to RGB as PDF/A needs, and shrunk to the size at which it is
    printed.
    """
    try:
        with Image.open(io.BytesIO(data), formats=["PNG", "JPEG"]) as image:
            if image.width * image.height > LOGO_PIXELS:
                raise Image.DecompressionBombError
            kind = "PNG" if image.format == "PNG" else "JPEG"
            upright = convert_to_plain_colours(ImageOps.exif_transpose(image))
            upright = upright.convert("RGBA" if kind == "PNG" else "RGB")
    except Image.DecompressionBombError as error:
        raise InputError(
            msg("{path} has more than the limit of {limit:,} pixels", path=path, limit=LOGO_PIXELS)
        ) from error
    except (OSError, SyntaxError, ValueError) as error:
        raise InputError(msg("{path} is a damaged picture", path=path)) from error
    upright.thumbnail(_LOGO_BOX_PIXELS)
    encoded = io.BytesIO()
    upright.save(encoded, kind, quality=JPEG_QUALITY)
    return f"image/{kind.lower()}", encoded.getvalue()


def _check_svg(data: bytes, path: Path) -> tuple[str, bytes]:
    """Return an SVG logo's media type and bytes. Raise InputError if it is not plain SVG."""
    try:
        is_svg = ElementTree.fromstring(data).tag.endswith("svg")
    except DefusedXmlException as error:
        raise InputError(
            msg("{path} declares XML entities; export it as plain SVG", path=path)
        ) from error
    except (ElementTree.ParseError, LookupError, ValueError):
        is_svg = False
    if not is_svg:
        raise InputError(msg("{path} is not a PNG, JPEG or SVG picture", path=path))
    return "image/svg+xml", data
