"""One guide on one axis with every default settled, and the few figures that decide its verdict."""

from dataclasses import dataclass, replace
from functools import cached_property
from typing import Any

from railcode.catalog import Catalog
from railcode.diagnostics import wrong_key
from railcode.messages import msg
from railcode.sizing import formulas
from railcode.sizing.assumptions import Assumed, of_the_axis
from railcode.sizing.axis import Axis
from railcode.sizing.axis.given_load import parse_load
from railcode.sizing.factors import Defaults
from railcode.sizing.guide_ratings import ratings_of
from railcode.sizing.loads.block_loads import (
    Bearing,
    Burden,
    bearing_of,
    given_burden,
    worst_burden,
)
from railcode.sizing.loads.layout import BlockLayout, layout_of
from railcode.sizing.loads.loading import SLICES, LoadedTable
from railcode.sizing.loads.motion import Cycle, cycle_of
from railcode.sizing.models import Duty, Factors, Ratings
from railcode.sizing.rating import Rater
from railcode.spec import Spec
from railcode.support.limits import AXIS_BLOCK_PHASES


@dataclass(frozen=True)
class Case:
    axis: Axis
    spec: Spec | None
    catalog: Catalog
    guide: Ratings
    layout: BlockLayout
    cycle: Cycle
    factors: Factors
    duty: Duty
    assumed: Assumed
    slices: int = SLICES

    def with_keys(self, **keys: Any) -> "Case":
        """The same guide, factors and running time, under the loads of a changed axis."""
        return replace(self, axis=self.axis.model_copy(update=keys))

    def with_factors(self, **factors: float) -> "Case":
        return replace(self, factors=self.factors.model_copy(update=factors))

    def with_ratings(self, **ratings: float | None) -> "Case":
        return replace(self, guide=self.guide.model_copy(update=ratings))

    def roughly(self) -> "Case":
        """Quicker, with the same static safety and a life that is never longer.

        Under a moving rail the load is convex along a phase, so its two ends overstate its mean.
        """
        return replace(self, slices=1) if self.axis.moving_rail else self

    @property
    def table(self) -> LoadedTable:
        is_from_top = self.axis.heights_from == "block-top"
        datum = self.guide.ball_depth_mm if is_from_top else None
        gravity = self.catalog.method.gravity_m_s2
        return LoadedTable(self.axis, self.layout, datum or 0, gravity, self.slices)

    @property
    def bearing(self) -> Bearing:
        return bearing_of(self.guide, self.layout, self.catalog.method)

    @property
    def rater(self) -> Rater:
        return Rater(self.guide, self.factors)

    @property
    def torque_nm(self) -> float:
        return self.axis.torque_nm or 0

    @cached_property
    def burden(self) -> Burden:
        """On the worst block."""
        if self.axis.has_given_load:
            load = parse_load(self.axis.load or "0")
            return given_burden(load, self.bearing, self.catalog.method)
        return worst_burden(self.table, self.bearing)

    @cached_property
    def life_km(self) -> float | None:
        return self.rater.life_km(self.burden.mean, self.torque_nm)

    @cached_property
    def static_safety(self) -> float | None:
        return self.rater.static_safety(self.burden.peak, self.torque_nm)

    @property
    def life_with_preload_km(self) -> float | None:
        felt = self.burden.preloaded_mean
        return None if felt is None else self.rater.life_km(felt, self.torque_nm)

    @property
    def turning(self) -> tuple[float, float, float, float] | None:
        """For a bushing that turns and slides: the dm, n, S and n1 of its formulas."""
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
        """The time in which the balls roll a distance."""
        turning, rate = self.turning, self.cycle.per_min
        if distance_km is None or rate is None:
            return None
        if turning:
            return formulas.rolled_hours(distance_km, *turning)
        return formulas.hours(distance_km, self.cycle.travel_mm, rate)

    def reaches_life(self, life_km: float | None) -> bool:
        demands = (
            (self.axis.required_life_km, life_km),
            (self.axis.required_life_h, self.hours(life_km)),
        )
        return not any(need and got is not None and got < need for need, got in demands)

    def reaches_safety(self, least: float) -> bool:
        return self.static_safety is None or self.static_safety >= least

    @property
    def least_safety(self) -> float:
        """Below this, the axis fails. Up to the duty's `required_safety`, it is in doubt."""
        return self.axis.required_static_safety or self.duty.safety_band[0]


def case_of(axis: Axis, spec: Spec | None, catalog: Catalog, cycle: Cycle | None = None) -> Case:
    """`cycle` is the axis's own, if that is at hand. Raises InputError."""
    assumed: Assumed = {}
    guide = ratings_of(axis, spec, catalog, assumed)
    cycle, layout = cycle or cycle_of(axis), layout_of(axis, spec)
    if len(cycle.stretches) * len(layout.places) > AXIS_BLOCK_PHASES:
        cause = msg("phases times blocks is past the limit of {limit}", limit=AXIS_BLOCK_PHASES)
        raise wrong_key("", cause)
    defaults = Defaults(axis, catalog, assumed)
    factors = defaults.factors(guide, layout, cycle.speed_m_s)
    assumed |= of_the_axis(axis)
    return Case(axis, spec, catalog, guide, layout, cycle, factors, defaults.duty(), assumed)
