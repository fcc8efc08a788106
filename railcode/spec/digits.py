"""Decide how many significant digits a computed figure may show."""

from decimal import Decimal

from railcode.spec.models import BlockSpec, RailSpec

_MIN_DIGITS = 2  # a catalog that prints 3 beside 2.2 means 3.0


def count_significant_digits(*printed: float) -> int:
    """Count the significant digits of the least precise of these printed figures, at least two."""
    counts = (len(Decimal(f"{value:.10g}").as_tuple().digits) for value in printed)
    return max(min(counts), _MIN_DIGITS)


def count_mass_digits(rail: RailSpec, block: BlockSpec | None = None) -> int:
    """Count the significant digits to show for a rail's mass, with its blocks if one is given."""
    return (
        count_significant_digits(rail.mass_kg_per_m, block.mass_kg)
        if block
        else count_significant_digits(rail.mass_kg_per_m)
    )
