import collections
import itertools
import json
import random

import pytest
from support import HOUSE, random_code

from railcode import InputError, alternatives, check, load_catalog, options
from railcode.configure.solver import Solver
from railcode.rules import rulebook_of

BLOCK_FIELDS = {
    "fitting": [None, "N"],
    "container": [None, "DF", "MF"],
    "seal": [None, "DD", "ZZ", "KK"],
    "end_plate": [None, "HT"],
    "preload": ["K0", "K1", "K2", "K3"],
}
TANGLED = """extends = "sbc"
[keep]
size = [15, 20]
[rules.a]
id = "ours"
field = "seal"
when = { kind = ["assembly"], seal = ["none"] }
message = "every assembly has a seal"
[rules.b]
id = "ours"
field = "accuracy"
when = { preload = ["K2"], accuracy = ["N", "H"] }
message = "K2 needs P"
[rules.c]
id = "ours"
field = "coating"
when = { accuracy = ["P"], coating = ["none", "R"] }
message = "P needs FCR"
[rules.d]
id = "ours"
field = "count"
when = { coating = ["FCR"], count = { below = 11 } }
message = "FCR needs 11 blocks"
[rules.e]
id = "ours"
field = "length_mm"
when = { length_mm = { above = 950 } }
message = "950 mm at most"
"""


def available(found, field):
    return [choice.value for choice in found.fields[field] if choice.available]


@pytest.mark.parametrize("catalog", ["sbc", "rollco", HOUSE])
def test_it_agrees_with_check_on_every_block_and_every_choice_of_one_or_two_options(catalog):
    loaded = load_catalog(catalog)
    solver = Solver(rulebook_of(loaded), allow_joints=False)
    for block in loaded.blocks:
        model = {"series": block.series, "size": block.size, "block_type": block.block_type}
        valid = []
        for values in itertools.product(*BLOCK_FIELDS.values()):
            chosen = dict(zip(BLOCK_FIELDS, values, strict=True))
            is_valid = check("-".join([block.model, *filter(None, values)]), loaded).valid
            assert bool(solver.completion(model | chosen)) == is_valid
            valid += [chosen.items()] * is_valid
        for names in (n for size in (1, 2) for n in itertools.combinations(BLOCK_FIELDS, size)):
            for values in itertools.product(*map(BLOCK_FIELDS.get, names)):
                chosen = dict(zip(names, values, strict=True))
                expected = any(chosen.items() <= each for each in valid)
                assert bool(solver.completion(model | chosen)) == expected


@pytest.mark.parametrize("catalog", ["sbc", "rollco", HOUSE])
def test_it_agrees_with_check_on_every_models_assemblies(catalog):
    loaded = load_catalog(catalog)
    solver = Solver(rulebook_of(loaded), allow_joints=False)
    names = ("count", "length_mm", "accuracy", "coating", "rail_mounting")
    tails = list(
        itertools.product((1, 6), (220, 1000, 4000), "NHP", (None, "R", "FCR"), (None, "B"))
    )
    for block in loaded.blocks:
        fixed = {"series": block.series, "size": block.size, "block_type": block.block_type}
        fixed |= dict.fromkeys(BLOCK_FIELDS) | {"preload": "K1"}
        for count, *rest in tails:
            code = "-".join(map(str, filter(None, [block.model, count, "K1", *rest])))
            chosen = dict(zip(names, [count, *rest], strict=True))
            assert bool(solver.completion(fixed | chosen)) == check(code, loaded).valid


def test_rules_that_bite_only_in_a_chain(write):
    catalog = write("tangled.toml", TANGLED)
    # K2 needs 11 blocks on 950 mm, so 86.3 mm each over a seal: 83.8 will do, and 101.4 will not.
    short = options(series="SBI", size=20, block_type="FL", kind="assembly", catalog=catalog)
    long = options(series="SBI", size=20, block_type="FLL", kind="assembly", catalog=catalog)
    assert "K2" in available(short, "preload")
    assert "K2" not in available(long, "preload")
    typed = {"series": "SBI", "size": 20, "block_type": "FL", "preload": "K1", "length": 460}
    assert options(typed, catalog, accuracy="N").missing == ("seal",)


@pytest.mark.parametrize(
    "catalog", ["sbc", "rollco", HOUSE, TANGLED], ids=["sbc", "rollco", "house", "tangled"]
)
def test_choosing_in_any_order_has_no_dead_end(catalog, write):
    catalog = load_catalog(write("tangled.toml", TANGLED) if catalog is TANGLED else catalog)
    rng = random.Random(6)
    for _ in range(6):
        selection = {}
        found = options(selection, catalog)
        while open_fields := [name for name in found.fields if name not in selection]:
            name = rng.choice(open_fields)
            assert all(choice.available != bool(choice.reason) for choice in found.fields[name])
            selection[name] = rng.choice(available(found, name))
            found = options(selection, catalog)
            assert found.conflict is None
        assert check(found.code, catalog).canonical == found.code
        assert found.selection == selection


def test_reasons(cli):
    found = json.loads(cli("options", "size=15", "series=sbg", "--json").out)
    k3 = found["fields"]["preload"][3]
    assert (k3["value"], k3["available"], found["code"]) == ("K3", False, None)
    assert k3["reason"] == "heavy preload K3 is not made in size 15"
    assert available(options(size=15, series="SBG"), "block_type") == ["FL", "SL"]
    assert available(options(preload="K0"), "series") == ["SBI"]
    assert (
        options(count=50).fields["size"][-1].reason
        == "there is no room for 50 blocks on the longest rail"
    )
    assert "not K3: heavy preload" in cli("options", "size=15").out


@pytest.mark.parametrize(
    ("pairs", "code"),
    [
        ("preload=k2 block_type=FL size=25 series=SBG", "SBG25FL-K2"),
        ("kind=rail series=SBS size=25 length=820", "SBG25-820L"),
        ("series=SBM size=9 preload=K1", "SBM09-K1"),
        ("series=SBG size=25 block_type=FL preload=K1 accuracy=H", None),
        (
            "series=SBG size=25 type=SL preload=K1 accuracy=H length=801 rails=2 seal=ZZ",
            "SBG25SL-ZZ-1-K1-801-H-II",
        ),
        ("kind=rail series=SBG size=25 length=820 end_distances=10/30", "SBG25-820L-10/30"),
    ],
)
def test_a_complete_selection_gives_its_code(cli, pairs, code):
    assert json.loads(cli("options", *pairs.split(), "--json").out)["code"] == code


def test_a_conflict_is_told_and_nothing_is_overwritten(cli):
    found = options(series="SBG", size=15, block_type="FL", preload="K3")
    assert (found.code, found.selection["preload"]) == (None, "K3")
    assert available(found, "preload") == ["K1", "K2"]
    assert cli("options", "size=15", "preload=K3").status == 1


@pytest.mark.parametrize("selection", [{"sael": "ZZ"}, {"seal": "QQ"}, {"count": 0}, {"size": "x"}])
def test_a_field_or_value_that_does_not_exist(selection):
    with pytest.raises(InputError, match=next(iter(selection))):
        options(selection)


def slipped(code, rng):
    """One slip, outside the digits of the length and the count."""
    result = check(code)
    fixed = [range(*s.span) for s in result.segments if s.field in ("count", "length_mm")]
    places = [
        i for i, c in enumerate(code) if not (c.isdigit() and any(i in span for span in fixed))
    ]
    i, other = rng.choice(places), rng.choice("ABCDEFGHIJKLMNOPQRSTUVWXYZ0123456789")
    twin = {
        "0": "O",
        "1": "I",
        "5": "S",
        "S": "5",
        "B": "8",
        "2": "Z",
        "I": "l",
        "K": "К",
        "N": "Ν",
    }
    return rng.choice(
        [
            code[:i] + other + code[i + 1 :],
            code[:i] + code[i + 1 :],
            code[:i] + code[i] + code[i:],
            code[:i] + code[i + 1 : i + 2] + code[i] + code[i + 2 :],
            code[:i] + twin.get(code[i], code[i]) + code[i + 1 :],
        ]
    )


def test_the_intended_code_is_among_the_first_three_suggestions():
    rng, tally = random.Random(6), collections.Counter()
    while tally.total() < 2000:
        code = random_code(rng)
        result = check(slipped(code, rng))
        if not result.valid:
            suggested = [each for found in result.diagnostics for each in found.suggestions]
            assert all(check(each).valid for each in suggested)
            tally[code in suggested[:3]] += 1
    assert tally[True] / tally.total() >= 0.9


@pytest.mark.parametrize(
    ("typed", "meant"),
    [
        ("SBG20FL-2-K1820-N", "SBG20FL-2-K1-820-N"),
        ("5BG2OFL-KI", "SBG20FL-K1"),
        ("СBG20FL-K1".replace("С", "Ѕ"), "SBG20FL-K1"),
        ("SBI20FL2KI+1000N", "SBI20FL-2-K1-1000-N"),
        ("sbg 25fl - 2 - k1 - 1ooo - n", "SBG25FL-2-K1-1000-N"),
        ("SBG25FL-K1-2-820-N", "SBG25FL-2-K1-820-N"),
        ("SBG25FL-2-K1-820-N-2", "SBG25FL-2-K1-820-N-II"),
        ("SBG25FL-2-K1-820-N-N", "SBG25FL-2-K1-820-N"),
        ("SBG25FL-FMZZ-K1", "SBG25FL-MF-ZZ-K1"),
        ("SGB25FL2K1+820N", "SBG25FL-2-K1-820-N"),
        ("SMB9-K1", "SBM09-K1"),
        ("SBG25FL-2-K1-820-N-11", "SBG25FL-2-K1-820-N-II"),
        ("SBG25FL_K1", "SBG25FL-K1"),
    ],
)
def test_repairs(typed, meant):
    result = check(typed)
    assert (result.valid, result.canonical, result.diagnostics[0].suggestions[0]) == (
        False,
        None,
        meant,
    )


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
