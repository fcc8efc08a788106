"""The shapes of hole caps and tape, the only accessories whose whole shape the catalog prints."""

from dataclasses import dataclass

from railcode.geometry.shapes import (
    Body,
    Cylinder,
    Prism,
    Profile,
    ShapeDimension,
    X,
    Y,
    Z,
    index_by_symbol,
)
from railcode.spec.models import AccessorySpec


@dataclass(frozen=True)
class AccessoryShape:
    """The solid of a hole cap or a tape, with its dimensions by symbol."""

    body: Body
    dimensions: dict[str, ShapeDimension]


def build_accessory_shape(accessory: AccessorySpec) -> AccessoryShape | None:
    """Build the shape of a hole cap or a tape, lying on z = 0.

    Return None for bellows and fittings, which only the maker's drawings describe.
    """
    sizes = {each.symbol: each.value_mm for each in accessory.dimensions_mm}
    if accessory.type == "cap":
        radius, height = sizes["D"] / 2, sizes["H"]
        return AccessoryShape(
            Cylinder("cap", (0, 0, 0), Z, height, sizes["D"], "printed"),
            index_by_symbol(
                ShapeDimension("D", (-radius, 0, 0), (radius, 0, 0), X),
                ShapeDimension("H", (radius, 0, height), (radius, 0, 0), Z),
            ),
        )
    if accessory.type == "tape" and accessory.length_mm:
        half, thickness, length = sizes["W"] / 2, sizes["t"], accessory.length_mm
        profile = Profile.mirrored([(half, 0), (half, thickness)], "printed")
        return AccessoryShape(
            Prism("tape", profile, 0, length, "printed"),
            index_by_symbol(
                ShapeDimension("L", (0, -half, 0), (length, -half, 0), X),
                ShapeDimension("W", (length, half, 0), (length, -half, 0), Y),
                ShapeDimension("t", (length, 0, thickness), (length, 0, 0), Z),
            ),
        )
    return None
