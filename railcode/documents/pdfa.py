"""Checks that a PDF really is PDF/A, fixes what it can, and otherwise removes the claim.

The claim is the entry in the file's metadata that says it is PDF/A. Throughout, `rendered` is a
WeasyPrint document, and `pdf` holds its objects just before they are written.
"""

import io
import logging
import re
from collections.abc import Iterator
from typing import Any, NamedTuple

from railcode.messages import Message, Text, joined, msg

_LOG = logging.getLogger("railcode")
_CLAIM = re.compile(rb'\s+pdfaid:(?:part|conformance)="[^"]*"')
_CMYK = "/DeviceCMYK"
_MAX_CHARACTERS_NAMED = 5
_GLYPH_SPACE = 1000  # a PDF's widths are in thousandths of the font's size


class Pdf(NamedTuple):
    """A rendered PDF, with the warnings that the user should see."""

    content: bytes
    is_archival: bool  # whether it is PDF/A
    warnings: tuple[str, ...]


def warn(problem: Text) -> None:
    """Log a warning about a document on the logger `railcode`.

    Unless the program has set up logging of its own, Python prints it on standard error.
    """
    _LOG.warning("%s", msg("warning: {problem}", problem=problem))


def is_claimed_in(metadata: bytes) -> bool:
    """Return whether a PDF's XMP metadata says that the file is PDF/A."""
    return _CLAIM.search(metadata) is not None


def remove_claim(metadata: bytes) -> bytes:
    """Return XMP metadata without the entries that say the file is PDF/A."""
    return _CLAIM.sub(b"", metadata)


def explain_not_pdfa(title: Text, reasons: list[Message]) -> Message:
    """Return the warning that a document is a plain PDF, with the reasons."""
    return msg(
        "{title} is a plain PDF and not PDF/A: {reasons}.",
        title=title,
        reasons=joined(reasons, "; "),
    )


def enforce_conformance(rendered: Any, pdf: Any) -> list[Message]:
    """Fix the PDF's objects for PDF/A, and return the reasons why it still is not PDF/A.

    If there is any reason, the claim is removed from the metadata.
    """
    for each in pdf.objects:
        if "Interpolate" in _get_entries(each):
            _get_entries(each)["Interpolate"] = "false"
    reasons = [*_find_font_faults(rendered), *_find_colour_faults(rendered, pdf)]
    for each in pdf.objects if reasons else ():
        if _get_entries(each).get("Type") == "/Metadata":
            each.stream = [remove_claim(part) for part in each.stream]
    return reasons


def _get_entries(pdf_object: Any) -> dict[str, Any]:
    """Return the dictionary of a PDF object or stream, or an empty one if it has none."""
    return pdf_object if isinstance(pdf_object, dict) else getattr(pdf_object, "extra", {})


def _find_font_faults(rendered: Any) -> Iterator[Message]:
    """Yield a reason for characters that have no font, and for each font that PDF/A forbids."""
    fonts = rendered.fonts.values()
    if missing := sorted({point for font in fonts for point in font.missing}):
        names = [f"U+{point:04X}" for point in missing[:_MAX_CHARACTERS_NAMED]]
        if len(missing) > len(names):
            names.append("…")
        yield msg("some text has no font on this machine ({characters})", characters=joined(names))
    for font in fonts:
        is_coloured = font.png or font.svg or font.colr
        if font.bitmap or (is_coloured and not _has_declared_glyphs(font)):
            yield msg("the font {name} cannot be embedded as PDF/A requires", name=font.family)


def _has_declared_glyphs(font: Any) -> bool:
    """Return whether a colour font has every glyph that is used, at the width the PDF declares.

    Colour emoji are pictures drawn over blank glyphs, and PDF/A requires those glyphs to exist.
    """
    from fontTools.ttLib import TTFont  # type: ignore[import-untyped]  # noqa: PLC0415

    program = TTFont(io.BytesIO(font.file_content), fontNumber=font.index)
    if "glyf" not in program or font.type != "ttf":
        return False
    names = program.getGlyphOrder()
    return all(
        glyph < len(names)
        and abs(program["hmtx"][names[glyph]][0] * _GLYPH_SPACE / font.upem - width) <= 1
        for glyph, width in font.widths.items()
    )


def _find_colour_faults(rendered: Any, pdf: Any) -> Iterator[Message]:
    """Yield a reason if the document uses colours other than sRGB.

    Pictures are converted as they load, so such colours come from a style or an SVG.
    """

    def has_cmyk(pdf_object: Any) -> bool:
        operators = getattr(pdf_object, "stream", ())
        return _get_entries(pdf_object).get("ColorSpace") == _CMYK or any(
            isinstance(each, bytes) and each.startswith(_CMYK.encode()) for each in operators
        )

    own_profiles = rendered.color_profiles.keys() - {"srgb"}
    if own_profiles or any(map(has_cmyk, pdf.objects)):
        yield msg("a template or the logo has colours that are not sRGB, such as CMYK")
