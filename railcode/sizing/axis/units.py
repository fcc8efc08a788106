"""Parse numbers as people type them, with or without a unit: `1.2 m`, `0,5`, `1 1/2 in`.

The tables here list the units that each kind of quantity may be typed in.
"""

import re
import reprlib
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import NamedTuple

from pydantic import GetCoreSchemaHandler
from pydantic_core import CoreSchema, core_schema

from railcode.diagnostics import InputError
from railcode.messages import Message, any_of, current_locale, msg
from railcode.messages.units import (
    AMBIGUOUS_COMMA,
    CELSIUS_PER_FAHRENHEIT,
    FAHRENHEIT_AT_0_C,
    KG_PER_POUND,
    KM_PER_MILE,
    MM_PER_FOOT,
    MM_PER_INCH,
    N_PER_LBF,
    STANDARD_GRAVITY_M_S2,
)

_MAX_TEXT_LENGTH = 60
_SIGNS = {"": 1, "+": 1, "-": -1, "−": -1, "–": -1}
_NUMBER_AND_UNIT = re.compile(
    r"""(?P<sign>[-+−–]?)\ ?
    (?: (?:(?P<whole>\d+)[\ -])? (?P<above>\d+)/(?P<below>[1-9]\d*)
      | (?P<digits>[.,]?\d (?:[\d.,_] | [\ '’](?=\d{3}(?!\d)))*) (?P<power>e[-+]?\d{1,3})? )
    (?P<unit>.*)""",
    re.VERBOSE | re.IGNORECASE,
)
_UNGROUPED = re.compile(r"[\d_]*[.,]?\d*")
_GROUPED = re.compile(
    r"[1-9]\d{0,2}(?P<mark>[ '’.,])\d{3}(?:(?P=mark)\d{3})*(?:(?!(?P=mark))[.,]\d*)?"
)
# In flags and files a point is a decimal point. On the page, 1.200 may be German for 1200.
_AMBIGUOUS_POINT = re.compile(r"[1-9]\d{0,2}\.\d\d0")


class Unit(NamedTuple):
    """How to convert a unit: x in this unit is (x − zero) × size in the base unit."""

    size: float
    zero: float = 0


class QuantityKind(NamedTuple):
    """A kind of quantity, such as length, with the units that it may be typed in.

    `units` is keyed by spelling in lower case, with no spaces, dots or superscripts. `expectation`
    and `examples` make the error for any other text.
    """

    expectation: Message
    examples: tuple[str, ...]
    units: Mapping[str, Unit]


def _make_units(sizes: Mapping[str, float]) -> dict[str, Unit]:
    """Make a table of units. Each key of `sizes` holds a unit's space-separated spellings."""
    return {name: Unit(size) for names, size in sizes.items() for name in names.split()}


_MM = _make_units(
    {
        "mm": 1,
        "μm um": 0.001,
        "cm": 10,
        "m metre metres meter meters": 1000,
        'in inch inches " ” ′′': MM_PER_INCH,
        "ft foot feet ' ’ ′": MM_PER_FOOT,
    }
)
_NEWTONS = _make_units(
    {
        "n newton newtons": 1,
        "dan": 10,
        "kn": 1000,
        "kgf kp": STANDARD_GRAVITY_M_S2,
        "tf": 1000 * STANDARD_GRAVITY_M_S2,
        "lbf lb lbs": N_PER_LBF,
        "kip kips": 1000 * N_PER_LBF,
    }
)
_KILOGRAMS = _make_units(
    {
        "kg kgs": 1,
        "g": 0.001,
        "t tonne tonnes": 1000,
        "lb lbs lbm": KG_PER_POUND,
        "oz": KG_PER_POUND / 16,
    }
)
_SECONDS = _make_units({"s sec": 1, "ms": 0.001, "min": 60, "h hr hrs hour hours": 3600})


def _divide_units(
    above: Mapping[str, Unit], below: Mapping[str, Unit], scale: float
) -> dict[str, Unit]:
    """Make every unit of the form `above/below`, such as m/min. `scale` leads to the base unit."""
    return {
        f"{top}/{bottom}": Unit(scale * above[top].size / below[bottom].size)
        for top in above
        for bottom in below
    }


def _make_moment_units() -> dict[str, Unit]:
    """Make every unit of force times length. Pounds may come in either order: lbf·ft, ft-lb."""
    units = {}
    for length in ("m", "cm", "mm", "ft", "in"):
        for force, unit in _NEWTONS.items():
            units[force + length] = Unit(unit.size * _MM[length].size / 1000)
            if force.startswith("lb"):
                units[length + force] = units[force + length]
    return units


PLAIN = QuantityKind(msg("should be a number"), ("1.5",), {})
COUNT = QuantityKind(msg("should be a whole number"), ("2",), {})
LENGTH = QuantityKind(msg("should be a length"), ("800 mm", "1.2 m", "40 in"), _MM)
DISTANCE = QuantityKind(
    msg("should be a distance"),
    ("20000 km", "12000 mi"),
    _make_units({"km": 1, "m": 0.001, "mi mile miles": KM_PER_MILE, "in": MM_PER_INCH / 1e6}),
)
SPEED = QuantityKind(
    msg("should be a speed"),
    ("1 m/s", "60 m/min", "40 in/s"),
    _divide_units(_MM, _SECONDS, 0.001)
    | _make_units({"km/h": 1 / 3.6, "ips": MM_PER_INCH / 1e3, "ipm": MM_PER_INCH / 6e4})
    | _make_units({"fps": MM_PER_FOOT / 1e3, "fpm": MM_PER_FOOT / 6e4}),
)
ACCELERATION = QuantityKind(
    msg("should be an acceleration"),
    ("5 m/s²", "2 g", "200 in/s²"),
    _divide_units(_MM, _make_units({"s2 sec2 s/s": 1}), 0.001)
    | _make_units({"g": STANDARD_GRAVITY_M_S2}),
)
MASS = QuantityKind(msg("should be a mass"), ("500 kg", "2 t", "1100 lb"), _KILOGRAMS)
FORCE = QuantityKind(msg("should be a force"), ("5000 N", "5 kN", "500 kgf", "1000 lbf"), _NEWTONS)
# The load on a block is often given as the mass that it carries.
WEIGHTS = _make_units(
    {"kg kgs": STANDARD_GRAVITY_M_S2, "t tonne tonnes": 1000 * STANDARD_GRAVITY_M_S2}
)
MOMENT = QuantityKind(msg("should be a moment"), ("50 N·m", "40 lbf·ft"), _make_moment_units())
STIFFNESS = QuantityKind(
    msg("should be a stiffness"), ("400 N/µm", "400 kN/mm"), _divide_units(_NEWTONS, _MM, 0.001)
)
TEMPERATURE = QuantityKind(
    msg("should be a temperature"),
    ("60 °C", "140 °F"),
    _make_units({"°c c degc": 1})
    | dict.fromkeys(("°f", "f", "degf"), Unit(CELSIUS_PER_FAHRENHEIT, zero=FAHRENHEIT_AT_0_C))
    | {"k": Unit(1, zero=273.15)},
)
ANGLE = QuantityKind(
    msg("should be an angle"),
    ("30°",),
    _make_units({"° deg degree degrees": 1, "rad": 57.295779513082}),
)
DURATION = QuantityKind(msg("should be a time"), ("2 s", "500 ms"), _SECONDS)
HOURS = QuantityKind(
    msg("should be a time in hours"),
    ("16 h",),
    {name: Unit(unit.size / 3600) for name, unit in _SECONDS.items()},
)
YEARS = QuantityKind(
    msg("should be a number of years"), ("10",), _make_units({"a y yr yrs year years": 1})
)
DAYS = QuantityKind(msg("should be a number of days"), ("240",), _make_units({"d day days": 1}))
RATE = QuantityKind(
    msg("should be a rate"),
    ("10 /min", "600 /h", "2 Hz"),
    _divide_units(dict.fromkeys(("", "1", "cycles", "rev"), Unit(1)), _SECONDS, 60)
    | _make_units({"rpm cpm": 1, "hz": 60}),
)
PERCENT = QuantityKind(msg("should be a percentage"), ("95 %",), _make_units({"%": 1}))
HARDNESS = QuantityKind(msg("should be a hardness"), ("60 HRC",), _make_units({"hrc": 1}))


class AmbiguousNumberError(InputError):
    """A typed number has two readings: `1,200` could be 1200 or 1.2."""


def parse_quantity(text: str, kind: QuantityKind) -> float:
    """Parse a typed number with an optional unit, and convert it to the base unit of its kind.

    The base unit is the one in the key's name, such as mm. A number with no unit is in it already.

    Raises InputError for a unit of another kind, or a comma that could group thousands.

    >>> parse_quantity("60 m/min", SPEED), parse_quantity("0,5 m", LENGTH)
    (1.0, 500.0)
    """
    tidy = " ".join(text.split())
    if not tidy:
        raise InputError(msg("is required"))
    if len(tidy) <= _MAX_TEXT_LENGTH and (match := _NUMBER_AND_UNIT.fullmatch(tidy)):
        spelling = _normalize_unit(match["unit"])
        unit = kind.units.get(spelling) if spelling else Unit(1)
        if unit and (number := _parse_number(match, is_base_unit=unit == Unit(1))) is not None:
            value = (_SIGNS[match["sign"]] * number - unit.zero) * unit.size
            # Rounded, or 1.1 m would be 1100.0000000000002 mm.
            return value if unit == Unit(1) else float(f"{value:.12g}")
    raise InputError(
        msg(
            "{expectation}, such as {examples}; not {given}",
            expectation=kind.expectation,
            examples=any_of(kind.examples),
            given=reprlib.repr(text),
        )
    )


def _normalize_unit(unit: str) -> str:
    """Reduce a typed unit to the spelling that `QuantityKind.units` is keyed by."""
    plain = unicodedata.normalize("NFKC", unit.replace("º", "°")).lower().replace(" per ", "/")
    # Drop the marks that join the parts of a unit. Marks alone are kept, so they match no unit.
    return re.sub(r"[ ·⋅.*^-]", "", plain) or plain


def _parse_number(match: re.Match[str], *, is_base_unit: bool) -> float | None:
    """Return the unsigned number in a match, or None if it is malformed.

    Raises AmbiguousFigureError if a comma or a point could also separate thousands.
    """
    if match["above"]:
        above, below = int(match["above"]), int(match["below"])
        return int(match["whole"] or 0) + above / below if above < below else None
    digits = match["digits"]
    is_ambiguous_point = (
        is_base_unit and current_locale().on_page and _AMBIGUOUS_POINT.fullmatch(digits)
    )
    if is_ambiguous_point or AMBIGUOUS_COMMA.fullmatch(digits):
        raise AmbiguousNumberError(
            msg(
                "does {given} mean {large} or {small}? Write one of those",
                given=digits,
                large=re.sub("[.,]", "", digits),
                small=digits.replace(",", ".").rstrip("0").rstrip("."),
            )
        )
    if not _UNGROUPED.fullmatch(digits):
        if not (grouped := _GROUPED.fullmatch(digits)):
            return None
        digits = digits.replace(grouped["mark"], "")
    return float(digits.replace("_", "").replace(",", ".") + (match["power"] or ""))


@dataclass(frozen=True, eq=False)
class AcceptsUnits:
    """A pydantic annotation that lets a number field also take text with a unit."""

    kind: QuantityKind
    in_schema: bool = True  # whether the JSON Schema for input also allows a string

    def __get_pydantic_core_schema__(
        self, source: type, handler: GetCoreSchemaHandler
    ) -> CoreSchema:
        number = handler(source)
        either = core_schema.union_schema([number, core_schema.str_schema()])
        return core_schema.no_info_before_validator_function(
            self._parse, number, json_schema_input_schema=either if self.in_schema else None
        )

    def _parse(self, given: object) -> object:
        if not isinstance(given, str):
            return given
        value = parse_quantity(given, self.kind)
        return int(value) if self.kind is COUNT and value.is_integer() else value
