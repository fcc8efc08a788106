import json
import math

import pytest
from pytest import approx
from support import DATA, rules
from support.axes import HORIZONTAL, TABLE

from railcode import life


def test_thks_horizontal_example():
    result = life(axis=HORIZONTAL)
    means = sorted(block.mean_load_n for block in result.blocks)
    assert means == approx([1985.5, 2940.1, 3520.4, 4492.2], rel=0.005)
    assert max(block.max_load_n for block in result.blocks) == approx(7958.9, rel=0.005)
    assert (result.static_safety, result.life_km) == approx((10.2, 20600), rel=0.005)


def test_thks_vertical_example():
    result = life(axis=DATA / "axis-vertical.toml")
    block = result.blocks[0]
    assert [load.equivalent_n for load in block.loads] == approx([1731.3, 1143.3], rel=0.005)
    assert block.mean_load_n == approx(1495.1, rel=0.005)
    assert (result.static_safety, result.life_km) == approx((19.9, 68200), rel=0.005)


@pytest.mark.parametrize(("model", "km"), [("SBI20SL", 4376), ("SBG20SL", 1145)])
def test_sbcs_own_examples(cli, model, km):
    run = cli("life", model, "--load", 5000, "--json")
    result = json.loads(run.out)
    assert (run.status, round(result["life_km"]), result["life_h"]) == (0, km, None)
    assert result["drive"]["friction_n"] - result["drive"]["seal_drag_n"] == approx(15)


def test_factors_hours_and_years():
    result = life(
        "SBG20SL",
        load=2000,
        hardness_factor=0.9,
        temperature_factor=0.8,
        contact_factor=0.81,
        reliability_percent=99,
        motion={"stroke_mm": 500, "cycles_per_min": 10, "speed_m_s": 1.5},
        operation={"hours_per_day": 8, "days_per_year": 250},
    )
    km = 0.25 * (0.9 * 0.8 * 0.81 / 2 * 14200 / 2000) ** 3 * 50
    assert (result.life_km, result.life_h, result.life_years) == approx((km, km / 0.6, km / 1200))
    assert result.static_safety == approx(0.9 * 0.8 * 0.81 * 12.5)
    assert result.relubrication.h == approx(3000 / 0.6)


def test_a_bushing_that_turns_and_slides():
    result = life(
        guide={"dynamic_load_n": 900, "ball_pitch_diameter_mm": 23},
        load=300,
        motion={"stroke_mm": 30, "cycles_per_min": 40, "revolutions_per_min": 100},
    )
    assert result.life_h == approx(1e6 * 1350 / (60 * math.hypot(2300, 12000) / 23))
    assert result.rotary.life_by_rolled_distance_h == approx(
        1350e6 / 60 / math.hypot(2300 * math.pi, 2400)
    )
    assert (result.rotary.dn_value, rules(result)) == (14300, ["rotary-life"])


def test_allowable_load_and_friction_by_guide_type():
    guide = {"dynamic_load_n": 4000, "static_load_n": 6000, "roll_moment_nm": 40}
    result = life(
        guide=guide | {"type": "miniature-guide", "seal_drag_n": 2}, load=1000, duty="smooth"
    )
    assert (result.allowable.load_n, result.allowable.roll_moment_nm) == (1500, 10)
    assert result.drive.friction_n == approx(0.005 * 1000 + 2)


def test_a_rail_with_little_overtravel_is_listed_as_assumed():
    def assumed(stroke, **keys):
        result = life(axis=TABLE, motion={"stroke_mm": stroke}, **keys)
        return {each.key: each.text for each in result.assumptions}

    full = 1480 - 300 - life(axis=TABLE).guide.length_mm
    assert "overtravel of 2 mm at each end" in assumed(full - 4)["overtravel_mm"]
    assert "overtravel_mm" not in assumed(full - 20) | assumed(full - 4, overtravel_mm=1)
