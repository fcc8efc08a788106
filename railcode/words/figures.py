"""Read a written figure, whichever marks it has for decimals and thousands."""

import re

Quantity = int | float

_PLAIN = re.compile(r"[0-9]{1,9}(?:[.,](?:[0-9]{1,2}|[0-9]{4,6}))?|0[.,][0-9]{3}")
_GROUPED = re.compile(
    r"[0-9]{1,3}(?:(?P<mark>[\s'’.,])[0-9]{3})(?:(?P=mark)[0-9]{3})?"
    r"(?P<decimals>(?!(?P=mark))[.,][0-9]{1,6})?"
)
_EITHER_WAY = re.compile(r"[0-9]{1,3}[.,][0-9]{3}")


def parse_number(text: str) -> Quantity | None:
    """Read a number with any decimal mark. `1.000` gives None, as it is 1 or 1000 by country."""
    if _PLAIN.fullmatch(text):
        return whole_if_possible(float(text.replace(",", ".")))
    found = _GROUPED.fullmatch(text)
    if found is None or _EITHER_WAY.fullmatch(text):
        return None
    return whole_if_possible(float(text.replace(found["mark"], "").replace(",", ".")))


def possible_values(text: str) -> list[Quantity]:
    """List what a number may mean: one value, or both for a number such as `4.000`."""
    if (value := parse_number(text)) is not None:
        return [value]
    if not _EITHER_WAY.fullmatch(text):
        return []
    return [whole_if_possible(float(text.replace(",", "."))), int(re.sub("[.,]", "", text))]


def whole_if_possible(number: float) -> Quantity:
    """Return a whole number as an int, so that it prints with no decimals."""
    return int(number) if float(number).is_integer() else number
