"""Figures that know what they measure, so that the reader's units and decimal mark can be applied.

Each takes its values in the unit of its class. In a template `{length}` gives `800 mm`, and
`{length:bare}` only `800`.
"""

import datetime
import math
from collections.abc import Iterable
from typing import ClassVar, Literal

from railcode.messages.formatting import grouped, number
from railcode.messages.locales import ENGLISH, Locale, current_locale
from railcode.messages.message import Message, msg
from railcode.messages.units import (
    KG_PER_POUND,
    KM_PER_MILE,
    MM_PER_FOOT,
    MM_PER_INCH,
    N_PER_LBF,
    Customary,
    rounded,
)

_NO_BREAK_SPACE = "\u00a0"

Rounding = Literal["nearest", "down", "up"]
_TOWARD: dict[Rounding, float | None] = {"nearest": None, "down": -math.inf, "up": math.inf}


class Number(Message):
    """One or more plain figures, and the base of those with a unit.

    `places` is the most decimals, and `significant` the most digits that are not zero. `grouped`
    writes 20 674. `typeset` is for print: a true minus sign, and no line break before the unit.
    Several values stand with `between` between them, or as a range if that is None.

    Two more bear only on a converted figure. A catalog's is `printed`, and gains no precision that
    it never had. A limit has the `rounding` that keeps it on the safe side.
    """

    __slots__ = (
        *("between", "grouped", "places", "printed"),
        *("rounding", "significant", "typeset", "values"),
    )
    UNIT: ClassVar[str] = ""
    CUSTOMARY: ClassVar[Customary | None] = None
    KEEPS_METRIC: ClassVar[bool] = False  # in brackets, after the converted figure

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
        """The symbol in the reader's units, for the head of a column of bare figures."""
        customary = cls._customary()
        if customary is None:
            return cls.UNIT
        return f"{customary.symbol} ({cls.UNIT})" if cls.KEEPS_METRIC else customary.symbol

    @staticmethod
    def decimal_mark() -> str:
        locale = current_locale()
        return "." if locale.language == ENGLISH else locale.translations().decimal_mark

    @classmethod
    def in_readers_units(cls, value: float) -> float:
        """For choosing a chart's ticks, which should be round as the reader sees them."""
        customary = cls._customary()
        return customary.converted(value) if customary else value

    @classmethod
    def _customary(cls) -> Customary | None:
        return cls.CUSTOMARY if current_locale().units == "inch" else None

    def bare(self) -> Message:
        """The figures in the reader's units, with no symbol."""
        return _Bare(self)

    def __str__(self) -> str:
        return self._rendered(has_unit=True)

    def __format__(self, spec: str) -> str:
        return self._rendered(has_unit=spec != "bare")

    def _rendered(self, *, has_unit: bool) -> str:
        locale = current_locale()
        metric = self._in_a_row(
            map(self._metric, self.values), self.UNIT if has_unit else "", locale
        )
        if locale.units == "mm" or self.CUSTOMARY is None:
            return metric
        converted = self.in_customary_units(has_unit=has_unit)
        return f"{converted} ({metric})" if self.KEEPS_METRIC else converted

    def in_customary_units(self, *, has_unit: bool) -> str:
        """The converted figures alone, with no metric ones beside them."""
        customary = self.CUSTOMARY
        assert customary
        mark = "" if has_unit else customary.mark
        figures = (self._converted(value, customary) + mark for value in self.values)
        return self._in_a_row(figures, customary.symbol if has_unit else "", current_locale())

    def _in_a_row(self, figures: Iterable[str], unit: str, locale: Locale) -> str:
        if locale.language != ENGLISH:
            mark = self.decimal_mark()
            figures = (figure.replace(".", mark) for figure in figures)
        if self.typeset:
            figures = (figure.replace("-", "−") for figure in figures)
        if self.between is None and len(self.values) > 1:
            low, high = figures
            text = str(msg("{low} to {high}", low=low, high=high))
        else:
            text = (self.between or "").join(figures)
        return f"{text}{_NO_BREAK_SPACE if self.typeset else ' '}{unit}" if unit else text

    def _metric(self, value: float) -> str:
        if self.significant:
            value = float(f"{value:.{self.significant}g}")
        return grouped(value, self.places) if self.grouped else number(value, self.places)

    def _converted(self, value: float, customary: Customary) -> str:
        metric = number(value, self.places)
        places = customary.places_for(value, metric, self.significant, is_printed=self.printed)
        if customary.places is None and not self.significant:
            # No more decimals than the metric figure may have, except to keep two digits.
            places = min(places, max(self.places, 1 - customary.magnitude(value)))
        if not metric.strip("0"):
            places = min(places, max(self.places, 0))  # what shows as nothing in metric is noise
        figure = rounded(customary.converted(value), places, self._inward(customary))
        return grouped(figure, max(places, 0))

    def _inward(self, customary: Customary) -> float | None:
        """The figure that rounding may not move a value away from."""
        return _TOWARD[self.rounding]


class _Bare(Message):
    __slots__ = ("quantity",)

    def __init__(self, quantity: Number) -> None:
        self.quantity = quantity

    def __str__(self) -> str:
        return format(self.quantity, "bare")


class Day(Message):
    """A date as the reader's language writes it. English has ISO's, which no country misreads."""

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
    """A dimension of a part or of its mounting. In inches it keeps its millimetres beside it.

    Bare, it reads 1.417″ (36), which is right even under a user's own heading of "in mm".
    """

    UNIT, CUSTOMARY, KEEPS_METRIC = "mm", Customary("in", MM_PER_INCH, places=3, mark="″"), True


class Travel(Number):
    """A stroke or a position in a machine, which needs no millimetres beside its inches."""

    UNIT, CUSTOMARY = "mm", Customary("in", MM_PER_INCH, places=2)


class Tolerance(Number):
    """A limit on a deviation, or a range of them. Converted, it is rounded inward."""

    UNIT, CUSTOMARY, KEEPS_METRIC = "mm", Customary("in", MM_PER_INCH, places=4), True

    def _inward(self, customary: Customary) -> float:
        is_range = self.between is None and len(self.values) > 1
        return customary.converted(sum(self.values) / 2) if is_range else 0


class FineTolerance(Tolerance):
    UNIT, CUSTOMARY = "µm", Customary("in", MM_PER_INCH * 1000, places=5)


class Slope(Tolerance):
    UNIT, CUSTOMARY = "mm/m", Customary("in/ft", 1000 / 12, places=4)


class Deflection(Number):
    UNIT, CUSTOMARY = "µm", Customary("in", MM_PER_INCH * 1000)


class Metres(Number):
    UNIT, CUSTOMARY = "m", Customary("ft", MM_PER_FOOT / 1000)


class Distance(Number):
    UNIT, CUSTOMARY = "km", Customary("mi", KM_PER_MILE)


class RatingDistance(Number):
    """The 50 or 100 km that a rating is defined for. It names a standard, so it stays metric."""

    UNIT = "km"


class Force(Number):
    UNIT, CUSTOMARY = "N", Customary("lbf", N_PER_LBF)


class Kilonewtons(Number):
    UNIT, CUSTOMARY = "kN", Customary("lbf", N_PER_LBF / 1000)


class Moment(Number):
    UNIT, CUSTOMARY = "N·m", Customary("lbf·ft", N_PER_LBF * MM_PER_FOOT / 1000)


class Stiffness(Number):
    UNIT, CUSTOMARY = "N/µm", Customary("lbf/in", N_PER_LBF / MM_PER_INCH / 1000)


class Mass(Number):
    UNIT, CUSTOMARY = "kg", Customary("lb", KG_PER_POUND)


class MassPerLength(Number):
    UNIT, CUSTOMARY = "kg/m", Customary("lb/ft", KG_PER_POUND / MM_PER_FOOT * 1000)


class Temperature(Number):
    UNIT, CUSTOMARY = "°C", Customary("°F", 5 / 9, zero=32, places=1)


class Speed(Number):
    UNIT, CUSTOMARY = "m/s", Customary("in/s", MM_PER_INCH / 1000)


class Acceleration(Number):
    UNIT, CUSTOMARY = "m/s²", Customary("in/s²", MM_PER_INCH / 1000)


class Seconds(Number):
    UNIT = "s"


class Hours(Number):
    UNIT = "h"


class Percent(Number):
    UNIT = "%"
