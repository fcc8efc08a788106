"""A datasheet speaks to the customer who receives it."""

import pytest

from railcode import check, decode, load_catalog
from railcode.documents.document import build_datasheet_document
from railcode.documents.page_setup import PageSetup
from railcode.documents.sheet import build_datasheet_content
from railcode.languages import localized


def sheet_of(code, catalog="sbc"):
    result = check(code, catalog, allow_joints=True)
    return build_datasheet_content(result.spec, result.diagnostics)


def text_of(code, catalog="sbc"):
    document = build_datasheet_document(check(code, catalog, allow_joints=True), PageSetup())
    return " ".join(document.markup().split())


@pytest.mark.parametrize(("code", "is_cut"), [("SBG20-800L", True), ("SBG20-820L", False)])
def test_a_cut_rail_is_a_fact(code, is_cut):
    text = text_of(code)
    assert ("cut to length" in text) == is_cut
    assert "Warning" not in text
    assert [each.severity for each in check(code).diagnostics] == ["warning"] * is_cut


@pytest.mark.parametrize(
    ("code", "catalog", "first"),
    [
        ("SBG25-5080L", "sbc", "Assumed"),
        ("SBG25FL-HT-K1", "sbc", "To be confirmed"),
        ("SBG25FL-DF-K1", "sbc", "To be confirmed"),
        ("SBG45FL-N-MF-2-K1-1095-H-R", "rollco", "To be confirmed"),
        ("SBG25-850L-15/55", "sbc", "Warning"),  # the cut may pass through a hole
    ],
)
def test_only_a_risk_is_a_warning_and_nobody_is_sent_to_the_supplier(code, catalog, first):
    text = text_of(code, catalog)
    assert sheet_of(code, catalog).remarks[0].kind == first
    assert ("Warning" in text) == (first == "Warning")
    assert "supplier" not in text and "ask " not in text.lower()


@pytest.mark.parametrize("catalog", ["sbc", "rollco"])
def test_each_packaged_misprint_that_customers_see_has_its_sentence(catalog):
    records = load_catalog(catalog).misprints
    seen = {name: each for name, each in records.items() if each.figures or each.disputed}
    assert seen
    assert [name for name, each in seen.items() if not each.message] == []


def test_a_misprint_with_no_sentence_gets_a_general_one(write):
    record = """
        extends = "sbc"
        [misprints.ours]
        where = "Mass of SBG20FL"
        printed = "0.42 kg"
        used = "as printed"
        why = "Ours weigh more."
        when = { model = ["SBG20FL"] }
        figures = ["block.mass_kg"]
    """
    assert (
        "Mass of SBG20FL: the catalog's figure is in doubt, so confirm it if it matters."
        in sheet_of("SBG20FL-K1", write("ours.toml", record)).footnotes
    )


def test_the_description_names_the_other_rails():
    one = "2 flange blocks on a rail of 820 mm, standard series, size 25"
    assert decode("SBG25FL-2-K1-820-N").description == one
    assert decode("SBG25FL-2-K1-820-N-II").description == f"{one}; 2 such rails make one axis"


def test_a_cap_has_a_tolerance_only_in_the_catalog_that_prints_one():
    assert "14.2 mm ± 0.1 mm" in text_of("RC30")
    assert "±" not in text_of("RC30", "rollco")
    assert "Caps come with the rail" in text_of("RC30", "rollco")


@pytest.mark.parametrize(
    ("code", "rows"), [("SBG25FL-2-K1-820-N", [7]), ("SPG25FLL-N-MF-KK-2-K3-2900-P-R-B-IV", [7, 6])]
)
def test_captions_that_do_not_fit_take_a_second_row(code, rows):
    with localized("de", None):
        assert list(map(len, sheet_of(code).segment_rows)) == rows
