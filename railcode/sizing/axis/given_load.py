"""Parse the `load` key, which gives the load on one block directly instead of by masses.

The load may be steady, or vary with the travel in steps, linearly or as a sine.
"""

import re
from typing import Literal, NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import Message, any_of, msg, plural
from railcode.messages.quantities import Force
from railcode.sizing.axis import units
from railcode.sizing.axis.tables import normalize_keyword
from railcode.sizing.axis.units import AmbiguousNumberError, parse_quantity
from railcode.support.limits import AXIS_LOADS

LOAD_EXAMPLES = (
    "5000",
    "5 kN",
    "1000 lbf",
    "5000@300,2000@700 (N@mm)",
    "1000..5000",
    "sine:5000",
    "half-sine:5000",
)

_LOAD = units.FORCE._replace(units={**units.FORCE.units, **units.WEIGHTS})
_MASS_UNIT = re.compile(rf"(?<![a-z])(?:{'|'.join(units.WEIGHTS)})(?![a-z])", re.IGNORECASE)
_MISSING_AT_SIGN = re.compile(r"\d\s+\d+\s*$")  # "500 300" may be a step without its @
_MAX_VALUE = 1e9
_MAX_QUOTE_LENGTH = 60

LoadProfile = Literal["steady", "stepped", "linear", "sine", "half-sine"]


class GivenLoad(NamedTuple):
    """A load on one block, and how it varies along the travel.

    `loads_n` holds each step's load, the two ends of a linear load, or else the peak. Only steps
    have `distances_mm`.
    """

    profile: LoadProfile
    loads_n: tuple[float, ...]
    distances_mm: tuple[float, ...] = ()


def parse_load(text: str) -> GivenLoad:
    """Parse a load in one of the forms in `LOAD_EXAMPLES`. Raises InputError for other text."""
    name, colon, peak = text.partition(":")
    if colon and (wave := normalize_keyword(name)) in ("sine", "half-sine"):
        return GivenLoad("sine" if wave == "sine" else "half-sine", (_parse_force(peak, text),))
    if "@" in text or ";" in text:
        # Between semicolons, a comma is free to be a decimal mark.
        steps = [step.partition("@") for step in text.split(";" if ";" in text else ",")]
        if len(steps) > AXIS_LOADS:
            raise InputError(
                plural(
                    "has more than the limit of {count} step",
                    "has more than the limit of {count} steps",
                    count=AXIS_LOADS,
                )
            )
        distances = tuple(_parse_distance(distance, text) for _, _, distance in steps)
        return GivenLoad(
            "stepped", tuple(_parse_force(load, text) for load, _, _ in steps), distances
        )
    if ".." in text:
        ends = re.split(r"\.{2,}", text, maxsplit=1)
        _require_unit_on_both_ends(ends, text)
        return GivenLoad("linear", tuple(sorted(_parse_force(end, text) for end in ends)))
    return GivenLoad("steady", (_parse_force(text, text),))


def is_given_as_mass(text: str) -> bool:
    """Tell whether a load's text uses a unit of mass, such as `500 kg`."""
    return bool(_MASS_UNIT.search(text))


def _require_unit_on_both_ends(ends: list[str], text: str) -> None:
    """Reject a range such as `100..500 lbf`, whose first number would be read in N."""
    first, last = (end.strip().lower() for end in ends)
    if first[-1:].isdigit() and last.endswith(("lbf", "lb", "lbs", "kgf", *units.WEIGHTS)):
        raise InputError(
            msg("give a unit at both ends of the range; not {given}", given=_quote(text))
        )


def _parse_force(word: str, text: str) -> float:
    """Parse one force in N. `text` is the whole load, for the error message."""
    error_message = msg(
        "should be a load of {least} or more, such as {forms}; not {given}",
        least=Force(0),
        forms=any_of(LOAD_EXAMPLES),
        given=_quote(text),
    )
    newtons = _parse_or_raise(word, _LOAD, error_message)
    if not 0 <= newtons <= _MAX_VALUE:
        raise InputError(error_message)
    return newtons


def _parse_distance(word: str, text: str) -> float:
    """Parse one step's travel in mm. `text` is the whole load, for the error message."""
    error_message = msg(
        "each step needs its travel, as in {example} or, with decimal commas, {other}; not {given}",
        example="5000@300,2000@700",
        other="2,5 kN@300; 1 kN@700",
        given=_quote(text),
    )
    travel = _parse_or_raise(word, units.LENGTH, error_message)
    if not 0 < travel <= _MAX_VALUE:
        raise InputError(error_message)
    return travel


def _parse_or_raise(word: str, kind: units.QuantityKind, error_message: Message) -> float:
    """Parse a number with its unit, or raise InputError with the given message.

    An ambiguous number keeps its own error, which asks what was meant.
    """
    if _MISSING_AT_SIGN.search(word):
        raise InputError(error_message)
    try:
        return parse_quantity(word, kind)
    except AmbiguousNumberError:
        raise
    except InputError:
        raise InputError(error_message) from None


def _quote(text: str) -> str:
    return repr(text[:_MAX_QUOTE_LENGTH])[:_MAX_QUOTE_LENGTH]
