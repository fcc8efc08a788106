"""Write numbers and users' text in ways that are the same in every language."""

import unicodedata

_MAX_QUOTE_LENGTH = 40
_MAX_UNGROUPED_DIGITS = 4  # 9999 stays whole, and 10 000 is grouped


def format_number(value: float, places: int = 3) -> str:
    """Write a number without trailing zeros: 17.5, 30, 0.015."""
    if type(value) is int:
        return str(value)
    text = f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def make_printable(text: str) -> str:
    """Replace control and invisible characters, one for one, so that spans still line up."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "·" for c in text)


def quote_input(given: object) -> str:
    """Return a user's value as an error message repeats it: its `repr`, cut short if long."""
    return repr(given)[:_MAX_QUOTE_LENGTH]


def display_width(text: str) -> int:
    """Count the terminal columns that a text takes. A Korean letter takes two."""
    if text.isascii():
        return len(text)
    return sum(
        0 if unicodedata.combining(c) else 2 if unicodedata.east_asian_width(c) in "WF" else 1
        for c in text
    )


def format_grouped(value: float, places: int = 0) -> str:
    """Write a large number in groups of three, which reads the same in any country: 20 674."""
    text = format_number(value, places)
    whole, point, decimals = text.partition(".")
    if len(whole.lstrip("-")) > _MAX_UNGROUPED_DIGITS:
        whole = f"{int(whole):,}".replace(",", " ")
    return whole + point + decimals
