import json

import pytest

from railcode import InputError, InvalidCode, compare


def differing(*codes, **options):
    return {each.field: each.values for each in compare(*codes, **options).differences}


def test_spellings_of_one_part_do_not_differ():
    found = compare("SBG25-820L", "sbs 25 - 820 - 20 - 20")
    assert (found.differences, found.summary) == ((), "these are the same")


def test_segments_and_the_figures_that_follow_from_them():
    found = differing("SBG25FL-2-K1-820-N", "SBG25FL-ZZ-2-K2-1000-N-II")
    assert (found["seal"], found["preload"]) == ((None, "ZZ"), ("K1", "K2"))
    assert (found["length_mm"], found["rails"]) == ((820, 1000), (1, 2))
    assert found["block.overall_length_mm"] == (86.9, 92.7)
    assert found["rail.holes"] == (780 / 60 + 1, 960 / 60 + 1)
    assert "block.dynamic_load_n" not in found


def test_a_model_and_another_makers_number_among_three():
    found = differing(["SBG25FL-K1", "SBI25FL", "HGW25CC"])
    assert found["maker"] == ("SBC", "SBC", "HIWIN")
    assert found["block.dynamic_load_n"] == (20900, 31500, 34900)
    assert found["life_ratio"][2] == pytest.approx((34900 / 20900) ** 3, abs=1e-3)
    assert found["block.mass_kg"][2] is None
    assert "block.height_mm" not in found


def test_a_figure_that_one_side_lacks_is_no_difference():
    assert "block.mass_kg" not in differing("SBG25FL", "HGW25CC")


def test_rails_and_accessories():
    assert differing("SBG25-820L", "SBG25-820L-B")["rail.mounted_from"] == ("top", "bottom")
    assert differing("SH25-70/420", "SH25-100/700")["accessory.stroke_mm"] == (350, 600)


@pytest.mark.parametrize("other", ["HGW25CC-XQ7", "RGW35CC"])
def test_what_was_not_compared_is_named(other, cli):
    found = compare("HGW25CC", other)
    assert not found.is_complete and other in found.notes[0]
    assert cli("compare", "HGW25CC", other).status == 1


def test_invalid_codes_and_a_single_code_are_refused():
    with pytest.raises(InvalidCode, match="K3 is not made"):
        compare("SBG25FL-K1", "SBG15FL-K3")
    with pytest.raises(InvalidCode, match="no model"):
        compare("SBG25FL-K1", "HGH22CA")
    with pytest.raises(InputError, match="2 to 20 codes"):
        compare("SBG25FL-K1")


def test_the_command_takes_unquoted_words(cli):
    run = cli("compare", "SBG", "25FL", "-", "K1", "vs", "HGW25CC,", "SBI25FL", "--json")
    assert (run.status, json.loads(run.out)["codes"]) == (0, ["SBG25FL-K1", "HGW25CC", "SBI25FL"])
