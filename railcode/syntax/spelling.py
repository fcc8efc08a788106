"""Normalize characters that mean the same: case, dashes, spaces, full-width forms, numerals."""

import unicodedata
from functools import lru_cache

from railcode.diagnostics import Span

_MINUS_SIGNS = "\u2212\u2043\u207b\u208b\u2796\u02d7"
_ROMAN_CAPITALS = range(0x2160, 0x216C)
_ROMAN_SMALL = range(0x2170, 0x217C)


def normalize_text(text: str) -> str:
    """Convert a text to upper-case ASCII, wherever that cannot change its meaning.

    A look-alike letter from another alphabet is left as it is, so that it gets reported.
    """
    return text.upper() if text.isascii() else "".join(map(normalize_character, text))


def list_typed_indexes(text: str) -> list[int]:
    """List, for each character of `normalize_text(text)`, its index in `text`."""
    return [index for index, character in enumerate(text) for _ in normalize_character(character)]


def to_typed_span(span: Span, origin: list[int]) -> Span:
    """Convert a span of a normalized text to a span of the text as typed.

    `origin` is the result of `list_typed_indexes` for that text.
    """
    return origin[span[0]], origin[span[1] - 1] + 1


@lru_cache(maxsize=1024)
def normalize_character(character: str) -> str:
    """Normalize one character. The result may be empty, or longer: Ⅱ becomes II."""
    if character.isascii():
        return character.upper()
    category = unicodedata.category(character)
    if category == "Pd" or character in _MINUS_SIGNS:
        return "-"
    if category == "Cf":
        return ""
    if character.isspace():
        return " "
    # Not all of NFKC: it would also read a superscript or a circled digit as part of a length.
    is_wide = unicodedata.decomposition(character).startswith("<wide>")
    if is_wide or ord(character) in _ROMAN_CAPITALS or ord(character) in _ROMAN_SMALL:
        return unicodedata.normalize("NFKC", character).upper()
    return character
