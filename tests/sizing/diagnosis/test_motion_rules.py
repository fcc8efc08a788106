import pytest
from pytest import approx
from support import diagnostic, rules
from support.axes import NO_ACCELERATION, PLAIN, TABLE, mass, move

from railcode import life, select

TALL = PLAIN | {"mass": [mass(100, 0, 0, 600)]}


@pytest.mark.parametrize(
    ("places", "expected"),
    [
        ([300, *[320, 300] * 20, 0], ["short-stroke"]),
        ([300, *[320, 300] * 3, 0], []),
        ([*range(20, 601, 20), 0], []),  # indexing one way never turns back
        ([100, -100, 0], []),  # the last move runs on into the first
    ],
)
def test_a_long_cycle_does_not_hide_short_strokes(places, expected):
    moves = [move("step", place) for place in places]
    assert rules(life(axis=TABLE | {"motion": None, "move": moves})) == expected


def mean_at(acceleration):
    """On NO_ACCELERATION, which speeds up for half its travel and slows down for the rest."""
    swing = 100 * acceleration * 250 / 400
    return (((245 + swing) ** 3 + abs(245 - swing) ** 3) / 2) ** (1 / 3)


def test_a_high_cycle_rate_with_no_acceleration_gets_a_warning():
    result = life(axis=NO_ACCELERATION)
    assert round((14200 / 2 / mean_at(10.8)) ** 3 * 50, -2) == 41700
    assert (result.valid, rules(result)) == (True, ["acceleration-needed"])
    assert (
        "at least 10.8 m/s²; at that acceleration, life is 41 700 km"
        in result.diagnostics[0].message
    )
    assert "overstate the life" in result.verdict


def test_select_sizes_for_the_least_acceleration():
    found = select(NO_ACCELERATION, life_km=100_000, series="SBG", style="flange")
    first = found.candidates[0]  # SBG20FLL, at 16 900 N, reaches only 70 000 km
    assert (first.model, first.life_km) == (
        "SBG25FL",
        approx((20900 / 2 / mean_at(10.8)) ** 3 * 50),
    )
    assert "acceleration-needed" in rules(first)


@pytest.mark.parametrize(
    ("motion", "least"),
    [
        ({"speed_m_s": 2}, "8"),  # v² / S
        ({"cycles_per_min": 60}, "8"),  # 4·S / t²
        ({"speed_m_s": 1.25, "cycles_per_min": 60}, "12.5"),  # v / (t − S/v)
        ({"speed_m_s": 2, "cycles_per_min": 5}, "8"),  # the table waits, but still reaches 2 m/s
    ],
)
def test_the_least_acceleration(motion, least):
    result = life(axis=TALL, motion={"stroke_mm": 500, **motion})
    assert f"at least {least} m/s²; at that" in diagnostic(result, "acceleration-needed").message


@pytest.mark.parametrize(
    "motion", [{"speed_m_s": 0.2}, {"cycles_per_min": 5}, {"speed_m_s": 2, "acceleration_m_s2": 9}]
)
def test_a_gentle_motion_or_a_given_acceleration_gets_no_warning(motion):
    assert rules(life(axis=TALL, load_factor=None, motion={"stroke_mm": 500, **motion})) == []


def test_a_small_loss_is_reported_if_it_fails_a_requirement():
    axis = TALL | {"motion": {"stroke_mm": 1000, "speed_m_s": 0.5}}  # 0.25 m/s² adds 25 N to 245
    assert "acceleration-needed" not in rules(life(axis=axis))
    for demand in ({"required_static_safety": 200}, {"required_life_km": 91e6}):
        result = life(axis=axis, **demand)
        assert result.valid and "falls short" in diagnostic(result, "acceleration-needed").message


def test_a_rate_that_leaves_no_time_for_ramps():
    result = life(axis=TALL, motion={"stroke_mm": 1000, "speed_m_s": 1, "cycles_per_min": 30})
    assert "no time to speed up" in diagnostic(result, "cycle-rate").message
