"""A block load that is given outright: steady, stepped, linear or sinusoidal."""

import re
from typing import Literal, NamedTuple

from railcode.diagnostics import InputError
from railcode.messages import Message, any_of, msg, plural
from railcode.messages.quantities import Force
from railcode.sizing.axis import units
from railcode.sizing.axis.typed_values import AmbiguousFigureError, keyword, read_figure
from railcode.support.limits import AXIS_LOADS

FORMS = (
    "5000",
    "5 kN",
    "1000 lbf",
    "5000@300,2000@700 (N@mm)",
    "1000..5000",
    "sine:5000",
    "half-sine:5000",
)

_LOAD = units.FORCE._replace(units={**units.FORCE.units, **units.WEIGHTS})
_A_MASS = re.compile(rf"(?<![a-z])(?:{'|'.join(units.WEIGHTS)})(?![a-z])", re.IGNORECASE)
_LOST_MARK = re.compile(r"\d\s+\d+\s*$")  # "500 300" may be a step without its @
_LARGEST = 1e9
_LONGEST_QUOTE = 60

LoadProfile = Literal["steady", "stepped", "linear", "sine", "half-sine"]


class GivenLoad(NamedTuple):
    profile: LoadProfile
    loads_n: tuple[float, ...]
    distances_mm: tuple[float, ...] = ()


def parse_load(text: str) -> GivenLoad:
    """Raises InputError, which says what forms there are."""
    name, colon, peak = text.partition(":")
    if colon and (wave := keyword(name)) in ("sine", "half-sine"):
        return GivenLoad("sine" if wave == "sine" else "half-sine", (_force(peak, text),))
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
        distances = tuple(_distance(distance, text) for _, _, distance in steps)
        return GivenLoad("stepped", tuple(_force(load, text) for load, _, _ in steps), distances)
    if ".." in text:
        ends = re.split(r"\.{2,}", text, maxsplit=1)
        _refuse_half_a_unit(ends, text)
        return GivenLoad("linear", tuple(sorted(_force(end, text) for end in ends)))
    return GivenLoad("steady", (_force(text, text),))


def is_told_as_mass(text: str) -> bool:
    return bool(_A_MASS.search(text))


def _refuse_half_a_unit(ends: list[str], text: str) -> None:
    """In `100..500 lbf` the first figure would be in N, which nobody means."""
    first, last = (end.strip().lower() for end in ends)
    if first[-1:].isdigit() and last.endswith(("lbf", "lb", "lbs", "kgf", *units.WEIGHTS)):
        raise InputError(msg("give each end its unit; not {given}", given=_quoted(text)))


def _force(word: str, text: str) -> float:
    refusal = msg(
        "should be a load of {least} or more, such as {forms}; not {given}",
        least=Force(0),
        forms=any_of(FORMS),
        given=_quoted(text),
    )
    newtons = _figure(word, _LOAD, refusal)
    if not 0 <= newtons <= _LARGEST:
        raise InputError(refusal)
    return newtons


def _distance(word: str, text: str) -> float:
    refusal = msg(
        "each step needs its travel, as in {example} or, with decimal commas, {other}; not {given}",
        example="5000@300,2000@700",
        other="2,5 kN@300; 1 kN@700",
        given=_quoted(text),
    )
    travel = _figure(word, units.LENGTH, refusal)
    if not 0 < travel <= _LARGEST:
        raise InputError(refusal)
    return travel


def _figure(word: str, kind: units.Kind, refusal: Message) -> float:
    if _LOST_MARK.search(word):
        raise InputError(refusal)
    try:
        return read_figure(word, kind)
    except AmbiguousFigureError:
        raise
    except InputError:
        raise InputError(refusal) from None


def _quoted(text: str) -> str:
    return repr(text[:_LONGEST_QUOTE])[:_LONGEST_QUOTE]
