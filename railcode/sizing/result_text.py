"""Put sizing results into words: single figures, the verdict, and the lines of a summary."""

import math
from collections.abc import Iterator

from railcode.messages import Message, Text, all_of, any_of, joined, msg, plural
from railcode.messages.quantities import (
    Deflection,
    Distance,
    Force,
    Hours,
    Moment,
    Number,
    Percent,
    Seconds,
    Travel,
)
from railcode.messages.units import round_to_places
from railcode.sizing import rule_ids as ids
from railcode.sizing.axis import Axis
from railcode.sizing.axis.tables import Move
from railcode.sizing.case import LifeUnit
from railcode.sizing.models import (
    Allowable,
    CycleTotals,
    Factors,
    Life,
    PointDeflection,
    Relubrication,
    RunningTime,
)

_DISPLAY_CAP = 1e9  # a larger figure has no practical meaning
_MOST_YEARS = 100  # no machine outlives this
_LIFE_DIGITS = 3  # a rated life is a statistic, and a fourth digit would claim too much
_KINDS: dict[LifeUnit, type[Number]] = {"km": Distance, "h": Hours}

_FAILURE_TEXTS = {
    ids.LIFE_TOO_SHORT: msg("the life is too short"),
    ids.STATIC_SAFETY: msg("static safety is too low"),
    ids.RAIL_TOO_SHORT: msg("the rail is too short"),
    ids.BLOCKS_OVERLAP: msg("the blocks overlap"),
    ids.TEMPERATURE_LIMIT: msg("it is too hot"),
    ids.FACTOR_NEEDED: msg("a factor is missing"),
}


def format_capped(
    value: float | None, kind: type[Number] = Number, places: int = 0, *, bare: bool = False
) -> Message:
    """Format a life, load or safety as a `kind` of quantity, or as "over ..." if it is huge.

    None reads "not limited by fatigue". With `bare`, the unit symbol is left out.
    """
    if value is None:
        return msg("not limited by fatigue")
    places = places if value >= 10 else max(places, 1)
    quantity = kind(min(value, _DISPLAY_CAP), places=places, grouped=True)
    shown = quantity.bare() if bare else quantity
    return msg("over {limit}", limit=shown) if value > _DISPLAY_CAP else shown


def format_life(
    value: float | None, kind: type[Number] = Distance, *, bare: bool = False
) -> Message:
    """Format a life to three significant figures. None reads "not limited by fatigue".

    It is always rounded down, so that a life that is too short never reads as the required one.
    """
    if value is None or value > _DISPLAY_CAP:
        return format_capped(value, kind, bare=bare)
    quantity = kind(_round_life_down(value, kind), significant=_LIFE_DIGITS, grouped=True)
    return quantity.bare() if bare else quantity


def _round_life_down(value: float, kind: type[Number]) -> float:
    """Lower a life so that it has three significant figures in the reader's units."""
    if (shown := kind.in_readers_units(value)) <= 0:
        return 0
    places = _LIFE_DIGITS - 1 - math.floor(math.log10(shown))
    return round_to_places(shown, places, toward=0) * (value / shown)


def format_life_in(value: float, unit: LifeUnit) -> Message:
    """Format a life that is in km, hours or years."""
    return format_years(value) if unit == "years" else format_life(value, _KINDS[unit])


def format_required_life(value: float, unit: LifeUnit) -> Message:
    """Format a required life in km, hours or years, with all the digits that the user gave."""
    if unit == "years":
        return plural("{years} year", "{years} years", count=value, years=Number(value))
    if value > _DISPLAY_CAP:
        return format_capped(value, _KINDS[unit])
    # In miles too it has more digits than a life, so that the two never read the same.
    digits = max(_LIFE_DIGITS + 1, len(f"{value:.0f}"))
    return _KINDS[unit](value, significant=digits, grouped=True)


def list_required_lives(axis: Axis) -> list[Message]:
    """Format each life that the axis requires."""
    required: dict[LifeUnit, float | None] = {
        "years": axis.required_life_years,
        "h": axis.required_life_h,
        "km": axis.required_life_km,
    }
    return [format_required_life(value, unit) for unit, value in required.items() if value]


def format_safety(safety: float | None) -> Message:
    """Format a static safety, rounded down so that one that is too low never reads as enough."""
    if safety is None:
        return joined(["–"])
    places = 2 if safety < 10 else 1
    return format_capped(round_to_places(safety, places, toward=0), places=places)


def format_years(years: float) -> Message:
    """Format a life in years, such as "1 year" or "12.5 years"."""
    if years > _MOST_YEARS:
        return msg("over {limit}", limit=format_years(_MOST_YEARS))
    count = _round_life_down(years, Number)
    return plural("{years} year", "{years} years", count=count, years=format_life(years, Number))


def name_move(move: Move, number: int) -> Text:
    """Return the name that the user gave a move, or else "move 3" for the third."""
    return move.name or msg("move {number}", number=number)


def format_amount(value: float | None, unit: str = "", places: int = 0) -> str:
    """Format a number followed by the given unit, for the `amount` filter of users' templates."""
    text = str(format_capped(value, places=places))
    return f"{text} {unit}" if unit and value is not None else text


def format_static_safety(life: Life) -> Message:
    """Format a Life's static safety, or say why it has none."""
    if life.static_safety is not None:
        return format_safety(life.static_safety)
    return msg("no load") if life.life_km is None else msg("no static rating")


def state_verdict(life: Life, *, is_in_doubt: bool) -> Message:
    """Put a Life's assessment into a headline, with its years and hours where they are known.

    `is_in_doubt` says that a warning bears on its life or safety.
    """
    rules = {each.rule for each in life.diagnostics}
    if life.assessment == "fail":
        errors = dict.fromkeys(each.rule for each in life.diagnostics if each.severity == "error")
        faults = all_of(_FAILURE_TEXTS.get(rule, rule) for rule in errors)
        # Translators: {faults} lists whole clauses, such as "the life is too short".
        return msg("Not suitable as specified: {faults}.", faults=faults)
    if ids.NO_LEVER_ARM in rules:
        return msg("No verdict: give the loads' real positions.")
    if ids.ACCELERATION_NEEDED in rules:
        return msg("These figures leave out inertia and overstate the life: see the warnings.")
    if life.life_km is None:
        return msg("No verdict: there is no load, so life is not limited by fatigue.")
    lasts = format_lives(life.life_km, life.life_h, life.life_years)
    if life.assessment == "not-judged":
        if is_in_doubt:
            rated = msg(
                "The guide is rated to last {distance}, but see the warnings.", distance=lasts
            )
        else:
            rated = msg("The guide is rated to last {distance}.", distance=lasts)
        return joined([rated, msg("No required life is given, so this is not judged.")], " ")
    required = all_of(list_required_lives(life.axis))
    if life.axis.required_life_years and life.running_time:
        required = joined([required, format_running_time(life.running_time)], " ")
    if is_in_doubt:
        return msg(
            "The guide reaches the required life of {life}, but see the warnings.", life=required
        )
    return msg("The guide reaches the required life of {life}.", life=required)


def format_lives(km: float | None, hours: float | None, years: float | None) -> Message:
    """Format one life in each unit that is known, years first: "5 years (10 000 h, 6000 km)"."""
    lives = [format_life(km)]
    if hours is not None:
        lives.insert(0, format_life(hours, Hours))
    if years is not None:
        lives.insert(0, format_years(years))
    first, *others = lives
    return joined([first, joined(["(", joined(others), ")"], "")], " ") if others else first


def format_running_time(running: RunningTime) -> Message:
    """Format how much an axis runs, such as "at 8 h a day, 250 days a year"."""
    return msg(
        "at {hours} a day, {days} days a year",
        hours=Hours(running.hours_per_day),
        days=Number(running.days_per_year),
    )


def list_main_figures(life: Life) -> Iterator[tuple[Message, Message]]:
    """Yield a label and a line of text for each of a Life's main figures."""
    yield msg("Life"), _format_life_line(life)
    if life.life_with_preload_km is not None:
        yield msg("With preload"), format_life(life.life_with_preload_km)
    values = {
        "safety": format_static_safety(life),
        "required": Number(life.duty.required_safety),
        "duty": life.duty.description,
    }
    if life.axis.required_static_safety:
        safety = msg("{safety} (needs {required}: {duty})", **values)
    else:
        safety = msg("{safety} ({required} is advised: {duty})", **values)
    yield msg("Static safety"), safety
    for force in life.forces:
        yield joined([force.tag]), joined(filter(None, [force.name, force.text]), ": ")
    if stop := find_max_emergency_load_n(life):
        yield (
            msg("Emergency stop"),
            msg("{load} on a block at most", load=format_capped(stop, Force)),
        )
    for point in life.points:
        yield msg("Deflection"), joined([point.name, format_deflection(point)], ": ")
    if life.axis.move and life.cycle:
        yield msg("Cycle"), _format_cycle(life.cycle)
    if allowable := list(_format_allowable_loads(life.allowable)):
        # Translators: the label of the static load and moments that one block may take.
        yield msg("Static limit"), msg("{loads}, on one block", loads=any_of(allowable))
    yield msg("Factors"), _format_factors(life.factors)
    friction = msg(
        "{total}, of which seals {seals}; preload is left out",
        total=Force(life.drive.friction_n, places=1),
        seals=Force(life.drive.seal_drag_n, places=1),
    )
    yield msg("Friction"), friction
    if life.resultants:
        peak = Force(life.drive.peak_force_n, places=0, grouped=True)
        yield msg("Drive force"), msg("{force} at most", force=peak)
    if life.relubrication:
        yield msg("Regrease"), format_regrease_interval(life.relubrication)
    if life.rotary:
        yield msg("DN value"), Number(life.rotary.dn_value, places=0, grouped=True)


def find_max_emergency_load_n(life: Life) -> float:
    """Return the largest load on any block in an emergency stop, in N, or 0 if there is none."""
    return max(block.emergency_load_n or 0 for block in life.blocks)


def format_deflection(point: PointDeflection) -> Message:
    """Format a point's deflection, or say that it is not determined."""
    if point.deflection_um is None:
        return msg("not determined")
    return Deflection(point.deflection_um, significant=3, grouped=True)


def _format_cycle(cycle: CycleTotals) -> Message:
    return msg(
        "{travel} in {time} over a stroke of {stroke}, {rate} a minute",
        travel=Travel(cycle.travel_mm, places=1, grouped=True),
        time=Seconds(cycle.duration_s or 0, places=2),
        stroke=Travel(cycle.stroke_mm, places=1, grouped=True),
        rate=Number(cycle.cycles_per_min or 0, significant=3),
    )


def _format_life_line(life: Life) -> Message:
    """Format the life in km, hours and years, as far as they are known, with its reliability."""
    lives = format_lives(life.life_km, life.life_h, life.life_years)
    if life.life_km is None:
        return lives
    percent = Percent(life.factors.reliability_percent)
    return msg("{life} at {percent} reliability", life=lives, percent=percent)


def _format_allowable_loads(allowable: Allowable) -> Iterator[Message]:
    if allowable.load_n:
        yield Force(allowable.load_n, places=0, grouped=True)
    if roll := allowable.roll_moment_nm:
        yield msg("roll {moment}", moment=Moment(roll, places=1, grouped=True))
    if pitch := allowable.pitch_moment_nm:
        yield msg("pitch {moment}", moment=Moment(pitch, places=1, grouped=True))
    if yaw := allowable.yaw_moment_nm:
        yield msg("yaw {moment}", moment=Moment(yaw, places=1, grouped=True))


def _format_factors(factors: Factors) -> Message:
    by_symbol = {
        "fH": factors.hardness,
        "fT": factors.temperature,
        "fC": factors.contact,
        "fW": factors.load,
    }
    return joined(joined([symbol, Number(value)], " ") for symbol, value in by_symbol.items())


def format_regrease_interval(interval: Relubrication) -> Message:
    """Format a regreasing interval, such as "every 100 km (170 h) or 6 months"."""
    distance, months = Distance(interval.km, places=0, grouped=True), Number(interval.months)
    if interval.h is None:
        return plural(
            "every {distance} or {months} month",
            "every {distance} or {months} months",
            count=interval.months,
            distance=distance,
            months=months,
        )
    return plural(
        "every {distance} ({hours}) or {months} month",
        "every {distance} ({hours}) or {months} months",
        count=interval.months,
        distance=distance,
        hours=format_life(interval.h, Hours),
        months=months,
    )
