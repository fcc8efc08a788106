"""Cut an axis's cycle of moves into phases of constant acceleration and constant loads."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from railcode.diagnostics import wrong_key
from railcode.messages import msg
from railcode.sizing.axis import Axis
from railcode.sizing.axis.model import OUT_AND_BACK
from railcode.sizing.axis.tables import Load, Move, get_travel_range
from railcode.support.limits import AXIS_MOVING_RAIL_PHASES, AXIS_PHASES

Direction = Literal["forward", "return"]
Stage = Literal["speeding-up", "steady", "slowing-down", "dwell", "whole"]

_NOISE = 1e-9  # as a share of a move's length
_NOMINAL_STROKE_MM = 1  # used if no stroke is given, so that both directions weigh the same


class MotionPhase(NamedTuple):
    """A part of a move in which the acceleration and the loads are constant.

    The acceleration and the speeds are along +x. A move with no speed or acceleration has one
    stage, `whole`.
    """

    move: int  # its index
    stage: Stage
    direction: Direction
    start_mm: float
    end_mm: float
    distance_mm: float
    acceleration_m_s2: float = 0
    duration_s: float | None = None
    speeds_m_s: tuple[float, float] | None = None
    is_split: bool = False  # a load's `between_mm` cut the stage, and this is one piece


class Cycle(NamedTuple):
    """The motion that an axis repeats: its moves, their phases and their totals."""

    moves: tuple[Move, ...]
    phases: tuple[MotionPhase, ...]
    stroke_mm: float | None
    middle_mm: float
    travel_mm: float
    duration_s: float  # 0 if no speed or acceleration is given
    per_min: float | None
    speed_m_s: float | None  # the fastest that is stated or, failing that, reached

    def acts(self, load: Load, phase: MotionPhase) -> bool:
        """Tell whether a load acts in a phase, by its `during` and `between_mm` keys."""
        low, high = get_travel_range(load) or (-math.inf, math.inf)
        is_within = low <= (phase.start_mm + phase.end_mm) / 2 <= high
        return is_within and _is_during(load, self.moves[phase.move], phase.direction)


def _is_during(load: Load, move: Move, direction: Direction) -> bool:
    """Tell whether a load's `during` key covers this move."""
    if isinstance(load.during, str):
        return load.during in ("both", direction)
    return move.name in load.during


def build_cycle(axis: Axis) -> Cycle:
    """Build the cycle from an axis's moves or its stroke.

    Raises SettingsError if it has more phases than the limit.
    """
    moves = axis.move or _make_stroke_moves(axis)
    places = [0.0, *(move.to_mm for move in moves)]
    windowed = [(load, window) for load in axis.loads if (window := get_travel_range(load))]
    phases: list[MotionPhase] = []
    direction: Direction = "forward"
    for index, (move, start) in enumerate(zip(moves, places, strict=False)):
        if move.to_mm != start:  # a move that stays keeps the direction of the one before
            direction = "forward" if move.to_mm > start else "return"
        edges = {at for load, ends in windowed if _is_during(load, move, direction) for at in ends}
        for stage in _split_into_stages(index, move, start, direction):
            phases += _split_at_edges(stage, edges)
        _check_phase_limit(len(phases), axis)
    duration = sum(phase.duration_s or 0 for phase in phases)
    stated = max(move.speed_m_s or 0 for move in moves)
    reached = max(abs(speed) for each in phases for speed in each.speeds_m_s or (0,))
    rate = axis.motion.cycles_per_min if axis.motion else None
    return Cycle(
        moves=moves,
        phases=tuple(phases),
        stroke_mm=max(places) - min(places) if axis.has_stroke else None,
        middle_mm=(max(places) + min(places)) / 2,
        travel_mm=sum(abs(end - start) for start, end in pairwise(places)),
        duration_s=duration,
        per_min=60 / duration if axis.move else rate,
        speed_m_s=stated or reached or None,
    )


def _check_phase_limit(phases: int, axis: Axis) -> None:
    if axis.moving_rail and phases > AXIS_MOVING_RAIL_PHASES:
        cause = msg(
            "the cycle is past the limit of {limit} phases for a moving rail",
            limit=AXIS_MOVING_RAIL_PHASES,
        )
        raise wrong_key("", cause)
    if phases > AXIS_PHASES:
        raise wrong_key("", msg("the cycle is past the limit of {limit} phases", limit=AXIS_PHASES))


def _make_stroke_moves(axis: Axis) -> tuple[Move, ...]:
    """Turn a stroke into its two moves, out and back."""
    motion = axis.motion
    keys = ("speed_m_s", "acceleration_m_s2", "deceleration_m_s2")
    speed_keys: dict[str, Any] = {key: getattr(motion, key, None) for key in keys}
    ends = (motion.stroke_mm if motion else _NOMINAL_STROKE_MM, 0.0)
    # Not validated, since an acceleration derived from the cycle rate may exceed the key's bounds.
    return tuple(
        Move.model_construct(name=name, to_mm=end, **speed_keys)
        for name, end in zip(OUT_AND_BACK, ends, strict=True)
    )


def _split_into_stages(
    index: int, move: Move, start: float, direction: Direction
) -> Iterator[MotionPhase]:
    """Yield the stages of a move: speeding up, steady, slowing down and dwell.

    A move that is too short to reach its speed has no steady stage.
    """
    length, sign = abs(move.to_mm - start) / 1000, 1 if direction == "forward" else -1
    up = move.acceleration_m_s2 or move.deceleration_m_s2 or math.inf
    down = move.deceleration_m_s2 or up
    if length and move.speed_m_s is None and up == math.inf:
        yield MotionPhase(index, "whole", direction, start, move.to_mm, abs(move.to_mm - start))
    elif length:
        ramps = (1 / up + 1 / down) / 2  # metres for each (m/s)² of top speed
        top = min(move.speed_m_s or math.inf, math.sqrt(length / ramps) if ramps else math.inf)
        rise, fall = top**2 / (2 * up), top**2 / (2 * down)
        at_top, braking = start + sign * rise * 1000, move.to_mm - sign * fall * 1000
        stages: tuple[tuple[Stage, float, float, float, float, tuple[float, float]], ...] = (
            ("speeding-up", start, at_top, rise, up, (0, top)),
            ("steady", at_top, braking, length - top**2 * ramps, 0, (top, top)),
            ("slowing-down", braking, move.to_mm, fall, -down, (top, 0)),
        )
        for stage, first, last, metres, acceleration, speeds in stages:
            if metres > (0 if acceleration else _NOISE * length):
                yield MotionPhase(
                    *(index, stage, direction, first, last, metres * 1000),
                    acceleration_m_s2=sign * acceleration + 0.0,  # adding 0.0 turns -0.0 into 0.0
                    duration_s=2 * metres / sum(speeds),
                    speeds_m_s=(sign * speeds[0] + 0.0, sign * speeds[1] + 0.0),
                )
    if move.dwell_s:
        yield MotionPhase(
            index, "dwell", direction, move.to_mm, move.to_mm, 0, 0, move.dwell_s, (0, 0)
        )


def _split_at_edges(stage: MotionPhase, edges: set[float]) -> Iterator[MotionPhase]:
    """Split a stage at the `edges` inside it, which are positions where a load starts or stops."""
    low, high = sorted((stage.start_mm, stage.end_mm))
    margin = _NOISE * max(abs(low), abs(high))
    inside = [at for at in edges if low + margin < at < high - margin]
    if not inside:
        yield stage
        return
    places = [stage.start_mm, *sorted(inside, reverse=stage.direction == "return"), stage.end_mm]
    for start, end in pairwise(places):
        part = stage._replace(
            start_mm=start, end_mm=end, distance_mm=abs(end - start), is_split=True
        )
        if stage.speeds_m_s:
            speeds = (
                _calculate_speed(start, stage, *stage.speeds_m_s),
                _calculate_speed(end, stage, *stage.speeds_m_s),
            )
            duration = 2 * part.distance_mm / 1000 / abs(sum(speeds))
            part = part._replace(speeds_m_s=speeds, duration_s=duration)
        yield part


def _calculate_speed(place: float, stage: MotionPhase, first: float, last: float) -> float:
    """Calculate the speed at a position in a stage, from its first and last speeds.

    Under constant acceleration, the square of the speed changes linearly with the travel.
    """
    share = (place - stage.start_mm) / (stage.end_mm - stage.start_mm)
    return math.copysign(math.sqrt(first**2 * (1 - share) + last**2 * share), first + last) + 0.0
