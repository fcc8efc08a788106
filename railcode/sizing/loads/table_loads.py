"""Work out the total load on the table in each phase of a cycle, and in an emergency stop."""

from collections import defaultdict
from collections.abc import Sequence
from functools import lru_cache
from typing import NamedTuple

from railcode.sizing.axis import Axis
from railcode.sizing.axis.tables import Force, Load, Mass, PureMoment
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.loads.motion import Cycle, MotionPhase, build_cycle
from railcode.sizing.loads.statics import Frame, Wrench, build_frame, sum_wrench

MOVING_RAIL_SLICES = 24  # per phase; the mean load is then within 0.3 % of the exact one

_LOAD_AND_MOTION_KEYS = ("motion", "move", "mass", "force", "moment")
_WEIGHTLESS_FRAME = Frame(centre=(0, 0, 0), drive=(0, 0), gravity=(0, 0, 0))
_COMBINED_LOAD_COUNT = 3  # one force, one moment and one mass


class LoadedTable(NamedTuple):
    """Everything that decides the loads on the table. It holds none of the guide's ratings."""

    axis: Axis
    layout: BlockLayout
    datum_mm: float  # the height of z = 0 above the ball rows
    gravity_m_s2: float
    slices: int = MOVING_RAIL_SLICES

    @property
    def frame(self) -> Frame:
        """The centre of the blocks, the drive line and gravity, in the axis's coordinates."""
        return build_frame(self.axis, self.layout, self.datum_mm, self.gravity_m_s2)


class LoadState(NamedTuple):
    """The loads on the table at one position in a phase.

    Under a moving rail the loads travel over the blocks, and are `shift` mm from mid-stroke.
    """

    phase: int  # its index
    wrench: Wrench  # at mid-stroke
    shift: float = 0

    @property
    def acting(self) -> Wrench:
        """The wrench at this position, with the shift applied."""
        return self.wrench.shifted(self.shift) if self.shift else self.wrench


class CycleLoads(NamedTuple):
    """The loads on the table throughout a cycle and in an emergency stop."""

    by_phase: list[list[LoadState]]
    travel_by_wrench: dict[Wrench, float]  # the travel under each distinct load of the cycle
    stops: dict[Wrench, LoadState]  # each distinct load of an emergency stop


def calculate_cycle_loads(table: LoadedTable) -> CycleLoads:
    """Sum the loads on the table for each phase, and for an emergency stop in either direction."""
    frame, braking = table.frame, table.axis.emergency_stop_m_s2
    cycle, by_phase = _find_acting_loads(table.axis)
    cycle_loads = CycleLoads([], defaultdict(float), {})
    for index, (phase, acting) in enumerate(zip(cycle.phases, by_phase, strict=True)):
        wrench = sum_wrench(acting, phase.acceleration_m_s2, frame)
        slices = _sample_phase(phase, cycle, table)
        cycle_loads.by_phase.append([LoadState(index, wrench, shift) for shift, _ in slices])
        for state, (_, travel) in zip(cycle_loads.by_phase[-1], slices, strict=True):
            cycle_loads.travel_by_wrench[state.acting] += travel
        if braking and phase.distance_mm:
            for acceleration in (braking, -braking):
                stopping = sum_wrench(acting, acceleration, frame)
                for shift, _ in (slices[0], slices[-1]):
                    stop = LoadState(index, stopping, shift)
                    cycle_loads.stops.setdefault(stop.acting, stop)
    return cycle_loads


def _sample_phase(
    phase: MotionPhase, cycle: Cycle, table: LoadedTable
) -> list[tuple[float, float]]:
    """Sample a phase: return each shift from mid-stroke, with the travel that it stands for.

    A fixed rail needs one sample. A moving rail uses the trapezoidal rule, which includes the
    phase's two ends, where the load peaks.
    """
    if not table.axis.moving_rail:
        return [(0.0, phase.distance_mm)]
    count = table.slices if phase.distance_mm else 1
    first, step = phase.start_mm - cycle.middle_mm, (phase.end_mm - phase.start_mm) / count
    weights = [0.5, *[1.0] * (count - 1), 0.5]
    return [(first + step * i, w * phase.distance_mm / count) for i, w in enumerate(weights)]


class _ActingLoads(NamedTuple):
    """A cycle, and the loads that act in each of its phases."""

    cycle: Cycle
    by_phase: tuple[Sequence[Load], ...]


def _find_acting_loads(axis: Axis) -> _ActingLoads:
    """Find the loads that act in each phase of an axis's cycle.

    They do not depend on the guide, the mounting, the drive or the datum, so they are cached
    without those keys and shared by every guide that is tried.
    """
    return _find_acting_loads_cached(
        Axis.model_construct(**{k: getattr(axis, k) for k in _LOAD_AND_MOTION_KEYS})
    )


@lru_cache(maxsize=8)
def _find_acting_loads_cached(axis: Axis) -> _ActingLoads:
    cycle, loads = build_cycle(axis), axis.loads
    acting = ([load for load in loads if cycle.acts(load, each)] for each in cycle.phases)
    return _ActingLoads(cycle, tuple(map(_combine_loads, acting)))


def _combine_loads(loads: Sequence[Load]) -> Sequence[Load]:
    """Replace many loads by one force, one moment and one mass that have the same effect."""
    if len(loads) <= _COMBINED_LOAD_COUNT:
        return loads
    # Without gravity or acceleration, the masses add nothing to this sum.
    thrust, fy, fz, mx, my, mz = sum_wrench(loads, 0, _WEIGHTLESS_FRAME)
    summed: list[Load] = [
        Force.model_construct(n=(-thrust, fy, fz), at_mm=(0, 0, 0)),
        PureMoment.model_construct(nm=(mx / 1000, my / 1000, mz / 1000)),
    ]
    masses = [load for load in loads if isinstance(load, Mass)]
    if kg := sum(mass.kg for mass in masses):
        x, y, z = (sum(mass.kg * mass.at_mm[i] for mass in masses) / kg for i in range(3))
        summed.append(Mass.model_construct(kg=kg, at_mm=(x, y, z)))
    return summed
