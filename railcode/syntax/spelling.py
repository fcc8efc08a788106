"""Spellings that mean the same: letter case, dashes, spaces, full-width forms, Roman numerals."""

import unicodedata
from functools import lru_cache

from railcode.diagnostics import Span

_MINUS_SIGNS = "\u2212\u2043\u207b\u208b\u2796\u02d7"
_ROMAN_CAPITALS = range(0x2160, 0x216C)
_ROMAN_SMALL = range(0x2170, 0x217C)


def plain(text: str) -> str:
    """Upper-case ASCII wherever that changes no meaning. Look-alike letters stay as they are."""
    return text.upper() if text.isascii() else "".join(map(plain_character, text))


def origins(text: str) -> list[int]:
    """For each character of `plain(text)`, its index in `text`."""
    return [index for index, character in enumerate(text) for _ in plain_character(character)]


def as_typed(span: Span, origin: list[int]) -> Span:
    """A span of the plain text as a span of the text that has these origins."""
    return origin[span[0]], origin[span[1] - 1] + 1


@lru_cache(maxsize=1024)
def plain_character(character: str) -> str:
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
