import pytest

from railcode import alternatives, check, load_catalog


def test_alternatives():
    found = {each.model: each for each in alternatives("SBG25FL-MF-2-K2-820-H-II").alternatives}
    assert list(found) == ["SBG25FLL", "SPG25FLL", "SPG25FL", "SBI25FLL", "SBI25FL"]
    sbi = found["SBI25FL"]
    assert (sbi.code, sbi.same_rail, sbi.options_lost) == ("SBI25FL-MF-2-K2-820-H-II", False, ())
    assert sbi.life_ratio == pytest.approx((31.5 / 20.9) ** 3, abs=0.001)
    assert sbi.length_change_mm == pytest.approx(106 - 102.9)
    assert found["SPG25FL"].same_rail


def test_alternatives_name_what_is_lost():
    found = {each.model: each for each in alternatives("SBI15FL-MF-K0").alternatives}
    assert (found["SBG15FL"].code, found["SBG15FL"].options_lost) == ("SBG15FL-K1", ("MF", "K0"))
    [longer] = [a for a in alternatives("SBG25FL-3-K1-280-N").alternatives if a.model == "SBG25FLL"]
    assert (longer.same_rail, longer.changes[0]) == (False, "needs a new rail of 340 mm")


def test_every_models_alternatives_are_valid_and_mutual():
    models = {b.model: alternatives(b.model).alternatives for b in load_catalog().blocks}
    for model, others in models.items():
        assert all(check(each.code).valid for each in others)
        assert all(model in [back.model for back in models[each.model]] for each in others)
    assert "SBG25SLL" not in [
        each.model for each in models["SBG25SL"]
    ]  # its holes are further apart


def test_alternatives_on_the_command_line(cli):
    assert "needs SBI20 rail" in cli("alternatives", "SBG", "20FL").out
    assert [cli("alternatives", code).status for code in ("SBM09", "SBG15FL-K3", "RC30")] == [
        0,
        1,
        2,
    ]


def test_an_sbc_original_has_the_same_fields_as_another_makers():
    found = alternatives("SBI25FL-2-K1-820-N")
    assert (found.original.maker, found.original.model) == ("SBC", "SBI25FL")
    assert {a.model: a.weaker for a in found.alternatives if a.drop_in} == {
        "SBI25FLL": False,
        **dict.fromkeys(("SBG25FL", "SBG25FLL", "SPG25FL", "SPG25FLL"), True),
    }
    longer = alternatives("SBG25FL-3-K1-280-N").chosen("sbg25fll")
    assert not longer.drop_in
    assert [each.model for each in alternatives("SBM09").nearest] == ["SBML09"]


def test_another_makers_number_on_the_command_line(cli):
    run = cli("alternatives", "THK", "SR25W2UU+1000L")
    assert (run.status, "the bed is tapped M5" in run.out) == (0, True)
    assert cli("alternatives", "HGH20CA").out.startswith("A weaker guide")
    assert "What changes with SBG20SL-K1" in cli("alternatives", "HGH20CA", "--choose", "2").out
    assert "choose SBI20SL" in cli("alternatives", "HGH20CA", "--choose", "SBI25FL").err
    texts = ("EGW20CC", "HGR20R1300H", "SRG35C", "THK SRS 45C", "HGW25CC-XYZ")
    assert [cli("alternatives", text).status for text in texts] == [0, 1, 1, 1, 1]
