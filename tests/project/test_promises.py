"""Programs and files that worked with a release keep working."""

import re

import pydantic
import pytest
import surface
from support import DATA, pdf_text, rules

import railcode
from railcode import InputError, check, datasheet, decode, life, load_catalog

STORED = DATA / "format-1"


@pytest.fixture(scope="module")
def facts():
    return surface.facts()


def test_nothing_public_is_removed_or_changed(facts):
    assert sorted(surface.recorded() - facts) == []


def test_nothing_old_gains_a_required_input(facts):
    recorded = "\n".join(surface.recorded())
    newly_required = (fact for fact in facts - surface.recorded() if fact.startswith("required"))
    owners = (re.match(r"required \w+ ([\w -]+?)(?:[(.]| -)", fact)[1] for fact in newly_required)
    assert [owner for owner in owners if f" {owner}" in recorded] == []


def test_all_that_is_public_is_in_the_snapshot(facts):
    assert sorted(facts - surface.recorded()) == [], (
        "run tests/surface.py to promise these for good"
    )


def test_what_no_schema_lists(write):
    order = write("order.csv", "item\nSBG25FL-K1\n")
    assert railcode.check_file(order).summary.rows == 0
    assert next(railcode.check_file(order)).status == "valid"
    with pytest.raises(railcode.InvalidCode) as raised:
        decode("SBG15FL-K3")
    assert (raised.value.input, raised.value.diagnostics[0].rule) == (
        "SBG15FL-K3",
        "preload-unavailable",
    )
    context = {"railcode_catalog": "rollco", "railcode_allow_joints": True}
    assert (
        pydantic.TypeAdapter(railcode.RailCode).validate_python("sbg25-5000l", context=context)
        == "SBG25-5000L"
    )
    chosen = railcode.options(
        series="SBG", size=25, kind="rail", length_mm=820, end_distances_mm="10/30"
    )
    assert chosen.code == "SBG25-820L-10/30"


def test_the_columns_of_csv_output(cli, write):
    order, added = write("order.csv", "item\nSBG25FL-K1\n"), "status,canonical,problem,suggestion"
    assert cli("check", order, "--format", "csv").out.startswith(
        f"file,sheet,row,column,input,{added}"
    )
    cli("check", order, "-o", order.with_name("out.csv"))
    assert order.with_name("out.csv").read_text("utf-8-sig").startswith(f"item,{added}")


def test_a_stored_catalog():
    catalog = load_catalog(STORED / "catalog")
    assert len(catalog.blocks) == 16
    assert rules(check("SBG20FL-ZZ-2-K1-820-N-R", catalog)) == ["own-seal"]
    assert decode("SBG25-820L", catalog).rail.max_length_mm == 3000


def test_stored_axes():
    assert life(axis=STORED / "axis.toml").life_km == pytest.approx((20000 / 2 / 1000) ** 3 * 50)
    assert round(life(axis=STORED / "axis.json").life_km) == 1145


def test_a_stored_enquiry_and_price_list():
    quotation = railcode.quote(STORED / "enquiry.toml", prices=STORED / "prices.csv")
    assert quotation.ready
    assert str(quotation.total) == "349.00"  # 10 × 36.00 less 10 %, and 25.00 of freight


def test_a_stored_stock_file():
    plan = railcode.cut(text="1 pcs SBG20-3400L", stock=STORED / "stock.csv")
    assert [(bar.rail, bar.length_mm, bar.first_hole_mm) for bar in plan.bars] == [
        ("SBG20", 4000, 20)
    ]


def test_a_stored_brand():
    assert "Stored terms" in pdf_text(datasheet("RC30", brand=STORED / "brand.toml"))


TEMPLATES = sorted(path.name for path in (STORED / "templates").iterdir())


@pytest.mark.parametrize("names", [TEMPLATES, *([name] for name in TEMPLATES)], ids="+".join)
def test_copied_templates_still_render_alone_or_together(names, write):
    for name in names:
        folder = write(name, (STORED / "templates" / name).read_bytes()).parent
    axis = DATA / "axis-horizontal.toml"
    text = pdf_text(datasheet("SBG25FL", axis=axis, templates=folder, customer="Example Ltd"))
    for expected in ("Example Ltd", "20.9 kN", "Cross-section", "Life summary", "Mean load"):
        assert expected in text


def test_stored_codes_are_still_canonical():
    codes = (STORED / "codes.txt").read_text().split()
    assert [check(code).canonical for code in codes] == codes


def test_a_file_from_a_later_release_is_refused_by_name(write):
    path = write("later.toml", "format = 2\nnew_key = 1")
    for use in (load_catalog, lambda p: life(axis=p), lambda p: datasheet("RC30", brand=p)):
        with pytest.raises(InputError, match="format 2 needs a newer railcode"):
            use(path)
