"""Each default that could hide a failure, and the published axes that must raise no alarm."""

import pytest
from support import rules
from support.axes import HORIZONTAL, PLAIN, VERTICAL, mass

from railcode import life, select

ROLLERS = {"dynamic_load_n": 9000, "static_load_n": 20000, "rolling_element": "roller"}
COMPLETE = {
    "code": "SBG25FL",
    "rails": 2,
    "blocks_per_rail": 2,
    "rail_spacing_mm": 200,
    "block_spacing_mm": 200,
    "mounting": "horizontal",
    "heights_from": "balls",
    "drive_at_mm": [0, 0],
    "duty": "moving",
    "emergency_stop_m_s2": 1,
    "motion": {"stroke_mm": 400, "speed_m_s": 0.25, "acceleration_m_s2": 1},
    "mass": [mass(200, 0, 0, 300)],
}


def without(key, **keys):
    return {name: value for name, value in (COMPLETE | keys).items() if name != key}


def tight(axis):
    """Requires all but a hundredth of the life that the axis has as it stands."""
    return axis | {"required_life_km": life(axis=axis).life_km * 0.99}


@pytest.mark.parametrize(
    ("key", "axis", "worse"),
    [
        ("mounting", tight(without("mounting")), {"mounting": "vertical"}),
        (
            "drive_at_mm",
            tight(without("drive_at_mm", mounting="vertical")),
            {"drive_at_mm": [0, -25]},
        ),
        (
            "heights_from",
            tight(without("heights_from", mounting="wall")),
            {"heights_from": "block-top"},
        ),
        (
            "emergency_stop_m_s2",
            without("emergency_stop_m_s2", required_static_safety=20),
            {"emergency_stop_m_s2": 20},
        ),
        (
            "motion.acceleration_m_s2",
            tight(COMPLETE | {"motion": {"stroke_mm": 400}, "load_factor": 1.2}),
            {"motion": {"speed_m_s": 1, "acceleration_m_s2": 5}},
        ),
        (
            "at_mm",
            tight(
                COMPLETE
                | {"emergency_stop_m_s2": 5}
                | {
                    "mass": [mass(200, 0, 0, 0)],
                    "motion": {"stroke_mm": 400, "acceleration_m_s2": 5},
                }
            ),
            {"mass": [mass(200, 0, 0, 100)]},
        ),
        (
            "motion.speed_m_s",
            {"code": "SBI20SL", "load": 5000, "required_life_km": 4000},
            {"motion": {"stroke_mm": 500, "speed_m_s": 0.1}},
        ),
        (
            "block_spacing_mm",
            tight({"code": "SBG25FL-2-K1-820-N", "load": 2000, "load_factor": 1}),
            {"block_spacing_mm": 90},
        ),
        (
            "guide.length_mm",
            tight(
                PLAIN
                | {
                    "guide": ROLLERS | {"rating_distance_km": 100},
                    "block_spacing_mm": 60,
                    "load": 900,
                }
            ),
            {"guide": {"length_mm": 58}},
        ),
        (
            "guide.rating_distance_km",
            tight({"guide": ROLLERS, "load": 900, "load_factor": 1}),
            {"guide": {"rating_distance_km": 50}},
        ),
        ("duty", {"code": "SBG25FL", "load": "16000@1,100@999"}, {"duty": "moving-impact"}),
        (
            "guide.static_load_n",
            {"guide": {"dynamic_load_n": 9000}, "load": "16000@1,100@999", "duty": "moving"},
            {"guide": {"static_load_n": 12000}},
        ),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_default_that_could_hide_a_failure_is_named(key, axis, worse):
    assert not life(axis=axis, **worse).valid
    result = life(axis=axis)
    assert (result.valid, rules(result)) == (True, ["input-needed"])
    assert f"; give `{key}`" in result.diagnostics[0].message


def test_an_axis_that_leaves_nothing_out_gets_no_warning_however_small_its_margin():
    assert rules(life(axis=tight(COMPLETE))) == []


@pytest.mark.parametrize("demand", [{}, {"required_life_km": 20000}])
def test_the_published_examples_raise_no_alarm(demand):
    assert rules(life(axis=HORIZONTAL, **demand)) == rules(life(axis=VERTICAL, **demand)) == []
    assert rules(life("SBI20SL", load=5000)) == rules(life("SBG20SL", load=5000)) == []


def test_select_warns_of_the_guides_that_depend_on_a_default():
    found = select(None, load=2000, life_km=5000, series="SBG").candidates
    # With the highest fW, 3.5, the life is 3.5³ times shorter.
    assert [c.life_km < 5000 * 3.5**3 for c in found] == ["input-needed" in rules(c) for c in found]


def test_heat_on_another_guide_gets_a_warning():
    assert rules(life(guide=ROLLERS, load=900, temperature_c=95)) == ["temperature-limit"]


def test_under_a_moving_rail_a_default_is_judged_by_the_true_life():
    axis = {"code": "SBG25FL", "rails": 2, "blocks_per_rail": 2, "moving_rail": True}
    axis |= {"rail_spacing_mm": 300, "block_spacing_mm": 200, "motion": {"stroke_mm": 1000}}
    axis |= {"force": [{"n": [0, 0, -2000], "at_mm": [0, 0, 100]}]}
    at_speed = life(axis=axis, load_factor=3.5).life_km  # the top of the highest band
    assert rules(life(axis=axis, required_life_km=0.99 * at_speed)) == []
    assert rules(life(axis=axis, required_life_km=1.01 * at_speed)) == ["input-needed"]
