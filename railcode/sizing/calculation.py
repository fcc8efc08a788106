"""Calculate the full `Life` result for one case: every block, every phase, and the trace."""

import math
from collections.abc import Iterable, Sequence

from railcode.diagnostics import SEVERITY_ORDER, Diagnostic, has_error
from railcode.messages import Text, joined, msg, msg_in
from railcode.messages.quantities import Travel
from railcode.sizing import formulas, models
from railcode.sizing.assessment import assess
from railcode.sizing.axis import Axis
from railcode.sizing.axis.given_load import parse_load
from railcode.sizing.case import Case
from railcode.sizing.defaults import AssumedTexts, Defaults, make_assumptions
from railcode.sizing.diagnosis import diagnose_case, diagnose_extras
from railcode.sizing.diagnosis.guide_rules import diagnose_longest_rail
from railcode.sizing.force_text import list_force_effects
from railcode.sizing.loads.block_loads import (
    BlockLoad,
    calculate_block_load,
    calculate_equivalent_load,
    calculate_given_load,
)
from railcode.sizing.loads.deflection import calculate_deflections
from railcode.sizing.loads.motion import Cycle, MotionPhase
from railcode.sizing.loads.statics import Wrench, calculate_block_share
from railcode.sizing.loads.table_loads import CycleLoads, LoadState, calculate_cycle_loads
from railcode.sizing.models import BlockLife, Life, Phase, PhaseLoad, Ratings
from railcode.sizing.result_text import name_move, state_verdict
from railcode.sizing.trace import Trace

_TIE_RATIO = 1 + 1e-12  # blocks that mirror each other differ by rounding alone

_DIRECTION_NAMES = {"forward": msg_in("phase", "forward"), "return": msg_in("phase", "return")}
_STAGE_NAMES = {
    "speeding-up": msg_in("phase", "speeding up"),
    "steady": msg_in("phase", "steady"),
    "slowing-down": msg_in("phase", "slowing down"),
    "dwell": msg_in("phase", "at rest"),
}


def calculate_life(
    case: Case, code_diagnostics: Iterable[Diagnostic] = (), *, allow_joints: bool = False
) -> Life:
    """Calculate the whole `Life` result for a guide on an axis.

    `code_diagnostics` are those on the order code. The result lists them, but they do not change
    its assessment.
    """
    axis, spec, catalog, trace = case.axis, case.spec, case.catalog, Trace([])
    phases = _describe_phases(case.cycle, axis)
    cycle_loads = (
        CycleLoads([], {}, {}) if axis.has_given_load else calculate_cycle_loads(case.table)
    )
    wrenches = [states[0].wrench for states in cycle_loads.by_phase]
    blocks = _calculate_block_lives(case, cycle_loads, phases, trace)
    life_km = _min_known(block.life_km for block in blocks)
    life_h = _convert_to_hours(life_km, case, trace)
    life_years = _convert_to_years(life_km, case, trace)
    drive = _calculate_drive(case, blocks, wrenches, trace)
    points = tuple(calculate_deflections(case.table, cycle_loads, phases, trace))
    decisive = [*diagnose_longest_rail(case, allow_joints=allow_joints), *diagnose_case(case)]
    found = [*decisive, *diagnose_extras(case), *code_diagnostics]
    found.sort(key=lambda each: SEVERITY_ORDER[each.severity])
    assumed = case.assumed | _note_small_overtravel(case)
    life = Life(
        code=spec.code if spec else None,
        catalog=catalog.name,
        catalog_title=catalog.worded_title,
        valid=not has_error(found),
        assessment=assess(axis, decisive),
        verdict="",
        life_km=life_km,
        life_h=life_h,
        life_years=life_years,
        life_with_preload_km=_min_known(block.life_with_preload_km for block in blocks),
        static_safety=_min_known(block.static_safety for block in blocks),
        limiting_block=_find_limiting_block(blocks),
        diagnostics=tuple(found),
        blocks=tuple(blocks),
        phases=tuple(phases),
        resultants=tuple(map(_make_resultant, phases, wrenches)),
        guide=case.guide,
        factors=case.factors,
        duty=case.duty,
        allowable=_calculate_allowable(
            case.guide, case.factors.on_rating / case.duty.required_safety
        ),
        drive=drive,
        relubrication=_find_relubrication(case),
        rotary=_calculate_rotary(life_km, case),
        axis=axis,
        assumptions=make_assumptions(assumed.items()),
        preload_lift_off=catalog.method.preload_lift_off,
        cycle=_sum_up_cycle(case),
        points=points,
        forces=list_force_effects(axis),
        running_time=case.running_time,
        trace=tuple(trace.steps),
    )
    return life.model_copy(update={"verdict": str(state_verdict(life, is_in_doubt=bool(decisive)))})


def _min_known(values: Iterable[float | None]) -> float | None:
    """Return the smallest value that is not None, or None if there is none."""
    return min((value for value in values if value is not None), default=None)


def _convert_to_hours(life_km: float | None, case: Case, trace: Trace) -> float | None:
    """Convert a life to hours and record the step. Returns None without a cycle rate."""
    rotary_motion, travel, rate = case.rotary_motion, case.cycle.travel_mm, case.cycle.per_min
    if life_km is None or rate is None:
        return None
    if rotary_motion:
        hours = formulas.rotary_hours(life_km, *rotary_motion)
        diameter, rpm, stroke, _ = rotary_motion
        trace.add("rotary-hours", hours, L=life_km, dm=diameter, n=rpm, S=stroke, n1=rate)
    else:
        hours = formulas.running_hours(life_km, travel, rate)
        trace.add("hours", hours, L=life_km, l=travel, n1=rate)
    return hours


def _convert_to_years(life_km: float | None, case: Case, trace: Trace) -> float | None:
    """Convert a life to years and record the step. Returns None without a running time."""
    years, hours, running = case.years(life_km), case.hours(life_km), case.running_time
    if years and hours and running:
        trace.add("years", years, Lh=hours, hours=running.hours_per_day, days=running.days_per_year)
    return years


def _calculate_rotary(life_km: float | None, case: Case) -> models.Rotary | None:
    """Return the extra results for a bushing that turns, or None for any other guide."""
    if (rotary_motion := case.rotary_motion) is None:
        return None
    return models.Rotary(
        life_by_rolled_distance_h=case.hours(life_km), dn_value=formulas.dn_value(*rotary_motion)
    )


def _note_small_overtravel(case: Case) -> AssumedTexts:
    """Note the rail's overtravel as an assumption if it is small and the axis asks for none.

    Small means less than `select` would leave.
    """
    rail, stroke = case.rail_length_mm, case.cycle.stroke_mm
    if rail is None or stroke is None or case.axis.overtravel_mm is not None:
        return {}
    spare = (rail - case.layout.rail_needed_mm(stroke, case.guide.length_mm or 0)) / 2
    if not 0 <= spare < case.catalog.method.overtravel_mm:
        return {}
    text = msg("the overtravel of {spare} at each end is enough", spare=Travel(spare, places=1))
    return {"overtravel_mm": text}


def _sum_up_cycle(case: Case) -> models.CycleTotals | None:
    """Return the stroke, travel, time and rate of one cycle, or None without a stroke."""
    cycle = case.cycle
    if cycle.stroke_mm is None:
        return None
    return models.CycleTotals(
        stroke_mm=cycle.stroke_mm,
        travel_mm=cycle.travel_mm,
        duration_s=cycle.duration_s or None,
        cycles_per_min=cycle.per_min,
    )


def _make_resultant(phase: Phase, wrench: Wrench) -> models.Resultant:
    """Convert a phase's wrench to a result, with its moments in N·m."""
    return models.Resultant(
        phase=phase.name,
        thrust_n=wrench.thrust,
        force_y_n=wrench.fy,
        force_z_n=wrench.fz,
        moment_x_nm=wrench.mx / 1000,
        moment_y_nm=wrench.my / 1000,
        moment_z_nm=wrench.mz / 1000,
    )


def _calculate_allowable(guide: Ratings, share: float) -> models.Allowable:
    """Calculate the allowable load and moments as a share of the static ratings."""
    return models.Allowable(
        load_n=guide.static_load_n and guide.static_load_n * share,
        roll_moment_nm=guide.roll_moment_nm and guide.roll_moment_nm * share,
        pitch_moment_nm=guide.pitch_moment_nm and guide.pitch_moment_nm * share,
        yaw_moment_nm=guide.yaw_moment_nm and guide.yaw_moment_nm * share,
    )


def _calculate_drive(
    case: Case, blocks: Sequence[BlockLife], wrenches: Sequence[Wrench], trace: Trace
) -> models.Drive:
    """Calculate the friction, F = µ·ΣP + f, and the peak force that the drive must give.

    The peak adds friction to the thrust whichever way the thrust acts, which is the safe side.
    """
    defaults = Defaults(case.axis, case.catalog, case.assumed)
    coefficient = defaults.friction_coefficient()
    seals = defaults.seal_drag_n(case.guide) * len(blocks)
    by_phase = zip(*(block.loads for block in blocks), strict=True)
    carried = [math.fsum(load.equivalent_n for load in loads) for loads in by_phase]
    carried = carried or [blocks[0].max_load_n]
    frictions = [coefficient * load + seals for load in carried]
    thrusts = [abs(wrench.thrust) for wrench in wrenches] or [0]
    trace.add("friction", max(frictions), mu=coefficient, P=max(carried), f=seals)
    return models.Drive(
        friction_coefficient=coefficient,
        seal_drag_n=seals,
        friction_n=max(frictions),
        peak_force_n=max(map(sum, zip(frictions, thrusts, strict=True))),
    )


def _find_relubrication(case: Case) -> models.Relubrication | None:
    """Return the catalog's regreasing interval, with its hours on this axis."""
    if case.spec is None or (grease := case.spec.lubrication) is None:
        return None
    km = grease.regrease_km
    return models.Relubrication(km=km, h=case.hours(km), months=grease.regrease_months)


def _find_limiting_block(blocks: Sequence[BlockLife]) -> int | None:
    """Return the number of the first block with the shortest life, or None if none is loaded."""
    lives = {block.number: block.life_km for block in blocks if block.life_km}
    shortest = min(lives.values(), default=0)
    return next((number for number, life in lives.items() if life <= shortest * _TIE_RATIO), None)


def _calculate_block_lives(
    case: Case, cycle_loads: CycleLoads, phases: Sequence[Phase], trace: Trace
) -> list[BlockLife]:
    """Calculate the loads, static safety and life of every block.

    The steps for the blocks that decide the result are added to `trace`.
    """
    if case.axis.has_given_load:
        load = parse_load(case.axis.load or "0")
        block_load = calculate_given_load(load, case.bearing, case.catalog.method, trace)
        blocks = [_calculate_block_life(case, 0, block_load, (), trace)]
        case.calculator.static_safety(block_load.peak, case.torque_nm, trace)
        return blocks
    blocks = []
    for index in range(len(case.layout.places)):
        block_load = calculate_block_load(index, case.table, cycle_loads, case.bearing)
        loads = [
            _calculate_phase_load(case, index, _find_worst_state(case, index, states), phase)
            for phase, states in zip(phases, cycle_loads.by_phase, strict=True)
        ]
        blocks.append(_calculate_block_life(case, index, block_load, loads))
    _trace_deciding_blocks(case, cycle_loads, phases, blocks, trace)
    return blocks


def _trace_deciding_blocks(
    case: Case,
    cycle_loads: CycleLoads,
    phases: Sequence[Phase],
    blocks: list[BlockLife],
    trace: Trace,
) -> None:
    """Record the steps for the block with the shortest life and for the most loaded one.

    It calls the same functions again with a trace, so the steps cannot disagree with the result.
    """
    cycle = [state for states in cycle_loads.by_phase for state in states]
    if number := _find_limiting_block(blocks):
        index, marked_trace = number - 1, trace._replace(block=number)
        state = _find_worst_state(case, index, cycle)
        _calculate_phase_load(case, index, state, phases[state.phase], marked_trace)
        block_load = calculate_block_load(
            index, case.table, cycle_loads, case.bearing, marked_trace
        )
        _calculate_block_life(case, index, block_load, (), marked_trace)
    heaviest = max(blocks, key=lambda block: block.max_load_n)
    if number and blocks[number - 1].max_load_n * _TIE_RATIO >= heaviest.max_load_n:
        heaviest = blocks[number - 1]
    is_stop = heaviest.emergency_load_n == heaviest.max_load_n
    marked_trace = trace._replace(block=heaviest.number, in_emergency_stop=is_stop)
    if heaviest.static_safety and (is_stop or heaviest.number != number):
        state = _find_worst_state(
            case, heaviest.number - 1, cycle_loads.stops.values() if is_stop else cycle
        )
        _calculate_phase_load(case, heaviest.number - 1, state, phases[state.phase], marked_trace)
    case.calculator.static_safety(heaviest.max_load_n, trace=marked_trace)


def _find_worst_state(case: Case, index: int, states: Iterable[LoadState]) -> LoadState:
    """Return the load state that puts the largest equivalent load on the block at `index`."""
    layout, bearing = case.layout, case.bearing
    return max(
        states,
        key=lambda at: calculate_equivalent_load(
            calculate_block_share(layout, at.acting, index), bearing
        ),
    )


def _calculate_phase_load(
    case: Case, index: int, state: LoadState, phase: Phase, trace: Trace | None = None
) -> PhaseLoad:
    """Calculate the forces and moments on the block at `index` in one load state."""
    marked_trace = trace._replace(phase=state.phase + 1) if trace else None
    wrench = state.wrench.shifted(state.shift, marked_trace) if state.shift else state.wrench
    load = calculate_block_share(case.layout, wrench, index, marked_trace)
    return PhaseLoad(
        phase=phase.name,
        equivalent_n=calculate_equivalent_load(load, case.bearing, marked_trace),
        load_shift_mm=state.shift,
        **load._asdict(),
    )


def _calculate_block_life(
    case: Case,
    index: int,
    block_load: BlockLoad,
    loads: Iterable[PhaseLoad],
    trace: Trace | None = None,
) -> BlockLife:
    """Calculate the life and static safety of the block at `index` from its loads."""
    calculator, torque, effective_load = case.calculator, case.torque_nm, block_load.preloaded_mean
    life = calculator.life_km(block_load.mean, torque, trace)
    preloaded = None if effective_load is None else calculator.life_km(effective_load, torque)
    if trace and effective_load and preloaded:
        preload, lift_off = case.guide.preload_n or 0, case.bearing.lift_off
        trace.add("preloaded-life", preloaded, Fpr=preload, k=lift_off, Pm=effective_load)
    x, y = (0, 0) if case.axis.has_given_load else case.layout.places[index]
    return BlockLife(
        number=index + 1,
        rail=index // case.layout.per_rail + 1,
        x_mm=x,
        y_mm=y,
        loads=tuple(loads),
        mean_load_n=block_load.mean,
        max_load_n=block_load.peak,
        static_safety=calculator.static_safety(block_load.peak, torque),
        life_km=life,
        life_with_preload_km=preloaded,
        emergency_load_n=block_load.emergency,
    )


def _describe_phases(cycle: Cycle, axis: Axis) -> list[Phase]:
    """Convert the phases of a cycle to those of a result, each with a name for the reader."""
    return [
        Phase(
            name=_name_phase(phase, axis),
            direction=phase.direction,
            distance_mm=phase.distance_mm if axis.has_stroke else None,
            acceleration_m_s2=phase.acceleration_m_s2,
            duration_s=phase.duration_s,
            speeds_m_s=phase.speeds_m_s,
            move=phase.move + 1,
            between_mm=(phase.start_mm, phase.end_mm) if axis.has_stroke else None,
        )
        for phase in cycle.phases
    ]


def _name_phase(phase: MotionPhase, axis: Axis) -> Text:
    """Name a phase by its move and its stage, such as "forward, speeding up"."""
    index = phase.move
    parts = [
        name_move(axis.move[index], index + 1) if axis.move else _DIRECTION_NAMES[phase.direction]
    ]
    if phase.stage in _STAGE_NAMES:
        parts.append(_STAGE_NAMES[phase.stage])
    if phase.is_split:
        parts.append(Travel(phase.start_mm, phase.end_mm, places=1, between=None))
    return joined(parts)
