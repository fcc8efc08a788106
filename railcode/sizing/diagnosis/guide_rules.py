"""Check a guide against its limits: static safety, life, load range, fit and temperature."""

from collections.abc import Iterator

from railcode.catalog import Catalog
from railcode.diagnostics import Diagnostic
from railcode.messages import Message, joined, msg, with_page_variant
from railcode.messages.quantities import (
    Force,
    Length,
    Moment,
    Number,
    Temperature,
    Travel,
)
from railcode.sizing import rule_ids as ids
from railcode.sizing.case import Case
from railcode.sizing.defaults import find_duty_source, with_source
from railcode.sizing.result_text import (
    format_capped,
    format_life_in,
    format_required_life,
    format_safety,
)
from railcode.sizing.rule_ids import error, warning

_EPSILON_MM = 1e-6
# The tables give a radially rated block's lift-off and sideways ratings as shares of C only. Its
# shares of C0 may be lower, so they are also tried at this part of those. The figure is assumed.
TRIAL_STATIC_SHARE = 0.75


def diagnose_life(case: Case) -> Iterator[Diagnostic]:
    """Check that the guide is strong enough, lasts long enough and fits the layout."""
    yield from _check_static_safety(case)
    yield from _check_static_shares(case)
    yield from _check_required_life(case)
    yield from _check_load_range(case)
    yield from _check_overlap(case)
    yield from _check_rail_length(case)
    yield from _check_foreign_rail(case)


def _check_static_safety(case: Case) -> Iterator[Diagnostic]:
    """Report a static safety below the required one. Within the duty's range, only warn."""
    duty, safety = case.duty, case.static_safety
    if safety is None or safety >= duty.required_safety:
        return
    if case.axis.required_static_safety:
        message = msg(
            "static safety is {safety}, below the required {required}",
            safety=format_safety(safety),
            required=Number(duty.required_safety),
        )
        yield error(ids.STATIC_SAFETY, message)
    else:
        message = msg(
            "static safety is {safety}; {advised} is advised, and {least} is the minimum ({duty})",
            safety=format_safety(safety),
            advised=Number(duty.required_safety),
            least=Number(case.min_safety),
            duty=with_source(duty.description, find_duty_source(case.catalog, duty.name)),
        )
        report = error if safety < case.min_safety else warning
        yield report(ids.STATIC_SAFETY, message)


def _check_static_shares(case: Case) -> Iterator[Diagnostic]:
    """Warn if a radially rated block is safe enough only because C0 is given the shares of C."""
    shares, required = case.guide.direction_shares, case.duty.required_safety
    if shares is None or not case.reaches_safety(required):
        return
    lift_off, lateral = (TRIAL_STATIC_SHARE * share for share in shares)
    safety = case.with_ratings(direction_shares=(lift_off, lateral)).static_safety
    if safety is not None and safety < required:
        message = msg(
            "this block's C0 against lift-off and sideways is assumed, and static safety may be "
            "only {safety}, below {required}; check it in the maker's catalog",
            safety=format_safety(safety),
            required=Number(required),
        )
        yield warning(ids.STATIC_SAFETY, message)


def _check_required_life(case: Case) -> Iterator[Diagnostic]:
    """Report a life below the required one. If only the preload makes it so, only warn."""
    missed = case.list_missed_lives(case.life_km)
    for each in missed:
        message = msg(
            "life is {life}, short of the required {required}",
            life=format_life_in(each.reached, each.unit),
            required=format_required_life(each.required, each.unit),
        )
        yield error(ids.LIFE_TOO_SHORT, message)
    for each in case.list_missed_lives(case.life_with_preload_km):
        if each.unit not in {other.unit for other in missed}:
            message = msg(
                "counting the preload, which the catalog's method leaves out, life is {life} and "
                "falls short; consider a lighter preload",
                life=format_life_in(each.reached, each.unit),
            )
            yield warning(ids.LIFE_TOO_SHORT, message)


def _check_load_range(case: Case) -> Iterator[Diagnostic]:
    """Warn of a load or torque that is too high for the life formula to hold."""
    share, guide = case.catalog.method.max_share_of_100_km_rating, case.guide
    if (rating := guide.dynamic_load_100km_n) and case.block_load.mean > share * rating:
        message = msg(
            "the mean load of {load} is beyond the life formula's range, which ends at {limit} "
            "here; the real life may be shorter",
            load=format_capped(case.block_load.mean, Force),
            limit=format_capped(share * rating, Force),
        )
        yield warning(ids.LOAD_OUT_OF_RANGE, message)
    if (rating := guide.dynamic_torque_nm) and case.torque_nm > share * rating:
        message = msg(
            "the torque of {torque} is beyond the life formula's range, which ends at {limit} "
            "here; the real life may be shorter",
            torque=format_capped(case.torque_nm, Moment),
            limit=format_capped(share * rating, Moment),
        )
        yield warning(ids.LOAD_OUT_OF_RANGE, message)


def _check_overlap(case: Case) -> Iterator[Diagnostic]:
    """Report blocks that are longer or wider than their spacing."""
    length, width, layout = case.guide.length_mm or 0, case.guide.width_mm or 0, case.layout
    if 0 < (closest := min(layout.gaps, default=0)) < length - _EPSILON_MM:
        message = msg(
            "blocks {length} long overlap at a block spacing of {spacing}",
            length=Length(length),
            spacing=Length(closest),
        )
        yield error(ids.BLOCKS_OVERLAP, message)
    if 0 < layout.rail_spacing < width - _EPSILON_MM:
        message = msg(
            "blocks {width} wide overlap at a rail spacing of {spacing}",
            width=Length(width),
            spacing=Length(layout.rail_spacing),
        )
        yield error(ids.BLOCKS_OVERLAP, message)


def _check_rail_length(case: Case) -> Iterator[Diagnostic]:
    """Report a rail that is too short for the stroke. If only overtravel is short, only warn."""
    if (rail := case.rail_length_mm) is None:
        return
    stroke = case.cycle.stroke_mm or 0
    needed = case.layout.rail_needed_mm(stroke, case.guide.length_mm or 0)
    overtravel = case.axis.overtravel_mm or 0
    if needed > rail:
        message = msg(
            "the rail is {rail}, but a stroke of {stroke} and blocks that span {span} "
            "need {needed}",
            rail=Length(rail),
            stroke=Travel(stroke),
            span=Travel(needed - stroke),
            needed=Length(needed),
        )
        yield error(ids.RAIL_TOO_SHORT, message)
    elif needed + 2 * overtravel > rail + _EPSILON_MM:
        message = msg(
            "the rail leaves {spare} at each end, less than the overtravel of {overtravel}",
            spare=Travel((rail - needed) / 2),
            overtravel=Travel(overtravel),
        )
        yield warning(ids.RAIL_TOO_SHORT, message)


def _check_foreign_rail(case: Case) -> Iterator[Diagnostic]:
    """Warn if another maker's block without a rail needs an unusually long one.

    The makers' tables have no longest length, so the catalog's rail of the nearest width stands in.
    """
    foreign, stroke = case.foreign, case.cycle.stroke_mm
    if foreign is None or foreign.rail is None or foreign.length_mm or stroke is None:
        return
    width = foreign.rail.width_mm
    similar = min(case.catalog.rails, key=lambda rail: abs(rail.width_mm - width))
    needed = case.layout.rail_needed_mm(stroke, case.guide.length_mm or 0)
    if needed > similar.max_length_mm:
        message = msg(
            "a stroke of {stroke} needs a rail of {needed}; check that {maker} makes one so long",
            stroke=Travel(stroke),
            needed=Length(needed),
            maker=foreign.maker.name,
        )
        yield warning(ids.RAIL_TOO_SHORT, message)


def diagnose_longest_rail(case: Case, *, allow_joints: bool) -> Iterator[Diagnostic]:
    """Report a block without a rail whose longest rail is too short. If joints help, only warn."""
    spec, stroke = case.spec, case.cycle.stroke_mm
    if spec is None or spec.block is None or spec.rail or stroke is None:
        return
    rail = next(each for each in case.catalog.rails if each.model == spec.block.rail_model)
    needed = case.layout.rail_needed_mm(stroke, case.guide.length_mm or 0)
    longest = case.catalog.facts.max_jointed_length_mm if rail.jointable else rail.max_length_mm
    values = {"stroke": Travel(stroke), "needed": Length(needed), "rail": rail.model}
    if needed > max(longest, rail.max_length_mm):
        message = msg(
            "a stroke of {stroke} needs a rail of {needed}, but no {rail} rail is longer than "
            "{longest}",
            longest=Length(longest),
            **values,
        )
        yield error(ids.RAIL_TOO_SHORT, message)
    elif needed > rail.max_length_mm and not allow_joints:
        message = msg(
            "a stroke of {stroke} needs a rail of {needed}, but {rail} rail is made in pieces of "
            "up to {longest}",
            longest=Length(rail.max_length_mm),
            **values,
        )
        how = with_page_variant("--allow-joints", on_page=msg("tick Allow joints"))
        remedy = msg("it can be butt-jointed if joints are allowed ({how})", how=how)
        yield warning(ids.RAIL_TOO_SHORT, joined([message, remedy], "; "))


def diagnose_heat(case: Case) -> Iterator[Diagnostic]:
    """Check the temperature, and that the factors for heat and hardness are given if needed."""
    yield from _check_temperature(case)
    yield from _check_unknown_heat(case)
    yield from _check_missing_factors(case)


def _check_unknown_heat(case: Case) -> Iterator[Diagnostic]:
    """Warn of likely heat when the guide's limit or the temperature itself is not known."""
    axis, block = case.axis, case.spec.block if case.spec else None
    usual, derated = case.catalog.facts.max_temperature_c, case.catalog.method.full_rating_up_to_c
    if block is None and (axis.temperature_c or 0) > usual:
        message = msg(
            "{temperature} is above {limit}, the limit of standard blocks; "
            "check this guide's own limit",
            temperature=Temperature(axis.temperature_c or 0),
            limit=Temperature(usual),
        )
        yield warning(ids.TEMPERATURE_LIMIT, message)
    is_derated = axis.temperature_c is None and (axis.temperature_factor or 1) < 1
    if block and is_derated and block.max_temperature_c <= derated:
        message = msg(
            "an fT below 1 means more than {hot}, but this block's limit is {limit}; "
            "give the temperature",
            hot=Temperature(derated),
            limit=Temperature(block.max_temperature_c),
        )
        yield warning(ids.TEMPERATURE_LIMIT, message)


def _check_temperature(case: Case) -> Iterator[Diagnostic]:
    """Check the temperature against the limits of the catalog's block and its grease."""
    temperature, catalog = case.axis.temperature_c, case.catalog
    if temperature is None or case.spec is None or case.spec.block is None:
        return
    block, at = case.spec.block, Temperature(temperature)
    grease_low, grease_high = catalog.facts.grease_temperature_c or (temperature, temperature)
    if temperature > block.max_temperature_c:
        message = _describe_overheating(temperature, block.max_temperature_c, catalog)
        yield error(ids.TEMPERATURE_LIMIT, message)
    elif block.min_temperature_c is not None and temperature < block.min_temperature_c:
        message = msg(
            "{temperature} is below the {limit} advised for this block",
            temperature=at,
            limit=Temperature(block.min_temperature_c),
        )
        yield warning(ids.TEMPERATURE_LIMIT, message)
    elif not grease_low <= temperature <= grease_high:
        message = msg(
            "{temperature} is outside the standard grease's {band}",
            temperature=at,
            band=Temperature(grease_low, grease_high, between=None),
        )
        yield warning(ids.TEMPERATURE_LIMIT, message)


def _describe_overheating(temperature_c: float, limit_c: float, catalog: Catalog) -> Message:
    """Say that the block is too hot, and whether other end plates would help."""
    plate = catalog.hottest_end_plate()
    values = {"temperature": Temperature(temperature_c), "limit": Temperature(limit_c)}
    if plate is None or plate.max_temperature_c is None:
        return msg("{temperature} is above {limit}, the limit of this block", **values)
    if temperature_c > plate.max_temperature_c:
        values["limit"] = Temperature(plate.max_temperature_c)
        return msg(
            "{temperature} is above {limit}, the limit even with {symbol} end plates",
            symbol=plate.symbol,
            **values,
        )
    return msg(
        "{temperature} needs {symbol} end plates; this block's limit is {limit}",
        symbol=plate.symbol,
        **values,
    )


def _check_missing_factors(case: Case) -> Iterator[Diagnostic]:
    """Ask for fT or fH where the temperature or hardness is outside the full-rating range."""
    axis, method = case.axis, case.catalog.method
    overstated = msg("the figures here use 1, and may overstate the life")
    if (axis.temperature_c or 0) > method.full_rating_up_to_c and not axis.temperature_factor:
        request = msg(
            "above {limit}, give {setting} from the maker",
            setting=with_page_variant("temperature_factor (fT)", on_page="fT"),
            limit=Temperature(method.full_rating_up_to_c),
        )
        yield error(ids.FACTOR_NEEDED, joined([request, overstated], "; "))
    low, high = method.full_hardness_hrc
    if axis.hardness_hrc is not None and not (
        axis.hardness_factor or low <= axis.hardness_hrc <= high
    ):
        request = msg(
            "outside HRC {band}, give {setting} from the maker",
            setting=with_page_variant("hardness_factor (fH)", on_page="fH"),
            band=Number(low, high, between=None),
        )
        yield error(ids.FACTOR_NEEDED, joined([request, overstated], "; "))
