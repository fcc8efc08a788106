"""Say in words what each force does to the table, so that a wrong sign is easy to notice."""

from railcode.messages import Message, joined, msg
from railcode.messages.quantities import Force as Newtons
from railcode.sizing.axis import Axis
from railcode.sizing.axis.directions import (
    TABLE_DIRECTIONS,
    ForceDirection,
    Vector,
    measure_along,
)
from railcode.sizing.axis.tables import Force
from railcode.sizing.models import ForceEffect

# Translators: each follows a force, as in "6000 N lifts the table off the rails".
DIRECTION_TEXTS: dict[ForceDirection, Message] = {
    "onto-rails": msg("presses the table onto the rails"),
    "off-rails": msg("lifts the table off the rails"),
    "forward": msg("pushes the table forward along the rails"),
    "backward": msg("pushes the table backward along the rails"),
    "left": msg("pushes the table across the rails, toward +y"),
    "right": msg("pushes the table across the rails, toward −y"),
}
_PLUMB_SHARE = 0.999  # a direction within 2.5° of the vertical is called upward or downward


def list_force_effects(axis: Axis) -> tuple[ForceEffect, ...]:
    """List the axis's forces, each with its directions as ids and as a sentence."""
    return tuple(
        ForceEffect(
            tag=tag,
            name=force.name,
            directions=tuple(_split_force(force)),
            text=describe_force(force, axis.down),
        )
        for tag, force in axis.tagged_loads()
        if isinstance(force, Force)
    )


def describe_force(force: Force, down: Vector) -> Message:
    """Say what a force does, such as "6000 N lifts the table off the rails (upward)"."""
    clauses = []
    for direction, size in _split_force(force).items():
        values = {
            "force": Newtons(size, places=1, grouped=True),
            "effect": DIRECTION_TEXTS[direction],
        }
        downward = measure_along(TABLE_DIRECTIONS[direction], down)
        if downward > _PLUMB_SHARE:
            clauses.append(msg("{force} {effect} (downward)", **values))
        elif downward < -_PLUMB_SHARE:
            clauses.append(msg("{force} {effect} (upward)", **values))
        else:
            clauses.append(joined(values.values(), " "))
    return joined(clauses, "; ") if clauses else Newtons(0)


def _split_force(force: Force) -> dict[ForceDirection, float]:
    """Split a force into its size in each direction in which it acts, the largest first."""
    sizes = {word: measure_along(force.n, unit) for word, unit in TABLE_DIRECTIONS.items()}
    acting = [word for word in sizes if sizes[word] > 0]
    return {word: sizes[word] for word in sorted(acting, key=lambda word: -sizes[word])}
