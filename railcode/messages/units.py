"""The conversion factors between metric and US units, and how converted values are rounded."""

import math
import re
from typing import NamedTuple

# All are exact by definition.
MM_PER_INCH = 25.4
MM_PER_FOOT = 12 * MM_PER_INCH
KM_PER_MILE = 1.609344
KG_PER_POUND = 0.45359237
STANDARD_GRAVITY_M_S2 = 9.80665
N_PER_LBF = KG_PER_POUND * STANDARD_GRAVITY_M_S2
CELSIUS_PER_FAHRENHEIT = 5 / 9
FAHRENHEIT_AT_0_C = 32

INCH_MARK = re.compile(r'(?<=\d) ?(?:inches|inch|in|["″])(?![\d.,])')
AMBIGUOUS_COMMA = re.compile(r"[1-9]\d{0,2},\d{3}(?!\d)")  # 1,200 may be 1200 or 1.2
_MM_PLACES = 6  # decimals kept when typed inches are converted to mm
_MIN_DIGITS = 3
_NOISE_PLACES = 9  # beyond these, a converted figure is only floating-point noise


class CustomaryUnit(NamedTuple):
    """A US customary unit, and how to convert a metric value to it.

    If `places` is None, a converted value keeps as many digits as the metric one shows.
    """

    symbol: str
    metric_units: float  # how many of the metric unit make one of this unit
    zero: float = 0  # the value in this unit of a metric 0
    places: int | None = None

    def convert(self, value: float) -> float:
        """Convert a metric value to this unit."""
        return value / self.metric_units + self.zero

    def magnitude(self, value: float) -> int:
        """Return the power of ten of the first digit that a metric value has in this unit."""
        return math.floor(math.log10(abs(self.convert(value)) or 1))

    def choose_places(
        self, value: float, metric_text: str, max_digits: int | None, *, is_printed: bool
    ) -> int:
        """Choose how many decimals to show when a metric value is converted to this unit.

        The result is negative where the value is rounded to tens or more. `is_printed` means that
        the value comes from a catalog, so it must not gain precision.
        """
        shown = "".join(filter(str.isdigit, metric_text)).lstrip("0")
        digits = max_digits or max(len(shown.rstrip("0")), _MIN_DIGITS)
        if is_printed and (max_digits or len(shown)) < _MIN_DIGITS:
            # Two digits, unless they would lose what is known: 5.6 kN is 1260 lbf, and not 1300.
            first_digit = f"{abs(self.convert(value)):e}"[0]
            digits = _MIN_DIGITS if first_digit < shown[:1] else 2
        magnitude = self.magnitude(value)
        if self.places is None:
            return digits - 1 - magnitude
        return self.places if self.zero else max(self.places, 1 - magnitude)


def round_to_places(value: float, places: int, toward: float | None = None) -> float:
    """Round to `places` decimals: to the nearest, or toward `toward` if that is given."""
    if toward is None:
        return round(value, places)
    scaled = round(value * 10**places, _NOISE_PLACES)
    return float((math.floor(scaled) if value > toward else math.ceil(scaled)) / 10**places)


def typed_length_mm(text: str) -> float:
    """Parse a length that a user typed in mm or in inches, and return it in mm.

    A number with no unit is in mm. Raises ValueError for any other text.
    """
    figure, in_inches = INCH_MARK.subn("", text.lower().strip())
    if AMBIGUOUS_COMMA.match(figure):
        raise ValueError(text)
    if in_inches:
        return round(float(figure.replace(",", ".")) * MM_PER_INCH, _MM_PLACES)
    return float(figure.removesuffix("mm").replace(",", "."))
