"""The result of a life calculation, and its parts. A life is None where there is no load."""

from typing import Literal, Self

from pydantic import Field, model_validator

from railcode.diagnostics import Diagnostic, Frozen, RenderedText
from railcode.sizing.assessment import Assessment, assess
from railcode.sizing.axis import Axis
from railcode.sizing.axis.directions import ForceDirection
from railcode.sizing.loads.motion import Direction
from railcode.sizing.trace import Step

# Fields that have a default need it: results stored by an earlier release lack them.


class Ratings(Frozen):
    """The load ratings and dimensions of one block, from a catalog or as the user gave them."""

    name: RenderedText
    rolling_element: Literal["ball", "roller"]
    exponent: float
    rating_distance_km: float
    dynamic_load_n: float | None
    dynamic_load_100km_n: float | None
    static_load_n: float | None
    roll_moment_nm: float | None
    pitch_moment_nm: float | None
    yaw_moment_nm: float | None
    dynamic_torque_nm: float | None = None
    static_torque_nm: float | None = None
    preload_n: float | None
    seal_drag_n: float | None
    length_mm: float | None
    body_length_mm: float | None
    width_mm: float | None
    height_mm: float | None = None  # from the rail's base to the block's top
    ball_depth_mm: float | None = None  # from the block's top to the middle of the ball rows
    # For a block that is rated radially: its lift-off and sideways ratings, as shares of C.
    direction_shares: tuple[float, float] | None = None
    edition: str | None = None  # of another maker's catalog, from which the ratings come


class Factors(Frozen):
    """The factors of the life formula: fH, fT, fC, fW and the reliability factor a1."""

    hardness: float
    temperature: float
    contact: float
    load: float
    reliability: float
    reliability_percent: float

    @property
    def on_rating(self) -> float:
        """The product fH·fT·fC, which a load rating is multiplied by."""
        return self.hardness * self.temperature * self.contact


class Assumption(Frozen):
    """A default that was used because `key` was not given."""

    key: str
    text: RenderedText


class Phase(Frozen):
    """A part of the cycle in which the acceleration and the loads are constant.

    `acceleration_m_s2` and the speeds are along +x. Figures that were not given are None.
    """

    name: RenderedText
    direction: Direction
    distance_mm: float | None
    acceleration_m_s2: float = 0
    duration_s: float | None = None
    speeds_m_s: tuple[float, float] | None = None
    move: int | None = None  # counts from 1
    between_mm: tuple[float, float] | None = None  # where it starts and ends


class CycleTotals(Frozen):
    """The stroke, the total travel, the time and the rate of one cycle."""

    stroke_mm: float
    travel_mm: float
    duration_s: float | None
    cycles_per_min: float | None


class PhaseLoad(Frozen):
    """The forces and moments on one block in one phase.

    Radial load is positive toward the rail. Under a moving rail, these are the phase's worst.
    """

    phase: str
    radial_n: float
    lateral_n: float
    roll_nm: float
    pitch_nm: float
    yaw_nm: float
    equivalent_n: float
    load_shift_mm: float  # how far the loads then are from mid-stroke, under a moving rail


class BlockLife(Frozen):
    """The position, loads, static safety and life of one block.

    `max_load_n` is the largest load in the cycle or in an emergency stop.
    """

    number: int
    rail: int
    x_mm: float
    y_mm: float
    loads: tuple[PhaseLoad, ...]
    mean_load_n: float
    max_load_n: float
    static_safety: float | None
    life_km: float | None
    life_with_preload_km: float | None
    emergency_load_n: float | None = None


class PointDeflection(Frozen):
    """The furthest that a point on the table moves from its unloaded position in a cycle.

    The figures are None if the blocks' stiffness does not determine them.
    """

    name: RenderedText
    at_mm: tuple[float, float, float]
    deflection_um: float | None
    displacement_um: tuple[float, float, float] | None
    phase: str | None


class Resultant(Frozen):
    """The sum of all loads on the table in one phase, about the centre of the blocks.

    It includes the force of the drive.
    """

    phase: str
    thrust_n: float
    force_y_n: float
    force_z_n: float
    moment_x_nm: float
    moment_y_nm: float
    moment_z_nm: float


class Duty(Frozen):
    """A kind of service, with the catalog's range of static safety and the safety required."""

    name: str
    description: RenderedText
    safety_band: tuple[float, float]
    required_safety: float


class Allowable(Frozen):
    """The allowable static load and moments: the factored ratings over the required safety."""

    load_n: float | None
    roll_moment_nm: float | None
    pitch_moment_nm: float | None
    yaw_moment_nm: float | None


class Drive(Frozen):
    """The friction of the guide, and the peak force that the drive must give.

    `friction_n` is the largest of any phase, and includes the seals but not the preload.
    """

    friction_coefficient: float
    seal_drag_n: float
    friction_n: float
    peak_force_n: float


class Relubrication(Frozen):
    """How often to regrease: after a distance or a number of months, whichever comes first."""

    km: float
    h: float | None
    months: float


class Rotary(Frozen):
    """The extra results for a ball bushing that turns as it slides."""

    life_by_rolled_distance_h: float | None
    dn_value: float


class ForceEffect(Frozen):
    """What one force does to the table, in words. `directions` has the largest part first."""

    tag: str  # as in drawings and messages: F1
    name: str | None
    directions: tuple[ForceDirection, ...]
    text: RenderedText


class RunningTime(Frozen):
    """The hours a day and days a year, given or assumed, that turn hours of life into years."""

    hours_per_day: float
    days_per_year: float

    @property
    def hours_per_year(self) -> float:
        """The hours that the axis runs in a year."""
        return self.hours_per_day * self.days_per_year


class Life(Frozen):
    """The loads, static safety and life of one guide on one axis.

    `valid` means that no diagnostic is an error.
    """

    code: str | None
    catalog: str
    catalog_title: RenderedText
    valid: bool
    verdict: RenderedText
    life_km: float | None
    life_h: float | None
    life_years: float | None
    life_with_preload_km: float | None
    static_safety: float | None
    limiting_block: int | None
    diagnostics: tuple[Diagnostic, ...]
    assumptions: tuple[Assumption, ...]
    blocks: tuple[BlockLife, ...]
    phases: tuple[Phase, ...]
    resultants: tuple[Resultant, ...]
    guide: Ratings
    factors: Factors
    duty: Duty
    allowable: Allowable
    drive: Drive
    relubrication: Relubrication | None
    rotary: Rotary | None
    axis: Axis
    preload_lift_off: float | None = None  # the catalog's multiple of the preload
    cycle: CycleTotals | None = None
    points: tuple[PointDeflection, ...] = ()
    trace: tuple[Step, ...] = ()
    assessment: Assessment = Field(
        default="not-judged",
        description="`fail` with any error; else `not-judged` if no life is required; else "
        "`caution` with a warning that bears on life or safety; else `pass`.",
    )
    forces: tuple[ForceEffect, ...] = ()
    running_time: RunningTime | None = None

    @model_validator(mode="after")
    def _assess_stored_result(self) -> Self:
        """Assess a result that an earlier release stored, counting every warning."""
        if "assessment" not in self.model_fields_set:
            vars(self)["assessment"] = assess(self.axis, self.diagnostics)
        return self
