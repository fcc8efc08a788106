"""An axis as its file describes it.

The frame is fixed to the table: x along the travel, y across the rails from midway between them,
and z from the rails toward the table. x = 0 is the centre of evenly spaced blocks, and z = 0 the
middle of the ball rows or, with `heights_from`, the top of the blocks.
"""

import re
from collections.abc import Iterable, Iterator, Mapping
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, ValidationError, field_validator, model_validator

from railcode.diagnostics import InputError, SettingsError, WrongKey, wrong_key
from railcode.messages import all_of, any_of, by_medium, msg, with_suggestion
from railcode.messages.quantities import Travel
from railcode.sizing.axis import units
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
    window_of,
)
from railcode.sizing.axis.typed_values import Typed, keyword
from railcode.support import limits
from railcode.support.settings import Strict

OUT_AND_BACK = ("forward", "return")  # the names of a stroke's two moves

Mounting = Literal["horizontal", "inverted", "wall", "vertical"]
_Share = Annotated[float, Field(strict=True, ge=0.01, le=1), Typed(units.PLAIN)]
_Angle = Annotated[float, Field(strict=True, ge=-360, le=360), Typed(units.ANGLE)]
_Rails = Annotated[int, Field(strict=True, ge=1, le=limits.AXIS_RAILS), Typed(units.COUNT)]
_Blocks = Annotated[
    int, Field(strict=True, ge=1, le=limits.AXIS_BLOCKS_PER_RAIL), Typed(units.COUNT)
]
_LoadFactor = Annotated[float, Field(strict=True, ge=1, le=100), Typed(units.PLAIN)]
_Hardness = Annotated[float, Field(strict=True, ge=0, le=100), Typed(units.HARDNESS)]
_Temperature = Annotated[float, Field(strict=True, ge=-273, le=1000), Typed(units.TEMPERATURE)]
_Reliability = Annotated[float, Field(strict=True, ge=90, le=99), Typed(units.PERCENT)]
_Friction = Annotated[float, Field(strict=True, ge=0, le=1), Typed(units.PLAIN)]
_Safety = Annotated[float, Field(strict=True, ge=1, le=1e9), Typed(units.PLAIN)]
_Positions = Annotated[tuple[Coordinate, ...], Field(max_length=limits.AXIS_BLOCKS_PER_RAIL)]


class Axis(Strict):
    format: Literal[1] = 1
    name: Name | None = None
    code: str | None = None
    guide: Guide | None = None

    mounting: Annotated[Mounting, BeforeValidator(keyword)] | None = None
    tilt_x_deg: _Angle = 0
    tilt_y_deg: _Angle = 0
    rails: _Rails | None = None
    blocks_per_rail: _Blocks | None = None
    rail_spacing_mm: Gap | None = None
    block_spacing_mm: Gap | None = None
    block_positions_mm: _Positions | None = None
    heights_from: Annotated[Literal["balls", "block-top"], BeforeValidator(keyword)] | None = None
    drive_at_mm: tuple[Coordinate, Coordinate] | None = None
    moving_rail: Annotated[bool, Field(strict=True)] = False
    mass: Annotated[tuple[Mass, ...], Field(max_length=limits.AXIS_LOADS)] = ()
    force: Annotated[tuple[Force, ...], Field(max_length=limits.AXIS_LOADS)] = ()
    moment: Annotated[tuple[PureMoment, ...], Field(max_length=limits.AXIS_LOADS)] = ()

    load: str | None = None
    torque_nm: Annotated[NotNegative, Typed(units.MOMENT)] | None = None

    motion: Motion | None = None
    move: Annotated[tuple[Move, ...], Field(max_length=limits.AXIS_MOVES)] = ()
    emergency_stop_m_s2: MetresPerSecondSquared | None = None
    overtravel_mm: Gap | None = None
    operation: Operation | None = None
    duty: Name | None = None
    load_factor: _LoadFactor | None = None
    hardness_factor: _Share | None = None
    temperature_factor: _Share | None = None
    contact_factor: _Share | None = None
    hardness_hrc: _Hardness | None = None
    temperature_c: _Temperature | None = None
    reliability_percent: _Reliability | None = None
    friction_coefficient: _Friction | None = None

    block_stiffness_n_um: Annotated[Positive, Typed(units.STIFFNESS)] | None = None
    point: Annotated[tuple[NamedPoint, ...], Field(max_length=limits.AXIS_LOADS)] = ()

    required_life_km: Annotated[Positive, Typed(units.DISTANCE)] | None = None
    required_life_h: Annotated[Positive, Typed(units.HOURS)] | None = None
    required_static_safety: _Safety | None = None

    @property
    def has_given_load(self) -> bool:
        """The load on one block is given outright, so no table is modelled."""
        return self.load is not None or self.torque_nm is not None

    @property
    def has_stroke(self) -> bool:
        return bool(self.motion or self.move)

    @property
    def loads(self) -> tuple[Load, ...]:
        return *self.mass, *self.force, *self.moment

    def tagged_loads(self) -> Iterator[tuple[str, Load]]:
        """Each with the tag that drawings and messages know it by: M1, F2, T1."""
        tables: dict[str, tuple[Load, ...]] = {"M": self.mass, "F": self.force, "T": self.moment}
        for letter, loads in tables.items():
            yield from ((f"{letter}{number}", load) for number, load in enumerate(loads, start=1))

    @field_validator("load", mode="before", json_schema_input_type=float | str | None)
    @classmethod
    def _is_a_load(cls, load: object) -> object:
        text = str(load) if isinstance(load, int | float) else load
        if isinstance(text, str):
            parse_load(text)
        return text

    @model_validator(mode="before")
    @classmethod
    def _has_one_cycle(cls, keys: object) -> object:
        """Ahead of the fields, which would ask a cycle of moves for its stroke."""
        if isinstance(keys, Mapping) and keys.get("move") and keys.get("motion") is not None:
            # Translators: words in backticks are keys of a file, and stay as they are.
            raise InputError(
                msg("`[[move]]` gives the stroke, speeds and cycle rate, so leave `[motion]` out")
            )
        return keys

    @model_validator(mode="after")
    def _is_consistent(self) -> Self:
        faults = (*_conflicts(self), *_faults_of_moves(self.move), *_faults_of_loads(self))
        if faults:
            # A ValidationError is the one exception whose key pydantic keeps as the location.
            raise ValidationError.from_exception_data(
                type(self).__name__,
                [
                    {
                        "type": "value_error",
                        "loc": location_of(wrong.key),
                        "input": None,
                        "ctx": {"error": InputError(wrong.cause)},
                    }
                    for wrong in faults
                ],
            )
        return self


def location_of(key: str) -> tuple[str | int, ...]:
    """`mass[2].kg` as the path to it: mass, 1, kg."""
    return tuple(int(part) - 1 if part.isdigit() else part for part in re.findall(r"\w+", key))


def _conflicts(axis: Axis) -> Iterator[WrongKey]:
    if axis.code is not None and axis.guide is not None:
        on_page = msg("give a code or another guide's ratings, not both")
        yield WrongKey("", by_medium(msg("give `code` or `[guide]`, not both"), on_page=on_page))
    if axis.has_given_load and axis.loads:
        in_file = msg("give `load` or `torque_nm`, or masses and forces, not both")
        on_page = msg("give the load on one block, or masses and forces, not both")
        yield WrongKey("", by_medium(in_file, on_page=on_page))
    if axis.block_positions_mm == ():
        yield WrongKey("block_positions_mm", msg("should name one block or more"))
    if axis.block_positions_mm and axis.block_spacing_mm is not None:
        yield WrongKey("block_spacing_mm", msg("give this or the blocks' positions, not both"))
    if axis.moving_rail and not axis.has_stroke:
        yield WrongKey("motion.stroke_mm", msg("is required for a moving rail"))
    if axis.required_life_h and not (axis.move or (axis.motion and axis.motion.cycles_per_min)):
        yield WrongKey("motion.cycles_per_min", msg("is required for a life in hours"))
    if axis.point and axis.has_given_load:
        yield WrongKey("point", msg("a deflection needs masses or forces, not one block's load"))
    elif axis.point and axis.block_stiffness_n_um is None:
        cause = msg("is required for a deflection; the catalog prints none, so ask the maker")
        yield WrongKey("block_stiffness_n_um", cause)


def _faults_of_moves(moves: tuple[Move, ...]) -> Iterator[WrongKey]:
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


def _faults_of_loads(axis: Axis) -> Iterator[WrongKey]:
    names = dict.fromkeys([m.name for m in axis.move if m.name] if axis.move else OUT_AND_BACK)
    for table in ("mass", "force", "moment"):
        for number, load in enumerate(getattr(axis, table), start=1):
            named = () if isinstance(load.during, str) else load.during
            if (unknown := next((name for name in named if name not in names), None)) is not None:
                cause = msg("no move is named {name}", name=repr(unknown))
                known = msg("the moves are {names}", names=all_of(names)) if names else None
                suggested = with_suggestion(cause, unknown, names, known)
                yield WrongKey(f"{table}[{number}].during", suggested)
            if window_of(load) and not axis.has_stroke:
                yield WrongKey(
                    f"{table}[{number}].between_mm", msg("needs the stroke or the moves")
                )


def choice_error(key: str, choices: Iterable[str], given: str | None) -> SettingsError:
    """The error for a key whose value the catalog does not have."""
    cause = msg("should be {choices}, not {given}", choices=any_of(choices), given=repr(given))
    return wrong_key(key, cause)
