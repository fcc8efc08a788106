"""Numbers and lists as people read them."""

import difflib
from collections.abc import Iterable


def number(value: float, places: int = 3) -> str:
    """Write a number without trailing zeros: 17.5, 30, 0.015."""
    text = f"{value:.{places}f}"
    if "." in text:
        text = text.rstrip("0").rstrip(".")
    return "0" if text == "-0" else text


def listed(items: Iterable[object], last: str = "or") -> str:
    """Join items as in a sentence: K1, K2 or K3."""
    words = [str(item) for item in items]
    if len(words) <= 1:
        return "".join(words)
    return f"{', '.join(words[:-1])} {last} {words[-1]}"


def counted(count: int, noun: str) -> str:
    """Put a count before its noun: 1 block, 2 blocks."""
    return f"{count} {noun}" if count == 1 else f"{count} {noun}s"


def printable(text: str) -> str:
    """Replace control and invisible characters, one for one, so that spans still line up."""
    if text.isprintable():
        return text
    return "".join(c if c.isprintable() else " " if c.isspace() else "·" for c in text)


def did_you_mean(word: str, choices: Iterable[str]) -> str:
    """A hint to append to a message, or nothing when no choice is close."""
    close = difflib.get_close_matches(word, list(choices), n=1)
    return f"; did you mean {close[0]}?" if close else ""


def grouped(value: float, places: int = 0) -> str:
    """Write a large number in groups of three, which reads the same in any country: 20 674."""
    text = number(value, places)
    whole, point, decimals = text.partition(".")
    if len(whole.lstrip("-")) > len("9999"):
        whole = f"{int(whole):,}".replace(",", " ")
    return whole + point + decimals
