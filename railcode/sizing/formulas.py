"""The life formulas, as pure functions that are each named for the quantity they return.

Section numbers are those of SBC's general catalog.
"""

import math
from collections.abc import Iterable

NO_LOAD_N = 1e-6  # below this is rounding noise, such as cos 90°


def mean_load(steps: Iterable[tuple[float, float]], exponent: float) -> float:
    """Calculate the steady load that fatigues a block as much as a varying one, in N.

        Pm = (Σ Pⁿ·l / Σ l)^(1/n)

    Each step is a load P in N and its travel l, in any one unit. n is 3 for balls and 10/3 for
    rollers. Holds for loads of 0 or more, over some travel. Source: SBC 3-4, equation 1.

    THK's worked example of a lift, which prints 1495.1 N:

    >>> round(mean_load([(1731.3, 1000), (1143.3, 1000)], 3), 1)
    1495.1
    """
    damage = travel = 0.0
    for load, distance in steps:
        damage += load**exponent * distance
        travel += distance
    return math.pow(damage / travel, 1 / exponent)


def linear_mean_load(least: float, most: float) -> float:
    """Calculate the mean of a load that rises evenly with travel between two values, in N.

        Pm ≈ (Pmin + 2·Pmax) / 3

    Holds for 0 ≤ Pmin ≤ Pmax. For balls it is up to 9 % above the exact cubic mean, which is the
    safe side. Source: SBC 3-4, equation 2.

    >>> linear_mean_load(600, 3000)
    2200.0
    """
    return (least + 2 * most) / 3


def life_km(rating_over_load: float, exponent: float, rating_distance_km: float) -> float:
    """Calculate the travel that 90 % of blocks reach without flaking, in km.

        L = (f·C / P)ⁿ × D

    `rating_over_load` is f·C / P: the dynamic rating over the mean load, times the factors
    f = fH·fT·fC / fW. n is 3 for balls and 10/3 for rollers, and D is the 50 or 100 km for which C
    is rated. Source: SBC 3-5. Holds for P below half the 100 km rating, and a stroke above twice
    the block's body (Bosch Rexroth); a rule warns outside that.

    SBC's own example, an SBI20SL rated at 22.2 kN under 5 kN:

    >>> round(life_km(22_200 / 5000, 3, 50))
    4376
    """
    return math.pow(rating_over_load, exponent) * rating_distance_km


def running_hours(distance_km: float, travel_mm: float, cycles_per_min: float) -> float:
    """Calculate the running time that a distance takes, in h.

        Lh = L × 10⁶ / (l × n1 × 60)

    L is in km, the travel l of one cycle in mm, and n1 in cycles a minute. Holds for a constant
    cycle and rate, both above 0. Source: SBC 3-5, where l is twice the stroke.

    Ten cycles a minute, 500 mm out and back, cover 0.6 km an hour:

    >>> running_hours(3000, travel_mm=1000, cycles_per_min=10)
    5000.0
    """
    return distance_km * 1e6 / (travel_mm * cycles_per_min * 60)


def acceleration_for_time(stroke_m: float, time_s: float, speed_m_s: float | None) -> float | None:
    """Calculate the least acceleration that covers a stroke in a time, from rest to rest, in m/s².

        a = 4·S / t²            if the speed is free, or allows the peak of 2·S / t
        a = v / (t − S / v)     otherwise

    Holds for equal ramps. None if the stroke takes all the time even at full speed v. Source:
    kinematics.

    >>> acceleration_for_time(1, 2, None), acceleration_for_time(1, 2.5, 0.5)
    (1.0, 1.0)
    """
    if speed_m_s is None or speed_m_s >= 2 * stroke_m / time_s:
        return 4 * stroke_m / time_s**2
    spare_s = time_s - stroke_m / speed_m_s
    return speed_m_s / spare_s if spare_s > time_s * 1e-9 else None


def effective_load(load: float, preload: float, lift_off: float) -> float:
    """Calculate the load on the rolling elements of a preloaded block, in N.

        Feff = (F / (k·Fpr) + 1)^1.5 × Fpr    for F below k·Fpr, and otherwise F

    The load F and the preload Fpr are in N. k is the catalog's `preload_lift_off`, the multiple of
    the preload that relieves one row of elements. The two branches meet at k = 2√2, which catalogs
    round to 2.8. Holds for F ≥ 0 and Fpr > 0. Source: Bosch Rexroth's roller rail catalog.

    With no load the preload alone acts, and past lift-off the load alone:

    >>> [effective_load(load, preload=1000, lift_off=2.8) for load in (0, 3000)]
    [1000.0, 3000]
    """
    if load >= lift_off * preload:
        return load
    return math.pow(load / (lift_off * preload) + 1, 1.5) * preload


def rotary_hours(
    life: float, pitch_mm: float, rpm: float, stroke_mm: float, cycles: float
) -> float:
    """Calculate the life of a bushing that turns and slides, in h, by the published formula.

        Lh = 10⁶·L / (60·√((dm·n)² + (10·S·n1)²) / dm)

    The life L is in km, the balls' pitch diameter dm and the stroke S in mm, and n and n1 are
    revolutions and cycles a minute. Holds within the bushing's DN value. It takes L as millions of
    revolutions, and so gives far more than `rolled_hours`. Source: the general method of allowable
    load and life, for linear ball bushings.

    >>> rotary_hours(300, pitch_mm=20, rpm=150, stroke_mm=40, cycles=10)  # √(3000² + 4000²) = 5000
    20000.0
    """
    return 1e6 * life * pitch_mm / (60 * math.hypot(pitch_mm * rpm, 10 * stroke_mm * cycles))


def rolled_hours(
    life: float, pitch_mm: float, rpm: float, stroke_mm: float, cycles: float
) -> float:
    """Calculate the life of a bushing that turns and slides, in h, by the helix its balls follow.

        Lh = 10⁶·L / (60·√((π·dm·n)² + (2·S·n1)²))

    The symbols and units are those of `rotary_hours`. Holds for steady motion. It is derived from
    the geometry, and no catalog prints it. With no turning it is `running_hours`:

    >>> rolled_hours(3000, pitch_mm=20, rpm=0, stroke_mm=500, cycles=10)
    5000.0
    """
    return 1e6 * life / (60 * math.hypot(math.pi * pitch_mm * rpm, 2 * stroke_mm * cycles))


def dn_value(pitch_mm: float, rpm: float, stroke_mm: float, cycles: float) -> float:
    """Calculate the DN value, a measure of speed, of a bushing that turns and slides, in mm/min.

        DN = dm·n + 10·S·n1

    The symbols, units and source are those of `rotary_hours`. It must not exceed the DN that the
    bushing's maker allows.

    >>> dn_value(pitch_mm=20, rpm=150, stroke_mm=40, cycles=10)
    7000
    """
    return pitch_mm * rpm + 10 * stroke_mm * cycles
