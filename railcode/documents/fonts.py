"""Loads the documents' typeface from a Python package, so that they look the same everywhere."""

import base64
from collections.abc import Callable
from functools import cache
from importlib import resources

FILES = {400: "SourceSansPro-Regular.ttf", 600: "SourceSansPro-Semibold.ttf"}


@cache
def read_font(name: str) -> bytes:
    """Return the bytes of one of the font files in `FILES`."""
    return resources.files("font_source_sans_pro").joinpath("files", name).read_bytes()


def declare_font_faces(address: Callable[[str], str]) -> str:
    """Return the CSS that declares each weight. `address` gives the URL for a font file's name.

    Ligatures are turned off, because they spoil copied text. That is done here because WeasyPrint
    leaks memory for each line when a style rule does it.
    """
    return "".join(
        f'@font-face{{font-family:"Railcode Sans";font-weight:{weight};'
        f'font-feature-settings:"liga" 0;src:url({address(name)})}}'
        for weight, name in FILES.items()
    )


def encode_font_as_uri(name: str) -> str:
    """Return a font file as a data: URI, for an HTML page that needs no other file."""
    return f"data:font/ttf;base64,{base64.b64encode(read_font(name)).decode()}"
