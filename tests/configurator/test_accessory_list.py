import json
import random

import pytest
from support import random_code

from railcode import InputError, InvalidCode, accessories, check


def quantities(code, **options):
    return {each.code: each.quantity for each in accessories(code, **options).accessories}


def test_counts_are_for_the_rail_and_for_the_axis():
    cap, tape, asian, european = accessories("SBG25FL-ZZ-3-K1-820-N-II").accessories
    assert (cap.code, cap.per_rail, cap.quantity) == ("RC25", 14, 28)
    assert (tape.code, tape.quantity) == ("ST25-820L", 2)
    assert (asian.code, asian.quantity, asian.instead_of) == ("GA2D", 6, ("GE2D",))
    assert european.instead_of == ("GA2D",)


def test_a_side_fitting_on_a_flange_block_needs_its_connectors():
    assert quantities("SBG30FL-N-K1") == {"S3N": 1, "S4C": 2}


@pytest.mark.parametrize(
    ("code", "why"), [("SBG25-820L-B", "from below"), ("SBM12-2-K1-220-N", "no caps or tape")]
)
def test_a_note_explains_why_there_are_no_caps_or_tape(code, why):
    found = accessories(code)
    assert found.accessories == () and why in found.notes[0]


@pytest.mark.parametrize(
    ("model", "bellows"),
    [  # the catalog's divisors: 4, 5 and 6 on SBG, and 5, 6 and 7 on SBI
        ("SBG15FL", ["SH15-105/525"]),
        ("SBS20SL", ["SH20-84/504"]),
        ("SPG30FL", ["SH30-70/490"]),
        ("SBI15FL", ["SH15A-84/504", "SH15DA-84/504"]),
        ("SBI25CL", ["SH25A-70/490"]),
        ("SBI55SLL", ["SH55DA-60/480"]),
    ],
)
def test_bellows_follow_the_catalogs_formula(model, bellows):
    found = accessories(model, stroke=420).accessories
    assert [(e.code, e.quantity) for e in found if e.type == "bellows"] == [(b, 2) for b in bellows]


def test_the_rail_must_hold_the_stroke_both_bellows_and_the_blocks():
    short = accessories("SBG25FL-N-2-K1-973-N", stroke=600)
    assert short.rail_length_needed_mm == pytest.approx(600 + 2 * 100 + 2 * 86.9)
    assert (short.rail_is_long_enough, short.suggestion) == (False, "SBG25FL-N-2-K1-1000-N")
    assert "599 mm" in short.warnings[0]
    enough = accessories("SBG25FL-N-2-K1-974-N", stroke=600)
    assert (enough.rail_is_long_enough, enough.warnings, enough.suggestion) == (True, (), None)
    assert any("tapped holes" in note for note in enough.notes)


def test_a_rail_alone_is_never_said_to_be_long_enough():
    assert accessories("SBG25-1000L", stroke=600).rail_is_long_enough is None
    assert accessories("SBG25-640L", stroke=600).rail_is_long_enough is False


@pytest.mark.parametrize("catalog", ["sbc", "rollco"])
def test_every_code_is_valid(catalog):
    rng = random.Random(1)
    for _ in range(60):
        found = accessories(random_code(rng, catalog), catalog, stroke=rng.uniform(1, 3000))
        codes = [*(each.code for each in found.accessories), *filter(None, [found.suggestion])]
        assert [check(code, catalog).canonical for code in codes] == codes


def test_a_house_rule_can_exclude_an_accessory(write):
    rule = 'field = "series"\nwhen = { series = ["ST"] }\nmessage = "we stock no tape"'
    house = write("catalog.toml", f'extends = "sbc"\nname = "own"\n[rules.tape]\nid = "x"\n{rule}')
    found = accessories("SBG25-820L", house)
    assert [each.code for each in found.accessories] == ["RC25"]
    assert found.notes == ("ST25-820L: we stock no tape",)


@pytest.mark.parametrize("stroke", [0, -5, float("nan"), float("inf"), True, "far", 1e9])
def test_a_stroke_must_be_a_length(stroke):
    with pytest.raises(InputError, match="stroke: should be above 0"):
        accessories("SBG25FL", stroke=stroke)


def test_only_an_sbc_guide_has_accessories():
    with pytest.raises(InputError, match="itself an accessory"):
        accessories("RC25")
    with pytest.raises(InvalidCode, match="replaced by"):
        accessories("HGW25CC")


def test_the_command(cli):
    call = ("accessories", "SBG25FL-2-K1-820-N", "--stroke", "930")
    run = cli(*call, "--json")
    assert (run.status, json.loads(run.out)["accessories"][-1]["code"]) == (0, "SH25-155/1085")
    assert cli(*call, "--strict").status == 1
    assert "--stroke: should be" in cli("accessories", "SBG25FL", "--stroke", "0").err


def test_a_longer_rail_keeps_the_end_distances_that_were_ordered():
    found = accessories("SBG25FL-N-2-K1-820-N-10/30", stroke=600)
    assert found.suggestion == "SBG25FL-N-2-K1-1000-N-10/30"  # 10 + 16 × 60 + 30
