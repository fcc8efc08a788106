"""Numbers with a unit, which are rendered in the reader's units and decimal mark.

Each class takes its values in its metric `UNIT`. In a message's template, `{length}` gives `800
mm`, and `{length:bare}` gives only `800`.
"""

import datetime
import math
from collections.abc import Iterable
from typing import ClassVar, Literal

from railcode.messages.formatting import format_grouped, format_number
from railcode.messages.locales import ENGLISH, Locale, current_locale
from railcode.messages.message import Message, msg
from railcode.messages.units import (
    CELSIUS_PER_FAHRENHEIT,
    FAHRENHEIT_AT_0_C,
    KG_PER_POUND,
    KM_PER_MILE,
    MM_PER_FOOT,
    MM_PER_INCH,
    N_PER_LBF,
    CustomaryUnit,
    round_to_places,
)

_NO_BREAK_SPACE = "\u00a0"
_INCH = CustomaryUnit("in", MM_PER_INCH, places=3)
_FINE_INCH = CustomaryUnit("in", MM_PER_INCH, places=4)
_FINE_BELOW_MM = 1  # a smaller length or tolerance gets the fourth decimal

Rounding = Literal["nearest", "down", "up"]
_TOWARD: dict[Rounding, float | None] = {"nearest": None, "down": -math.inf, "up": math.inf}


class Number(Message):
    """One or more numbers to show to a reader. Subclasses add a unit.

    `places` is the most decimals to show, and `significant` the most significant digits. `grouped`
    writes 20 674. `typeset` is for print: a true minus sign, and no line break before the unit.
    Several values are joined by `between`, or shown as a range if that is None.

    Two more options affect only a value that is converted to US units. `printed` marks a value from
    a catalog, which must not gain precision. `rounding` keeps a limit on the safe side.
    """

    __slots__ = (
        *("between", "grouped", "places", "printed"),
        *("rounding", "significant", "typeset", "values"),
    )
    UNIT: ClassVar[str] = ""
    CUSTOMARY: ClassVar[CustomaryUnit | None] = None
    KEEPS_METRIC: ClassVar[bool] = False  # show the metric value in brackets after the US one

    def __init__(
        self,
        *values: float,
        places: int = 3,
        significant: int | None = None,
        grouped: bool = False,
        typeset: bool = False,
        between: str | None = " × ",
        printed: bool = False,
        rounding: Rounding = "nearest",
    ) -> None:
        self.values, self.places, self.significant = values, places, significant
        self.grouped, self.typeset, self.between = grouped, typeset, between
        self.printed, self.rounding = printed, rounding

    @classmethod
    def unit(cls) -> str:
        """Return the unit's symbol in the reader's units, for the heading of a column."""
        customary = cls._target_unit()
        if customary is None:
            return cls.UNIT
        return f"{customary.symbol} ({cls.UNIT})" if cls.KEEPS_METRIC else customary.symbol

    @staticmethod
    def decimal_mark() -> str:
        """Return the decimal point or comma of the reader's language."""
        locale = current_locale()
        return "." if locale.language == ENGLISH else locale.translations().decimal_mark

    @classmethod
    def in_readers_units(cls, value: float) -> float:
        """Convert a metric value to the reader's units, such as to choose round chart ticks."""
        customary = cls._target_unit()
        return customary.convert(value) if customary else value

    @classmethod
    def _target_unit(cls) -> CustomaryUnit | None:
        """Return the US unit to convert to, or None if the values stay metric."""
        return cls.CUSTOMARY if current_locale().units == "inch" else None

    def bare(self) -> Message:
        """Return a message with the numbers in the reader's units, but no unit symbol."""
        return _Bare(self)

    def __str__(self) -> str:
        return self._render(has_unit=True)

    def __format__(self, spec: str) -> str:
        return self._render(has_unit=spec != "bare")

    def _render(self, *, has_unit: bool) -> str:
        locale = current_locale()
        metric = self._join(
            map(self._format_metric, self.values), self.UNIT if has_unit else "", locale
        )
        if locale.units == "mm" or self.CUSTOMARY is None:
            return metric
        converted = self.in_customary_units(has_unit=has_unit)
        return f"{converted} ({metric})" if self.KEEPS_METRIC else converted

    def in_customary_units(self, *, has_unit: bool) -> str:
        """Render the values in US units only, with no metric values beside them.

        A part's dimension always keeps its unit, since it could be taken for millimetres.
        """
        customary = self.CUSTOMARY
        assert customary
        figures = (self._format_converted(value, customary) for value in self.values)
        unit = customary.symbol if has_unit or self.KEEPS_METRIC else ""
        return self._join(figures, unit, current_locale())

    def _join(self, figures: Iterable[str], unit: str, locale: Locale) -> str:
        """Join formatted numbers and their unit, with the reader's decimal and thousands marks."""
        if locale.language != ENGLISH:
            figures = map(locale.translations().localize_number, figures)
        if self.typeset:
            figures = (figure.replace("-", "−") for figure in figures)
        if self.between is None and len(self.values) > 1:
            low, high = figures
            text = str(msg("{low} to {high}", low=low, high=high))
        else:
            text = (self.between or "").join(figures)
        return f"{text}{_NO_BREAK_SPACE if self.typeset else ' '}{unit}" if unit else text

    def _format_metric(self, value: float) -> str:
        if self.significant:
            value = float(f"{value:.{self.significant}g}")
        return (
            format_grouped(value, self.places)
            if self.grouped
            else format_number(value, self.places)
        )

    def _format_converted(self, value: float, customary: CustomaryUnit) -> str:
        """Format a metric value in a US unit, about as precisely as the metric value is shown."""
        metric = format_number(value, self.places)
        places = customary.choose_places(value, metric, self.significant, is_printed=self.printed)
        if customary.places is None and not self.significant:
            # No more decimals than the metric figure may have, except to keep two digits.
            places = min(places, max(self.places, 1 - customary.magnitude(value)))
        if not metric.strip("0"):
            places = min(places, max(self.places, 0))  # a metric 0 must also show as 0
        figure = round_to_places(customary.convert(value), places, self._rounding_target(customary))
        return format_grouped(figure, max(places, 0))

    def _rounding_target(self, customary: CustomaryUnit) -> float | None:
        """Return the converted value to round toward, or None to round to the nearest."""
        return _TOWARD[self.rounding]


class _Bare(Message):
    __slots__ = ("quantity",)

    def __init__(self, quantity: Number) -> None:
        self.quantity = quantity

    def __str__(self) -> str:
        return format(self.quantity, "bare")


class Day(Message):
    """A date as the reader's language writes it. English uses ISO 8601, which is unambiguous."""

    __slots__ = ("date",)

    def __init__(self, date: datetime.date) -> None:
        self.date = date

    def __str__(self) -> str:
        if (language := current_locale().language) == ENGLISH:
            return self.date.isoformat()
        from babel import UnknownLocaleError, dates  # noqa: PLC0415 - not needed for English

        try:
            return dates.format_date(self.date, "long", language)
        except (UnknownLocaleError, ValueError):
            return self.date.isoformat()


class Length(Number):
    """A dimension of a part or of its mounting, in mm.

    In inches it keeps its millimetres beside it. With no unit symbol it reads 1.417 in (36), which
    is still right under a user's own heading of "in mm". A length under 1 mm is rounded as a
    tolerance is, so that one figure reads the same wherever it stands.
    """

    UNIT, CUSTOMARY, KEEPS_METRIC = "mm", _INCH, True

    def _format_converted(self, value: float, customary: CustomaryUnit) -> str:
        if abs(value) < _FINE_BELOW_MM and self.rounding == "nearest":
            return Tolerance(value, places=self.places)._format_converted(value, _FINE_INCH)
        return super()._format_converted(value, customary)


class Travel(Number):
    """A stroke or a position in a machine, in mm. In inches it shows no millimetres."""

    UNIT, CUSTOMARY = "mm", CustomaryUnit("in", MM_PER_INCH, places=2)


class Tolerance(Number):
    """An allowed deviation, or a range of them, in mm. In inches it is rounded to be tighter."""

    UNIT, CUSTOMARY, KEEPS_METRIC = "mm", _FINE_INCH, True

    def _format_converted(self, value: float, customary: CustomaryUnit) -> str:
        is_coarse = customary == _FINE_INCH and abs(value) >= _FINE_BELOW_MM
        return super()._format_converted(value, _INCH if is_coarse else customary)

    def _rounding_target(self, customary: CustomaryUnit) -> float:
        is_range = self.between is None and len(self.values) > 1
        return customary.convert(sum(self.values) / 2) if is_range else 0


class FineTolerance(Tolerance):
    """An allowed deviation, or a range of them, in µm."""

    UNIT, CUSTOMARY = "µm", CustomaryUnit("in", MM_PER_INCH * 1000, places=5)


class Slope(Tolerance):
    """An allowed deviation per length, in mm/m."""

    UNIT, CUSTOMARY = "mm/m", CustomaryUnit("in/ft", 1000 / 12, places=4)


class Deflection(Number):
    """An elastic displacement under load, in µm."""

    UNIT, CUSTOMARY = "µm", CustomaryUnit("in", MM_PER_INCH * 1000)


class Metres(Number):
    """A long length, such as that of a jointed rail, in m."""

    UNIT, CUSTOMARY = "m", CustomaryUnit("ft", MM_PER_FOOT / 1000)


class Distance(Number):
    """A distance travelled, such as a life, in km."""

    UNIT, CUSTOMARY = "km", CustomaryUnit("mi", KM_PER_MILE)


class RatingDistance(Number):
    """The 50 or 100 km that a rating is defined for. It names a standard, so it stays metric."""

    UNIT = "km"


class Force(Number):
    """A force or a load, in N."""

    UNIT, CUSTOMARY = "N", CustomaryUnit("lbf", N_PER_LBF)


class Kilonewtons(Number):
    """A large force, such as a load rating, in kN."""

    UNIT, CUSTOMARY = "kN", CustomaryUnit("lbf", N_PER_LBF / 1000)


class Moment(Number):
    """A moment or a torque, in N·m."""

    UNIT, CUSTOMARY = "N·m", CustomaryUnit("lbf·ft", N_PER_LBF * MM_PER_FOOT / 1000)


class Stiffness(Number):
    """A force per deflection, in N/µm."""

    UNIT, CUSTOMARY = "N/µm", CustomaryUnit("lbf/in", N_PER_LBF / MM_PER_INCH / 1000)


class Mass(Number):
    """A mass, in kg."""

    UNIT, CUSTOMARY = "kg", CustomaryUnit("lb", KG_PER_POUND)


class MassPerLength(Number):
    """The mass of a rail per metre, in kg/m."""

    UNIT, CUSTOMARY = "kg/m", CustomaryUnit("lb/ft", KG_PER_POUND / MM_PER_FOOT * 1000)


class Temperature(Number):
    """A temperature, in °C."""

    UNIT, CUSTOMARY = (
        "°C",
        CustomaryUnit("°F", CELSIUS_PER_FAHRENHEIT, zero=FAHRENHEIT_AT_0_C, places=1),
    )


class Speed(Number):
    """A speed, in m/s."""

    UNIT, CUSTOMARY = "m/s", CustomaryUnit("in/s", MM_PER_INCH / 1000)


class Acceleration(Number):
    """An acceleration or a deceleration, in m/s²."""

    UNIT, CUSTOMARY = "m/s²", CustomaryUnit("in/s²", MM_PER_INCH / 1000)


class Seconds(Number):
    """A short time, such as that of a move, in s."""

    UNIT = "s"


class Hours(Number):
    """A running time, such as a life, in h."""

    UNIT = "h"


class Percent(Number):
    """A percentage: 95 is shown as 95 %."""

    UNIT = "%"
