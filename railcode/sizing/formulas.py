"""The life formulas, as pure functions. Loads are in N. Section numbers are SBC's."""

import math
from collections.abc import Iterable

BALL_EXPONENT = 3.0
ROLLER_EXPONENT = 10 / 3
NO_LOAD_N = 1e-6  # below this is rounding noise, such as cos 90°


def mean_load(steps: Iterable[tuple[float, float]], exponent: float) -> float:
    """Pm = (Σ Pⁿ·l / Σ l)^(1/n), over steps of load P and travel l (3-4)."""
    damage = travel = 0.0
    for load, distance in steps:
        damage += load**exponent * distance
        travel += distance
    return math.pow(damage / travel, 1 / exponent)


def linear_mean_load(least: float, most: float) -> float:
    """Pm ≈ (Pmin + 2·Pmax) / 3, for a load that rises evenly with travel (3-4)."""
    return (least + 2 * most) / 3


def life_km(rating_over_load: float, exponent: float, rating_distance_km: float) -> float:
    """L = (f·C / P)ⁿ × the rating distance (3-5). Holds for P below half the 100 km rating."""
    return math.pow(rating_over_load, exponent) * rating_distance_km


def hours(distance_km: float, stroke_mm: float, cycles_per_min: float) -> float:
    """Lh = L × 10⁶ / (2 × stroke × cycles × 60) (3-5)."""
    return distance_km * 1e6 / (2 * stroke_mm * cycles_per_min * 60)


def preloaded(load: float, preload: float, lift_off: float) -> float:
    """(F / (2.8·Fpr) + 1)^1.5 × Fpr below lift-off, and F above it (Bosch Rexroth)."""
    if load >= lift_off * preload:
        return load
    return math.pow(load / (lift_off * preload) + 1, 1.5) * preload


def rotary_hours(
    life: float, pitch_mm: float, rpm: float, stroke_mm: float, cycles: float
) -> float:
    """Lh = 10⁶·L / (60·√((dm·n)² + (10·S·n1)²) / dm), as the general method prints it."""
    return 1e6 * life * pitch_mm / (60 * math.hypot(pitch_mm * rpm, 10 * stroke_mm * cycles))


def rolled_hours(
    life: float, pitch_mm: float, rpm: float, stroke_mm: float, cycles: float
) -> float:
    """The same life in km over the helix that the balls follow: √((π·dm·n)² + (2·S·n1)²)."""
    return 1e6 * life / (60 * math.hypot(math.pi * pitch_mm * rpm, 2 * stroke_mm * cycles))


def dn_value(pitch_mm: float, rpm: float, stroke_mm: float, cycles: float) -> float:
    """dm·n + 10·S·n1, which must not exceed the DN that the bushing's maker allows."""
    return pitch_mm * rpm + 10 * stroke_mm * cycles
