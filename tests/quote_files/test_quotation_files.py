"""The files that go out. The figures are worked by hand in tests/data/quote/enquiry.toml."""

import csv
import io
import shutil
import sys
import tomllib
import zipfile
from decimal import Decimal

import openpyxl
import pytest
from pypdf import PdfReader
from support import EXAMPLES, ROOT
from support.layout import overflowing

import railcode
from railcode.documents import pdfa
from railcode.documents.page_setup import PageSetup
from railcode.documents.quotation import build_quotation_document
from railcode.documents.quotation_content import format_money, name_lines
from railcode.languages import localized

DATA = ROOT / "tests" / "data"
ENQUIRY, PRICES = DATA / "quote" / "enquiry.toml", DATA / "quote" / "prices.csv"
BLOCK = {"code": "SBG25FL-K1", "quantity": 8}
HOSTILE = '=1+1 <script>alert("x")</script> {{ 7 * 7 }}'


def make(format, *lines, sheets=False, **options):  # noqa: A002
    source = {"line": list(lines)} if lines else ENQUIRY
    options = options if lines else {"prices": PRICES, **options}
    return railcode.quotation_file(source, format=format, sheets=sheets, **options)


def read_pages(pdf):
    return [" ".join(page.extract_text().split()) for page in PdfReader(io.BytesIO(pdf)).pages]


def read_csv(content):
    return list(csv.DictReader(io.StringIO(content.decode("utf-8-sig"))))


def test_the_pdf_has_the_offer_and_not_how_it_was_priced():
    pdf = make("pdf", brand=EXAMPLES / "brand" / "brand.toml")
    (page,) = read_pages(pdf)
    for shown in (
        *("Example Motion Ltd", "Example Ltd", "SBI20SL-ZZ-2-K2-1350-H", "Freight"),
        *("2 rails of 1350 mm, each with 2 blocks", "€180.87", "€361.74", "€949.44"),
        *("Tax is not included", "Not quoted Line 6 spare block with double seals"),
    ):
        assert shown in page
    assert [word for word in ("Draft", "38.00", "prices.csv", "%", "-KK-") if word in page] == []
    assert not PdfReader(io.BytesIO(pdf)).attachments


@pytest.mark.parametrize("format", ["html", "txt", "csv"])
def test_no_other_file_for_the_customer_has_a_list_price(format):  # noqa: A002
    text = make(format).decode()
    assert "180.87" in text
    assert [word for word in ("38.00", "61.00", "34.50", "prices.csv") if word in text] == []


def test_each_sheet_follows_once_and_every_page_of_a_draft_says_so():
    first = {"code": "SBI25FL-K1", "quantity": 1, "replaces": "HGW25CC", "status": "review"}
    left_out = {"code": "RC20", "quantity": 1, "status": "left-out"}
    pdf = make("pdf", first, first, first | {"replaces": "HSR25A"}, left_out, sheets=True)
    reader = PdfReader(io.BytesIO(pdf))
    assert [each.title for each in reader.outline] == [
        "Quotation",
        "SBI25FL-K1 datasheet",
        "SBI25FL-K1 in place of HGW25CC",
        "SBI25FL-K1 in place of HSR25A",
    ]
    assert all("Draft" in page for page in read_pages(pdf))
    assert len(reader.root_object["/AF"]) == 3
    assert pdfa.is_claimed_in(reader.root_object["/Metadata"].get_data())


@pytest.mark.parametrize("release", ["format-1", "release-2"])
def test_released_templates_keep_working_and_cannot_lose_the_draft_mark(release, tmp_path):
    folder = shutil.copytree(DATA / release / "templates", tmp_path / "templates")
    (folder / "quotation.html").write_text("a seller's own file, which overrides nothing")
    pages = read_pages(make("pdf", BLOCK | {"status": "review"}, sheets=True, templates=folder))
    assert "8 blocks, with no rail" in pages[0]
    assert "Datasheet" in pages[1]
    assert all("Draft" in page for page in pages)


def test_the_html_is_one_document_in_which_users_text_stays_text():
    html = make("html", BLOCK | {"asked": HOSTILE}, sheets=True).decode()
    assert [html.count(tag) for tag in ("<html", "<body", "<article", "<script")] == [1, 1, 2, 0]
    assert "{{ 7 * 7 }}" in html


def test_a_line_with_no_valid_code_is_still_to_be_clarified():
    lines = {"asked": "a rail as last time"}, {"code": "SBG25XX", "quantity": 2}
    reply = make("txt", *lines).decode()
    assert reply.startswith("*** Draft ***")
    assert "1. Still to be clarified\n   Your enquiry: a rail as last time\n" in reply
    assert "2. 2 × Still to be clarified\n   Your enquiry: SBG25XX\n" in reply


def test_each_point_is_said_once():
    line = {"code": "SBI20SL-2-K1-1350-N", "quantity": 2, "replaces": "HGH20CA2R1350Z0C"}
    reply = make("txt", line, line, BLOCK, line).decode()
    assert "- Lines 1–2, 4: It replaces HGH20CA2R1350Z0C" in reply
    assert reply.count("15 mm") == 1  # (1350 - 22 × 60) / 2


def test_a_missing_price_is_never_shown_as_a_figure():
    reply = make("txt", BLOCK, {"code": "SBI20SL-KK-K1", "quantity": 1}, prices=PRICES).decode()
    assert "8 × €44.90 = €359.20" in reply
    assert "Unit price: to follow" in reply
    assert "Total: to follow" in reply


@pytest.mark.parametrize(
    "enquiry",
    [
        {"line": [BLOCK | {"status": "left-out"}]},
        {"line": [BLOCK | {"unit_price": "1234.50"}] * 60, "currency": "SEK"},
        {
            **dict.fromkeys(("customer", "reference", "valid_until", "terms"), "W" * 600),
            "line": [
                {"text": "W" * 900, "quantity": 10**6, "unit_price": "999999999999.99"},
                {"asked": "many words " * 450, "status": "review"},
            ],
        },
    ],
    ids=["nothing offered", "many lines", "long texts"],
)
def test_nothing_reaches_outside_the_page(enquiry):
    assert not overflowing(build_quotation_document(railcode.quote(enquiry), PageSetup()))


@pytest.mark.parametrize(
    ("language", "amount", "currency", "written"),
    [
        ("en", "1250.50", "EUR", "€1,250.50"),
        ("de", "1250.50", "EUR", "1.250,50 €"),
        ("en", "1250.50", "SEK", "SEK 1,250.50"),
        ("sv", "1250.50", "SEK", "1 250,50 kr"),
        ("ko", "12500", "KRW", "₩12,500"),
        ("de", "1250.50", None, "1.250,50"),
    ],
)
def test_money_follows_the_language_and_the_currency(language, amount, currency, written):
    with localized(language, None):
        assert format_money(Decimal(amount), currency).replace("\xa0", " ") == written


def test_lines_are_named_in_runs():
    assert [name_lines((2,)), name_lines((1, 2, 3, 7))] == ["Line 2", "Lines 1–3, 7"]


def test_the_csv_has_each_line_and_its_parts_in_any_language():
    rows = read_csv(make("csv", language="de"))
    keys = ("line", "type", "item_number", "quantity", "unit", "amount")
    assert [tuple(row[key] for key in keys) for row in rows[:6]] == [
        ("1", "line", "", "2", "piece", "361.74"),
        ("1", "part", "100201", "4", "piece", ""),
        ("1", "part", "200200", "2.7", "m", ""),
        ("1", "part", "900001", "2", "cut", ""),
        ("1", "part", "300012", "4", "block", ""),
        ("2", "line", "100201", "12", "piece", "372.60"),
    ]
    assert sum(Decimal(row["amount"] or 0) for row in rows) == Decimal("949.44")
    assert {(row["status"], row["draft"]) for row in rows} == {("ready", "no")}
    assert {row["line"] for row in rows} == set("12345")


def test_tables_keep_numbers_leading_zeros_and_text(write):
    prices = write("prices.csv", "item,unit,price,item_number\nSBG25FL,piece,44.90,000123\n")
    lines = BLOCK | {"asked": HOSTILE, "quantity": 100}, {"asked": "<r>x</r>"}
    book = openpyxl.load_workbook(io.BytesIO(make("xlsx", *lines, prices=prices)))
    first, second = (
        dict(zip((cell.value for cell in book["lines"][1]), row, strict=True))
        for row in book["lines"][2:3]
    )
    values = [first[key].value for key in ("item_number", "quantity", "amount", "status", "draft")]
    assert values == ["000123", 100, 4490, "ready", "yes"]
    assert (first["asked"].value, first["asked"].data_type) == (HOSTILE, "s")
    assert (second["asked"].value, second["status"].value) == ("<r>x</r>", "review")
    assert "000123" in [cell.value for cell in book["parts"][2]]
    line, part, _ = read_csv(make("csv", *lines, prices=prices))
    assert (line["asked"], part["quantity"]) == (f"'{HOSTILE}", "100")


def test_the_archive_has_the_cad_files_of_each_guide_once():
    pytest.importorskip("OCP")
    archive = zipfile.ZipFile(io.BytesIO(make("zip", BLOCK, BLOCK, BLOCK | {"code": "RC20"})))
    assert archive.namelist() == ["quotation.pdf", "cad/SBG25FL-K1.dxf", "cad/SBG25FL-K1.step"]
    assert archive.read("cad/SBG25FL-K1.step").startswith(b"ISO-10303-21")


def test_without_the_cad_extra_the_archive_says_so(monkeypatch, caplog):
    monkeypatch.delitem(sys.modules, "railcode.cad_files.occt", raising=False)
    monkeypatch.setitem(sys.modules, "OCP.BRep", None)
    archive = zipfile.ZipFile(io.BytesIO(make("zip", BLOCK)))
    assert archive.namelist() == ["quotation.pdf", "cad/SBG25FL-K1.dxf", "README.txt"]
    assert b"no STEP files" in archive.read("README.txt")
    assert "railcode[cad]" in caplog.text


def test_the_enquiry_file_quotes_the_same_again():
    assert railcode.quote(tomllib.loads(make("toml").decode()), prices=PRICES).total == Decimal(
        "949.44"
    )


def test_an_unknown_format_is_refused():
    with pytest.raises(railcode.InputError, match=r"format: should be pdf.*not 'docx'"):
        make("docx")
