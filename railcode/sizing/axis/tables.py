"""The tables of an axis file, and the figures that they hold."""

from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field, TypeAdapter, field_validator

from railcode.sizing.axis import units
from railcode.sizing.axis.typed_values import Typed, keyword
from railcode.support.limits import AXIS_MOVES
from railcode.support.settings import Strict

# The bounds are far from any machine. They keep every result a finite number.
Positive = Annotated[float, Field(strict=True, gt=0, ge=1e-6, le=1e9)]
NotNegative = Annotated[float, Field(strict=True, ge=0, le=1e9)]
Signed = Annotated[float, Field(strict=True, ge=-1e9, le=1e9)]

Name = Annotated[str, Field(max_length=200)]
Size = Annotated[Positive, Typed(units.LENGTH)]
Gap = Annotated[NotNegative, Typed(units.LENGTH)]
Coordinate = Annotated[Signed, Typed(units.LENGTH)]
Place = tuple[Coordinate, Coordinate, Coordinate]
MetresPerSecond = Annotated[Positive, Typed(units.SPEED)]
MetresPerSecondSquared = Annotated[Positive, Typed(units.ACCELERATION)]
Rate = Annotated[Positive, Typed(units.RATE)]
LoadRating = Annotated[Positive, Typed(units.FORCE)]
MomentRating = Annotated[Positive, Typed(units.MOMENT)]
Newtons = Annotated[Signed, Typed(units.FORCE)]
NewtonMetres = Annotated[Signed, Typed(units.MOMENT)]
Window = Annotated[tuple[Coordinate, Coordinate], AfterValidator(lambda ends: tuple(sorted(ends)))]

Way = Literal["both", "forward", "return"]
MoveNames = Annotated[tuple[Name, ...], Field(min_length=1, max_length=AXIS_MOVES)]
During = Way | MoveNames
_MOVE_NAMES = TypeAdapter(MoveNames)


class Guide(Strict):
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
    rolling_element: Annotated[Literal["ball", "roller"], BeforeValidator(keyword)] | None = None
    rating_distance_km: Annotated[Literal[50, 100], Typed(units.DISTANCE)] | None = None
    preload_n: LoadRating | None = None
    seal_drag_n: Annotated[NotNegative, Typed(units.FORCE)] | None = None
    length_mm: Size | None = None
    body_length_mm: Size | None = None
    width_mm: Size | None = None
    ball_depth_mm: Gap | None = None
    ball_pitch_diameter_mm: Size | None = None


class Motion(Strict):
    """A cycle is out and back."""

    stroke_mm: Size
    speed_m_s: MetresPerSecond | None = None
    acceleration_m_s2: MetresPerSecondSquared | None = None
    deceleration_m_s2: MetresPerSecondSquared | None = None
    cycles_per_min: Rate | None = None
    revolutions_per_min: Rate | None = None


class Move(Strict):
    """From rest to rest, then a dwell. Only a move that stays where it is may omit its pace."""

    name: Name | None = None
    to_mm: Coordinate
    speed_m_s: MetresPerSecond | None = None
    acceleration_m_s2: MetresPerSecondSquared | None = None
    deceleration_m_s2: MetresPerSecondSquared | None = None
    dwell_s: Annotated[NotNegative, Typed(units.DURATION)] = 0


class Operation(Strict):
    # One schema serves input and output, and to show text in it would split it and its name.
    hours_per_day: Annotated[
        float, Field(strict=True, ge=0.001, le=24), Typed(units.HOURS, in_schema=False)
    ]
    days_per_year: Annotated[
        float, Field(strict=True, ge=0.001, le=366), Typed(units.DAYS, in_schema=False)
    ]


class _Load(Strict):
    name: Name | None = None
    during: During = "both"

    @field_validator("during", mode="before")
    @classmethod
    def _is_a_way_or_names(cls, given: object) -> object:
        """Checked here, since a union would report one fault for each of its branches."""
        if (word := keyword(given)) in ("both", "forward", "return"):
            return word
        return _MOVE_NAMES.validate_python([given] if isinstance(given, str) else given)


class Mass(_Load):
    kg: Annotated[NotNegative, Typed(units.MASS)]
    at_mm: Place


class Force(_Load):
    n: tuple[Newtons, Newtons, Newtons]
    at_mm: Place
    between_mm: Window | None = None


class PureMoment(_Load):
    nm: tuple[NewtonMetres, NewtonMetres, NewtonMetres]
    between_mm: Window | None = None


class NamedPoint(Strict):
    """A place on the table whose deflection is wanted."""

    name: Name | None = None
    at_mm: Place


Load = Mass | Force | PureMoment


def window_of(load: Load) -> tuple[float, float] | None:
    return None if isinstance(load, Mass) else load.between_mm
