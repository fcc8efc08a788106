"""Calculate the mean and peak load on a block, from a table's loads or from a given load."""

from collections import defaultdict
from collections.abc import Iterable
from functools import lru_cache
from typing import NamedTuple

from railcode.catalog.manifest import Method
from railcode.diagnostics import wrong_key
from railcode.messages import msg
from railcode.sizing import formulas
from railcode.sizing.axis.given_load import GivenLoad
from railcode.sizing.formulas import NO_LOAD_N
from railcode.sizing.loads.layout import BlockLayout
from railcode.sizing.loads.statics import LoadComponents, calculate_block_share
from railcode.sizing.loads.table_loads import CycleLoads, LoadedTable, calculate_cycle_loads
from railcode.sizing.models import Ratings
from railcode.sizing.trace import Trace

_ON_ONE_RAIL = msg("is required for this load on one rail")
_ON_ONE_BLOCK = msg("is required for this load with one block per rail")
_MISSING_RATING_ERRORS = (
    ("guide.roll_moment_nm", _ON_ONE_RAIL),
    ("guide.pitch_moment_nm", _ON_ONE_BLOCK),
    ("guide.yaw_moment_nm", _ON_ONE_BLOCK),
)


class BearingProperties(NamedTuple):
    """The properties of a guide that its equivalent and mean loads depend on."""

    exponent: float = 3
    preload_n: float | None = None
    lift_off: float = 0  # the multiple of the preload at which the preload stops counting
    static_load_n: float | None = None
    moments_nm: tuple[float | None, ...] = (None, None, None)  # the roll, pitch and yaw ratings
    direction_shares: tuple[float, float] = (1, 1)  # of C, against lift-off and sideways


def get_bearing_properties(
    guide: Ratings, layout: BlockLayout, method: Method
) -> BearingProperties:
    """Pick out the properties of a guide that its loads depend on in this layout.

    Moment ratings are left out where the layout needs none, so that many guides share one cached
    result.
    """
    bearing = BearingProperties(guide.exponent, guide.preload_n, method.preload_lift_off)
    bearing = bearing._replace(direction_shares=guide.direction_shares or (1, 1))
    if layout.sum_xx and layout.sum_yy:
        return bearing
    moments = (guide.roll_moment_nm, guide.pitch_moment_nm, guide.yaw_moment_nm)
    return bearing._replace(static_load_n=guide.static_load_n, moments_nm=moments)


class BlockLoad(NamedTuple):
    """The loads on one block over a whole cycle, as equivalent loads in N."""

    mean: float
    peak: float  # of the cycle or an emergency stop
    preloaded_mean: float | None = None  # the mean with the preload counted
    emergency: float | None = None  # the peak in an emergency stop


def calculate_equivalent_load(
    load: LoadComponents, bearing: BearingProperties, trace: Trace | None = None
) -> float:
    """Combine all forces and moments on a block into one equivalent radial load, in N.

        PE = |P| + |PT| + Σ |M| × C0/M0

    The radial and lateral loads P and PT and the static rating C0 are in N; each moment M and its
    rating M0 in N·m. For a block that is rated radially, a P that lifts it and PT are each divided
    by their share of the rating. Sources: SBC 3-2 for the forces, and THK and IKO for the moments.
    Raises SettingsError if a moment has no rating.

    >>> bearing = BearingProperties(static_load_n=50_000, moments_nm=(500, None, None))
    >>> load = LoadComponents(-1000, 200, roll_nm=10, pitch_nm=0, yaw_nm=0)
    >>> calculate_equivalent_load(load, bearing)
    2200.0
    """
    lift_off_share, lateral_share = bearing.direction_shares
    radial = max(load.radial_n, -load.radial_n / lift_off_share)
    lateral = abs(load.lateral_n) / lateral_share
    total, terms = radial + lateral, []
    if any(load[2:]):
        for moment, rating, (key, cause) in zip(
            load[2:], bearing.moments_nm, _MISSING_RATING_ERRORS, strict=True
        ):
            if abs(moment) > NO_LOAD_N:
                if rating is None or bearing.static_load_n is None:
                    raise wrong_key(key, cause)
                total += abs(moment) * bearing.static_load_n / rating
                terms.append((abs(moment), bearing.static_load_n, rating))
    if trace:
        trace.add("equivalent-load", total, terms, P=radial, PT=lateral)
    return total


def calculate_block_load(
    index: int,
    table: LoadedTable,
    cycle_loads: CycleLoads,
    bearing: BearingProperties,
    trace: Trace | None = None,
) -> BlockLoad:
    """Calculate the mean and peak load on the table's block at `index`."""
    steps: dict[float, float] = defaultdict(float)
    for wrench, travel in cycle_loads.travel_by_wrench.items():
        steps[
            calculate_equivalent_load(calculate_block_share(table.layout, wrench, index), bearing)
        ] += travel
    stops = (
        calculate_equivalent_load(calculate_block_share(table.layout, each, index), bearing)
        for each in cycle_loads.stops
    )
    emergency = max(stops, default=None)
    mean = formulas.mean_load(steps.items(), bearing.exponent)
    if trace and table.axis.moving_rail:
        trace.add("sliced-mean", mean, p=bearing.exponent)
    elif trace:
        _trace_stepped_mean(trace, mean, steps.items(), bearing)
    return BlockLoad(
        mean,
        max(*steps, emergency or 0),
        _calculate_preloaded_mean(steps.items(), bearing),
        emergency,
    )


@lru_cache(maxsize=64)
def calculate_worst_load(table: LoadedTable, bearing: BearingProperties) -> BlockLoad:
    """Calculate the highest mean and peak loads of any block, which need not be the same block.

    The result is cached, because `select` asks the same question for many guides.
    """
    cycle_loads = calculate_cycle_loads(table)
    corners = [
        calculate_block_load(index, table, cycle_loads, bearing)
        for index in table.layout.corner_indexes()
    ]
    return BlockLoad(
        mean=max(each.mean for each in corners),
        peak=max(each.peak for each in corners),
        preloaded_mean=max(each.preloaded_mean or 0 for each in corners) or None,
    )


def calculate_given_load(
    load: GivenLoad, bearing: BearingProperties, method: Method, trace: Trace | None = None
) -> BlockLoad:
    """Calculate the mean and peak of a load that the user gave directly for one block.

        Pm ≈ s × Pmax        for a load that varies as a sine or a half sine of the travel

    s is the catalog's `sine_mean_share` or `half_sine_mean_share`. Source: SBC 3-4, equations 3
    and 4. Stepped and linear loads are as in `formulas`.
    """
    mean = peak = max(load.loads_n)
    steps = list(zip(load.loads_n, load.distances_mm, strict=False))
    if len(steps) > 1:
        mean = formulas.mean_load(steps, bearing.exponent)
        if trace:
            _trace_stepped_mean(trace, mean, steps, bearing)
    elif load.profile == "linear":
        mean = formulas.linear_mean_load(*load.loads_n)
        if trace:
            trace.add("linear-mean", mean, Pmin=min(load.loads_n), Pmax=peak)
    elif load.profile in ("sine", "half-sine"):
        part = method.sine_mean_share if load.profile == "sine" else method.half_sine_mean_share
        mean = peak * part
        if trace:
            trace.add("sine-mean", mean, s=part, Pmax=peak)
    return BlockLoad(mean, peak, _calculate_preloaded_mean(steps or [(mean, 1)], bearing))


def _trace_stepped_mean(
    trace: Trace, mean: float, steps: Iterable[tuple[float, float]], bearing: BearingProperties
) -> None:
    """Record the mean of a stepped load in the trace, leaving out steps with no travel."""
    travelled = [step for step in steps if step[1]]
    total = sum(travel for _, travel in travelled)
    trace.add("stepped-mean", mean, travelled, p=bearing.exponent, l=total)


def _calculate_preloaded_mean(
    steps: Iterable[tuple[float, float]], bearing: BearingProperties
) -> float | None:
    """Calculate the mean load with the preload counted, or None if there is no preload."""
    if (preload := bearing.preload_n) is None:
        return None
    effective = (
        (formulas.effective_load(load, preload, bearing.lift_off), mm) for load, mm in steps
    )
    return formulas.mean_load(effective, bearing.exponent)
