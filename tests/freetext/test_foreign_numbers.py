import subprocess
import sys

import openpyxl
import pytest
from support.orders import codes_in, passed_in

from railcode import check, check_text
from railcode.freetext.foreign_numbers import get_start_pattern
from railcode.makers.library import load_packaged_library


def found(*rows):
    return [(code.input, code.quantity) for code in codes_in(*rows)]


def test_the_quick_test_knows_every_number_that_the_makers_do():
    names = [
        name
        for m in load_packaged_library().makers
        for b in m.blocks.values()
        for name in (b.model, b.rail)
    ]
    names += [
        each.example for m in load_packaged_library().makers for each in m.manifest.without_figures
    ]
    assert [name for name in names if not get_start_pattern().search(name)] == []


@pytest.mark.parametrize(
    ("row", "expected"),
    [
        ("4 pcs MGN12H 400mm", [("MGN12H 400mm", 4)]),
        ("2x HGR20/800 + 4x HGH20CA", [("2x HGR20/800 + 4x HGH20CA", 2)]),
        ("HGW25CC 2 Stück", [("HGW25CC", 2)]),
        ("10  HGH20CA   4   34.50", [("HGH20CA", None)]),
        (["HGH20CA", 4, "1000 mm"], [("HGH20CA", None)]),
        (["HGH20CA2R1000ZAH", "HIWIN HGH20CA block"], [("HGH20CA2R1000ZAH", None)]),
        ("LWL9C1R200T1H/FU", [("LWL9C1R200T1H/FU", None)]),
        ("R1651 213 20", [("R1651 213 20", None)]),
    ],
)
def test_a_number_is_found_whole_and_once(row, expected):
    assert found(row) == expected
    assert codes_in(row)[0].diagnostics[0].rule == "other-product"


@pytest.mark.parametrize("evidence", ["IKO", "linear bearing", "carrello", "block for the motor"])
def test_a_short_name_counts_with_evidence_elsewhere_in_its_row(evidence):
    assert found([evidence, 4, "ME25"]) == [("ME25", None)]


@pytest.mark.parametrize("row", [[10, "ME25", 4], ["Terminal block", "ME25"]])
def test_without_it_the_name_is_listed_as_passed_over(row):
    assert (found(row), passed_in(row)) == ([], [("ME25", "something-else")])


def test_an_sbc_code_wins():
    assert [code.canonical for code in codes_in("HGH20CA SBG25FL-K1")] == [None, "SBG25FL-K1"]
    assert "SBS25SL-K1" in codes_in("SHS25SL-K1")[0].diagnostics[0].suggestions


@pytest.mark.parametrize("text", ["HGH22CA", "HGR99X", "QEW99CA", "SNS32R", "NRS25LR"])
def test_a_listed_prefix_with_any_size_is_another_product(text):
    for result in (check(text), *codes_in(text)):
        assert result.diagnostics[0].rule == "other-product"
    assert found(text) == [(text, None)]


def test_a_catalogs_own_rails_are_found(write):
    write("other_products.csv", "description,is_rail,prefixes\nan Acme guide,yes,ACM\n")
    tables = '[tables.other_products]\ndocument = "sbc"\nsection = "-"'
    house = write("catalog.toml", f'extends = "sbc"\nname = "own"\n{tables}')
    codes = list(check_text("ACM25CA, MSA25A", catalog=house))
    assert [code.input for code in codes] == ["ACM25CA", "MSA25A"]


def test_a_parts_list_is_converted_in_the_marked_workbook(cli, write, tmp_path):
    rows = "Item;Text;Qty\nHGH20CA2R1000ZAH;;2\nMSA25A;PMI;4\nM8x40;bolt;16\nLWH25;IKO;2\n"
    cli("check", write("list.csv", rows), "-o", tmp_path / "marked.xlsx")
    sheet = openpyxl.load_workbook(tmp_path / "marked.xlsx").worksheets[0]
    header, *rows = sheet.iter_rows(values_only=True)
    suggested = [(row[header.index("suggestion")] or "")[:7] for row in rows]
    assert suggested == ["SBI20SL", "SBI25FL", "", "SBI25FL"]


def test_an_order_with_no_such_number_does_not_load_the_makers():
    script = (
        "import railcode, sys; list(railcode.check_text('SBG25FL-K1;2\\nBolt M8x40;16'));"
        "sys.exit('railcode.makers' in sys.modules)"
    )
    assert subprocess.run([sys.executable, "-c", script], check=False).returncode == 0


@pytest.mark.parametrize("after", [", qty 2", " Qty: 2", " quantity 2"])
def test_a_named_quantity_is_no_part_of_the_number(after):
    assert found(f"HSR25A2SS+1200L{after}") == [("HSR25A2SS+1200L", 2)]
