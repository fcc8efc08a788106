import json

import pytest
from support import diagnostic, rules
from support.axes import NO_LEVER_ARM, TABLE, mass

from railcode import life, select

UP = {"mounting": "vertical"}
PUSH = {"n": [5000, 0, 0], "at_mm": [0, 0, 0]}

ACCELERATING = TABLE | {"motion": {"stroke_mm": 1000, "speed_m_s": 1, "acceleration_m_s2": 5}}
PRESS = {"n": [0, 0, -3000], "at_mm": [0, 0, 100]}


def accelerating_at(acceleration):
    return {"motion": {"stroke_mm": 1000, "speed_m_s": 2, "acceleration_m_s2": acceleration}}


@pytest.mark.parametrize(
    "keys",
    [
        UP | {"mass": [mass(2000, 0, 0, 0)]},
        UP | {"mass": [mass(2000, 700, 2, -3)]},
        UP | {"mass": [mass(2000, 0, 0, 0)], "heights_from": "block-top"},
        UP | {"mass": [mass(2000, 0, 0, 0), mass(10, 0, 50, 200)]},
        UP | {"mass": [mass(2000, 0, 40, 90)], "drive_at_mm": [40, 90]},
        UP | {"mass": [mass(510, 0, 0, 0), mass(1, 0, 0, 90)], "force": [PUSH]},
        {"tilt_y_deg": 80, "mass": [mass(2000, 0, 0, 0)]},
        accelerating_at(30) | {"mass": [mass(100, 0, 0, 0)]},
        {"motion": {"stroke_mm": 1000, "cycles_per_min": 90}, "mass": [mass(100, 0, 0, 0)]},
        {"mass": [], "force": [PUSH]},
        {"mass": [mass(20, 0, 0, 60)], "force": [PUSH | {"n": [5000, 100, -200]}]},
    ],
)
def test_a_load_on_the_drive_line_gets_no_guide(keys):
    assert diagnostic(life(axis=TABLE | keys), "no-lever-arm").severity == "warning"
    found = select(TABLE | keys, life_km=1000, series="SBG", style="flange")
    assert (found.candidates, found.nearest.obstacles[0].requirement) == ((), "no-lever-arm")


@pytest.mark.parametrize(
    "keys",
    [
        {"mass": [mass(400, 0, 0, 0)]},
        accelerating_at(10) | {"mass": [mass(400, 0, 0, 0)]},
        {"mounting": "wall", "mass": [mass(400, 0, 0, 0)]},
        UP | {"mass": [mass(400, 0, 0, 40)]},
        UP | {"mass": [mass(400, 0, 0, 0)], "drive_at_mm": [0, -40]},
        UP | {"mass": [mass(400, 0, 0, 150), mass(3, 0, 0, 0, name="screw nut")]},
        {"force": [PUSH | {"n": [30, 0, 0]}]},
        {"force": [PUSH | {"n": [0, 0, -3000]}]},
    ],
)
def test_an_ordinary_axis_gets_no_warning(keys):
    assert rules(life(axis=TABLE | keys)) == []


def test_a_heavy_load_with_no_lever_arm_selects_no_miniature_guide(cli):
    run = cli("select", "--axis", NO_LEVER_ARM)
    assert run.status == 1
    assert "warning[no-lever-arm]" in run.out and "SBM" not in run.out
    run = cli("select", "--axis", NO_LEVER_ARM, "--json")
    assert run.status == 1
    assert [each["rule"] for each in json.loads(run.out)["diagnostics"]] == ["no-lever-arm"]
    result = life("SBG20FL", axis=NO_LEVER_ARM)
    assert (result.valid, result.verdict) == (True, "No verdict: give the loads' real positions.")


@pytest.mark.parametrize("masses", [[], [mass(0, 0, 0, 100)]])
def test_no_load_gets_no_guide(masses):
    assert rules(life(axis=TABLE, mass=masses)) == ["no-load"]
    assert select(TABLE | {"mass": masses}, life_km=1, series="SBG").candidates == ()


@pytest.mark.parametrize(
    ("keys", "expected"),
    [
        ({"mass": [mass(200, 0.3, -0.25, 1.2)]}, "position of M1 is within 3 mm"),
        ({"force": [PRESS | {"at_mm": [0.4, 0, 0]}]}, "position of F1"),
        ({"force": [PRESS | {"between_mm": [0.2, 1]}]}, "part of the travel for F1"),
        ({"emergency_stop_m_s2": 2}, "if you meant 2 g"),
    ],
)
def test_a_figure_in_another_unit_gets_a_warning(keys, expected):
    assert expected in diagnostic(life(axis=ACCELERATING | keys), "unit-slip").message


@pytest.mark.parametrize(
    "keys",
    [
        {"mass": [mass(200, "0.3 m", "-0.25 m", "0.2 m")]},
        {"mass": [mass(200, 0.5, 0, 80), mass(5, 0, 0, 1)]},
        {"force": [PRESS | {"between_mm": [0, 2.5]}]},
        {"force": [PRESS | {"between_mm": [999.5, 1000]}]},
        {"emergency_stop_m_s2": 5},
    ],
)
def test_small_figures_that_are_intended_raise_no_alarm(keys):
    assert rules(life(axis=ACCELERATING | keys)) == []
