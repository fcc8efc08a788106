"""Try a likely value for each input that was left out, and warn if the guide then fails.

Some inputs are not tried. A large enough temperature, stroke or table mass fails any guide.
`moving_rail` describes another machine, and nothing else in an axis hints at it. Preload cannot
fail a guide by SBC's method, balls at 50 km are the safe side, and friction enters no verdict.
"""

import itertools
from collections.abc import Iterator
from typing import NamedTuple

from railcode.diagnostics import Diagnostic, SettingsError
from railcode.messages import Message, Text, catalog_text, joined, msg, with_page_variant
from railcode.messages.quantities import (
    Acceleration,
    Number,
    RatingDistance,
    Speed,
    Travel,
)
from railcode.sizing.axis.tables import Force, Mass, Motion
from railcode.sizing.case import Case
from railcode.sizing.defaults import find_contact_factor, find_inherited_source, with_source
from railcode.sizing.diagnosis.guide_rules import TRIAL_STATIC_SHARE
from railcode.sizing.diagnosis.input_rules import (
    find_loads_on_drive_line,
    format_load_names,
    move_off_drive_line,
)
from railcode.sizing.result_text import format_life_in, format_safety
from railcode.sizing.rule_ids import INPUT_NEEDED, warning

_TRIAL_STROKE_MM = 1000
_OTHER_MOUNTINGS = {
    "vertical": msg("the mounting is not given, and the axis may be vertical"),
    "wall": msg("the mounting is not given, and the axis may be on a wall"),
    "inverted": msg("the mounting is not given, and the axis may be inverted"),
}


class _WhatIf(NamedTuple):
    """A case with a likely value in place of an omitted key, and the reason for trying it."""

    key: str  # the key that the user should give
    doubt: Text
    case: Case
    min_safety: float | None = None  # in place of the case's own


def diagnose_omissions(case: Case, already_reported: set[str]) -> Iterator[Diagnostic]:
    """Warn once for each omitted key whose likely value would make the guide fail.

    Call it only for a guide that passes as described. Keys in `already_reported` are skipped.
    """
    reported = set(already_reported)
    # Preload never fails a guide. Without it, many guides share one cached set of loads.
    for what_if in _list_what_ifs(case.with_ratings(preload_n=None)):
        is_in_doubt = what_if.key not in reported and _describe_shortfall(
            what_if.case.approximate(), what_if.min_safety
        )
        if is_in_doubt and (shortfall := _describe_shortfall(what_if.case, what_if.min_safety)):
            reported.add(what_if.key)
            text = joined([what_if.doubt, shortfall], "; ")
            with_key = joined([text, _ask_for(what_if.key, case)], "; ")
            yield warning(INPUT_NEEDED, with_page_variant(with_key, on_page=text))


def _ask_for(key: str, case: Case) -> Message:
    """Ask for a key, and also for the stroke if the key is not accepted without one."""
    if key.startswith("motion.") and not case.axis.has_stroke:
        return msg("give `{key}` and `{other}`", key=key, other="motion.stroke_mm")
    return msg("give `{key}`", key=key)


def _describe_shortfall(case: Case, min_safety: float | None) -> Message | None:
    """Say how a case misses its required life or static safety, or return None if it passes."""
    try:
        km, safety = case.life_km, case.static_safety
    except SettingsError:
        return msg("the guide would then need a moment rating that is not given")
    if missed := case.list_missed_lives(km):
        life = format_life_in(missed[0].reached, missed[0].unit)
        return msg("life would then be {life}, which falls short", life=life)
    least = min_safety or case.min_safety
    if safety is not None and safety < least:
        return msg(
            "static safety would then be {safety}, below {least}",
            safety=format_safety(safety),
            least=Number(least),
        )
    return None


def _list_what_ifs(case: Case) -> Iterator[_WhatIf]:
    """Yield a case to try for each likely value of each omitted key."""
    yield from _vary_speed(case)
    yield from _vary_duty(case)
    yield from _vary_contact(case)
    yield from _vary_ratings(case)
    if case.axis.has_given_load:
        yield from _vary_direction(case)
    else:
        yield from _vary_centred_loads(case)
        yield from _vary_geometry(case)
    if case.axis.mass:
        yield from _vary_inertia(case)


def _vary_speed(case: Case) -> Iterator[_WhatIf]:
    """Try the load factor of each speed range, if no speed or load factor is given."""
    if case.axis.load_factor or case.cycle.speed_m_s:
        return
    above = 0.0
    for band in sorted(case.catalog.load_factors, key=lambda band: band.max_factor):
        values = {"factor": Number(band.max_factor), "speed": Speed(above)}
        doubt = (
            msg("no speed is given, and above {speed} fW is {factor}", **values)
            if above
            else msg("no speed is given, and even a slow axis has an fW of {factor}", **values)
        )
        source = find_inherited_source(case.catalog, "load_factors", band)
        at_speed = case.with_factors(load=band.max_factor)
        yield _WhatIf("motion.speed_m_s", with_source(doubt, source), at_speed)
        above = band.up_to_m_s or above


def _vary_duty(case: Case) -> Iterator[_WhatIf]:
    """Try the catalog's hardest duty, if no duty or required safety is given."""
    hardest = max(case.catalog.duties, key=lambda row: row.min_safety, default=None)
    if hardest and not (case.axis.duty or case.axis.required_static_safety):
        # Translators: {duty} is a catalog's description, such as "moving, normal load".
        doubt = msg(
            "the duty is not given, and may be {duty}", duty=catalog_text(hardest.description)
        )
        yield _WhatIf("duty", doubt, case, hardest.min_safety)


def _vary_contact(case: Case) -> Iterator[_WhatIf]:
    """Try the blocks in close contact, if their length or their spacing is not given."""
    layout, guide = case.layout, case.guide
    if case.axis.contact_factor or (guide.length_mm and layout.span):
        return
    if layout.span:
        # The longest block that such a rating could belong to.
        rating, blocks = guide.dynamic_load_n or 0, list(case.catalog.blocks)
        peers = [block.length_mm for block in blocks if block.dynamic_load_n <= 2 * rating]
        length = max(peers, default=min(block.length_mm for block in blocks))
        key = "guide.length_mm"
        count = layout.count_close_blocks(
            length * (1 + case.catalog.method.close_contact_gap_share)
        )
        doubt = msg("the blocks' length is not given, and they may be in close contact")
    else:
        key, count = "block_spacing_mm", layout.per_rail
        doubt = msg("the blocks' spacing is not given, and they may be in close contact")
    if count > 1 and (row := find_contact_factor(case.catalog, count)):
        yield _WhatIf(key, doubt, case.with_factors(contact=row.factor))


def _vary_ratings(case: Case) -> Iterator[_WhatIf]:
    """Try the shorter rating distance and a low static rating, if the user's guide omits them."""
    given, guide = case.axis.guide, case.guide
    if given is None:
        return
    if given.rating_distance_km is None and guide.rating_distance_km > 50:
        doubt = msg(
            "the rating distance is not given, and may be {distance}", distance=RatingDistance(50)
        )
        yield _WhatIf("guide.rating_distance_km", doubt, case.with_ratings(rating_distance_km=50))
    if case.static_safety is None:
        is_torque = guide.static_load_n is not None or case.axis.load is None
        doubt = msg("the static rating is not given, and may be as low as the dynamic one")
        weakest = case.with_ratings(
            static_load_n=guide.static_load_n or guide.dynamic_load_n,
            static_torque_nm=guide.static_torque_nm or guide.dynamic_torque_nm,
        )
        yield _WhatIf(f"guide.static_{'torque_nm' if is_torque else 'load_n'}", doubt, weakest)


def _vary_direction(case: Case) -> Iterator[_WhatIf]:
    """Try a given load in the weakest direction of a block that is rated radially."""
    guide = case.guide
    if guide.direction_shares and guide.dynamic_load_n and guide.static_load_n:
        share = min(guide.direction_shares)
        weakest = case.with_ratings(
            dynamic_load_n=share * guide.dynamic_load_n,
            static_load_n=TRIAL_STATIC_SHARE * share * guide.static_load_n,
        )
        doubt = msg("the load's direction is not given, and it may lift the block or act sideways")
        yield _WhatIf("force", doubt, weakest)


def _vary_centred_loads(case: Case) -> Iterator[_WhatIf]:
    """Try a small offset for loads at exactly 0, where that hides a moment on the blocks.

    On one rail, y and z give the roll moment. With one block per rail, all three give pitch or yaw.
    """
    layout, offset = case.layout, case.catalog.method.trial_offset_mm
    placed = [
        (tag, load) for tag, load in case.axis.tagged_loads() if isinstance(load, Mass | Force)
    ]
    levers = "xyz" if layout.per_rail == 1 else "yz" if layout.rails == 1 else ""
    for name in levers:
        index = "xyz".index(name)
        centre = layout.centre_x if name == "x" else 0
        centred = {tag: load for tag, load in placed if load.at_mm[index] == centre}
        if not centred:
            continue
        doubt = msg(
            "what is placed at exactly {coordinate} = {centre} ({loads}) may really be {offset} "
            "off, which would twist the blocks",
            coordinate=name,
            centre=Travel(centre).bare(),
            loads=format_load_names(list(centred.items())),
            offset=Travel(offset),
        )
        for place in (centre + offset, centre - offset):
            moved = [
                _move_load(load, index, place) if tag in centred else load for tag, load in placed
            ]
            yield _WhatIf("at_mm", doubt, case.with_loads(moved))


def _move_load(load: Mass | Force, index: int, place: float) -> Mass | Force:
    """Return a copy of a load with one coordinate of its position changed."""
    at_mm = tuple(place if i == index else each for i, each in enumerate(load.at_mm))
    return load.model_copy(update={"at_mm": at_mm})


def _vary_geometry(case: Case) -> Iterator[_WhatIf]:
    """Try other mountings, another datum, an offset drive, and loads off the drive line."""
    axis, method = case.axis, case.catalog.method
    if axis.mounting is None and not (axis.tilt_x_deg or axis.tilt_y_deg):
        for mounting, doubt in _OTHER_MOUNTINGS.items():
            yield _WhatIf("mounting", doubt, case.with_keys(mounting=mounting))
    if axis.heights_from is None and case.guide.ball_depth_mm:
        doubt = msg("the heights may have been measured from the block's top")
        yield _WhatIf("heights_from", doubt, case.with_keys(heights_from="block-top"))
    if axis.drive_at_mm is None:
        offset, datum = method.trial_drive_offset_mm, case.table.datum_mm
        doubt = msg(
            "the drive's position is not given, and may be {offset} to one side "
            "and higher or lower",
            offset=Travel(offset),
        )
        for y, z in itertools.product((offset, -offset), repeat=2):
            yield _WhatIf("drive_at_mm", doubt, case.with_keys(drive_at_mm=(y, z - datum)))
    if loads := find_loads_on_drive_line(case):
        doubt = msg(
            "what is placed on the drive line ({loads}) may really be {lever} from it",
            loads=format_load_names(loads),
            lever=Travel(method.trial_lever_mm),
        )
        yield from (_WhatIf("at_mm", doubt, moved) for moved in move_off_drive_line(case, loads))


def _vary_inertia(case: Case) -> Iterator[_WhatIf]:
    """Try a typical acceleration and emergency stop, if they are not given."""
    axis, method = case.axis, case.catalog.method
    if not any(phase.acceleration_m_s2 for phase in case.cycle.phases):
        motion = axis.motion or Motion(stroke_mm=_TRIAL_STROKE_MM)
        speed, acceleration = (
            motion.speed_m_s or method.trial_speed_m_s,
            method.trial_acceleration_m_s2,
        )
        ramped = motion.model_copy(update={"speed_m_s": speed, "acceleration_m_s2": acceleration})
        doubt = msg(
            "no acceleration is given, and it may be {acceleration}, up to {speed}",
            acceleration=Acceleration(acceleration),
            speed=Speed(speed),
        )
        yield _WhatIf("motion.acceleration_m_s2", doubt, case.with_keys(motion=ramped))
    if axis.emergency_stop_m_s2 is None:
        braking = method.trial_emergency_stop_m_s2
        doubt = msg(
            "no emergency stop is given, and one may reach {braking}", braking=Acceleration(braking)
        )
        yield _WhatIf("emergency_stop_m_s2", doubt, case.with_keys(emergency_stop_m_s2=braking))
