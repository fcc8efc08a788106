import json

import pytest
from support import DATA
from support.axes import PLAIN, TABLE, mass

from railcode import InputError, Life, life, select

AXES = DATA / "axes"
CUT_RAIL = AXES / "verdict-cut-rail.toml"


def rules(result):
    return [each.rule for each in result.diagnostics if each.severity != "note"]


@pytest.mark.parametrize(
    ("name", "assessment", "expected_rules"),
    [
        ("cut-rail", "pass", ["non-standard-length"]),
        ("kilonewtons", "caution", ["unit-slip"]),
        ("no-demand", "not-judged", []),
        ("one-rail", "caution", ["input-needed"]),
        ("stroke-past-any-rail", "fail", ["rail-too-short"]),
    ],
)
def test_the_assessment_follows_what_bears_on_life_and_safety(name, assessment, expected_rules):
    result = life(axis=AXES / f"verdict-{name}.toml")
    assert (result.assessment, rules(result)) == (assessment, expected_rules)
    assert result.valid == (assessment != "fail")


def test_a_life_that_is_not_judged_leads_with_its_hours():
    verdict = life(axis=AXES / "verdict-no-demand.toml").verdict
    assert verdict.startswith("The guide is rated to last 83.3 h (180 km).")


def test_with_no_required_life_a_guide_can_still_fail():
    assert life("SBG20FL", load=30000).assessment == "fail"  # C0 is 25 000 N


def test_a_missing_extra_result_is_no_caution():
    result = life("SBG20FL", load=900, load_factor=1, required_life_km=100, block_stiffness_n_um=9)
    assert (result.assessment, rules(result)) == ("pass", ["unused-key"])


def test_a_result_that_was_stored_without_an_assessment_gets_one():
    stored = json.loads(life("SBG20FL", load=30000).model_dump_json())
    del stored["assessment"]
    assert Life.model_validate(stored).assessment == "fail"


# Model, rails, kg, rail spacing, block spacing, stroke, m/s, m/s², and cycles a minute.
MACHINES = [
    ("SBM12", 2, 4, 60, 70, 200, 0.3, 3, 15),
    ("SBML15", 2, 10, 100, 120, 400, 0.5, 4, 10),
    ("SBI15SL", 2, 40, 180, 160, 500, 1, 5, 12),
    ("SBG20FL", 2, 80, 250, 220, 800, 0.8, 3, 8),
    ("SBI20FL", 2, 120, 300, 250, 1000, 1.5, 5, 10),
    ("SBI25SL", 1, 25, None, 200, 700, 1, 4, 10),
    ("SBS25SL", 2, 200, 350, 300, 1200, 0.5, 2, 4),
    ("SPG30FL", 2, 350, 450, 400, 1500, 1, 3, 5),
    ("SBI35FLL", 2, 800, 600, 500, 2000, 0.7, 2, 3),
    ("SBG45FL", 2, 1500, 800, 700, 2500, 0.4, 1, 2),
]


@pytest.mark.parametrize("mounting", ["horizontal", "vertical", "wall", "inverted"])
@pytest.mark.parametrize("machine", MACHINES, ids=lambda machine: machine[0])
def test_an_ordinary_sound_axis_passes_on_a_rail_that_is_cut_to_length(machine, mounting):
    model, rails, kg, across, along, stroke, speed, acceleration, rate = machine
    code = f"{model}-2-K1-{stroke + along + 250}-N{'-II' * (rails == 2)}"
    motion = {"speed_m_s": speed, "acceleration_m_s2": acceleration, "cycles_per_min": rate}
    result = life(
        code,
        mounting=mounting,
        heights_from="block-top",
        rail_spacing_mm=across,
        block_spacing_mm=along,
        motion={"stroke_mm": stroke, **motion},
        mass=[mass(kg, along / 10, 0, along / 4)],
        required_life_years=10,
    )
    assert result.assessment == "pass", result.diagnostics


@pytest.mark.parametrize(
    ("keys", "at_mm", "coordinate"),
    [
        ({"rails": 1, "blocks_per_rail": 2, "mounting": "horizontal"}, (5, 0, 9), "y"),
        ({"rails": 1, "blocks_per_rail": 2, "mounting": "wall"}, (5, 9, 0), "z"),
        ({"rails": 2, "blocks_per_rail": 1, "mounting": "horizontal"}, (0, 5, 9), "x"),
    ],
)
def test_a_load_at_exactly_zero_may_hide_a_moment(keys, at_mm, coordinate):
    spacing = {"block_spacing_mm" if keys["rails"] == 1 else "rail_spacing_mm": 400}
    axis = keys | spacing | {"code": "SBI20FL", "load_factor": 1, "mass": [mass(300, *at_mm)]}
    result = life(axis=axis, required_life_km=life(axis=axis).life_km / 2)
    assert result.assessment == "caution"
    assert any(f"exactly {coordinate} = 0 (M1)" in each.message for each in result.diagnostics)


@pytest.mark.parametrize(("allow_joints", "assessment"), [(False, "caution"), (True, "pass")])
def test_a_bare_model_says_when_its_rail_must_be_jointed(allow_joints, assessment):
    keys = {"axis": CUT_RAIL, "motion": {"stroke_mm": 5000, "cycles_per_min": 2}}
    assert life("SBI20FL", allow_joints=allow_joints, **keys).assessment == assessment


def test_years_are_judged_with_the_running_time_that_is_assumed():
    # 50 × (22 200 / 2220)³ = 50 000 km, at 0.6 km an hour, and 8 × 250 h a year: 41.7 years.
    axis = {"load": 2220, "load_factor": 1, "motion": {"stroke_mm": 500, "cycles_per_min": 10}}
    result = life("SBI20SL", axis=axis, required_life_years="20 years")
    assert (result.assessment, result.life_years) == ("pass", pytest.approx(41.667, abs=0.001))
    assert result.verdict.endswith("20 years at 8 h a day, 250 days a year.")
    assert "operation.hours_per_day" in {each.key for each in result.assumptions}

    busy = life("SBI20SL", axis=axis, required_life_years=20, operation={"hours_per_day": 24})
    assert busy.diagnostics[0].message == "life is 13.8 years, short of the required 20 years"
    assert all(each.life_years >= 50 for each in select(axis, life_years=50).candidates)


def test_years_need_a_cycle_rate():
    with pytest.raises(InputError, match=r"cycles_per_min.*life in years"):
        life(axis=TABLE, required_life_years=5)


@pytest.mark.parametrize(
    ("mounting", "direction", "n", "text"),
    [
        ("horizontal", "Off rails", (0, 0, 6000), "lifts the table off the rails (upward)"),
        ("inverted", "down", (0, 0, 6000), "lifts the table off the rails (downward)"),
        ("wall", "onto-rails", (0, 0, -6000), "presses the table onto the rails"),
        ("wall", "down", (0, -6000, 0), "pushes the table across the rails, toward −y (downward)"),
        ("vertical", "up", (6000, 0, 0), "pushes the table forward along the rails (upward)"),
    ],
)
def test_a_force_is_given_and_said_in_words(mounting, direction, n, text):
    axis = PLAIN | {"mounting": mounting}
    worded = life(axis=axis, force=[{"n": "6 kN", "direction": direction, "at_mm": (0, 9, 90)}])
    signed = life(axis=axis, force=[{"n": n, "at_mm": (0, 9, 90)}])
    assert worded.forces[0].text == signed.forces[0].text == f"6000 N {text}"
    assert worded.life_km == signed.life_km == life(axis=worded.axis).life_km


@pytest.mark.parametrize(
    "force",
    [{"n": 6000}, {"n": -6000, "direction": "down"}, {"n": (0, 0, 6), "direction": "onto-rails"}],
)
def test_a_force_whose_direction_is_unclear_is_refused(force):
    with pytest.raises(InputError, match=r"force\[1\]\.n"):
        life(axis=PLAIN, force=[force | {"at_mm": (0, 0, 90)}])


def test_a_size_alone_gets_the_guide_that_select_shows_first(cli):
    best = select(CUT_RAIL, size=20).best_of_each_family[0]
    result = life(20, axis=CUT_RAIL)
    assert (result.code, result.assessment) == (best.code, "pass")
    assert f"{best.code} is chosen" in cli("life", "20", "--axis", CUT_RAIL).out


def test_a_size_that_is_too_weak_answers_with_its_strongest_guide():
    result = life("20", load=9000, required_life_km=1e6)
    others = select(None, load=9000, life_km=1, size=20).candidates
    assert (result.assessment, result.life_km) == ("fail", max(each.life_km for each in others))


@pytest.mark.parametrize("size", [0, 22])
def test_a_size_that_is_not_made_is_refused(size):
    with pytest.raises(InputError, match=rf"15, 20, 25.*not {size}"):
        life(size, load=100)
    with pytest.raises(InputError, match=f"not {size}"):
        select(None, load=100, life_km=100, size=size)


def test_select_shows_each_family_before_more_miniatures():
    found = select(None, load=100, life_km=20000)
    assert sorted(each.family for each in found.list_best_first()[:4]) == [
        "SBG",
        "SBI",
        "SBM",
        "SBMW",
    ]
    assert [each.model[:3] for each in found.candidates[:4]] == ["SBM"] * 4


def test_another_makers_number_is_sized_with_its_edition_named():
    result = life("HGH20CA", load=2710)  # C is 27.1 kN, for 50 km
    assert (result.code, result.life_km) == (None, pytest.approx(50_000))
    assert result.guide.edition in result.assumptions[0].text


def test_a_block_that_is_rated_radially_lasts_an_eighth_as_long_when_lifted():
    axis = TABLE | {"code": "SSR25XW2UU+1600L-II"}  # THK rates it at 0.5 C against lift-off
    assert life(axis=axis, mounting="inverted").life_km == pytest.approx(
        life(axis=axis).life_km / 8
    )


def test_another_makers_rail_must_hold_the_stroke():
    assert "rail-too-short" in rules(life("HGH25CA2R1000ZAH", axis=TABLE))


def test_a_moment_on_another_makers_block_is_not_guessed():
    with pytest.raises(InputError, match="no moment rating of HIWIN HGH20CA"):
        life("HGH20CA", axis=AXES / "verdict-one-rail.toml", mass=[mass(9, 0, 20, 50)])


@pytest.mark.parametrize(
    ("mounting", "margin", "assessment"),
    [("wall", 1.1, "caution"), ("wall", 1.4, "pass"), ("horizontal", 1.1, "pass")],
)
def test_an_assumed_static_rating_passes_only_with_a_margin(mounting, margin, assessment):
    axis = TABLE | {"code": "SSR25XW2UU+1600L-II", "mounting": mounting, "required_life_km": 1}
    axis |= {"mass": [mass(200, 0, 0, 50)], "emergency_stop_m_s2": 5, "drive_at_mm": [0, 0]}
    axis |= {"heights_from": "balls", "motion": {"stroke_mm": 400, "acceleration_m_s2": 2}}
    required = life(axis=axis).static_safety / margin
    assert life(axis=axis, required_static_safety=required).assessment == assessment


def test_an_assumed_static_rating_needs_a_margin_under_a_given_load_too():
    axis = {"code": "SSR25XW", "load": 2000, "load_factor": 1, "required_life_km": 1}
    lifted = life(axis=axis).static_safety / 2
    assert life(axis=axis, required_static_safety=lifted / 1.1).assessment == "caution"
    assert life(axis=axis, required_static_safety=lifted / 1.4).assessment == "pass"


def test_another_makers_heavy_preload_is_counted():
    axis = {"load": 500, "load_factor": 1, "required_life_km": 100_000}
    assert life("HGH20CAZ0", axis=axis).assessment == "pass"
    heavy = life("HGH20CAZB", axis=axis)  # 0.1 C alone leaves 50 000 km
    assert (heavy.assessment, rules(heavy)) == ("caution", ["life-too-short"])


@pytest.mark.parametrize(("stroke", "assessment"), [(300, "pass"), (9000, "caution")])
def test_another_makers_block_is_not_assumed_to_have_an_endless_rail(stroke, assessment):
    axis = {"load": 100, "load_factor": 1, "required_life_km": 100}
    assert life("MGN9H", axis=axis, motion={"stroke_mm": stroke}).assessment == assessment


def test_advice_to_give_a_speed_also_asks_for_the_stroke_that_it_needs():
    axis = {"code": "SBI20SL", "load": 5000, "required_life_km": 3000}
    (alone,) = life(axis=axis).diagnostics
    (with_stroke,) = life(axis=axis, motion={"stroke_mm": 500}).diagnostics
    assert alone.message.endswith("give `motion.speed_m_s` and `motion.stroke_mm`")
    assert with_stroke.message.endswith("give `motion.speed_m_s`")


def test_the_estimated_depth_of_the_balls_has_no_false_precision_in_inches():
    texts = [each.text for each in life(axis=CUT_RAIL, units="inch").assumptions]
    assert any("about 0.76 in below" in text for text in texts)  # 19.4 mm
