"""The TOML tables of an axis file, such as `[guide]` and `[[mass]]`, and their value types."""

import math
from typing import Annotated, Literal

from pydantic import (
    AfterValidator,
    BeforeValidator,
    ConfigDict,
    Field,
    TypeAdapter,
    ValidationInfo,
    field_validator,
)

from railcode.diagnostics import InputError
from railcode.messages import msg
from railcode.sizing.axis import units
from railcode.sizing.axis.directions import (
    TABLE_DIRECTIONS,
    ForceDirection,
    aim_force,
    find_down,
    measure_along,
)
from railcode.sizing.axis.units import AcceptsUnits
from railcode.support.limits import AXIS_MOVES
from railcode.support.settings import StrictModel

# The bounds are far beyond any real machine. They keep every result a finite number.
Positive = Annotated[float, Field(strict=True, gt=0, ge=1e-6, le=1e9)]
NotNegative = Annotated[float, Field(strict=True, ge=0, le=1e9)]
Signed = Annotated[float, Field(strict=True, ge=-1e9, le=1e9)]

Name = Annotated[str, Field(max_length=200)]
Size = Annotated[Positive, AcceptsUnits(units.LENGTH)]
Gap = Annotated[NotNegative, AcceptsUnits(units.LENGTH)]
Coordinate = Annotated[Signed, AcceptsUnits(units.LENGTH)]
Position = tuple[Coordinate, Coordinate, Coordinate]
MetresPerSecond = Annotated[Positive, AcceptsUnits(units.SPEED)]
MetresPerSecondSquared = Annotated[Positive, AcceptsUnits(units.ACCELERATION)]
Rate = Annotated[Positive, AcceptsUnits(units.RATE)]
LoadRating = Annotated[Positive, AcceptsUnits(units.FORCE)]
MomentRating = Annotated[Positive, AcceptsUnits(units.MOMENT)]
Newtons = Annotated[Signed, AcceptsUnits(units.FORCE)]
NewtonMetres = Annotated[Signed, AcceptsUnits(units.MOMENT)]
TravelRange = Annotated[
    tuple[Coordinate, Coordinate], AfterValidator(lambda ends: tuple(sorted(ends)))
]

LoadDirection = Literal["both", "forward", "return"]
MoveNames = Annotated[tuple[Name, ...], Field(min_length=1, max_length=AXIS_MOVES)]
During = LoadDirection | MoveNames
_MOVE_NAMES = TypeAdapter(MoveNames)
ForceParts = tuple[Newtons, Newtons, Newtons]
ForceSize = Annotated[NotNegative, AcceptsUnits(units.FORCE)]
_FORCE_SIZE: TypeAdapter[float] = TypeAdapter(ForceSize)


def normalize_keyword(given: object) -> object:
    """Normalize a word from a fixed list: `Block top` becomes `block-top`. Only text is changed."""
    return "-".join(given.replace("_", " ").lower().split()) if isinstance(given, str) else given


class Guide(StrictModel):
    """The ratings of one block of any maker's guide."""

    name: Name | None = None
    type: Name | None = None
    dynamic_load_n: LoadRating | None = None
    static_load_n: LoadRating | None = None
    roll_moment_nm: MomentRating | None = None
    pitch_moment_nm: MomentRating | None = None
    yaw_moment_nm: MomentRating | None = None
    dynamic_torque_nm: MomentRating | None = None
    static_torque_nm: MomentRating | None = None
    rolling_element: (
        Annotated[Literal["ball", "roller"], BeforeValidator(normalize_keyword)] | None
    ) = None
    rating_distance_km: Annotated[Literal[50, 100], AcceptsUnits(units.DISTANCE)] | None = None
    preload_n: LoadRating | None = None
    seal_drag_n: Annotated[NotNegative, AcceptsUnits(units.FORCE)] | None = None
    length_mm: Size | None = None
    body_length_mm: Size | None = None
    width_mm: Size | None = None
    ball_depth_mm: Gap | None = None
    ball_pitch_diameter_mm: Size | None = None


class Motion(StrictModel):
    """A simple cycle: one stroke out, and the same stroke back."""

    stroke_mm: Size
    speed_m_s: MetresPerSecond | None = None
    acceleration_m_s2: MetresPerSecondSquared | None = None
    deceleration_m_s2: MetresPerSecondSquared | None = None
    cycles_per_min: Rate | None = None
    revolutions_per_min: Rate | None = None


class Move(StrictModel):
    """One move of a cycle, from rest to rest at `to_mm`, followed by a dwell.

    Only a move that stays where it is may leave out its speed and acceleration.
    """

    name: Name | None = None
    to_mm: Coordinate
    speed_m_s: MetresPerSecond | None = None
    acceleration_m_s2: MetresPerSecondSquared | None = None
    deceleration_m_s2: MetresPerSecondSquared | None = None
    dwell_s: Annotated[NotNegative, AcceptsUnits(units.DURATION)] = 0


class Operation(StrictModel):
    """How much the machine runs, which converts a life in hours to years."""

    # The schema is the released one, with one name for input and output. So it shows no strings,
    # and requires both keys, although the input may have a unit or leave a key to its default.
    model_config = ConfigDict(
        json_schema_serialization_defaults_required=False,
        json_schema_extra={"required": ["hours_per_day", "days_per_year"]},
    )

    hours_per_day: (
        Annotated[
            float, Field(strict=True, ge=0.001, le=24), AcceptsUnits(units.HOURS, in_schema=False)
        ]
        | None
    ) = None
    days_per_year: (
        Annotated[
            float, Field(strict=True, ge=0.001, le=366), AcceptsUnits(units.DAYS, in_schema=False)
        ]
        | None
    ) = None


class _Load(StrictModel):
    """The keys of every load: its name, and the direction or the moves in which it acts."""

    name: Name | None = None
    during: During = "both"

    @field_validator("during", mode="before")
    @classmethod
    def _check_during(cls, given: object) -> object:
        """Accept a direction, a move's name or a list of names.

        It is checked here because pydantic would report one error for each branch of the union.
        """
        if (word := normalize_keyword(given)) in ("both", "forward", "return"):
            return word
        return _MOVE_NAMES.validate_python([given] if isinstance(given, str) else given)


class Mass(_Load):
    """A mass on the table, and the position of its centre of gravity."""

    kg: Annotated[NotNegative, AcceptsUnits(units.MASS)]
    at_mm: Position


class Force(_Load):
    """An outside force on the table, and the point where it acts.

    `n` is its x, y and z, or its size alone if `direction` says which way it acts. A size is stored
    as x, y and z too. `between_mm` limits the force to a part of the travel.
    """

    direction: Annotated[ForceDirection, BeforeValidator(normalize_keyword)] | None = None
    n: ForceParts
    at_mm: Position
    between_mm: TravelRange | None = None

    @field_validator("n", mode="before", json_schema_input_type=ForceParts | ForceSize)
    @classmethod
    def _aim_size(cls, given: object, info: ValidationInfo) -> object:
        """Turn a size into x, y and z. The axis aims `up` and `down` again, for its mounting."""
        if not isinstance(given, str | int | float):
            return given
        if "direction" not in info.data:  # it is misspelt, and has an error of its own
            return 0, 0, 0
        if (direction := info.data["direction"]) is None:
            raise InputError(msg("give the force as x, y and z, or give its direction too"))
        return aim_force(_FORCE_SIZE.validate_python(given), direction, find_down(None))

    @field_validator("n")
    @classmethod
    def _check_direction(cls, n: ForceParts, info: ValidationInfo) -> ForceParts:
        """Reject an x, y and z that point another way than `direction` says."""
        unit = TABLE_DIRECTIONS.get(info.data.get("direction", ""))
        if unit and not math.isclose(measure_along(n, unit), math.hypot(*n)):
            raise InputError(msg("points another way than its direction; give its size alone"))
        return n


class PureMoment(_Load):
    """An outside moment on the table, about x, y and z.

    `between_mm` limits it to a part of the travel.
    """

    nm: tuple[NewtonMetres, NewtonMetres, NewtonMetres]
    between_mm: TravelRange | None = None


class NamedPoint(StrictModel):
    """A place on the table whose deflection is wanted."""

    name: Name | None = None
    at_mm: Position


Load = Mass | Force | PureMoment


def get_travel_range(load: Load) -> tuple[float, float] | None:
    """Return the part of the travel in which a load acts, or None if it acts everywhere."""
    return None if isinstance(load, Mass) else load.between_mm
