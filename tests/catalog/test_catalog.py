"""Loading, extending and linting catalogs."""

import collections
import gc
import os
import pickle
import weakref

import pytest
from support import HOUSE, rules

from railcode import CatalogError, check, decode, load_catalog
from railcode.catalog import per_catalog
from railcode.catalog.lint import find_contradictions

EXTENDS = 'extends = "sbc"\n'
OWN_TABLE = EXTENDS + '[documents]\nus = "Our list"\n[tables.{}]\ndocument = "us"\nsection = "1"\n'
RULE = EXTENDS + '[rules.ours]\nid = "ours"\nfield = "seal"\nmessage = "no"\n'


def test_model_counts():
    counts = collections.Counter(block.series for block in load_catalog("sbc").blocks)
    assert counts == dict(SBI=56, SBG=30, SBS=19, SPG=16, SPS=14, SBM=3, SBML=3, SBMW=3)  # noqa: C408
    assert len(load_catalog("rollco").blocks) == 49


@pytest.mark.parametrize("catalog", ["sbc", "rollco", HOUSE])
def test_shipped_catalogs_pass_the_lint(cli, catalog):
    assert cli("catalog", "lint", catalog)[:2] == (0, "")


def test_house_rules():
    assert rules(check("SBG25FL-2-K1-4000-N", HOUSE)) == ["house-length", "house-accuracy"]
    assert (
        check("SBG25FL-2-K1-4000-N", HOUSE).diagnostics[0].suggestions[0] == "SBG25FL-2-K1-3520-H"
    )
    assert rules(check("SBM12-K1", HOUSE)) == rules(check("SBM12-620L", HOUSE)) == ["unknown-model"]
    assert check("SBG25FL-K1", HOUSE).valid
    assert rules(check("RC55", HOUSE)) == []
    assert check("SBG25FL-2-K1-4000-N").valid


def test_a_new_size_and_option_need_no_python(write):
    write(
        "blocks.csv",
        ",".join(HEADER) + "\nSBG,15,FLL,24,47,70,3,16,38,M5,48,21,9000,15000,80,70,70,0.25\n",
    )
    write("symbols.csv", "field,symbol,description\ncoating,CR,chrome plating\n")
    tables = OWN_TABLE.format("blocks") + '[tables.symbols]\ndocument = "us"\nsection = "2"\n'
    path = write("catalog.toml", tables)
    spec = decode("SBG15FLL-2-K1-820-N-CR", path)
    assert (spec.block.dynamic_load_n, spec.segments[-1].meaning) == (9000, "chrome plating")
    assert "ask-supplier" in rules(check("SBG15FLL-ZZ-K1", path))


HEADER = (
    *("series", "size", "block_type", "height_mm", "width_mm", "length_mm", "clearance_mm"),
    *("side_offset_mm", "hole_spacing_across_mm", "thread", "body_length_mm", "body_height_mm"),
    *("dynamic_load_n", "static_load_n", "roll_moment_nm", "pitch_moment_nm", "yaw_moment_nm"),
    "mass_kg",
)


def test_a_row_overrides_only_its_columns_as_excel_saves_it(write):
    write("rails.csv", "\ufeffseries;size;max_length_mm\r\nSBG;25;3000\r\n;;\r\n")
    path = write("catalog.toml", OWN_TABLE.format("rails"))
    assert rules(check("SBG25-3520L", path)) == ["rail-too-long"]
    assert decode("SBG25-820L", path).rail.pitch_mm == 60


def test_a_dropped_rule_and_an_edited_file(write):
    path = write("ours.toml", EXTENDS)
    assert not check("SBG15FL-K3", path).valid
    path.write_text(EXTENDS + '[drop]\nrules = ["heavy-preload-on-size-15"]\n')
    os.utime(path, (1, 1))
    assert check("SBG15FL-K3", path).valid


@pytest.mark.parametrize(
    ("manifest", "message"),
    [
        ("extends = ", r"ours.toml: not valid TOML: .*"),
        ('extend = "sbc"', r"ours.toml: extend: unknown key; did you mean extends\?"),
        ('extends = "nope"', r"ours.toml: extends: no catalog 'nope'"),
        ('extends = "ours.toml"', r"in a circle"),
        ("", r"has no blocks"),
        (EXTENDS + "format = 2", r"format 2 needs a newer railcode"),
        (
            RULE + 'when = { sael = ["ZZ"] }',
            r"rules.ours.when.sael: unknown key; did you mean seal",
        ),
        (RULE + 'when = { seal = ["zz"] }', r"rules.ours.when.seal: .* no 'zz'; did you mean ZZ"),
        (RULE + "when = { size = [52] }", r"when.size: the catalog has no '52'"),
        (RULE + "when = { size = { above = 45, below = 20 } }", r"no number is in this range"),
        (RULE + 'when = { kind = ["rail"], seal = ["ZZ"] }', r"never applies"),
        (RULE, r"rules.ours: a rule needs a condition"),
        (RULE.replace('"no"', '"{seal.x}"') + "when = { size = [20] }", r"not a field"),
        (EXTENDS + '[keep]\nseal = ["ZZ"]', r"keep.seal"),
        (EXTENDS + '[drop]\nrules = ["x"]', r"drop.rules: 'x' is not inherited"),
        (EXTENDS + "[facts]\nregrease = 3", r"facts: regrease: unknown key"),
        (OWN_TABLE.format("rail"), r"tables.rail: unknown table; did you mean rails"),
        (OWN_TABLE.format("rails"), r"cannot read .*rails.csv"),
    ],
)
def test_a_broken_manifest_names_file_key_and_cause(write, manifest, message):
    with pytest.raises(CatalogError, match=message):
        load_catalog(write("ours.toml", manifest))


@pytest.mark.parametrize(
    ("table", "message"),
    [
        (
            "series,size,pitch\nSBG,25,60",
            r"rails.csv:1: unknown column 'pitch'; did you mean pitch_mm",
        ),
        ("series,size,pitch_mm\nSBG,25,wide", r"rails.csv:2: pitch_mm: .*number, not 'wide'"),
        ("series,size,pitch_mm\nSBG,25,nan", r"rails.csv:2: pitch_mm"),
        ("series,size,pitch_mm\nSBG,25,60,5", r"rails.csv:2: 4 cells under 3 columns"),
        ("series,size\nSBG,25\nSBG,25", r"rails.csv:3: repeats the series and size of line 2"),
        (
            "series,size,max_length_mm\nSBG,25,3.000",
            r"rails.csv:2: max_length_mm: 3.000 may mean 3000",
        ),
        ("series,size\nSBG,26", r"rails.csv:2: width_mm: is required"),
        ("series,size,cap\nSBG,25,RC26", r"rails.csv:2: RC26 is not in the table"),
    ],
)
def test_a_broken_table_names_file_line_and_cause(write, table, message):
    write("rails.csv", table)
    with pytest.raises(CatalogError, match=message):
        load_catalog(write("catalog.toml", OWN_TABLE.format("rails")))


@pytest.mark.parametrize(
    ("name", "table", "problem"),
    [
        (
            "blocks",
            "series,size,block_type,height_mm\nSBG,20,FL,31",
            "H − E is 27.5, but K is 26.5",
        ),
        ("blocks", "series,size,block_type,width_mm\nSBG,20,FL,64", "W1 + 2·W2 is 63, but W is 64"),
        ("standard_lengths", "series,size,lengths_mm\nSBG,20,220 240", "240 is off the pitch"),
    ],
)
def test_the_lint_finds_contradictions(write, name, table, problem):
    write(f"{name}.csv", table)
    [found] = find_contradictions(load_catalog(write("catalog.toml", OWN_TABLE.format(name))))
    assert f"{name}.csv:2" in found
    assert problem in found


def test_only_its_record_excuses_a_misprint(write):
    path = write("ours.toml", EXTENDS + '[drop]\nmisprints = ["clearance-20fv"]')
    assert ["SBI20FV" in problem for problem in find_contradictions(load_catalog(path))] == [True]


def test_rollco_drops_the_misprints_of_tables_that_it_replaces():
    assert "disputed-figure" in rules(check("SBG65SLL-K1"))
    assert "disputed-figure" not in rules(check("SBG65SLL-K1", "rollco"))


@pytest.mark.parametrize("field", ["count", "rails", "length_mm", "accuracy", "model"])
def test_a_rule_may_underline_a_field_that_the_code_lacks(write, field):
    path = write("ours.toml", RULE.replace('"seal"', f'"{field}"') + "when = { size = [25] }")
    assert check("SBG25FL-K1", path).diagnostics[0].suggestions[0].endswith("FL-K1")


def test_a_used_catalog_can_go_to_another_process():
    catalog = load_catalog(HOUSE)
    spec = decode("SBG25FL-2-K1-820-H", catalog)
    assert decode("SBG25FL-2-K1-820-H", pickle.loads(pickle.dumps(catalog))) == spec


def test_a_catalog_is_freed_with_its_caches(write):
    catalog = load_catalog(write("ours.toml", EXTENDS))
    for text in ("SBG25FL-2-K1-820-N", "SBG20FL-KI", "SGB15FL-K3", "SLK2010", "HGW25CC"):
        check(text, catalog).model_dump()
    reference = weakref.ref(catalog)
    del catalog
    gc.collect()
    assert reference() is None


def test_a_value_is_built_once_for_each_catalog():
    built_for = []

    @per_catalog
    def get_name(catalog):
        built_for.append(catalog.name)
        return catalog.name

    sbc, rollco = load_catalog("sbc"), load_catalog("rollco")
    assert [get_name(each) for each in (sbc, rollco, sbc)] == ["sbc", "rollco", "sbc"]
    assert built_for == ["sbc", "rollco"]
