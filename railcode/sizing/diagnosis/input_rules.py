"""Find likely mistakes in an axis: loads with no lever arm, wrong units and unused keys."""

import math
from collections.abc import Iterator

from railcode.diagnostics import Diagnostic, SettingsError
from railcode.messages import Message, Text, all_of, joined, msg, plural
from railcode.messages.quantities import (
    Acceleration,
    Force as Newtons,
    Number,
    Percent,
    Speed,
    Travel,
)
from railcode.sizing import rule_ids as ids
from railcode.sizing.axis.tables import Force, Load, Mass, PureMoment, get_travel_range
from railcode.sizing.case import Case
from railcode.sizing.formulas import NO_LOAD_N
from railcode.sizing.rule_ids import warning

_ALONG_X_RATIO = 2  # a load acts mostly along x if that part is this many times the rest

TaggedLoads = list[tuple[str, Load]]

_SUSPECT_POSITION_MM = 3  # few loads are under 3 mm, or over 3 m, from the origin
_SUSPECT_RANGE_SHARE = 0.002  # of the stroke: twice what metres come to when they are read as mm

_MAX_LOADS_NAMED = 5


def diagnose_missing_load(case: Case) -> Iterator[Diagnostic]:
    """Warn if the blocks carry no load, or if loads miss them for lack of a lever arm.

    A load that acts along x on the drive line goes wholly into the drive. That usually means that
    its real position was not given.
    """
    on_line = [
        (tag, load) for tag, load in find_loads_on_drive_line(case) if _acts_along_x(load, case)
    ]
    if on_line and _lever_arm_matters(case, on_line):
        fault = plural(
            "{loads} sits within {near} of the drive line, so the drive takes it and the blocks "
            "feel little or nothing",
            "{loads} sit within {near} of the drive line, so the drive takes them and the blocks "
            "feel little or nothing",
            count=len(on_line),
            loads=format_load_names(on_line),
            near=Travel(_get_drive_line_tolerance_mm(case), places=1),
        )
        remedy = msg(
            "give the real position of each load and of the drive, or allow for more than that "
            "offset on an axis that is balanced"
        )
        yield warning(ids.NO_LEVER_ARM, joined([fault, remedy], "; "))
    elif case.life_km is None:
        message = msg("nothing loads the blocks; give what they carry, the table included")
        yield warning(ids.NO_LOAD, message)


def _get_drive_line_tolerance_mm(case: Case) -> float:
    """Return the distance within which a load counts as being on the drive line."""
    least, most = case.catalog.method.no_lever_mm
    return min(max(case.catalog.method.no_lever_share * case.layout.span, least), most)


def find_loads_on_drive_line(case: Case) -> TaggedLoads:
    """List the masses and forces that are positioned on or very near the drive line."""
    frame, near = case.table.frame, _get_drive_line_tolerance_mm(case)
    # With heights from the block's top, y = z = 0 is above the default drive line. It counts too,
    # because it is more likely a position that was never filled in than a real one.
    lines = (frame.drive[0], frame.drive[1] + frame.centre[2]), case.axis.drive_at_mm or (0, 0)
    return [
        (tag, load)
        for tag, load in case.axis.tagged_loads()
        if isinstance(load, Mass | Force)
        and any(math.dist(load.at_mm[1:], line) <= near for line in lines)
    ]


def move_off_drive_line(case: Case, loads: TaggedLoads) -> Iterator[Case]:
    """Yield the case with these loads moved a trial distance up, and then down."""
    axis, tags = case.axis, {tag for tag, _ in loads}
    for lever in (case.catalog.method.trial_lever_mm, -case.catalog.method.trial_lever_mm):
        moved = [
            _raise_load(load, lever) if tag in tags else load for tag, load in axis.tagged_loads()
        ]
        yield case.with_loads(moved)


def _raise_load(load: Load, lever: float) -> Load:
    """Return a copy of a mass or force that is moved by `lever` mm along z."""
    assert isinstance(load, Mass | Force)
    # Move a force along +x the other way, or a counterweight's moment would cancel the weight's.
    is_opposed = isinstance(load, Force) and load.n[0] > 0
    x, y, z = load.at_mm
    return load.model_copy(update={"at_mm": (x, y, z - lever if is_opposed else z + lever)})


def _acts_along_x(load: Load, case: Case) -> bool:
    """Tell whether a force, or a mass's weight and inertia, acts mostly along the travel."""
    if isinstance(load, Force):
        return abs(load.n[0]) > _ALONG_X_RATIO * math.hypot(*load.n[1:])
    gx, gy, gz = case.table.frame.gravity
    along = max(abs(gx - phase.acceleration_m_s2) for phase in case.cycle.phases)
    return isinstance(load, Mass) and load.kg > 0 and along > _ALONG_X_RATIO * math.hypot(gy, gz)


def _lever_arm_matters(case: Case, loads: TaggedLoads) -> bool:
    """Tell whether giving these loads a lever arm would noticeably raise the blocks' loads."""
    more = 1 + case.catalog.method.noticeable_share
    mean, peak = (more * load + NO_LOAD_N for load in (case.block_load.mean, case.block_load.peak))
    try:
        block_loads = [each.block_load for each in move_off_drive_line(case, loads)]
    except SettingsError:  # it would be a moment that the guide has no rating for
        return True
    return any(each.mean > mean or each.peak > peak for each in block_loads)


def diagnose_units(case: Case) -> Iterator[Diagnostic]:
    """Warn of numbers that look as if they were meant in another unit than their key's."""
    yield from _check_speed_units(case)
    yield from _check_emergency_stop_unit(case)
    yield from _check_position_units(case)
    yield from _check_load_unit(case)


def _check_load_unit(case: Case) -> Iterator[Diagnostic]:
    """Warn of loads that are so small for the guide that they may be in kN or tonnes."""
    rating, peak = case.guide.dynamic_load_n or 0, case.block_load.peak
    share = case.catalog.method.least_load_share
    if NO_LOAD_N < peak < share * rating and not case.torque_nm:
        message = msg(
            "the largest block load, {load}, is under {share} of the guide's rating; "
            "if you meant kN or tonnes, write the unit",
            load=Newtons(peak, significant=3),
            share=Percent(100 * share),
        )
        yield warning(ids.UNIT_SLIP, message)


def diagnose_foreign_number(case: Case) -> Iterator[Diagnostic]:
    """Warn if part of another maker's number was not understood, or disagrees with the axis."""
    if (foreign := case.foreign) is None:
        return
    if foreign.unread:
        message = msg(
            "{words} was not understood, so check that the guide is a {guide}",
            words=all_of(foreign.unread),
            guide=case.guide.name,
        )
        yield warning(ids.UNUSED_KEY, message)
    if foreign.length_mm and foreign.count not in (None, case.layout.per_rail):
        message = msg(
            "the axis has {given} blocks on each rail, but the number has {coded}",
            given=case.layout.per_rail,
            coded=foreign.count,
        )
        yield warning(ids.UNUSED_KEY, message)


def _check_speed_units(case: Case) -> Iterator[Diagnostic]:
    """Warn of a speed or an acceleration that is too high to be in m/s or m/s²."""
    method, cycle = case.catalog.method, case.cycle
    stated = max(move.speed_m_s or 0 for move in cycle.moves)
    if stated > method.usual_top_speed_m_s:
        message = msg(
            "a speed of {speed} is above the {usual} that few guides exceed; "
            "if you meant {in_minutes} or {in_mm}, write the unit",
            speed=Speed(stated),
            usual=Speed(method.usual_top_speed_m_s),
            in_minutes=joined([Number(stated), "m/min"], " "),
            in_mm=joined([Number(stated), "mm/s"], " "),
        )
        yield warning(ids.UNIT_SLIP, message)
    ramps = [(move.acceleration_m_s2, move.deceleration_m_s2) for move in cycle.moves]
    hardest = max(each or 0 for pair in ramps for each in (*pair, case.axis.emergency_stop_m_s2))
    if hardest > method.usual_top_acceleration_m_s2:
        message = msg(
            "an acceleration of {acceleration} is above the {usual} that few guides exceed; "
            "if you meant {in_mm}, write the unit",
            acceleration=Acceleration(hardest),
            usual=Acceleration(method.usual_top_acceleration_m_s2),
            in_mm=joined([Number(hardest), "mm/s²"], " "),
        )
        yield warning(ids.UNIT_SLIP, message)


def _check_emergency_stop_unit(case: Case) -> Iterator[Diagnostic]:
    """Warn of an emergency stop that is gentler than normal braking, and so may be in g."""
    stop = case.axis.emergency_stop_m_s2
    braking = max(
        move.deceleration_m_s2 or move.acceleration_m_s2 or 0 for move in case.cycle.moves
    )
    if stop and stop < braking:
        message = msg(
            "the emergency stop of {stop} is gentler than the cycle's own braking of {braking}; "
            "if you meant {in_g}, write the unit",
            stop=Acceleration(stop),
            braking=Acceleration(braking),
            in_g=joined([Number(stop), "g"], " "),
        )
        yield warning(ids.UNIT_SLIP, message)


def _check_position_units(case: Case) -> Iterator[Diagnostic]:
    """Warn of load positions and travel ranges that look like metres instead of mm."""
    stroke = case.cycle.stroke_mm or 0
    tagged = list(case.axis.tagged_loads())
    if suspects := [(tag, load) for tag, load in tagged if _has_position_in_metres(load)]:
        message = msg(
            "the position of {loads} is within {near} of the origin; "
            "if you meant metres, write the unit",
            loads=format_load_names(suspects),
            near=Travel(_SUSPECT_POSITION_MM),
        )
        yield warning(ids.UNIT_SLIP, message)
    if suspects := [(tag, load) for tag, load in tagged if _has_range_in_metres(load, stroke)]:
        message = msg(
            "the part of the travel for {loads} is within {near} of its start; "
            "if you meant metres, write the unit",
            loads=format_load_names(suspects),
            near=Travel(_SUSPECT_RANGE_SHARE * stroke, places=2),
        )
        yield warning(ids.UNIT_SLIP, message)


def _has_position_in_metres(load: Load) -> bool:
    return not isinstance(load, PureMoment) and _looks_like_metres(load.at_mm, _SUSPECT_POSITION_MM)


def _has_range_in_metres(load: Load, stroke_mm: float) -> bool:
    return _looks_like_metres(get_travel_range(load) or (), _SUSPECT_RANGE_SHARE * stroke_mm)


def _looks_like_metres(figures: tuple[float, ...], below: float) -> bool:
    """Tell whether all numbers are small and one is not whole. A 0 or a 1 may well be in mm."""
    return all(abs(each) < below for each in figures) and any(each % 1 for each in figures)


def format_load_names(loads: list[tuple[str, Load]]) -> Message:
    """List loads by tag and name for a message: "M1 (table) and F2". A long list is cut short."""
    names: list[Text] = [f"{tag} ({load.name})" if load.name else tag for tag, load in loads]
    if (more := len(names) - _MAX_LOADS_NAMED) > 0:
        names[_MAX_LOADS_NAMED:] = [plural("{count} more", "{count} more", count=more)]
    return all_of(names)


def describe_unused_keys(case: Case) -> Iterator[Message]:
    """Yield a message for each key that has no effect, which often means that another is wrong."""
    axis, layout, cycle = case.axis, case.layout, case.cycle
    if axis.rail_spacing_mm and layout.rails == 1:
        yield msg("a rail spacing is given, but there is one rail; a code for two ends in -II")
    if axis.block_spacing_mm and layout.per_rail == 1:
        yield msg("a block spacing is given, but each rail has one block")
    if axis.emergency_stop_m_s2 and not axis.mass:
        yield msg("an emergency stop is given, but no mass for it to act on")
    elif axis.loads and not axis.mass and any(each.acceleration_m_s2 for each in cycle.phases):
        yield msg("an acceleration is given, but no mass for it to act on")
    idle = [
        (tag, load)
        for tag, load in axis.tagged_loads()
        if not any(cycle.acts(load, phase) for phase in cycle.phases)
    ]
    if idle:
        yield plural(
            "{loads} never acts, as none of its moves passes through its part of the travel",
            "{loads} never act, as none of their moves passes through their part of the travel",
            count=len(idle),
            loads=format_load_names(idle),
        )
