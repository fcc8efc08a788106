import json

import pytest
from pytest import approx
from support import HOUSE, diagnostic
from support.axes import FIVE_METRES, GANTRY, HORIZONTAL, TABLE

from railcode import check, life, load_catalog, select


def test_select_keeps_the_options_of_the_axiss_code():
    axis = TABLE | {"code": "SBG25FL-MF-KK-2-K2-1480-P-II"}
    assert "-MF-2-K2-1480-P-II" in select(axis, life_km=9000, seal="none").candidates[0].code


def test_select_lists_exactly_the_guides_that_pass():
    found = select(HORIZONTAL, life_km=20000, static_safety=12)
    # From THK's published loads on this axis: mean 4492.2 N, peak 7958.9 N, fW 1.5.
    strong = {
        block.model
        for block in load_catalog().blocks
        if (block.dynamic_load_n / 1.5 / 4492.2) ** 3 * 50 >= 20000
        and block.static_load_n / 7958.9 >= 12
    }
    assert {candidate.model for candidate in found.candidates} == strong
    assert found.candidates[0].code == "SBI35HLL-2-K1-2520-N-II"  # 1450 + 600 + 152.6 > 2200
    sizes = [int(candidate.model[3:5]) for candidate in found.candidates]
    assert sizes == sorted(sizes)
    for candidate in found.candidates:
        assert life(candidate.code, axis=HORIZONTAL).life_km == approx(candidate.life_km)
        assert life(candidate.code, axis=HORIZONTAL).valid


def test_select_keeps_to_limits_and_options(cli):
    limits = "--series sbg,SBS --style slim --max-height 40 --seal zz --preload K2 --life-h 9000"
    found = json.loads(cli("select", "--axis", GANTRY, *limits.split(), "--json").out)["candidates"]
    assert found
    for candidate in found:
        block = check(candidate["code"]).spec.block
        assert (block.style, block.scraper, block.series[:2]) == ("slim", True, "SB")
        assert block.height_mm <= 40 and candidate["life_h"] >= 9000


def test_select_follows_house_rules_and_heat():
    axis = TABLE | {"code": None, "rails": 2, "blocks_per_rail": 2, "temperature_c": 95}
    codes = [candidate.code for candidate in select(axis, life_km=1000, catalog=HOUSE).candidates]
    assert codes
    assert all("-HT-" in code and check(code, HOUSE).valid for code in codes)


@pytest.mark.parametrize(
    ("axis", "wishes", "requirement"),
    [
        (TABLE, {"life_km": 1e9}, "life-too-short"),
        (TABLE, {"life_km": 1, "static_safety": 900}, "static-safety"),
        (TABLE, {"life_km": 1, "max_height_mm": 9}, "max_height_mm"),
        (TABLE | {"motion": {"stroke_mm": 5000}}, {"life_km": 9000}, "rail-too-long"),
    ],
)
def test_select_says_what_stops_the_nearest(axis, wishes, requirement):
    found = select(axis, **wishes)
    assert found.candidates == ()
    assert [obstacle.requirement for obstacle in found.nearest.obstacles] == [requirement]


def test_select_joints_a_long_rail_only_when_allowed():
    [first, *_] = select(
        TABLE | {"motion": {"stroke_mm": 5000}}, life_km=1, allow_joints=True
    ).candidates
    assert diagnostic(first, "jointed-rail").severity == "warning"


def test_five_metres_need_joints_and_no_miniature(cli):
    nearest = select(FIVE_METRES).nearest
    assert nearest.changes == ["allow joints (--allow-joints)"]
    assert nearest.code == select(FIVE_METRES, allow_joints=True).candidates[0].code
    assert f"To use {nearest.code}: allow joints" in cli("select", "--axis", FIVE_METRES).out


@pytest.mark.parametrize(
    ("stroke", "wishes", "change"),
    [
        (1000, {"max_height_mm": 22}, "allow a height of 24 mm"),
        (1000, {"series": "SPG", "end_plate": "HT"}, "do without HT"),
        (5000, {"rail_mounting": "B"}, "allow joints (--allow-joints) and do without B"),
        (3630, {"series": "SBG"}, "allow joints (--allow-joints)"),
    ],
)
def test_the_nearest_guide_names_the_least_change(stroke, wishes, change):
    nearest = select(TABLE | {"motion": {"stroke_mm": stroke}}, life_km=1000, **wishes).nearest
    assert nearest.changes == [change]
    assert check(nearest.code, allow_joints=True).valid


def test_a_rail_leaves_overtravel(cli):
    axis = TABLE | {"motion": {"stroke_mm": 1102.6}}  # with 300 and 77.2, 0.2 short of 1480
    wishes = {"life_km": 100_000, "series": "SBG", "style": "flange"}
    found = select(axis, **wishes)
    assert (
        "overtravel of 10 mm"
        in {each.key: each.text for each in found.assumptions}["overtravel_mm"]
    )
    assert min(each.spare_travel_mm for each in found.candidates) >= 20
    tight = select(axis | {"overtravel_mm": 0}, **wishes).candidates[0]
    assert (tight.code, tight.spare_travel_mm) == ("SBG20FL-2-K1-1480-N-II", 0.2)
    roomy = select(axis | {"overtravel_mm": 100}, **wishes).candidates
    assert min(each.spare_travel_mm for each in roomy) >= 200
    assert "spare travel" in cli("select", "--axis", GANTRY).out


def test_select_from_a_load_alone(cli):
    found = json.loads(cli("select", "--load", "5 kN", "--life-km", "20 000", "--json").out)
    strong = {b.model for b in load_catalog().blocks if (b.dynamic_load_n / 5000) ** 3 * 50 >= 2e4}
    assert {each["code"] for each in found["candidates"]} == {f"{model}-K1" for model in strong}
    layout = ["--stroke", "0.8 m", "--rails", 2, "--blocks-per-rail", 2, "--block-spacing", 300]
    assert "SBI30HL-2-K1-1240-N-II" in cli("select", "--load", 5000, "--life-km", 2e4, *layout).out
    assert "Missing option '--axis'" in cli("select", "--life-km", 1).err
    assert "[required]" not in cli("select", "--help").out
    assert (
        "--stroke: is required" in cli("select", "--load", 1, "--life-km", 1, "--coating", "R").err
    )


def test_the_nearest_has_no_code_while_an_obstacle_stays():
    nearest = select(TABLE | {"temperature_c": 200}, life_km=1000, series="SBG").nearest
    assert nearest.model and nearest.code is None


def test_blocks_alone_are_said_to_have_no_rail(cli):
    out = cli("select", "--load", "5kN", "--life-km", "20000", "--series", "SBG").out
    assert "blocks alone; give --stroke" in out and "spare travel" not in out


@pytest.mark.parametrize("overtravel", [0, 7.3, 400])
def test_every_candidate_leaves_the_overtravel_at_both_ends(overtravel):
    axis = TABLE | {"code": None, "rails": 2, "block_spacing_mm": None}
    axis |= {"block_positions_mm": [-170.5, 0, 240], "overtravel_mm": overtravel}
    found = select(axis, life_km=1000, seal="ZZ").candidates
    assert found
    for each in found:
        spare = each.rail_length_mm - 1000 - 410.5 - each.overall_length_mm
        assert each.spare_travel_mm == pytest.approx(spare)
        assert each.spare_travel_mm >= 2 * overtravel
