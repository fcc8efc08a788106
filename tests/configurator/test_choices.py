import itertools
import json
import random

import pytest
from support import HOUSE

from railcode import InputError, check, load_catalog, options
from railcode.configurator.solver import Solver
from railcode.rules import get_rulebook

BLOCK_FIELDS = {
    "fitting": [None, "N"],
    "container": [None, "DF", "MF"],
    "seal": [None, "DD", "ZZ", "KK"],
    "end_plate": [None, "HT"],
    "preload": ["K0", "K1", "K2", "K3"],
}
CHAINED_RULES = """extends = "sbc"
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
def test_the_solver_agrees_with_check_on_every_block_and_every_choice_of_one_or_two_options(
    catalog,
):
    loaded = load_catalog(catalog)
    solver = Solver(get_rulebook(loaded), allow_joints=False)
    for block in loaded.blocks:
        model = {"series": block.series, "size": block.size, "block_type": block.block_type}
        valid = []
        for values in itertools.product(*BLOCK_FIELDS.values()):
            chosen = dict(zip(BLOCK_FIELDS, values, strict=True))
            is_valid = check("-".join([block.model, *filter(None, values)]), loaded).valid
            assert bool(solver.complete(model | chosen)) == is_valid
            valid += [chosen.items()] * is_valid
        for names in (n for size in (1, 2) for n in itertools.combinations(BLOCK_FIELDS, size)):
            for values in itertools.product(*map(BLOCK_FIELDS.get, names)):
                chosen = dict(zip(names, values, strict=True))
                expected = any(chosen.items() <= each for each in valid)
                assert bool(solver.complete(model | chosen)) == expected


@pytest.mark.parametrize("catalog", ["sbc", "rollco", HOUSE])
def test_the_solver_agrees_with_check_on_every_models_assemblies(catalog):
    loaded = load_catalog(catalog)
    solver = Solver(get_rulebook(loaded), allow_joints=False)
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
            assert bool(solver.complete(fixed | chosen)) == check(code, loaded).valid


def test_rules_that_forbid_a_value_only_in_combination(write):
    catalog = write("chained.toml", CHAINED_RULES)
    # K2 needs 11 blocks on 950 mm, so 86.3 mm each over a seal: 83.8 will do, and 101.4 will not.
    short = options(series="SBI", size=20, block_type="FL", kind="assembly", catalog=catalog)
    long = options(series="SBI", size=20, block_type="FLL", kind="assembly", catalog=catalog)
    assert "K2" in available(short, "preload")
    assert "K2" not in available(long, "preload")
    typed = {"series": "SBI", "size": 20, "block_type": "FL", "preload": "K1", "length": 460}
    assert options(typed, catalog, accuracy="N").missing == ("seal",)


@pytest.mark.parametrize(
    "catalog", ["sbc", "rollco", HOUSE, CHAINED_RULES], ids=["sbc", "rollco", "house", "chained"]
)
def test_choosing_in_any_order_has_no_dead_end(catalog, write):
    catalog = load_catalog(
        write("chained.toml", CHAINED_RULES) if catalog is CHAINED_RULES else catalog
    )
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


def test_an_unavailable_value_has_a_reason(cli):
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


def test_a_conflict_is_reported_and_nothing_is_overwritten(cli):
    found = options(series="SBG", size=15, block_type="FL", preload="K3")
    assert (found.code, found.selection["preload"]) == (None, "K3")
    assert available(found, "preload") == ["K1", "K2"]
    assert cli("options", "size=15", "preload=K3").status == 1


@pytest.mark.parametrize("selection", [{"sael": "ZZ"}, {"seal": "QQ"}, {"count": 0}, {"size": "x"}])
def test_a_field_or_value_that_does_not_exist(selection):
    with pytest.raises(InputError, match=next(iter(selection))):
        options(selection)
