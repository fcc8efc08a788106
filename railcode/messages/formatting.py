"""Plain ways to write a number or a typed text, the same in every language."""

import unicodedata

_LONGEST_QUOTE = 40


def number(value: float, places: int = 3) -> str:
    """Write a number without trailing zeros: 17.5, 30, 0.015."""
    if type(value) is int:
        return str(value)
    text = f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def printable(text: str) -> str:
    """Replace control and invisible characters, one for one, so that spans still line up."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "·" for c in text)


def quoted(given: object) -> str:
    """What was given, as an error repeats it."""
    return repr(given)[:_LONGEST_QUOTE]


def columns(text: str) -> int:
    """How many a text takes on a terminal, where a Korean letter takes two."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def grouped(value: float, places: int = 0) -> str:
    """Write a large number in groups of three, which reads the same in any country: 20 674."""
    text = number(value, places)
    whole, point, decimals = text.partition(".")
    if len(whole.lstrip("-")) > len("9999"):
        whole = f"{int(whole):,}".replace(",", " ")
    return whole + point + decimals
