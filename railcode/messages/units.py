"""From a metric figure to the one that a reader of inches sees."""

import math
import re
from typing import NamedTuple

MM_PER_INCH = 25.4
MM_PER_FOOT = 12 * MM_PER_INCH
KM_PER_MILE = 1.609344
KG_PER_POUND = 0.45359237
N_PER_LBF = KG_PER_POUND * 9.80665

INCH_MARK = re.compile(r'(?<=\d) ?(?:inches|inch|in|["″])(?![\d.,])')
_COMMA_EITHER_WAY = re.compile(r"[1-9]\d{0,2},\d{3}(?!\d)")
_PLACES = 6  # beyond these, a converted figure is only floating-point noise
_FEWEST_DIGITS = 3
_NOISE_PLACES = 9  # beyond these, a converted figure is only floating-point noise


class Customary(NamedTuple):
    """A US unit. With no `places`, a figure keeps as many digits as the metric one shows."""

    symbol: str
    metric_units: float  # in one of it
    zero: float = 0
    places: int | None = None
    mark: str = ""  # follows a figure that stands without the symbol

    def converted(self, value: float) -> float:
        return value / self.metric_units + self.zero

    def magnitude(self, value: float) -> int:
        """The power of ten of the converted figure's first digit."""
        return math.floor(math.log10(abs(self.converted(value)) or 1))

    def places_for(
        self, value: float, metric_text: str, most_digits: int | None, *, is_printed: bool
    ) -> int:
        """Negative where the figure is rounded to tens or more."""
        shown = "".join(filter(str.isdigit, metric_text)).lstrip("0")
        digits = most_digits or max(len(shown.rstrip("0")), _FEWEST_DIGITS)
        if is_printed and (most_digits or len(shown)) < _FEWEST_DIGITS:
            # Two digits, unless they would lose what is known: 5.6 kN is 1260 lbf, and not 1300.
            first_digit = f"{abs(self.converted(value)):e}"[0]
            digits = _FEWEST_DIGITS if first_digit < shown[:1] else 2
        magnitude = self.magnitude(value)
        if self.places is None:
            return digits - 1 - magnitude
        return self.places if self.zero else max(self.places, 1 - magnitude)


def rounded(value: float, places: int, toward: float | None = None) -> float:
    """To the nearest, or never away from `toward`."""
    if toward is None:
        return round(value, places)
    scaled = round(value * 10**places, _NOISE_PLACES)
    return float((math.floor(scaled) if value > toward else math.ceil(scaled)) / 10**places)


def typed_length_mm(text: str) -> float:
    """A figure in mm, or in inches if it says so. Raises ValueError for any other text."""
    figure, in_inches = INCH_MARK.subn("", text.lower().strip())
    if _COMMA_EITHER_WAY.match(figure):
        raise ValueError(text)
    if in_inches:
        return round(float(figure.replace(",", ".")) * MM_PER_INCH, _PLACES)
    return float(figure.removesuffix("mm").replace(",", "."))
