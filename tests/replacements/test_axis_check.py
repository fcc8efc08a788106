import json

import pytest
from support import EXAMPLES

from railcode import InputError, alternatives

GANTRY = EXAMPLES / "axes" / "gantry.toml"
# 50 km × (C / 5 kN)³ is 12 502 km for SBI25FL, and 3651 km for SBG25FL.
LOADED = {"load": 5000, "load_factor": 1, "required_life_km": 10_000}


def test_each_guide_is_judged_on_the_axis_in_the_same_order():
    found = alternatives("HGW25CC", axis=LOADED)
    plain = alternatives("HGW25CC").alternatives
    assert [each.code for each in found.alternatives] == [each.code for each in plain]
    assert {each.on_axis for each in plain} == {None}
    enough, short = found.chosen("SBI25FL"), found.chosen("SBG25FL")
    assert (enough.strength, enough.on_axis.assessment) == ("weaker", "pass")
    assert enough.on_axis.life_km == pytest.approx(50 * (31.5 / 5) ** 3)
    assert (short.strength, short.on_axis.assessment) == ("weaker", "fail")
    assert "short of the required" in short.on_axis.problems[0]


def test_the_summary_names_a_guide_that_passes_if_the_first_does_not():
    summary = alternatives("SHS25C", axis=LOADED | {"required_life_km": 15_000}).summary
    assert "the replacement is not enough for this axis; SBI25FLL-K1 is enough" in summary
    assert summary.count("SBI25FL-K1") == 1


def test_with_no_required_life_nothing_is_called_enough():
    found = alternatives("HGW25CC", axis={"load": 5000})
    assert found.chosen().on_axis.assessment == "not-judged"
    assert "enough" not in found.summary


@pytest.mark.parametrize("text", ["HGW25CC", "HGW25CC2R1600Z0H", "SBG25FL"])
def test_the_axis_keeps_its_two_rails_of_two_blocks(text):
    paired = alternatives("HGW25CC2R1600Z0HII", axis=GANTRY).chosen("SBI25FL").on_axis
    assert alternatives(text, axis=GANTRY).chosen("SBI25FL").on_axis.life_km == paired.life_km
    assert "2 rails, each with 2 blocks" in paired.summary


def test_another_number_of_blocks_than_the_axis_has_is_refused():
    with pytest.raises(InputError, match=r"the axis has 2, but .* has 3"):
        alternatives("HGW25CC3R1600Z0H", axis=GANTRY)


def test_a_rail_that_is_cut_to_length_is_no_problem_of_the_axis():
    checked = alternatives("HGW25CC2R1650Z0H", axis=GANTRY).chosen().on_axis
    assert (checked.assessment, checked.problems) == ("pass", ())


def test_on_the_command_line(cli):
    assert "weaker; enough for this axis" in cli("alternatives", "HGW25CC", "--axis", GANTRY).out
    answer = json.loads(cli("alternatives", "HGW25CC", "--axis", GANTRY, "--json").out)
    assert answer["alternatives"][0]["on_axis"]["name"] == "X axis of a gantry"
    assert cli("alternatives", "HGW25CC", "--axis", "missing.toml").status == 2
