"""Compare the load ratings of two guides, and judge the result in one word."""

import math
from typing import Literal, NamedTuple

from railcode.catalog import Catalog
from railcode.makers.figures import compute_life_ratio
from railcode.messages import Text, msg, msg_in
from railcode.spec.original import GuideFigures

Strength = Literal["stronger", "equivalent", "weaker"]
STRENGTH_LABELS: dict[Strength, Text] = {
    "stronger": msg("stronger"),
    "equivalent": msg_in("strength", "equivalent"),
    "weaker": msg("weaker"),
}

MARGIN = 0.03  # a figure within this share of the original's counts as the same
_PLACES = 9  # so that a ratio of exactly 97 % is not lost to floating point


class Ratios(NamedTuple):
    """A replacement's life under the same load, its C and its C0, each over the original's."""

    life: float
    dynamic: float  # with both ratings on the original's rating distance
    static: float

    @property
    def strength(self) -> Strength:
        """Stronger if both ratings are above the margin, and weaker if either is below it."""
        lowest = min(self.dynamic, self.static)
        if is_within_margin(lowest):
            return "equivalent"
        return "stronger" if lowest > 1 else "weaker"


def is_within_margin(ratio: float) -> bool:
    """Return whether a ratio to the original's figure is from 97 % to 103 %."""
    return round(abs(ratio - 1), _PLACES) <= MARGIN


def compute_ratios(
    old: GuideFigures, old_series: str | None, new: GuideFigures, new_series: str, catalog: Catalog
) -> Ratios:
    """Compare the new guide with the old. Pass no series for another maker's guide."""
    exponent = catalog.rolling_of(new_series).life_exponent
    to_old_distance = math.pow(new.rating_distance_km / old.rating_distance_km, 1 / exponent)
    return Ratios(
        life=compute_life_ratio(old, old_series, new, new_series, catalog),
        dynamic=new.dynamic_load_n * to_old_distance / old.dynamic_load_n,
        static=new.static_load_n / old.static_load_n,
    )
