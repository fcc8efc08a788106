"""What a caliper can tell of a guide, and how well a block agrees with it. Lengths are in mm."""

import math
import re
from collections.abc import Sequence
from typing import Any, NamedTuple

from railcode.diagnostics import Frozen, SettingsError, WrongKey
from railcode.messages import Message, msg
from railcode.messages.formatting import quoted
from railcode.messages.quantities import Length
from railcode.messages.units import INCH_MARK, typed_length_mm
from railcode.spec.original import GuideFigures

Holes = str | float | Sequence[float]

_LONGEST_MM = 10_000
_BETWEEN_HOLES = re.compile(r"\s*[x×*/]\s*|\s+", re.IGNORECASE)
_THREAD = re.compile(r"M? ?([0-9]{1,2}(?:\.[0-9])?)(?: ?[X×] ?[0-9.]+)?")
# Ranks, on the scale of a measurement that is off by all of its error.
_TURNED = 0.25
_HALF_MEASURED = 2.0
_OVER_SEALS = 2.0
_OTHER_THREAD = 2.0


class Measure(NamedTuple):
    field: str  # of Measurements and, but for the holes, of GuideFigures
    label: Message
    error_mm: float


# The keys are the arguments of `identify`, the easiest to measure first. A hole's centre is harder
# to find than a face, and a block's length moves with wear and with the edition.
MEASURES = {
    "height": Measure("height_mm", msg("the height from the rail's base to the block's top"), 0.6),
    "width": Measure("width_mm", msg("the block's width"), 0.6),
    "holes": Measure("holes_mm", msg("the spacing of the block's holes, across and along"), 1.0),
    "length": Measure("length_mm", msg("the block's length over its seals"), 1.0),
    "rail_width": Measure("rail_width_mm", msg("the rail's width"), 0.6),
    "pitch": Measure("pitch_mm", msg("the distance between the rail's holes"), 1.0),
    "rail_height": Measure("rail_height_mm", msg("the rail's height"), 0.4),
    "thread": Measure("thread", msg("the thread in the block"), 0),
}


class Measurements(Frozen):
    """One figure in `holes_mm` is the spacing of two holes, or one of a larger block's two."""

    height_mm: float | None = None
    width_mm: float | None = None
    holes_mm: tuple[float, ...] | None = None
    length_mm: float | None = None
    rail_width_mm: float | None = None
    pitch_mm: float | None = None
    rail_height_mm: float | None = None
    thread: str | None = None


class Agreement(NamedTuple):
    """`cost` is 0 for the catalog's very figure."""

    cost: float
    is_within: bool
    remark: Message | None = None


def measurements_of(given: dict[str, Any]) -> Measurements:
    """Raises SettingsError, which names each argument that cannot be used."""
    values, problems = {}, []
    for name, value in given.items():
        if value is None:
            continue
        try:
            reader = {"holes": _holes, "thread": _thread}.get(name, _millimetres)
            values[MEASURES[name].field] = reader(value)
        except (ValueError, TypeError, OverflowError):
            problems.append(WrongKey(name, _expectation(name, quoted(value))))
    if not values and not problems:
        problems.append(WrongKey("", msg("give at least one measurement")))
    if problems:
        raise SettingsError(problems)
    return Measurements(**values)


def _expectation(name: str, given: str) -> Message:
    if name == "holes":
        return msg("should be two spacings such as 57x45, or one, not {given}", given=given)
    if name == "thread":
        return msg("should be a metric thread such as M6, not {given}", given=given)
    most = Length(_LONGEST_MM)
    return msg("should be a length above 0 and below {most}, not {given}", most=most, given=given)


def _millimetres(value: Any) -> float:
    if isinstance(value, str):
        value = typed_length_mm(value)
    if isinstance(value, bool) or not 0 < float(value) < _LONGEST_MM:
        raise ValueError(value)
    return float(value)


def _holes(value: Any) -> tuple[float, ...]:
    if isinstance(value, str):
        bare, in_inches = INCH_MARK.subn("", value.lower())
        if in_inches and "mm" in bare:
            raise ValueError(value)
        value = _BETWEEN_HOLES.split(bare.replace("mm", "").strip())
        if in_inches:
            value = [f"{each} in" for each in value if each != "0"]
    figures = value if isinstance(value, Sequence) else [value]
    spacings = tuple(_millimetres(each) for each in figures if each not in (0, "0"))
    if not spacings or figures[2:]:
        raise ValueError(value)
    return spacings


def _thread(value: Any) -> str:
    if match := _THREAD.fullmatch(str(value).strip().upper()):
        return f"M{match[1]}"
    raise ValueError(value)


def figure_of(name: str, figures: GuideFigures) -> Any:
    if name == "holes":
        return figures.hole_spacings_mm
    return getattr(figures, MEASURES[name].field)


def agreement(name: str, measured: Any, figures: GuideFigures, seals_mm: float) -> Agreement:
    """`seals_mm` is the most that options can add to the block's length."""
    printed, error = figure_of(name, figures), MEASURES[name].error_mm
    if name == "thread":
        is_same = measured == (printed or figures.through_bolt)
        return Agreement(0 if is_same else _OTHER_THREAD, is_same)
    if name == "holes":
        return _of_holes(measured, printed, error)
    off = round(measured - printed, 6)
    if name == "length" and error < off <= seals_mm + error:
        remark = msg(
            "it is {step} shorter than was measured, which extra seals or a fitting may explain",
            step=Length(off),
        )
        return Agreement(_OVER_SEALS + off / (seals_mm + error), True, remark)
    return Agreement(abs(off) / error, abs(off) <= error)


def _of_holes(measured: tuple[float, ...], printed: tuple[float, ...], error: float) -> Agreement:
    def paired(spacings: Sequence[float], extra: float, remark: Message | None) -> Agreement:
        offs = [round(abs(a - b), 6) for a, b in zip(measured, spacings, strict=False)]
        return Agreement(extra + sum(offs) / error, max(offs) <= error, remark)

    if len(measured) > len(printed):
        return Agreement(math.dist(measured, (printed[0], 0)) / error, False)
    if len(measured) < len(printed):
        remark = msg("it has more than two holes, {spacings} apart", spacings=Length(*printed))
        ways = [paired([spacing], _HALF_MEASURED, remark) for spacing in printed]
    else:
        turned = msg("with the hole spacings taken the other way round")
        ways = [paired(printed, 0, None), paired(printed[::-1], _TURNED, turned)]
    return min(ways, key=lambda way: (not way.is_within, way.cost))
