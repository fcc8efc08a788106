import json

import pytest

from railcode import load_catalog
from railcode.checking.explanations import explain_symbol, list_symbol_names


def meanings(name, catalog="sbc"):
    return explain_symbol(name, load_catalog(catalog))


@pytest.mark.parametrize("catalog", ["sbc", "rollco"])
def test_every_symbol_has_a_meaning(catalog):
    names = list_symbol_names(load_catalog(catalog))
    assert {"SBI", "FL", "MF", "ZZ", "K0", "FCR", "B", "II", "SH", "GA2D"} <= set(names)
    assert all(each.description for name in names for each in meanings(name, catalog))


def test_a_symbol_with_two_meanings(cli):
    lines = cli("explain", "n", "--json").out.splitlines()
    assert [json.loads(line)["field"] for line in lines] == ["fitting", "accuracy"]


def test_a_preload_has_the_catalogs_advice_though_a_stored_table_lacks_the_column(write):
    write("preloads.csv", "preload,min_share_of_c,max_share_of_c\nK3,0.07,0.1\n")
    tables = '[tables.preloads]\ndocument = "sbc"\nsection = "-"'
    house = write("catalog.toml", f'extends = "sbc"\nname = "own"\n{tables}')
    advice = {each.symbol: " ".join(each.advice) for each in meanings("preload", house)}
    assert "welding" in advice["K1"] and "robots" in advice["K2"] and "lathes" in advice["K3"]


def test_what_it_is_made_for_follows_the_rules():
    assert "15" not in meanings("K3")[0].facts[-1]
    assert meanings("MF")[0].facts[-1].endswith("not for SBI20CLS")
    assert "on no model" in meanings("FCR", "rollco")[0].facts[-1]


def test_an_unknown_name(cli):
    run = cli("explain", "FLLL")
    assert (run.status, "did you mean FLL?" in run.err) == (2, True)


@pytest.mark.parametrize(
    ("name", "symbols"),
    [
        *(("mfzz", ["MF", "ZZ"]), ("SBG25FL", ["SBG", "FL"]), ("RC25", ["RC"]), ("-B", ["B"])),
        *(("L", ["L"]), ("G1", ["G1"]), ("25", []), ("MFXX", []), ("SBG25FL-2-K1-820-N", [])),
    ],
)
def test_a_segment_as_it_stands_in_a_code(name, symbols):
    assert [each.symbol for each in meanings(name)] == symbols
