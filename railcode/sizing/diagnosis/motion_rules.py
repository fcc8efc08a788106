"""Check the motion: short strokes, impossible cycle rates, and a missing acceleration."""

from collections.abc import Iterator
from itertools import groupby
from typing import NamedTuple

from railcode.catalog.manifest import Method
from railcode.diagnostics import Diagnostic
from railcode.messages import Message, joined, msg
from railcode.messages.quantities import Acceleration, Hours, Number, Seconds, Speed, Travel
from railcode.sizing import formulas, rule_ids as ids
from railcode.sizing.axis.tables import Motion
from railcode.sizing.case import Case, build_case
from railcode.sizing.loads.motion import Cycle
from railcode.sizing.result_text import format_life, format_safety
from railcode.sizing.rule_ids import ACCELERATION_NEEDED, warning

_RATE_TOLERANCE = 1.001  # a rate may be given to three or four digits

_FLOAT_NOISE = 1e-9


def diagnose_motion(case: Case) -> Iterator[Diagnostic]:
    """Check the stroke and the cycle rate, and warn about a rotary bushing's life formula."""
    yield from _check_short_stroke(case)
    yield from _check_cycle_rate(case)
    if case.rotary_motion and (hours := case.hours(case.life_km)) is not None:
        message = msg(
            "the published formula for hours mixes km with revolutions; by the distance that the "
            "balls roll, the life is {life}",
            life=format_life(hours, Hours),
        )
        yield warning(ids.ROTARY_LIFE, message)


def _check_short_stroke(case: Case) -> Iterator[Diagnostic]:
    """Warn if the stroke, or most of the travel between reversals, is too short for the formula."""
    body, stroke = case.guide.body_length_mm or case.guide.length_mm or 0, case.cycle.stroke_mm
    shortest = case.catalog.method.min_stroke_in_bodies * body
    if stroke is not None and stroke <= shortest:
        message = msg(
            "the life formula needs a stroke above {shortest} for this block, not {stroke}; "
            "the real life may be shorter, so grease more often",
            shortest=Travel(shortest),
            stroke=Travel(stroke),
        )
        yield warning(ids.SHORT_STROKE, message)
    elif stroke is not None:
        short_mm = sum(run for run in _measure_runs_mm(case.cycle) if run <= shortest)
        if short_mm > case.cycle.travel_mm / 2:
            message = msg(
                "the life formula needs a stroke above {shortest} for this block, and most of "
                "the travel turns back sooner; the real life may be shorter, so grease more often",
                shortest=Travel(shortest),
            )
            yield warning(ids.SHORT_STROKE, message)


def _measure_runs_mm(cycle: Cycle) -> list[float]:
    """List the travel from each reversal to the next. The cycle's end runs on into its start."""
    moving = [phase for phase in cycle.phases if phase.distance_mm]
    ways = groupby(moving, key=lambda phase: phase.direction)
    runs = [sum(phase.distance_mm for phase in run) for _, run in ways]
    if moving[0].direction == moving[-1].direction:
        return [runs[0] + runs[-1], *runs[1:-1]]
    return runs


def _check_cycle_rate(case: Case) -> Iterator[Diagnostic]:
    """Warn if the cycle rate is too high for the speed, or implies a speed that is not given."""
    cycle = case.cycle
    if cycle.per_min is None:
        return
    busy = cycle.duration_s * cycle.per_min / 60  # the share of the time that the moves take
    has_ramps = any(phase.acceleration_m_s2 for phase in cycle.phases)
    if busy > _RATE_TOLERANCE:
        message = msg(
            "a move out and back takes {time}, which allows {most} cycles a minute, not {rate}",
            time=Seconds(cycle.duration_s, places=2),
            most=Number(60 / cycle.duration_s, places=1),
            rate=Number(cycle.per_min),
        )
        yield warning(ids.CYCLE_RATE, message)
    elif busy * _RATE_TOLERANCE > 1 and not has_ramps:
        message = msg("this speed and cycle rate leave no time to speed up or slow down")
        yield warning(ids.CYCLE_RATE, message)
    mean_speed = cycle.travel_mm * cycle.per_min / (60 * 1000)
    bands = case.catalog.load_factors
    slowest = min((band.up_to_m_s for band in bands if band.up_to_m_s), default=0)
    if mean_speed > slowest and not (cycle.duration_s or case.axis.load_factor):
        message = msg(
            "this stroke and cycle rate mean {speed} or more, yet fW is 1; "
            "give the speed or the load factor, or the life is overstated",
            speed=Speed(mean_speed, places=2),
        )
        yield warning(ids.CYCLE_RATE, message)


class _AccelerationNeed(NamedTuple):
    """The least acceleration that a speed or a cycle rate needs, and the reason in words."""

    acceleration_m_s2: float
    reason: Message


class AcceleratedCase(NamedTuple):
    """A case with the least acceleration filled in, and a warning if that changes the result."""

    case: Case
    warning: Diagnostic | None = None


def _list_acceleration_needs(motion: Motion, method: Method) -> list[_AccelerationNeed]:
    """List the least accelerations that the speed and the cycle rate need, the one to use first."""
    stroke, speed, rate = motion.stroke_mm / 1000, motion.speed_m_s, motion.cycles_per_min
    found = []
    if rate and (least := formulas.acceleration_for_time(stroke, 30 / rate, speed)):
        reason = msg(
            "{rate} cycles a minute over {stroke} need at least {acceleration}",
            rate=Number(rate),
            stroke=Travel(motion.stroke_mm),
            acceleration=Acceleration(least, significant=3, places=6),
        )
        found.append(_AccelerationNeed(least, reason))
    if speed:
        least = speed**2 / stroke
        reason = msg(
            "reaching {speed} within {stroke} needs at least {acceleration}",
            speed=Speed(speed),
            stroke=Travel(motion.stroke_mm),
            acceleration=Acceleration(least, significant=3, places=6),
        )
        # A stated speed is a round figure. If the rate nearly reaches it, use the rate's need.
        nearly = least * (1 - method.noticeable_share) ** 2 * (1 - _FLOAT_NOISE)
        is_deciding = not found or found[0].acceleration_m_s2 < nearly
        found.insert(0 if is_deciding else 1, _AccelerationNeed(least, reason))
    return found


def assume_least_acceleration(case: Case) -> AcceleratedCase:
    """Recalculate a case with the least acceleration that its speed or cycle rate needs.

    This applies only to an axis with masses and no acceleration. Any other case is returned
    unchanged.
    """
    axis, motion = case.axis, case.axis.motion
    if motion is None or motion.acceleration_m_s2 or motion.deceleration_m_s2 or not axis.mass:
        return AcceleratedCase(case)
    if not (found := _list_acceleration_needs(motion, case.catalog.method)):
        return AcceleratedCase(case)
    least = found[0].acceleration_m_s2
    ramped = motion.model_copy(update={"acceleration_m_s2": least})
    changed = axis.model_copy(update={"motion": ramped})
    accelerated = build_case(changed, case.spec, case.catalog, foreign=case.foreign)
    if not _changes_result(case, accelerated):
        return AcceleratedCase(accelerated)
    clauses = [
        msg("no acceleration is given, but {need}", need=found[0].reason),
        _describe_outcome(accelerated, case),
        *(
            other.reason
            for other in found[1:]
            if other.acceleration_m_s2 > least * (1 + _FLOAT_NOISE)
        ),
    ]
    return AcceleratedCase(accelerated, warning(ACCELERATION_NEEDED, joined(clauses, "; ")))


def _changes_result(case: Case, accelerated: Case) -> bool:
    """Tell whether the acceleration shortens the life noticeably, or makes a requirement fail."""
    # Keep fW the same. Otherwise any rate would count, since it implies a speed that raises fW.
    by_inertia = accelerated.with_factors(load=case.factors.load).life_km
    kept = 1 - case.catalog.method.noticeable_share
    if by_inertia is not None and (case.life_km is None or by_inertia <= kept * case.life_km):
        return True
    if case.reaches_life(case.life_km) and not accelerated.reaches_life(accelerated.life_km):
        return True
    safeties = (case.min_safety, case.duty.required_safety)
    return any(
        case.reaches_safety(each) and not accelerated.reaches_safety(each) for each in safeties
    )


def _describe_outcome(accelerated: Case, case: Case) -> Message:
    """Describe the life and static safety that result once the acceleration is counted."""
    lives = [format_life(accelerated.life_km)]
    if (hours := accelerated.hours(accelerated.life_km)) is not None:
        lives.append(format_life(hours, Hours))
    values = {
        "life": joined(lives, " / "),
        "safety": format_safety(accelerated.static_safety or 0),
    }
    if accelerated.factors.load == case.factors.load:
        clauses = [msg("at that acceleration, life is {life} and static safety {safety}", **values)]
    else:
        values["factor"] = Number(accelerated.factors.load)
        clauses = [
            msg(
                "at that acceleration, with fW = {factor}, "
                "life is {life} and static safety {safety}",
                **values,
            )
        ]
    if not (
        accelerated.reaches_life(accelerated.life_km)
        and accelerated.reaches_safety(accelerated.min_safety)
    ):
        clauses.append(msg("the guide then falls short"))
    return joined(clauses, "; ")
