"""The directions of gravity and of forces, as vectors in the table's coordinates and as words.

The coordinates turn with the table, so −z is toward the rails on every mounting. Only `up` and
`down` depend on how the axis is mounted.
"""

import math
from typing import Literal

Vector = tuple[float, float, float]
ForceDirection = Literal[
    "onto-rails", "off-rails", "forward", "backward", "left", "right", "down", "up"
]

# Left and right are as seen from the table's side of the rails, facing forward.
TABLE_DIRECTIONS: dict[ForceDirection, Vector] = {
    "onto-rails": (0, 0, -1),
    "off-rails": (0, 0, 1),
    "forward": (1, 0, 0),
    "backward": (-1, 0, 0),
    "left": (0, 1, 0),
    "right": (0, -1, 0),
}
_GRAVITY_BY_MOUNTING: dict[str, Vector] = {
    "horizontal": (0, 0, -1),
    "inverted": (0, 0, 1),
    "wall": (0, -1, 0),
    "vertical": (-1, 0, 0),
}


def find_down(mounting: str | None, tilt_x_deg: float = 0, tilt_y_deg: float = 0) -> Vector:
    """Calculate the direction of gravity in the table's coordinates, as a unit vector.

    The mounting's direction is turned about x and then about y. From horizontal, by α and β:

        (−cos α·sin β, −sin α, −cos α·cos β)

    The angles are in degrees, and any holds: 90° about x is `wall`, and about y `vertical`.
    Source: statics; SBC 3-1, conditions 6 and 7, tilt about one axis each.

    >>> [round(part, 3) for part in find_down("horizontal", tilt_y_deg=30)]
    [-0.5, 0.0, -0.866]
    """
    x, y, z = _GRAVITY_BY_MOUNTING[mounting or "horizontal"]
    y, z = _rotate(y, z, tilt_x_deg)
    x, z = _rotate(x, z, tilt_y_deg)
    return x, y, z


def _rotate(side: float, z: float, degrees: float) -> tuple[float, float]:
    """Rotate a vector in the plane of z and one other axis. Right angles give exact zeros."""
    cos, sin = (round(f(math.radians(degrees)), 15) for f in (math.cos, math.sin))
    return side * cos + z * sin, z * cos - side * sin


def aim_force(size_n: float, direction: ForceDirection, down: Vector) -> Vector:
    """Return the x, y and z of a force whose direction is given as a word.

    >>> aim_force(6000, "onto-rails", find_down("vertical"))
    (0.0, 0.0, -6000.0)
    >>> aim_force(6000, "up", find_down("vertical"))
    (6000.0, 0.0, 0.0)
    """
    signed = -size_n if direction == "up" else size_n
    x, y, z = (round(signed * part, 9) + 0.0 for part in TABLE_DIRECTIONS.get(direction, down))
    return x, y, z


def measure_along(vector: Vector, direction: Vector) -> float:
    """Return the part of a vector that lies along a unit vector."""
    return sum(a * b for a, b in zip(vector, direction, strict=True))
