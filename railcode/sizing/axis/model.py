"""The `Axis` model, and the checks that its keys agree with each other.

The frame is fixed to the table: x along the travel, y across the rails from midway between them,
and z from the rails toward the table. x = 0 is the centre of evenly spaced blocks, and z = 0 the
middle of the ball rows or, with `heights_from`, the top of the blocks.
"""

import math
import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Literal, Self

from pydantic import (
    BeforeValidator,
    Field,
    ValidationError,
    ValidationInfo,
    field_validator,
    model_validator,
)

from railcode.diagnostics import InputError, SettingsError, WrongKey, wrong_key
from railcode.messages import all_of, any_of, msg, with_page_variant, with_suggestion
from railcode.messages.quantities import Travel
from railcode.sizing.axis import units
from railcode.sizing.axis.directions import Vector, aim_force, find_down
from railcode.sizing.axis.given_load import parse_load
from railcode.sizing.axis.tables import (
    Coordinate,
    Force,
    Gap,
    Guide,
    Load,
    Mass,
    MetresPerSecondSquared,
    Motion,
    Move,
    Name,
    NamedPoint,
    NotNegative,
    Operation,
    Positive,
    PureMoment,
    get_travel_range,
    normalize_keyword,
)
from railcode.sizing.axis.units import AcceptsUnits
from railcode.support import limits
from railcode.support.settings import StrictModel

OUT_AND_BACK = ("forward", "return")  # the names of a stroke's two moves

Mounting = Literal["horizontal", "inverted", "wall", "vertical"]
_ReductionFactor = Annotated[float, Field(strict=True, ge=0.01, le=1), AcceptsUnits(units.PLAIN)]
_Angle = Annotated[float, Field(strict=True, ge=-360, le=360), AcceptsUnits(units.ANGLE)]
_Rails = Annotated[int, Field(strict=True, ge=1, le=limits.AXIS_RAILS), AcceptsUnits(units.COUNT)]
_Blocks = Annotated[
    int, Field(strict=True, ge=1, le=limits.AXIS_BLOCKS_PER_RAIL), AcceptsUnits(units.COUNT)
]
_LoadFactor = Annotated[float, Field(strict=True, ge=1, le=100), AcceptsUnits(units.PLAIN)]
_Hardness = Annotated[float, Field(strict=True, ge=0, le=100), AcceptsUnits(units.HARDNESS)]
_Temperature = Annotated[
    float, Field(strict=True, ge=-273, le=1000), AcceptsUnits(units.TEMPERATURE)
]
_Reliability = Annotated[float, Field(strict=True, ge=90, le=99), AcceptsUnits(units.PERCENT)]
_Friction = Annotated[float, Field(strict=True, ge=0, le=1), AcceptsUnits(units.PLAIN)]
_Safety = Annotated[float, Field(strict=True, ge=1, le=1e9), AcceptsUnits(units.PLAIN)]
_Positions = Annotated[tuple[Coordinate, ...], Field(max_length=limits.AXIS_BLOCKS_PER_RAIL)]


class Axis(StrictModel):
    """One axis of a machine: its guide, layout, loads, motion and required life.

    The fields are the keys of an axis file.
    """

    format: Literal[1] = 1
    name: Name | None = None
    code: str | None = None
    guide: Guide | None = None

    mounting: Annotated[Mounting, BeforeValidator(normalize_keyword)] | None = None
    tilt_x_deg: _Angle = 0
    tilt_y_deg: _Angle = 0
    rails: _Rails | None = None
    blocks_per_rail: _Blocks | None = None
    rail_spacing_mm: Gap | None = None
    block_spacing_mm: Gap | None = None
    block_positions_mm: _Positions | None = None
    heights_from: (
        Annotated[Literal["balls", "block-top"], BeforeValidator(normalize_keyword)] | None
    ) = None
    drive_at_mm: tuple[Coordinate, Coordinate] | None = None
    moving_rail: Annotated[bool, Field(strict=True)] = False
    mass: Annotated[tuple[Mass, ...], Field(max_length=limits.AXIS_LOADS)] = ()
    force: Annotated[tuple[Force, ...], Field(max_length=limits.AXIS_LOADS)] = ()
    moment: Annotated[tuple[PureMoment, ...], Field(max_length=limits.AXIS_LOADS)] = ()

    load: str | None = None
    torque_nm: Annotated[NotNegative, AcceptsUnits(units.MOMENT)] | None = None

    motion: Motion | None = None
    move: Annotated[tuple[Move, ...], Field(max_length=limits.AXIS_MOVES)] = ()
    emergency_stop_m_s2: MetresPerSecondSquared | None = None
    overtravel_mm: Gap | None = None
    operation: Operation | None = None
    duty: Name | None = None
    load_factor: _LoadFactor | None = None
    hardness_factor: _ReductionFactor | None = None
    temperature_factor: _ReductionFactor | None = None
    contact_factor: _ReductionFactor | None = None
    hardness_hrc: _Hardness | None = None
    temperature_c: _Temperature | None = None
    reliability_percent: _Reliability | None = None
    friction_coefficient: _Friction | None = None

    block_stiffness_n_um: Annotated[Positive, AcceptsUnits(units.STIFFNESS)] | None = None
    point: Annotated[tuple[NamedPoint, ...], Field(max_length=limits.AXIS_LOADS)] = ()

    required_life_km: Annotated[Positive, AcceptsUnits(units.DISTANCE)] | None = None
    required_life_h: Annotated[Positive, AcceptsUnits(units.HOURS)] | None = None
    required_life_years: Annotated[Positive, AcceptsUnits(units.YEARS)] | None = None
    required_static_safety: _Safety | None = None

    @property
    def has_given_load(self) -> bool:
        """Whether the load on one block is given directly, so that no table is modelled."""
        return self.load is not None or self.torque_nm is not None

    @property
    def has_stroke(self) -> bool:
        """Whether the travel is given, by `[motion]` or by `[[move]]`."""
        return bool(self.motion or self.move)

    @property
    def requires_life(self) -> bool:
        """Whether a life is required, in km, hours or years."""
        return bool(self.required_life_km or self.required_life_h or self.required_life_years)

    @property
    def size(self) -> int | None:
        """The size that `code` asks for, if it is a size alone such as `20`."""
        found = re.fullmatch(r"\s*(?:size\s*)?([0-9]{1,3})\s*", self.code or "", re.IGNORECASE)
        return int(found[1]) if found else None

    @property
    def down(self) -> Vector:
        """The direction of gravity in the table's coordinates, as a unit vector."""
        return find_down(self.mounting, self.tilt_x_deg, self.tilt_y_deg)

    @property
    def loads(self) -> tuple[Load, ...]:
        """All the masses, forces and moments on the table, in that order."""
        return *self.mass, *self.force, *self.moment

    def tagged_loads(self) -> Iterator[tuple[str, Load]]:
        """Yield each load with the tag that drawings and messages call it by: M1, F2, T1."""
        tables: dict[str, tuple[Load, ...]] = {"M": self.mass, "F": self.force, "T": self.moment}
        for letter, loads in tables.items():
            yield from ((f"{letter}{number}", load) for number, load in enumerate(loads, start=1))

    @field_validator("code", mode="before", json_schema_input_type=str | int | None)
    @classmethod
    def _store_size_as_text(cls, code: object) -> object:
        """Accept a size that is written as a number."""
        return str(code) if type(code) is int else code

    @field_validator("force")
    @classmethod
    def _aim_forces(cls, forces: tuple[Force, ...], info: ValidationInfo) -> tuple[Force, ...]:
        """Point each force that has a `direction` that way, on this axis's mounting."""
        keys = info.data
        down = find_down(keys.get("mounting"), keys.get("tilt_x_deg", 0), keys.get("tilt_y_deg", 0))
        return tuple(
            force.model_copy(
                update={"n": aim_force(round(math.hypot(*force.n), 6), force.direction, down)}
            )
            if force.direction
            else force
            for force in forces
        )

    @field_validator("load", mode="before", json_schema_input_type=float | str | None)
    @classmethod
    def _check_load(cls, load: object) -> object:
        """Check that `load` parses, and store it as text even if it was a number."""
        text = str(load) if isinstance(load, int | float) else load
        if isinstance(text, str):
            parse_load(text)
        return text

    @model_validator(mode="before")
    @classmethod
    def _check_one_cycle(cls, keys: object) -> object:
        """Reject an axis with both `[motion]` and `[[move]]`.

        This runs before the fields are checked, or the error would ask for the motion's stroke
        instead.
        """
        if isinstance(keys, Mapping) and keys.get("move") and keys.get("motion") is not None:
            # Translators: words in backticks are keys of a file, and stay as they are.
            raise InputError(
                msg("`[[move]]` gives the stroke, speeds and cycle rate, so leave `[motion]` out")
            )
        return keys

    @model_validator(mode="after")
    def _check_consistency(self) -> Self:
        """Report every conflict between keys, each at the key that should change."""
        errors = (*_find_conflicts(self), *_find_move_errors(self.move), *_find_load_errors(self))
        if errors:
            # A ValidationError is the one exception whose key pydantic keeps as the location.
            raise ValidationError.from_exception_data(
                type(self).__name__,
                [
                    {
                        "type": "value_error",
                        "loc": key_to_location(wrong.key),
                        "input": None,
                        "ctx": {"error": InputError(wrong.cause)},
                    }
                    for wrong in errors
                ],
            )
        return self


def key_to_location(key: str) -> tuple[str | int, ...]:
    """Convert a key such as `mass[2].kg` to pydantic's location of it: `("mass", 1, "kg")`."""
    return tuple(int(part) - 1 if part.isdigit() else part for part in re.findall(r"\w+", key))


def _find_conflicts(axis: Axis) -> Iterator[WrongKey]:
    """Yield the keys that exclude each other, and those that another key makes necessary."""
    if axis.code is not None and axis.guide is not None:
        on_page = msg("give a code or another guide's ratings, not both")
        yield WrongKey(
            "", with_page_variant(msg("give `code` or `[guide]`, not both"), on_page=on_page)
        )
    if axis.has_given_load and axis.loads:
        in_file = msg("give `load` or `torque_nm`, or masses and forces, not both")
        on_page = msg("give the load on one block, or masses and forces, not both")
        yield WrongKey("", with_page_variant(in_file, on_page=on_page))
    if axis.block_positions_mm == ():
        yield WrongKey("block_positions_mm", msg("should name one block or more"))
    if axis.block_positions_mm and axis.block_spacing_mm is not None:
        yield WrongKey("block_spacing_mm", msg("give this or the blocks' positions, not both"))
    if axis.moving_rail and not axis.has_stroke:
        yield WrongKey("motion.stroke_mm", msg("is required for a moving rail"))
    has_rate = axis.move or (axis.motion and axis.motion.cycles_per_min)
    if axis.required_life_h and not has_rate:
        yield WrongKey("motion.cycles_per_min", msg("is required for a life in hours"))
    elif axis.required_life_years and not has_rate:
        yield WrongKey("motion.cycles_per_min", msg("is required for a life in years"))
    if axis.point and axis.has_given_load:
        yield WrongKey("point", msg("a deflection needs masses or forces, not one block's load"))
    elif axis.point and axis.block_stiffness_n_um is None:
        cause = msg("is required for a deflection; the catalog prints none, so ask the maker")
        yield WrongKey("block_stiffness_n_um", cause)


def _find_move_errors(moves: tuple[Move, ...]) -> Iterator[WrongKey]:
    """Yield what is wrong with the moves, which must form a cycle from 0 back to 0."""
    at = 0.0
    for number, move in enumerate(moves, start=1):
        if move.to_mm != at:
            for key in ("speed_m_s", "acceleration_m_s2"):
                if getattr(move, key) is None:
                    yield WrongKey(f"move[{number}].{key}", msg("is required"))
        elif not move.dwell_s:
            cause = msg("the table is at {place} already; to stay, give a dwell", place=Travel(at))
            yield WrongKey(f"move[{number}].to_mm", cause)
        at = move.to_mm
    if at:
        cause = msg("the cycle starts at 0 and must end there, not at {place}", place=Travel(at))
        yield WrongKey(f"move[{len(moves)}].to_mm", cause)
    elif moves and max(abs(move.to_mm) for move in moves) < 1e-6:
        yield WrongKey("move[1].to_mm", msg("the cycle never leaves 0"))


def _find_load_errors(axis: Axis) -> Iterator[WrongKey]:
    """Yield the loads that name an unknown move, or a part of a travel that is not given."""
    names = dict.fromkeys([m.name for m in axis.move if m.name] if axis.move else OUT_AND_BACK)
    for table in ("mass", "force", "moment"):
        for number, load in enumerate(getattr(axis, table), start=1):
            named = () if isinstance(load.during, str) else load.during
            if (unknown := next((name for name in named if name not in names), None)) is not None:
                cause = msg("no move is named {name}", name=repr(unknown))
                known = msg("the moves are {names}", names=all_of(names)) if names else None
                suggested = with_suggestion(cause, unknown, names, known)
                yield WrongKey(f"{table}[{number}].during", suggested)
            if get_travel_range(load) and not axis.has_stroke:
                yield WrongKey(
                    f"{table}[{number}].between_mm", msg("needs the stroke or the moves")
                )


def make_choice_error(key: str, choices: Iterable[str], given: str | None) -> SettingsError:
    """Make the error for a key whose value is not one of the catalog's choices."""
    cause = msg("should be {choices}, not {given}", choices=any_of(choices), given=repr(given))
    return wrong_key(key, cause)
