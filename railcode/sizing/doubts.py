"""Why a calculated life falls short, or cannot be trusted."""

from collections.abc import Iterator

from railcode import diagnostics as ids
from railcode.catalog import Catalog
from railcode.diagnostics import Diagnostic, Severity
from railcode.sizing.models import Life
from railcode.sizing.statics import Pattern
from railcode.spec import Spec
from railcode.wording import grouped, number

_EPSILON = 1e-6


def doubts(
    life: Life, spec: Spec | None, pattern: Pattern | None, catalog: Catalog
) -> Iterator[Diagnostic]:
    yield from _of_strength(life, catalog)
    yield from _of_room(life, spec, pattern)
    yield from _of_motion(life, catalog)
    yield from _of_temperature(life, spec, catalog)
    yield from _of_missing_factors(life, catalog)


def rail_needed_mm(stroke_mm: float, pattern: Pattern, block_length_mm: float) -> float:
    return round(stroke_mm + pattern.span_mm + block_length_mm, 6)


def _say(rule: str, severity: Severity, message: str) -> Diagnostic:
    return Diagnostic(rule=rule, severity=severity, message=message)


def _of_strength(life: Life, catalog: Catalog) -> Iterator[Diagnostic]:
    axis, duty, safety = life.axis, life.duty, life.static_safety
    if safety is not None and safety < duty.required_safety:
        low, high = duty.safety_band
        found = f"static safety is {number(safety - safety % 0.01, 2)}"
        if axis.required_static_safety:
            message = f"{found}, below the required {number(duty.required_safety)}"
        else:
            band = f"{number(low)} to {number(high)}"
            message = f"{found}; the catalog asks for at least {band} ({duty.description})"
        is_error = axis.required_static_safety or safety < low
        yield _say(ids.STATIC_SAFETY, "error" if is_error else "warning", message)

    wanted = ((life.life_km, axis.required_life_km, "km"), (life.life_h, axis.required_life_h, "h"))
    for reached, required, unit in wanted:
        if reached is not None and required and reached < required:
            message = f"life is {grouped(reached // 1)} {unit}, short of the required"
            yield _say(ids.LIFE_TOO_SHORT, "error", f"{message} {grouped(required)} {unit}")

    yield from _of_preload(life)

    mean = max(block.mean_load_n for block in life.blocks)
    limit = (life.guide.dynamic_load_100km_n or 0) * catalog.method.max_share_of_100_km_rating
    if mean > limit > 0:
        message = (
            f"the mean load of {grouped(mean)} N is beyond the life formula's range, which ends "
            f"at {grouped(limit)} N for this guide; the real life may be shorter"
        )
        yield _say(ids.LOAD_OUT_OF_RANGE, "warning", message)


def _of_preload(life: Life) -> Iterator[Diagnostic]:
    if not (life.life_km and life.life_with_preload_km):
        return
    axis = life.axis
    in_km = (axis.required_life_h or 0) * life.life_km / (life.life_h or 1)
    if life.life_with_preload_km < max(axis.required_life_km or 0, in_km) <= life.life_km:
        message = (
            f"counting the preload, which the catalog's method leaves out, life is "
            f"{grouped(life.life_with_preload_km)} km and falls short; consider a lighter preload"
        )
        yield _say(ids.LIFE_TOO_SHORT, "warning", message)


def _of_room(life: Life, spec: Spec | None, pattern: Pattern | None) -> Iterator[Diagnostic]:
    length, width, motion = life.guide.length_mm or 0, life.guide.width_mm or 0, life.axis.motion
    if pattern and pattern.per_rail > 1 and pattern.block_spacing < length - _EPSILON:
        spacing = number(pattern.block_spacing)
        message = f"blocks {number(length)} mm long overlap at a block_spacing_mm of {spacing}"
        yield _say(ids.BLOCKS_OVERLAP, "error", message)
    if pattern and pattern.rails > 1 and pattern.rail_spacing < width - _EPSILON:
        spacing = number(pattern.rail_spacing)
        message = f"blocks {number(width)} mm wide overlap at a rail_spacing_mm of {spacing}"
        yield _say(ids.BLOCKS_OVERLAP, "error", message)
    if not (spec and spec.rail):
        return
    # With no table to go by, the blocks are at least end to end.
    pattern = pattern or Pattern(1, spec.blocks_per_rail or 1, 0, length)
    stroke = motion.stroke_mm if motion else 0
    needed = rail_needed_mm(stroke, pattern, length)
    if needed > spec.rail.length_mm:
        message = (
            f"the rail is {spec.rail.length_mm} mm, but stroke {number(stroke)} + block spacing "
            f"{number(pattern.span_mm)} + block {number(length)} need {number(needed)} mm"
        )
        yield _say(ids.RAIL_TOO_SHORT, "error", message)


def _of_motion(life: Life, catalog: Catalog) -> Iterator[Diagnostic]:
    motion = life.axis.motion
    if motion is None:
        return
    shortest = catalog.method.min_stroke_in_bodies * (life.guide.body_length_mm or 0)
    if motion.stroke_mm <= shortest:
        message = (
            f"the life formula needs a stroke above {number(shortest)} mm for this block, not "
            f"{number(motion.stroke_mm)} mm; the real life may be shorter, so grease more often"
        )
        yield _say(ids.SHORT_STROKE, "warning", message)
    cycle_s = sum(phase.duration_s or 0 for phase in life.phases)
    if motion.cycles_per_min and cycle_s * motion.cycles_per_min > 60 * 1.001:
        message = (
            f"a move out and back takes {number(cycle_s, 2)} s, which allows "
            f"{number(60 / cycle_s, 1)} cycles a minute, not {number(motion.cycles_per_min)}"
        )
        yield _say(ids.CYCLE_RATE, "warning", message)
    if life.rotary and life.rotary.life_by_rolled_distance_h is not None:
        message = (
            "the published formula for hours mixes km with revolutions; by the distance that the "
            f"balls roll, the life is {grouped(life.rotary.life_by_rolled_distance_h)} h"
        )
        yield _say(ids.ROTARY_LIFE, "warning", message)


def _of_temperature(life: Life, spec: Spec | None, catalog: Catalog) -> Iterator[Diagnostic]:
    temperature = life.axis.temperature_c
    if temperature is None or spec is None or spec.block is None:
        return
    block, at = spec.block, f"{number(temperature)} °C"
    hottest = catalog.facts.end_plate_temperature_c[1]
    grease_low, grease_high = catalog.facts.grease_temperature_c or (temperature, temperature)
    if temperature > hottest:
        message = f"{at} is above {number(hottest)} °C, the limit even with HT end plates"
        yield _say(ids.TEMPERATURE_LIMIT, "error", message)
    elif temperature > block.max_temperature_c:
        message = (
            f"{at} needs HT end plates; this block ends at {number(block.max_temperature_c)} °C"
        )
        yield _say(ids.TEMPERATURE_LIMIT, "error", message)
    elif block.min_temperature_c is not None and temperature < block.min_temperature_c:
        message = f"{at} is below the {number(block.min_temperature_c)} °C advised for this block"
        yield _say(ids.TEMPERATURE_LIMIT, "warning", message)
    elif not grease_low <= temperature <= grease_high:
        message = f"{at} is outside the standard grease's {number(grease_low)} to"
        yield _say(ids.TEMPERATURE_LIMIT, "warning", f"{message} {number(grease_high)} °C")


def _of_missing_factors(life: Life, catalog: Catalog) -> Iterator[Diagnostic]:
    axis, method = life.axis, catalog.method
    overstated = "the figures here use 1, and overstate the life"
    if (axis.temperature_c or 0) > method.full_rating_up_to_c and not axis.temperature_factor:
        limit = number(method.full_rating_up_to_c)
        message = f"above {limit} °C, give temperature_factor (fT) from the maker; {overstated}"
        yield _say(ids.FACTOR_NEEDED, "error", message)
    low, high = method.full_hardness_hrc
    if axis.hardness_hrc is not None and not (
        axis.hardness_factor or low <= axis.hardness_hrc <= high
    ):
        band = f"HRC {number(low)} to {number(high)}"
        message = f"outside {band}, give hardness_factor (fH) from the maker; {overstated}"
        yield _say(ids.FACTOR_NEEDED, "error", message)
