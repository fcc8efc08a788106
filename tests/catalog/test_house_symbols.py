"""A house catalog's own symbols and series mean what it says of them, or the lint objects."""

import shutil

import pytest
from support import DATA, ROOT, rules

from railcode import CatalogError, check, decode, life, options

BLOCK = {"series": "SBG", "size": 25, "block_type": "FL", "preload": "K1"}


@pytest.fixture
def house(write):
    def catalog(more="", **tables):
        manifest = f'extends = "sbc"\n{more}\n[documents]\nus = "Our list"\n'
        for name, rows in tables.items():
            write(f"{name}.csv", rows)
            manifest += f'[tables.{name}]\ndocument = "us"\nsection = "1"\n'
        return write("catalog.toml", manifest)

    return catalog


def test_a_fitting_is_not_read_as_a_grade(house, cli):
    catalog = house(symbols="field,symbol,description\nfitting,T,top fitting\n")
    assert rules(check("SBG25FL-2-K1-820-T", catalog)) == ["incomplete-code"]
    footnotes = decode("SBG25FL-T-2-K1-820-N", catalog).footnotes
    assert ("assumed", ("lubrication.fittings",)) in [(n.kind, n.figures) for n in footnotes]
    assert "T: with no `position`" in cli("catalog", "lint", catalog).out


def test_a_fitting_is_where_the_catalog_says(house):
    catalog = house(symbols="field,symbol,description,position\nfitting,T,fitting,front\n")
    assert {f.position for f in decode("SBG25FL-T-K1", catalog).lubrication.fittings} == {"front"}


def test_an_end_plate_has_its_own_temperature_limit(house, cli):
    rows = "end_plate,LT,cold,-50,60\nend_plate,XT,unknown,,\n"
    catalog = house(symbols=f"field,symbol,description,min_temperature_c,max_temperature_c\n{rows}")
    blocks = [decode(f"SBG25FL-{symbol}-K1", catalog).block for symbol in ("LT", "XT", "HT")]
    limits = [(block.min_temperature_c, block.max_temperature_c) for block in blocks]
    assert limits == [(-50, 60), (None, 80), (-20, 180)]
    assert not life("SBG25FL-LT-K1", load=1000, temperature_c=70, catalog=catalog).valid
    assert "XT: with no `max_temperature_c`" in cli("catalog", "lint", catalog).out


def test_a_coating_may_be_spelt_like_an_accessorys_variant(house, cli):
    catalog = house(symbols="field,symbol,description\ncoating,A,anodised\n")
    code = options(catalog=catalog, **BLOCK, length_mm=820, accuracy="N", coating="A").code
    assert check(code, catalog).canonical == "SBG25FL-1-K1-820-N-A"
    assert check("SH25A-70/420", catalog).valid
    assert cli("catalog", "lint", catalog).status == 0


@pytest.mark.parametrize("row", ["coating,L", "coating,V", "seal,II"])
def test_the_lint_finds_a_symbol_that_hides_another_word(house, cli, row):
    run = cli("catalog", "lint", house(symbols=f"field,symbol,description\n{row},ours\n"))
    assert (run.status, "does not read back" in run.out) == (1, True)


def test_no_code_is_offered_that_would_be_misread(house):
    catalog = house(symbols="field,symbol,description\ncoating,L,lacquer\n")
    with pytest.raises(CatalogError, match="SBG25-820L does not read back"):
        options(catalog=catalog, kind="rail", series="SBG", size=25, length_mm=820)


def test_the_lint_checks_a_misprints_figures(house, cli):
    record = 'where = "a"\nprinted = "b"\nused = "c"\nwhy = "d"\nfigures = ["block.mas_kg"]'
    out = cli("catalog", "lint", house(f"[misprints.ours]\n{record}")).out
    assert "figures: a spec has no figure 'block.mas_kg'; did you mean block.mass_kg?" in out


def test_a_roller_series(house):
    catalog = house(series="series,rolling_element\nSPG,roller\n")
    rating = decode("SPG25FL", catalog).block.dynamic_load_n
    found = life("SPG25FL", load=5000, catalog=catalog)
    assert found.life_km == pytest.approx((rating / 5000) ** (10 / 3) * 100)


def test_a_preload_need_not_start_with_k(house):
    catalog = house(
        symbols="field,symbol,description\npreload,Z1,ours\n",
        preloads="preload,min_share_of_c,max_share_of_c\nZ1,0,0.01\n",
    )
    assert (
        check("SBG25FL/2/Z1/820/N", catalog).diagnostics[0].suggestions[0] == "SBG25FL-2-Z1-820-N"
    )


def test_a_new_description_does_not_inherit_the_old_plural(house):
    catalog = house(block_types="block_type,description\nFL,wing carriage\n")
    assert decode("SBG25FL-2-K1-820-N", catalog).description.startswith("2 × wing carriage on")


def test_the_legacy_fact_still_sets_the_limit_of_ht(house):
    catalog = house("[facts]\nend_plate_temperature_c = [0, 150]")
    assert decode("SBG25FL-HT-K1", catalog).block.max_temperature_c == 150


def test_only_an_end_plate_raises_the_temperature_limit(house):
    catalog = house(
        symbols="field,symbol,description,max_temperature_c\nseal,VT,a,200\nseal,PU,b,60"
    )
    limits = [
        decode(f"SBG25FL-{seal}-K1", catalog).block.max_temperature_c for seal in ("VT", "PU")
    ]
    assert limits == [80, 60]


@pytest.mark.parametrize("row", ["coating,Z,a,,60", "seal,VT,a,60,-50"])
def test_a_temperature_limit_that_could_not_be_kept_is_refused(house, row):
    catalog = house(symbols=f"field,symbol,description,min_temperature_c,max_temperature_c\n{row}")
    with pytest.raises(CatalogError, match=r"symbols\.csv:2"):
        check("SBG25FL-K1", catalog)


def test_a_catalogs_own_maker_may_come_before_a_code(house):
    catalog = house('[facts]\nmaker = "Acme"')
    assert [check(f"{name} SBG25FL-K1", catalog).valid for name in ("Acme", "SBC")] == [True, True]


def test_a_whole_copy_of_a_format_1_catalog(tmp_path):
    """Its manifest and these tables are as released; the other tables have gained no column."""
    shutil.copytree(ROOT / "catalogs" / "sbc", tmp_path / "copy")
    shutil.copytree(DATA / "format-1" / "whole-catalog", tmp_path / "copy", dirs_exist_ok=True)
    for code in ("SBG25FL-HT-2-K1-820-N", "SBG25FL-N-K2"):
        own, packaged = decode(code, tmp_path / "copy"), decode(code)
        assert own.model_dump(exclude={"catalog"}) == packaged.model_dump(exclude={"catalog"})
    assert rules(check("THK HSR25", tmp_path / "copy")) == ["other-product"]


def test_the_legacy_fact_applies_to_ht_wherever_its_row_is(tmp_path):
    shutil.copytree(ROOT / "catalogs" / "sbc", copy := tmp_path / "copy")
    shutil.copytree(DATA / "format-1" / "whole-catalog", copy, dirs_exist_ok=True)
    for name, old, new in (
        ("catalog.toml", "[-20, 180]", "[-20, 150]"),
        ("symbols.csv", "end_plate,HT", "end_plate,LT,cold,,\nend_plate,HT"),
    ):
        (copy / name).write_text((copy / name).read_text().replace(old, new))
    limits = [decode(f"SBG25FL-{plate}-K1", copy).block.max_temperature_c for plate in ("LT", "HT")]
    assert limits == [80, 150]
