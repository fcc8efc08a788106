"""The typeface, which comes from a dependency so that a document looks the same everywhere."""

import base64
from collections.abc import Callable
from functools import cache
from importlib import resources

FILES = {400: "SourceSansPro-Regular.ttf", 600: "SourceSansPro-Semibold.ttf"}


@cache
def font_bytes(name: str) -> bytes:
    return resources.files("font_source_sans_pro").joinpath("files", name).read_bytes()


def font_faces(address: Callable[[str], str]) -> str:
    """CSS that declares each weight, at the address given for its file.

    Ligatures would spoil copied text. Turned off in a style, WeasyPrint leaks memory for each line.
    """
    return "".join(
        f'@font-face{{font-family:"Railcode Sans";font-weight:{weight};'
        f'font-feature-settings:"liga" 0;src:url({address(name)})}}'
        for weight, name in FILES.items()
    )


def data_address(name: str) -> str:
    return f"data:font/ttf;base64,{base64.b64encode(font_bytes(name)).decode()}"
