"""Pure moments, emergency stops, the datum of heights, and combined loads."""

import pytest
from pytest import approx
from support import rules
from support.axes import PLAIN, mass, move

from railcode import InputError, life, select


def test_a_pure_moment_is_a_couple():
    result = life(axis=PLAIN, moment=[{"nm": [40, 60, 30]}])
    corner = result.blocks[3].loads[0]
    assert (corner.radial_n, corner.lateral_n) == approx((-40_000 / 400 + 60_000 / 600, 50))
    assert result.blocks[1].loads[0].radial_n == approx(200)


def test_an_emergency_stop_enters_static_safety_and_not_life():
    axis = PLAIN | {"move": [move("out", 800), move("back", 0)]}
    axis |= {"mass": [mass(100, 0, 0, 90), mass(50, 0, 0, 300, during=["back"])]}
    stopped = life(axis=axis, emergency_stop_m_s2=30)
    peak = 150 * 9.8 / 4 + 30 * (100 * 90 + 50 * 300) / 600
    assert [block.max_load_n for block in stopped.blocks] == approx([peak] * 4)  # either way
    assert stopped.static_safety == approx(50000 / peak)
    assert stopped.life_km == life(axis=axis).life_km
    found = select(axis | {"emergency_stop_m_s2": 30}, life_km=1, static_safety=40).candidates
    assert min(each.static_safety for each in found) >= 40


def test_an_emergency_stop_with_no_mass_gets_a_warning():
    assert "unused-key" in rules(life("SBG25FL", load=900, emergency_stop_m_s2=20))


ONE_BLOCK = {"code": "SBG25FL", "rails": 1, "blocks_per_rail": 1, "mounting": "wall"}
DEPTH = 36 - (6.5 + 21.8) / 2  # H, less the middle of E and H1


def test_heights_from_the_blocks_top():
    result = life(axis=ONE_BLOCK, mass=[mass(10, 0, 0, 30)], heights_from="block-top")
    assert result.guide.ball_depth_mm == approx(DEPTH, abs=0.051)
    expected = 98 + 98 * (30 + DEPTH) / 1000 * 39200 / 350
    assert result.blocks[0].mean_load_n == approx(expected, rel=0.002)
    assert any("below the block's top, going by" in each.text for each in result.assumptions)
    from_balls = life(axis=ONE_BLOCK, mass=[mass(10, 0, 0, 30)])
    assert from_balls.blocks[0].mean_load_n == approx(98 + 98 * 0.03 * 39200 / 350)


def test_the_datum_moves_a_given_drive_and_no_other():
    axis = PLAIN | {
        "mounting": "vertical",
        "heights_from": "block-top",
        "mass": [mass(60, 0, 0, 80)],
    }
    with pytest.raises(InputError, match=r"guide\.ball_depth_mm: is required"):
        life(axis=axis)
    guide = {"ball_depth_mm": 20}
    assert life(axis=axis, guide=guide).blocks[0].max_load_n == approx(588 * 100 / 600)
    placed = life(axis=axis, guide=guide, drive_at_mm=[0, -10])
    assert placed.blocks[0].max_load_n == approx(588 * 90 / 600)


def test_each_candidate_has_its_own_datum():
    axis = ONE_BLOCK | {"mass": [mass(10, 0, 0, 30)], "heights_from": "block-top"}
    axis |= {"motion": {"stroke_mm": 400}}
    found = select(axis, life_km=1000, series="SBG", style="flange").candidates
    assert found[0].ball_depth_mm < found[-1].ball_depth_mm
    assert [c.life_km for c in found] == approx([life(c.code, axis=axis).life_km for c in found])


def test_many_loads_act_as_each_does_alone():
    axis = PLAIN | {"tilt_x_deg": 20, "tilt_y_deg": 35, "drive_at_mm": [15, -40]}
    axis |= {"heights_from": "block-top", "guide": PLAIN["guide"] | {"ball_depth_mm": 20}}
    axis |= {"motion": {"stroke_mm": 900, "speed_m_s": 1, "acceleration_m_s2": 4}}
    loads = {
        "mass": [mass(30, 10, -70, 120), mass(8, -90, 40, 300), mass(0, 1, 2, 3)],
        "force": [
            {"n": [300, -200, 90], "at_mm": [50, 60, 70]},
            {"n": [-80, 0, -700], "at_mm": [-120, 9, 200], "during": "return"},
        ],
        "moment": [{"nm": [12, -30, 7]}],
    }
    together = life(axis=axis | loads).blocks[2].loads
    alone = [life(axis=axis | {k: [each]}).blocks[2].loads for k in loads for each in loads[k]]
    for whole, *parts in zip(together, *alone, strict=True):
        assert whole.radial_n == approx(sum(part.radial_n for part in parts))
        assert whole.lateral_n == approx(sum(part.lateral_n for part in parts))
