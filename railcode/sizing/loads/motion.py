"""A cycle of moves, cut into stretches of constant acceleration and constant loads."""

import math
from collections.abc import Iterator
from itertools import pairwise
from typing import Any, Literal, NamedTuple

from railcode.diagnostics import wrong_key
from railcode.messages import msg
from railcode.sizing.axis import Axis
from railcode.sizing.axis.model import OUT_AND_BACK
from railcode.sizing.axis.tables import Load, Move, window_of
from railcode.support.limits import AXIS_MOVING_RAIL_PHASES, AXIS_PHASES

Direction = Literal["forward", "return"]
Stage = Literal["speeding-up", "steady", "slowing-down", "dwell", "whole"]

_NOISE = 1e-9  # as a share of a move's length
_NOMINAL_STROKE_MM = 1  # with none given, the two ways count alike


class Stretch(NamedTuple):
    """The acceleration and the speeds are along +x. With no pace given, the stage is `whole`."""

    move: int  # its index
    stage: Stage
    direction: Direction
    start_mm: float
    end_mm: float
    distance_mm: float
    acceleration_m_s2: float = 0
    duration_s: float | None = None
    speeds_m_s: tuple[float, float] | None = None
    is_part: bool = False  # of its stage, which a load's `between_mm` cuts


class Cycle(NamedTuple):
    moves: tuple[Move, ...]
    stretches: tuple[Stretch, ...]
    stroke_mm: float | None
    middle_mm: float
    travel_mm: float
    duration_s: float  # 0 with no pace given
    per_min: float | None
    speed_m_s: float | None  # the fastest that is stated or, failing that, reached

    def acts(self, load: Load, stretch: Stretch) -> bool:
        low, high = window_of(load) or (-math.inf, math.inf)
        is_within = low <= (stretch.start_mm + stretch.end_mm) / 2 <= high
        return is_within and _is_during(load, self.moves[stretch.move], stretch.direction)


def _is_during(load: Load, move: Move, direction: Direction) -> bool:
    if isinstance(load.during, str):
        return load.during in ("both", direction)
    return move.name in load.during


def cycle_of(axis: Axis) -> Cycle:
    """Raises SettingsError for a cycle of more phases than the limit."""
    moves = axis.move or _out_and_back(axis)
    places = [0.0, *(move.to_mm for move in moves)]
    windowed = [(load, window) for load in axis.loads if (window := window_of(load))]
    stretches: list[Stretch] = []
    direction: Direction = "forward"
    for index, (move, start) in enumerate(zip(moves, places, strict=False)):
        if move.to_mm != start:  # a move that stays keeps the direction of the one before
            direction = "forward" if move.to_mm > start else "return"
        edges = {at for load, ends in windowed if _is_during(load, move, direction) for at in ends}
        for stage in _stages(index, move, start, direction):
            stretches += _cut(stage, edges)
        _refuse_too_many(len(stretches), axis)
    duration = sum(stretch.duration_s or 0 for stretch in stretches)
    stated = max(move.speed_m_s or 0 for move in moves)
    reached = max(abs(speed) for each in stretches for speed in each.speeds_m_s or (0,))
    rate = axis.motion.cycles_per_min if axis.motion else None
    return Cycle(
        moves=moves,
        stretches=tuple(stretches),
        stroke_mm=max(places) - min(places) if axis.has_stroke else None,
        middle_mm=(max(places) + min(places)) / 2,
        travel_mm=sum(abs(end - start) for start, end in pairwise(places)),
        duration_s=duration,
        per_min=60 / duration if axis.move else rate,
        speed_m_s=stated or reached or None,
    )


def _refuse_too_many(phases: int, axis: Axis) -> None:
    if axis.moving_rail and phases > AXIS_MOVING_RAIL_PHASES:
        cause = msg(
            "the cycle is past the limit of {limit} phases for a moving rail",
            limit=AXIS_MOVING_RAIL_PHASES,
        )
        raise wrong_key("", cause)
    if phases > AXIS_PHASES:
        raise wrong_key("", msg("the cycle is past the limit of {limit} phases", limit=AXIS_PHASES))


def _out_and_back(axis: Axis) -> tuple[Move, ...]:
    motion = axis.motion
    keys = ("speed_m_s", "acceleration_m_s2", "deceleration_m_s2")
    pace: dict[str, Any] = {key: getattr(motion, key, None) for key in keys}
    ends = (motion.stroke_mm if motion else _NOMINAL_STROKE_MM, 0.0)
    # Unvalidated, since the least acceleration that a rate needs may be past a key's bounds.
    return tuple(
        Move.model_construct(name=name, to_mm=end, **pace)
        for name, end in zip(OUT_AND_BACK, ends, strict=True)
    )


def _stages(index: int, move: Move, start: float, direction: Direction) -> Iterator[Stretch]:
    """Trapezoidal, or triangular where the move is too short to reach its speed."""
    length, sign = abs(move.to_mm - start) / 1000, 1 if direction == "forward" else -1
    up = move.acceleration_m_s2 or move.deceleration_m_s2 or math.inf
    down = move.deceleration_m_s2 or up
    if length and move.speed_m_s is None and up == math.inf:
        yield Stretch(index, "whole", direction, start, move.to_mm, abs(move.to_mm - start))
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
                yield Stretch(
                    *(index, stage, direction, first, last, metres * 1000),
                    acceleration_m_s2=sign * acceleration + 0.0,  # adding 0.0 turns -0.0 into 0.0
                    duration_s=2 * metres / sum(speeds),
                    speeds_m_s=(sign * speeds[0] + 0.0, sign * speeds[1] + 0.0),
                )
    if move.dwell_s:
        yield Stretch(index, "dwell", direction, move.to_mm, move.to_mm, 0, 0, move.dwell_s, (0, 0))


def _cut(stage: Stretch, edges: set[float]) -> Iterator[Stretch]:
    """In parts that no edge lies inside."""
    low, high = sorted((stage.start_mm, stage.end_mm))
    margin = _NOISE * max(abs(low), abs(high))
    inside = [at for at in edges if low + margin < at < high - margin]
    if not inside:
        yield stage
        return
    places = [stage.start_mm, *sorted(inside, reverse=stage.direction == "return"), stage.end_mm]
    for start, end in pairwise(places):
        part = stage._replace(
            start_mm=start, end_mm=end, distance_mm=abs(end - start), is_part=True
        )
        if stage.speeds_m_s:
            speeds = (
                _speed_at(start, stage, *stage.speeds_m_s),
                _speed_at(end, stage, *stage.speeds_m_s),
            )
            duration = 2 * part.distance_mm / 1000 / abs(sum(speeds))
            part = part._replace(speeds_m_s=speeds, duration_s=duration)
        yield part


def _speed_at(place: float, stage: Stretch, first: float, last: float) -> float:
    """Under constant acceleration, the square of the speed goes evenly with the travel."""
    share = (place - stage.start_mm) / (stage.end_mm - stage.start_mm)
    return math.copysign(math.sqrt(first**2 * (1 - share) + last**2 * share), first + last) + 0.0
