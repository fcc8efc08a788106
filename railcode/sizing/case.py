"""One guide on one axis, and the life and static safety that follow from it.

A `Case` calculates only the few figures that decide the verdict, and each on first use. That makes
it cheap enough to try for every guide in a catalog.
"""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from functools import cached_property
from typing import TYPE_CHECKING, Any, Literal, NamedTuple

from railcode.catalog import Catalog
from railcode.diagnostics import wrong_key
from railcode.messages import msg
from railcode.sizing import formulas
from railcode.sizing.axis import Axis
from railcode.sizing.axis.given_load import parse_load
from railcode.sizing.axis.tables import Force, Load, Mass
from railcode.sizing.defaults import AssumedTexts, Defaults, list_axis_assumptions
from railcode.sizing.formulas import NO_LOAD_N
from railcode.sizing.guide_ratings import collect_ratings
from railcode.sizing.loads.block_loads import (
    BearingProperties,
    BlockLoad,
    calculate_given_load,
    calculate_worst_load,
    get_bearing_properties,
)
from railcode.sizing.loads.layout import BlockLayout, build_layout
from railcode.sizing.loads.motion import Cycle, build_cycle
from railcode.sizing.loads.table_loads import MOVING_RAIL_SLICES, LoadedTable
from railcode.sizing.models import Duty, Factors, Ratings, RunningTime
from railcode.sizing.trace import Trace
from railcode.spec import Spec
from railcode.support.limits import AXIS_BLOCK_PHASES

if TYPE_CHECKING:
    from railcode.makers import ForeignGuide


class LifeCalculator(NamedTuple):
    """Calculates life and static safety from loads, for one guide and one set of factors."""

    guide: Ratings
    factors: Factors

    def life_km(
        self, load_n: float, torque_nm: float = 0, trace: Trace | None = None
    ) -> float | None:
        """Calculate the life in km under a mean load and a torque. None if neither acts.

            L = a1 × (fH·fT·fC/fW / (P/C + T/CT))ⁿ × D

        n, D and the valid range are those of `formulas.life_km`. Sources: SBC 3-5 for a load, NB
        for a torque, and Bosch Rexroth for the reliability factor a1. Adding the two shares where
        both act is an assumption.

        THK's worked example of a horizontal table, which prints 20 600 km, rounded down:

        >>> guide = Ratings.model_construct(
        ...     dynamic_load_n=50_200, exponent=3, rating_distance_km=50
        ... )
        >>> factors = Factors.model_construct(
        ...     hardness=1, temperature=1, contact=1, load=1.5, reliability=1
        ... )
        >>> LifeCalculator(guide, factors).life_km(4492.2) // 100 * 100
        20600.0
        """
        guide, f = self.guide, self.factors
        pairs = (
            ("Pm", load_n, "C", guide.dynamic_load_n),
            ("T", torque_nm, "CT", guide.dynamic_torque_nm),
        )
        load_ratio, figures = _sum_load_ratios(pairs)
        if not load_ratio:
            return None
        power, distance = guide.exponent, guide.rating_distance_km
        life = f.reliability * formulas.life_km(f.on_rating / f.load / load_ratio, power, distance)
        if trace:
            figures |= {"a1": f.reliability, "percent": f.reliability_percent, "fW": f.load}
            trace.add(
                "life", life, (), p=power, D=distance, **self._list_rating_factors(), **figures
            )
        return life

    def static_safety(
        self, load_n: float, torque_nm: float = 0, trace: Trace | None = None
    ) -> float | None:
        """Calculate how many times the static ratings exceed the peak load and torque.

            fs = fH·fT·fC / (P/C0 + T/C0T)

        Holds for any load. None if nothing acts, or if what acts has no static rating. Source:
        SBC 3-3. Adding the torque's share is an assumption.

        THK's worked example of a horizontal table, which prints 10.2:

        >>> guide = Ratings.model_construct(static_load_n=81_400)
        >>> factors = Factors.model_construct(hardness=1, temperature=1, contact=1)
        >>> round(LifeCalculator(guide, factors).static_safety(7958.9), 1)
        10.2
        """
        pairs = (
            ("Pmax", load_n, "C0", self.guide.static_load_n),
            ("T", torque_nm, "C0T", self.guide.static_torque_nm),
        )
        load_ratio, figures = _sum_load_ratios(pairs)
        if not load_ratio or any(load > NO_LOAD_N and not rating for _, load, _, rating in pairs):
            return None
        safety = self.factors.on_rating / load_ratio
        if trace:
            trace.add("static-safety", safety, (), **self._list_rating_factors(), **figures)
        return safety

    def _list_rating_factors(self) -> dict[str, float]:
        """Return the factors that reduce a rating, by their symbols in the trace."""
        factors = self.factors
        return {"fH": factors.hardness, "fT": factors.temperature, "fC": factors.contact}


def _sum_load_ratios(
    pairs: tuple[tuple[str, float, str, float | None], ...],
) -> tuple[float, dict[str, float]]:
    """Add up each load divided by its rating.

    Each pair is a load's symbol and value, then its rating's. Also returns the values that were
    used, by their symbols, for the trace.
    """
    load_ratio = 0.0
    figures: dict[str, float] = {}
    for load_symbol, load, rating_symbol, rating in pairs:
        if rating and load > NO_LOAD_N:
            load_ratio += load / rating
            figures |= {load_symbol: load, rating_symbol: rating}
    return load_ratio, figures


LifeUnit = Literal["km", "h", "years"]


class MissedLife(NamedTuple):
    """A required life that is not reached, and the life that is, in the same unit."""

    unit: LifeUnit
    required: float
    reached: float


@dataclass(frozen=True)
class Case:
    """One guide on one axis, with every default filled in.

    `spec` is None if the guide is `foreign`, or if the axis gives its ratings itself. The `with_`
    methods make changed copies, with which the rules try other values.
    """

    axis: Axis
    spec: Spec | None
    catalog: Catalog
    guide: Ratings
    layout: BlockLayout
    cycle: Cycle
    factors: Factors
    duty: Duty
    running_time: RunningTime | None
    assumed: AssumedTexts
    foreign: "ForeignGuide | None" = None
    slices: int = MOVING_RAIL_SLICES

    def with_keys(self, **keys: Any) -> "Case":
        """Return a copy with the loads of a changed axis, but the same factors and running time."""
        return replace(self, axis=self.axis.model_copy(update=keys))

    def with_loads(self, loads: Sequence[Load]) -> "Case":
        """Return a copy whose masses and forces are those among `loads`."""
        return self.with_keys(
            mass=tuple(load for load in loads if isinstance(load, Mass)),
            force=tuple(load for load in loads if isinstance(load, Force)),
        )

    def with_factors(self, **factors: float) -> "Case":
        """Return a copy with some of the life formula's factors changed."""
        return replace(self, factors=self.factors.model_copy(update=factors))

    def with_ratings(self, **ratings: float | tuple[float, float] | None) -> "Case":
        """Return a copy with some of the guide's ratings changed."""
        return replace(self, guide=self.guide.model_copy(update=ratings))

    def approximate(self) -> "Case":
        """Return a copy that is quicker to calculate, and never gives a longer life.

        The static safety is the same. Under a moving rail the load is convex along a phase, so
        using only the phase's two ends overstates its mean.
        """
        return replace(self, slices=1) if self.axis.moving_rail else self

    @property
    def table(self) -> LoadedTable:
        """The inputs that decide the loads on the table."""
        is_from_top = self.axis.heights_from == "block-top"
        datum = self.guide.ball_depth_mm if is_from_top else None
        gravity = self.catalog.method.gravity_m_s2
        return LoadedTable(self.axis, self.layout, datum or 0, gravity, self.slices)

    @property
    def bearing(self) -> BearingProperties:
        """The guide's properties that decide its equivalent and mean loads."""
        return get_bearing_properties(self.guide, self.layout, self.catalog.method)

    @property
    def calculator(self) -> LifeCalculator:
        """The calculator of life and static safety for this guide and these factors."""
        return LifeCalculator(self.guide, self.factors)

    @property
    def rail_length_mm(self) -> int | None:
        """The length of the rail that the guide's code names, or None if it names none."""
        if self.foreign:
            return self.foreign.length_mm
        return self.spec.rail.length_mm if self.spec and self.spec.rail else None

    @property
    def torque_nm(self) -> float:
        """The torque on a ball spline in N·m, or 0 if there is none."""
        return self.axis.torque_nm or 0

    @cached_property
    def block_load(self) -> BlockLoad:
        """The mean and peak loads, each on the block where it is highest."""
        if self.axis.has_given_load:
            load = parse_load(self.axis.load or "0")
            return calculate_given_load(load, self.bearing, self.catalog.method)
        return calculate_worst_load(self.table, self.bearing)

    @cached_property
    def life_km(self) -> float | None:
        """The life of the block that wears out first, or None if there is no load."""
        return self.calculator.life_km(self.block_load.mean, self.torque_nm)

    @cached_property
    def static_safety(self) -> float | None:
        """The static safety of the most loaded block. None with no load or no static rating."""
        return self.calculator.static_safety(self.block_load.peak, self.torque_nm)

    @property
    def life_with_preload_km(self) -> float | None:
        """The life when the preload is counted as a load, or None if there is no preload."""
        effective_load = self.block_load.preloaded_mean
        return (
            None
            if effective_load is None
            else self.calculator.life_km(effective_load, self.torque_nm)
        )

    @property
    def rotary_motion(self) -> tuple[float, float, float, float] | None:
        """The dm, n, S and n1 of `formulas.rotary_hours`, or None unless a bushing turns.

        Raises SettingsError if the axis lacks one of them.
        """
        motion, guide = self.axis.motion, self.axis.guide
        if motion is None or not motion.revolutions_per_min:
            return None
        if guide is None or guide.ball_pitch_diameter_mm is None:
            cause = msg("is required for a bushing that turns")
            raise wrong_key("guide.ball_pitch_diameter_mm", cause)
        if motion.cycles_per_min is None:
            cause = msg("is required for a bushing that turns and slides")
            raise wrong_key("motion.cycles_per_min", cause)
        pitch = guide.ball_pitch_diameter_mm
        return pitch, motion.revolutions_per_min, motion.stroke_mm, motion.cycles_per_min

    def hours(self, distance_km: float | None) -> float | None:
        """Convert a distance that the balls roll to running hours. None without a cycle rate."""
        rotary_motion, rate = self.rotary_motion, self.cycle.per_min
        if distance_km is None or rate is None:
            return None
        if rotary_motion:
            return formulas.rolled_hours(distance_km, *rotary_motion)
        return formulas.running_hours(distance_km, self.cycle.travel_mm, rate)

    def years(self, distance_km: float | None) -> float | None:
        """Convert a distance to years of service. None without a cycle rate or a running time."""
        hours = self.hours(distance_km)
        if hours is None or self.running_time is None:
            return None
        return hours / self.running_time.hours_per_year

    def list_missed_lives(self, life_km: float | None) -> list[MissedLife]:
        """List the required km, hours and years that a life does not reach. None is unlimited."""
        requirements: tuple[tuple[LifeUnit, float | None, float | None], ...] = (
            ("km", self.axis.required_life_km, life_km),
            ("h", self.axis.required_life_h, self.hours(life_km)),
            ("years", self.axis.required_life_years, self.years(life_km)),
        )
        return [
            MissedLife(unit, required, reached)
            for unit, required, reached in requirements
            if required and reached is not None and reached < required
        ]

    def reaches_life(self, life_km: float | None) -> bool:
        """Tell whether a life meets all that the axis requires of it. None is unlimited."""
        return not self.list_missed_lives(life_km)

    def reaches_safety(self, least: float) -> bool:
        """Tell whether the static safety is `least` or more, or is not known."""
        return self.static_safety is None or self.static_safety >= least

    @property
    def min_safety(self) -> float:
        """The static safety below which the axis fails.

        Between this and the duty's `required_safety`, the axis gets a warning.
        """
        return self.axis.required_static_safety or self.duty.safety_band[0]


def build_case(
    axis: Axis,
    spec: Spec | None,
    catalog: Catalog,
    cycle: Cycle | None = None,
    foreign: "ForeignGuide | None" = None,
) -> Case:
    """Combine an axis and a guide into a Case, filling in the defaults. Raises InputError.

    Pass the axis's `cycle` if it is already built, to save building it again.
    """
    assumed: AssumedTexts = {}
    guide = collect_ratings(axis, spec, foreign, catalog, assumed)
    cycle, layout = cycle or build_cycle(axis), build_layout(axis, spec)
    if len(cycle.phases) * len(layout.places) > AXIS_BLOCK_PHASES:
        cause = msg(
            "the number of phases times the number of blocks is past the limit of {limit}",
            limit=AXIS_BLOCK_PHASES,
        )
        raise wrong_key("", cause)
    defaults = Defaults(axis, catalog, assumed)
    factors = defaults.factors(guide, layout, cycle.speed_m_s)
    assumed |= list_axis_assumptions(axis)
    duty, running_time = defaults.duty(), defaults.running_time()
    return Case(
        axis, spec, catalog, guide, layout, cycle, factors, duty, running_time, assumed, foreign
    )
